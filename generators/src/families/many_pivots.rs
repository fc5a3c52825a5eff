//! A family on which every sweep takes Θ(gn) pivots, so that CCE Lemma 4.3 is tight.
//!
//! Nearly all vertices are *keys*, each joined to both of two hubs. Around the source face 4g + 2
//! *spokes* lead to one hub and the other in turn. That is the most that genus g allows, since
//! with the face contracted all other faces are then quadrilaterals. From the foot of a spoke, the
//! only shortest path to each key is through that spoke's hub. So between any two spokes every key
//! changes its parent, whatever the perturbation and the rule. All lengths are 1.

use cotree_algorithms::Surface;
use rand::RngExt;

use super::{Family, GenerateError, Kind, Parameter, Request, Stream, refuse};
use crate::{Coordinates, Instance};

pub(super) const MANY_PIVOTS: Family = Family {
    name: "many-pivots",
    summary: "A graph with unit lengths on which any sweep takes about (4g + 2)n pivots",
    own_parameters: &[Parameter::new("genus", Kind::Count(0, 100_000), "2", "Handles")],
    has_source_face: true,
    check,
    build,
};

fn check(request: &Request) -> Result<(), GenerateError> {
    let genus: usize = request.number("genus");
    let least = 16 * genus + 32;
    if request.vertices() < least {
        return refuse(format!("genus {genus} needs at least {least} vertices, not {}", request.vertices()));
    }
    Ok(())
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (count, mut random) = (request.vertices(), request.random(Stream::Shape));
    let each = 2 * request.number::<usize>("genus") + 1;
    // The stretches between the spokes make the source face the largest, with about 4√n corners or more.
    let stretch = (3 * count.isqrt() / (2 * each)).max(2);
    let mut feet = vec![0];
    for spoke in 0..2 * each {
        feet.push(feet[spoke] + stretch + random.random_range(0..=stretch as u32 / 2) as usize);
    }
    let corners = feet.pop().expect("the last foot is the first");

    let mut rotations = vec![Vec::new(); count];
    for (corner, rotation) in rotations[..corners].iter_mut().enumerate() {
        rotation.extend([2 * corner, 2 * ((corner + corners - 1) % corners) + 1]);
    }
    feet.iter().enumerate().for_each(|(spoke, &foot)| rotations[foot].push(2 * (corners + spoke)));

    // The hubs take their spokes clockwise in steps of s and 1 − s, so that each face closes after four spokes.
    let is_unit = |step: usize| (1..each).all(|times| !(times * step).is_multiple_of(each));
    let steps = std::iter::repeat_with(|| random.random_range(0..each as u32) as usize);
    let mut steps = steps.map(|step| [step, each + 1 - step]).filter(|steps| steps.iter().all(|&step| is_unit(step)));
    let [first, second] = steps.next().expect("a step of 2 always serves");
    let spoke = |hub: usize, place: usize| 2 * (corners + 2 * (place % each) + hub) + 1;
    rotations[corners].extend((1..=each).rev().map(|turn| spoke(0, turn * first)));
    rotations[corners + 1].extend((0..each).rev().map(|turn| spoke(1, turn * second)));

    // The keys lie across the face that is between the last spoke and the first at both hubs.
    let (keys, before) = (count - corners - 2, 2 * (corners + 2 * each));
    rotations[corners].extend((0..keys).map(|key| before + 4 * key));
    rotations[corners + 1].extend((0..keys).rev().map(|key| before + 4 * key + 2));
    (0..keys).for_each(|key| rotations[corners + 2 + key].extend([before + 4 * key + 1, before + 4 * key + 3]));

    let on_circle = |corner: usize| {
        let (sine, cosine) = libm::sincos(-std::f64::consts::TAU * corner as f64 / corners as f64);
        [cosine, sine]
    };
    let between = (0..keys).map(|key| [0.0, 0.8 * (key as f64 + 0.5) / keys as f64 - 0.4]);
    let points = (0..corners).map(on_circle).chain([[0.4, 0.0], [-0.4, 0.0]]).chain(between);
    let radius = (count as f64 / std::f64::consts::PI).sqrt();
    let mut instance = Instance::new(Surface::from_rotations(&rotations).expect("each dart is listed once"));
    instance.coordinates = Some(Coordinates::new(points.map(|[x, y]| [radius * x, radius * y, 0.0]).collect(), true));
    Ok(instance)
}
