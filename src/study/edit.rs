//! Changes to a study's text that keep its comments and layout.

use super::input::{Node, Value as Read};
use super::{Study, format};
use crate::error::Result;
use std::path::{Component, Path, PathBuf};
use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, KeyMut, TableLike, Value};

/// Keys with their new values; `None` removes a key.
pub type Changes = Vec<(&'static str, Option<Value>)>;

pub struct Editor<'a> {
    study: &'a Study,
    document: DocumentMut,
}

impl<'a> Editor<'a> {
    pub fn new(study: &'a Study) -> Result<Self> {
        let text =
            study.source.as_ref().map_or("", |source| source.text.trim_start_matches('\u{feff}'));
        let document = text.parse().map_err(|error| {
            study.origin.says(format!("cannot edit the study: {error}"), "save it as plain UTF-8")
        })?;
        Ok(Self { study, document })
    }

    /// The row as it was read, from the study or from a table file.
    pub fn row(&self, table: &str, id: &str) -> Option<&'a Node> {
        let rows = self.study.source.as_ref()?.document.rows(table);
        rows.iter().find(|row| row.get("id").and_then(Node::name).as_deref() == Some(id))
    }

    /// The rows of a table as `[[table]]` entries or as an inline list, whichever it is now.
    fn rows(&mut self, table: &str) -> &mut Item {
        let item = self.document.entry(table).or_insert(Item::ArrayOfTables(ArrayOfTables::new()));
        *item = match std::mem::take(item) {
            Item::Table(one) => Item::ArrayOfTables([one].into_iter().collect()),
            Item::Value(one) if !one.is_array() => {
                Item::Value([one.decorated("", "")].into_iter().collect::<Array>().into())
            }
            many => many,
        };
        item
    }

    /// Writes the rows that come from files into the study itself, so that they can be changed.
    pub fn take_in(&mut self, table: &str) {
        let names_file = |row: &Value| {
            row.is_str() || row.as_inline_table().is_some_and(|row| row.contains_key("file"))
        };
        let emptied = match self.rows(table) {
            Item::ArrayOfTables(rows) => {
                rows.retain(|row| !row.contains_key("file"));
                false
            }
            Item::Value(Value::Array(rows)) => {
                rows.retain(|row| !names_file(row));
                rows.is_empty()
            }
            _ => false,
        };
        if emptied {
            self.document.remove(table);
        }
        let numeric = format::columns(table).unwrap_or_default();
        let read = self.study.source.as_ref().map_or(&[][..], |source| source.document.rows(table));
        for row in read.iter().filter(|row| row.origin.file != self.study.origin.file) {
            let value = |key: &String, node: &Node| match &node.value {
                Read::Cell(text, numbers) if numeric.contains(&(key.clone(), true)) => {
                    numbers.read(key, text).ok().map(number)
                }
                Read::Number(value) => Some(number(*value)),
                Read::Bool(flag) => Some((*flag).into()),
                _ => node.name().map(Value::from),
            };
            self.append(
                table,
                row.entries()
                    .iter()
                    .filter_map(|(key, node)| Some((key.clone(), value(key, node)?)))
                    .collect(),
            );
        }
    }

    /// Removes a table. The comments above its rows go with it.
    pub fn drop_table(&mut self, table: &str) {
        self.document.remove(table);
    }

    pub fn append(&mut self, table: &str, row: InlineTable) {
        match self.rows(table) {
            Item::ArrayOfTables(rows) => rows.push(row.into_table()),
            Item::Value(Value::Array(rows)) => {
                rows.push_formatted(Value::from(row).decorated("\n  ", ""))
            }
            _ => {}
        }
    }

    pub fn change(&mut self, table: &str, id: &str, changes: Changes) {
        let has_id = |row: &&mut dyn TableLike| {
            row.get("id").and_then(Item::as_value).is_some_and(|own| {
                own.as_str() == Some(id) || own.as_integer().is_some_and(|n| n.to_string() == id)
            })
        };
        let row = match self.rows(table) {
            Item::ArrayOfTables(rows) => {
                rows.iter_mut().map(|row| row as &mut dyn TableLike).find(has_id)
            }
            Item::Value(Value::Array(rows)) => rows
                .iter_mut()
                .filter_map(Value::as_inline_table_mut)
                .map(|row| row as &mut dyn TableLike)
                .find(has_id),
            _ => None,
        };
        let Some(row) = row else { return };
        for (key, value) in changes {
            match (value, row.get_mut(key).and_then(Item::as_value_mut)) {
                (Some(mut new), Some(old)) => {
                    *new.decor_mut() = old.decor().clone();
                    *old = new;
                }
                (Some(new), None) => drop(row.insert(key, Item::Value(new))),
                (None, _) => drop(row.remove(key)),
            }
        }
    }

    /// The text, with the files that it names reachable from `folder`.
    pub fn text_for(mut self, folder: &Path) -> String {
        Paths { from: &self.study.files.folder, to: &resolved(folder) }
            .visit_document_mut(&mut self.document);
        self.document.to_string()
    }
}

/// A whole number is written without a decimal point.
pub fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

struct Paths<'a> {
    from: &'a Path,
    to: &'a Path,
}

impl Paths<'_> {
    fn redirect(&self, key: &str, value: &mut Value) {
        if let Value::Array(items) = value {
            return items.iter_mut().for_each(|item| self.redirect(key, item));
        }
        let built_in = |name: &&str| {
            key == "rules" && super::rule_set::BUILT_IN.iter().any(|set| set.0 == *name)
        };
        if let Some(file) = value
            .as_str()
            .filter(|name| !built_in(name))
            .map(|name| self.from.join(name))
            .filter(|file| file.is_file())
        {
            let decor = value.decor().clone();
            *value = relative(&resolved(&file), self.to).to_string_lossy().as_ref().into();
            *value.decor_mut() = decor;
        }
    }
}

impl VisitMut for Paths<'_> {
    fn visit_table_like_kv_mut(&mut self, key: KeyMut<'_>, item: &mut Item) {
        if let Item::Value(value) = item
            && (["file", "trace", "rules"].contains(&key.get())
                || format::columns(key.get()).is_some())
        {
            self.redirect(key.get(), value);
        }
        visit_mut::visit_table_like_kv_mut(self, key, item);
    }
}

/// The path without links, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let existing = path
        .ancestors()
        .find_map(|known| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?)));
    existing.unwrap_or(path).components().fold(PathBuf::new(), |mut whole, part| {
        if part == Component::ParentDir {
            whole.pop();
        } else {
            whole.push(part);
        }
        whole
    })
}

fn relative(file: &Path, folder: &Path) -> PathBuf {
    let shared = file.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.into();
    }
    folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(file.components().skip(shared))
        .collect()
}
