//! Tests of the checker on proofs that are written out here, so that they owe nothing to the solver.

mod cells;
mod files;
mod models;
mod notation;
mod steps;
