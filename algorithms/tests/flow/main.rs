//! Flows and circulations, against their certificates and against slow, obvious methods.

#[path = "../common/mod.rs"]
mod common;
mod maximum;
