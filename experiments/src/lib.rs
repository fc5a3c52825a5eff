//! The bundled experiments.
