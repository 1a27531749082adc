//! Searches over many runs. Whether a design passes is for `assessment` to say.

pub mod insulation;
pub mod sizing;
pub mod storage;
