//! Rows that take their missing keys from a named row, as a track does from its type.

use super::document::Node;
use crate::error::{Log, suggest};

/// The keys of one way to say a thing. The first selects that way; the rest only qualify it.
type Way = &'static [&'static str];

const BY_WIRE: Way = &[
    "wire",
    "wire_count",
    "wire_wear_percent",
    "wire_temperature_c",
    "messenger",
    "messenger_count",
];
const BY_RAIL: Way = &["rail", "rail_count", "rail_wear_percent", "rail_temperature_c"];
const BY_LENGTH: Way =
    &["length_m", "section_mm2", "count", "material", "ohm_mm2_per_m", "cable", "temperature_c"];
const BY_FORMULA: Way = &["resistance", "area_m2", "strahl_k"];
const BY_DAVIS_TERMS: Way = &["resistance_n", "resistance_n_per_kmh", "resistance_n_per_kmh2"];
const BY_HEADWAY: Way = &["headway_s", "from_s", "to_s", "offset_s"];

/// Two ways to say one thing. A row that uses one way drops the other.
const ALTERNATIVES: &[[Way; 2]] = &[
    // Tracks.
    [&["length_m"], &["end_m"]],
    [&["line_ohm_per_km"], BY_WIRE],
    [&["rail_ohm_per_km"], BY_RAIL],
    // Substations.
    [&["internal_ohm"], &["regulation_percent"]],
    // Feeders.
    [&["ohm"], BY_LENGTH],
    [&["cable"], &["section_mm2", "material"]],
    // Loads.
    [&["kw"], &["amps"]],
    // Stock.
    [&["effort_kn"], &["max_effort_kn", "max_power_kw"]],
    [&["efficiency_percent"], &["current_a", "rated_v", "motor_ohm"]],
    [&["current_a"], &["efficiency_percent", "regenerates", "regen_min_kmh"]],
    [BY_FORMULA, BY_DAVIS_TERMS],
    // Services.
    [BY_HEADWAY, &["periods"]],
    [BY_HEADWAY, &["departures_s"]],
    [&["periods"], &["departures_s"]],
];

/// These belong to one formula for `curves`, so they go when another is named.
const CURVE_CONSTANTS: &[&str] = &["gauge_m", "curve_constant_m"];

/// Writes the keys of `changes` over those of `base`.
pub fn overlay(base: &mut Node, changes: &Node) {
    for &[one, other] in ALTERNATIVES {
        for (new_way, old_way) in [(one, other), (other, one)] {
            if uses(changes, new_way) && uses(base, old_way) {
                remove_all(base, old_way);
            }
        }
    }
    if changes.get("curves").is_some() {
        remove_all(base, CURVE_CONSTANTS);
    }
    // A track that states its end keeps it when its start moves.
    if changes.get("start_m").is_some() && base.get("end_m").is_some() {
        base.remove("length_m");
    }

    for (key, node) in changes.entries() {
        base.set(key, node.clone());
    }
}

/// Whether a row that gets the key `new` loses what it had under `old`.
pub fn displaces(new: &str, old: &str) -> bool {
    let drops = |new_way: Way, old_way: Way| new_way[0] == new && old_way.contains(&old);
    new == old || ALTERNATIVES.iter().any(|&[one, other]| drops(one, other) || drops(other, one))
}

fn uses(row: &Node, way: Way) -> bool {
    row.get(way[0]).is_some()
}

fn remove_all(row: &mut Node, keys: &[&str]) {
    for key in keys {
        row.remove(key);
    }
}

/// Completes each row of `table` that names one of `parents` under `key`.
pub fn inherit(document: &mut Node, table: &str, key: &str, parents: &[Node], log: &mut Log) {
    let Some(rows) = document.get_mut(table) else { return };

    let ids: Vec<String> = parents.iter().map(|parent| parent.id().unwrap_or_default()).collect();

    for row in rows.items_mut() {
        let Some(name) = row.get(key).and_then(Node::name) else { continue };
        let Some(parent) = ids.iter().position(|id| *id == name) else {
            let remedy = suggest(&name, ids.iter().map(String::as_str));
            log.error(row.at(key).says(format!("unknown {table} type `{name}`"), remedy));
            continue;
        };

        let mut whole = Node { origin: row.origin.clone(), value: parents[parent].value.clone() };
        whole.remove("id");
        overlay(&mut whole, row);
        *row = whole;
    }
}
