//! CSV, SVG, HTML and text. Nothing here computes physics.
//!
//! Each part uses only those above it.
//!
//! - `escape`: text made safe for HTML and SVG.
//! - `draw`: canvases, charts and legends, which know nothing of railways.
//! - `series`: the CSV files with rows for each slice.
//! - `findings`: results in the form that several tables, figures or texts share.
//! - `wording`: phrases that the report and the terminal share.
//! - `document`: chapters and blocks as data, and their HTML.
//! - `summary`: `summary.json`.
//! - `comparison`: two runs read back from their files.
//! - `tables`: the CSV tables, a file for each subject.
//! - `figures`: the SVG figures, a file for each.
//! - `chapters`: the prose, which puts tables and figures together.
//! - `terminal`: what the command prints.

pub mod chapters;
pub mod comparison;
pub mod document;
mod draw;
mod escape;
mod figures;
mod findings;
mod series;
mod summary;
pub mod tables;
pub mod terminal;
pub mod wording;

pub use chapters::RunReport;
pub use document::{Chapter, FrontPage, html};
pub use findings::watched::Watched;
pub use series::{Series, SeriesWriter};
pub use summary::Summary;

/// The version of railvolt that a report names.
const VERSION: &str = env!("CARGO_PKG_VERSION");
