//! The network from above, coloured by its worst values.
//!
//! - `plane`: distances and paths in a plane.
//! - `schematic`: places for the junctions of a study that has no coordinates.
//! - `layout`: the course of each track, in metres.
//! - `frame`: from metres to pixels.
//! - `names`: substations and stations, named wherever that covers nothing.
//! - `purchases`: what a design buys.
//! - `voltage_map`: the figure itself.

mod frame;
mod layout;
mod names;
mod plane;
mod purchases;
mod schematic;
mod voltage_map;

pub use layout::Layout;
pub use voltage_map::{figure, of_design};
