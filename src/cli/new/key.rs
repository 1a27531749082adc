//! What the JSON Schema of a study says of a key.

use serde_json::Value as Json;

/// What a cell holds.
pub enum Kind {
    Text,
    Number,
    Flag,
    /// One of these.
    Word(Vec<String>),
}

pub struct Key {
    pub kind: Kind,
    /// It may have several values.
    pub is_list: bool,
    pub description: Option<String>,
}

pub struct Schema(Json);

impl Schema {
    pub fn of_study() -> serde_json::Result<Self> {
        serde_json::from_str(&crate::study_schema()).map(Self)
    }

    /// `None` if the rows of the `[[table]]` have no such key.
    pub fn key(&self, table: &str, name: &str) -> Option<Key> {
        let Self(study) = self;
        let table_forms = self.forms(&study["properties"][table]);
        let property = table_forms.iter().find_map(|form| form["properties"].get(name))?;

        let forms = self.forms(property);
        Some(Key {
            kind: kind_of(&forms)?,
            is_list: forms.iter().any(|form| form["type"] == "array"),
            description: property["description"].as_str().map(String::from),
        })
    }

    /// Each form that a value may have, through all references and choices.
    fn forms<'a>(&'a self, schema: &'a Json) -> Vec<&'a Json> {
        let Self(study) = self;
        if let Some(path) = schema["$ref"].as_str()
            && let Some(definition) = study.pointer(path.trim_start_matches('#'))
        {
            return self.forms(definition);
        }

        match schema["anyOf"].as_array() {
            Some(choices) if schema.get("type").is_none() => {
                choices.iter().flat_map(|choice| self.forms(choice)).collect()
            }
            _ => vec![schema],
        }
    }
}

/// The first form of a single value is the usual one.
fn kind_of(forms: &[&Json]) -> Option<Kind> {
    let words = forms.iter().filter_map(|form| form["const"].as_str());
    let words: Vec<String> = words.map(String::from).collect();
    if !words.is_empty() {
        return Some(Kind::Word(words));
    }

    let usual = forms.iter().find(|form| form["type"] != "array")?;
    match usual["type"].as_str()? {
        "string" => Some(Kind::Text),
        "number" | "integer" => Some(Kind::Number),
        "boolean" => Some(Kind::Flag),
        _ => None,
    }
}
