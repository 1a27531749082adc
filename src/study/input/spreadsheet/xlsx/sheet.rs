//! The part that holds the cells of one sheet. The dimensions that it states are not used.

use super::reference;
use super::text::{rich_text, unescaped};
use crate::error::Complaint;
use crate::study::input::spreadsheet::cell::{DAY_S, Row};
use crate::study::input::spreadsheet::format::Formats;
use crate::study::input::spreadsheet::grid::{Grid, Position};
use crate::study::input::spreadsheet::refusal::broken;
use crate::study::input::spreadsheet::stored::{Calculation, Stored};
use crate::study::input::spreadsheet::xml::{Element, Xml, parsed};
use jiff::civil::Time;

pub struct SheetReader<'a> {
    pub formats: Formats,
    pub shared_texts: Vec<String>,
    pub calculation: Calculation,
    pub grid: Grid<'a>,
}

impl SheetReader<'_> {
    pub fn rows(mut self, mut xml: Xml) -> Result<Vec<Row>, Complaint> {
        let root = xml.root()?;
        while let Some(list) = xml.child(&root)? {
            match list.name() {
                "sheetData" => self.read_rows(&mut xml, &list)?,
                "mergeCells" => self.read_merged_ranges(&mut xml, &list)?,
                _ => {}
            }
        }
        self.grid.into_rows()
    }

    fn read_merged_ranges(&mut self, xml: &mut Xml, list: &Element) -> Result<(), Complaint> {
        while let Some(range) = xml.child(list)? {
            self.grid.merge(reference::area(range.get("ref").unwrap_or_default())?)?;
        }
        Ok(())
    }

    /// A row or a cell that does not say where it is follows the one before.
    fn read_rows(&mut self, xml: &mut Xml, list: &Element) -> Result<(), Complaint> {
        let mut line = 0_u32;
        while let Some(row) = xml.child(list)? {
            line = row.number("r")?.unwrap_or(line.saturating_add(1));
            let index = line.checked_sub(1).ok_or_else(|| broken("a row has the number 0"))?;
            if row.flag("hidden") == Some(true) || row.number("ht") == Ok(Some(0.0)) {
                self.grid.hide(index..line)?;
            }

            let mut next = Position { row: index, column: 0 };
            while let Some(cell) = xml.child(&row)? {
                if cell.name() == "c" {
                    let position = cell.get("r").map_or(Ok(next), reference::position)?;
                    self.read_cell(xml, &cell, position)?;
                    next = Position { column: position.column.saturating_add(1), ..position };
                }
            }
        }
        Ok(())
    }

    fn read_cell(
        &mut self,
        xml: &mut Xml,
        cell: &Element,
        position: Position,
    ) -> Result<(), Complaint> {
        let mut stored = Stored::Nothing;
        let mut formula = None;
        while let Some(element) = xml.child(cell)? {
            match element.name() {
                "v" => stored = self.value(cell.get("t").unwrap_or("n"), &xml.text(&element)?)?,
                "is" => stored = Stored::Text(rich_text(xml, &element)?),
                "f" => formula = Some(element),
                _ => {}
            }
        }

        if let Some(formula) = formula {
            stored = self.calculation.result(stored);
            if stored == Stored::Uncalculated {
                self.spread_over_array(&formula)?;
            }
        }
        if stored == Stored::Nothing {
            return Ok(());
        }
        let format = self.formats.of_style(cell.number("s")?.unwrap_or(0))?;
        self.grid.put(position, stored.shown(format))
    }

    /// Only the first cell of an array has the formula. The others look like plain values.
    fn spread_over_array(&mut self, formula: &Element) -> Result<(), Complaint> {
        match (formula.get("t"), formula.get("ref")) {
            (Some("array" | "dataTable"), Some(range)) => self.grid.merge(reference::area(range)?),
            _ => Ok(()),
        }
    }

    fn value(&self, kind: &str, text: &str) -> Result<Stored, Complaint> {
        match kind {
            "str" | "inlineStr" => Ok(Stored::Text(unescaped(text))),
            "e" => Ok(Stored::Error),
            _ if text.trim().is_empty() => Ok(Stored::Nothing),
            "n" => parsed(text).map(Stored::Number),
            "b" => Ok(Stored::Flag(matches!(text.trim(), "1" | "true"))),
            "d" => date_or_time(text.trim()),
            "s" => match self.shared_texts.get(parsed::<usize>(text)?) {
                Some(shared) => Ok(Stored::Text(shared.clone())),
                None => Err(broken("the text of a cell is missing")),
            },
            _ => Err(broken(format!("a cell has the unknown type `{kind:.20}`"))),
        }
    }
}

/// From ISO 8601, as a strict workbook has it.
fn date_or_time(iso: &str) -> Result<Stored, Complaint> {
    if iso.starts_with('P') {
        return Stored::duration(iso);
    }
    if iso.contains('-') {
        return Ok(Stored::date(iso));
    }
    let time: Time = iso.trim_end_matches('Z').parse().map_err(broken)?;
    Ok(Stored::Number(time.duration_since(Time::midnight()).as_secs_f64() / DAY_S))
}
