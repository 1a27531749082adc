//! An invented town that runs from a timetable: 54 km of double track, 24 substations and about 70
//! regenerating trams. They leave each stop on the minute, as a published timetable has it. So many
//! brake together, and in about three slices of ten every rectifier blocks.

use crate::streets::{CROSS_BONDS, Grid, SUBSTATION_KEYS, Street, TIES, TRACK_KEYS};
use fastrand::Rng;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Junctions along one side. A line runs along each row of them, and along each column.
const SIDE: usize = 4;
const STREET_M: f64 = 2250.0;
const MINUTE_S: u32 = 60;
const HEADWAY_S: u32 = 300;
/// A hop takes as long as at this speed, and this much more to start and to stop.
const SPEED_M_PER_S: u32 = 18;
const START_AND_STOP_S: u32 = 25;
const LEAST_DWELL_S: u32 = 12;
const STOP_SPACING_M: Range<u32> = 300..600;
const START_S: usize = 7 * 3600;

pub struct Town {
    pub slices: usize,
    /// Of a random spread; `None` if every tram keeps to its time.
    pub repeats: Option<u32>,
}

impl Town {
    /// Gives the path of the study.
    pub fn write(&self, folder: &Path) -> PathBuf {
        fs::create_dir_all(folder).unwrap();
        let study = folder.join("study.toml");
        fs::write(&study, self.study()).unwrap();
        study
    }

    fn study(&self) -> String {
        let end_s = START_S + self.slices;
        let mut text = format!(
            "format = 1\nname = \"Benchmark town (invented)\"\nnominal_v = 750\n\
             [traffic]\nstart_s = {START_S}\nend_s = {end_s}\nstep_s = 1\n\
             [[stock]]\nid = \"tram\"\ntype = \"tram\"\n"
        );
        if let Some(repeats) = self.repeats {
            text += &format!(
                "[spread]\ndeparture_s = 60\ndwell_s = 5\nrepeats = {repeats}\nseed = 1\n"
            );
        }

        let grid = Grid::new(SIDE, STREET_M);
        let mut random = Rng::with_seed(3);
        for street in 0..grid.streets.len() {
            text += &grid.tracks(street, TRACK_KEYS, &[CROSS_BONDS, TIES]);
            text += &grid.substation(street, SUBSTATION_KEYS, &mut random);
        }
        for line in 0..SIDE {
            let row = streets_along(&grid, line * SIDE, 1);
            let column = streets_along(&grid, line, SIDE);
            text += &both_ways(&format!("row {line}"), &row, &mut random);
            text += &both_ways(&format!("column {line}"), &column, &mut random);
        }
        text
    }
}

/// Straight across the grid, from the junction `first` in steps of `stride`.
fn streets_along(grid: &Grid, first: usize, stride: usize) -> Vec<usize> {
    let leaving = |from: usize| {
        let wanted = Street { from, to: from + stride };
        grid.streets.iter().position(|street| *street == wanted).unwrap()
    };
    (0..SIDE - 1).map(|step| leaving(first + step * stride)).collect()
}

fn both_ways(line: &str, streets: &[usize], random: &mut Rng) -> String {
    let out: Vec<String> = streets.iter().map(|street| format!("u{street}")).collect();
    let back: Vec<String> = streets.iter().rev().map(|street| format!("d{street}")).collect();
    service(&format!("{line} out"), &out, random) + &service(&format!("{line} back"), &back, random)
}

/// The tables for a route over these tracks, and for its service.
fn service(id: &str, tracks: &[String], random: &mut Rng) -> String {
    let length_m = tracks.len() as u32 * STREET_M as u32;
    let mut stops_m = Vec::new();
    let mut running_s = Vec::new();
    let mut dwells_s = Vec::new();
    let mut at_m = 0;
    loop {
        let hop_m = random.u32(STOP_SPACING_M);
        if at_m + hop_m + STOP_SPACING_M.start > length_m {
            break;
        }
        at_m += hop_m;
        stops_m.push(at_m);

        let seconds = hop_s(hop_m);
        running_s.push(seconds);
        dwells_s.push((seconds + LEAST_DWELL_S).next_multiple_of(MINUTE_S) - seconds);
    }
    running_s.push(hop_s(length_m - at_m));

    let offset_s = MINUTE_S * random.u32(0..HEADWAY_S / MINUTE_S);
    format!(
        "[[route]]\nid = \"{id}\"\ntracks = {tracks:?}\n\
         [[service]]\nid = \"{id}\"\nroute = \"{id}\"\nstock = \"tram\"\n\
         headway_s = {HEADWAY_S}\noffset_s = {offset_s}\nstops_m = {stops_m:?}\n\
         running_s = {running_s:?}\ndwell_s = {dwells_s:?}\n"
    )
}

fn hop_s(length_m: u32) -> u32 {
    START_AND_STOP_S + length_m / SPEED_M_PER_S
}
