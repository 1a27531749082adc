//! What the command prints.
//!
//! - `columns`: rows padded into columns.
//! - `checks`: the checks and the verdict, which every job on a study prints.
//! - `run`: energy and assumptions. `watched`: logs beside the run.
//! - `cases`, `faults`, `sizing`, `design`, `comparison`: the summary of each other job.

pub mod cases;
mod checks;
mod columns;
pub mod comparison;
pub mod design;
pub mod faults;
mod run;
pub mod sizing;
mod watched;

pub use checks::{checks, verdict};
pub use columns::{aligned, sentences, table_in_words};
pub use run::{assumptions, energy};
pub use watched::{logs, watched};
