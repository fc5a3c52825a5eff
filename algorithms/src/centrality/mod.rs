//! Closeness and betweenness.
