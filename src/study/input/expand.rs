//! Puts the rows of table files in place of the keys that name them.

use super::{Dialect, Files, Node, Sheet, Value, decode};
use crate::error::{Diagnostic, Log, suggest};
use crate::limits;
use crate::study::format::{self, TableFile};

/// Expands `table = "file.csv"`, and each row with a `file`, whose other keys are defaults.
pub fn expand_files(document: &mut Node, files: &mut Files, log: &mut Log) {
    let Value::Table(entries) = &mut document.value else { return };
    let names_file = |row: &Node| matches!(row.value, Value::Text(_)) || row.get("file").is_some();
    for (table, node) in entries
        .iter_mut()
        .filter(|entry| entry.0 != "trace" && entry.1.items().iter().any(names_file))
    {
        let Some(known) = format::columns(table) else { continue };
        let mut rows = Vec::new();
        for row in node.items() {
            if !names_file(row) {
                rows.push(row.clone());
            } else if let Err(found) = read_rows(row, &known, files, &mut rows, log) {
                log.error(found);
            }
        }
        node.value = Value::List(rows);
    }
}

fn read_rows(
    naming: &Node,
    known: &[(String, bool)],
    files: &mut Files,
    rows: &mut Vec<Node>,
    log: &mut Log,
) -> Result<(), Diagnostic> {
    let table = |entries| Node { origin: naming.origin.clone(), value: Value::Table(entries) };
    let (mut about_file, defaults): (Vec<_>, Vec<_>) = naming
        .entries()
        .iter()
        .cloned()
        .partition(|entry| TableFile::KEYS.contains(&entry.0.as_str()));
    if about_file.is_empty() {
        about_file.push(("file".into(), naming.clone()));
    }
    let mut own_log = Log::default();
    let Some(source) = decode::<TableFile>(&table(about_file), "table file", &mut own_log) else {
        return own_log.check().map_err(|error| error.diagnostics()[0].clone());
    };
    let file = files.open(
        &source.file,
        source.encoding.as_deref(),
        limits::TABLE_BYTES,
        naming.at("file"),
        log,
    )?;
    let mut sheet =
        Sheet::open(&file, &Dialect { decimal: source.decimal, sheet: source.sheet }, known)?;
    let is_known = |key: &String| known.iter().any(|k| k.0 == *key);
    for key in sheet
        .columns
        .iter()
        .filter(|key| !["", "note", "comment"].contains(&key.as_str()) && !is_known(key))
    {
        let remedy = suggest(key, known.iter().map(|k| k.0.as_str()));
        log.error(sheet.header.says(format!("unknown column `{key}`"), remedy));
    }
    let columns: Vec<_> =
        sheet.columns.iter().cloned().enumerate().filter(|c| is_known(&c.1)).collect();
    while sheet.advance()? && !log.is_full() {
        if rows.len() >= limits::ELEMENTS {
            let cause = format!("the table is over the limit of {} rows", limits::ELEMENTS);
            return Err(sheet.origin().says(cause, "split the study"));
        }
        if log.keep(sheet.check_width()).is_none() {
            continue;
        }
        let mut row = Node { origin: sheet.origin(), value: Value::Table(defaults.clone()) };
        for (column, key) in columns.iter().filter(|c| !sheet.text(c.0).is_empty()) {
            let value = Value::Cell(sheet.text(*column).into(), sheet.numbers);
            row.set(key, Node { origin: sheet.origin(), value });
        }
        rows.push(row);
    }
    Ok(())
}
