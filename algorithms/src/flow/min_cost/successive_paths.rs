//! Successive shortest paths (Edmonds and Karp 1972, Tomizawa 1971).
//!
//! The negative arcs are filled first. Then each surplus is sent to the nearest deficit, again and again.
//! Potentials keep all residual costs non-negative, and a search only touches what is nearer than its goal.

use super::{Problem, Solution, Stranded};
use crate::flow::Work;
use crate::flow::network::along;
use crate::paths::RadixHeap;
use crate::paths::negative::Arcs;
use crate::{Dart, EdgeMap};

pub(super) fn solve(problem: &Problem, work: &mut Work) -> Result<Solution, Stranded> {
    let (arcs, nodes) = (&problem.arcs, problem.demands.len());
    // Arc i is edge i of the residual graph, and its backward dart takes flow back.
    let costs: EdgeMap<i64> = arcs.iter().map(|arc| arc.cost).collect();
    let tail = |dart: Dart| [arcs[dart.edge().index()].tail, arcs[dart.edge().index()].head][dart.index() % 2] as usize;
    let graph = Arcs::new(nodes, 2 * arcs.len(), tail, |dart| along(&costs, dart));
    let mut surplus: Vec<i128> = problem.demands.iter().map(|demand| -demand).collect();
    let mut room = Vec::with_capacity(2 * arcs.len());
    for arc in arcs {
        let flow = if arc.cost < 0 { arc.capacity } else { 0 };
        room.extend([arc.capacity - flow, flow]);
        surplus[arc.tail as usize] -= flow;
        surplus[arc.head as usize] += flow;
    }

    let mut potentials = vec![0; nodes];
    let (mut distance, mut parent) = (vec![i64::MAX; nodes], vec![Dart::NONE; nodes]);
    let (mut heap, mut touched) = (RadixHeap::new(), Vec::new());
    for source in 0..nodes {
        while surplus[source] > 0 {
            (distance[source], parent[source]) = (0, Dart::NONE);
            touched.push(source);
            heap.clear();
            heap.push(0, source);
            let (reach, goal) = loop {
                let (reach, node) = heap.pop().ok_or(Stranded(source))?;
                if surplus[node] < 0 {
                    break (reach, node);
                } else if reach > distance[node] {
                    continue;
                }
                work.scans += 1;
                for arc in graph.leaving(node).iter().filter(|arc| room[arc.dart.index()] > 0) {
                    let head = arc.head as usize;
                    let further = reach + arc.length + potentials[node] - potentials[head];
                    if further < distance[head] {
                        touched.extend((distance[head] == i64::MAX).then_some(head));
                        (distance[head], parent[head]) = (further, arc.dart);
                        heap.push(further, head);
                    }
                }
            };
            for node in touched.drain(..) {
                potentials[node] -= reach - std::mem::replace(&mut distance[node], i64::MAX).min(reach);
            }
            let path = || std::iter::successors(parent[goal].some(), |&dart| parent[tail(dart)].some());
            let amount = path().map(|dart| room[dart.index()]).fold(surplus[source].min(-surplus[goal]), i128::min);
            for dart in path() {
                room[dart.index()] -= amount;
                room[dart.rev().index()] += amount;
            }
            surplus[source] -= amount;
            surplus[goal] += amount;
            work.augmentations += 1;
        }
    }
    Ok(Solution { flow: room.into_iter().skip(1).step_by(2).collect(), potentials })
}
