//! Rows that take their missing keys from a named row, as a track does from its type.

use super::Node;
use crate::error::{Log, suggest};

/// Sets of keys that say one thing in two ways. A row that uses one way drops the other.
const ALTERNATIVES: &[(&[&str], &[&str])] = &[
    (
        &["line_ohm_per_km"],
        &[
            "wire",
            "wire_count",
            "wire_wear_percent",
            "wire_temperature_c",
            "messenger",
            "messenger_count",
        ],
    ),
    (&["rail_ohm_per_km"], &["rail", "rail_count", "rail_wear_percent", "rail_temperature_c"]),
    (
        &["ohm"],
        &[
            "length_m",
            "section_mm2",
            "count",
            "material",
            "ohm_mm2_per_m",
            "cable",
            "temperature_c",
        ],
    ),
    (&["cable"], &["section_mm2", "material"]),
    (&["kw"], &["amps"]),
    (&["effort_kn"], &["max_effort_kn", "max_power_kw"]),
    (&["efficiency_percent"], &["current_a", "rated_v", "motor_ohm"]),
    (&["current_a"], &["efficiency_percent", "regenerates", "regen_min_kmh"]),
    (
        &["resistance", "area_m2", "strahl_k"],
        &["resistance_n", "resistance_n_per_kmh", "resistance_n_per_kmh2"],
    ),
    (&["headway_s", "from_s", "to_s", "offset_s"], &["periods"]),
    (&["headway_s", "from_s", "to_s", "offset_s"], &["departures_s"]),
    (&["periods"], &["departures_s"]),
];

/// Writes the keys of `changes` over those of `base`.
pub fn overlay(base: &mut Node, changes: &Node) {
    for (one, other) in ALTERNATIVES.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
        // The first key of a set selects that way; the rest only qualify it.
        if changes.get(one[0]).is_some() && base.get(other[0]).is_some() {
            other.iter().for_each(|key| drop(base.remove(key)));
        }
    }
    if changes.get("curves").is_some() {
        ["gauge_m", "curve_constant_m"].iter().for_each(|key| drop(base.remove(key)));
    }
    for (key, node) in changes.entries() {
        base.set(key, node.clone());
    }
}

/// Completes each row of `table` that names one of `parents` under `key`.
pub fn inherit(document: &mut Node, table: &str, key: &str, parents: &[Node], log: &mut Log) {
    let ids: Vec<String> =
        parents.iter().map(|p| p.get("id").and_then(Node::name).unwrap_or_default()).collect();
    for row in document.get_mut(table).map_or(&mut [][..], Node::items_mut) {
        let Some(name) = row.get(key).and_then(Node::name) else { continue };
        let Some(found) = ids.iter().position(|id| *id == name) else {
            let remedy = suggest(&name, ids.iter().map(String::as_str));
            log.error(row.at(key).says(format!("unknown {table} type `{name}`"), remedy));
            continue;
        };
        let mut whole = Node { origin: row.origin.clone(), value: parents[found].value.clone() };
        whole.remove("id");
        overlay(&mut whole, row);
        *row = whole;
    }
}
