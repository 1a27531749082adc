//! A table of results for a program to read.

use super::csv_style::{CsvStyle, text_of};
use csv::{ReaderBuilder, StringRecord};

/// The values of one column of a [`ResultTable`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// NaN stands for an empty cell.
    Numbers(Vec<f64>),
    /// An id is text, even if it looks like a number.
    Text(Vec<String>),
}

/// A table with the columns, the rows and the digits that its CSV file has.
#[derive(Clone, Debug, PartialEq)]
pub struct ResultTable {
    headings: Vec<String>,
    columns: Vec<Column>,
}

impl ResultTable {
    pub(super) fn from_csv(
        csv: &[u8],
        text_columns: &[bool],
        style: CsvStyle,
    ) -> csv::Result<Self> {
        let mut reader = ReaderBuilder::new().delimiter(style.delimiter()).from_reader(csv);
        let headings = reader.headers()?.iter().map(|heading| text_of(heading).into()).collect();
        let empty = |is_text: &bool| {
            if *is_text { Column::Text(Vec::new()) } else { Column::Numbers(Vec::new()) }
        };
        let mut columns: Vec<Column> = text_columns.iter().map(empty).collect();

        let mut record = StringRecord::new();
        while reader.read_record(&mut record)? {
            for (column, field) in columns.iter_mut().zip(&record) {
                match column {
                    Column::Text(texts) => texts.push(text_of(field).into()),
                    Column::Numbers(numbers) => numbers.push(number_of(field, style)),
                }
            }
        }
        Ok(Self { headings, columns })
    }

    /// Each column under its heading, from left to right.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &Column)> {
        self.headings.iter().map(String::as_str).zip(&self.columns)
    }

    /// The column with this heading, if there is one and it holds numbers.
    pub fn numbers(&self, heading: &str) -> Option<&[f64]> {
        if let Column::Numbers(numbers) = self.column(heading)? { Some(numbers) } else { None }
    }

    /// The column with this heading, if there is one and it holds text.
    pub fn text(&self, heading: &str) -> Option<&[String]> {
        if let Column::Text(texts) = self.column(heading)? { Some(texts) } else { None }
    }

    fn column(&self, heading: &str) -> Option<&Column> {
        self.columns().find_map(|(own, column)| (own == heading).then_some(column))
    }
}

fn number_of(field: &str, style: CsvStyle) -> f64 {
    let read = if style.european { field.replace(',', ".").parse() } else { field.parse() };
    read.unwrap_or(f64::NAN)
}
