//! A study as a tree of values that know their file and line.

use super::value::Notation;
use crate::error::{Complaint, Diagnostic, Origin};
use std::ops::Range;
use std::slice;
use toml_edit::{Document, Item, TableLike, Value as Toml};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Bool(bool),
    Text(String),
    /// From a table file: a name, a word, a flag or a list of those, as the key asks.
    Cell(String),
    List(Vec<Node>),
    /// Keys with their values, in the order of writing. No key stands twice.
    Table(Vec<(String, Node)>),
}

/// A value, and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub origin: Origin,
    pub value: Value,
}

impl Node {
    /// Reads TOML. The result is a table.
    pub fn parse(text: &str, file: &Origin) -> Result<Self, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        // TOML does not take a lone CR for a line end.
        let text = if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
        let lines = Lines::of(&text, file);

        let document = Document::parse(text.as_str()).map_err(|error| {
            let cause = format!("not valid TOML: {}", error.message().trim().replace('\n', "; "));
            let remedy = "write `key = value` once for each key, \
                with text in straight quotes and a decimal point";
            lines.origin(error.span(), file).says(cause, remedy)
        })?;
        Ok(lines.table(document.as_table(), file.at_line(1)))
    }

    /// A table of these keys.
    pub fn table<'a>(origin: &Origin, entries: impl IntoIterator<Item = (&'a str, Node)>) -> Self {
        let entries = entries.into_iter().map(|(key, node)| (key.into(), node));
        Self { origin: origin.clone(), value: Value::Table(entries.collect()) }
    }

    pub fn text(origin: &Origin, text: &str) -> Self {
        Self { origin: origin.clone(), value: Value::Text(text.into()) }
    }

    /// The keys of a table with their values; anything else has none.
    pub fn entries(&self) -> &[(String, Node)] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let (_, node) = self.entries().iter().find(|(own, _)| own == key)?;
        Some(node)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        let (_, node) = entries.iter_mut().find(|(own, _)| own == key)?;
        Some(node)
    }

    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        let position = entries.iter().position(|(own, _)| own == key)?;
        let (_, node) = entries.remove(position);
        Some(node)
    }

    /// Puts the key last in a table, in place of any value that it had.
    pub fn set(&mut self, key: &str, node: Node) {
        self.remove(key);
        if let Value::Table(entries) = &mut self.value {
            entries.push((key.into(), node));
        }
    }

    /// The items of a list; anything else is a list of one.
    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { slice::from_ref(self) }
    }

    pub fn items_mut(&mut self) -> &mut [Node] {
        match self {
            Self { value: Value::List(items), .. } => items,
            single => slice::from_mut(single),
        }
    }

    /// The rows under the key `table`; none if it is left out.
    pub fn rows(&self, table: &str) -> &[Node] {
        self.get(table).map_or(&[], Node::items)
    }

    /// Puts a row last under the key `table`.
    pub fn add_row(&mut self, table: &str, row: Node) {
        let origin = self.at(table).clone();
        let rows = self.rows(table).iter().cloned().chain([row]).collect();
        self.set(table, Node { origin, value: Value::List(rows) });
    }

    /// The value as a name. A bare number will do, as in `id = 7`.
    pub fn name(&self) -> Option<String> {
        match &self.value {
            Value::Text(text) | Value::Cell(text) => Some(text.clone()),
            Value::Number(number) if number.fract() == 0.0 => Some(number.to_string()),
            _ => None,
        }
    }

    /// The value as a number in the unit of `key`.
    pub fn number(&self, key: &str) -> Result<f64, Complaint> {
        match &self.value {
            Value::Number(number) => Ok(*number),
            Value::Text(text) | Value::Cell(text) => Notation::TOML.read(key, text),
            _ => Err(Complaint::new(format!("`{key}` must be a number"), "write one number")),
        }
    }

    /// A cell may have the words of a spreadsheet in English, German, Polish or French.
    pub fn flag(&self) -> Option<bool> {
        match &self.value {
            Value::Bool(flag) => Some(*flag),
            Value::Cell(text) => match text.to_lowercase().as_str() {
                "true" | "yes" | "y" | "1" | "ja" | "tak" | "oui" | "wahr" | "prawda" | "vrai" => {
                    Some(true)
                }
                "false" | "no" | "n" | "0" | "nein" | "nie" | "non" | "falsch" | "fałsz"
                | "faux" => Some(false),
                _ => None,
            },
            _ => None,
        }
    }

    /// The `id` of a row.
    pub fn id(&self) -> Option<String> {
        self.get("id").and_then(Self::name)
    }

    /// The line of `key`, or of this table if it has no such key.
    pub fn at(&self, key: &str) -> &Origin {
        self.get(key).map_or(&self.origin, |node| &node.origin)
    }
}

/// The lines of a TOML file, by which its parsed values become nodes.
struct Lines<'a> {
    file: &'a Origin,
    /// The byte at which each line starts, from the second on.
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &str, file: &'a Origin) -> Self {
        let starts = text.match_indices('\n').map(|(line_end, _)| line_end + 1).collect();
        Self { file, starts }
    }

    /// The line on which a span of bytes starts. What has no span stands where its parent does.
    fn origin(&self, span: Option<Range<usize>>, parent: &Origin) -> Origin {
        let Some(span) = span else { return parent.clone() };
        let lines_before = self.starts.partition_point(|start| *start <= span.start);
        self.file.at_line(lines_before as u64 + 1)
    }

    fn table(&self, table: &dyn TableLike, origin: Origin) -> Node {
        let entries = table.iter().map(|(key, item)| (key.into(), self.item(item, &origin)));
        Node { value: Value::Table(entries.collect()), origin }
    }

    fn item(&self, item: &Item, parent: &Origin) -> Node {
        let origin = self.origin(item.span(), parent);
        match item {
            Item::Value(value) => self.value(value, parent),
            Item::Table(table) => self.table(table, origin),
            Item::ArrayOfTables(rows) => {
                let rows = rows.iter().map(|row| self.table(row, self.origin(row.span(), parent)));
                Node { origin, value: Value::List(rows.collect()) }
            }
            Item::None => Node { origin, value: Value::List(Vec::new()) },
        }
    }

    fn value(&self, value: &Toml, parent: &Origin) -> Node {
        let origin = self.origin(value.span(), parent);
        let value = match value {
            Toml::String(text) => Value::Text(text.value().clone()),
            Toml::Integer(number) => Value::Number(*number.value() as f64),
            Toml::Float(number) => Value::Number(*number.value()),
            Toml::Boolean(flag) => Value::Bool(*flag.value()),
            Toml::Datetime(time) => Value::Text(time.value().to_string()),
            Toml::Array(items) => {
                Value::List(items.iter().map(|item| self.value(item, &origin)).collect())
            }
            Toml::InlineTable(table) => return self.table(table, origin),
        };
        Node { origin, value }
    }
}
