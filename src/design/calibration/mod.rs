//! Fits keys of a study to its logs, and says how well the logs determine each.
//!
//! Real trains do not keep the timetable to the second, so no single value of a log is fitted: only
//! its mean and its swing. docs/measurements.md has the method.
//!
//! - `parameter`: the keys to fit, and where they start.
//! - `moments`: the mean and the swing of each log, against those of a run.
//! - `matrix`, `uncertainty`: how far those may differ, though the study is right.
//! - `problem`: runs the study with other values.
//! - `descent`: the values that fit best.
//! - `timekeeping`: the error from trains that are off their times.
//! - `estimate`: the interval of each, or why it has none.
//! - `outcome`: all that in order, and the study with the fitted values.

mod descent;
mod estimate;
mod matrix;
mod moments;
mod outcome;
mod parameter;
mod problem;
mod timekeeping;
mod uncertainty;

pub use estimate::{Estimate, Fitted};
pub use outcome::Calibrated;
pub use parameter::Fit;
