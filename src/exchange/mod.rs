//! Other programs' formats.

pub mod spice;
