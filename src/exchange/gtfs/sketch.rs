//! The study that a feed gives: a short TOML file, and its tables.

use super::corridors::{Path, Plan, track_id};
use super::feed::Feed;
use super::schedule::Schedule;
use super::supply::{self, Site};
use super::{Mode, Request, Tally, geometry, times};
use crate::error::{Diagnostic, Log, Result};
use crate::notation::{clock, short};
use crate::report::{Cell, Table, row};
use crate::study::{Study, Train};
use crate::traffic::flat_out_s;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use toml_edit::Value;

/// What is assumed for a mode.
struct Usual {
    nominal_v: f64,
    stock: &'static str,
    line_ohm_per_km: f64,
    rail: &'static str,
    earth_s_per_km: f64,
    /// The most that one train takes, and its consumption.
    peak_kw: f64,
    kwh_per_km: f64,
}

fn usual(mode: Mode) -> Usual {
    match mode {
        Mode::Tram => Usual { nominal_v: 750.0, stock: "tram", line_ohm_per_km: 0.075, rail: "60R2", earth_s_per_km: 0.3, peak_kw: 640.0, kwh_per_km: 4.5 },
        Mode::Metro => Usual { nominal_v: 1500.0, stock: "metro", line_ohm_per_km: 0.02, rail: "54E1", earth_s_per_km: 0.05, peak_kw: 3400.0, kwh_per_km: 18.0 },
        Mode::Rail => Usual { nominal_v: 3000.0, stock: "unit-3kv", line_ohm_per_km: 0.06, rail: "60E1", earth_s_per_km: 0.1, peak_kw: 2400.0, kwh_per_km: 8.0 },
    }
}

#[derive(Debug)]
pub struct Sketch {
    pub study: String,
    pub tables: Vec<(&'static str, Table)>,
    /// (what, how many)
    pub figures: Vec<(&'static str, f64)>,
    pub window_s: [u32; 2],
    pub warnings: Vec<Diagnostic>,
}

struct Drafter<'a> {
    request: &'a Request,
    schedule: &'a Schedule,
    plan: &'a Plan,
    nominal_v: f64,
    modes: BTreeSet<Mode>,
}

pub fn sketch(request: &Request) -> Result<Sketch> {
    let (mut log, mut tally) = (Log::default(), Tally::default());
    let feed = Feed::read(request, &mut log)?;
    let schedule = Schedule::new(&feed, request, &mut tally)?;
    let plan = Plan::new(&schedule, &mut tally);
    if plan.corridors.is_empty() {
        return Err(feed.origin.says("no trip of the feed goes anywhere", "check the coordinates in stops.txt").into());
    }
    let modes: BTreeSet<Mode> = schedule.patterns.iter().map(|pattern| pattern.mode).collect();
    let trips_of = |mode: &&Mode| schedule.patterns.iter().filter(|pattern| pattern.mode == **mode).map(|pattern| pattern.trips()).sum::<usize>();
    let nominal_v = request.nominal_v.or(modes.iter().max_by_key(trips_of).map(|mode| usual(*mode).nominal_v)).unwrap_or(750.0);
    let drafter = Drafter { request, schedule: &schedule, plan: &plan, nominal_v, modes };
    let (routes, services, trips) = drafter.services(&mut tally)?;
    let (spans_s, busiest_s) = (schedule.spans_s(), busiest_hour_s(&schedule.spans_s()));
    let first_s = spans_s.iter().map(|span| span.0).min().unwrap_or(0);
    let last_s = spans_s.iter().map(|span| span.1).max().unwrap_or(0).clamp(first_s + 60, first_s + 86_400);
    let window_s = if request.whole_day { [first_s, last_s] } else { [busiest_s, busiest_s + 3600] };
    let mut sites = request.substations.as_ref().map(|path| supply::given(path, schedule.plane, &plan, &mut log)).transpose()?.unwrap_or_default();
    supply::propose(&plan, &drafter.reaches_m(busiest_s), &schedule.stations, &mut sites);
    let proposed = sites.iter().filter(|site| site.is_proposed).count();
    let counts = [("trips on the date", schedule.trips_on_date), ("trips in the study", trips), ("vehicles at the peak, without layovers", peak_vehicles(&spans_s))];
    let supply = [("substations from the file", sites.len() - proposed), ("substations proposed", proposed)].into_iter().filter(|count| count.1 > 0);
    let counts = counts.into_iter().chain(supply).chain(tally.0).map(|(what, count)| (what, count as f64));
    let mut figures: Vec<_> = counts.collect();
    figures.insert(3, ("km of double track", (plan.length_km() * 10.0).round() / 10.0));
    let mut tables = drafter.network_tables();
    tables.extend([("routes.csv", routes), ("services.csv", services), ("stations.csv", drafter.stations()), ("substations.csv", drafter.substations(&sites))]);
    Ok(Sketch { study: drafter.toml(window_s, proposed, sites.len()), tables, figures, window_s, warnings: log.warnings })
}

/// The start of the hour with the most vehicle-seconds, to five minutes.
fn busiest_hour_s(spans_s: &[(u32, u32)]) -> u32 {
    let starts: BTreeSet<u32> = spans_s.iter().map(|span| span.0 / 300 * 300).collect();
    let busy_s = |start: &u32| spans_s.iter().map(|span| u64::from(span.1.min(start + 3600).saturating_sub(span.0.max(*start)))).sum::<u64>();
    starts.into_iter().rev().max_by_key(busy_s).unwrap_or(0)
}

fn peak_vehicles(spans_s: &[(u32, u32)]) -> usize {
    let mut events: Vec<(u32, isize)> = spans_s.iter().flat_map(|span| [(span.0, 1), (span.1, -1)]).collect();
    events.sort_unstable();
    events.iter().fold((0, 0), |(now, most), event| (now + event.1, isize::max(most, now + event.1))).1 as usize
}

fn joined<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join("|")
}

