//! The cheapest circulation in a given homology class (CEN §4.2).

use super::circulation::most_valuable;
use super::homology::Program;
use super::min_cost::Problem;
use super::network::{Capacities, along, require_count, require_small};
use super::recovery::{cycles_of, homologous_within};
use super::{Algorithm, Options, Work, cover};
use crate::surface::Holes;
use crate::{Dart, EdgeMap, Error, Surface, Weights};

/// A cheapest circulation in its class, with the prices that prove it.
///
/// The cost, flows, weights and prices are all counted in units of 1 / `denominator`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HomologousCirculation {
    /// 1 on an orientable surface, and 2 on any other, where the optimum may need halves.
    pub denominator: i64,
    /// The total cost.
    pub cost: i128,
    /// The flow along each edge's forward dart.
    pub flow: EdgeMap<i64>,
    /// The same circulation as closed walks with positive weights. On an orientable surface they are simple,
    /// and there are at most 2g, or 2g + b − 1 with b open holes. Otherwise their number is bounded by
    /// that of the orientable cover.
    pub cycles: Vec<(i64, Vec<Dart>)>,
    /// A price for each forward dart, and its negative for the reverse. No price exceeds the dart's cost, they
    /// cancel around each face, and at these prices the given circulation is worth `cost` (Theorem 4.3).
    pub prices: EdgeMap<i64>,
    /// The method that found the prices; never [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// What it took.
    pub work: Work,
}

/// Finds the cheapest circulation that differs from `given` by a real combination of face boundaries
/// (CEN Theorem 4.4), on any surface. There are no capacities, and a missing dart cannot be used.
///
/// The prices are a maximum-value circulation in the dual, found by one of the three homology methods or by
/// the network simplex method. The paper reads the cycles off the dual linear program, whose weights can be
/// fractions. We take one more shortest-path computation instead, which makes them whole.
///
/// # Errors
/// A negative cost, a vertex at which `given` does not balance, a class that one-way edges rule out, or
/// numbers too large to sum.
///
/// # Examples
/// On a torus with one vertex, going along the diagonal is cheaper than going along both sides.
/// ```
/// use cotree_algorithms::{Surface, Weights, flow, surface::Holes};
///
/// let torus = Surface::from_rotations(&[vec![0, 4, 2, 1, 5, 3]])?;
/// let (costs, given) = (Weights::unit(&torus), vec![3, 3, 0].into());
/// let best = flow::homologous_circulation(&torus, &costs, &given, Holes::Open, &flow::Options::default())?;
/// assert_eq!((best.cost, best.flow.as_slice(), best.cycles.len()), (3, &[0, 0, 3][..], 1));
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn homologous_circulation(
    surface: &Surface,
    costs: &Weights,
    given: &EdgeMap<i64>,
    holes: Holes,
    options: &Options,
) -> Result<HomologousCirculation, Error> {
    Capacities::new(surface, costs, "cost")?;
    let total_cost = costs.check_lengths(surface)?.total;
    require_count(given.len(), "flows", surface.edge_count(), "edges")?;
    require_small(given, "given flows")?;
    for vertex in surface.vertices() {
        let outflow: i64 = surface.leaving(vertex).iter().map(|&dart| along(given, dart)).sum();
        if outflow != 0 {
            let more = if outflow > 0 { "sends out more than it takes in" } else { "takes in more than it sends out" };
            return Err(Error::InvalidVertex {
                vertex,
                fault: format!("{more}, so the given flow is not a circulation"),
            });
        }
    }
    if surface.is_orientable() {
        return on_orientable(surface, costs, total_cost, given, holes, options);
    }
    let cover = surface.orientable_cover();
    let mut answer =
        on_orientable(&cover.surface, &cover.lift(costs), 2 * total_cost, &cover::lift(&cover, given), holes, options)
            .map_err(cover::blame)?;
    answer.cycles.iter_mut().flat_map(|(_, walk)| walk).for_each(|dart| *dart = cover.dart_origin(*dart));
    answer.work.forget_bounds();
    let [flow, prices] = [&answer.flow, &answer.prices].map(|amounts| cover::project(surface, &cover, amounts));
    Ok(HomologousCirculation { denominator: 2, flow, prices, ..answer })
}

fn on_orientable(
    surface: &Surface,
    costs: &Weights,
    total_cost: i64,
    given: &EdgeMap<i64>,
    holes: Holes,
    options: &Options,
) -> Result<HomologousCirculation, Error> {
    let is_open = |face| holes == Holes::Open && surface.is_hole(face);
    let open_holes = |holes_in_part: usize| if holes == Holes::Open { holes_in_part.saturating_sub(1) } else { 0 };
    let dimension = surface.components().iter().map(|part| 2 * part.genus + open_holes(part.holes)).sum();
    // Prices need not cancel around an open hole, so in the dual all of those are one node.
    let shore = |dart| Some(surface.right(dart)).filter(|&face| !is_open(face)).map_or(0, |face| face.index() + 1);

    // A missing dart costs a penalty. Above the total cost, no optimum would use it if it had a choice.
    let mut penalised = Capacities::unchecked(costs);
    penalised.missing = (total_cost / surface.dart_count().max(1) as i64 * 64).min(total_cost) + 1;
    let mut work = Work::default();
    loop {
        let program = || Program::of_cocirculation(surface, holes, penalised, |dart| along(given, dart));
        let general = || Problem::of_values(surface, surface.face_count() + 1, shore, penalised, given);
        let (algorithm, prices) = most_valuable(surface, penalised, dimension, program, general, options, &mut work)?;
        let is_tight = |dart| costs.get(dart) == Some(along(&prices, dart));
        if let Some(flow) = homologous_within(surface, given, is_open, is_tight) {
            let cost = flow.iter().map(|(edge, &flow)| i128::from(flow) * i128::from(prices[edge])).sum();
            let cycles = cycles_of(surface, flow.clone());
            return Ok(HomologousCirculation { denominator: 1, cost, flow, cycles, prices, algorithm, work });
        } else if penalised.missing > total_cost {
            let fault = "every circulation in the class of the given flow runs against a one-way edge";
            return Err(Error::InvalidInput(fault.to_owned()));
        }
        penalised.missing = penalised.missing.saturating_mul(16).min(total_cost + 1);
        work.forget_bounds();
    }
}
