//! An invented city: a square grid of 2 km double-track streets, with trams that start, run,
//! brake and stand.

use fastrand::Rng;
use std::fmt::Write as _;
use std::io::{BufWriter, Write};
use std::path::Path;

const STREET_M: f64 = 2000.0;

pub struct City {
    /// Junctions along one side. Six make 240 track-km, 45 substations and 250 vehicles.
    pub side: usize,
    /// The peer's problem: one loop conductor, two-way sources, no taper, vehicles on nodes 250 m apart.
    pub easy: bool,
}

impl City {
    fn streets(&self) -> Vec<[usize; 2]> {
        let side = self.side;
        let from = |j: usize| {
            [
                (j % side + 1 < side).then_some([j, j + 1]),
                (j + side < side * side).then_some([j, j + side]),
            ]
        };
        (0..side * side).flat_map(from).flatten().collect()
    }

    fn study(&self) -> String {
        let mut text = String::from(
            "format = 1\nname = \"Benchmark city (invented)\"\nnominal_v = 750\ntrace = \"trace.csv\"\n",
        );
        let (keys, cables) = if self.easy {
            text += "[taper]\ntraction_zero_v = 1\ntraction_full_v = 2\nregen_full_v = 5000\nregen_zero_v = 6000\n";
            (
                "line_ohm_per_km = 0.138\nrail_ohm_per_km = 1e-6",
                "internal_ohm = 0.03\nreversible = true",
            )
        } else {
            (
                "line_ohm_per_km = 0.12\nrail_ohm_per_km = 0.018\nearth_s_per_km = 0.5",
                "internal_ohm = 0.025\nfeeder_ohm = 0.003\nreturn_ohm = 0.002",
            )
        };
        let mut random = Rng::with_seed(1);
        for (i, [from, to]) in self.streets().into_iter().enumerate() {
            for track in ["u", "d"] {
                writeln!(text, "[[track]]\nid = \"{track}{i}\"\nfrom = \"J{from}\"\nto = \"J{to}\"\nlength_m = {STREET_M}\n{keys}").unwrap();
            }
            for (table, every_m, ohm) in [("cross_bond", 250.0, 0.0004), ("tie", 500.0, 0.001)]
                .into_iter()
                .skip(usize::from(self.easy))
            {
                let reach = format!("from_m = {every_m}\nto_m = {}", STREET_M - every_m);
                writeln!(text, "[[{table}]]\ntracks = [\"u{i}\", \"d{i}\"]\nevery_m = {every_m}\n{reach}\nohm = {ohm}").unwrap();
            }
            if i % 4 != 0 {
                let volts = [810, 820, 825][random.usize(0..3)];
                writeln!(text, "[[substation]]\nid = \"S{i}\"\nno_load_v = {volts}\nat = \"u{i}@1000\"\n{cables}").unwrap();
            }
        }
        text
    }

    /// Writes the study and a trace with one slice a second.
    pub fn write(&self, folder: &Path, slices: usize) {
        std::fs::create_dir_all(folder).unwrap();
        std::fs::write(folder.join("study.toml"), self.study()).unwrap();
        let (streets, mut random) = (self.streets(), Rng::with_seed(2));
        let mut trams: Vec<Tram> =
            (0..streets.len() * 25 / 6).map(|_| Tram::new(&mut random, streets.len())).collect();
        let mut trace = BufWriter::new(std::fs::File::create(folder.join("trace.csv")).unwrap());
        writeln!(trace, "time_s,vehicle,track,at_m,kw").unwrap();
        for time_s in 0..slices {
            for (number, tram) in trams.iter_mut().enumerate() {
                let kw = tram.step(time_s, &streets, &mut random);
                let (track, at_m) = if tram.is_forward {
                    ('u', tram.along_m)
                } else {
                    ('d', STREET_M - tram.along_m)
                };
                let tenths =
                    if self.easy { (at_m / 250.0).round() * 2500.0 } else { (at_m * 10.0).round() }
                        as u32;
                writeln!(
                    trace,
                    "{time_s},V{number},{track}{},{}.{},{kw}",
                    tram.street,
                    tenths / 10,
                    tenths % 10
                )
                .unwrap();
            }
        }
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
            phase_s: random.usize(0..75),
        }
    }

    /// Moves on by a second of its 75 s cycle, and gives its kW.
    fn step(&mut self, time_s: usize, streets: &[[usize; 2]], random: &mut Rng) -> i32 {
        let (speed, kw) = match ((time_s + self.phase_s) % 75) as i32 {
            t @ 0..13 => (f64::from(t), (100 + 70 * t).min(730)),
            13..37 => (13.3, 75),
            t @ 37..49 => (1.1 * f64::from(49 - t), (30 - 48 * (49 - t)).max(-520)),
            _ => (0.0, 30),
        };
        self.along_m += speed;
        if self.along_m > STREET_M {
            let junction = streets[self.street][usize::from(self.is_forward)];
            let onward: Vec<usize> = (0..streets.len())
                .filter(|i| *i != self.street && streets[*i].contains(&junction))
                .collect();
            self.street = onward[random.usize(0..onward.len())];
            (self.is_forward, self.along_m) =
                (streets[self.street][0] == junction, self.along_m - STREET_M);
        }
        kw
    }
}
