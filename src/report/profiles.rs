//! Figures along a track or a route.

use super::draw::*;
use super::slug;
use crate::notation::{clock, figure};
use crate::rules::{Check, Evidence};
use crate::simulation::{Band, Extreme, MeanRails, Point, Profile, Watch};
use crate::study::format::Zone;
use crate::study::rule_set::Measure;
use crate::study::{Conductor, Place, Route, Study};

/// A route as the x axis of a chart: chainage if it is one track, else distance from its start.
pub struct Along<'a> {
    study: &'a Study,
    pub route: Route,
}

impl<'a> Along<'a> {
    /// The named routes and the tracks on none of them; of a large network, those that govern.
    pub fn chosen(study: &'a Study, checks: &[Check]) -> Vec<Self> {
        const MOST: usize = 4;
        let mut routed = vec![false; study.tracks.len()];
        study.routes.iter().flat_map(|route| &route.legs).for_each(|leg| routed[leg.track] = true);
        let mut worst_first: Vec<&Check> = checks.iter().collect();
        worst_first.sort_by(|a, b| a.worst_first(b));
        let places: Vec<Place> = worst_first.iter().filter_map(|check| check.place).collect();
        let off_route = |track: &usize| {
            !routed[*track] || places.iter().any(|p| p.track == *track && study.routes.iter().all(|r| r.passes(*p).next().is_none()))
        };
        let tracks = (0..study.tracks.len()).filter(off_route).map(|track| Route::along(&study.tracks, track));
        let mut routes: Vec<Route> = study.routes.iter().cloned().chain(tracks).collect();
        if routes.len() > MOST {
            let mut governing: Vec<Route> = Vec::new();
            for place in places {
                let passes = |route: &&Route| route.passes(place).next().is_some();
                if !governing.iter().any(|route| passes(&route)) {
                    governing.extend(routes.iter().filter(passes).max_by(|a, b| a.length_m().total_cmp(&b.length_m())).cloned());
                }
            }
            routes = if governing.is_empty() { routes[..1].to_vec() } else { governing };
            routes.truncate(MOST);
        }
        routes.into_iter().map(|route| Self { study, route }).collect()
    }

    pub fn new(study: &'a Study, route: Route) -> Self {
        Self { study, route }
    }

    /// The x of a distance along the route.
    pub fn km(&self, distance_m: f64) -> f64 {
        match self.route.legs[..] {
            [leg] => (leg.from_m + distance_m * (leg.to_m - leg.from_m).signum()) / 1000.0,
            _ => distance_m / 1000.0,
        }
    }

    pub fn km_of(&self, place: Place) -> Option<f64> {
        self.route.passes(place).next().map(|distance_m| self.km(distance_m))
    }

    pub fn file(&self, stem: &str) -> String {
        format!("{stem}-{}", slug(&self.route.id))
    }

    /// A chart with the route's stations, and its substations where they connect to `conductor`.
    pub fn chart(&self, what: &str, y: Axis, conductor: Conductor) -> Chart {
        let label = if self.route.legs.len() == 1 { "Chainage (km)" } else { "Distance along the route (km)" };
        let x = Axis::tight(label).with(self.km(0.0)).with(self.km(self.route.length_m()));
        let mut chart = Chart::new(&format!("{what} along {}", isolated(&self.route.id)), x, y);
        let study = self.study;
        let mut mark = |place: Place, name: &str, is_substation: bool| {
            chart.marks.extend(self.route.passes(place).map(|m| Mark { x: self.km(m), name: name.into(), is_substation }));
        };
        for feeder in study.feeders.iter().filter(|feeder| feeder.in_service) {
            let end = feeder.ends.iter().find(|end| end.conductor() == Some(conductor));
            if let Some((substation, end)) = study.substation_of(feeder).zip(end) {
                study.places_of(*end).for_each(|place| mark(place, &study.substations[substation].id, true));
            }
        }
        for station in &study.stations {
            station.places.iter().for_each(|place| mark(*place, &station.name, false));
        }
        chart
    }

    /// Lowest, mean and highest; one line if they are the same.
    pub fn bands(&self, chart: &mut Chart, points: &[(f64, Option<Band>)], colour: Colour) {
        let gap = Band { min: f64::NAN, mean: f64::NAN, max: f64::NAN };
        let bands = || points.iter().map(|(m, band)| (self.km(*m), band.unwrap_or(gap)));
        let varies = bands().any(|(_, band)| band.max - band.min > 1e-6);
        if varies {
            chart.band("Lowest to highest", bands().map(|(x, band)| (x, band.min, band.max)), tint(colour, 0.22));
            chart.line("", bands().map(|(x, band)| (x, band.min)), Pen::solid(colour, 0.8));
            chart.line("", bands().map(|(x, band)| (x, band.max)), Pen::solid(colour, 0.8));
        }
        chart.line(if varies { "Mean" } else { "Steady value" }, bands().map(|(x, band)| (x, band.mean)), Pen::solid(colour, 2.2));
    }

    