impl Drafter<'_> {
    fn stock(&self, mode: Mode) -> &str {
        self.request.stock.as_deref().unwrap_or(usual(mode).stock)
    }

    /// Reading a study of one track checks the flags, and gives the built-in train.
    fn train(&self, mode: Mode) -> Result<Train> {
        let text = format!(
            "format = 1\nname = ''\nnominal_v = {:?}\nstock = {{ id = 'x', type = {} }}\nsubstation = {{ id = 'S', no_load_v = 750, internal_ohm = 0 }}\n\
             track = {{ id = 't', from = 'a', to = 'b', length_m = 1, line_ohm_per_km = 1, rail_ohm_per_km = 0.1 }}",
            if self.nominal_v.is_finite() { self.nominal_v } else { 0.0 },
            Value::from(self.stock(mode)),
        );
        let study = Study::from_toml(&text, "").map_err(|error| Diagnostic::new(error.cause(), error.diagnostics()[0].remedy()))?;
        Ok(study.stock[0].train.clone().ok_or_else(|| Diagnostic::new("that stock cannot run", "choose `tram`, `metro` or `unit-3kv`"))?)
    }

    /// The routes, the services, and the number of trips in them.
    fn services(&self, tally: &mut Tally) -> Result<(Table, Table, usize)> {
        let trains = self.modes.iter().map(|mode| Ok((*mode, self.train(*mode)?))).collect::<Result<BTreeMap<_, _>>>()?;
        let (mut routes, mut services, mut trips) = (Vec::new(), Vec::new(), 0);
        let (mut fastest, mut ids) = (HashMap::new(), HashMap::<String, usize>::new());
        for (pattern, path) in self.schedule.patterns.iter().zip(&self.plan.paths) {
            // Of two stops on one spot, one stays: the earlier, or the trip's last.
            let mut kept: Vec<usize> = (0..path.stops.len()).collect();
            kept.dedup_by(|next, before| path.stops[*next].0 - path.stops[*before].0 < 5.0);
            let [first, .., last] = &mut kept[..] else {
                tally.add("trips that go nowhere were dropped", pattern.trips());
                continue;
            };
            *last = path.stops.len() - 1;
            let [from, to] = [*first, *last].map(|stop| &self.schedule.stations[self.schedule.station_of[pattern.platforms[stop]]].name);
            tally.add("calls on the same spot as the one before were dropped", pattern.trips() * (path.stops.len() - kept.len()));
            let mut numbered = |name: String| {
                let count = ids.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
                if *count == 1 { name } else { format!("{name} ({count})") }
            };
            let (route, distances_m) = (numbered(format!("{} {from} – {to}", pattern.line)), kept.iter().map(|stop| path.stops[*stop].0).collect::<Vec<_>>());
            routes.push(self.route_row(&route, path));
            let mut fastest_s = |metres: f64| *fastest.entry((pattern.mode, metres as u64)).or_insert_with(|| flat_out_s(&trains[&pattern.mode], metres));
            let fastest_s: Vec<f64> = distances_m.windows(2).map(|pair| fastest_s(pair[1] - pair[0])).collect();
            let mut alike: BTreeMap<times::Times, Vec<u32>> = BTreeMap::new();
            for (calls, starts_s) in &pattern.runs {
                let own = times::fit(&kept.iter().map(|stop| calls[*stop]).collect::<Vec<_>>(), &distances_m, &fastest_s, starts_s.len(), tally);
                alike.entry(times::Times { leaves_after_s: 0, ..own }).or_default().extend(starts_s.iter().map(|start_s| start_s + own.leaves_after_s));
            }
            for (times, mut starts_s) in alike {
                starts_s.sort_unstable();
                trips += starts_s.len();
                let stops_m = joined(&distances_m[1..distances_m.len() - 1], f64::to_string);
                let (running_s, dwell_s) = (joined(&times.running_s, u32::to_string), joined(&times.dwell_s, u32::to_string));
                let departures_s = joined(starts_s, |time_s| clock(time_s.into()));
                services.push(row![numbered(pattern.line.clone()), &route, pattern.mode.word(), stops_m.is_empty().then_some("true"), stops_m, running_s, dwell_s, departures_s]);
            }
        }
        let services = Table::new("id, route, stock, non_stop, stops_m, running_s, dwell_s, departures_s", services);
        Ok((Table::new("id, tracks, towards, from_m, to_m", routes), services, trips))
    }

    fn route_row(&self, id: &str, path: &Path) -> Vec<Cell> {
        let (first, last) = (path.legs[0], path.legs[path.legs.len() - 1]);
        let towards = self.plan.corridors[first.corridor].junctions[usize::from(first.to_m > first.from_m)];
        row![id, joined(&path.legs, |leg| leg.track()), format!("J{}", towards + 1), Cell::Exact(first.from_m), Cell::Exact(last.to_m)]
    }

    fn stations(&self) -> Table {
        let mut places: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
        for (pattern, path) in self.schedule.patterns.iter().zip(&self.plan.paths) {
            for (platform, (_, track, at_m)) in pattern.platforms.iter().zip(&path.stops) {
                places.entry(self.schedule.station_of[*platform]).or_default().insert(format!("{track}@{at_m}"));
            }
        }
        Table::new("name, at", places.into_iter().map(|(station, places)| row![&self.schedule.stations[station].name, joined(places, |place| place)]))
    }

    fn network_tables(&self) -> Vec<(&'static str, Table)> {
        let whole = |metres: f64| Cell::Exact(metres.round());
        let junctions = self.plan.junctions.iter().enumerate().map(|(index, at)| row![format!("J{}", index + 1), whole(at.0), whole(at.1)]);
        let tracks = self.plan.corridors.iter().enumerate().flat_map(|(index, corridor)| {
            let bends = geometry::bends(&corridor.course.iter().map(|point| point.0).collect::<Vec<_>>(), 4.0);
            let (bends_m, [from, to]) = (joined(bends, |(x, y)| format!("{}|{}", short(x, 0), short(y, 0))), corridor.junctions.map(|j| format!("J{}", j + 1)));
            [false, true].map(|is_against| row![track_id(index, is_against), corridor.mode.word(), &from, &to, whole(corridor.length_m()), &bends_m])
        });
        // The junctions join the tracks at both ends, so the bonds are spread evenly between.
        let bonds = |spacing_m: f64| {
            let rows = self.plan.corridors.iter().enumerate().filter(|corridor| corridor.1.length_m() > spacing_m).map(|(index, corridor)| {
                let every_m = (corridor.length_m() / (corridor.length_m() / spacing_m).ceil()).floor();
                row![joined([false, true], |is_against| track_id(index, is_against)), whole(every_m), whole(every_m), whole(corridor.length_m() - every_m / 2.0)]
            });
            Table::new("tracks, every_m, from_m, to_m", rows)
        };
        let tracks = Table::new("id, type, from, to, length_m, bends_m", tracks);
        vec![("junctions.csv", Table::new("id, x_m, y_m", junctions)), ("tracks.csv", tracks), ("cross-bonds.csv", bonds(300.0)), ("ties.csv", bonds(600.0))]
    }

    fn substations(&self, sites: &[Site]) -> Table {
        let rows = sites.iter().map(|site| {
            let at = joined(site.places.iter().flat_map(|place| [(place, false), (place, true)]), |((corridor, at_m), b)| format!("{}@{at_m}", track_id(*corridor, b)));
            // Its voltage falls by 2.5 % when one train starts.
            let ohm = 0.025 * self.nominal_v.powi(2) / (1000.0 * usual(self.plan.corridors[site.places[0].0].mode).peak_kw);
            row![&site.name, at, Cell::Fixed(ohm, 4)]
        });
        Table::new("id, at, internal_ohm", rows)
    }

    /// For each corridor, the distance d from a substation at which two starting trains and the
    /// mean load q drop a tenth of the voltage, when fed from both ends: r·d·(I + 2·q·d)/2.
    fn reaches_m(&self, busiest_s: u32) -> Vec<f64> {
        let mut trains = vec![0.0; self.plan.corridors.len()];
        for (pattern, path) in self.schedule.patterns.iter().zip(&self.plan.paths) {
            let count = pattern.runs.values().flatten().filter(|start_s| (busiest_s..busiest_s + 3600).contains(start_s)).count();
            path.legs.iter().for_each(|leg| trains[leg.corridor] += count as f64);
        }
        let reach_m = |(corridor, trains): (&super::corridors::Corridor, f64)| {
            let (own, per_kw_a) = (usual(corridor.mode), 1000.0 / self.nominal_v);
            let (ohm_per_km, amps, amps_per_km) = ((own.line_ohm_per_km + 0.016) / 2.0, 2.5 * own.peak_kw * per_kw_a, 2.0 * trains * own.kwh_per_km * per_kw_a + 1.0);
            let km = ((amps * amps + 0.8 * amps_per_km * self.nominal_v / ohm_per_km).sqrt() - amps) / (2.0 * amps_per_km);
            (1000.0 * km).clamp(300.0, 1.2 * self.nominal_v.powf(1.08))
        };
        self.plan.corridors.iter().zip(trains).map(reach_m).collect()
    }

    fn toml(&self, window_s: [u32; 2], proposed: usize, substations: usize) -> String {
        let (request, nominal_v, plane) = (self.request, self.nominal_v, self.schedule.plane);
        let feed = request.feed.file_stem().unwrap_or_default().to_string_lossy();
        let stock = self.modes.iter().map(|mode| self.stock(*mode)).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(" and ");
        let sites = if proposed == 0 { "Substations lie where the file put them".into() } else { format!("{proposed} of the {substations} substations are proposed from spacing and load") };
        let assumed = [
            "Only the timetable and the course of the lines come from the feed, which has no electrical data.".into(),
            format!("{sites}; their voltages, resistances and cables are guesses."),
            format!("The nominal voltage of {nominal_v} V {}.", if request.nominal_v.is_some() { "was given for the import" } else { "is the default for the route type" }),
            "All lines are level, straight double track with no sectioning. Line, rails, leakage, cross-bonds and ties are typical values.".into(),
            format!("The vehicles are the built-in {stock}. They dwell at least {} s, and take no power at layovers.", times::LEAST_DWELL_S),
        ];
        let assumed: String = assumed.iter().map(|sentence: &String| format!("  {},\n", Value::from(sentence))).collect();
        let by_mode = |mode: &Mode| {
            let (own, id) = (usual(*mode), mode.word());
            format!(
                "[[track_type]] # assumed\nid = \"{id}\"\nline_ohm_per_km = {}\nrail = \"{}\"\nearth_s_per_km = {}\n\n[[stock]] # assumed\nid = \"{id}\"\ntype = \"{}\"\n\n",
                own.line_ohm_per_km, own.rail, own.earth_s_per_km, self.stock(*mode),
            )
        };
        let [start, end] = window_s.map(|time_s| clock(time_s.into()));
        format!(
            "# A sketch from a GTFS timetable. Correct what is marked as assumed, then remove `sketch`.\n\
             # Coordinates are metres east and north of latitude {}, longitude {}.\n\n\
             format = 1\nname = {}\nnominal_v = {nominal_v} # assumed\n\n\
             junction = \"junctions.csv\"\ntrack = \"tracks.csv\"\nstation = \"stations.csv\"\nroute = \"routes.csv\"\nservice = \"services.csv\"\n\n\
             [report]\nsketch = true\nassumed = [\n{assumed}]\n\n\
             [traffic] # {}\nstart_s = \"{start}\"\nend_s = \"{end}\"\nstep_s = 1\n\n{}\
             [[substation]] # assumed\nfile = \"substations.csv\"\nno_load_v = {}\nfeeder_ohm = 0.004\nreturn_ohm = 0.004\n\n\
             [[cross_bond]] # assumed\nfile = \"cross-bonds.csv\"\nohm = 0.0005\n\n[[tie]] # assumed\nfile = \"ties.csv\"\nohm = 0.001\n",
            plane.latitude,
            plane.longitude,
            Value::from(format!("{feed}, {} (sketch)", request.date)),
            if request.whole_day { "the whole day" } else { "the busiest hour" },
            self.modes.iter().map(by_mode).collect::<String>(),
            (1.08 * nominal_v).round(),
        )
    }
}
