//! CSV, SVG and text. Nothing here computes physics.

mod bundle;
mod draw;
mod profiles;
mod series;
pub mod sizing;
pub mod stray;
mod table;
pub mod tables;
pub mod terminal;
pub mod trains;

pub use bundle::{Bundle, slug};
pub use draw::Figure;
pub use profiles::Along;
pub use series::{Series, SeriesWriter};
pub use table::{Cell, CsvStyle, Table};
pub(crate) use table::row;

/// Text as HTML or XML shows it.
pub fn escape(text: &str) -> String {
    crate::error::printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
