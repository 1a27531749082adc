//! The tables of junctions, tracks, bonds, stations, substations and sites.

use super::list::list;
use crate::exchange::gtfs::assumed::usual;
use crate::exchange::gtfs::geometry::{Xy, bends};
use crate::exchange::gtfs::layout::{Corridor, Layout, junction_id};
use crate::exchange::gtfs::schedule::{Schedule, StationIndex};
use crate::exchange::gtfs::supply::Site;
use crate::notation::short;
use crate::output::{Cell, Table, row};
use std::collections::{BTreeMap, BTreeSet};

/// The bends of a track keep it within this of its course.
const BEND_TOLERANCE_M: f64 = 4.0;
/// The assumed longest distance between cross-bonds.
const CROSS_BOND_SPACING_M: f64 = 300.0;
/// The same between ties.
const TIE_SPACING_M: f64 = 600.0;

pub fn junctions(layout: &Layout) -> Table {
    let junctions = layout.junctions.iter_enumerated();
    let rows = junctions.map(|(index, at)| row![junction_id(index), whole(at.x), whole(at.y)]);
    Table::new("id, x_m, y_m", rows)
}

pub fn tracks(layout: &Layout) -> Table {
    let mut rows = Vec::new();
    for (index, corridor) in layout.corridors.iter_enumerated() {
        let [from, to] = corridor.junctions.map(junction_id);
        let bends_m = bends_m(corridor);
        for track in index.tracks() {
            let length_m = whole(corridor.length_m());
            rows.push(row![track.to_string(), corridor.mode.id(), &from, &to, length_m, &bends_m]);
        }
    }
    Table::new("id, type, from, to, length_m, bends_m", rows)
}

fn bends_m(corridor: &Corridor) -> String {
    let course: Vec<Xy> = corridor.course.iter().map(|along| along.point).collect();
    let coordinates = bends(&course, BEND_TOLERANCE_M).into_iter().flat_map(|at| [at.x, at.y]);
    list(coordinates.map(|metres| short(metres, 0)))
}

pub fn cross_bonds(layout: &Layout) -> Table {
    bonds(layout, CROSS_BOND_SPACING_M)
}

pub fn ties(layout: &Layout) -> Table {
    bonds(layout, TIE_SPACING_M)
}

/// The junctions join the tracks at both ends, so the bonds are spread evenly between.
fn bonds(layout: &Layout, spacing_m: f64) -> Table {
    let mut rows = Vec::new();
    for (index, corridor) in layout.corridors.iter_enumerated() {
        let length_m = corridor.length_m();
        if length_m > spacing_m {
            let gaps = (length_m / spacing_m).ceil();
            let every_m = (length_m / gaps).floor();
            let to_m = length_m - every_m / 2.0;
            rows.push(row![list(index.tracks()), whole(every_m), whole(every_m), whole(to_m)]);
        }
    }
    Table::new("tracks, every_m, from_m, to_m", rows)
}

/// A station lies wherever a pattern stops at one of its platforms.
pub fn stations(schedule: &Schedule, layout: &Layout) -> Table {
    let stops = &schedule.stops;
    let mut places: BTreeMap<StationIndex, BTreeSet<String>> = BTreeMap::new();
    for (pattern, path) in schedule.patterns.iter().zip(&layout.paths) {
        for (platform, stop) in pattern.platforms.iter().zip(&path.stops) {
            let station = stops.station_of[*platform];
            places.entry(station).or_default().insert(stop.track.place(stop.at_m));
        }
    }

    let rows =
        places.iter().map(|(station, places)| row![&stops.stations[*station].name, list(places)]);
    Table::new("name, at", rows)
}

pub fn substations(sites: &[Site], layout: &Layout, nominal_v: f64) -> Table {
    let mut rows = Vec::new();
    for site in sites {
        let spots = site.spots.iter();
        let places = spots.flat_map(|spot| spot.corridor.tracks().map(|own| own.place(spot.at_m)));

        let mode = layout.corridors[site.spots[0].corridor].mode;
        let internal_ohm = Cell::Fixed(usual(mode).internal_ohm(nominal_v), 4);
        rows.push(row![&site.name, list(places), internal_ohm, site.is_proposed.to_string()]);
    }
    Table::new("id, at, internal_ohm, proposed", rows)
}

/// Where `design` may build: on both tracks of each corridor, evenly between its junctions.
pub fn sites(layout: &Layout, taken: &[Site]) -> Table {
    let mut rows = Vec::new();
    for (index, corridor) in layout.corridors.iter_enumerated() {
        let length_m = corridor.length_m();
        let count = (length_m / usual(corridor.mode).site_spacing_m).round().max(1.0);
        for number in 0..count as usize {
            let at_m = (length_m * (number as f64 + 0.5) / count).round();
            let [first, _] = index.tracks();
            let id = format!("{}-{at_m}", first.to_string().trim_end_matches('a'));
            if taken.iter().all(|site| site.name != id) {
                rows.push(row![id, list(index.tracks().map(|track| track.place(at_m)))]);
            }
        }
    }
    Table::new("id, at", rows)
}

fn whole(metres: f64) -> Cell {
    Cell::Exact(metres.round())
}
