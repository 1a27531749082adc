//! Other programs' formats.

pub mod gtfs;
pub mod spice;
pub mod trace;
