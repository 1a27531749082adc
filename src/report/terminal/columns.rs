//! Rows padded into columns.

use crate::error::printable;
use crate::output::{Cell, Table};

/// Further rows of a table are only counted.
const MOST_ROWS: usize = 40;

/// A table whose cells are all text, under its headings.
pub fn table_in_words(table: &Table) -> String {
    let text = |cell: &Cell| if let Cell::Text(text) = cell { text.clone() } else { String::new() };
    let mut rows = vec![table.columns.clone()];
    rows.extend(table.rows.iter().take(MOST_ROWS).map(|row| row.iter().map(text).collect()));

    let mut lines = aligned(&rows);
    if table.rows.len() > MOST_ROWS {
        lines.push(format!("  and {} more", table.rows.len() - MOST_ROWS));
    }
    lines.join("\n")
}

/// A line for each.
pub fn sentences(all: &[String]) -> String {
    all.iter().map(|sentence| printable(sentence)).collect::<Vec<_>>().join("\n")
}

/// The first row of a table.
pub fn head_row(headings: &[&str]) -> Vec<String> {
    headings.iter().map(|heading| heading.to_string()).collect()
}

/// A line for each row, with each column padded to one width. The first row sets the columns.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> = (0..columns).map(|column| column_width(rows, column)).collect();
    rows.iter().map(|row| padded(row, &widths)).collect()
}

fn column_width(rows: &[Vec<String>], column: usize) -> usize {
    let cells = rows.iter().filter_map(|row| row.get(column));
    cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
}

fn padded(row: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in row.iter().zip(widths) {
        line += &format!("  {:width$}", printable(cell));
    }
    line.trim_end().into()
}
