//! The graphic timetable of one service's route. Time runs upwards.

use super::style::OrderShown;
use super::train_run::journey_chart;
use crate::output::slug;
use crate::report::draw::{Axis, Chart, Figure, GREY, Pen, Xy};
use crate::simulation::RunResults;
use crate::study::{Journey, Service, Study};
use crate::traffic::{PathPoint, Plan, Stage, TripTimes};
use std::collections::HashMap;

/// The figure covers no more time than this, around the lowest line voltage.
const MOST_SHOWN_S: f64 = 7200.0;
/// A trip that left longer than this before the time shown is not looked at.
const LONGEST_TRIP_S: f64 = 6.0 * 3600.0;
/// A piece of a path counts as at least this long, so that its speed is defined.
const LEAST_PIECE_S: f64 = 1e-9;

const PLOT_PX: f64 = 380.0;

/// So many services get a colour and a name, each with a thinner line than the one before.
const NAMED_SERVICES: usize = 4;
const FIRST_WIDTH_PX: f64 = 1.6;
const THINNING_PX: f64 = 0.3;
const OTHER_SERVICES: Pen = Pen::solid(GREY, 0.5);

/// The time that the figure covers.
#[derive(Clone, Copy)]
struct Period {
    from_s: f64,
    to_s: f64,
}

/// It shows the trips of all services, wherever they share the way out of this one.
pub fn figure(study: &Study, plan: &Plan, results: &RunResults, service: usize) -> Figure {
    let journey = &study.services[service].journeys[0];
    let period = Period::shown(results);

    let title = format!("Graphic timetable, route {}", journey.route.id);
    let time_axis = Axis::clock().with(period.from_s).with(period.to_s);
    let mut chart = journey_chart(&title, journey, time_axis);
    chart.plot_height = PLOT_PX;

    let mut stages_km = HashMap::new();
    let mut services_shown = OrderShown::default();
    for (number, trip) in plan.trips.iter().enumerate() {
        if !(period.from_s - LONGEST_TRIP_S..period.to_s).contains(&trip.departure_s) {
            continue;
        }
        let path = trip_path(study, plan, results, number);
        if path.last().is_none_or(|last| last.time_s < period.from_s) {
            continue;
        }
        let service = &study.services[trip.service];
        let stages_km: &mut Vec<_> = stages_km.entry(trip.service).or_insert_with(|| {
            plan.stages[trip.service]
                .iter()
                .map(|stage| stops_km(journey, service, stage))
                .collect()
        });
        let points = period.clip(&on_route(&plan.stages[trip.service], stages_km, &path));
        if moves(&points) {
            draw_trip(&mut chart, service, services_shown.rank(trip.service), points);
        }
    }
    chart.figure(&format!("timetable-{}", slug(&journey.route.id)))
}

impl Period {
    fn shown(results: &RunResults) -> Self {
        let centre_s = results.line_low.map_or(results.start_s, |low| low.time_s);
        let latest_start_s = results.end_s - MOST_SHOWN_S;
        let from_s = (centre_s - MOST_SHOWN_S / 2.0).min(latest_start_s).max(results.start_s);
        Self { from_s, to_s: results.end_s.min(from_s + MOST_SHOWN_S) }
    }

    /// The part of a path of (km, time) that lies within it.
    fn clip(self, path: &[Xy]) -> Vec<Xy> {
        let mut clipped = Vec::new();
        for piece in path.windows(2) {
            let (start_km, start_s) = piece[0];
            let (end_km, end_s) = piece[1];
            if end_s > self.from_s && start_s < self.to_s {
                let piece_s = (end_s - start_s).max(LEAST_PIECE_S);
                for time_s in [start_s.max(self.from_s), end_s.min(self.to_s)] {
                    let km = start_km + (end_km - start_km) * (time_s - start_s) / piece_s;
                    clipped.push((km, time_s));
                }
            }
        }
        clipped
    }
}

/// As the trip was run if the run kept it, and else as it was planned.
fn trip_path(study: &Study, plan: &Plan, results: &RunResults, trip: usize) -> Vec<PathPoint> {
    match results.trips.iter().find(|log| log.trip == trip) {
        Some(log) => log.path.clone(),
        None => planned_path(study, plan, trip),
    }
}

fn planned_path(study: &Study, plan: &Plan, trip: usize) -> Vec<PathPoint> {
    let trip = &plan.trips[trip];
    let TripTimes { departure_s, dwells_s } = plan.timing(study, trip, 0);

    let mut path = Vec::new();
    let mut time_s = departure_s;
    for (index, (stage, dwell_s)) in plan.stages[trip.service].iter().zip(dwells_s).enumerate() {
        let hop = &stage.hop.end;
        let arrival_s = time_s + hop.time_s;
        path.push(PathPoint { stage: index, time_s, distance_m: 0.0 });
        path.push(PathPoint { stage: index, time_s: arrival_s, distance_m: hop.distance_m });
        time_s += hop.time_s + dwell_s;
    }
    path
}

/// The path of a trip of any service as (km, time) on the route that is shown.
/// `stages_km` has the [`stops_km`] of its stages. The km is NaN where it leaves that route.
fn on_route(stages: &[Stage], stages_km: &[[f64; 2]], path: &[PathPoint]) -> Vec<Xy> {
    let points = path.iter().map(|point| {
        let stage = &stages[point.stage];
        let [from_km, to_km] = stages_km[point.stage];
        let km = from_km + (to_km - from_km) * point.distance_m / stage.hop.end.distance_m;
        (km, point.time_s)
    });
    points.collect()
}

/// A stop of any service counts as the route's if it is on it or has the name of one that is.
fn stops_km(shown: &Journey, service: &Service, stage: &Stage) -> [f64; 2] {
    stage.ends(service).map(|stop| {
        let place = service.journeys[stage.journey].route.place_at(stop.distance_m);
        let namesake = || shown.stops.iter().find(|known| known.name == stop.name);
        let distance_m = shown.route.passes(place).next().or_else(|| Some(namesake()?.distance_m));
        distance_m.map_or(f64::NAN, |distance_m| distance_m / 1000.0)
    })
}

/// Whether a path covers any distance on the route.
fn moves(points: &[Xy]) -> bool {
    let mut pieces = points.iter().zip(points.iter().skip(1));
    pieces.any(|((from_km, _), (to_km, _))| (from_km - to_km).abs() > 0.0)
}

/// `rank` is that of its service among those shown.
fn draw_trip(chart: &mut Chart, service: &Service, rank: usize, points: Vec<Xy>) {
    if rank < NAMED_SERVICES {
        let width_px = FIRST_WIDTH_PX - THINNING_PX * rank as f64;
        let pen = Pen { dash: None, ..Pen::nth(rank, width_px) };
        chart.line(&format!("Service {}", service.id), points, pen);
    } else {
        chart.line("Other services", points, OTHER_SERVICES);
    }
}
