//! The checked study: names resolved to indices, and catalogue entries to ohms.

mod equipment;
mod track;

pub use equipment::*;
pub use track::*;
