//! Flows and circulations.
