//! Drawing: every figure goes through one guarded canvas, and is rendered to a string.
//!
//! - What is drawn with: `colour`, `pen` and `lettering`.
//! - Pixels: `shape` hands shapes to plotters, and `canvas` collects them into a figure.
//! - The key: `symbol`, `legend`, and `scale` for classes of colour.
//! - Charts: `axis`, `thinning`, `plot` and `marks` serve `chart`.

mod axis;
mod canvas;
mod chart;
mod colour;
mod legend;
mod lettering;
mod marks;
mod pen;
mod plot;
mod scale;
mod shape;
mod symbol;
mod thinning;

pub use axis::{Axis, round_step};
pub use canvas::{Canvas, Figure, WIDTH};
pub use chart::Chart;
pub use colour::*;
pub use legend::Legend;
pub use lettering::{Align, TEXT_PX, fitted, isolate_runs, text_width};
pub use marks::Mark;
pub use pen::{Pen, Xy};
pub use scale::Scale;
pub use symbol::Symbol;
