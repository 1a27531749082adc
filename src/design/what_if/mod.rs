//! The same study with some keys changed, again and again, and no report for each.
//!
//! - `point`: how one changed study came out.
//! - `series`: many of those, on all threads and shared traffic.
//! - `sweep`: every combination of some values.
//! - `grid`, `limit`: the value at which the verdict stops being a pass.

mod grid;
mod limit;
mod point;
mod series;
mod sweep;

pub use limit::{Range, Search, search};
pub use point::{PointCheck, SweepPoint};
pub use series::shared_traffic;
pub use sweep::{Combinations, Swept, Vary};
