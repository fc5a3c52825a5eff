//! Minimum cuts by the Z2 homology cover of the dual (Erickson and Nayyeri 2011; Holiest Theorem 7.2).

use super::Work;
use super::dual::{dual, side};
use crate::cycles::cover::{Cover, Sighting};
use crate::cycles::curves::curves;
use crate::{Edge, Error, Surface, Vertex, VertexMap, Weights};

/// The most handles that the methods with a homology cover accept. Two cross-caps count as one.
pub const MAX_GENUS: usize = 3;

/// The most edges that a cover may have.
const MAX_COVER_EDGES: usize = 1 << 24;

/// Refuses a connected surface whose cover is too large.
pub(super) fn require_small_cover(surface: &Surface) -> Result<(), Error> {
    let (genus, orientable) = (surface.genus(), surface.is_orientable());
    let (rank, limit) = if orientable { (2 * genus + 1, MAX_GENUS) } else { (genus + 1, 2 * MAX_GENUS) };
    let fault = if genus > limit {
        format!("its cost is exponential in the genus, which is {genus} here and may be at most {limit}")
    } else if genus > 0 && surface.edge_count() > MAX_COVER_EDGES >> rank {
        format!("its cover of {} sheets would have more than {MAX_COVER_EDGES} edges", 1 << rank)
    } else {
        return Ok(());
    };
    Err(Error::Unsupported(format!("{fault}; `max-flow` has no such limit")))
}

/// The source's side of a minimum cut in a connected graph with symmetric capacities.
///
/// With holes in the dual at the terminals, the cuts are the even subgraphs homologous to either hole.
pub(super) fn source_side(
    surface: &Surface,
    capacities: &Weights,
    (source, sink): (Vertex, Vertex),
    work: &mut Work,
) -> Result<VertexMap<bool>, Error> {
    work.terminal_cuts += 1;
    let dual = dual(surface, &[source, sink]);
    let mut classes = Classes::new(&dual, capacities, work)?;
    let class = classes.cover.class(surface.leaving(source).iter().copied());
    Ok(side(surface, source, classes.lightest(class, work)?).expect("it is homologous to a cut"))
}

/// The lightest even subgraph in each Z2 homology class of a connected surface.
pub(super) struct Classes<'a> {
    cover: Cover<'a>,
    sightings: Vec<Option<Sighting>>,
    /// The classes whose shortest closed walks make up the lightest subgraph of each.
    parts: Vec<Vec<usize>>,
    /// Those walks, once they are needed.
    walks: Vec<Option<Vec<Edge>>>,
}

impl<'a> Classes<'a> {
    /// For rank r, takes at most 2r sweeps of a cover of 2^r sheets.
    pub(super) fn new(surface: &'a Surface, weights: &'a Weights, work: &mut Work) -> Result<Self, Error> {
        let curves = curves(surface, weights, &mut work.dual);
        let cover = Cover::new(surface, weights, &curves.iter().map(|curve| vec![curve]).collect::<Vec<_>>());
        let sightings = cover.sightings(&curves, &mut work.dual)?;
        let count = sightings.len();
        work.sheets = work.sheets.max(count as u64);

        let (mut weight, mut parts) = (vec![i64::MAX; count], vec![Vec::new(); count]);
        weight[0] = 0;
        for (part, length) in sightings.iter().enumerate().filter_map(|(part, seen)| Some((part, seen.as_ref()?.0))) {
            for class in 0..count {
                let through = weight[class ^ part].saturating_add(length);
                if through < weight[class] {
                    weight[class] = through;
                    parts[class] = parts[class ^ part].iter().copied().chain([part]).collect();
                }
            }
        }
        Ok(Self { cover, sightings, parts, walks: vec![None; count] })
    }

    pub(super) fn count(&self) -> usize {
        self.parts.len()
    }

    /// The edges of the lightest even subgraph in `class`, in order.
    pub(super) fn lightest(&mut self, class: usize, work: &mut Work) -> Result<Vec<Edge>, Error> {
        let mut edges = Vec::new();
        for &part in &self.parts[class] {
            if let (None, Some((_, vertex))) = (&self.walks[part], self.sightings[part]) {
                let walk = self.cover.walk(vertex, part, &mut work.dual)?;
                self.walks[part] = Some(walk.darts.iter().map(|dart| dart.edge()).collect());
            }
            edges.extend(self.walks[part].iter().flatten().copied());
        }
        edges.sort_unstable();
        Ok(edges.chunk_by(|a, b| a == b).filter(|copies| copies.len() % 2 == 1).map(|copies| copies[0]).collect())
    }
}
