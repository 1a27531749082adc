//! One train from a stop to the next: limits, then braking curves, then effort.
//!
//! Speeds are in m/s, and distances along the route are those of the train's head.
//!
//! - `forces`: the forces on a train, and what they cost at the pantograph.
//! - `hindrance`: why a train cannot run.
//! - `terrain`: gradients, curves and speed limits along a route.
//! - `course`: the cells between two stops, each with its forces and its highest speed.
//! - `motion`: the equation of motion over those cells.
//! - `stopwatch`: the same for the time alone, and quickly.
//! - `pacing`: coasting or cruising so as to take a given time.
//! - `hop`: the whole run at nominal voltage, sampled in time.

mod course;
mod forces;
#[cfg(test)]
mod forces_tests;
mod hindrance;
mod hop;
mod motion;
mod pacing;
#[cfg(test)]
mod pacing_tests;
mod stopwatch;
mod terrain;

pub use course::Course;
pub use forces::TUNNEL_GRIP;
pub use hindrance::Hindrance;
pub use hop::{Hop, flat_out_s};
pub use motion::{Driver, Feed, Motion, Progress, Style};
pub use stopwatch::Stopwatch;
pub use terrain::{Shape, Terrain};
