//! A row that the program adds to a study. A key that is taken from another row keeps its line.

use super::document::{Node, Value};
use crate::error::Origin;

pub struct NewRow {
    row: Node,
}

impl NewRow {
    /// An error in one of its own keys is reported there.
    pub fn at(origin: &Origin) -> Self {
        Self { row: Node::table(origin, []) }
    }

    pub fn text(self, key: &str, text: &str) -> Self {
        self.with(key, Value::Text(text.into()))
    }

    pub fn number(self, key: &str, number: f64) -> Self {
        self.with(key, Value::Number(number))
    }

    pub fn texts(self, key: &str, texts: &[String]) -> Self {
        let items = texts.iter().map(|text| Node::text(&self.row.origin, text)).collect();
        self.with(key, Value::List(items))
    }

    fn with(mut self, key: &str, value: Value) -> Self {
        self.row.set(key, Node { origin: self.row.origin.clone(), value });
        self
    }

    /// Those of these keys that the other row has.
    pub fn taking(self, other: &Node, keys: &[&str]) -> Self {
        self.taking_if(other, |key| keys.contains(&key))
    }

    pub fn taking_if(mut self, other: &Node, is_wanted: impl Fn(&str) -> bool) -> Self {
        for (key, node) in other.entries().iter().filter(|(key, _)| is_wanted(key)) {
            self.row.set(key, node.clone());
        }
        self
    }

    pub fn finish(self) -> Node {
        self.row
    }
}
