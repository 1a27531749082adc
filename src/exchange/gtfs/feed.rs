//! A feed's tables, and which of its routes and services are wanted.

use super::{Mode, Request};
use crate::error::{Diagnostic, Log, Origin, Result, listed, suggest};
use gtfs_structures::{
    Calendar, CalendarDate, Exception, GtfsReader, RawFrequency, RawStopTime, RawTrip, Route,
    Shape, Stop,
};
use jiff::civil::Date;
use std::collections::{BTreeMap, BTreeSet, HashSet};

pub struct Feed {
    pub origin: Origin,
    pub routes: Vec<Route>,
    pub trips: Vec<RawTrip>,
    pub stops: Vec<Stop>,
    pub stop_times: Vec<RawStopTime>,
    pub frequencies: Vec<RawFrequency>,
    pub shapes: Vec<Shape>,
    calendar: Vec<Calendar>,
    exceptions: Vec<CalendarDate>,
}

fn route_type(route: &Route) -> i16 {
    serde_json::to_value(route.route_type)
        .ok()
        .and_then(|number| number.as_i64())
        .map_or(-1, |number| number as i16)
}

pub fn route_name(route: &Route) -> &str {
    [&route.short_name, &route.long_name]
        .into_iter()
        .flatten()
        .find(|name| !name.is_empty())
        .unwrap_or(&route.id)
}

impl Feed {
    pub fn read(request: &Request, log: &mut Log) -> Result<Self> {
        let (folder, origin) = (
            super::unpack::unpack(&request.feed, log)?,
            Origin::file(request.feed.display().to_string()),
        );
        let raw =
            GtfsReader::default().unkown_enum_as_default(true).raw().read_from_path(folder.path());
        let raw = raw.map_err(|error| {
            origin.says(format!("cannot read the feed: {error}"), "check it with a GTFS validator")
        })?;
        macro_rules! table {
            ($read:expr, $name:literal) => {
                log.keep($read.map_err(|error| unreadable(request, $name, &error)))
                    .unwrap_or_default()
            };
        }
        let feed = Self {
            routes: table!(raw.routes, "routes.txt"),
            trips: table!(raw.trips, "trips.txt"),
            stops: table!(raw.stops, "stops.txt"),
            stop_times: table!(raw.stop_times, "stop_times.txt"),
            frequencies: table!(raw.frequencies.unwrap_or(Ok(Vec::new())), "frequencies.txt"),
            shapes: table!(raw.shapes.unwrap_or(Ok(Vec::new())), "shapes.txt"),
            calendar: table!(raw.calendar.unwrap_or(Ok(Vec::new())), "calendar.txt"),
            exceptions: table!(raw.calendar_dates.unwrap_or(Ok(Vec::new())), "calendar_dates.txt"),
            origin,
        };
        log.check().map(|()| feed)
    }

    /// The wanted routes by id, each with its mode.
    pub fn wanted_routes(&self, request: &Request) -> Result<BTreeMap<&str, (&Route, Mode)>> {
        let is_named =
            |route: &Route, name: &String| *name == route.id || name == route_name(route);
        if let Some(name) = request
            .routes
            .iter()
            .find(|name| !self.routes.iter().any(|route| is_named(route, name)))
        {
            return Err(self
                .origin
                .says(
                    format!("the feed has no route `{name}`"),
                    suggest(name, self.routes.iter().map(route_name)),
                )
                .into());
        }
        let is_wanted = |route: &&Route| {
            let by_type = match request.route_types.is_empty() {
                true => !request.routes.is_empty() || Mode::is_taken_by_default(route_type(route)),
                false => request.route_types.contains(&route_type(route)),
            };
            let by_agency = request.agencies.is_empty()
                || route.agency_id.as_ref().is_some_and(|id| request.agencies.contains(id));
            by_type
                && by_agency
                && (request.routes.is_empty()
                    || request.routes.iter().any(|name| is_named(route, name)))
        };
        let wanted: BTreeMap<_, _> = self
            .routes
            .iter()
            .filter(is_wanted)
            .map(|route| (route.id.as_str(), (route, Mode::of(route_type(route)))))
            .collect();
        if wanted.is_empty() {
            let types: BTreeSet<_> =
                self.routes.iter().map(|route| route_type(route).to_string()).collect();
            let agencies: BTreeSet<_> =
                self.routes.iter().filter_map(|route| route.agency_id.as_ref()).collect();
            let remedy = format!(
                "choose with --route-type from {}, or with --agency from {}",
                listed(types, 20),
                listed(agencies, 20)
            );
            return Err(self.origin.says("no route of the feed is a tram, metro or light rail route that the filters let through", remedy).into());
        }
        Ok(wanted)
    }

