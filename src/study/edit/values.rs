//! Values from a table file or from a setting, as TOML.

use crate::study::format::is_declared_as;
use crate::study::input::{self, Node};
use crate::study::settings::is_set;
use toml_edit::{InlineTable, Item, TableLike, Value};

/// Below this size every whole number is exact both as a float and as an integer.
const EXACT_INTEGERS_BELOW: f64 = 1e15;

/// A whole number is written without a decimal point.
pub fn number(value: f64) -> Value {
    let is_integer = value.fract() == 0.0 && value.abs() < EXACT_INTEGERS_BELOW;
    if is_integer { (value as i64).into() } else { value.into() }
}

/// Sets a key, and keeps the spacing and the comment around its old value.
pub fn set(row: &mut dyn TableLike, key: &str, mut value: Value) {
    if let Some(old) = row.get_mut(key).and_then(Item::as_value_mut) {
        *value.decor_mut() = old.decor().clone();
        *old = value;
    } else {
        row.remove(key);
        row.insert(key, Item::Value(value));
    }
}

/// A row of `table`.
pub fn written_row(table: &str, row: &Node) -> InlineTable {
    row.entries().iter().map(|(key, node)| (key.clone(), written(table, key, node))).collect()
}

/// A cell is a list or a flag if its key asks for one.
fn written(table: &str, key: &str, node: &Node) -> Value {
    match &node.value {
        input::Value::Number(value) => number(*value),
        input::Value::Bool(flag) => (*flag).into(),
        input::Value::List(items) => items.iter().map(|item| written(table, key, item)).collect(),
        input::Value::Table(_) => written_row(key, node).into(),
        input::Value::Cell(text) if is_declared_as("array", table, key) => {
            text.split('|').map(str::trim).collect()
        }
        input::Value::Cell(text) | input::Value::Text(text) => match node.flag() {
            Some(flag) if is_declared_as("boolean", table, key) => flag.into(),
            _ => text.into(),
        },
    }
}

/// Writes into a row of `table` what settings have changed in it. `read` is the row with them.
pub fn update_row(row: &mut dyn TableLike, table: &str, read: &Node) {
    let own_keys: Vec<String> = row.iter().map(|(key, _)| key.into()).collect();
    let new_keys = read.entries().iter().map(|(key, _)| key);
    for key in own_keys.iter().chain(new_keys) {
        update_key(row, table, key, read.get(key));
    }
}

/// The same for one key.
pub fn update_key(row: &mut dyn TableLike, table: &str, key: &str, read: Option<&Node>) {
    let Some(read) = read else {
        row.remove(key);
        return;
    };
    let has_keys = !read.entries().is_empty();
    match row.get_mut(key).filter(|_| !is_set(read)) {
        Some(item) if item.is_table_like() || !has_keys => {
            for (inner, read) in tables_within(item).into_iter().zip(read.items()) {
                if let Some(inner) = inner {
                    update_row(inner, key, read);
                }
            }
        }
        _ => set(row, key, written(table, key, read)),
    }
}

/// The item itself, or each item of a list: `None` for what is no table.
fn tables_within(item: &mut Item) -> Vec<Option<&mut dyn TableLike>> {
    match item {
        Item::ArrayOfTables(rows) => rows.iter_mut().map(|row| Some(row as _)).collect(),
        Item::Value(Value::Array(rows)) => {
            rows.iter_mut().map(|row| Some(row.as_inline_table_mut()? as _)).collect()
        }
        single => vec![single.as_table_like_mut()],
    }
}
