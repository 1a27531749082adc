//! Slices from the train runs of all services.
//!
//! The plan, which is made once:
//! - `departures`: when the trains of a service leave.
//! - `shared_runs`: the different runs from stop to stop, each driven once.
//! - `stages`: each service as a chain of hops.
//! - `window`: the time that is played.
//! - `resolution`: how much of the peaks a coarse step hides.
//! - `load`: a rough picture of the load through the day.
//! - `coverage`: how well the window stands for that day.
//! - `spread`: random shifts of departures and dwells.
//! - `plan`: the stages, and the trips within the window.
//!
//! A pass over it:
//! - `whereabouts`: from a distance into a stage to a place.
//! - `running`: one train on its trip.
//! - `source`: all trains, slice by slice.
//! - `recording`: those slices in memory, for many passes.

mod coverage;
mod departures;
mod load;
mod plan;
mod recording;
mod resolution;
mod running;
mod shared_runs;
mod source;
mod spread;
mod stages;
mod whereabouts;
mod window;

pub use plan::Plan;
pub use running::{PathPoint, TripLog};
pub use source::TimetableSource;
pub use spread::TripTimes;
pub use stages::Stage;
pub use window::Window;
