//! Tables, and the bundle that writes a job's files in one step. Reports and importers share them.
//!
//! - `cell` is one value, `csv_style` how it is written, `table` rows of them, and `spool` many rows.
//! - `names` makes file names, `content` is what a file holds, and `folder` knows whose each file is.
//! - `replace` puts new files in the place of old ones, all or none.
//! - `bundle` holds a job's files until they are written.
//! - `results` is a bundle in memory, and `result_table` one of its tables, read back.

mod bundle;
mod cell;
mod content;
mod csv_style;
mod folder;
mod names;
mod replace;
mod result_table;
mod results;
mod spool;
mod table;

pub use bundle::Bundle;
pub use cell::Cell;
pub(crate) use cell::row;
pub use csv_style::CsvStyle;
pub use names::slug;
pub use result_table::{Column, ResultTable};
pub use results::Results;
pub use spool::{Spool, SpoolWriter};
pub use table::Table;
