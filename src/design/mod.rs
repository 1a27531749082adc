//! Work that takes more than one simulation.

mod case;

pub use case::Case;
