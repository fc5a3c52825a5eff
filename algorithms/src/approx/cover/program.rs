//! The dynamic program over a carving (Thesis §4.2), with quantization and portals (§4.3.2 and §4.3.3).
//!
//! Each level of the tree loses less than 3δ on the way up from a center, and as much on the way down to
//! a client: a detour to a portal and back, and one rounding. With δ = 1 nothing is lost.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::balls::{Balls, Roles};
use super::carving::Carving;
use super::interfaces::{Border, Demand, distances, extend, outdoes};
use super::outlook::{Outlook, packing};
use crate::approx::network::FAR;
use crate::approx::table::{Budget, Table};
use crate::{Error, Vertex, VertexMap};

/// With more portals the square tables of one node outgrow any use.
const MAX_PORTALS: usize = 1000;
/// A configuration is compared with this many of the cheapest others, and as many of the last kept.
const RIVALS: usize = 400;

pub(super) struct Program<'a> {
    balls: &'a Balls,
    roles: &'a Roles,
    /// The carving's nodes whose children both hold a client or a candidate, and those leaves.
    nodes: Vec<Node<'a>>,
    /// The position of each client or candidate among the leaves.
    position: VertexMap<usize>,
    is_client: VertexMap<bool>,
    is_candidate: VertexMap<bool>,
    root_distance: &'a VertexMap<i64>,
    /// The Thesis's δ.
    step: i64,
    /// Only covers with fewer centers are of interest.
    bound: Option<usize>,
}

struct Node<'a> {
    children: Option<[usize; 2]>,
    frontier: &'a [Vertex],
    /// The positions of its leaves.
    content: Range<usize>,
    height: i64,
}

struct Solved {
    border: Border,
    table: Table<i64>,
}

/// A child's configuration, as its parent and its sibling see it.
struct Offer {
    cost: i64,
    to_parent: Vec<i64>,
    to_sibling: Vec<i64>,
    /// Each demand, and where its routes through the parent's portals are.
    demands: Vec<(Demand, usize)>,
}

/// The ways to pass a demand on, each with its external interface.
type Routes = Vec<(Demand, Vec<i64>)>;

impl<'a> Program<'a> {
    pub fn new(carving: &'a Carving, balls: &'a Balls, roles: &'a Roles, bound: Option<usize>) -> Self {
        let (mut is_client, mut is_candidate) = (balls.vertex_map(false), balls.vertex_map(false));
        roles.clients.iter().for_each(|&client| is_client[client] = true);
        roles.candidates.iter().for_each(|&candidate| is_candidate[candidate] = true);
        let (mut nodes, mut position, mut leaves) = (Vec::<Node>::new(), balls.vertex_map(0), 0);
        let mut image: Vec<Option<usize>> = Vec::new();
        for node in &carving.nodes {
            let frontier = &node.frontier[..];
            let kept = match node.children.map(|children| children.map(|child| image[child])) {
                None if is_client[frontier[0]] || is_candidate[frontier[0]] => {
                    (position[frontier[0]], leaves) = (leaves, leaves + 1);
                    Node { children: None, frontier, content: leaves - 1..leaves, height: 0 }
                }
                Some([Some(a), Some(b)]) => {
                    let (content, height) =
                        (nodes[a].content.start..nodes[b].content.end, nodes[a].height.max(nodes[b].height));
                    Node { children: Some([a, b]), frontier, content, height: height + 1 }
                }
                children => {
                    image.push(children.and_then(|[a, b]| a.or(b)));
                    continue;
                }
            };
            image.push(Some(nodes.len()));
            nodes.push(kept);
        }
        let height = nodes.last().map_or(1, |root| root.height.max(1));
        let step = ((balls.relaxed - balls.strict) / (6 * height)).max(1);
        Self { balls, roles, nodes, position, is_client, is_candidate, root_distance: &carving.distance, step, bound }
    }

