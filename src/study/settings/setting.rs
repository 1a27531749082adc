//! One path and its value.

use crate::error::Origin;
use crate::study::input::{Node, Value, composed};
use serde::{Deserialize, Serialize};
use std::fmt;

/// In a message, a setting stands in the place of a file, under a name that begins so.
const ORIGIN_PREFIX: &str = "<set ";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub path: String,
    /// As it was typed. Empty, it removes the key.
    pub value: String,
    /// It was made in a scenario, and so is applied after that scenario's own changes.
    pub is_over_scenario: bool,
}

impl Setting {
    pub fn new(path: &str, value: &str, is_in_a_scenario: bool) -> Self {
        Self {
            path: composed(path.trim()).into(),
            value: composed(value.trim()).into(),
            is_over_scenario: is_in_a_scenario && !path.trim().starts_with("scenario."),
        }
    }

    pub fn origin(&self) -> Origin {
        Origin::file(format!("{ORIGIN_PREFIX}{}>", self.path))
    }

    /// The rest of a path that begins with `scenario.` and this id, or a `*`.
    pub fn path_within(&self, scenario: &str) -> Option<&str> {
        let rest = self.path.strip_prefix("scenario.")?;
        [scenario, "*"].into_iter().find_map(|label| rest.strip_prefix(label)?.strip_prefix('.'))
    }

    /// The last part of the path.
    pub fn key(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }

    /// The value as TOML if it is that, and else as text. `None` if the key is to be removed.
    pub fn node(&self) -> Option<Node> {
        if self.value.is_empty() {
            return None;
        }
        let origin = self.origin();
        let parsed = Node::parse(&format!("value = {}", self.value), &origin).ok();
        let mut node = match parsed.as_ref().map(Node::entries) {
            Some([(_, node)]) => node.clone(),
            _ if self.value.contains('|') => {
                Node { origin: origin.clone(), value: Value::Cell(self.value.clone()) }
            }
            _ => Node::text(&origin, &self.value),
        };
        move_to(&mut node, &origin);
        Some(node)
    }

    /// The value in the unit of its key, if it is a number.
    pub fn number(&self) -> Option<f64> {
        self.node()?.number(self.key()).ok().filter(|number| number.is_finite())
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.as_str() {
            "" => write!(formatter, "{} is left out", self.path),
            value => write!(formatter, "{} = {value}", self.path),
        }
    }
}

/// Whether a value or a row comes from a setting.
pub fn is_set(node: &Node) -> bool {
    node.origin.file.as_deref().is_some_and(names_a_setting)
}

/// Whether what a message gives as its file is a setting.
pub fn names_a_setting(file: &str) -> bool {
    file.starts_with(ORIGIN_PREFIX)
}

/// Gives the node, and all within it, one origin.
fn move_to(node: &mut Node, origin: &Origin) {
    node.origin = origin.clone();
    match &mut node.value {
        Value::List(items) => {
            for item in items {
                move_to(item, origin);
            }
        }
        Value::Table(entries) => {
            for (_, value) in entries {
                move_to(value, origin);
            }
        }
        _ => {}
    }
}