    fn services_on(&self, date: Date) -> HashSet<&str> {
        let runs = |c: &&Calendar| {
            let days =
                [c.monday, c.tuesday, c.wednesday, c.thursday, c.friday, c.saturday, c.sunday];
            (c.start_date..=c.end_date).contains(&date)
                && days[date.weekday().to_monday_zero_offset() as usize]
        };
        let mut services: HashSet<&str> =
            self.calendar.iter().filter(runs).map(|calendar| calendar.id.as_str()).collect();
        for exception in self.exceptions.iter().filter(|exception| exception.date == date) {
            if exception.exception_type == Exception::Added {
                services.insert(&exception.service_id);
            } else {
                services.remove(exception.service_id.as_str());
            }
        }
        services
    }

    /// The trips of these routes on the date; an error that names other dates if there are none.
    pub fn trips_on(
        &self,
        date: &str,
        routes: &BTreeMap<&str, (&Route, Mode)>,
    ) -> Result<Vec<&RawTrip>> {
        let parsed = Date::strptime("%Y-%m-%d", date).map_err(|_| {
            Diagnostic::new(format!("`{date}` is not a date"), "write it as YYYY-MM-DD")
        })?;
        let (wanted, services) = (
            self.trips.iter().filter(|trip| routes.contains_key(trip.route_id.as_str())),
            self.services_on(parsed),
        );
        let trips: Vec<_> =
            wanted.clone().filter(|trip| services.contains(trip.service_id.as_str())).collect();
        if !trips.is_empty() {
            return Ok(trips);
        }
        let used: HashSet<&str> = wanted.map(|trip| trip.service_id.as_str()).collect();
        let nearest = self
            .calendar
            .iter()
            .filter(|c| used.contains(c.id.as_str()))
            .map(|c| parsed.min(c.end_date).max(c.start_date));
        let added = self
            .exceptions
            .iter()
            .filter(|e| {
                e.exception_type == Exception::Added && used.contains(e.service_id.as_str())
            })
            .map(|e| e.date);
        let around = |date: Date| {
            (-14..=14).filter_map(move |days| date.checked_add(jiff::Span::new().days(days)).ok())
        };
        let mut dates: Vec<Date> = nearest
            .collect::<BTreeSet<_>>()
            .into_iter()
            .flat_map(around)
            .chain(added)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        dates.sort_by_key(|other| other.duration_since(parsed).abs());
        let served: BTreeSet<_> = dates
            .into_iter()
            .filter(|other| !self.services_on(*other).is_disjoint(&used))
            .take(5)
            .map(|d| d.to_string())
            .collect();
        let remedy = if served.is_empty() {
            "its calendars give these routes no day at all".into()
        } else {
            format!("the nearest dates with service are {}", listed(served, 5))
        };
        Err(self.origin.says(format!("the feed has no service on {date}"), remedy).into())
    }
}

fn unreadable(request: &Request, name: &str, error: &gtfs_structures::Error) -> Diagnostic {
    let file = Origin::file(request.feed.join(name).display().to_string());
    match error {
        gtfs_structures::Error::CSVError { source, .. } => {
            let cause = if let csv::ErrorKind::Deserialize { err, .. } = source.kind() {
                err.kind().to_string()
            } else {
                source.to_string()
            };
            file.at_line(source.position().map_or(0, csv::Position::line)).says(
                format!("not valid GTFS: {cause}"),
                "correct the row; a GTFS validator finds the rest",
            )
        }
        _ => file
            .says("this file of the feed is missing or cannot be read", "name a whole GTFS feed"),
    }
}
