//! Which rows of the base case a scenario's row stands for. If there is none, it is added.

use crate::error::Log;
use crate::study::input::{Node, Value, overlay};
use std::collections::BTreeSet;

/// Tables in which a scenario's row with no id changes every row. In the others it is added,
/// unless it names the tracks, the feeder or the place of a row.
const CHANGED_THROUGHOUT: [&str; 13] = [
    "track",
    "track_type",
    "substation",
    "feeder",
    "bond",
    "load",
    "mean_load",
    "service",
    "stock",
    "structure",
    "pipe",
    "limiter",
    "storage",
];

pub fn has_id(row: &Node, id: &str) -> bool {
    row.id().as_deref() == Some(id)
}

/// Lays each of the rows `changes` over those of `table` that it stands for, or adds it.
pub fn change_rows(table_name: &str, table: &mut Node, changes: &Node, log: &mut Log) {
    let mut rows = table.items().to_vec();
    let base_count = rows.len();
    for change in changes.items() {
        // Only an id reaches a row that the scenario has added itself.
        let searched = if change.id().is_some() { rows.len() } else { base_count };
        if change_those_meant(table_name, &mut rows[..searched], change) {
            continue;
        }

        let is_of_bonds = matches!(table_name, "cross_bond" | "tie");
        if is_of_bonds && rows.iter().any(|row| shares_a_pair(row, change) && widens(row, change)) {
            log.error(change.origin.says(
                "this wider spacing would add bonds to those that the base case has between these \
                 tracks",
                "give `tracks` as the base case does, to change its spacing",
            ));
        }
        rows.push(change.clone());
    }
    table.value = Value::List(rows);
}

/// Returns whether `change` stood for any of the rows. One with no keys stands for none.
fn change_those_meant(table_name: &str, rows: &mut [Node], change: &Node) -> bool {
    if change.entries().is_empty() {
        return false;
    }

    let mut found = false;
    for row in rows {
        if is_meant(table_name, row, change) {
            overlay(row, change);
            found = true;
        }
    }
    found
}

/// Whether a scenario's row stands for a row of the base case, and so changes it.
pub fn is_meant(table_name: &str, row: &Node, change: &Node) -> bool {
    if let Some(id) = change.id() {
        return has_id(row, &id);
    }

    let same = |key: &str| names(change, key).is_some_and(|own| names(row, key) == Some(own));
    match table_name {
        "cross_bond" | "tie" if change.get("tracks").is_none() => true,
        // Closer bonds on a stretch of its own are further bonds.
        "cross_bond" | "tie" => {
            let same_if_given = |key: &str| change.get(key).is_none() || same(key);
            let same_extent = same_if_given("from_m") && same_if_given("to_m");
            same("tracks") && (same_extent || widens(row, change))
        }
        "booster" => same("feeder"),
        "joint" | "survey" => same("at"),
        _ => CHANGED_THROUGHOUT.contains(&table_name),
    }
}

/// The value of a key as a set of names, whether it is a list, one name, or a cell with several.
pub fn names(row: &Node, key: &str) -> Option<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for text in row.get(key)?.items().iter().filter_map(Node::name) {
        names.extend(text.split('|').map(|name| name.trim().to_string()));
    }
    Some(names)
}

/// Whether two rows of bonds have two or more tracks in common.
fn shares_a_pair(row: &Node, change: &Node) -> bool {
    let Some(own) = names(row, "tracks") else { return false };
    let Some(other) = names(change, "tracks") else { return false };
    own.intersection(&other).count() > 1
}

/// Whether `change` spaces its bonds more widely than `row`.
fn widens(row: &Node, change: &Node) -> bool {
    spacing_m(change).zip(spacing_m(row)).is_some_and(|(new_m, old_m)| new_m > old_m)
}

fn spacing_m(row: &Node) -> Option<f64> {
    row.get("every_m")?.number("every_m").ok()
}
