//! The table of checks.

use crate::output::{Cell, Table, row};
use crate::rules::{Check, greatest};
use crate::study::{Place, Study};

pub fn checks(study: &Study, checks: &[Check]) -> Table {
    let columns = "rule_set, rule, value, limit, unit, verdict, where, time_s, margin_percent, \
                   basis, note, near, case, case_kind";
    Table::new(columns, checks.iter().map(|check| check_row(study, check)))
}

/// Several lists of checks, each under its name in a first column.
pub fn checks_by<'a>(
    heading: &str,
    study: &Study,
    lists: impl Iterator<Item = (String, &'a [Check])>,
) -> Table {
    let mut all = checks(study, &[]);
    all.columns.insert(0, heading.into());
    for (name, list) in lists {
        for mut row in checks(study, list).rows {
            row.insert(0, Cell::from(&name));
            all.rows.push(row);
        }
    }
    all
}

fn check_row(study: &Study, check: &Check) -> Vec<Cell> {
    row![
        &check.rule_set,
        &check.rule,
        check.value,
        check.limit,
        check.unit,
        check.verdict.to_string(),
        &check.location,
        check.time_s.map(Cell::Exact),
        check.margin_percent,
        check.basis.map(|basis| basis.words()),
        &check.note,
        check.place.and_then(|place| nearest_station(study, place)),
        &check.case,
        check.case_class,
    ]
}

/// The name of the station that is nearest along the tracks.
fn nearest_station(study: &Study, place: Place) -> Option<&String> {
    if study.stations.is_empty() || study.tracks.get(place.track)?.holds(place.at_m).is_none() {
        return None;
    }
    let ways = &study.ways_on_the_ground(place, &study.geometry.abreast);
    let by_nearness = study.stations.iter().flat_map(|station| {
        let distances_m = station.places.iter().filter_map(|platform| ways.to(*platform));
        distances_m.map(|distance_m| (-distance_m, &station.name))
    });
    greatest(by_nearness).map(|(_, name)| name)
}
