//! Phrases that the report and the terminal share.
//!
//! - `values`: numbers, places and yes or no.
//! - `checks`: one check in words, and the tally of all.
//! - `run`: the window that was studied, and warnings on the input.
//! - `cases`: outages and scenarios.
//! - `sizing`: how a design was found, and what it is held to.
//! - `design`, `what_if`, `calibration`: the conclusions of those jobs.

pub mod calibration;
pub mod cases;
pub mod checks;
pub mod design;
pub mod run;
pub mod sizing;
pub mod values;
pub mod what_if;
