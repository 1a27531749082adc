//! Work that takes more than one simulation.

mod case;
pub mod faults;
pub mod insulation;
pub mod outages;
pub mod sizing;
pub mod storage;

pub use case::Case;
