//! Steiner forest and ball cover.
