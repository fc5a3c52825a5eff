//! Road-like networks.
//!
//! Junctions cluster in towns. Streets are the Urquhart graph of the junctions, which is their
//! Delaunay triangulation without the longest side of each triangle, and a few more Delaunay edges.
//! Each level of faster roads links ever fewer hubs in the same way, along the triangulation. An
//! overpass is the other diagonal of the two triangles beside a road.

use std::f64::consts::TAU;

use cotree_algorithms::surface::RotationSystem;
use cotree_algorithms::{Dart, Surface, Vertex, Weights};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use spade::handles::{DirectedEdgeHandle, FixedVertexHandle};
use spade::{DelaunayTriangulation, Point2, Triangulation as _};

use super::{Family, GenerateError, Kind, Parameter, Request, Stream, layout, refuse, search};
use crate::{Instance, Scaled};

pub(super) const ROADS: Family = Family {
    name: "roads",
    summary: "A strongly connected road network with towns, highways, overpasses and travel times",
    own_parameters: &[
        Parameter::new("chains", Kind::Fraction, "0.6", "The share of vertices that only subdivide roads"),
        Parameter::new("levels", Kind::Count(0, 4), "3", "Levels of faster roads above the streets"),
        Parameter::optional("overpasses", Kind::Count(0, 1_000_000), "The genus; without it, one for 1000 vertices"),
        Parameter::new("one_way", Kind::Fraction, "0.1", "The share of streets that are one-way where they can be"),
    ],
    has_source_face: false,
    check,
    build,
};

/// Each level has this many times fewer hubs than the one below.
const THINNING: usize = 20;
/// The time that a unit of distance takes on each level.
const PACE: [f64; 5] = [10_000.0, 6_000.0, 4_000.0, 3_000.0, 2_500.0];

type Triangulation = DelaunayTriangulation<Point2<f64>>;
type Side<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), (), ()>;
type Point = [f64; 2];

/// A road between two junctions.
struct Road {
    ends: [usize; 2],
    level: usize,
    /// How far the middle of the road is from the straight line.
    bend: Point,
    /// Whether it may be driven from each end.
    open: [bool; 2],
}

fn junction_count(request: &Request) -> usize {
    (((1.0 - request.number::<f64>("chains")) * request.vertices() as f64).round() as usize).max(3)
}

fn check(request: &Request) -> Result<(), GenerateError> {
    let most = junction_count(request) / 10;
    match request.optional::<usize>("overpasses") {
        Some(count) if count > most => refuse(format!("this network has room for {most} overpasses, not {count}")),
        _ => Ok(()),
    }
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (count, random) = (request.vertices(), &mut request.random(Stream::Shape));
    let side = (count as f64).sqrt();
    let map = triangulate(junctions(junction_count(request), side, random));
    // The order of the library's edges is its own affair, and must not reach the random choices.
    let mut sides: Vec<Side> = map.directed_edges().filter(|side| ends(side)[0] < ends(side)[1]).collect();
    sides.sort_unstable_by_key(ends);
    let mut levels = vec![None; sides.len()];
    for side in &sides {
        let extra = apexes(side).all(|apex| is_acute(side, apex)) && random.random_bool(0.3);
        levels[edge(side)] = (extra || is_urquhart(side)).then_some(0);
    }
    add_faster_roads(&map, request.number("levels"), &mut levels, random);
    sides.retain(|side| levels[edge(side)].is_some());

    let road = |side: &Side| {
        let (level, bend) = (levels[edge(side)].unwrap_or(0), bend(side, random));
        Road { ends: ends(side), level, bend, open: [true; 2] }
    };
    let mut roads: Vec<Road> = sides.iter().map(road).collect();
    let wanted = request.optional("overpasses").unwrap_or((count / 1000).min(map.num_vertices() / 10));
    roads.extend(overpasses(&map, &sides, &levels, wanted, random)?);
    make_one_way(&mut roads, map.num_vertices(), request.number("one_way"), random);

    let mut instance = pave(map.vertices().map(|vertex| vertex.position().into()).collect(), &roads, count);
    let targets = [0.25, 0.75].map(|share| [share * side; 2]);
    instance.terminals = instance.coordinates.as_ref().and_then(|all| search::nearest_pair(all, targets));
    Ok(instance)
}

