//! The tables at the top level of a study, and of a scenario.

use super::values::TEXT;
use super::{Definitions, entries, reference, referred_name};
use crate::study::format::is_table_file;
use crate::study::format::keys::{TYPES, definition, row_type, top_level_keys};
use serde_json::{Value as Json, json};

const SCENARIO_ROW: &str = "ScenarioRow";

/// Lets a file stand for the rows of each table, and a file's name for the trace.
pub fn allow_files(study: &mut Json, definitions: &mut Definitions, table_file: &Json) {
    for key in top_level_keys() {
        let Some(row_name) = row_name(key) else { continue };
        if is_table_file(key, true) {
            allow_file_keys(&mut definitions[row_name], table_file);
        }

        study["properties"][key] = rows_or_files(row_name);
        if let Some(declared_list) = referred_name(&TYPES["properties"][key]) {
            definitions.remove(declared_list);
        }
    }

    let trace = &mut study["properties"]["trace"];
    *trace = json!({ "description": trace["description"], "anyOf": [trace, reference(TEXT)] });
}

/// Lets each key of the study stand in a scenario. There a table gives only the keys that change.
pub fn allow_changes(study: &Json, definitions: &mut Definitions) {
    for (key, value) in entries(&study["properties"]) {
        let change = if key == "scenario" {
            continue;
        } else if let Some(row_name) = row_name(key) {
            rows_or_files(&define_change(row_name, definitions))
        } else if let Some(table_name) = referred_name(value) {
            reference(&define_change(table_name, definitions))
        } else {
            value.clone()
        };
        definitions[SCENARIO_ROW]["properties"][key] = change;
    }
}

/// The name of the definition of a row, if the top-level `key` is a `[[table]]`.
fn row_name(key: &str) -> Option<&'static str> {
    row_type(key)?;
    referred_name(&definition(&TYPES["properties"][key])?["items"])
}

/// A row may name a file. It then holds only defaults, so no other key is required.
fn allow_file_keys(row: &mut Json, table_file: &Json) {
    for (key, value) in entries(&table_file["properties"]) {
        row["properties"][key] = value.clone();
        row["dependentRequired"][key] = json!(["file"]);
    }

    if row["properties"].get("at").is_some() && row["properties"].get("track").is_none() {
        let description = "Beside `file`: the track of rows that give only a chainage.";
        let list = json!({ "type": "array", "items": reference(TEXT) });
        row["properties"]["track"] =
            json!({ "description": description, "anyOf": [reference(TEXT), list] });
        row["dependentRequired"]["track"] = json!(["file"]);
    }

    if let Some(required) = remove(row, "required") {
        row["anyOf"] = json!([{ "required": required }, { "required": ["file"] }]);
    }
}

/// A row, the name of a file, or a list of both.
fn rows_or_files(row_name: &str) -> Json {
    let row = reference(row_name);
    let file = json!({ "type": "string", "description": "A CSV file or a workbook." });
    let list = json!({ "type": "array", "items": { "anyOf": [row, file] } });
    json!({ "anyOf": [list, row, file] })
}

/// Adds a copy of a definition that requires no key, and returns the copy's name.
fn define_change(name: &str, definitions: &mut Definitions) -> String {
    let mut change = definitions[name].clone();
    remove(&mut change, "required");
    remove(&mut change, "anyOf");

    let change_name = format!("{name}Change");
    definitions.insert(change_name.clone(), change);
    change_name
}

fn remove(schema: &mut Json, keyword: &str) -> Option<Json> {
    schema.as_object_mut()?.remove(keyword)
}
