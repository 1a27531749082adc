//! Workbooks: xlsx, xls and ods. They are read here, since calamine gives neither number formats nor
//! the signs of a formula that was never calculated.
//!
//! - The file: `package` and `xml` open an xlsx or an ods, and `budget` bounds what it may take.
//!   `refusal` says why it cannot be read.
//! - The file to values: `xlsx`, `xls` and `ods` each find what is `stored` in the cells.
//! - Values to what they show: `format` applies a number format, and gives a `cell`.
//! - Cells to rows: `grid` lays them out, and fills merged ranges.

mod budget;
mod cell;
mod format;
mod grid;
mod ods;
mod package;
mod refusal;
mod stored;
#[cfg(test)]
mod tests;
mod xls;
mod xlsx;
mod xml;

pub use cell::{Cell, ClockFace, Row, Worksheet};

use super::files::{InputFile, composed};
use super::scan::OLE_SIGNATURE;
use crate::error::{Complaint, Diagnostic, listed, suggest};
use crate::limits;
use budget::Budget;
use package::Package;

/// A message lists no more names of sheets than this.
const MOST_SHEETS_LISTED: usize = 8;

/// The sheet of this name, or the only one. The format is told by the content of the file.
pub fn read(file: &InputFile, sheet: Option<&str>) -> Result<Worksheet, Diagnostic> {
    if file.bytes > limits::UNPACKED_BYTES {
        return Err(file.origin().complains(refusal::too_large()));
    }
    worksheet(&file.raw()?, sheet).map_err(|complaint| file.origin().complains(complaint))
}

fn worksheet(bytes: &[u8], sheet: Option<&str>) -> Result<Worksheet, Complaint> {
    let budget = Budget::for_file(bytes.len());
    if bytes.starts_with(OLE_SIGNATURE) {
        return xls::read(bytes, sheet, &budget);
    }

    let mut package = Package::open(bytes)?;
    if ods::is_open_document(&package) {
        ods::read(&mut package, sheet, &budget)
    } else {
        xlsx::read(&mut package, sheet, &budget)
    }
}

/// The place among `names` of the wanted sheet, or of the only one.
fn chosen_sheet(names: &[&str], wanted: Option<&str>) -> Result<usize, Complaint> {
    match (wanted, names) {
        (_, []) => Err(refusal::broken("it has no sheet of cells")),
        (None, [_]) => Ok(0),
        (None, _) => Err(Complaint::new(
            format!("the workbook has the sheets {}", listed(names, MOST_SHEETS_LISTED)),
            "name one with `sheet` beside `file`",
        )),
        (Some(wanted), _) => {
            names.iter().position(|name| is_named(name, wanted)).ok_or_else(|| {
                let remedy = suggest(wanted, names.iter().copied());
                Complaint::new(format!("unknown sheet `{wanted}`"), remedy)
            })
        }
    }
}

fn is_named(name: &str, wanted: &str) -> bool {
    composed(name) == composed(wanted)
}
