//! Laying the keys and tables of a scenario over those of the base case.

use super::rows::{change_rows, has_id};
use crate::error::{Log, suggest};
use crate::study::format::{self, ScenarioRow};
use crate::study::input::{Files, Node, Value, overlay};
use crate::study::resolve::Scenario;
use crate::study::table_files::expand_files;

/// A table whose rows have no effect until a row of another table names them.
struct Definitions {
    table: &'static str,
    /// The table that names them, and its key for that.
    user: &'static str,
    key: &'static str,
}

const TRACK_TYPES: Definitions = Definitions { table: "track_type", user: "track", key: "type" };
const STOCK: Definitions = Definitions { table: "stock", user: "service", key: "stock" };

/// The document of the base case, as it would be written with the scenario's changes.
pub fn changed_document(base: &Node, scenario: Scenario, files: &mut Files, log: &mut Log) -> Node {
    let mut changes = scenario.node.clone();
    for own_key in ScenarioRow::KEYS {
        changes.remove(own_key);
    }
    expand_files(&mut changes, files, log);

    let mut document = base.clone();
    for id in &scenario.row.remove {
        if !remove_rows(&mut document, id) {
            let cause = format!("no row has the id `{id}`");
            log.error(scenario.node.at("remove").says(cause, "check the spelling"));
        }
    }
    remove_replaced_traffic(&mut document, &changes);
    for (key, change) in changes.entries() {
        change_key(&mut document, key, change, log);
    }

    TRACK_TYPES.refuse_unused(base, &changes, &document, log);
    // The vehicles of a trace may name any stock.
    if document.get("trace").is_none() {
        STOCK.refuse_unused(base, &changes, &document, log);
    }
    document
}

/// Removes the rows with an id from every table but that of the scenarios.
/// Returns whether there were any.
fn remove_rows(document: &mut Node, id: &str) -> bool {
    let Value::Table(tables) = &mut document.value else { return false };
    let mut found = false;
    for (name, table) in tables {
        if name != "scenario" && table.items().iter().any(|row| has_id(row, id)) {
            let kept = table.items().iter().filter(|row| !has_id(row, id));
            table.value = Value::List(kept.cloned().collect());
            found = true;
        }
    }
    found
}

/// A trace takes the place of the services, and services that of the trace.
pub fn remove_replaced_traffic(document: &mut Node, changes: &Node) {
    if changes.get("trace").is_some() {
        for key in ["service", "traffic", "spread"] {
            document.remove(key);
        }
    }
    if changes.get("service").is_some() {
        document.remove("trace");
    }
}

/// A `[[table]]` changes row by row and a `[table]` key by key. All else is replaced whole, as is
/// a trace.
fn change_key(document: &mut Node, key: &str, change: &Node, log: &mut Log) {
    let Some(given) = document.get_mut(key) else {
        document.set(key, change.clone());
        return;
    };

    let both_have_keys = matches!(given.value, Value::Table(_)) && !change.entries().is_empty();
    if key == "scenario" {
        log.error(change.origin.says("a scenario cannot hold scenarios", "list them side by side"));
    } else if format::columns(key).is_some() {
        change_rows(key, given, change, log);
    } else if both_have_keys && key != "trace" {
        overlay(given, change);
    } else {
        document.set(key, change.clone());
    }
}

impl Definitions {
    /// A mistyped id would add a row that nothing uses, and leave the base case as it is.
    fn refuse_unused(&self, base: &Node, changes: &Node, changed: &Node, log: &mut Log) {
        let Self { table, user, key } = *self;
        let known: Vec<String> = base.rows(table).iter().filter_map(Node::id).collect();
        let is_used = |id: &str| {
            let mut named = changed.rows(user).iter().filter_map(|row| row.get(key)?.name());
            named.any(|name| name == id)
        };

        for row in changes.rows(table) {
            let Some(id) = row.id() else { continue };
            if !known.contains(&id) && !is_used(&id) {
                log.error(row.origin.says(
                    format!("no {user} uses the {table} `{id}`"),
                    suggest(&id, known.iter().map(String::as_str)),
                ));
            }
        }
    }
}
