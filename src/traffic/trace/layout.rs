//! What each cell of a plain line holds. It is worked out once for a file.

use super::columns::{Columns, Key};
use super::rota::NameCells;
use crate::study::input::{Conversion, Sheet};

/// How the cells of one column are taken.
#[derive(Clone, Copy)]
enum Use {
    Time(Conversion),
    At(Conversion),
    Kw(Conversion),
    Amps(Conversion),
    Vehicle,
    Track,
    Stock,
    Ignored,
    /// A value under no heading is refused, so a plain line has none.
    Empty,
}

/// The values of a plain line, in the units of their keys.
#[derive(Default)]
pub struct Cells<'a> {
    pub time_s: Option<f64>,
    pub at_m: Option<f64>,
    pub kw: Option<f64>,
    pub amps: Option<f64>,
    pub names: NameCells<'a>,
    /// The length of the line.
    pub bytes: usize,
}

pub struct Layout {
    /// For each column.
    uses: Vec<Use>,
}

impl Layout {
    /// `None` if the file's numbers are not plain.
    pub fn of(sheet: &Sheet, columns: &Columns) -> Option<Self> {
        let mut uses = Vec::new();
        for (position, column) in sheet.columns.iter().enumerate() {
            let unit = sheet.plain_unit(position);
            uses.push(match columns.key_at(position) {
                _ if column.heading.is_empty() => Use::Empty,
                Some(Key::Time) => Use::Time(unit?),
                Some(Key::At) => Use::At(unit?),
                Some(Key::Kw) => Use::Kw(unit?),
                Some(Key::Amps) => Use::Amps(unit?),
                Some(Key::Vehicle) => Use::Vehicle,
                Some(Key::Track) => Use::Track,
                Some(Key::Stock) => Use::Stock,
                None => Use::Ignored,
            });
        }
        Some(Self { uses })
    }

    /// The sheet's next line, if it is plain. The sheet stays where it is.
    #[inline(always)]
    pub fn cells_ahead<'a>(&self, sheet: &'a Sheet) -> Option<Cells<'a>> {
        let mut line = sheet.line_ahead()?;
        let mut cells = Cells::default();
        for &column in &self.uses {
            match column {
                Use::Time(unit) => cells.time_s = converted(line.number()?, unit),
                Use::At(unit) => cells.at_m = converted(line.number()?, unit),
                Use::Kw(unit) => cells.kw = converted(line.number()?, unit),
                Use::Amps(unit) => cells.amps = converted(line.number()?, unit),
                Use::Vehicle => cells.names.vehicle = line.cell()?,
                Use::Track => cells.names.track = line.cell()?,
                Use::Stock => cells.names.stock = line.cell()?,
                Use::Ignored => _ = line.cell()?,
                Use::Empty => _ = line.cell().filter(|cell| cell.is_empty())?,
            }
        }
        cells.bytes = line.bytes()?;
        Some(cells)
    }
}

/// Most traces are in the keys' own units, and are spared the call.
#[inline(always)]
fn converted(written: Option<f64>, unit: Conversion) -> Option<f64> {
    if matches!(unit, Conversion::None) {
        written
    } else {
        written.map(|number| unit.apply(number))
    }
}
