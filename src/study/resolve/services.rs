//! Services: where they stop, how they are driven, and when they leave.

use super::{Checked, Resolver, exclude, one_or_each, only_with};
use crate::error::suggest;
use crate::limits;
use crate::notation::short;
use crate::study::format::ServiceRow;
use crate::study::input::Node;
use crate::study::{DAY_S, Departures, Driving, Journey, Route, Service, Stop, Timing};

/// Stops closer than this are one stop.
const SAME_STOP_M: f64 = 1.0;

impl Resolver<'_> {
    pub fn services(&mut self) {
        self.each(self.file.service.with(self.document, "service"), Self::service);
        let timing = self.timing();
        self.study.timing = self.log.keep(timing).unwrap_or_default();
        self.hours_of_service();
    }

    /// A timetable that runs for longer than the study says overrules it.
    fn hours_of_service(&mut self) {
        /// A longer gap between two departures is no time of service.
        const LONGEST_GAP_S: f64 = 3600.0;
        let mut times_s = Vec::new();
        for service in &self.study.services {
            if let Departures::Daily(own_s) = &service.departures {
                times_s.extend(own_s.iter().map(|time_s| time_s % DAY_S));
            }
        }
        times_s.sort_by(f64::total_cmp);
        let gaps_s = times_s.windows(2).map(|pair| pair[1] - pair[0]);
        let hours = gaps_s.filter(|gap_s| *gap_s <= LONGEST_GAP_S).sum::<f64>() / 3600.0;

        if let Some(stated_h) = self.study.service_hours_per_day.filter(|h| *h < hours - 1e-6) {
            let cause = format!(
                "trains leave for {} h a day, which counts in place of {stated_h} h",
                short(hours, 2)
            );
            self.log.warn(
                self.document.at("service_hours_per_day").says(cause, "state the longer time"),
            );
            self.study.service_hours_per_day = Some(hours);
        }
    }

    fn timing(&mut self) -> Checked<Timing> {
        let (file, document) = (self.file, self.document);
        if file.service.0.is_empty() {
            let unused = ["traffic", "spread"].into_iter().find(|key| document.get(key).is_some());
            unused.into_iter().for_each(|key| {
                self.log.warn(
                    document
                        .at(key)
                        .says(format!("[{key}] has no effect without a service"), "remove it"),
                )
            });
            return Ok(Timing::default());
        }
        exclude(document, "service", &["trace"])?;
        let keys = file.traffic.clone().unwrap_or_default();
        let (origin, step_s) = (document.at("traffic").clone(), keys.step_s.unwrap_or(1.0));
        let end_s = keys.end_s.map(|end_s| {
            if keys.start_s.is_some_and(|start_s| end_s < start_s) { end_s + DAY_S } else { end_s }
        });
        self.assume(
            format!("Each train draws its mean over a slice of {step_s} s (`step_s`)"),
            None,
        );
        self.assume("Trains do not hold each other up; there is no signalling", None);
        if !keys.coupled {
            self.assume(
                "Trains run as at nominal voltage, whatever power they get (`coupled`)",
                None,
            );
        }
        if step_s > 10.0 {
            self.study.peaks_hidden =
                Some(format!("a step of {step_s} s averages the peaks away; set `step_s` to 1"));
        }
        Ok(Timing {
            origin,
            start_s: keys.start_s,
            end_s,
            step_s,
            coupled: keys.coupled,
            spread: file.spread.clone(),
        })
    }

    fn service(&mut self, row: &ServiceRow, node: &Node) -> Checked<()> {
        self.names.services.claim(&row.id, node.at("id"))?;
        let stock = self.names.stock.find("stock", &row.stock, node.at("stock"))?;
        if self.study.stock[stock].train.is_none() {
            return Err(node.at("stock").says(
                format!("the stock `{}` has only a taper", row.stock),
                "give it a `type`, or its own figures",
            ));
        }
        if self
            .document
            .rows("stock")
            .get(stock)
            .is_some_and(|own| own.origin.file.as_deref() == Some(super::stock::BUILT_IN))
        {
            self.assume("Built-in stock stands in for the real vehicles", Some(&row.stock));
        }
        exclude(node, "return_route", &["round_trip"])?;
        exclude(node, "stops_m", &["skip", "non_stop", "return_route", "round_trip"])?;
        let out = self.named_route(&row.route, node.at("route"))?;
        let out = if row.reverse { out.reversed() } else { out };
        let back = row
            .return_route
            .as_ref()
            .map(|id| self.named_route(id, node.at("return_route")))
            .transpose()?;
        let back = back.or_else(|| row.round_trip.then(|| out.reversed()));
        let mut journeys = [Some(out), back]
            .into_iter()
            .flatten()
            .map(|route| self.journey(route, row, node))
            .collect::<Checked<Vec<_>>>()?;
        self.dwell(&mut journeys, row, node)?;
        let mut driving =
            driving(row, journeys.iter().map(|journey| journey.stops.len() - 1).sum(), node)?
                .into_iter();
        journeys.iter_mut().for_each(|journey| {
            journey.driving = driving.by_ref().take(journey.stops.len() - 1).collect()
        });
        let departures = departures(row, node)?;
        self.study.services.push(Service {
            id: row.id.clone(),
            origin: node.origin.clone(),
            stock,
            journeys,
            departures,
        });
        Ok(())
    }

    /// The stops of a route. A dwell that the service is to give is NaN for now.
    fn journey(&self, route: Route, row: &ServiceRow, node: &Node) -> Checked<Journey> {
        let (stations, length_m) = (&self.study.stations, route.length_m());
        if let Some(name) =
            row.skip.iter().find(|name| !stations.iter().any(|station| station.name == **name))
        {
            return Err(node.at("skip").says(
                format!("unknown station `{name}`"),
                suggest(name, stations.iter().map(|s| s.name.as_str())),
            ));
        }
        let mut passed = Vec::new();
        let tracks: std::collections::HashSet<_> = route.legs.iter().map(|leg| leg.track).collect();
        for station in stations.iter().filter(|station| !row.skip.contains(&station.name)) {
            let stop = |distance_m| Stop {
                name: station.name.clone(),
                distance_m,
                dwell_s: station.dwell_s.unwrap_or(f64::NAN),
            };
            passed.extend(
                station
                    .places
                    .iter()
                    .filter(|p| tracks.contains(&p.track))
                    .flat_map(|place| route.passes(*place))
                    .map(stop),
            );
        }
        let mut distances_m = row
            .stops_m
            .clone()
            .unwrap_or_else(|| passed.iter().map(|stop| stop.distance_m).collect());
        let on_the_way = |m: &f64| (SAME_STOP_M..length_m - SAME_STOP_M).contains(m);
        if row.stops_m.is_some()
            && !(distances_m.is_sorted_by(|a, b| b - a >= SAME_STOP_M)
                && distances_m.iter().all(on_the_way))
        {
            let remedy = format!(
                "list the stops between the ends in order, within the route's {length_m:.0} m"
            );
            return Err(node
                .at("stops_m")
                .says("`stops_m` is out of order or off the route", remedy));
        }
        distances_m.retain(|m| on_the_way(m) && !row.non_stop);
        distances_m.extend([0.0, length_m]);
        distances_m.sort_by(f64::total_cmp);
        distances_m.dedup_by(|next, kept| *next - *kept < SAME_STOP_M && *next != length_m);
        let stop = |distance_m: f64| match passed
            .iter()
            .find(|stop| (stop.distance_m - distance_m).abs() < SAME_STOP_M)
        {
            Some(station) => Stop { distance_m, ..station.clone() },
            None => Stop {
                name: self.study.label(route.place_at(distance_m)),
                distance_m,
                dwell_s: f64::NAN,
            },
        };
        Ok(Journey {
            stops: distances_m.into_iter().map(stop).collect(),
            route,
            driving: Vec::new(),
        })
    }

    fn dwell(&mut self, journeys: &mut [Journey], row: &ServiceRow, node: &Node) -> Checked<()> {
        const USUAL_S: f64 = 20.0;
        let count = journeys.iter().map(|journey| journey.stops.len() - 2).sum();
        let mut given = one_or_each(&row.dwell_s, count, "dwell_s", "stop", node)?.into_iter();
        let mut assumed = false;
        for journey in journeys {
            let [first, between @ .., last] = &mut journey.stops[..] else { continue };
            (first.dwell_s, last.dwell_s) = (0.0, row.layover_s.unwrap_or(0.0));
            for (stop, given_s) in between
                .iter_mut()
                .map(|stop| (stop, given.next()))
                .filter(|pair| pair.0.dwell_s.is_nan())
            {
                assumed |= given_s.is_none();
                stop.dwell_s = given_s.unwrap_or(USUAL_S);
            }
        }
        if assumed {
            self.assume(format!("Trains dwell {USUAL_S} s"), Some(&row.id));
        }
        Ok(())
    }
}

