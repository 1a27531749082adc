//! The trips of one day, gathered into patterns of stops.

use super::feed::{Feed, route_name};
use super::geometry::{Plane, Xy, distance};
use super::stops::{Platform, Station, stations};
use super::{Mode, Request, Tally};
use crate::error::Result;
use crate::limits;
use gtfs_structures::{RawStopTime, RawTrip};
use std::collections::{BTreeMap, HashMap};

/// Arrival and departure; `None` where the feed leaves them blank.
pub type Call = Option<[u32; 2]>;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub line: String,
    pub route_id: String,
    pub mode: Mode,
    pub platforms: Vec<usize>,
    pub shape: Vec<Xy>,
    /// For each hop, the feed's own distance in metres, if it gives a plausible one.
    pub hops_m: Vec<Option<f64>>,
    /// The calls counted from the first departure, each with the departures that have them.
    pub runs: BTreeMap<Vec<Call>, Vec<u32>>,
}

impl Pattern {
    pub fn trips(&self) -> usize {
        self.runs.values().map(Vec::len).sum()
    }
}

pub struct Schedule {
    pub plane: Plane,
    pub platforms: Vec<Platform>,
    pub stations: Vec<Station>,
    pub station_of: Vec<usize>,
    /// The busiest first.
    pub patterns: Vec<Pattern>,
    /// With those that were then dropped.
    pub trips_on_date: usize,
}

impl Schedule {
    pub fn new(feed: &Feed, request: &Request, tally: &mut Tally) -> Result<Self> {
        let routes = feed.wanted_routes(request)?;
        let trips = feed.trips_on(&request.date, &routes)?;
        let mut calls: HashMap<&str, Vec<&RawStopTime>> =
            trips.iter().map(|trip| (trip.id.as_str(), Vec::new())).collect();
        feed.stop_times.iter().for_each(|call| {
            calls.get_mut(call.trip_id.as_str()).into_iter().for_each(|own| own.push(call))
        });
        calls.values_mut().for_each(|calls| calls.sort_by_key(|call| call.stop_sequence));
        let (mut schedule, platform_of) = Self::with_platforms(feed, &calls)?;
        let mut patterns: BTreeMap<_, Pattern> = BTreeMap::new();
        for trip in trips {
            let own = &calls[trip.id.as_str()];
            let departures = departures(feed, trip, own)?;
            schedule.trips_on_date += departures.len();
            let Some((visits, times)) = schedule.visits(own, &platform_of, departures.len(), tally)
            else {
                continue;
            };
            let (platforms, (route, mode)) = (
                visits.iter().map(|visit| visit.0).collect::<Vec<_>>(),
                routes[trip.route_id.as_str()],
            );
            let pattern = patterns
                .entry((&trip.route_id, &trip.shape_id, platforms.clone()))
                .or_insert_with(|| Pattern {
                    line: route_name(route).into(),
                    route_id: route.id.clone(),
                    mode,
                    platforms,
                    shape: Vec::new(),
                    hops_m: visits
                        .windows(2)
                        .map(|pair| Some(f64::from(pair[1].1? - pair[0].1?)))
                        .collect(),
                    runs: BTreeMap::new(),
                });
            pattern.runs.entry(times).or_default().extend(departures);
        }
        let mut shapes: HashMap<&str, Vec<_>> = HashMap::new();
        feed.shapes.iter().for_each(|point| shapes.entry(&point.id).or_default().push(point));
        shapes.values_mut().for_each(|points| points.sort_by_key(|point| point.sequence));
        for ((_, shape_id, _), mut pattern) in patterns {
            let points = shape_id.as_deref().and_then(|id| shapes.get(id)).into_iter().flatten();
            pattern.shape =
                points.map(|point| schedule.plane.xy(point.latitude, point.longitude)).collect();
            schedule.patterns.push(pattern);
        }
        if schedule.patterns.is_empty() {
            return Err(feed
                .origin
                .says(
                    format!("no trip on {} has two stops with coordinates and times", request.date),
                    "check stop_times.txt and stops.txt",
                )
                .into());
        }
        schedule
            .patterns
            .sort_by_key(|pattern| std::cmp::Reverse(pattern.trips() * pattern.platforms.len()));
        schedule.distances_to_metres();
        Ok(schedule)
    }

