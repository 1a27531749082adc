//! Slices from the rows of a trace, which another simulator or a logger has written.
//!
//! - `columns`: which column of the file holds what.
//! - `rota`: the order in which vehicles come round, which spares most look-ups.
//! - `layout`: the cells of a plain line, without making a row of it.
//! - `reader`: one row at a time, checked and in the study's units.
//! - `rows`: a whole trace in memory.
//! - `sampling`: whether the rows lie too far apart to show the peaks.
//! - `presence`: which vehicles are there, held or missing.
//! - `steps`: the steps between the times, and a warning of a gap.
//! - `source`: the rows of each time as one slice.

mod columns;
mod layout;
mod presence;
mod reader;
#[cfg(test)]
mod reader_tests;
mod rota;
mod rows;
mod sampling;
mod source;
mod steps;

pub use rows::Rows;
pub use source::TraceSource;
