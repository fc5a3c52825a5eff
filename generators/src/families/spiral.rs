//! A grid whose minimum cut runs between two interleaved spirals, and so has Θ(n) edges.

use super::grid::{Grid, cells};
use super::{Family, GenerateError, Kind, MAX_VERTICES, Parameter, Request, Stream, refuse, weights};
use crate::Instance;

pub(super) const SPIRAL: Family = Family::new(
    "spiral",
    "A grid whose only minimum cut is a spiral through all of it",
    &[
        Parameter::new("topology", Kind::Choice(&["plane", "torus"]), "plane", "Whether the grid wraps around"),
        Parameter::new("arm", Kind::Count(1, MAX_VERTICES), "1", "The width of each arm, in vertices"),
    ],
    build,
)
.with_check(check);

fn check(request: &Request) -> Result<(), GenerateError> {
    let (grid, arm) = (Grid::plane(request.vertices(), None), request.number::<usize>("arm"));
    if grid.width.min(grid.height) < 2 * arm {
        return refuse(format!("arms of width {arm} need {} vertices, not {}", 4 * arm * arm, request.vertices()));
    }
    Ok(())
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let grid = Grid { wraps: [request.is("topology", "torus"); 2], ..Grid::plane(request.vertices(), None) };
    let arm: usize = request.number("arm");
    let (columns, rows) = (grid.width / arm, grid.height / arm);

    // The source's arm takes the sides of a rectangle of blocks in turn. Each moves that side in by two,
    // which leaves a lane for the sink's arm.
    let (mut taken, mut at) = (vec![false; columns * rows], [0; 2]);
    let mut limits = [columns as isize - 1, rows as isize - 1, 0, 2];
    taken[0] = true;
    for side in (0..4).cycle() {
        let (axis, step) = (side % 2, if side < 2 { 1 } else { -1 });
        let length = (limits[side] - at[axis]) * step;
        for _ in 0..length {
            at[axis] += step;
            taken[at[1] as usize * columns + at[0] as usize] = true;
        }
        limits[side] -= 2 * step;
        if length < 2 {
            break;
        }
    }
    let block = |(x, y): (usize, usize)| (y * rows / grid.height) * columns + x * columns / grid.width;
    let inside = cells(grid.width, grid.height).map(|cell| taken[block(cell)]).collect();
    let corner = |[x, y]: [usize; 2]| grid.vertex((x * grid.width).div_ceil(columns), (y * grid.height).div_ceil(rows));

    let mut instance = grid.instance(|| None);
    instance.terminals = Some((corner(at.map(|place| place as usize)), corner([0, 1])));
    weights::plant(&mut instance, &inside, &mut request.random(Stream::Shape));
    Ok(instance)
}
