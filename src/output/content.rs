//! What one file of results holds.

use super::csv_style::CsvStyle;
use super::spool::Spool;
use super::table::Table;
use std::io::{self, Write};
use std::sync::Arc;

pub struct ResultFile<'a> {
    /// Its path within the folder of results, with `/` between the parts.
    pub name: String,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Bytes(Vec<u8>),
    Table(Arc<Table>, CsvStyle),
    Spool(&'a Spool),
}

impl Content<'_> {
    pub fn write_to(&self, file: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Bytes(bytes) => file.write_all(bytes),
            Self::Table(table, style) => file.write_all(&table.csv(*style)?),
            Self::Spool(spool) => spool.copy_to(file),
        }
    }

    /// Of a table: whether each column holds any text.
    pub fn text_columns(&self) -> Option<Vec<bool>> {
        match self {
            Self::Bytes(_) => None,
            Self::Table(table, _) => {
                let has_text = |column: usize| table.rows.iter().any(|row| row[column].is_text());
                Some((0..table.columns.len()).map(has_text).collect())
            }
            Self::Spool(spool) => Some(spool.text_columns.clone()),
        }
    }
}
