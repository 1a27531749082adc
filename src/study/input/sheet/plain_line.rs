//! The quick way through the millions of lines of a trace: cell by cell, straight from the text.
//!
//! Nothing is refused here. `None` says that the line is not plain, and is to be read as a row.

use super::Sheet;
use super::records::{Records, next_line};
use crate::study::input::number::leading_decimal;
use crate::study::input::unit::Conversion;
use crate::study::input::value::Bare;

/// What is left of a line of a CSV file. It is plain if it has one cell for each column, and no
/// quotes but those around a whole cell with no delimiter in it.
pub struct PlainLine<'a> {
    /// From the next cell on, and beyond the line's end.
    rest: &'a [u8],
    /// The length of `rest` at the line's start.
    whole_bytes: usize,
    delimiter: u8,
    cells_left: usize,
}

impl<'a> PlainLine<'a> {
    /// The next cell, as [`Sheet::bytes`] would give it.
    #[inline(always)]
    pub fn cell(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest;
        let end = self.plain_bytes(rest)?;
        if rest[end] == b'"' {
            return self.quoted_cell();
        }
        self.end_cell(end)?;
        Some(rest[..end].trim_ascii())
    }

    /// The next cell as a finite number in Rust's own notation, or `Some(None)` if it is empty.
    #[inline(always)]
    pub fn number(&mut self) -> Option<Option<f64>> {
        if let Some((number, end)) = leading_decimal(self.rest)
            && self.end_cell(end).is_some()
        {
            return Some(Some(number));
        }

        let cell = self.cell()?;
        if cell.is_empty() { Some(None) } else { any_decimal(cell).map(Some) }
    }

    /// The length of the line with its end, once all its cells have been taken.
    #[inline]
    pub fn bytes(&self) -> Option<usize> {
        (self.cells_left == 0).then(|| self.whole_bytes - self.rest.len())
    }

    #[inline(always)]
    fn quoted_cell(&mut self) -> Option<&'a [u8]> {
        let within = self.rest.strip_prefix(b"\"")?;
        let length = self.plain_bytes(within).filter(|end| within[*end] == b'"')?;
        self.end_cell(length + 2)?;
        Some(within[..length].trim_ascii())
    }

    /// Up to a delimiter, a line end or a quote.
    #[inline(always)]
    fn plain_bytes(&self, text: &[u8]) -> Option<usize> {
        text.iter().position(|&byte| byte == self.delimiter || byte == b'\n' || byte == b'"')
    }

    /// Moves on, if a cell ends after this many bytes: the last with the line, and others with the delimiter.
    #[inline(always)]
    fn end_cell(&mut self, length: usize) -> Option<()> {
        let cells_left = self.cells_left.checked_sub(1)?;
        let mark = if cells_left == 0 { b'\n' } else { self.delimiter };
        self.rest = self.rest.get(length..)?.strip_prefix(&[mark])?;
        self.cells_left = cells_left;
        Some(())
    }
}

#[inline(never)]
fn any_decimal(text: &[u8]) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|number: &f64| number.is_finite())
}

impl Sheet {
    /// What turns a [`PlainLine::number`] of a column into the unit of its key, if that is all it needs.
    pub fn plain_unit(&self, column: usize) -> Option<Conversion> {
        match self.notation(column).bare {
            Bare::In(conversion) if self.numbers.is_plain() => Some(conversion),
            _ => None,
        }
    }

    /// The line that [`Self::advance`] would come to next, if it is still in the text.
    #[inline]
    pub fn line_ahead(&self) -> Option<PlainLine<'_>> {
        let Records::Csv(reader) = &self.records else { return None };
        if self.ahead.len() > 0 || next_line(reader) > self.last_row {
            return None;
        }

        let rest = reader.get_ref().ahead();
        let delimiter = self.delimiter?;
        Some(PlainLine { rest, whole_bytes: rest.len(), delimiter, cells_left: self.columns.len() })
    }

    /// Moves to that line, whose length is known. Of its row the sheet then has only the number.
    #[inline]
    pub fn skip_line(&mut self, bytes: usize) {
        if let Records::Csv(reader) = &mut self.records {
            self.row.line = next_line(reader);
            reader.get_mut().skip_line(bytes);
        }
    }
}
