//! How well a window stands for the rest of its timetable.

use super::plan::{Plan, Stage, departures};
use crate::notation::{clock, duration};
use crate::study::{DAY_S, Departures, Service, Study};
use std::collections::{BTreeMap, BTreeSet};

const HOUR_S: f64 = 3600.0;
/// The day is searched for its busiest hour in steps of this.
const SEARCH_STEP_S: f64 = 300.0;
/// A window holds the busiest traffic if it has this share of it, on the whole network.
const WHOLE_SHARE: f64 = 0.9;
/// Routes have their peaks at different times, so less is asked of each.
const ROUTE_SHARE: f64 = 0.65;

#[derive(Clone, Debug)]
pub struct Coverage {
    /// Why the window does not show the busiest traffic, if it does not, and what would.
    pub misses_the_busiest: Option<String>,
    /// The trains meet in ways that the window does not show, and no spread stands in for those.
    pub misses_patterns: bool,
    /// The load of the timetable's busiest hour over that of the window's, on the worst route.
    pub hour_factor: f64,
    /// The same for the mean load while the line is in service.
    pub day_factor: f64,
    /// The busiest hour of all routes together, as the keys that would choose it.
    pub busiest: String,
}

impl Default for Coverage {
    fn default() -> Self {
        Self {
            misses_the_busiest: None,
            misses_patterns: false,
            hour_factor: 1.0,
            day_factor: 1.0,
            busiest: String::new(),
        }
    }
}

/// A trip's energy, drawn evenly over some time.
#[derive(Clone, Copy)]
struct Pulse {
    start_s: f64,
    /// As long as the trip takes.
    length_s: f64,
    /// That rounded up to whole headways, with which a regular service is an even load.
    smooth_s: f64,
    joules: f64,
}

/// The trips of some services, over a day either side of the window.
#[derive(Clone, Default)]
struct Load(Vec<Pulse>);

impl Load {
    fn mean_w(&self, from_s: f64, to_s: f64, is_smooth: bool) -> f64 {
        let within_j = |pulse: &Pulse| {
            let length_s = if is_smooth { pulse.smooth_s } else { pulse.length_s };
            let within_s = to_s.min(pulse.start_s + length_s) - from_s.max(pulse.start_s);
            pulse.joules * within_s.max(0.0) / length_s
        };
        self.0.iter().map(within_j).sum::<f64>() / (to_s - from_s)
    }

    /// The highest mean over an hour between two times, or over all of it if less, and its start.
    fn busiest_w(&self, from_s: f64, to_s: f64, is_smooth: bool) -> (f64, f64) {
        let length_s = HOUR_S.min(to_s - from_s);
        let steps = ((to_s - length_s - from_s) / SEARCH_STEP_S).ceil() as usize;
        let mut best = (0.0, from_s);
        for step in 0..=steps {
            let start_s = (from_s + step as f64 * SEARCH_STEP_S).min(to_s - length_s);
            let watts = self.mean_w(start_s, start_s + length_s, is_smooth);
            if watts > best.0 * (1.0 + 1e-9) {
                best = (watts, start_s);
            }
        }
        best
    }

    /// The mean over the time between two others in which any trip is under way or due.
    fn in_service_w(&self, from_s: f64, to_s: f64) -> f64 {
        let mut served_s = 0.0;
        let mut until_s = from_s;
        for pulse in &self.0 {
            let end_s = to_s.min(pulse.start_s + pulse.smooth_s);
            served_s += (end_s - until_s.max(pulse.start_s)).max(0.0);
            until_s = until_s.max(end_s);
        }
        self.mean_w(from_s, to_s, false) * (to_s - from_s) / served_s.max(f64::MIN_POSITIVE)
    }
}

impl Coverage {
    pub fn new(study: &Study, plan: &Plan) -> Self {
        let start_s = plan.start_s;
        let end_s = start_s + plan.slices as f64 * study.timing.step_s;
        // A sketch passes nothing anyway, and has a service for every trip.
        if end_s - start_s >= DAY_S - 1.0 || study.report.sketch {
            return Self::default();
        }

        let day_s = (start_s / DAY_S).floor() * DAY_S;
        let mut routes: BTreeMap<String, Load> = BTreeMap::new();
        let mut whole = Load::default();
        for (index, service) in study.services.iter().enumerate() {
            let pulses = pulses(study, plan, index, day_s);
            whole.0.extend(&pulses);
            let name = format!(
                "{} on the route {}",
                study.stock[service.stock].id, service.journeys[0].route.id
            );
            routes.entry(name).or_default().0.extend(pulses);
        }
        for load in routes.values_mut().chain([&mut whole]) {
            load.0.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        }

        let mut coverage = Self::default();
        let named = routes.iter().map(|(id, load)| (id.clone(), load, ROUTE_SHARE));
        for (name, load, share) in
            [("the line".into(), &whole, WHOLE_SHARE)].into_iter().chain(named)
        {
            let (busiest_w, busiest_s) = load.busiest_w(day_s, day_s + DAY_S + HOUR_S, true);
            let keys = format!(
                "`start_s` = \"{}\" and `end_s` = \"{}\"",
                clock(busiest_s),
                clock(busiest_s + HOUR_S)
            );
            let seen = |is_smooth: bool| load.busiest_w(start_s, end_s, is_smooth).0;
            if seen(true).max(seen(false)) < share * busiest_w
                && coverage.misses_the_busiest.is_none()
            {
                let cause =
                    format!("the window misses the busiest hour of {name}; let it take in {keys}");
                coverage.misses_the_busiest = Some(cause);
            }
            if coverage.busiest.is_empty() {
                coverage.busiest = keys;
            }

            let day_w = load.in_service_w(day_s, day_s + DAY_S);
            coverage.hour_factor = coverage.hour_factor.max(busiest_w / seen(false));
            coverage.day_factor =
                coverage.day_factor.max(day_w / load.in_service_w(start_s, end_s));
        }
        coverage.misses_the_busiest =
            coverage.misses_the_busiest.or(too_short(study, start_s, end_s));
        coverage.misses_patterns =
            study.timing.spread.is_none() && has_other_patterns(study, start_s, end_s);
        coverage
    }
}

