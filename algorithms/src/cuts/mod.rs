//! Minimum cuts.
