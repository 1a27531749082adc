//! One row of a CSV file or of a workbook, in one form.

use crate::study::input::files::composed;
use crate::study::input::spreadsheet::{Cell, ClockFace, Row};
use csv::ByteRecord;
use std::borrow::Cow;

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Where it starts, as an editor or a spreadsheet counts.
    pub line: u64,
    /// What each cell shows.
    pub shown: ByteRecord,
    /// What each cell is, in a workbook.
    pub cells: Vec<Cell>,
    /// A quoted cell goes on over a line end.
    pub has_line_breaks: bool,
    pub is_hidden: bool,
}

impl Record {
    pub fn of_workbook(row: Row) -> Self {
        Self {
            line: row.line,
            shown: row.cells.iter().map(shown).collect(),
            cells: row.cells,
            has_line_breaks: false,
            is_hidden: row.is_hidden,
        }
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.shown.len()
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        self.shown.as_slice().trim_ascii().is_empty()
    }

    /// A cell as it was saved, less the spaces around it. Past the row's end it is empty.
    #[inline]
    pub fn bytes(&self, column: usize) -> &[u8] {
        self.shown.get(column).unwrap_or_default().trim_ascii()
    }

    /// A cell as text, less the apostrophe that keeps a spreadsheet from taking it for a formula.
    pub fn text(&self, column: usize) -> Cow<'_, str> {
        let cell = match self.bytes(column) {
            [b'\'', rest @ ..] if matches!(rest, [b'=' | b'+' | b'-' | b'@', ..]) => rest,
            cell => cell,
        };
        match str::from_utf8(cell) {
            Ok(text) => composed(text.trim()),
            Err(_) => String::from_utf8_lossy(cell),
        }
    }

    /// The cells that hold anything.
    pub fn filled(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.width()).map(|column| self.text(column)).filter(|text| !text.is_empty())
    }

    /// Whether a cell is text, and so has the decimal mark that someone typed.
    pub fn is_text(&self, column: usize) -> bool {
        matches!(self.cells.get(column), None | Some(Cell::Text(_)))
    }
}

fn shown(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => text.clone(),
        Cell::Number { value, unit } => format!("{value} {unit}").trim_end().into(),
        Cell::Time { seconds, face } => clock(*seconds, *face),
        Cell::Date { .. } | Cell::Unreadable(_) => "###".into(),
    }
}

/// Seconds that the format hides are shown all the same.
fn clock(total_s: f64, face: ClockFace) -> String {
    let whole_minutes = (total_s / 60.0).floor();
    let seconds = ((total_s - 60.0 * whole_minutes) * 1000.0).round() / 1000.0;
    let hours = (whole_minutes / 60.0).floor();
    let minutes = whole_minutes - 60.0 * hours;
    match face {
        ClockFace::HoursMinutes if seconds == 0.0 => format!("{hours}:{minutes:02}"),
        ClockFace::MinutesSeconds => format!("{whole_minutes}:{seconds:02}"),
        _ => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// A cell's name in a spreadsheet, such as `C4`. Columns count from zero.
pub fn cell_name(column: usize, line: u64) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("{letters}{line}")
}
