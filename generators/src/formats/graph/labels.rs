//! Vertices that a file names freely.

use std::collections::{HashMap, HashSet};

use cotree_algorithms::Vertex;

use super::Graph;
use super::lookalikes::{self, Essence};
use super::vertices::Site;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, counted, quoted};
use crate::formats::repairs::MISSING_COORDINATES;
use crate::{Instance, Names, Repair};

/// Numbers the names as they first appear, and remembers which have been declared, and what is known of them.
#[derive(Default)]
pub(super) struct Labels {
    numbers: HashMap<Box<str>, u32>,
    nodes: Vec<Node>,
    declared: u32,
    /// What to call the vertices instead, by their numbers.
    titles: Option<Vec<Box<str>>>,
}

struct Node {
    /// Where it was declared, or else first mentioned.
    line: usize,
    /// Its position among the declarations.
    rank: Option<u32>,
    site: Site,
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
        self.nodes.push(Node { line: place.line, rank: None, site: Site::default() });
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

    pub fn site(&mut self, vertex: usize) -> &mut Site {
        &mut self.nodes[vertex].site
    }

    /// Whether the vertices were declared as `prefix` with 0, 1, 2 and so on.
    pub fn count_from_zero(&self, prefix: &str) -> bool {
        self.numbers.iter().all(|(name, &number)| {
            self.nodes[number as usize].rank.is_some_and(|rank| **name == format!("{prefix}{rank}"))
        })
    }

    /// Calls each vertex by its title from now on, if all have one and no two the same. Returns whether they do.
    pub fn retitle<'a>(&mut self, given: impl Iterator<Item = (usize, &'a str)>) -> bool {
        let mut titles = vec![""; self.len()];
        given.for_each(|(vertex, title)| titles[vertex] = title);
        let are_unique =
            HashSet::<&&str>::from_iter(titles.iter().filter(|title| !title.is_empty())).len() == self.len();
        self.titles = are_unique.then(|| titles.into_iter().map(Box::from).collect());
        are_unique
    }

    /// If any vertex has a demand, `graph` gets them all, in the order in which they were numbered.
    pub fn give_demands(&self, graph: &mut Graph) {
        if self.nodes.iter().any(|node| node.site.demand.is_some()) {
            graph.demands = self.nodes.iter().map(|node| node.site.demand).collect();
        }
    }

    /// The vertices are in the order of their declarations. If none is declared, they are sorted
    /// where all names are numbers, and else stay as they first appear. `edges` and `nodes` are the
    /// files that mention and declare them.
    pub fn into_instance(mut self, mut graph: Graph, edges: Place<'_>, nodes: Place<'_>) -> Result<Instance> {
        let mut names: Vec<Box<str>> = vec![Box::default(); self.len()];
        std::mem::take(&mut self.numbers).into_iter().for_each(|(name, number)| names[number as usize] = name);
        self.check(&names, &mut graph, edges, nodes)?;
        let key = |number: usize| match self.nodes[number].rank {
            None if self.declared > 0 => Some(u64::MAX),
            rank => rank.map(u64::from).or_else(|| names[number].parse().ok()),
        };
        let mut order: Vec<usize> = (0..names.len()).collect();
        if let Some(keys) = (0..names.len()).map(key).collect::<Option<Vec<u64>>>() {
            order.sort_by_key(|&number| keys[number]);
        }
        let mut position = vec![0; order.len()];
        (0..).zip(&order).for_each(|(at, &number)| position[number] = at);
        graph.ends.as_flattened_mut().iter_mut().for_each(|end| *end = position[*end as usize]);
        graph.demands = order.iter().filter_map(|&number| graph.demands.get(number).copied()).collect();
        let points = order.iter().map(|&number| self.nodes[number].site.point).collect::<Option<Vec<_>>>();
        let mut names = self.titles.unwrap_or(names);
        let names = Vec::from_iter(order.iter().map(|&number| std::mem::take(&mut names[number])));
        graph.repairs.extend(lookalikes::warnings(&names));
        Ok(graph.into_instance(order.len(), Names::of(names), points.filter(|points| !points.is_empty())))
    }

    fn check(&self, names: &[Box<str>], graph: &mut Graph, edges: Place<'_>, nodes: Place<'_>) -> Result<()> {
        let lacking = |lacks: fn(&Node) -> bool| {
            let count = self.nodes.iter().filter(|node| lacks(node)).count();
            Some((self.nodes.iter().position(lacks).filter(|_| count < self.len())?, count))
        };
        // A table of demands alone need not list the vertices that have none.
        let is_partial = edges.path != nodes.path
            && !graph.demands.is_empty()
            && self.nodes.iter().all(|node| node.site.point.is_none());
        if let Some((first, _)) = lacking(|node| node.rank.is_none()).filter(|_| !is_partial) {
            let (name, essence) = (&*names[first], Essence::of(&names[first]));
            let twin = (0..names.len()).find(|&at| self.nodes[at].rank.is_some() && Essence::of(&names[at]) == essence);
            let hint = match twin.map(|at| &*names[at]) {
                Some(twin) => {
                    format!("; {} is, which differs only {}", quoted(twin), lookalikes::difference(name, twin))
                }
                None if name.is_ascii() => String::new(),
                None => "; accents must be encoded alike in both places".to_owned(),
            };
            let cause = format!("vertex {} is not among the nodes of {}{hint}", quoted(name), nodes.path.display());
            return edges.at(self.nodes[first].line).refuse(cause);
        }
        let is_sum = |&number: &usize| names[number].eq_ignore_ascii_case("total");
        if let Some(sum) =
            (0..names.len()).find(is_sum).filter(|&sum| !graph.ends.as_flattened().contains(&(sum as u32)))
        {
            return nodes.at(self.nodes[sum].line).refuse("this looks like a row of totals, not a vertex; remove it");
        }
        if let Some((first, count)) = lacking(|node| node.site.point.is_none()) {
            let (vertices, name) = (counted(count, "vertex has", "vertices have"), quoted(&*names[first]));
            let message = format!("dropped all coordinates, because {vertices} none (first {name})");
            graph.repairs.push(Repair { kind: MISSING_COORDINATES, count, message });
            graph.curves.clear();
        }
        Ok(())
    }
}
