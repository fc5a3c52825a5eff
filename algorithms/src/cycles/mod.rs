//! Shortest non-trivial cycles and homology bases.
