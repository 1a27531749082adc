//! Tables of results.

use super::cell::Cell;
use super::csv_style::CsvStyle;

/// Each row has a cell for each column.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// `columns` are the headings, separated by commas.
    pub fn new(columns: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            columns: headings(columns).map(String::from).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// Those of these columns that hold anything.
    pub fn select(&self, columns: &str) -> Self {
        let named = headings(columns).filter_map(|heading| self.column(heading));
        let kept: Vec<usize> = named.filter(|column| self.holds_anything(*column)).collect();

        let kept_cells = |row: &Vec<Cell>| kept.iter().map(|column| row[*column].clone()).collect();
        Self {
            columns: kept.iter().map(|column| self.columns[*column].clone()).collect(),
            rows: self.rows.iter().map(kept_cells).collect(),
        }
    }

    fn column(&self, heading: &str) -> Option<usize> {
        self.columns.iter().position(|own| own == heading)
    }

    fn holds_anything(&self, column: usize) -> bool {
        self.rows.iter().any(|row| !row[column].is_blank())
    }

    /// Those of its rows that are wanted.
    pub fn filtered(&self, is_wanted: impl Fn(&[Cell]) -> bool) -> Self {
        let rows = self.rows.iter().filter(|row| is_wanted(row));
        Self { columns: self.columns.clone(), rows: rows.cloned().collect() }
    }

    pub fn csv(&self, style: CsvStyle) -> Result<Vec<u8>, csv::Error> {
        let mut writer = style.writer(Vec::new());
        writer.write_record(self.columns.iter().map(|heading| style.field(&heading.into())))?;
        let mut field = String::new();
        for row in &self.rows {
            style.write_row(&mut writer, row, &mut field)?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }
}

fn headings(columns: &str) -> impl Iterator<Item = &str> {
    columns.split(',').map(str::trim)
}
