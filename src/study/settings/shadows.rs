//! Warnings where a setting does less than it seems to, or more.

use super::setting::{Setting, is_set};
use crate::error::{Complaint, listed};
use crate::study::input::Node;

/// A key of one of these tables gives way to the same key of any later one.
const OF_TRACKS: [&str; 3] = ["track_type", "track", "stretch"];

const MOST_SCENARIOS_NAMED: usize = 6;

/// `document` has all the settings.
pub fn of(setting: &Setting, document: &Node) -> Vec<Complaint> {
    let key = setting.key();
    let table = setting.path.split_once('.').map(|(table, _)| table);
    let rank = OF_TRACKS.iter().position(|own| Some(*own) == table);
    let weaker = rank.map_or(&[][..], |rank| &OF_TRACKS[..rank]);
    let stronger = rank.map_or(&[][..], |rank| &OF_TRACKS[rank + 1..]);

    let mut warnings = Vec::new();
    for other in stronger.iter().filter(|other| states(document, Some(other), key)) {
        warnings.push(Complaint::new(
            format!("where a {other} has its own `{key}`, the setting has no effect"),
            format!("set `{other}.*.{key}` too, if it is to hold there"),
        ));
    }
    if setting.is_over_scenario {
        return warnings;
    }

    let overrides = |scenario: &Node| {
        states(scenario, table, key) || stronger.iter().any(|own| states(scenario, Some(own), key))
    };
    if let Some(ids) = scenarios(document, overrides) {
        warnings.push(Complaint::new(
            format!("the setting gives way to the `{key}` of the scenarios {ids}"),
            "choose the scenario first, or begin the path with `scenario.ID.`, to change it there",
        ));
    }
    for other in weaker {
        if let Some(ids) = scenarios(document, |scenario| states(scenario, Some(other), key)) {
            warnings.push(Complaint::new(
                format!(
                    "the setting also hides the `{key}` that the scenarios {ids} give a {other}"
                ),
                format!("set `{other}.ID.{key}` instead, if those are to keep theirs"),
            ));
        }
    }
    warnings
}

/// Whether the file gives the key in any row of a table, or else at the top level.
fn states(document: &Node, table: Option<&str>, key: &str) -> bool {
    let holders = table.map_or(document.items(), |table| document.rows(table));
    holders.iter().filter_map(|holder| holder.get(key)).any(|value| !is_set(value))
}

/// The ids of those of which something is true, as a list; `None` if there are none.
fn scenarios(document: &Node, is_so: impl Fn(&Node) -> bool) -> Option<String> {
    let rows = document.rows("scenario").iter().filter(|scenario| is_so(scenario));
    let ids: Vec<String> = rows.filter_map(Node::id).collect();
    (!ids.is_empty()).then(|| listed(ids, MOST_SCENARIOS_NAMED))
}
