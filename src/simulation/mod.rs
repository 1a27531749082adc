//! Slices through the solver, folded as they come into envelopes, RMS values and energy.
//!
//! Each folder uses only those above it.
//!
//! - `model`: the study, made ready to solve.
//! - `statistics`: what is kept of a quantity over time.
//! - `readings`: what is read off one solved slice.
//! - `results`: what a run keeps, and the profiles and stray current that follow from it.
//! - `devices`: the equipment that remembers earlier slices.
//! - `engine`: takes the slices through all of these.
//! - `shortcuts`: tests that hold each shortcut against the plain path.

mod model;

mod statistics;

mod readings;

mod results;

mod devices;

mod engine;

#[cfg(test)]
mod shortcuts;

pub use engine::{Control, Observer, SingleSlice, explain, go_on, rehearse, simulate};
pub use model::Model;
pub use readings::{Asked, Detail, Power, SliceReadings, TimedVoltage};
pub use results::{
    Energy, Leakage, LocalSpells, MeanRails, Means, PipePoint, Point, Profile, RunResults,
    SolverPaths, StrayCurrent, VehicleTotals,
};
pub use statistics::{
    Band, Extreme, Meter, Overload, QUARTER_HOUR_S, Sample, Spells, Timeline, allowed_factor,
};
