//! How cells are written in CSV.

use super::cell::Cell;
use crate::error::printable;
use crate::notation::{push_fixed, push_short};
use csv::{Writer, WriterBuilder};
use std::io::Write;

/// The most decimals of an exact number.
const EXACT_DECIMALS: usize = 6;
/// A spreadsheet would run a cell that begins with one of these as a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CsvStyle {
    /// Semicolons and decimal commas.
    pub european: bool,
}

impl CsvStyle {
    pub fn writer<W: Write>(self, sink: W) -> Writer<W> {
        WriterBuilder::new().delimiter(self.delimiter()).from_writer(sink)
    }

    pub(super) fn delimiter(self) -> u8 {
        if self.european { b';' } else { b',' }
    }

    pub fn field(self, cell: &Cell) -> String {
        let mut field = String::new();
        self.refill(&mut field, cell);
        field
    }

    /// `field` lends its memory, so that a long table allocates none for its cells.
    pub fn write_row<W: Write>(
        self,
        writer: &mut Writer<W>,
        row: &[Cell],
        field: &mut String,
    ) -> csv::Result<()> {
        for cell in row {
            self.refill(field, cell);
            writer.write_field(&field)?;
        }
        // A record of no further fields ends the row.
        writer.write_record(None::<&[u8]>)
    }

    /// A number that is not finite leaves its field empty.
    fn refill(self, field: &mut String, cell: &Cell) {
        field.clear();
        match *cell {
            Cell::Text(ref text) => return push_inert(field, text),
            Cell::Fixed(value, decimals) if value.is_finite() => push_fixed(field, value, decimals),
            Cell::Exact(value) if value.is_finite() => push_short(field, value, EXACT_DECIMALS),
            _ => {}
        }
        if self.european
            && let Some(point) = field.find('.')
        {
            field.replace_range(point..=point, ",");
        }
    }
}

/// Fills an empty field with text that stays text in a spreadsheet.
fn push_inert(field: &mut String, text: &str) {
    if text.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ') {
        field.push_str(text);
    } else {
        field.push_str(&printable(text));
    }
    if field.trim_start().starts_with(FORMULA_STARTS) {
        field.insert(0, '\'');
    }
}

/// The text that such a field was made from.
pub(super) fn text_of(field: &str) -> &str {
    let rest = field.strip_prefix('\'');
    rest.filter(|rest| rest.trim_start().starts_with(FORMULA_STARTS)).unwrap_or(field)
}
