//! The TOML file of a sketch, which names the tables and marks what is assumed.

use super::times::LEAST_DWELL_S;
use crate::exchange::gtfs::assumed::{Assumed, Usual, usual};
use crate::exchange::gtfs::geometry::{Degrees, Plane};
use crate::exchange::gtfs::mode::Mode;
use crate::exchange::gtfs::supply::Site;
use crate::notation::clock;
use std::collections::BTreeSet;
use toml_edit::Value;

/// A substation's assumed voltage at no load, over the nominal voltage.
const NO_LOAD_FACTOR: f64 = 1.08;
/// The invented price of a substation's building, as a multiple of that of one rectifier group.
const BUILDING_COST_FACTOR: f64 = 1.6;
/// The types on offer have up to so many groups, each of which drops this much at its rated current.
const MOST_GROUPS: u32 = 3;
const REGULATION_PERCENT: f64 = 6.0;

pub fn study_file(assumed: &Assumed, plane: Plane, window_s: [u32; 2], sites: &[Site]) -> String {
    let mut sections =
        vec![heading(assumed, plane), report(assumed, sites), traffic(assumed, window_s)];
    for &mode in &assumed.modes {
        sections.push(track_type_and_stock(assumed, mode));
    }
    sections.push(equipment(assumed.nominal_v));
    sections.push(offers(assumed));
    sections.join("\n")
}

fn heading(assumed: &Assumed, plane: Plane) -> String {
    let Degrees { latitude, longitude } = plane.origin;
    let feed = assumed.request.feed.file_stem().unwrap_or_default().to_string_lossy();
    let name = Value::from(format!("{feed}, {} (sketch)", assumed.request.date));
    let nominal_v = assumed.nominal_v;
    format!(
        r#"# A sketch from a GTFS timetable. Correct what is marked as assumed, then remove `sketch`.
# Coordinates are metres east and north of latitude {latitude}, longitude {longitude}.

format = 1
name = {name}
nominal_v = {nominal_v} # assumed

junction = "junctions.csv"
track = "tracks.csv"
station = "stations.csv"
route = "routes.csv"
service = "services.csv"
"#
    )
}

fn report(assumed: &Assumed, sites: &[Site]) -> String {
    let line = |sentence: &String| format!("  {},\n", Value::from(sentence));
    let lines: String = assumptions(assumed, sites).iter().map(line).collect();
    format!("[report]\nsketch = true\nassumed = [\n{lines}]\n")
}

/// The sentences for page one of the report.
fn assumptions(assumed: &Assumed, sites: &[Site]) -> [String; 6] {
    let proposed = sites.iter().filter(|site| site.is_proposed).count();
    let substations = if proposed == 0 {
        "Substations lie where the file put them".into()
    } else {
        let all = sites.len();
        format!("{proposed} of the {all} substations are proposed from spacing and load")
    };

    let nominal_v = assumed.nominal_v;
    let voltage_source = match assumed.request.nominal_v {
        Some(_) => "was given for the import",
        None => "is the default for the route type",
    };

    let stock: BTreeSet<&str> = assumed.modes.iter().map(|mode| assumed.stock(*mode)).collect();
    let stock = Vec::from_iter(stock).join(" and ");

    [
        "Only the timetable and the course of the lines come from the feed, \
         which has no electrical data."
            .into(),
        format!("{substations}; their voltages, resistances and cables are guesses."),
        format!("The nominal voltage of {nominal_v} V {voltage_source}."),
        "All lines are level, straight double track with no sectioning. \
         Line, rails, leakage, cross-bonds and ties are typical values."
            .into(),
        format!(
            "The vehicles are the built-in {stock}. \
             They dwell at least {LEAST_DWELL_S} s, and take no power at layovers."
        ),
        "For a design, the sites are evenly spaced, and the types of substation and their prices \
         are invented."
            .into(),
    ]
}

fn traffic(assumed: &Assumed, window_s: [u32; 2]) -> String {
    let window = if assumed.request.whole_day { "the whole day" } else { "the busiest hour" };
    let [start, end] = window_s.map(|time_s| clock(time_s.into()));
    format!(
        r#"[traffic] # {window}
start_s = "{start}"
end_s = "{end}"
step_s = 1
"#
    )
}

fn track_type_and_stock(assumed: &Assumed, mode: Mode) -> String {
    let Usual { line_ohm_per_km, rail, earth_s_per_km, .. } = usual(mode);
    let id = mode.id();
    let stock = assumed.stock(mode);
    format!(
        r#"[[track_type]] # assumed
id = "{id}"
line_ohm_per_km = {line_ohm_per_km}
rail = "{rail}"
earth_s_per_km = {earth_s_per_km}

[[stock]] # assumed
id = "{id}"
type = "{stock}"
"#
    )
}

fn equipment(nominal_v: f64) -> String {
    let no_load_v = (NO_LOAD_FACTOR * nominal_v).round();
    format!(
        r#"[[substation]] # assumed
file = "substations.csv"
no_load_v = {no_load_v}
feeder_ohm = 0.004
return_ohm = 0.004

[[cross_bond]] # assumed
file = "cross-bonds.csv"
ohm = 0.0005

[[tie]] # assumed
file = "ties.csv"
ohm = 0.001
"#
    )
}

/// No other job reads these.
fn offers(assumed: &Assumed) -> String {
    let Usual { group_kw, group_cost, .. } = usual(assumed.busiest);
    let no_load_v = (NO_LOAD_FACTOR * assumed.nominal_v).round();
    let mut text =
        r#"# `railvolt design` puts substations on these sites in place of those that are proposed.
[design] # assumed
outages = ["substation"]

[[site]] # assumed
file = "sites.csv"
feeder_ohm = 0.004
return_ohm = 0.004
"#
        .to_string();

    for groups in 1..=MOST_GROUPS {
        let cost = (BUILDING_COST_FACTOR + f64::from(groups)) * group_cost;
        text += &format!(
            r#"
[[substation_type]] # assumed, with an invented price
id = "{groups} x {group_kw} kW"
cost = {cost:.0}
no_load_v = {no_load_v}
groups = {groups}
rated_kw = {group_kw}
regulation_percent = {REGULATION_PERCENT}
duty_class = "VI"
"#
        );
    }
    text
}
