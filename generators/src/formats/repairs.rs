//! The kinds of [`Repair`](crate::Repair). Scripts match on these names.

pub const CLASHING_WINDING: &str = "clashing-winding";
pub const DEGENERATE_FACES: &str = "degenerate-faces";
pub const NON_MANIFOLD_EDGES: &str = "non-manifold-edges";
pub const PINCHED_VERTICES: &str = "pinched-vertices";
pub const REPEATED_CORNERS: &str = "repeated-corners";
pub const ROUNDED_WEIGHTS: &str = "rounded-weights";
pub const UNUSED_VERTICES: &str = "unused-vertices";
