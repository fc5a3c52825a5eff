//! The examples of release 0.1.0, unchanged. Programs written against it must keep compiling.

#![allow(dead_code)] // Nothing calls their `main`s.

mod approx;
mod centrality;
mod cycles;
mod flow;
mod mssp;
