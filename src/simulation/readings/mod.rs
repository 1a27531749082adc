//! What is read off solved slices.
//!
//! What a reading holds:
//! - `power`: the balance of the flows.
//! - `timed_voltage`: the voltages whose limit depends on how long they last.
//! - `slice_readings`: all the readings of one slice.
//! - `records`: the worst of the slices before it.
//!
//! Read from a block, in lanes:
//! - `lane_extreme`: the highest of many values, and its place.
//! - `grid_voltages`: line voltage and rail potential at the places of the grid.
//! - `calm_sections`: sections whose places follow from their ends.
//! - `above_floor`: the places at which a spell may be among the worst.
//! - `places`: the envelope of all places, their highest value, and those above a floor.
//! - `sections`: the vehicles, and the extremes and losses of line and rails.
//! - `equipment`: substations, feeders, bonds, boosters and devices.
//! - `earth_paths`: structures, outlets to earth, and pipes.
//! - `across_bound`: the most that may lie between rails.
//!
//! Read from those, slice by slice:
//! - `probes`: the places that the study watches.
//! - `line_drop`: the drop in the contact line.
//! - `channels`: the places at which the timed voltages are followed from slice to slice.
//! - `line_voltage`: the highest voltage of the line.
//! - `swing`: what the potential of floating rails may be.
//! - `across_rails`: between rails that can be touched at once.
//! - `open_layouts`: the same where the study leaves open whether they can.
//! - `touch_voltage`: between rails and earth, anywhere and in workshops.
//! - `structure_voltage`: between rails and structures.
//!
//! `slice_reader` takes them all, in order.

mod above_floor;
mod across_bound;
mod across_rails;
mod calm_sections;
mod channels;
mod earth_paths;
mod equipment;
mod grid_voltages;
mod lane_extreme;
mod line_drop;
mod line_voltage;
mod open_layouts;
mod places;
mod power;
mod probes;
mod records;
mod sections;
mod slice_reader;
mod slice_readings;
mod structure_voltage;
mod swing;
mod timed_voltage;
mod touch_voltage;

#[cfg(test)]
pub use calm_sections::Calm;
pub use power::Power;
pub use records::Records;
pub use slice_reader::{Detail, Known, SliceReader};
pub use slice_readings::{Asked, SliceReadings, StoreReading, VehicleReading, weight_s};
pub use swing::Swing;
pub use timed_voltage::{ByTimedVoltage, TimedVoltage};
