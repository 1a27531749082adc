//! One time slice: from the graph and its loads to voltages and currents.
//!
//! A file uses only those before it.
//!
//! Algebra:
//! - `dense`, `cholesky`: small dense systems, and large sparse ones.
//!
//! The circuit:
//! - `unknown`: the numbers of its nodes.
//! - `leaky`: closed forms for rail that leaks to earth.
//! - `law`, `valve`: current against voltage, for vehicles and for rectifiers and their like.
//! - `elements`: the lists of spans, branches, sources and valves.
//! - `assembly`: those lists, from the network.
//! - `nodal_matrix`: the matrix of the branches.
//! - `replay`: its factor, in lanes.
//! - `zones`: the same circuit with most of its nodes eliminated.
//!
//! The state of a slice:
//! - `vehicle`: a load within a span.
//! - `span`: potentials, power and leakage between the ends of a span.
//! - `solution`: all potentials and currents, and what is read from them.
//! - `failure`: why a slice may have no answer.
//! - `placing`: from demands to vehicles.
//! - `verify`: roots that are not the answer, or may not be.
//! - `block`: all of that for several slices at once, in lanes.
//!
//! The reference:
//! - `step_length`: how far to go along a Newton step.
//! - `newton`: Newton's method for one slice.
//! - `circuit`: the elements, with all that is worked out once for them.
//!
//! The shortcuts, which are accepted on the same residual:
//! - `fast`: several slices at once.
//! - `condensed`: one slice with few vehicles.
//!
//! What the rest of the program calls:
//! - `sequence`: the [`Solver`], for slices that follow each other.
//! - `stream`: the [`Stream`], for slices that do not depend on each other.

mod assembly;
mod block;
mod cholesky;
mod circuit;
mod condensed;
pub mod dense;
mod elements;
mod failure;
mod fast;
mod law;
mod leaky;
mod newton;
mod nodal_matrix;
mod placing;
mod replay;
mod sequence;
mod solution;
mod span;
mod step_length;
mod stream;
mod unknown;
mod valve;
mod vehicle;
mod verify;
mod zones;

pub use block::{Block, Path, Seat, SpanLanes};
pub use circuit::Circuit;
pub use elements::LEAST_OHM;
pub use failure::Failure;
pub use sequence::Solver;
pub use solution::{RESIDUAL_A, Solution};
pub use span::{Lowest, SpanState};
pub use stream::Stream;
pub use unknown::Unknown;
pub use valve::{BLOCKED_S, Valve, Way};
