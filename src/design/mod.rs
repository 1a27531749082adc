//! Searches over many runs. Whether a design passes is for `assessment` to say.
//!
//! - `storage`: what the stores gain, against the same study without them.
//! - `devices`: the stray current without the diodes and voltage-limiting devices.
//! - `insulation`: the leakage at which a failed check on stray current would pass.
//! - `advice`: those three for one case.
//! - `sizing`: the cheapest feeders that meet the rules.
//! - `supply`: the cheapest substations and remedies with which a study passes.
//! - `what_if`: sweeps, and the limit of a key.
//! - `calibration`: the keys that fit the logs.

mod advice;
pub mod calibration;
mod devices;
mod insulation;
pub mod sizing;
pub mod storage;
pub mod supply;
pub mod what_if;

pub use advice::Advice;