    /// Rings the point with the greatest `badness`, with its time if it is the run's worst too.
    fn ring_worst(&self, chart: &mut Chart, word: &str, points: impl Iterator<Item = Xy>, badness: fn(f64) -> f64, overall: &[Option<Extreme>]) {
        let Some((m, volts)) = points.reduce(|best, next| if badness(next.1) > badness(best.1) { next } else { best }) else { return };
        let same = overall.iter().flatten().find(|extreme| (extreme.value - volts).abs() < 1e-3);
        let time = same.map_or(String::new(), |extreme| format!(", {}", clock(extreme.time_s)));
        let place = self.route.place_at(m);
        let place = self.study.label(Place { at_m: place.at_m.round(), ..place });
        chart.point(&format!("{word}: {} V at {}{time}", figure(volts), isolated(&place)), (self.km(m), volts), Symbol::Ring(INK));
    }

    fn points(&self, profile: &Profile, band: fn(&Point) -> Option<Band>) -> Vec<(f64, Option<Band>)> {
        profile.along(&self.route).iter().map(|(m, point)| (*m, band(point))).collect()
    }

    pub fn line_voltage(&self, profile: &Profile, lowest: Option<Extreme>) -> Figure {
        let mut chart = self.chart("Line voltage", Axis::linear("Line against rail (V)"), Conductor::Line);
        let points = self.points(profile, |point| point.line_v);
        self.bands(&mut chart, &points, NAVY);
        let [least, most] = [Measure::MinVoltage, Measure::MaxVoltage].map(|measure| self.study.limit_on(measure));
        let lasting: Vec<f64> = least.iter().chain(&most).map(|limit| limit.lasting).collect();
        let name = format!("Lasting limits: {} V", lasting.iter().map(|volts| figure(*volts)).collect::<Vec<_>>().join(" and "));
        lasting.iter().for_each(|volts| chart.limit(&name, *volts));
        if let Some(&(seconds, volts, _)) = most.as_ref().and_then(|limit| limit.short_time.last()) {
            chart.level(&format!("For {}: {} V", crate::notation::duration(seconds.round()), figure(volts)), volts, Pen::dotted(RUST, 1.6));
        }
        self.ring_worst(&mut chart, "Lowest", points.iter().filter_map(|(m, band)| Some((*m, band.as_ref()?.min))), |volts| -volts, &[lowest]);
        chart.figure(&self.file("profile-voltage"))
    }

    pub fn rail_potential(&self, profile: &Profile, extremes: &[Option<Extreme>]) -> Figure {
        let mut chart = self.chart("Rail potential", Axis::linear("Rail against earth (V)"), Conductor::Rail);
        let points = self.points(profile, |point| Some(point.rail_v));
        self.bands(&mut chart, &points, TEAL);
        if let Some(limit) = self.study.limit_on(Measure::TouchVoltage) {
            let name = format!("Lasting touch limit: ±{} V", figure(limit.lasting));
            [-limit.lasting, limit.lasting].into_iter().for_each(|volts| chart.limit(&name, volts));
        }
        let ends = points.iter().filter_map(|(m, band)| band.map(|band| [(*m, band.max), (*m, band.min)])).flatten();
        self.ring_worst(&mut chart, "Greatest", ends, f64::abs, extremes);
        chart.figure(&self.file("profile-rail"))
    }

    /// What the 1910 rule looks at, counted from the lowest point of the inner zone.
    fn mean_drop(&self, evidence: Evidence) -> Option<Figure> {
        let limit = self.study.limit_on(Measure::InnerDrop)?;
        let (model, outcome) = evidence.insulated().ok()?;
        let island = |section: usize| model.network.topology.island(model.network.sections[section].rail[0]);
        let own = island(model.network.section_at(self.route.place_at(0.0)));
        let inner = MeanRails::all(model, outcome).filter(|cell| cell.bed.zone == Zone::Inner && island(cell.section) == own);
        let lowest_v = inner.map(|cell| cell.lowest().0).reduce(f64::min)?;
        let mut chart = self.chart("Mean drop in insulated rails", Axis::linear("Above the lowest inner point (V)").with(0.0), Conductor::Rail);
        let points: Vec<Xy> = Profile::new(model, outcome).along(&self.route).iter().map(|(m, p)| (*m, p.rail_v.mean - lowest_v)).collect();
        chart.line("At mean load", points.iter().map(|(m, volts)| (self.km(*m), *volts)), Pen::solid(TEAL, 2.2));
        chart.limit(&format!("Limit in the inner zone: {} V", figure(limit.lasting)), limit.lasting);
        self.ring_worst(&mut chart, "Highest", points.into_iter(), |volts| volts, &[]);
        Some(chart.figure(&self.file("profile-mean-drop")))
    }

    pub fn profiles(&self, evidence: Evidence, profile: &Profile) -> Vec<Figure> {
        let outcome = evidence.outcome;
        let timed = |extreme: Option<Extreme>| extreme.filter(|_| !outcome.is_steady());
        let rails = [outcome.rail_low, outcome.rail_high, outcome.spells(Watch::Touch).peak].map(timed);
        let always = [self.line_voltage(profile, timed(outcome.line_low)), self.rail_potential(profile, &rails)];
        always.into_iter().chain(self.mean_drop(evidence)).collect()
    }
}
