//! Vertices that a file names freely.

use std::collections::HashMap;

use cotree_algorithms::Vertex;

use super::Graph;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};
use crate::{Instance, Names};

/// Numbers the names as they first appear, and remembers which have been declared, and where they lie.
#[derive(Default)]
pub(super) struct Labels {
    numbers: HashMap<Box<str>, u32>,
    nodes: Vec<Node>,
    declared: u32,
}

struct Node {
    /// Where it was declared, or else first mentioned.
    line: usize,
    /// Its position among the declarations.
    rank: Option<u32>,
    point: Option<[f64; 3]>,
}

impl Labels {
    pub fn mention(&mut self, name: &str, place: Place<'_>, options: &ReadOptions) -> Result<Vertex> {
        if let Some(&number) = self.numbers.get(name) {
            return Ok(Vertex::new(number as usize));
        } else if name.is_empty() {
            return place.refuse("a vertex has an empty name");
        }
        let number = options.admit(place, "vertices", self.nodes.len() + 1)? - 1;
        self.numbers.insert(name.into(), number as u32);
        self.nodes.push(Node { line: place.line, rank: None, point: None });
        Ok(Vertex::new(number))
    }

    pub fn declare(&mut self, name: &str, place: Place<'_>, options: &ReadOptions) -> Result<Vertex> {
        let vertex = self.mention(name, place, options)?;
        let node = &mut self.nodes[vertex.index()];
        if node.rank.is_some() {
            return place.refuse(format!("vertex {} was declared on line {} already", quoted(name), node.line));
        }
        (node.line, node.rank) = (place.line, Some(self.declared));
        self.declared += 1;
        Ok(vertex)
    }

    pub fn find(&self, name: &str) -> Option<Vertex> {
        self.numbers.get(name).map(|&number| Vertex::new(number as usize))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn point(&self, vertex: usize) -> Option<[f64; 3]> {
        self.nodes[vertex].point
    }

    pub fn set_point(&mut self, vertex: Vertex, point: Option<[f64; 3]>) {
        self.nodes[vertex.index()].point = point;
    }

    /// The vertices are in the order of their declarations. If none is declared, they are sorted
    /// where all names are numbers, and else stay as they first appear. `edges` and `nodes` are the
    /// files that mention and declare them.
    pub fn into_instance(self, mut graph: Graph, edges: Place<'_>, nodes: Place<'_>) -> Result<Instance> {
        let mut names: Vec<Box<str>> = vec![Box::default(); self.len()];
        self.numbers.into_iter().for_each(|(name, number)| names[number as usize] = name);
        let lacking = |lacks: fn(&Node) -> bool| {
            let first = self.nodes.iter().position(lacks).filter(|_| !self.nodes.iter().all(lacks))?;
            Some((self.nodes[first].line, quoted(&*names[first])))
        };
        if let Some((line, name)) = lacking(|node| node.rank.is_none()) {
            let hint = if name.is_ascii() { "" } else { "; accents must be encoded alike in both places" };
            return edges
                .at(line)
                .refuse(format!("vertex {name} is not among the nodes of {}{hint}", nodes.path.display()));
        } else if let Some((line, name)) = lacking(|node| node.point.is_none()) {
            return nodes.at(line).refuse(format!("vertex {name} has no coordinates, though others have"));
        }
        let is_sum = |&number: &usize| names[number].eq_ignore_ascii_case("total");
        if let Some(sum) =
            (0..names.len()).find(is_sum).filter(|&sum| !graph.ends.as_flattened().contains(&(sum as u32)))
        {
            return nodes.at(self.nodes[sum].line).refuse("this looks like a row of totals, not a vertex; remove it");
        }
        let key = |number: usize| self.nodes[number].rank.map(u64::from).or_else(|| names[number].parse().ok());
        let mut order: Vec<usize> = (0..names.len()).collect();
        if let Some(keys) = (0..names.len()).map(key).collect::<Option<Vec<u64>>>() {
            order.sort_by_key(|&number| keys[number]);
        }
        let mut position = vec![0; order.len()];
        (0..).zip(&order).for_each(|(at, &number)| position[number] = at);
        graph.ends.as_flattened_mut().iter_mut().for_each(|end| *end = position[*end as usize]);
        let points = order.iter().map(|&number| self.nodes[number].point).collect::<Option<Vec<_>>>();
        let names = Names::of(order.iter().map(|&number| std::mem::take(&mut names[number])).collect());
        Ok(graph.into_instance(order.len(), names, points.filter(|points| !points.is_empty())))
    }
}
