//! An invented city with dense traffic from a trace: trams that start, run, brake and stand.

use crate::streets::{CROSS_BONDS, Grid, SUBSTATION_KEYS, Street, TIES, TRACK_KEYS};
use fastrand::Rng;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

const STREET_M: f64 = 2000.0;
/// From one start of a tram to its next.
const CYCLE_S: usize = 75;
/// The peer's nodes lie this far apart.
const PIECE_M: f64 = 250.0;

const EASY_TAPER: &str = "[taper]\ntraction_zero_v = 1\ntraction_full_v = 2\n\
                          regen_full_v = 5000\nregen_zero_v = 6000\n";
const EASY_TRACK_KEYS: &str = "line_ohm_per_km = 0.138\nrail_ohm_per_km = 1e-6";
const EASY_SUBSTATION_KEYS: &str = "internal_ohm = 0.03\nreversible = true";

#[derive(Clone, Copy)]
pub struct City {
    /// Junctions along one side.
    side: usize,
    is_easy: bool,
}

impl City {
    /// 240 track-km, 45 substations and 250 vehicles.
    pub const BASE: Self = Self { side: 6, is_easy: false };
    /// 10.2 times as much of each.
    pub const LARGE: Self = Self { side: 18, is_easy: false };
    /// The peer's problem: one loop conductor, two-way sources, no taper, and vehicles on nodes.
    pub const EASY: Self = Self { side: 6, is_easy: true };

    fn grid(self) -> Grid {
        Grid::new(self.side, STREET_M)
    }

    /// 25 for every six streets.
    pub fn vehicles(self) -> usize {
        self.grid().streets.len() * 25 / 6
    }

    /// Writes a trace with one slice a second, and the study, whose path it gives.
    pub fn write(self, folder: &Path, slices: usize) -> PathBuf {
        fs::create_dir_all(folder).unwrap();
        self.write_trace(&folder.join("trace.csv"), slices);

        let study = folder.join("study.toml");
        fs::write(&study, self.study()).unwrap();
        study
    }

    /// Three streets in four have a substation.
    fn study(self) -> String {
        let mut text = String::from(
            "format = 1\nname = \"Benchmark city (invented)\"\nnominal_v = 750\n\
             trace = \"trace.csv\"\n",
        );
        if self.is_easy {
            text += EASY_TAPER;
        }

        let grid = self.grid();
        let mut random = Rng::with_seed(1);
        let substation_keys = if self.is_easy { EASY_SUBSTATION_KEYS } else { SUBSTATION_KEYS };
        for street in 0..grid.streets.len() {
            text += &if self.is_easy {
                grid.tracks(street, EASY_TRACK_KEYS, &[TIES])
            } else {
                grid.tracks(street, TRACK_KEYS, &[CROSS_BONDS, TIES])
            };
            if street % 4 != 0 {
                text += &grid.substation(street, substation_keys, &mut random);
            }
        }
        text
    }

    fn write_trace(self, path: &Path, slices: usize) {
        let streets = self.grid().streets;
        let mut random = Rng::with_seed(2);
        let mut trams: Vec<Tram> =
            (0..self.vehicles()).map(|_| Tram::new(&mut random, streets.len())).collect();

        let mut trace = BufWriter::new(File::create(path).unwrap());
        writeln!(trace, "time_s,vehicle,track,at_m,kw").unwrap();
        for time_s in 0..slices {
            for (number, tram) in trams.iter_mut().enumerate() {
                let kw = tram.step(time_s, &streets, &mut random);
                let way = if tram.is_forward { 'u' } else { 'd' };
                let street = tram.street;
                let decimetres = self.decimetres(tram.at_m());
                let metres = decimetres / 10;
                let tenth = decimetres % 10;
                writeln!(trace, "{time_s},V{number},{way}{street},{metres}.{tenth},{kw}").unwrap();
            }
        }
        trace.flush().unwrap();
    }

    /// A chainage as it is logged.
    fn decimetres(self, at_m: f64) -> u32 {
        let at_m = if self.is_easy { (at_m / PIECE_M).round() * PIECE_M } else { at_m };
        (at_m * 10.0).round() as u32
    }
}

struct Tram {
    street: usize,
    is_forward: bool,
    along_m: f64,
    phase_s: usize,
}

impl Tram {
    fn new(random: &mut Rng, streets: usize) -> Self {
        Self {
            street: random.usize(0..streets),
            is_forward: random.bool(),
            along_m: random.f64() * STREET_M,
            phase_s: random.usize(0..CYCLE_S),
        }
    }

    fn at_m(&self) -> f64 {
        if self.is_forward { self.along_m } else { STREET_M - self.along_m }
    }

    /// Moves on by a second of its cycle, and gives its kW.
    fn step(&mut self, time_s: usize, streets: &[Street], random: &mut Rng) -> i32 {
        let (speed_m_per_s, kw) = match ((time_s + self.phase_s) % CYCLE_S) as i32 {
            t @ 0..13 => (f64::from(t), (100 + 70 * t).min(730)),
            13..37 => (13.3, 75),
            t @ 37..49 => (1.1 * f64::from(49 - t), (30 - 48 * (49 - t)).max(-520)),
            _ => (0.0, 30),
        };
        self.along_m += speed_m_per_s;
        if self.along_m > STREET_M {
            self.turn(streets, random);
        }
        kw
    }

    /// Into any other street at the junction that it has reached.
    fn turn(&mut self, streets: &[Street], random: &mut Rng) {
        let Street { from, to } = streets[self.street];
        let junction = if self.is_forward { to } else { from };
        let meets = |street: Street| street.from == junction || street.to == junction;
        let onward: Vec<usize> = (0..streets.len())
            .filter(|other| *other != self.street && meets(streets[*other]))
            .collect();

        self.street = onward[random.usize(0..onward.len())];
        self.is_forward = streets[self.street].from == junction;
        self.along_m -= STREET_M;
    }
}
