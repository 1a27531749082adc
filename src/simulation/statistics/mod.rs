//! What is kept of a quantity over time. Each is fed slice by slice, and two repeats can be merged.
//!
//! - `extreme`: the worst value, with its place and time.
//! - `meter`: mean, RMS and extremes of one quantity.
//! - `columns`: lowest, mean and highest of many quantities at once.
//! - `envelope`: those columns for all that has a fixed place.
//! - `timeline`: quantities against time, for pictures.
//! - `moving_rms`: the highest RMS value over moving windows.
//! - `busiest_hour`: the highest mean over an hour.
//! - `spells`: how long a quantity stays above each level. `open_spells`: those that go on.
//! - `overload`: what a duty class allows.
//! - `duty`: a rectifier's load against that, over every duration.

mod busiest_hour;
mod columns;
mod duty;
mod envelope;
mod extreme;
mod meter;
mod moving_rms;
mod open_spells;
mod overload;
mod spells;
mod timeline;

pub use busiest_hour::BusiestHour;
pub use columns::{Band, Columns};
pub use duty::DutyMeter;
pub use envelope::Envelope;
pub use extreme::{Extreme, higher, lower};
pub use meter::Meter;
pub use moving_rms::{MovingRms, QUARTER_HOUR_S};
pub use overload::{Overload, allowed_factor};
pub use spells::{Sample, Spell, Spells};
pub use timeline::Timeline;
