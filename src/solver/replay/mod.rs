//! Sparse L·D·Lᵀ for a matrix in each lane. One elimination is planned, and then replayed.
//!
//! - `order`: the order in which the nodes are eliminated.
//! - `symbolic`: where the factor has entries, and which updates which.
//! - `constant`: the columns of the factor that are the same in all slices.
//! - `numeric`: the other columns, lane by lane, and the solve.

mod constant;
mod numeric;
mod order;
mod symbolic;

pub use numeric::{Plan, Replay};
