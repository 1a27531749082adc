//! How well a window stands for the rest of its timetable.

use super::departures::{LONGEST_HEADWAY_S, departures_between, headway_before_s};
use super::load::{BusiestHour, Drawn, Load, Pulse, pulses};
use super::stages::Stage;
use super::window::Window;
use crate::notation::{clock, duration};
use crate::study::{DAY_S, Departures, HOUR_S, Service, Study};
use crate::traffic::Coverage;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A window holds the busiest traffic if it has this share of it, on the whole network.
const WHOLE_SHARE: f64 = 0.9;
/// Routes have their peaks at different times, so less is asked of each.
const ROUTE_SHARE: f64 = 0.65;
/// A window shows a whole day, or a whole cycle of headways, though it is this much shorter.
const SHORTFALL_S: f64 = 1.0;
/// A window is as long as a headway though rounding leaves it this much shorter.
const ROUNDING_S: f64 = 1e-6;

pub fn coverage(study: &Study, stages: &[Arc<[Stage]>], window: Window) -> Coverage {
    let mut coverage = Coverage::default();
    // A sketch passes nothing anyway, and has a service for every trip.
    if window.length_s() >= DAY_S - SHORTFALL_S || study.report.sketch {
        return coverage;
    }

    let day_s = (window.start_s / DAY_S).floor() * DAY_S;
    let day = Window { start_s: day_s, end_s: day_s + DAY_S };
    for part in parts(study, stages, day_s) {
        part.compare(window, day, &mut coverage);
    }

    if coverage.misses_the_busiest.is_none() {
        coverage.misses_the_busiest = shorter_than_a_headway(study, window);
    }
    coverage.misses_patterns = study.timing.spread.is_none() && has_other_patterns(study, window);
    coverage
}

/// The whole network, or one stock on one route.
struct Part {
    name: String,
    load: Load,
    /// Of its busiest hour, that the window must hold.
    needed_share: f64,
}

/// The whole network comes first.
fn parts(study: &Study, stages: &[Arc<[Stage]>], day_s: f64) -> Vec<Part> {
    let mut all = Vec::new();
    let mut by_route: BTreeMap<String, Vec<Pulse>> = BTreeMap::new();
    for (service, stages) in study.services.iter().zip(stages) {
        let pulses = pulses(service, study.train(service), stages, day_s);
        all.extend(&pulses);

        let stock = &study.stock[service.stock].id;
        let route = &service.journeys[0].route.id;
        by_route.entry(format!("{stock} on the route {route}")).or_default().extend(pulses);
    }

    let whole = Part { name: "the line".into(), load: Load::new(all), needed_share: WHOLE_SHARE };
    let mut parts = vec![whole];
    for (name, pulses) in by_route {
        parts.push(Part { name, load: Load::new(pulses), needed_share: ROUTE_SHARE });
    }
    parts
}

impl Part {
    /// Adds what the window misses of this part's day. The first part to give a text decides it.
    fn compare(&self, window: Window, day: Window, coverage: &mut Coverage) {
        // The busiest hour may start just before midnight.
        let searched = Window { end_s: day.end_s + HOUR_S, ..day };
        let busiest = self.load.busiest_hour(searched, Drawn::OverWholeHeadways);
        if coverage.busiest.is_empty() {
            coverage.busiest = keys_of(busiest);
        }

        let seen_smooth_w = self.load.busiest_hour(window, Drawn::OverWholeHeadways).mean_w;
        let seen_w = self.load.busiest_hour(window, Drawn::OverTheTrip).mean_w;
        let is_missed = seen_smooth_w.max(seen_w) < self.needed_share * busiest.mean_w;
        if is_missed && coverage.misses_the_busiest.is_none() {
            coverage.misses_the_busiest = Some(format!(
                "the window misses the busiest hour of {}; let it take in {}",
                self.name,
                keys_of(busiest)
            ));
        }

        let day_factor = self.load.in_service_w(day) / self.load.in_service_w(window);
        coverage.hour_factor = coverage.hour_factor.max(busiest.mean_w / seen_w);
        coverage.day_factor = coverage.day_factor.max(day_factor);
    }
}

/// The keys of a study that would choose this hour.
fn keys_of(hour: BusiestHour) -> String {
    let start = clock(hour.start_s);
    let end = clock(hour.start_s + HOUR_S);
    format!("`start_s` = \"{start}\" and `end_s` = \"{end}\"")
}

/// A window that is shorter than a headway does not show all that the trains of that service do.
fn shorter_than_a_headway(study: &Study, window: Window) -> Option<String> {
    for service in &study.services {
        if let Some(headway_s) = headway_at_s(&service.departures, window.start_s)
            && headway_s > window.length_s() + ROUNDING_S
        {
            return Some(format!(
                "the window is shorter than the headway of {}; \
                 give it a later `end_s`, for at least {}",
                service.id,
                duration(headway_s)
            ));
        }
    }
    None
}

fn headway_at_s(departures: &Departures, at_s: f64) -> Option<f64> {
    match departures {
        Departures::Endless { headway_s, .. } => Some(*headway_s),
        Departures::Daily(times_s) => {
            let next = times_s.partition_point(|time_s| *time_s < at_s);
            headway_before_s(times_s, next)
        }
    }
}

/// Whether a service has a headway that the window lacks, or the headways repeat together only after it.
fn has_other_patterns(study: &Study, window: Window) -> bool {
    let day = Window { end_s: window.start_s + DAY_S, ..window };
    let mut cycle_s = 1;
    for service in &study.services {
        let seen_s = headways_s(service, window);
        if !headways_s(service, day).is_subset(&seen_s) {
            return true;
        }
        if let Some(&shortest_s) = seen_s.first() {
            cycle_s = common_cycle_s(cycle_s, shortest_s);
        }
    }

    // A timetable that lies within the window from its first departure to its last has shown all.
    cycle_s as f64 > window.length_s() + SHORTFALL_S
        && study.services.iter().any(|service| leaves_outside(service, window))
}

/// Those that reach into a window, in whole seconds.
fn headways_s(service: &Service, window: Window) -> BTreeSet<u64> {
    let from_s = window.start_s - LONGEST_HEADWAY_S;
    let to_s = window.end_s + LONGEST_HEADWAY_S;
    let times_s: Vec<f64> = departures_between(&service.departures, from_s, to_s).collect();

    let mut headways_s = BTreeSet::new();
    for pair in times_s.windows(2) {
        let gap_s = pair[1] - pair[0];
        if pair[1] > window.start_s && pair[0] < window.end_s && gap_s <= LONGEST_HEADWAY_S {
            headways_s.insert((gap_s.round() as u64).max(1));
        }
    }
    headways_s
}

/// The least common multiple, as far as a day.
fn common_cycle_s(cycle_s: u64, headway_s: u64) -> u64 {
    let mut multiple_s = cycle_s;
    while !multiple_s.is_multiple_of(headway_s) && multiple_s <= DAY_S as u64 {
        multiple_s += cycle_s;
    }
    multiple_s
}

fn leaves_outside(service: &Service, window: Window) -> bool {
    match &service.departures {
        Departures::Endless { .. } => true,
        Departures::Daily(times_s) => {
            times_s.iter().any(|time_s| !(window.start_s..window.end_s).contains(time_s))
        }
    }
}
