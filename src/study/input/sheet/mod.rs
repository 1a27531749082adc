//! The rows of a CSV file or a workbook under its header, however the file was saved.
//!
//! - `dialect`: what the study says about the file, and which keys it may have.
//! - `line_feeds`, `lines`, `record`, `records`: its rows, in one form for every format.
//! - `heading`, `matching`: the key that a heading stands for. `header` finds the row that has most.
//! - `column_unit`, `cell_units`: the unit of a column. `likeness`: what an unknown heading is like.
//! - `top`: the first rows. From those, `columns` makes each `column`.
//! - `blocks`: that no rows are lost.
//! - `opening`: all of that, in order.
//! - `plain_line`: a quicker way through the later lines of a long file.

mod blocks;
mod cell_units;
mod column;
mod column_unit;
mod columns;
mod dialect;
mod header;
mod heading;
mod likeness;
mod line_feeds;
mod lines;
mod matching;
mod opening;
mod plain_line;
mod record;
mod records;
mod top;

pub use column::{Column, Reading, Role};
pub use dialect::{Dialect, Kind, KnownColumn};
pub use heading::column_key;

use super::files::InputFile;
use super::number::Numbers;
use super::spreadsheet::Cell;
use super::value::{Bare, Notation};
use crate::error::{Complaint, Diagnostic, Origin};
use record::{Record, cell_name};
use records::Records;
use std::borrow::Cow;
use std::vec;

/// An open table. It stands at one row after another.
pub struct Sheet {
    /// No key is read from two of them.
    pub columns: Vec<Column>,
    pub header: Origin,
    /// Of the sheet of a workbook.
    pub name: Option<String>,
    /// How many rows above the header hold anything.
    pub title_rows: usize,
    /// What looked odd in its first rows.
    pub warnings: Vec<Diagnostic>,
    numbers: Numbers,
    /// All that the table may have.
    keys: Vec<String>,
    /// Of a CSV file.
    delimiter: Option<u8>,
    last_row: u64,
    file: InputFile,
    /// The rows that were looked at when it was opened. They come before the rest of `records`.
    ahead: vec::IntoIter<Record>,
    records: Records,
    row: Record,
}

