//! Drawing: every figure goes through one guarded canvas, and is rendered to a string.

mod axis;
mod canvas;
mod chart;
mod legend;
mod scale;

pub use axis::{Axis, round_step};
pub use canvas::*;
pub use chart::{Chart, Mark};
pub use legend::{Legend, Symbol};
pub use scale::Scale;

/// A finished picture.
#[derive(Clone, Debug)]
pub struct Figure {
    /// Its file name, without the ending.
    pub name: String,
    pub svg: String,
}