fn driving(row: &ServiceRow, hops: usize, node: &Node) -> Checked<Vec<Driving>> {
    exclude(node, "running_s", &["coast_after_m", "allowance_percent"])?;
    exclude(node, "coast_after_m", &["allowance_percent"])?;
    let coasting = one_or_each(&row.coast_after_m, hops, "coast_after_m", "hop", node)?
        .into_iter()
        .map(|metres| Driving::CoastAfter { metres });
    let timed = one_or_each(&row.running_s, hops, "running_s", "hop", node)?
        .into_iter()
        .map(|seconds| Driving::Take { seconds });
    let otherwise = row
        .allowance_percent
        .map_or(Driving::FlatOut, |percent| Driving::Allowance { share: percent / 100.0 });
    Ok(coasting.chain(timed).chain(std::iter::repeat(otherwise)).take(hops).collect())
}

fn departures(row: &ServiceRow, node: &Node) -> Checked<Departures> {
    exclude(node, "headway_s", &["periods", "departures_s"])?;
    exclude(node, "periods", &["departures_s"])?;
    exclude(node, "offset_s", &["from_s"])?;
    only_with(node, "headway_s", &["from_s", "to_s", "offset_s"])?;
    only_with(node, "from_s", &["to_s"])?;
    only_with(node, "to_s", &["from_s"])?;
    let own_period = row
        .from_s
        .zip(row.to_s)
        .zip(row.headway_s)
        .map(|((from_s, to_s), headway_s)| (from_s, to_s, headway_s));
    if let (Some(headway_s), None) = (row.headway_s, own_period) {
        return Ok(Departures::Endless { headway_s, offset_s: row.offset_s.unwrap_or(0.0) });
    }
    let mut times_s: Vec<f64> = Vec::new();
    // A time far before the one that it follows lies past midnight.
    let after = |time_s: f64, before_s: Option<&f64>| {
        if before_s.is_some_and(|before_s| before_s - time_s > DAY_S / 2.0) {
            time_s + DAY_S
        } else {
            time_s
        }
    };
    row.departures_s.iter().for_each(|time_s| times_s.push(after(*time_s, times_s.last())));
    for (from_s, to_s, headway_s) in
        row.periods.iter().map(|p| (p.from_s, p.to_s, p.headway_s)).chain(own_period)
    {
        let (length_s, from_s) = (
            if to_s < from_s { to_s + DAY_S - from_s } else { to_s - from_s },
            after(from_s, times_s.last()),
        );
        if length_s <= 0.0 || times_s.last().is_some_and(|last_s| *last_s >= from_s) {
            return Err(node.at("periods").says(
                "a period is empty, or overlaps the one before it",
                "list the periods in order of time",
            ));
        }
        let count = (length_s / headway_s - 1e-9).ceil() as usize;
        if times_s.len() + count > limits::TRIPS {
            return Err(node.origin.says(
                format!("the service is over the limit of {} trips", limits::TRIPS),
                "give `headway_s` in seconds",
            ));
        }
        times_s.extend((0..count).map(|trip| from_s + trip as f64 * headway_s));
    }
    if times_s.is_empty() {
        return Err(node.origin.says(
            "this service has no departures",
            "add `headway_s`, `periods` or `departures_s`",
        ));
    }
    times_s.sort_by(f64::total_cmp);
    Ok(Departures::Daily(times_s))
}
