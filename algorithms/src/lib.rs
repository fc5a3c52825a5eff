//! Shortest paths, flows and cycles in graphs embedded on surfaces.
//!
//! Everything starts from a [`Surface`] and its [`Weights`]. The library reads no files, keeps no
//! clocks and prints nothing; its results depend only on its arguments.
//!
//! The documentation cites five papers by short name:
//!
//! | Name | Paper |
//! |---|---|
//! | Holiest | Erickson, Fox and Lkhamsuren, *Holiest Minimum-Cost Paths and Flows in Surface Graphs*, 2018 |
//! | EK | Eisenstat and Klein, *Linear-Time Algorithms for Max Flow and Multiple-Source Shortest Paths in Unit-Weight Planar Graphs*, 2013 |
//! | Thesis | Eisenstat, *Toward Practical Planar Graph Algorithms*, 2014 |
//! | CCE | Cabello, Chambers and Erickson, *Multiple-Source Shortest Paths in Embedded Graphs*, 2013 |
//! | CEN | Chambers, Erickson and Nayyeri, *Homology Flows, Cohomology Cuts*, 2011 |

pub mod approx;
pub mod centrality;
pub mod check;
pub mod cuts;
pub mod cycles;
mod error;
pub mod flow;
mod forest;
pub mod mssp;
pub mod paths;
mod pivot;
mod prefetch;
pub mod surface;
mod weights;

pub use error::Error;
pub use pivot::{PivotCounter, PivotObserver, PivotRule};
pub use surface::{Dart, DartMap, Edge, EdgeMap, Face, FaceMap, Surface, Vertex, VertexMap};
pub use weights::{LengthSummary, Weights};