    fn with_platforms<'a>(
        feed: &'a Feed,
        calls: &HashMap<&str, Vec<&RawStopTime>>,
    ) -> Result<(Self, HashMap<&'a str, usize>)> {
        let used: std::collections::HashSet<&str> =
            calls.values().flatten().map(|call| call.stop_id.as_str()).collect();
        let on_earth = |&(latitude, longitude): &(f64, f64)| {
            latitude.abs() <= 89.0
                && longitude.abs() <= 180.0
                && (latitude, longitude) != (0.0, 0.0)
        };
        let placed: Vec<_> = feed
            .stops
            .iter()
            .filter(|s| used.contains(s.id.as_str()))
            .filter_map(|s| Some((s, s.latitude.zip(s.longitude).filter(on_earth)?)))
            .collect();
        let median = |value: fn(&(f64, f64)) -> f64| {
            let mut values: Vec<f64> = placed.iter().map(|stop| value(&stop.1)).collect();
            values.sort_by(f64::total_cmp);
            values.get(values.len() / 2).map_or(0.0, |degrees| (degrees * 1000.0).round() / 1000.0)
        };
        let plane = Plane { latitude: median(|at| at.0), longitude: median(|at| at.1) };
        let platform =
            |(stop, (latitude, longitude)): &(&gtfs_structures::Stop, (f64, f64))| Platform {
                name: stop
                    .name
                    .clone()
                    .filter(|name| !name.trim().is_empty())
                    .unwrap_or_else(|| stop.id.clone()),
                parent: stop.parent_station.clone().filter(|id| !id.is_empty()),
                at: plane.xy(*latitude, *longitude),
            };
        let platforms: Vec<Platform> = placed.iter().map(platform).collect();
        if let Some(far) = platforms.iter().find(|platform| distance(platform.at, (0.0, 0.0)) > 5e5)
        {
            return Err(feed
                .origin
                .says(
                    format!("the stop `{}` lies over 500 km from the others", far.name),
                    "correct its coordinates, or choose fewer routes",
                )
                .into());
        }
        let (stations, station_of) = stations(&platforms);
        let platform_of =
            placed.iter().enumerate().map(|(index, stop)| (stop.0.id.as_str(), index)).collect();
        Ok((
            Self { plane, platforms, stations, station_of, patterns: Vec::new(), trips_on_date: 0 },
            platform_of,
        ))
    }

    /// (platform, distance in the feed's unit) and the call at each station; `None` if the trip is dropped.
    #[expect(clippy::type_complexity)]
    fn visits(
        &self,
        calls: &[&RawStopTime],
        platform_of: &HashMap<&str, usize>,
        trips: usize,
        tally: &mut Tally,
    ) -> Option<(Vec<(usize, Option<f32>)>, Vec<Call>)> {
        let (mut visits, mut times): (Vec<(usize, Option<f32>)>, Vec<Call>) =
            (Vec::new(), Vec::new());
        let first_s = calls.first().and_then(|call| call.departure_time.or(call.arrival_time));
        for call in calls {
            let Some(&platform) = platform_of.get(call.stop_id.as_str()) else {
                tally.add("calls at stops with no coordinates were dropped", trips);
                continue;
            };
            let both = call
                .arrival_time
                .or(call.departure_time)
                .zip(call.departure_time.or(call.arrival_time));
            let own = both.zip(first_s).map(|((arrival, departure), first)| {
                [arrival, departure].map(|time_s| time_s.saturating_sub(first))
            });
            match visits
                .last()
                .zip(times.last_mut())
                .filter(|(last, _)| self.station_of[last.0] == self.station_of[platform])
            {
                Some((_, last)) => {
                    *last = last.zip(own).map(|(last, own)| [last[0], own[1]]).or(*last).or(own);
                    tally.add("second calls at the same station were merged with the first", trips);
                }
                None => {
                    visits.push((platform, call.shape_dist_traveled));
                    times.push(own);
                }
            }
        }
        let fault = if visits.len() < 2 {
            "trips with only one stop were dropped"
        } else if times[0].is_none() || times[times.len() - 1].is_none() {
            "trips with no time at their first or last stop were dropped"
        } else {
            return Some((visits, times));
        };
        tally.add(fault, trips);
        None
    }

    /// A feed may use any unit. It is the usual one that makes its distances match the map.
    fn distances_to_metres(&mut self) {
        let straight_m =
            |pair: &[usize]| distance(self.platforms[pair[0]].at, self.platforms[pair[1]].at);
        let hops = self
            .patterns
            .iter()
            .flat_map(|pattern| pattern.platforms.windows(2).zip(&pattern.hops_m));
        let mut ratios: Vec<f64> = hops
            .filter_map(|(pair, given)| {
                Some(straight_m(pair) / given.filter(|given| *given > 0.0)?)
            })
            .collect();
        ratios.sort_by(f64::total_cmp);
        let Some(&ratio) = ratios.get(ratios.len() / 2) else {
            return self.patterns.iter_mut().for_each(|pattern| pattern.hops_m.fill(None));
        };
        let unit_m = [1.0, 1000.0, 1609.344, 0.3048]
            .into_iter()
            .find(|unit_m| (0.75..1.05).contains(&(ratio / unit_m)))
            .unwrap_or(1.05 * ratio);
        for pattern in &mut self.patterns {
            for (pair, hop_m) in pattern.platforms.windows(2).zip(&mut pattern.hops_m) {
                *hop_m = hop_m.map(|given| given * unit_m).filter(|metres| {
                    (0.8 * straight_m(pair)..4.0 * straight_m(pair) + 200.0).contains(metres)
                });
            }
        }
    }

    /// (departure, arrival) of every trip.
    pub fn spans_s(&self) -> Vec<(u32, u32)> {
        let runs = self.patterns.iter().flat_map(|pattern| &pattern.runs);
        runs.flat_map(|(calls, starts)| {
            starts.iter().map(|start| {
                (
                    *start,
                    start.saturating_add(calls.last().copied().flatten().map_or(0, |call| call[0])),
                )
            })
        })
        .collect()
    }
}

/// A trip's own departure, or those of its frequencies.
fn departures(feed: &Feed, trip: &RawTrip, calls: &[&RawStopTime]) -> Result<Vec<u32>> {
    let periods = feed
        .frequencies
        .iter()
        .filter(|period| period.trip_id == trip.id && period.headway_secs > 0);
    let repeated: Vec<u32> = periods
        .flat_map(|p| (p.start_time..p.end_time).step_by(p.headway_secs as usize))
        .take(limits::TRIPS / 10 + 1)
        .collect();
    if repeated.len() > limits::TRIPS / 10 {
        return Err(feed
            .origin
            .says(
                format!(
                    "the trip `{}` repeats over the limit of {} times",
                    trip.id,
                    limits::TRIPS / 10
                ),
                "check frequencies.txt",
            )
            .into());
    }
    let own = calls.first().and_then(|call| call.departure_time.or(call.arrival_time)).unwrap_or(0);
    Ok(if repeated.is_empty() { vec![own] } else { repeated })
}
