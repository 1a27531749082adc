//! Changes to a study's text that keep its comments and layout.
//!
//! - `values` writes what was read, or set, as TOML.
//! - `editor` changes rows.
//! - `paths` keeps the files that the study names within reach.
//! - `edited` is the outcome, to be run or written.

mod edited;
mod editor;
mod paths;
mod values;

pub use edited::Edited;
pub use editor::{Changes, Editor};
pub use values::number;