/// Whether a service has a headway that the window lacks, or the headways repeat together only after it.
fn has_other_patterns(study: &Study, start_s: f64, end_s: f64) -> bool {
    let mut cycle_s = 1;
    for service in &study.services {
        let headways_s = |from_s: f64, to_s: f64| -> BTreeSet<u64> {
            let times_s: Vec<f64> =
                departures(&service.departures, from_s - HOUR_S, to_s + HOUR_S).collect();
            let within = times_s.windows(2).filter(|pair| pair[1] > from_s && pair[0] < to_s);
            let gaps_s = within.map(|pair| pair[1] - pair[0]).filter(|gap_s| *gap_s <= HOUR_S);
            gaps_s.map(|gap_s| (gap_s.round() as u64).max(1)).collect()
        };
        let seen_s = headways_s(start_s, end_s);
        if !headways_s(start_s, start_s + DAY_S).is_subset(&seen_s) {
            return true;
        }
        // The least common multiple, as far as a day.
        if let Some(&headway_s) = seen_s.first() {
            let multiples = (1..).map(|count| count * cycle_s);
            cycle_s = multiples
                .into_iter()
                .find(|s| s % headway_s == 0 || *s > DAY_S as u64)
                .unwrap_or(cycle_s);
        }
    }

    // A timetable that lies within the window from its first departure to its last has shown all.
    let is_beyond = |service: &Service| match &service.departures {
        Departures::Endless { .. } => true,
        Departures::Daily(times_s) => {
            times_s.iter().any(|time_s| !(start_s..end_s).contains(time_s))
        }
    };
    cycle_s as f64 > end_s - start_s + 1.0 && study.services.iter().any(is_beyond)
}

/// A window that is shorter than a headway does not show all that the trains of that service do.
fn too_short(study: &Study, start_s: f64, end_s: f64) -> Option<String> {
    let headway_s = |departures: &Departures| match departures {
        Departures::Endless { headway_s, .. } => Some(*headway_s),
        Departures::Daily(times_s) => {
            let next = times_s.partition_point(|time_s| *time_s < start_s);
            let gap_s = times_s.get(next)? - times_s.get(next.checked_sub(1)?)?;
            (gap_s <= HOUR_S).then_some(gap_s)
        }
    };
    study.services.iter().find_map(|service| {
        let headway_s = headway_s(&service.departures).filter(|s| *s > end_s - start_s + 1e-6)?;
        Some(format!(
            "the window is shorter than the headway of {}; give it a later `end_s`, for at least {}",
            service.id,
            duration(headway_s)
        ))
    })
}

fn pulses(study: &Study, plan: &Plan, index: usize, day_s: f64) -> Vec<Pulse> {
    let service = &study.services[index];
    let train = study.train(service);
    let stages = &plan.stages[index];
    let length_s: f64 = stages.iter().map(|stage| stage.hop.end.time_s + stage.dwell_s).sum();
    let drawn = |stage: &Stage| {
        let steps = stage.hop.samples.windows(2);
        steps.map(|pair| (pair[1].drawn - pair[0].drawn).max(0.0)).sum::<f64>()
    };
    let joules = stages.iter().map(drawn).sum::<f64>() * train.watts_per_drawn()
        + train.auxiliaries_w * length_s;

    let times_s: Vec<f64> =
        departures(&service.departures, day_s - DAY_S, day_s + 2.0 * DAY_S).collect();
    let pulse = |(index, start_s): (usize, &f64)| {
        let gap_s = |next: usize| Some(times_s.get(next)? - times_s.get(next.checked_sub(1)?)?);
        let headway_s = match service.departures {
            Departures::Endless { headway_s, .. } => Some(headway_s),
            Departures::Daily(_) => {
                [index + 1, index].into_iter().filter_map(gap_s).find(|s| *s <= HOUR_S)
            }
        };
        let smooth_s =
            headway_s.filter(|s| *s > 0.0).map_or(length_s, |s| (length_s / s).ceil() * s);
        Pulse { start_s: *start_s, length_s, smooth_s, joules }
    };
    times_s.iter().enumerate().map(pulse).collect()
}
