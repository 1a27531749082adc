//! Which keys a study and its tables have. They are read from the types, so no list can go stale.

use super::study_file::StudyFile;
use crate::study::input::{Kind, KnownColumn};
use serde_json::Value as Json;
use std::sync::LazyLock;

/// The JSON Schema of the types just as they are declared.
pub static TYPES: LazyLock<Json> = LazyLock::new(|| schemars::schema_for!(StudyFile).to_value());

pub fn top_level_keys() -> impl Iterator<Item = &'static str> {
    let properties = TYPES["properties"].as_object();
    properties.into_iter().flat_map(|all| all.keys()).map(String::as_str)
}

/// The keys of a `[[table]]`; `None` if there is no such table.
pub fn columns(table: &str) -> Option<Vec<KnownColumn>> {
    let properties = row_type(table)?["properties"].as_object()?;
    let columns =
        properties.iter().map(|(key, property)| KnownColumn::new(key, kind(table, key, property)));
    Some(columns.collect())
}

/// Whether a top-level key is a `[[table]]`.
pub fn has_rows(key: &str) -> bool {
    key != "trace" && row_type(key).is_some()
}

/// Whether a key of a `[[table]]` is declared with this type of JSON Schema, such as `array`.
pub fn is_declared_as(json_type: &str, table: &str, key: &str) -> bool {
    row_type(table).is_some_and(|row| has_type(&row["properties"][key], json_type))
}

/// Whether a key takes only whole numbers. A name means the same in every table.
pub fn is_a_count(key: &str) -> bool {
    let mut definitions = TYPES["$defs"].as_object().into_iter().flat_map(|all| all.values());
    definitions.any(|definition| has_type(&definition["properties"][key], "integer"))
}

/// Whether a key takes a name or a word, and never a number.
pub fn is_text(key: &str) -> bool {
    let definitions = TYPES["$defs"].as_object().into_iter().flat_map(|all| all.values());
    let mut properties = definitions.chain([&*TYPES]).map(|own| &own["properties"][key]);
    properties.clone().any(|property| has_type(property, "string")) && !properties.any(is_numeric)
}

fn has_type(property: &Json, json_type: &str) -> bool {
    property["type"].to_string().contains(json_type)
}

/// The definition of a row, if the top-level `key` is a `[[table]]`.
pub fn row_type(key: &str) -> Option<&'static Json> {
    let list = definition(TYPES["properties"].get(key)?)?;
    let row = definition(list.get("items")?)?;
    row.get("properties").is_some().then_some(row)
}

/// What a schema refers to, or the schema itself if it is no reference.
pub fn definition(schema: &'static Json) -> Option<&'static Json> {
    match schema["$ref"].as_str() {
        Some(path) => TYPES.pointer(path.trim_start_matches('#')),
        None => Some(schema),
    }
}

fn kind(table: &str, key: &str, property: &Json) -> Kind {
    // The ends of a track are junctions.
    let is_a_terminal = ["from", "to"].contains(&key) && !["track", "track_type"].contains(&table);
    if is_numeric(property) {
        Kind::Number
    } else if is_a_terminal || ["at", "near"].contains(&key) {
        Kind::Place
    } else {
        Kind::Text
    }
}

/// Whether a property is a number or a list of numbers.
fn is_numeric(property: &Json) -> bool {
    let types = format!("{}{}", property["type"], property["items"]["type"]);
    types.contains("number") || types.contains("integer")
}