/// Points in a square, in the order of a Hilbert curve. Two thirds lie in towns of very different sizes.
fn junctions(count: usize, side: f64, random: &mut ChaCha8Rng) -> Vec<Point2<f64>> {
    let mut points: Vec<[f64; 3]> = Vec::with_capacity(count);
    let anywhere = |random: &mut ChaCha8Rng| [side * random.random::<f64>(), side * random.random::<f64>(), 0.0];
    while points.len() < count * 2 / 3 {
        let size = ((60.0 / (1.0 - random.random::<f64>())) as usize).min(count / 5 + 1);
        let (centre, spread) = (anywhere(random), 0.35 * side * (size as f64 / count as f64).sqrt());
        for _ in 0..size {
            let mut stray = || spread * ((0..3).map(|_| random.random::<f64>()).sum::<f64>() - 1.5);
            let point = [centre[0] + stray(), centre[1] + stray(), 0.0];
            points.extend(point.iter().all(|x| (0.0..side).contains(x)).then_some(point));
        }
    }
    points.resize_with(count, || anywhere(random));
    layout::curve_order(&points, true).into_iter().map(|i| Point2::new(points[i][0], points[i][1])).collect()
}

fn triangulate(points: Vec<Point2<f64>>) -> Triangulation {
    Triangulation::bulk_load_stable(points).expect("the coordinates are ordinary numbers")
}

fn ends(side: &Side) -> [usize; 2] {
    side.vertices().map(|vertex| vertex.index())
}

fn edge(side: &Side) -> usize {
    side.as_undirected().index()
}

fn apexes(side: &Side) -> impl Iterator<Item = Point2<f64>> {
    [side.opposite_position(), side.rev().opposite_position()].into_iter().flatten()
}

fn is_urquhart(side: &Side) -> bool {
    apexes(side).all(|apex| side.positions().iter().any(|end| end.distance_2(apex) >= side.length_2()))
}

fn is_acute(side: &Side, apex: Point2<f64>) -> bool {
    side.positions().iter().map(|end| end.distance_2(apex)).sum::<f64>() > side.length_2()
}

/// A random bend that keeps the road between its chord and the centroid of a triangle beside it.
fn bend(side: &Side, random: &mut ChaCha8Rng) -> Point {
    let (towards, share) = (if random.random() { *side } else { side.rev() }, random.random::<f64>());
    let Some(apex) = towards.opposite_position() else { return [0.0; 2] };
    let share = share / 6.0 * (side.length_2() / side.center().distance_2(apex)).sqrt().min(1.0);
    [share * (apex.x - side.center().x), share * (apex.y - side.center().y)]
}

/// Links the hubs of each level, always stepping to the neighbour that makes the least detour.
fn add_faster_roads(map: &Triangulation, count: usize, levels: &mut [Option<usize>], random: &mut ChaCha8Rng) {
    let mut hubs: Vec<FixedVertexHandle> = map.fixed_vertices().collect();
    for level in 1..=count {
        hubs = hubs.chunks_exact(THINNING).map(|near| near[random.random_range(0..THINNING as u32) as usize]).collect();
        let links = triangulate(hubs.iter().map(|&hub| map.vertex(hub).position()).collect());
        for link in links.directed_edges().filter(|link| ends(link)[0] < ends(link)[1] && is_urquhart(link)) {
            let (mut here, goal) = (map.vertex(hubs[ends(&link)[0]]), link.to().position());
            let gap = |side: &Side| side.positions().map(|point| point.distance_2(goal).sqrt());
            let detour = |side: &Side| side.length_2().sqrt() + gap(side)[1];
            // In a Delaunay triangulation some neighbour is nearer to the goal, until it is reached.
            while let Some(step) = here
                .out_edges()
                .filter(|side| gap(side)[1] < gap(side)[0])
                .min_by(|a, b| detour(a).total_cmp(&detour(b)))
            {
                levels[edge(&step)] = Some(level);
                here = step.to();
            }
        }
    }
}

/// Bridges over `roads`, the fastest first. Each joins two different faces, and so adds one handle.
fn overpasses(
    map: &Triangulation,
    roads: &[Side],
    levels: &[Option<usize>],
    count: usize,
    random: &mut ChaCha8Rng,
) -> Result<Vec<Road>, GenerateError> {
    let beside = |side: &Side| [side.face().index(), side.rev().face().index()];
    let mut faces = Sets::new(map.num_all_faces());
    map.directed_edges().filter(|side| levels[edge(side)].is_none()).for_each(|side| _ = faces.join(beside(&side)));
    let priority = |(i, side): (usize, &Side)| (levels[edge(side)] == Some(0), random.random::<u32>(), i);
    let mut order: Vec<_> = roads.iter().enumerate().map(priority).collect();
    order.sort_unstable();
    let mut crossed = vec![false; map.num_all_faces()];
    let bridge = |(.., i): (bool, u32, usize)| {
        let side = &roads[i];
        let (from, to) = (side.opposite_vertex()?, side.rev().opposite_vertex()?);
        let (start, end) = (from.position(), to.position());
        let [one, other] =
            side.positions().map(|p| (end.x - start.x) * (p.y - start.y) - (end.y - start.y) * (p.x - start.x));
        let fits = one * other < 0.0 && beside(side).iter().all(|&triangle| !crossed[triangle]);
        (fits && faces.join(beside(side))).then(|| {
            beside(side).into_iter().for_each(|triangle| crossed[triangle] = true);
            Road { ends: [from.index(), to.index()], level: 0, bend: [0.0; 2], open: [true; 2] }
        })
    };
    let bridges: Vec<Road> = order.into_iter().filter_map(bridge).take(count).collect();
    if bridges.len() < count {
        return refuse(format!("this network has room for {} overpasses, not {count}", bridges.len()));
    }
    Ok(bridges)
}

