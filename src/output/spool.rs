//! A table that is written row by row, and may be too long for memory.

use super::cell::Cell;
use super::csv_style::CsvStyle;
use crate::error::{Error, Result};
use std::env;
use std::fmt::Display;
use std::io::{self, Seek, Write};
use std::sync::{Mutex, PoisonError};
use tempfile::SpooledTempFile;

/// Beyond this size the table moves to a temporary file.
const MOST_BYTES_IN_MEMORY: usize = 32 << 20;

pub struct SpoolWriter {
    writer: csv::Writer<SpooledTempFile>,
    style: CsvStyle,
    text_columns: Vec<bool>,
    /// Its memory serves for cell after cell.
    field: String,
}

impl SpoolWriter {
    /// `columns` are the headings, separated by commas.
    pub fn new(columns: &str, style: CsvStyle) -> Result<Self> {
        let headings: Vec<&str> = columns.split(',').map(str::trim).collect();
        let mut writer = style.writer(SpooledTempFile::new(MOST_BYTES_IN_MEMORY));
        writer.write_record(&headings).map_err(cannot_spool)?;
        Ok(Self { writer, style, text_columns: vec![false; headings.len()], field: String::new() })
    }

    pub fn add(&mut self, row: Vec<Cell>) -> Result<()> {
        for (is_text, cell) in self.text_columns.iter_mut().zip(&row) {
            *is_text |= cell.is_text();
        }
        self.style.write_row(&mut self.writer, &row, &mut self.field).map_err(cannot_spool)
    }

    pub fn finish(self) -> Result<Spool> {
        let file = self.writer.into_inner().map_err(cannot_spool)?;
        Ok(Spool { file: Mutex::new(file), text_columns: self.text_columns })
    }
}

fn cannot_spool(error: impl Display) -> Error {
    Error::output(&env::temp_dir(), error)
}

/// The finished table, as CSV.
#[derive(Debug)]
pub struct Spool {
    file: Mutex<SpooledTempFile>,
    /// Whether each column holds any text.
    pub(super) text_columns: Vec<bool>,
}

impl Spool {
    pub(super) fn copy_to(&self, sink: &mut impl Write) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.rewind()?;
        io::copy(&mut *file, sink)?;
        Ok(())
    }
}
