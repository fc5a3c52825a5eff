//! The kinds of [`Repair`](crate::Repair). Scripts match on these names.

pub const AMBIGUOUS_NUMBERS: &str = "ambiguous-numbers";
pub const CLASHING_WINDING: &str = "clashing-winding";
pub const DEGENERATE_FACES: &str = "degenerate-faces";
pub const LEGACY_ENCODING: &str = "legacy-encoding";
pub const MISSING_WEIGHTS: &str = "missing-weights";
pub const NEW_EMBEDDING: &str = "new-embedding";
pub const NON_MANIFOLD_EDGES: &str = "non-manifold-edges";
pub const OPPOSITE_ROWS: &str = "opposite-rows";
pub const PINCHED_VERTICES: &str = "pinched-vertices";
pub const REPEATED_CORNERS: &str = "repeated-corners";
pub const ROUNDED_WEIGHTS: &str = "rounded-weights";
pub const UNUSED_COLUMNS: &str = "unused-columns";
pub const UNUSED_VERTICES: &str = "unused-vertices";
