//! The kinds of [`Repair`](crate::Repair). Scripts match on these names.

pub const AMBIGUOUS_NUMBERS: &str = "ambiguous-numbers";
pub const BIPARTITE_NAMES: &str = "bipartite-names";
pub const CLASHING_WINDING: &str = "clashing-winding";
pub const CLOSED_EDGES: &str = "closed-edges";
pub const COINCIDENT_VERTICES: &str = "coincident-vertices";
pub const COUNTED_TWICE: &str = "counted-twice";
pub const DEGENERATE_FACES: &str = "degenerate-faces";
pub const GUESSED_COMMENTS: &str = "guessed-comments";
pub const GUESSED_HEADER: &str = "guessed-header";
pub const LEGACY_ENCODING: &str = "legacy-encoding";
pub const MISSING_COORDINATES: &str = "missing-coordinates";
pub const MISSING_WEIGHTS: &str = "missing-weights";
pub const NEW_EMBEDDING: &str = "new-embedding";
pub const NON_MANIFOLD_EDGES: &str = "non-manifold-edges";
pub const OPPOSITE_ROWS: &str = "opposite-rows";
pub const PINCHED_VERTICES: &str = "pinched-vertices";
pub const REPEATED_CORNERS: &str = "repeated-corners";
pub const REPEATED_ENTRIES: &str = "repeated-entries";
pub const ROUNDED_WEIGHTS: &str = "rounded-weights";
pub const SIMILAR_NAMES: &str = "similar-names";
pub const SKIPPED_ELEMENTS: &str = "skipped-elements";
pub const UNUSED_COLUMNS: &str = "unused-columns";
pub const UNUSED_DIRECTIONS: &str = "unused-directions";
pub const UNUSED_NAMES: &str = "unused-names";
pub const UNUSED_VERTICES: &str = "unused-vertices";
pub const WELDED_VERTICES: &str = "welded-vertices";
