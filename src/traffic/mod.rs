//! What each vehicle asks for, and where, slice by slice.
//!
//! - `slice`: the demands of one slice, and where each was written.
//! - `fidelity`: how far the slices can be trusted to show the peaks and the means.
//! - `trace`: slices from the rows of a file.
//! - `train_run`: one train from a stop to the next.
//! - `timetable`: slices from the train runs of all services.
//! - `prepared`: the [`Traffic`] of a study, of whichever kind.
//! - `source`: one pass over it.
//! - `sample`: a few of its slices, on which a search can compare designs.

mod fidelity;
mod prepared;
mod sample;
mod slice;
mod source;
mod timetable;
mod trace;
mod train_run;

pub use fidelity::{Coarse, Coverage, Fidelity};
pub use prepared::Traffic;
pub use sample::Sample;
pub use slice::{Demand, Halt, Slice, origin_of};
pub use source::Source;
pub use timetable::{PathPoint, Plan, Stage, TripLog, TripTimes};
pub use train_run::{TUNNEL_GRIP, flat_out_s};
