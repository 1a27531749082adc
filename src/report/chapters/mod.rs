//! The prose of a report, which puts tables and figures together. Each file is one chapter.
//!
//! - A run: `network`, `traffic`, `voltages`, `stray_current`, `equipment`, `watched`. `run` makes
//!   these, and `routes` picks the routes that their figures show.
//! - The other jobs: `scenarios`, `outages`, `faults`, `sizing`, `design`, `comparison`,
//!   `what_if`, `calibration`.
//! - The close of a report: `needed_ratings`, `assumptions`, `rules`, `method`.

pub mod assumptions;
pub mod calibration;
pub mod comparison;
pub mod design;
mod equipment;
pub mod faults;
pub mod method;
pub mod needed_ratings;
mod network;
pub mod outages;
mod routes;
pub mod rules;
mod run;
pub mod scenarios;
pub mod sizing;
mod stray_current;
mod traffic;
mod voltages;
mod watched;
pub mod what_if;

pub use run::RunReport;
