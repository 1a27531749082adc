//! A sheet of an .xlsx workbook, as the text of a CSV file with the same row numbers.

use super::{Decimal, Dialect, InputFile, column_key};
use crate::error::{Diagnostic, listed, suggest};
use crate::limits;
use calamine::{DataRef, Reader, Xlsx};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};

const MOST_COLUMNS: u32 = 1000;
const MOST_ROWS: u32 = 1 << 20;

fn unreadable(file: &InputFile, error: impl Display) -> Diagnostic {
    file.origin().says(
        format!("cannot read the workbook: {error}"),
        "save it as .xlsx with no password, or as CSV",
    )
}

fn open(file: &InputFile) -> Result<BufReader<File>, Diagnostic> {
    File::open(&file.path).map(BufReader::new).map_err(|e| file.unreadable(e))
}

/// Cells are separated by semicolons, and numbers have the dialect's decimal mark, or a point.
pub fn as_csv(file: &InputFile, dialect: &Dialect) -> Result<Vec<u8>, Diagnostic> {
    let shows_percent = inspect(file)?;
    let mut workbook = Xlsx::new(open(file)?).map_err(|e| unreadable(file, e))?;
    let name = chosen(file, dialect, &workbook.sheet_names())?;
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(|e| unreadable(file, e))?;
    let (mut text, mut at) = (String::new(), (0, 0));
    while let Some(cell) = cells.next_cell_with_formula().map_err(|e| unreadable(file, e))? {
        let (row, column) = cell.pos;
        let refuse = |cause: &str, remedy: &str| {
            file.origin()
                .at_line(u64::from(row) + 1)
                .says(format!("column {} of `{name}` {cause}", u64::from(column) + 1), remedy)
        };
        let value = match (&cell.value, &cell.formula) {
            (DataRef::Empty, None) => continue,
            (DataRef::Empty, Some(_)) => Err((
                "holds a formula with no result",
                "open the workbook in a spreadsheet and save it",
            )),
            (value, _) => cell_text(value, dialect.decimal),
        };
        let value = value.map_err(|(cause, remedy)| refuse(cause, remedy))?;
        if shows_percent && column_key(&value).ends_with("_percent") {
            return Err(refuse(
                "is in per cent, and the workbook has cells that show 0.15 as 15 %",
                "format those cells as plain numbers, and write 15",
            ));
        }
        if cell.pos < at
            || column >= MOST_COLUMNS
            || row >= MOST_ROWS
            || text.len() as u64 > 2 * limits::TABLE_BYTES
        {
            return Err(refuse(
                "lies beyond the limit of a sheet",
                "clear the cells outside the table, or save it as CSV",
            ));
        }
        text.extend((at.0..row).map(|_| '\n'));
        text.extend((if row > at.0 { 0 } else { at.1 }..column).map(|_| ';'));
        text += &format!("\"{}\"", value.replace('"', "\"\"").replace(['\n', '\r'], " "));
        at = cell.pos;
    }
    Ok(text.into_bytes())
}

fn cell_text(
    value: &DataRef,
    decimal: Option<Decimal>,
) -> Result<String, (&'static str, &'static str)> {
    let number = |value: f64| {
        value.to_string().replace('.', if decimal == Some(Decimal::Comma) { "," } else { "." })
    };
    let words = |text: &str| {
        let is_ambiguous = decimal.is_none()
            && text.contains(',')
            && text.chars().all(|c| c.is_ascii_digit() || ",.-+ ".contains(c));
        if is_ambiguous {
            Err((
                "holds a number with a comma as text",
                "make it a number, or give `decimal` beside `file`",
            ))
        } else {
            Ok(text.into())
        }
    };
    match value {
        DataRef::Int(value) => Ok(value.to_string()),
        DataRef::Float(value) => Ok(number(*value)),
        DataRef::Bool(flag) => Ok(flag.to_string()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            words(text)
        }
        DataRef::SharedString(text) => words(text),
        // A time is a share of a day. A date may stand in a title, but is no number.
        DataRef::DateTime(time) if time.as_f64() < 366.0 => {
            Ok(number((time.as_f64() * 86_400e3).round() / 1e3))
        }
        DataRef::DateTime(_) => Ok("a date".into()),
        DataRef::Error(_) => Err(("holds the error of a formula", "mend the formula")),
        DataRef::Empty => Ok(String::new()),
    }
}

fn chosen(file: &InputFile, dialect: &Dialect, names: &[String]) -> Result<String, Diagnostic> {
    match (&dialect.sheet, names) {
        (None, [only]) => Ok(only.clone()),
        (None, _) => Err(file.origin().says(
            format!("the workbook has the sheets {}", listed(names, 8)),
            "name one with `sheet` beside `file`",
        )),
        (Some(name), _) if names.contains(name) => Ok(name.clone()),
        (Some(name), _) => Err(file.origin().says(
            format!("unknown sheet `{name}`"),
            suggest(name, names.iter().map(String::as_str)),
        )),
    }
}

/// Holds the archive to the limit on unpacked size. True if a cell style shows per cent.
fn inspect(file: &InputFile) -> Result<bool, Diagnostic> {
    let mut archive = zip::ZipArchive::new(open(file)?).map_err(|e| unreadable(file, e))?;
    let sizes: Vec<u64> = (0..archive.len())
        .map(|index| archive.by_index_raw(index).map_or(0, |entry| entry.size()))
        .collect();
    if sizes.iter().fold(0_u64, |sum, size| sum.saturating_add(*size)) > limits::UNPACKED_BYTES {
        return Err(file.origin().says(
            format!(
                "the workbook unpacks to more than the limit of {} MB",
                limits::UNPACKED_BYTES >> 20
            ),
            "save the sheet as CSV",
        ));
    }
    for (index, size) in sizes.into_iter().enumerate() {
        let entry = archive.by_index(index).map_err(|e| unreadable(file, e))?;
        if io::copy(&mut entry.take(size + 1), &mut io::sink()).map_err(|e| unreadable(file, e))?
            > size
        {
            return Err(unreadable(file, "a part is larger than the archive says"));
        }
    }
    let styles = archive
        .by_name("xl/styles.xml")
        .ok()
        .and_then(|entry| io::read_to_string(entry).ok())
        .unwrap_or_default();
    let used = styles
        .split("<cellXfs")
        .nth(1)
        .and_then(|rest| rest.split("</cellXfs").next())
        .unwrap_or_default();
    let is_custom = styles
        .split("formatCode=\"")
        .skip(1)
        .any(|rest| rest.split('"').next().is_some_and(|code| code.contains('%')));
    Ok(is_custom || used.contains("numFmtId=\"9\"") || used.contains("numFmtId=\"10\""))
}
