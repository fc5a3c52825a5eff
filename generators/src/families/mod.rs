//! Seeded families of instances.
