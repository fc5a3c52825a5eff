//! Reductions that keep the genus. Each embeds a smaller graph with `embed`, and lifts the result.

use super::graph::{Graph, NONE, Rotation, close_ring};
use crate::buckets::Buckets;

/// Embeds the simple graph. Parallel edges then lie side by side, and loops enclose nothing.
pub fn without_parallels(graph: &Graph, embed: impl FnOnce(&Graph) -> Rotation) -> Rotation {
    let ends = graph.ends();
    let (class, classes) = Buckets::group_pairs(graph.vertex_count(), ends);
    let is_loop = |edge: usize| ends[edge][0] == ends[edge][1];
    if classes == ends.len() && !(0..classes).any(is_loop) {
        drop(class);
        return embed(graph);
    }
    let members = Buckets::new(classes, ends.len(), |edge| class[edge] as usize);
    let kept: Vec<&[u32]> =
        (0..classes).map(|class| members.get(class)).filter(|edges| !is_loop(edges[0] as usize)).collect();
    let simple = Graph::new(graph.vertex_count(), kept.iter().flat_map(|edges| ends[edges[0] as usize]).collect());
    let inner = embed(&simple);
    let (mut rotation, mut ring) = (graph.blank_rotation(), Vec::new());
    for vertex in 0..graph.vertex_count() {
        let first = simple.leaving(vertex).first().copied();
        if first.is_some_and(|first| inner[first as usize] == NONE) {
            continue;
        }
        for dart in std::iter::successors(first, |&dart| Some(inner[dart as usize]).filter(|&next| Some(next) != first))
        {
            let copies = kept[dart as usize / 2]
                .iter()
                .map(|&edge| 2 * edge + u32::from(ends[edge as usize][0] as usize != vertex));
            if dart % 2 == 0 { ring.extend(copies) } else { ring.extend(copies.rev()) }
        }
        ring.extend(graph.leaving(vertex).iter().filter(|&&dart| is_loop(dart as usize / 2)));
        close_ring(&mut rotation, ring.drain(..));
    }
    rotation
}

/// Embeds a simple graph's blocks, as the components of a graph with the same darts, and joins them again.
pub fn by_blocks(graph: &Graph, embed: impl FnOnce(&Graph) -> Rotation) -> Rotation {
    let (block, blocks) = blocks(graph);
    // Each vertex gets a copy in each of its blocks; `joints` pairs a dart of the first copy with one of each other.
    let (mut tail, mut copies, mut joints) = (graph.blank_rotation(), 0, Vec::new());
    let mut latest = vec![(NONE, 0); blocks];
    for vertex in 0..graph.vertex_count() {
        for &dart in graph.leaving(vertex) {
            let copy = &mut latest[block[dart as usize / 2] as usize];
            if copy.0 != vertex as u32 {
                (*copy, copies) = ((vertex as u32, copies), copies + 1);
                joints.push((graph.leaving(vertex)[0], dart));
            }
            tail[dart as usize] = copy.1;
        }
    }
    let mut rotation = embed(&Graph::new(copies as usize, tail));
    joints.into_iter().for_each(|(first, other)| rotation.swap(first as usize, other as usize));
    rotation
}

/// The block of each edge of a simple graph, and the number of blocks, by Hopcroft and Tarjan's search.
fn blocks(graph: &Graph) -> (Vec<u32>, usize) {
    struct Frame {
        vertex: u32,
        position: u32,
        /// The lowest height that the subtree returns to.
        low: u32,
        /// Where the tree edge into the vertex is among the open edges.
        mark: u32,
    }
    let (mut block, mut count) = (vec![NONE; graph.edge_count()], 0);
    let mut height = vec![NONE; graph.vertex_count()];
    let (mut path, mut open) = (Vec::new(), Vec::new());
    for root in 0..graph.vertex_count() {
        if height[root] == NONE {
            height[root] = 0;
            path.push(Frame { vertex: root as u32, position: 0, low: 0, mark: 0 });
        }
        while let Some(frame) = path.last_mut() {
            let here = height[frame.vertex as usize];
            if let Some(&dart) = graph.leaving(frame.vertex as usize).get(frame.position as usize) {
                frame.position += 1;
                let head = graph.head(dart as usize);
                if height[head] == NONE {
                    height[head] = here + 1;
                    path.push(Frame { vertex: head as u32, position: 0, low: here + 1, mark: open.len() as u32 });
                    open.push(dart / 2);
                } else if height[head] + 1 < here {
                    frame.low = frame.low.min(height[head]);
                    open.push(dart / 2);
                }
            } else if let (Some(done), Some(parent)) = (path.pop(), path.last_mut()) {
                parent.low = parent.low.min(done.low);
                if done.low + 1 >= here {
                    open.drain(done.mark as usize..).for_each(|edge| block[edge as usize] = count);
                    count += 1;
                }
            }
        }
    }
    (block, count as usize)
}

/// Completes `rotation` on the blocks that it leaves out. Each is embedded by itself, with its
/// paths of vertices of degree two turned into single edges.
pub fn complete_smoothed(blocks: &Graph, rotation: &mut Rotation, mut embed: impl FnMut(&Graph) -> Rotation) {
    let mut number = vec![NONE; blocks.vertex_count()];
    for root in 0..blocks.vertex_count() {
        if !matches!(blocks.leaving(root), &[dart, _, _, ..] if rotation[dart as usize] == NONE) {
            continue;
        }
        // The branch vertices, and for each dart of the smoothed graph its tail and the dart that it starts with.
        let (mut branches, mut tail, mut origin) = (vec![root], Vec::new(), Vec::new());
        number[root] = 0;
        let mut done = 0;
        while let Some(&branch) = branches.get(done) {
            for &first in blocks.leaving(branch) {
                let mut back = first ^ 1;
                while let &[a, b] = blocks.leaving(blocks.tail(back as usize)) {
                    close_ring(rotation, [a, b]);
                    back = a ^ b ^ back ^ 1;
                }
                let end = blocks.tail(back as usize);
                if number[end] == NONE {
                    number[end] = branches.len() as u32;
                    branches.push(end);
                }
                if first < back {
                    tail.extend([number[branch], number[end]]);
                    origin.extend([first, back]);
                }
            }
            done += 1;
        }
        for (dart, next) in embed(&Graph::new(branches.len(), tail)).into_iter().enumerate() {
            rotation[origin[dart] as usize] = origin[next as usize];
        }
    }
}
