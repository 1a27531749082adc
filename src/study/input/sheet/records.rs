//! The rows of a file, one after another.

use super::line_feeds::LineFeeds;
use super::lines::Lines;
use super::record::Record;
use crate::error::Diagnostic;
use crate::study::input::files::InputFile;
use crate::study::input::spreadsheet::Row;
use csv::ReaderBuilder;
use std::io::{self, Read};
use std::vec;

/// A line that is put after the file. If it turns up within a cell, a quote was never closed.
const END_MARK: &[u8] = b"\n\x1eend of the file\n";

pub enum Records {
    Csv(Box<csv::Reader<Lines>>),
    Workbook(vec::IntoIter<Row>),
}

/// Why there is no next row.
pub enum Stop {
    End,
    OpenQuote { line: u64 },
    Unreadable(csv::Error),
}

impl Records {
    /// `text` is UTF-8.
    pub fn csv(text: impl Read + Send + 'static, delimiter: u8) -> Self {
        let lines = Lines::new(Box::new(LineFeeds::new(text).chain(END_MARK)));
        let reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(lines);
        Self::Csv(Box::new(reader))
    }

    pub fn none() -> Self {
        Self::Workbook(Vec::new().into_iter())
    }

    /// Moves to the next row that holds anything.
    #[inline]
    pub fn read(&mut self, record: &mut Record) -> Result<(), Stop> {
        loop {
            match self {
                Self::Csv(reader) => read_csv(reader, record)?,
                Self::Workbook(rows) => {
                    *record = Record::of_workbook(rows.next().ok_or(Stop::End)?)
                }
            }
            if !record.is_blank() {
                return Ok(());
            }
        }
    }

    /// Up to `most` rows, and fewer if the file ends or fails.
    pub fn some(mut self, most: usize) -> Vec<Record> {
        let mut records = Vec::new();
        let mut record = Record::default();
        while records.len() < most && self.read(&mut record).is_ok() {
            records.push(record.clone());
        }
        records
    }

    /// About how much of a file of this size has been read, from 0 to 1.
    pub fn progress(&self, file_bytes: u64) -> f64 {
        match self {
            Self::Csv(reader) => {
                let read_bytes = reader.position().byte() + reader.get_ref().skipped_bytes;
                (read_bytes as f64 / file_bytes.max(1) as f64).min(1.0)
            }
            Self::Workbook(_) => 1.0,
        }
    }
}

/// The number of the line at whose start the reader stands.
#[inline]
pub fn next_line(reader: &csv::Reader<Lines>) -> u64 {
    reader.position().line() + reader.get_ref().skipped_lines
}

#[inline]
fn read_csv(reader: &mut csv::Reader<Lines>, record: &mut Record) -> Result<(), Stop> {
    let line_before = next_line(reader);
    if !reader.read_byte_record(&mut record.shown).map_err(Stop::Unreadable)? {
        return Err(Stop::End);
    }
    let bytes = record.shown.as_slice();
    if bytes == END_MARK.trim_ascii() {
        return Err(Stop::End);
    }

    // The reader has passed the row's line end, and any empty lines before the row.
    let line_after = next_line(reader);
    let mut breaks = 0;
    if line_after > line_before + 1 {
        breaks = bytes.iter().filter(|byte| **byte == b'\n').count() as u64;
    }
    if breaks > 0 && bytes.ends_with(END_MARK) {
        return Err(Stop::OpenQuote { line: line_after - breaks });
    }
    record.line = line_after - 1 - breaks;
    record.has_line_breaks = breaks > 0;
    Ok(())
}

impl Stop {
    /// `None` if the file has simply ended.
    pub fn error(self, file: &InputFile) -> Option<Diagnostic> {
        match self {
            Self::End => None,
            Self::OpenQuote { line } => Some(file.origin().at_line(line).says(
                "a quote in this row is never closed, and would swallow all that follows",
                "close or remove it; within quotes, a quote is written twice",
            )),
            Self::Unreadable(error) => Some(file.unreadable(io::Error::from(error))),
        }
    }
}
