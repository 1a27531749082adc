//! Work that takes more than one simulation.

mod case;
pub mod faults;
pub mod insulation;
pub mod outages;
pub mod storage;
pub mod sizing;

pub use case::Case;
