//! What a run keeps, and what follows from it.
//!
//! Gathered slice by slice:
//! - `equipment_totals`: for each substation, store and device.
//! - `vehicle_totals`: what each vehicle asks for and gets.
//! - `cells`: the worst that vehicles saw between two places of the grid.
//! - `pauses`: the hours in which the line rests.
//! - `sampled_slices`: a few slices that stand for the run.
//! - `voltage_history`: what the figures need.
//! - `solver_paths`: how the slices were solved.
//! - `means`: the sums that means in service and over the day are taken from.
//! - `run_results`: all of these together. `adding` takes in a slice, and `merging` a repeat.
//!
//! Worked out from a finished run:
//! - `profile`: voltages along the tracks.
//! - `mean_rails`: the mean state of the rails in each cell.
//! - `workshop_bound`: the most that a workshop may see from rails whose place is open.
//! - `stray`: where stray current leaves rails, structures and pipes.

mod adding;
mod cells;
mod equipment_totals;
mod mean_rails;
mod means;
mod merging;
mod pauses;
mod profile;
mod run_results;
mod sampled_slices;
mod solver_paths;
mod stray;
mod vehicle_totals;
mod voltage_history;
mod workshop_bound;

pub use mean_rails::MeanRails;
pub use means::{Day, Means};
pub use pauses::Rest;
pub use profile::{Point, Profile};
pub use run_results::RunResults;
pub use solver_paths::SolverPaths;
pub use stray::{Leakage, PipePoint, StrayCurrent};
pub use vehicle_totals::{Energy, VehicleTotals};
pub use voltage_history::LocalSpells;