impl Sheet {
    /// The column from which a key is read.
    pub fn position(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.reading().is_some_and(|own| own.key == key))
    }

    /// Moves to the next row that holds anything. False at the end of the table.
    pub fn advance(&mut self) -> Result<bool, Diagnostic> {
        if let Some(row) = self.ahead.next() {
            self.row = row;
        } else if self.row.line >= self.last_row {
            return Ok(false);
        } else if let Err(stop) = self.records.read(&mut self.row) {
            return stop.error(&self.file).map_or(Ok(false), Err);
        }

        if self.row.line > self.last_row {
            return Ok(false);
        }
        self.check_quotes(&self.row)?;
        Ok(true)
    }

    #[inline]
    fn check_quotes(&self, record: &Record) -> Result<(), Diagnostic> {
        let Some(delimiter) = self.delimiter else { return Ok(()) };
        if blocks::swallows_cells(record, &self.columns, delimiter) {
            return Err(self.header.at_line(record.line).says(
                "two quotes in this row swallow the cells between them",
                "remove a stray quote, or write out what a ditto mark stands for",
            ));
        }
        if record.has_line_breaks && blocks::swallows_rows(record, &self.columns, delimiter) {
            return Err(self.header.at_line(record.line).says(
                "a quoted cell of this row goes on over lines that look like rows",
                "close or remove the quote; if it is one cell, take its line breaks out",
            ));
        }
        Ok(())
    }

    /// Refuses a value under no heading: most often a decimal comma that split its cell.
    pub fn check_width(&self) -> Result<(), Diagnostic> {
        let is_too_long = self.delimiter == Some(b',') && self.row.width() > self.columns.len();
        for position in 0..self.row.width() {
            let column = self.columns.get(position).filter(|column| !column.heading.is_empty());
            let cell = self.bytes(position);
            let fault = match column {
                _ if cell.is_empty() => continue,
                None => "which has no heading",
                Some(column)
                    if is_too_long
                        && column.reading().is_none()
                        && cell.iter().all(u8::is_ascii_digit) =>
                {
                    "and the row has more cells than the header"
                }
                Some(_) => continue,
            };
            return Err(self.origin().says(
                format!("`{}` stands in column {}, {fault}", self.text(position), position + 1),
                "name the column or empty it; put a cell that holds the delimiter in quotes",
            ));
        }
        Ok(())
    }

    /// Whether the row is the header of a second block.
    pub fn is_another_header(&self) -> bool {
        blocks::is_another_header(&self.row, &self.columns, &self.keys)
    }

    /// Whether the row is a sum of those above.
    pub fn is_a_total(&self) -> bool {
        blocks::is_a_total(&self.row, &self.columns)
    }

    pub fn is_hidden(&self) -> bool {
        self.row.is_hidden
    }

    /// About how much of the file has been read, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.records.progress(self.file.bytes)
    }

    #[inline]
    pub fn line(&self) -> u64 {
        self.row.line
    }

    pub fn origin(&self) -> Origin {
        self.header.at_line(self.row.line)
    }

    /// A cell as it was saved, less the spaces around it. Past the row's end it is empty.
    #[inline]
    pub fn bytes(&self, column: usize) -> &[u8] {
        self.row.bytes(column)
    }

    /// What a cell shows.
    pub fn text(&self, column: usize) -> Cow<'_, str> {
        self.row.text(column)
    }

    /// A cell as a name or a word.
    #[inline]
    pub fn name_in(&self, column: usize) -> Result<Cow<'_, str>, Diagnostic> {
        if let Some(Complaint { cause, remedy }) = self.cell(column).and_then(Cell::objection) {
            let cause = format!("`{}` {cause}", self.columns[column].heading);
            return Err(self.refusal(column, Complaint::new(cause, remedy)));
        }
        Ok(self.text(column))
    }

    /// What a cell of a workbook is; `None` in a CSV file.
    #[inline]
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.row.cells.get(column)
    }

    /// Whether a cell is text, and no number or time of a workbook.
    pub fn is_text(&self, column: usize) -> bool {
        self.row.is_text(column)
    }

    /// How the numbers of a column are written.
    pub fn notation(&self, column: usize) -> Notation {
        let reading = self.columns.get(column).and_then(Column::reading);
        Notation { numbers: self.numbers, bare: reading.map_or(Bare::KEYS_OWN, |own| own.bare) }
    }

    /// A cell as the value of `key`, in its unit; `None` if it is empty.
    #[inline]
    pub fn number(&self, column: usize, key: &str) -> Result<Option<f64>, Diagnostic> {
        let bytes = self.bytes(column);
        if bytes.is_empty() {
            return Ok(None);
        }

        // The quick way, for the many cells of a long table.
        let notation = self.notation(column);
        if let Bare::In(conversion) = notation.bare
            && self.numbers.is_plain()
            && self.row.cells.is_empty()
            && let Ok(value) = fast_float2::parse::<f64, _>(bytes)
            && value.is_finite()
        {
            return Ok(Some(conversion.apply(value)));
        }

        let text = self.text(column);
        let read = match self.row.cells.get(column) {
            Some(cell) => notation.read_cell(key, cell, &text),
            None => notation.read(key, &text),
        };
        read.map(Some).map_err(|complaint| self.refusal(column, complaint))
    }

    /// An error that names a cell of the row.
    pub fn refusal(&self, column: usize, complaint: Complaint) -> Diagnostic {
        let cell = cell_name(column, self.row.line);
        let of_sheet = self.name.as_ref().map(|name| format!(" of `{name}`")).unwrap_or_default();
        self.origin().says(format!("cell {cell}{of_sheet}: {}", complaint.cause), complaint.remedy)
    }
}
