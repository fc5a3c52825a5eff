//! The whole `cotree` command, with an algorithm and a family of one's own.

use cotree::algorithms::{Surface, check};
use cotree::generators::Instance;
use cotree::generators::families::{Family, GenerateError, Request};
use cotree::{Algorithm, Answer, Failure, Registry, Task};

/// Relaxes every dart, pass after pass, until no distance changes.
fn passes(task: &Task) -> Result<Answer, Failure> {
    let (surface, weights, source) = (task.surface, &task.weights.values, task.source()?);
    let (mut distance, mut passes, mut changed) = (surface.vertex_map(None), 0, true);
    distance[source] = Some(0);
    task.time(|| {
        weights.check_lengths(surface)?;
        while std::mem::take(&mut changed) {
            passes += 1;
            for dart in surface.darts() {
                let Some((from, length)) = distance[surface.tail(dart)].zip(weights.get(dart)) else { continue };
                if distance[surface.head(dart)].is_none_or(|known| from + length < known) {
                    (distance[surface.head(dart)], changed) = (Some(from + length), true);
                }
            }
        }
        Ok(())
    })?;
    task.verify(|| check::distances(surface, weights, source, distance.iter().map(|(to, &far)| (to, far))))?;
    let sum: i128 = distance.values().flatten().map(|&far| i128::from(far)).sum();
    let mut answer = Answer::new("passes", Some(task.weights.decimal(sum).into()));
    answer.counters.push(("passes", passes));
    Ok(answer)
}

fn strip(request: &Request) -> Result<Instance, GenerateError> {
    let surface = Surface::from_faces((2..request.vertices()).map(|last| [last - 2, last - 1, last]));
    surface.map(Instance::new).map_err(|error| GenerateError::new(error.to_string()))
}

fn main() -> std::process::ExitCode {
    let mut registry = Registry::built_in();
    let algorithm = Algorithm::exact("passes", "Relaxes all darts until nothing changes", "O(nm)");
    registry.add_algorithm("shortest-paths", algorithm, &["passes"], passes);
    registry.add_family(Family::new("strip", "A strip of triangles", &[], strip));
    cotree::main(&registry)
}