    /// The fewest centers that conform totally, unless they cannot beat the bound.
    pub fn run(&self, budget: &mut Budget, most_portals: &mut usize) -> Result<Option<Vec<Vertex>>, Error> {
        if self.bound.is_some_and(|bound| {
            packing(self.roles.clients.iter().map(|&client| self.servers(client)).collect(), &mut BTreeSet::new())
                >= bound
        }) {
            return Ok(None);
        }
        let (mut waiting, mut sources): (Vec<Option<Solved>>, _) = (Vec::new(), Vec::new());
        for node in &self.nodes {
            let portals = if node.children.is_some() { self.portals(node) } else { node.frontier.to_vec() };
            *most_portals = portals.len().max(*most_portals);
            if portals.len() > MAX_PORTALS {
                return Err(budget.too_wide(false));
            }
            budget.expect_keys(16 * portals.len());
            let outside = |role: &VertexMap<bool>, vertex| role[vertex] && !self.holds(node, vertex);
            let (client, candidate) = (|at| outside(&self.is_client, at), |at| outside(&self.is_candidate, at));
            let border = Border::new(portals, self.balls, self.step, client, candidate);
            let mut table = match node.children {
                Some(children) => {
                    let children = children.map(|child| waiting[child].take().expect("a node has one parent"));
                    undominated(&self.join(node, &border, &children, budget)?)
                }
                None => self.leaf(node.frontier[0]),
            };
            if table.len() == 0 {
                return Ok(None);
            }
            budget.finish_table(table.len());
            sources.push(std::mem::take(&mut table.sources));
            waiting.push(Some(Solved { border, table }));
        }
        let (mut centers, mut stack) = (Vec::new(), vec![(self.nodes.len() - 1, 0)]);
        while let Some((node, row)) = stack.pop() {
            let rows: [u32; 2] = sources[node][row as usize];
            match self.nodes[node].children {
                Some(children) => stack.extend(children.into_iter().zip(rows)),
                None => centers.extend((rows[0] == 1).then_some(self.nodes[node].frontier[0])),
            }
        }
        Ok(Some(centers))
    }

    /// The candidates that cover `client` within the strict reach.
    fn servers(&self, client: Vertex) -> Vec<Vertex> {
        self.balls.within(client, self.balls.strict).map(|(at, _)| at).filter(|&at| self.is_candidate[at]).collect()
    }

    fn holds(&self, node: &Node, vertex: Vertex) -> bool {
        node.content.contains(&self.position[vertex])
    }

    /// A δ-net (Lemma 18), taken outward from the root, of the frontier vertices that lie between a
    /// client on one side and a candidate for it on the other. They are all near the clients' band.
    fn portals(&self, node: &Node) -> Vec<Vertex> {
        let matters = |&vertex: &Vertex| {
            let (mut client, mut candidate) = ([FAR; 2], [FAR; 2]);
            for (other, gap) in self.balls.within(vertex, self.balls.strict) {
                let side = usize::from(self.holds(node, other));
                client[side] = client[side].min(if self.is_client[other] { gap } else { FAR });
                candidate[side] = candidate[side].min(if self.is_candidate[other] { gap } else { FAR });
            }
            (client[0] + candidate[1]).min(client[1] + candidate[0]) <= self.balls.strict
        };
        let mut frontier: Vec<Vertex> = node.frontier.iter().copied().filter(matters).collect();
        frontier.sort_by_key(|&vertex| self.root_distance[vertex]);
        let mut portals = Vec::new();
        for vertex in frontier {
            if portals.iter().all(|&portal| self.balls.distance(portal, vertex) >= self.step) {
                portals.push(vertex);
            }
        }
        portals
    }

    /// The vertex is a center, or else, if it is a client, it demands one.
    fn leaf(&self, vertex: Vertex) -> Table<i64> {
        let mut table = Table::new(2);
        if self.is_candidate[vertex] {
            table.offer(&[0, FAR], 1, [1, 0]);
        }
        table.offer(&[FAR, if self.is_client[vertex] { self.balls.relaxed } else { FAR }], 0, [0; 2]);
        table
    }

