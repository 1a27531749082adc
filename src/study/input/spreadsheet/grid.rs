//! Lays cells out in rows, and fills merged ranges.

use super::budget::Budget;
use super::cell::{Cell, Row};
use super::refusal::broken;
use crate::error::Complaint;
use std::collections::BTreeMap;
use std::ops::Range;

/// Far more than any table has. It bounds the empty cells that are kept before a stray one.
pub const MOST_COLUMNS: u32 = 1000;
/// As many as an .xlsx sheet can hold.
const MOST_ROWS: u32 = 1 << 20;

/// A cell's place, counted from zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub row: u32,
    pub column: u32,
}

/// A rectangle of cells, given by its top left and its bottom right.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub first: Position,
    pub last: Position,
}

/// The cells of a sheet so far, which may come in any order.
pub struct Grid<'a> {
    rows: BTreeMap<u32, Vec<Cell>>,
    hidden_rows: Vec<Range<u32>>,
    merged: Vec<Area>,
    budget: &'a Budget,
}

impl<'a> Grid<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { rows: BTreeMap::new(), hidden_rows: Vec::new(), merged: Vec::new(), budget }
    }

    pub fn put(&mut self, position: Position, cell: Cell) -> Result<(), Complaint> {
        if cell == Cell::Empty {
            return Ok(());
        }
        if self.get(position).is_some() {
            return Err(broken(format!("{} is given twice", position.in_words())));
        }
        self.overwrite(position, cell)
    }

    pub fn hide(&mut self, rows: Range<u32>) -> Result<(), Complaint> {
        self.budget.spend(size_of::<Range<u32>>())?;
        self.hidden_rows.push(rows);
        Ok(())
    }

    /// In the end, every cell of the area has the value of its first.
    pub fn merge(&mut self, area: Area) -> Result<(), Complaint> {
        if area.last.row < area.first.row || area.last.column < area.first.column {
            return Err(broken("a range ends before it begins"));
        }
        self.budget.spend(size_of::<Area>())?;
        self.merged.push(area);
        Ok(())
    }

    pub fn into_rows(mut self) -> Result<Vec<Row>, Complaint> {
        for area in std::mem::take(&mut self.merged) {
            match self.get(area.first).cloned() {
                Some(cell) => self.fill(area, &cell)?,
                None => self.clear(area)?,
            }
        }

        self.hidden_rows.sort_by_key(|rows| rows.start);
        let mut hidden_rows = self.hidden_rows.into_iter().peekable();
        let mut rows = Vec::new();
        for (row, mut cells) in self.rows {
            while hidden_rows.next_if(|hidden| hidden.end <= row).is_some() {}
            let is_hidden = hidden_rows.peek().is_some_and(|hidden| hidden.contains(&row));

            while cells.pop_if(|cell| *cell == Cell::Empty).is_some() {}
            if !cells.is_empty() {
                rows.push(Row { line: u64::from(row) + 1, cells, is_hidden });
            }
        }
        Ok(rows)
    }

    /// `None` for an empty cell.
    fn get(&self, position: Position) -> Option<&Cell> {
        let cell = self.rows.get(&position.row)?.get(position.column as usize)?;
        (*cell != Cell::Empty).then_some(cell)
    }

    fn overwrite(&mut self, position: Position, cell: Cell) -> Result<(), Complaint> {
        if position.column >= MOST_COLUMNS || position.row >= MOST_ROWS {
            return Err(Complaint::new(
                format!("{} lies beyond the limit of a sheet", position.in_words()),
                "clear the cells outside the table, or save it as CSV",
            ));
        }

        let cells = self.rows.entry(position.row).or_default();
        let column = position.column as usize;
        let gap_cells = column.saturating_sub(cells.len());
        let row_bytes = if cells.is_empty() { size_of::<Row>() } else { 0 };
        self.budget.spend(row_bytes + (gap_cells + 1) * size_of::<Cell>() + text_bytes(&cell))?;

        if column >= cells.len() {
            cells.resize(column + 1, Cell::Empty);
        }
        cells[column] = cell;
        Ok(())
    }

    /// A title may be merged across all the columns that there are, so those beyond are left out.
    fn fill(&mut self, area: Area, cell: &Cell) -> Result<(), Complaint> {
        for row in area.first.row..=area.last.row {
            for column in area.first.column..=area.last.column.min(MOST_COLUMNS - 1) {
                self.overwrite(Position { row, column }, cell.clone())?;
            }
        }
        Ok(())
    }

    /// A covered cell may keep a value from before the merge, which nobody sees.
    fn clear(&mut self, area: Area) -> Result<(), Complaint> {
        for (_, cells) in self.rows.range_mut(area.first.row..=area.last.row) {
            let end = cells.len().min((area.last.column as usize).saturating_add(1));
            let covered = cells.get_mut(area.first.column as usize..end).unwrap_or_default();
            self.budget.spend(size_of::<Row>() + size_of_val(covered))?;
            covered.fill(Cell::Empty);
        }
        Ok(())
    }
}

impl Position {
    fn in_words(self) -> String {
        format!("column {} of row {}", u64::from(self.column) + 1, u64::from(self.row) + 1)
    }
}

fn text_bytes(cell: &Cell) -> usize {
    match cell {
        Cell::Empty | Cell::Time { .. } | Cell::Date { .. } => 0,
        Cell::Text(text) | Cell::Number { unit: text, .. } => text.len(),
        Cell::Unreadable(complaint) => complaint.cause.len() + complaint.remedy.len(),
    }
}
