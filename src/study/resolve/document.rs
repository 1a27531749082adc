//! Completing the rows of a study, and decoding them.

use super::set_aside::{SetAside, set_aside};
use crate::error::{Log, Origin, Result, suggest};
use crate::study::format::{ScenarioRow, StudyFile, top_level_keys};
use crate::study::input::{Node, Value, decode, inherit};

/// What stands for the file of a built-in row.
const BUILT_IN_STOCK: &str = "built-in stock";

pub struct Decoded {
    pub file: StudyFile,
    /// If there are any, the log has errors.
    pub aside: Vec<SetAside>,
}

/// Afterwards each row of the result matches the node at its position in `document`.
pub fn complete_and_decode(document: &mut Node, log: &mut Log) -> Result<Decoded> {
    // A file that could not be read leaves it unknown which rows are missing.
    let has_all_rows = !log.has_errors();
    set_scenarios_aside(document, log);

    let track_types = document.rows("track_type").to_vec();
    inherit(document, "track", "type", &track_types, log);

    let built_in = Node::parse(include_str!("../data/stock.toml"), &Origin::file(BUILT_IN_STOCK))?;
    inherit(document, "stock", "type", built_in.rows("stock"), log);
    add_built_in_stock(document, built_in.rows("stock"));

    spell_out_trace(document);

    if let Some(file) = decode(document, "study", log) {
        return Ok(Decoded { file, aside: Vec::new() });
    }
    if has_all_rows && let Some(rest) = decode_the_rest(document, log) {
        return Ok(rest);
    }
    log.check()?;
    Err(document.origin.says("not a study", "start from `railvolt new`").into())
}

/// The study without the rows that have errors, if that much of it can be decoded.
fn decode_the_rest(document: &mut Node, log: &Log) -> Option<Decoded> {
    let errors = log.clone().check().err()?;
    let aside = set_aside(document, errors.diagnostics());
    let file = decode(document, "study", &mut Log::default())?;
    Some(Decoded { file, aside })
}

/// Whether a row, or one value of a row, comes from the built-in stock.
pub fn is_built_in(node: &Node) -> bool {
    node.origin.file.as_deref() == Some(BUILT_IN_STOCK)
}

/// Leaves each scenario only its own keys. The rest is read when it is applied.
fn set_scenarios_aside(document: &mut Node, log: &mut Log) {
    let Some(scenarios) = document.get_mut("scenario") else { return };
    let is_own = |key: &str| ScenarioRow::KEYS.contains(&key);
    let known = || ScenarioRow::KEYS.iter().copied().chain(top_level_keys());

    for row in scenarios.items_mut() {
        let Value::Table(entries) = &mut row.value else { continue };
        for (key, node) in entries.extract_if(.., |(key, _)| !is_own(key)) {
            if !known().any(|name| name == key) {
                let cause = format!("unknown key `{key}` in this scenario");
                log.error(node.origin.says(cause, suggest(&key, known())));
            }
        }
    }
}

/// Built-in stock can be named as it is, unless the study has its own of that id.
fn add_built_in_stock(document: &mut Node, built_in: &[Node]) {
    let own_rows = document.rows("stock");
    let mut rows = own_rows.to_vec();
    for row in built_in {
        if !own_rows.iter().any(|own| own.id() == row.id()) {
            rows.push(row.clone());
        }
    }

    let origin = document.at("stock").clone();
    document.set("stock", Node { origin, value: Value::List(rows) });
}

/// `trace = "NAME"` is short for `trace = { file = "NAME" }`.
pub fn spell_out_trace(document: &mut Node) {
    if let Some(trace) = document.get_mut("trace")
        && trace.name().is_some()
    {
        trace.value = Value::Table(vec![("file".into(), trace.clone())]);
    }
}
