//! Puts the rows of table files in place of the keys that name them.
//!
//! - `row`: one row of a sheet as a row of the study.
//! - `remarks`: what the report says of how a file was read.

mod remarks;
mod row;
#[cfg(test)]
mod tests;

use super::format::{self, TableFile};
use super::input::{Dialect, Files, KnownColumn, Node, Role, Sheet, Value, decode};
use crate::error::{Diagnostic, Log, suggest};
use crate::limits;
use row::{RowReader, with_parts_of_a_place};

/// Expands `table = "file.csv"`, and each row with a `file`, whose other keys are defaults.
pub fn expand_files(document: &mut Node, files: &mut Files, log: &mut Log) {
    let Value::Table(entries) = &mut document.value else { return };
    for (table, node) in entries {
        let names_file = |row: &Node| {
            matches!(row.value, Value::Text(_))
                || format::is_table_file(table, row.get("file").is_some())
        };
        // A trace is streamed when the study is run.
        if table == "trace" || !node.items().iter().any(names_file) {
            continue;
        }
        let Some(keys) = format::columns(table) else { continue };

        let mut rows = Vec::new();
        for row in node.items() {
            if !names_file(row) {
                rows.push(row.clone());
            } else if let Err(found) = read_file(row, &keys, files, &mut rows, log) {
                log.error(found);
            }
        }
        node.value = Value::List(rows);
    }
}

/// Adds to `rows` those of the file that the row `naming` names.
fn read_file(
    naming: &Node,
    keys: &[KnownColumn],
    files: &mut Files,
    rows: &mut Vec<Node>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let (about_file, defaults): (Vec<_>, Vec<_>) = naming
        .entries()
        .iter()
        .cloned()
        .partition(|(key, _)| TableFile::KEYS.contains(&key.as_str()));
    let Some(source) = table_file(naming, about_file, log) else { return Ok(()) };
    let known = with_parts_of_a_place(keys);
    check_keys(&source, &known, naming)?;

    let encoding = source.encoding.as_deref();
    let file = files.open(&source.file, encoding, limits::TABLE_BYTES, naming.at("file"), log)?;
    let mut sheet = Sheet::open(&file, &dialect(&source), &known)?;
    if !check_columns(&sheet, log) {
        return Ok(());
    }

    let reader = RowReader { keys, defaults: &defaults, values: &source.values };
    let hidden_rows = read_rows(&mut sheet, &reader, rows, log)?;
    files.remark(&file, remarks::on(&sheet, &source, hidden_rows));
    Ok(())
}

/// The file and how to read it, from the keys about it, or from a bare name if there are none.
fn table_file(
    naming: &Node,
    mut about_file: Vec<(String, Node)>,
    log: &mut Log,
) -> Option<TableFile> {
    if about_file.is_empty() {
        about_file.push(("file".into(), naming.clone()));
    }
    let keys = Node { origin: naming.origin.clone(), value: Value::Table(about_file) };

    // With the study's log, an error elsewhere would stop this file from being read.
    let mut own_log = Log::default();
    let source = decode(&keys, "table file", &mut own_log);
    if let Err(error) = own_log.check() {
        log.errors_of(&error);
    }
    source
}

/// `columns` and `values` may name only keys of the table.
fn check_keys(source: &TableFile, known: &[KnownColumn], naming: &Node) -> Result<(), Diagnostic> {
    let known_keys = || known.iter().map(|column| column.key.as_str());
    let mapped = source.columns.keys().map(|key| ("columns", key));
    for (setting, key) in mapped.chain(source.values.keys().map(|key| ("values", key))) {
        if known_keys().all(|known| known != key) {
            let cause = format!("`{setting}` maps the unknown key `{key}`");
            return Err(naming.at(setting).says(cause, suggest(key, known_keys())));
        }
    }
    Ok(())
}

fn dialect(source: &TableFile) -> Dialect {
    Dialect {
        decimal: source.decimal,
        sheet: source.sheet.clone(),
        columns: source.columns.clone(),
        ignore: source.ignore.clone(),
        distance_unit: source.distance_unit.symbol(),
        power_unit: None,
        may_have_remarks: false,
        header_row: source.header_row.map(u64::from),
        last_row: source.last_row.map(u64::from),
    }
}

/// False if a column looks like a key gone wrong. Its rows would only repeat that.
fn check_columns(sheet: &Sheet, log: &mut Log) -> bool {
    for warning in &sheet.warnings {
        log.warn(warning.clone());
    }

    let mut is_sound = true;
    for column in &sheet.columns {
        match &column.role {
            Role::Suspect(complaint) => {
                log.error(sheet.header.complains(complaint.clone()));
                is_sound = false;
            }
            Role::Ignored(Some(hint)) => log.warn(sheet.header.complains(hint.clone())),
            Role::Ignored(None) | Role::Read(_) => {}
        }
    }
    is_sound
}

/// Gives the number of rows that the spreadsheet hides. They are read like any other.
fn read_rows(
    sheet: &mut Sheet,
    reader: &RowReader,
    rows: &mut Vec<Node>,
    log: &mut Log,
) -> Result<usize, Diagnostic> {
    let mut hidden_rows = 0;
    while sheet.advance()? && !log.is_full() {
        if rows.len() >= limits::ELEMENTS {
            let cause = format!("the table is over the limit of {} rows", limits::ELEMENTS);
            return Err(sheet.origin().says(cause, "split the study"));
        }
        if sheet.is_another_header() {
            return Err(sheet.origin().says(
                "this row looks like the header of a second block",
                "make one table of the two, or read each with `header_row` and `last_row` beside `file`",
            ));
        }
        if sheet.is_a_total() {
            log.error(sheet.origin().says(
                "this row looks like a total",
                "delete it, or end the table above it with `last_row` beside `file`",
            ));
            continue;
        }
        if sheet.is_hidden() {
            hidden_rows += 1;
            if hidden_rows == 1 {
                let cause = "hidden rows, such as this one, are read like any other";
                log.warn(
                    sheet.origin().says(cause, "delete those that do not belong to the study"),
                );
            }
        }
        if let Some(row) = reader.read(sheet, log) {
            rows.push(row);
        }
    }
    Ok(hidden_rows)
}
