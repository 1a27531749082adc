//! The JSON Schema of a study: that of the types, widened to the short forms that the reader takes.

use super::{TYPES, TableFile, row_type};
use serde_json::{Value as Json, json};

pub fn schema() -> Json {
    let (mut root, table_file) = (TYPES.clone(), schemars::schema_for!(TableFile).to_value());
    let tables = TYPES["properties"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, property)| row_type(&TYPES, property).is_some());
    let rows: Vec<_> =
        tables.filter_map(|(key, property)| Some((key, row_type(&TYPES, property)?))).collect();
    for definition in root["$defs"].as_object_mut().into_iter().flat_map(|all| all.values_mut()) {
        let is_row = rows.iter().any(|row| row.1 == definition);
        widen(definition);
        if is_row {
            // A row that names a file holds only defaults.
            TableFile::KEYS.iter().for_each(|key| {
                definition["properties"][key] = table_file["properties"][key].clone()
            });
            let required = definition
                .as_object_mut()
                .and_then(|keys| keys.remove("required"))
                .unwrap_or(json!([]));
            definition["anyOf"] = json!([{ "required": required }, { "required": ["file"] }]);
        }
    }
    widen(&mut root);
    for key in rows.iter().map(|row| row.0.as_str()).chain(["trace"]) {
        let list = &TYPES["properties"][key];
        let rows = list["$ref"].as_str().and_then(|path| TYPES.pointer(&path[1..])).unwrap_or(list);
        let one = rows.get("items").unwrap_or(list);
        root["properties"][key] = json!({ "anyOf": [list, one, { "type": "string", "description": "A CSV or .xlsx file." }] });
    }
    root["$defs"]["ScenarioRow"]["additionalProperties"] = json!(true);
    root["title"] = json!("railvolt study");
    root
}

/// No unknown keys; a clock time or km+m for a number; one value for a list.
fn widen(definition: &mut Json) {
    let Some(properties) = definition.get_mut("properties").and_then(Json::as_object_mut) else {
        return;
    };
    for property in properties.values_mut() {
        allow_notation(property);
        if let Some(item) = property.get("items").filter(|item| item.get("$ref").is_none()) {
            *property = json!({ "description": property["description"].as_str().unwrap_or_default(), "anyOf": [property, item] });
        }
    }
    definition["additionalProperties"] = json!(false);
}

fn allow_notation(value: &mut Json) {
    if value["type"].to_string().contains("number") {
        (value["type"], value["pattern"]) = (json!(["number", "string"]), json!("[:+]"));
    }
    value.get_mut("items").into_iter().for_each(allow_notation);
}
