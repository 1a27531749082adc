//! Tables of results, and their CSV form.

use crate::error::printable;
use crate::notation::{fixed, short};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// With this many decimals.
    Fixed(f64, usize),
    /// With the decimals that it needs, as a time or a chainage.
    Exact(f64),
    Empty,
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Fixed(value, 3)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Exact(count as f64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row from values of any of the kinds that make a [`Cell`].
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::report::Cell::from($value)),*] };
}
pub(crate) use row;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CsvStyle {
    /// Semicolons and decimal commas.
    pub european: bool,
}

impl CsvStyle {
    pub fn writer<W: std::io::Write>(self, sink: W) -> csv::Writer<W> {
        csv::WriterBuilder::new().delimiter(if self.european { b';' } else { b',' }).from_writer(sink)
    }

    pub fn field(self, cell: &Cell) -> String {
        let number = |text: String| if self.european { text.replace('.', ",") } else { text };
        match cell {
            Cell::Text(text) => {
                let text = printable(text);
                // A spreadsheet would run such a cell as a formula.
                if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
            }
            Cell::Fixed(value, decimals) if value.is_finite() => number(fixed(*value, *decimals)),
            Cell::Exact(value) if value.is_finite() => number(short(*value, 6)),
            _ => String::new(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// `columns` are the headings, separated by commas.
    pub fn new(columns: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self { columns: columns.split(',').map(|name| name.trim().into()).collect(), rows: rows.into_iter().collect() }
    }

    pub fn csv(&self, style: CsvStyle) -> Result<Vec<u8>, csv::Error> {
        let mut writer = style.writer(Vec::new());
        writer.write_record(self.columns.iter().map(|name| style.field(&name.into())))?;
        for row in &self.rows {
            writer.write_record(row.iter().map(|cell| style.field(cell)))?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }
}
