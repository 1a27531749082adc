//! Takes the slices of the traffic through the solver, the readings and the results.
//!
//! - `control`: how the caller follows a run, and stops it.
//! - `failure`: a slice with no answer, in words.
//! - `time_order`: starts again if a trace turns out not to be sorted.
//! - `parallel`: slices that are independent, on all threads.
//! - `stepwise`, `backlog`: slices that depend on the one before, in turn.
//! - `pass`: the traffic once, by whichever of those two it needs.
//! - `beyond_window`: further passes for the spells and trips that the window cuts.
//! - `daily_means`: further passes for the idle hours and the night.
//! - `run`: a whole run, and its rehearsal without the solver.
//! - `single_slice`: one slice at a time, for short circuits.

mod backlog;
mod beyond_window;
mod control;
mod daily_means;
mod failure;
mod parallel;
mod pass;
mod run;
mod single_slice;
mod stepwise;
mod time_order;

pub use control::{Control, Observer, go_on};
pub use failure::explain;
pub use run::{rehearse, simulate};
pub use single_slice::SingleSlice;
