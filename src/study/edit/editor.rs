//! Adds, changes and removes the rows of a study's tables, in whichever form they are written.

use super::paths::redirect_files;
use crate::error::Result;
use crate::study::Study;
use crate::study::input::{self, Node};
use std::mem;
use std::path::Path;
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, TableLike, Value};

/// Below this size every whole number is exact both as a float and as an integer.
const EXACT_INTEGERS_BELOW: f64 = 1e15;

/// Keys with their new values; `None` removes a key.
pub type Changes = Vec<(&'static str, Option<Value>)>;

/// The text of a study, as it is being changed. The study itself stays as it was read.
pub struct Editor<'a> {
    study: &'a Study,
    document: DocumentMut,
}

impl<'a> Editor<'a> {
    pub fn new(study: &'a Study) -> Result<Self> {
        let text = &study.source.recipe.text;
        let document = text.trim_start_matches('\u{feff}').parse().map_err(|error| {
            study.origin.says(format!("cannot edit the study: {error}"), "save it as plain UTF-8")
        })?;
        Ok(Self { study, document })
    }

    /// The row as it was read, from the study or from a table file.
    pub fn row(&self, table: &str, id: &str) -> Option<&'a Node> {
        let has_id = |row: &&Node| row.get("id").and_then(Node::name).as_deref() == Some(id);
        self.rows_as_read(table).iter().find(has_id)
    }

    fn rows_as_read(&self, table: &str) -> &'a [Node] {
        self.study.source.document.rows(table)
    }

    /// The rows of a table as `[[table]]` entries or as an inline list, whichever it has.
    /// A table that is left out, or is a single row, is first made a list.
    fn rows_mut(&mut self, table: &str) -> &mut Item {
        let item = self.document.entry(table).or_insert(Item::ArrayOfTables(ArrayOfTables::new()));
        *item = match mem::take(item) {
            Item::Table(row) => Item::ArrayOfTables(ArrayOfTables::from_iter([row])),
            Item::Value(row) if !row.is_array() => {
                Item::Value(Array::from_iter([row.decorated("", "")]).into())
            }
            rows => rows,
        };
        item
    }

    fn row_mut(&mut self, table: &str, id: &str) -> Option<&mut dyn TableLike> {
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => Some(rows.iter_mut().find(|row| has_id(&**row, id))?),
            Item::Value(Value::Array(rows)) => {
                let mut rows = rows.iter_mut().filter_map(Value::as_inline_table_mut);
                Some(rows.find(|row| has_id(&**row, id))?)
            }
            _ => None,
        }
    }

    /// Writes the rows that come from files into the study itself, so that they can be changed.
    pub fn take_in(&mut self, table: &str) {
        self.drop_rows_that_name_files(table);

        for row in self.rows_as_read(table) {
            if row.origin.file != self.study.origin.file {
                self.append(table, written_row(row));
            }
        }
    }

    fn drop_rows_that_name_files(&mut self, table: &str) {
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => rows.retain(|row| !row.contains_key("file")),
            Item::Value(Value::Array(rows)) => {
                rows.retain(|row| !names_file(row));
                if rows.is_empty() {
                    self.drop_table(table);
                }
            }
            _ => {}
        }
    }

    /// Removes a table. The comments above its rows go with it.
    pub fn drop_table(&mut self, table: &str) {
        self.document.remove(table);
    }

    pub fn append(&mut self, table: &str, row: InlineTable) {
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => rows.push(row.into_table()),
            Item::Value(Value::Array(rows)) => {
                rows.push_formatted(Value::from(row).decorated("\n  ", ""));
            }
            _ => {}
        }
    }

    /// Changes the row with this id, if there is one.
    pub fn change(&mut self, table: &str, id: &str, changes: Changes) {
        let Some(row) = self.row_mut(table, id) else { return };
        for (key, value) in changes {
            if let Some(value) = value {
                set(row, key, value);
            } else {
                row.remove(key);
            }
        }
    }

    /// The text, with the files that it names reachable from `folder`.
    pub fn text_for(mut self, folder: &Path) -> String {
        redirect_files(&mut self.document, &self.study.files.folder, folder);
        self.document.to_string()
    }
}

/// A whole number is written without a decimal point.
pub fn number(value: f64) -> Value {
    let is_integer = value.fract() == 0.0 && value.abs() < EXACT_INTEGERS_BELOW;
    if is_integer { (value as i64).into() } else { value.into() }
}

fn names_file(row: &Value) -> bool {
    row.is_str() || row.as_inline_table().is_some_and(|row| row.contains_key("file"))
}

/// An id may be written as text or as a bare number.
fn has_id(row: &dyn TableLike, id: &str) -> bool {
    let Some(own) = row.get("id").and_then(Item::as_value) else { return false };
    own.as_str() == Some(id) || own.as_integer().is_some_and(|number| number.to_string() == id)
}

/// Sets a key, and keeps the spacing and the comment around its old value.
fn set(row: &mut dyn TableLike, key: &str, mut value: Value) {
    if let Some(old) = row.get_mut(key).and_then(Item::as_value_mut) {
        *value.decor_mut() = old.decor().clone();
        *old = value;
    } else {
        row.insert(key, Item::Value(value));
    }
}

/// A row of a table file, as TOML.
fn written_row(row: &Node) -> InlineTable {
    let entries = row.entries().iter();
    entries.filter_map(|(key, node)| Some((key.clone(), written(node)?))).collect()
}

fn written(node: &Node) -> Option<Value> {
    match &node.value {
        input::Value::Number(value) => Some(number(*value)),
        input::Value::Bool(flag) => Some((*flag).into()),
        input::Value::List(items) => Some(items.iter().filter_map(written).collect()),
        _ => node.name().map(Value::from),
    }
}
