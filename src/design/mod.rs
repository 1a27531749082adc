//! Work that takes more than one simulation.

mod case;
pub mod insulation;
pub mod sizing;

pub use case::Case;
