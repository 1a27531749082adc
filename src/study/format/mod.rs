//! The study file as it is written. The comments on its types become the help of the JSON Schema.
//!
//! - `study_file` is the top level.
//! - `track`, `equipment`, `operation`, `earthing`, `traffic`, `measurement`, `economy`, `design`
//!   and `catalogue` hold its tables, and `files` the keys that name other files.
//! - `keys` tells from those types which keys there are, and `schema` makes the JSON Schema.

mod catalogue;
mod design;
mod earthing;
mod economy;
mod equipment;
mod files;
mod keys;
mod measurement;
mod operation;
mod schema;
mod study_file;
mod track;
mod traffic;

pub use catalogue::*;
pub use design::*;
pub use earthing::*;
pub use economy::*;
pub use equipment::*;
pub use files::*;
pub use keys::{columns, has_rows, is_a_count, is_declared_as, is_text, top_level_keys};
pub use measurement::*;
pub use operation::*;
pub use schema::schema;
pub use study_file::*;
pub use track::*;
pub use traffic::*;
