//! Other programs' formats.

pub mod spice;
pub mod trace;
pub mod gtfs;
