//! The checked study: names resolved to indices, and catalogue entries to ohms.

mod equipment;
mod track;
mod traffic;

pub use equipment::*;
pub use track::*;
pub use traffic::*;
