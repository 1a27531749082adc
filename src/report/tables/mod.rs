//! The CSV tables, a file for each subject. The chapters say what the report shows of them.
//!
//! - `checks`: the verdicts.
//! - `network`: tracks and substations as they are given.
//! - `traffic`: train runs, gradients and delays. `percentiles`: the spread over repeats.
//! - `profile`: line voltage and rail potential along the tracks.
//! - `stray_current`: leakage, corrosion and earthing devices.
//! - `structures`: structures and pipes. `joints`: the joints to repair.
//! - `equipment`: what substations, feeders and stores carry.
//! - `ratings`: loads against ratings, and the ratings that are needed.
//! - `logs`: what was logged, beside what was calculated.
//! - `cases`, `faults`, `sizing`, `design`, `comparison`, `what_if`, `calibration`: those of each
//!   other job.

pub mod calibration;
pub mod cases;
mod checks;
pub mod comparison;
pub mod design;
pub mod equipment;
pub mod faults;
pub mod joints;
pub mod logs;
pub mod network;
pub mod percentiles;
mod profile;
pub mod ratings;
pub mod sizing;
pub mod stray_current;
pub mod structures;
pub mod traffic;
pub mod what_if;

pub use checks::checks;
pub use profile::profile;
