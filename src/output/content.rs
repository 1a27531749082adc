//! What one file of results holds.

use super::csv_style::CsvStyle;
use super::table::Table;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::Arc;

pub struct ResultFile<'a> {
    /// Its path within the folder of results, with `/` between the parts.
    pub name: String,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Bytes(Vec<u8>),
    Table(Arc<Table>, CsvStyle),
    /// Too long for memory, so it waits in a temporary file.
    Spool(&'a File),
}

impl Content<'_> {
    pub fn write_to(&self, file: &mut File) -> io::Result<()> {
        match self {
            Self::Bytes(bytes) => file.write_all(bytes),
            Self::Table(table, style) => file.write_all(&table.csv(*style)?),
            &Self::Spool(mut spool) => {
                spool.rewind()?;
                io::copy(&mut spool, file)?;
                Ok(())
            }
        }
    }
}
