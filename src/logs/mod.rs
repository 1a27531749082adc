//! What loggers have recorded: read, set beside a run, and held to the limits.
//!
//! - `quantity`: what can be logged, and where a run has the same.
//! - `log`: one quantity in time, with its gaps.
//! - `time_stamps`, `values`, `reading`: from a file to its logs.
//! - `suspicions`: signs of a faulty logger.
//! - `recording`: the same quantities in a run.
//! - `matching`: each logged value beside the run's.
//! - `distribution`: means, peaks and duration curves. `daily_mean`: that of the positive part.
//! - `touch_voltage`, `stray_current`: logged rail potential against those limits, the latter with the
//!   `electrodes` near it. `judging` does both.

mod daily_mean;
mod distribution;
mod electrodes;
mod judging;
mod log;
mod matching;
mod quantity;
mod reading;
mod recording;
mod stray_current;
mod suspicions;
mod time_stamps;
mod touch_voltage;
mod values;

pub use distribution::Distribution;
pub use judging::checks;
pub use log::Log;
pub use matching::{Matched, Pair};
pub use reading::Logs;
pub use recording::Recording;
