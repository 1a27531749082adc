//! A study as a tree of values that know their file and line.

use super::Numbers;
use crate::error::{Diagnostic, Origin};
use toml_edit::{Item, TableLike};

#[derive(Clone, Debug)]
pub enum Value {
    Number(f64),
    Bool(bool),
    Text(String),
    /// From a table file: its type is whatever the key asks for.
    Cell(String, Numbers),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub origin: Origin,
    pub value: Value,
}

impl Node {
    pub fn parse(text: &str, file: &Origin) -> Result<Self, Diagnostic> {
        let text = text.trim_start_matches('\u{feff}');
        let text = &if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
        let starts = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        let lines = Lines { file, starts };
        let document = toml_edit::Document::parse(text.as_str()).map_err(|e| {
            lines.origin(e.span(), file).says(
                format!("not valid TOML: {}", e.message().trim().replace('\n', "; ")),
                "write `key = value` once for each key, with text in straight quotes and a decimal point",
            )
        })?;
        Ok(lines.table(document.as_table(), file.at_line(1)))
    }

    pub fn entries(&self) -> &[(String, Node)] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        entries.iter_mut().find(|entry| entry.0 == key).map(|entry| &mut entry.1)
    }

    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        let index = entries.iter().position(|entry| entry.0 == key)?;
        Some(entries.remove(index).1)
    }

    pub fn set(&mut self, key: &str, node: Node) {
        self.remove(key);
        if let Value::Table(entries) = &mut self.value {
            entries.push((key.into(), node));
        }
    }

    /// The items of a list; anything else is a list of one.
    pub fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    pub fn items_mut(&mut self) -> &mut [Node] {
        match self {
            Self { value: Value::List(items), .. } => items,
            single => std::slice::from_mut(single),
        }
    }

    pub fn rows(&self, table: &str) -> &[Node] {
        self.get(table).map_or(&[], Node::items)
    }

    /// The value as a name. A bare number will do, as in `id = 7`.
    pub fn name(&self) -> Option<String> {
        match &self.value {
            Value::Text(text) | Value::Cell(text, _) => Some(text.clone()),
            Value::Number(number) if number.fract() == 0.0 => Some(number.to_string()),
            _ => None,
        }
    }

    /// The line of `key`, or of this table if it has no such key.
    pub fn at(&self, key: &str) -> &Origin {
        self.get(key).map_or(&self.origin, |node| &node.origin)
    }
}

struct Lines<'a> {
    file: &'a Origin,
    starts: Vec<usize>,
}

impl Lines<'_> {
    fn origin(&self, span: Option<std::ops::Range<usize>>, parent: &Origin) -> Origin {
        let line = |at: usize| self.starts.partition_point(|start| *start <= at) as u64 + 1;
        span.map_or_else(|| parent.clone(), |span| self.file.at_line(line(span.start)))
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

    fn value(&self, value: &toml_edit::Value, parent: &Origin) -> Node {
        use toml_edit::Value as Toml;
        let origin = self.origin(value.span(), parent);
        let value = match value {
            Toml::String(text) => Value::Text(text.value().clone()),
            Toml::Integer(number) => Value::Number(*number.value() as f64),
            Toml::Float(number) => Value::Number(*number.value()),
            Toml::Boolean(flag) => Value::Bool(*flag.value()),
            Toml::Datetime(time) => Value::Text(time.value().to_string()),
            Toml::Array(items) => {
                Value::List(items.iter().map(|v| self.value(v, &origin)).collect())
            }
            Toml::InlineTable(table) => return self.table(table, origin),
        };
        Node { origin, value }
    }
}
