//! The checked study: names resolved to indices, and catalogue entries to ohms.

mod earthing;
mod equipment;
mod track;
mod traffic;

pub use earthing::*;
pub use equipment::*;
pub use track::*;
pub use traffic::*;