/// Closes one direction of random streets, as long as the two-way roads connect all junctions.
fn make_one_way(roads: &mut [Road], junctions: usize, share: f64, random: &mut ChaCha8Rng) {
    let (mut connected, mut chosen) = (Sets::new(junctions), Vec::new());
    for (i, road) in roads.iter().enumerate() {
        let (luck, forward): (f64, bool) = (random.random(), random.random());
        if road.level == 0 && luck < share {
            chosen.push((luck.to_bits(), i, forward));
        } else {
            connected.join(road.ends);
        }
    }
    chosen.sort_unstable();
    for (_, i, forward) in chosen {
        if !connected.join(roads[i].ends) {
            roads[i].open = [forward, !forward];
        }
    }
}

/// Subdivides the roads in proportion to their lengths until there are `count` vertices, and embeds them.
fn pave(junctions: Vec<Point>, roads: &[Road], count: usize) -> Instance {
    let distance = |a: &[f64], b: &[f64]| ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt();
    let length = |road: &Road| distance(&junctions[road.ends[0]], &junctions[road.ends[1]]);
    let (total, spare) = (roads.iter().map(length).sum::<f64>(), count - junctions.len());
    let mut points: Vec<[f64; 3]> = junctions.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    let (mut segments, mut covered) = (Vec::new(), 0.0);
    for road in roads {
        covered += length(road);
        let stops = junctions.len() + (covered / total * spare as f64).round() as usize - points.len();
        let ([from, to], mut last) = (road.ends.map(|end| junctions[end]), road.ends[0]);
        for stop in 1..=stops {
            let t = stop as f64 / (stops + 1) as f64;
            let [x, y] = [0, 1].map(|i| from[i] + t * (to[i] - from[i]) + 4.0 * t * (1.0 - t) * road.bend[i]);
            segments.push(([std::mem::replace(&mut last, points.len()), points.len()], road));
            points.push([x, y, 0.0]);
        }
        segments.push(([last, road.ends[1]], road));
    }
    let (coordinates, number) = layout::renumber(&points, true);
    segments.sort_by_key(|&([a, b], _)| number[a].min(number[b]));

    // The straight chords decide the rotations, so that bends cannot change the genus.
    let mut darts: Vec<(u32, u64, Dart)> = Vec::with_capacity(2 * segments.len());
    for (ends, road) in &segments {
        for end in 0..2 {
            let (from, to) = (junctions[road.ends[end]], junctions[road.ends[1 - end]]);
            let angle = TAU + libm::atan2(to[1] - from[1], to[0] - from[0]);
            darts.push((number[ends[end]], angle.to_bits(), Dart::new(darts.len())));
        }
    }
    darts.sort_unstable();
    let mut system = RotationSystem::with_size(count, segments.len());
    for around in darts.chunk_by(|a, b| a.0 == b.0) {
        system.set_rotation(Vertex::new(around[0].0 as usize), &around.iter().map(|entry| entry.2).collect::<Vec<_>>());
    }
    let mut instance = Instance::new(Surface::new(system).expect("each dart is in its tail's rotation"));
    let time = |dart: Dart| {
        let ([a, b], road) = segments[dart.edge().index()];
        road.open[dart.index() % 2].then(|| (distance(&points[a], &points[b]) * PACE[road.level]).ceil() as i64)
    };
    instance.weights = Some(Scaled::whole(Weights::from_fn(&instance.surface, time)));
    instance.coordinates = Some(coordinates);
    instance
}

/// Disjoint sets, with path halving.
struct Sets(Vec<u32>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// Unites the sets of two members, and tells whether they were different.
    fn join(&mut self, members: [usize; 2]) -> bool {
        let [a, b] = members.map(|mut member| {
            while self.0[member] as usize != member {
                self.0[member] = self.0[self.0[member] as usize];
                member = self.0[member] as usize;
            }
            member
        });
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}
