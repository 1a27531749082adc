//! Files to typed rows: encodings, CSV dialects, numbers as people write them, and line numbers.

mod decode;
mod document;
mod expand;
mod inherit;
mod number;
mod ranges;
mod sheet;
mod text;
mod workbook;

pub use decode::{Table, decode};
pub use document::{Node, Value};
pub use expand::expand_files;
pub use inherit::{inherit, overlay};
pub use number::{Decimal, Numbers, chainage_m};
pub use ranges::check_range;
pub use sheet::{Dialect, Sheet, column_key};
pub use text::{Files, InputFile};
