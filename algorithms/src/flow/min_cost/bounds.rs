//! Minimum-cost flow with lower bounds, and with arcs that have no upper one.

use super::{MinCostFlow, min_cost_flow, require_bounded_cost};
use crate::flow::Options;
use crate::flow::network::require_count;
use crate::{DartMap, Error, Surface, VertexMap, Weights};

/// As [`min_cost_flow`], where each dart carries at least its `lower` bound, and a capacity of `i64::MAX` is no limit.
///
/// Sends the lower bounds first, and then the cheapest flow that makes up the demands in the room that is left.
/// The potentials say of a dart at its lower bound what they otherwise say of an empty one.
///
/// # Errors
/// As [`min_cost_flow`], or a lower bound that is negative or above its capacity.
///
/// # Examples
/// The dearer of two parallel edges must carry 2.
/// ```
/// use cotree_algorithms::{Surface, Weights, flow};
///
/// let surface = Surface::from_rotations(&[vec![0, 2], vec![3, 1]])?;
/// let costs: Weights = [Some(1), None, Some(5), None].into_iter().collect();
/// let (lower, demands) = (vec![0, 0, 2, 0].into(), vec![-3, 3].into());
/// let best = flow::min_cost_flow_within(&surface, &costs, Some(&lower), None, &demands, &flow::Options::default())?;
/// assert_eq!((best.cost, best.flow.as_slice()), (11, &[1, 0, 2, 0][..]));
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn min_cost_flow_within(
    surface: &Surface,
    costs: &Weights,
    lower: Option<&DartMap<i64>>,
    capacities: Option<&Weights>,
    demands: &VertexMap<i64>,
    options: &Options,
) -> Result<MinCostFlow, Error> {
    costs.check_signed_lengths(surface)?;
    require_count(demands.len(), "demands", surface.vertex_count(), "vertices")?;
    for count in [lower.map(DartMap::len), capacities.map(|all| all.iter().len())].into_iter().flatten() {
        require_count(count, "bounds", surface.dart_count(), "darts")?;
    }
    let least = |dart| lower.map_or(0, |lower| lower[dart]);
    let most = |dart| costs.get(dart).map_or(0, |_| capacities.map_or(i64::MAX, |all| all.get(dart).unwrap_or(0)));
    let gains_freely = |dart| most(dart) == i64::MAX && costs.get(dart).is_some_and(|cost| cost < 0);
    let has_free_gain = capacities.is_some() && surface.darts().any(gains_freely);
    if lower.is_none() && !has_free_gain {
        return min_cost_flow(surface, costs, capacities, demands, options);
    }
    let too_large = || Error::Overflow("the bounds and demands sum to more than 2^63; scale them down".to_owned());
    let mut rest = demands.clone();
    for dart in surface.darts().filter(|&dart| least(dart) != 0) {
        if !(0..=most(dart)).contains(&least(dart)) {
            return Err(surface.invalid_dart(dart, "has a lower bound that is negative or above its capacity"));
        }
        for (vertex, change) in [(surface.tail(dart), least(dart)), (surface.head(dart), -least(dart))] {
            rest[vertex] = rest[vertex].checked_add(change).ok_or_else(too_large)?;
        }
    }
    let mut plenty = i64::MAX;
    if has_free_gain {
        require_bounded_cost(
            surface,
            &Weights::from_fn(surface, |dart| costs.get(dart).filter(|_| most(dart) == i64::MAX)),
        )?;
        // Some optimum consists of paths that carry the supply, and of cycles through limited darts.
        let limited = surface.darts().map(most).filter(|&most| most < i64::MAX);
        let total: i128 = limited.chain(rest.values().copied()).map(|amount| i128::from(amount.max(0))).sum();
        plenty = i64::try_from(total + 1).map_err(|_| too_large())?;
    }
    let room = |dart| Some(if most(dart) == i64::MAX { plenty } else { most(dart) - least(dart) });
    let room = capacities.map(|_| Weights::from_fn(surface, room));
    let mut best = min_cost_flow(surface, costs, room.as_ref(), &rest, options)?;
    for dart in surface.darts() {
        best.flow[dart] = best.flow[dart].checked_add(least(dart)).ok_or_else(too_large)?;
        best.cost += i128::from(least(dart)) * i128::from(costs.get(dart).unwrap_or(0));
    }
    Ok(best)
}
