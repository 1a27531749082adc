//! Files to typed rows: encodings, dialects, numbers and units as people write them, and line numbers.
//!
//! - Bytes to text: `scan` looks a file over, `shelf` remembers it, `files` opens it, and
//!   `spreadsheet` reads workbooks.
//! - Text to numbers: `number`, `unit`, `chainage` and `clock` serve `value`, the one path that
//!   every number takes, and `place` takes it for the chainage within a place.
//! - Text to rows: `sheet`.
//! - The study as a tree: `document` parses it, `inherit` puts in the keys of a type, and `new_row`
//!   makes further rows.
//! - The tree to the types of `format`: `ranges`, `fault` and `table` serve `decode`.

mod chainage;
mod clock;
mod decode;
mod document;
mod fault;
mod files;
mod inherit;
mod new_row;
mod number;
mod place;
mod ranges;
mod scan;
mod sheet;
mod shelf;
mod spreadsheet;
mod table;
mod unit;
mod value;

pub use decode::decode;
pub use document::{Node, Value};
pub use files::{Files, InputFile, composed};
pub use inherit::{displaces, inherit, overlay};
pub use new_row::NewRow;
pub use number::Decimal;
pub use place::{CHAINAGE_KEY, as_in_a_study};
pub use ranges::check_range;
pub use sheet::{Column, Dialect, Kind, KnownColumn, Reading, Role, Sheet, column_key};
pub use spreadsheet::Cell;
pub use table::Table;
pub use unit::{Conversion, is_unit};
pub use value::{Bare, Notation};