    fn join(
        &self,
        node: &Node,
        border: &Border,
        children: &[Solved; 2],
        budget: &mut Budget,
    ) -> Result<Table<i64>, Error> {
        let mut routes = Vec::new();
        let [lefts, mut rights] = [0, 1].map(|side| {
            self.offers(&children[side], &children[1 - side].border, border, &mut routes)
                .into_iter()
                .zip(0u32..)
                .collect::<Vec<_>>()
        });
        rights.sort_by_key(|(offer, _)| offer.cost);
        let large = lefts.len() * rights.len() > self.roles.clients.len();
        let mut outlook = self.bound.filter(|_| large).map(|_| {
            let outside = self.roles.clients.iter().filter(|&&client| !self.holds(node, client));
            Outlook::new(self.balls, border, outside.map(|&client| (client, self.servers(client))), |at| {
                self.holds(node, at)
            })
        });
        let limit = self.bound.map_or(FAR, |bound| bound as i64) - outlook.as_ref().map_or(0, |outlook| outlook.remote);
        let partners = |left: &Offer| rights.partition_point(|(right, _)| left.cost + right.cost < limit);
        budget.attempt(lefts.iter().map(|(left, _)| partners(left) as u64).sum())?;

        let portals = border.portals.len();
        let (mut table, mut pending, mut stack) = (Table::new(2 * portals), Vec::new(), Vec::new());
        for (left, left_row) in &lefts {
            for (right, right_row) in &rights[..partners(left)] {
                pending.clear();
                for (own, sibling) in [(left, right), (right, left)] {
                    let unmet = own.demands.iter().filter(|&&((portal, limit), _)| sibling.to_sibling[portal] > limit);
                    pending.extend(unmet.map(|&(_, position)| &routes[position]));
                }
                if pending.iter().any(|routes: &&Routes| routes.is_empty()) {
                    continue;
                }
                pending.sort_by_key(|routes| routes.len());
                let internal = left.to_parent.iter().zip(&right.to_parent).map(|(a, b)| *a.min(b));
                let (cost, start) = (left.cost + right.cost, internal.chain(vec![FAR; portals]).collect::<Vec<_>>());
                let chosen = || pending.iter().map(|routes| &routes[..]);
                if outlook.as_mut().is_some_and(|outlook| outlook.needs(&start[..portals], chosen(), limit - cost)) {
                    continue;
                }
                // Every choice of a route for each pending demand that the choices so far do not meet.
                stack.push((start, 0));
                while let Some((key, next)) = stack.pop() {
                    let is_met =
                        |routes: &Routes| routes.iter().any(|&((portal, limit), _)| key[portals + portal] <= limit);
                    let Some(open) = (next..pending.len()).find(|&demand| !is_met(pending[demand])) else {
                        if table.offer(&key, cost, [*left_row, *right_row]) {
                            budget.store()?;
                        }
                        continue;
                    };
                    budget.attempt(pending[open].len() as u64 - 1)?;
                    for (_, external) in pending[open] {
                        let mut key = key.clone();
                        key[portals..].iter_mut().zip(external).for_each(|(entry, &limit)| *entry = limit.min(*entry));
                        stack.push((key, open + 1));
                    }
                }
            }
        }
        Ok(table)
    }

    fn offers(&self, child: &Solved, sibling: &Border, parent: &Border, routes: &mut Vec<Routes>) -> Vec<Offer> {
        let own = &child.border.portals;
        let [from_parent, from_sibling] = [parent, sibling].map(|other| distances(self.balls, &other.portals, own));
        let to_parent = distances(self.balls, own, &parent.portals);
        let mut known = BTreeMap::new();
        let offer = |row: usize| {
            let (internal, external) = child.table.key(row).split_at(own.len());
            let route = |demand: Demand| {
                let position = *known.entry(demand).or_insert_with(|| {
                    let choices = parent.routes(&to_parent[demand.0], demand.1);
                    routes.push(choices.into_iter().map(|choice| (choice, parent.external(choice))).collect());
                    routes.len() - 1
                });
                (demand, position)
            };
            Offer {
                cost: child.table.costs[row],
                to_parent: parent.internal(extend(internal, &from_parent)),
                to_sibling: extend(internal, &from_sibling),
                demands: child.border.demands(external).into_iter().map(route).collect(),
            }
        };
        (0..child.table.len()).map(offer).collect()
    }
}

/// The table without the configurations that one of the cheapest outdoes.
fn undominated(table: &Table<i64>) -> Table<i64> {
    let merit = |row: usize| {
        let (internal, external) = table.key(row).split_at(table.key(row).len() / 2);
        internal.iter().zip(external).map(|(&offered, &asked)| i128::from(offered - asked)).sum::<i128>()
    };
    let mut rows: Vec<usize> = (0..table.len()).collect();
    rows.sort_by_cached_key(|&row| (table.costs[row], merit(row)));
    let mut kept = Table::new(rows.first().map_or(0, |&row| table.key(row).len()));
    for row in rows {
        let (count, key) = (kept.len(), table.key(row));
        let mut rivals = (0..count.min(RIVALS)).chain(count.saturating_sub(RIVALS).max(RIVALS)..count);
        if !rivals.any(|rival| outdoes(kept.key(rival), key)) {
            kept.offer(key, table.costs[row], table.sources[row]);
        }
    }
    kept
}
