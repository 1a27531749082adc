//! Seeded random meshes. Expected values: Kirchhoff's laws, the conservation of energy, and the
//! same network described in another way.

use crate::support::*;
use fastrand::Rng;
use std::fmt::Write;

pub struct Mesh {
    /// (from, to, length in m, its other keys)
    tracks: Vec<(usize, usize, u32, String)>,
    /// Tables, in which a place is written `{track@metres}`.
    tables: String,
    /// (time, vehicle, track, metres, kW)
    rows: Vec<(u32, u32, usize, u32, f64)>,
}

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

impl Mesh {
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (junctions, leaky) = (random.usize(2..7), random.u8(0..4) > 0);
        let mut tracks = Vec::new();
        for i in 1..junctions + random.usize(0..4) {
            let (from, to) = if i < junctions {
                (random.usize(0..i), i)
            } else {
                (random.usize(0..junctions), random.usize(0..junctions))
            };
            let leakage = if leaky { between(random, 0.0, 4.0) } else { 0.0 };
            let keys = format!(
                "line_ohm_per_km = {}\nrail_ohm_per_km = {}\nearth_s_per_km = {leakage}",
                between(random, 0.04, 0.15),
                between(random, 0.01, 0.03)
            );
            tracks.push((from, to, 2 * random.u32(200..1500), keys));
        }
        // Odd metres, so that nothing lies on the cut at 100 m.
        let spot = |random: &mut Rng| {
            let track = random.usize(0..tracks.len());
            (track, random.u32(0..tracks[track].2) | 1)
        };
        let place = |random: &mut Rng| {
            let (track, at_m) = spot(random);
            format!("{{{track}@{at_m}}}")
        };
        let mut tables = String::new();
        for i in 0..random.usize(1..5) {
            let (volts, ohm, reversible) =
                (between(random, 780.0, 830.0), between(random, 0.01, 0.04), random.u8(0..4) == 0);
            writeln!(tables, "[[substation]]\nid = \"S{i}\"\nno_load_v = {volts}\ninternal_ohm = {ohm}\nreversible = {reversible}").unwrap();
            writeln!(
                tables,
                "[[feeder]]\nid = \"out{i}\"\nfrom = \"bus:S{i}+\"\nto = \"line:{}\"\nohm = 0.01",
                place(random)
            )
            .unwrap();
            for k in 0..2 {
                writeln!(tables, "[[feeder]]\nid = \"back{i}{k}\"\nfrom = \"rail:{}\"\nto = \"bus:S{i}-\"\nohm = 0.02", place(random)).unwrap();
            }
        }
        match random.u8(0..3) {
            0 => tables += "[[booster]]\nfeeder = \"back01\"\nvolts = 5\n",
            1 => {
                tables += "[[booster]]\nfeeder = \"back01\"\nvolts_per_amp = 0.015\nexcited_by = \"out0\"\n"
            }
            _ => writeln!(
                tables,
                "[[bond]]\nid = \"fault\"\nfrom = \"rail:{}\"\nto = \"earth\"\nohm = 2",
                place(random)
            )
            .unwrap(),
        }
        writeln!(
            tables,
            "[[load]]\nid = \"even\"\ntrack = \"t0\"\namps_per_km = {}",
            40 * random.u8(0..2)
        )
        .unwrap();
        let mut rows = Vec::new();
        for (time, vehicle) in (0..4).flat_map(|time| (0..6).map(move |vehicle| (time, vehicle))) {
            let (track, at_m) = spot(random);
            rows.push((time, vehicle, track, at_m, between(random, -700.0, 900.0)));
        }
        Self { tracks, tables, rows }
    }

    /// With `cut`, each track is written as two that meet at 100 m.
    pub fn folder(&self, cut: bool) -> Folder {
        let name = |track: usize, at_m: u32| {
            format!("{}{track}", if cut && at_m < 100 { "head" } else { "t" })
        };
        let mut study = String::from("format = 1\nname = \"mesh\"\nnominal_v = 750\n");
        for (i, (from, to, length_m, keys)) in self.tracks.iter().enumerate() {
            let mut track = |id: String, from: String, to: String, start_m: u32, end_m: u32| {
                writeln!(study, "[[track]]\nid = \"{id}\"\nfrom = \"{from}\"\nto = \"{to}\"\nstart_m = {start_m}\nlength_m = {}\n{keys}", end_m - start_m).unwrap();
            };
            if cut {
                track(name(i, 0), format!("J{from}"), format!("cut{i}"), 0, 100);
                track(name(i, 100), format!("cut{i}"), format!("J{to}"), 100, *length_m);
            } else {
                track(name(i, 0), format!("J{from}"), format!("J{to}"), 0, *length_m);
            }
        }
        for (i, part) in self.tables.split(['{', '}']).enumerate() {
            study += &match part.split_once('@').filter(|_| i % 2 == 1) {
                Some((track, at_m)) => {
                    format!("{}@{at_m}", name(track.parse().unwrap(), at_m.parse().unwrap()))
                }
                None => part.into(),
            };
        }
        if cut {
            study += &format!(
                "[[load]]\nid = \"head\"\ntrack = \"head0\"\namps_per_km = {}\n",
                self.even_a_per_km()
            );
        }
        let rows = self.rows.iter().map(|&(time, vehicle, track, at_m, kw)| {
            format!("{time},V{vehicle},{},{at_m},{kw}\n", name(track, at_m))
        });
        Folder::new(&study).trace("kw", &rows.collect::<String>())
    }

    fn even_a_per_km(&self) -> f64 {
        self.tables.trim().rsplit(' ').next().unwrap().parse().unwrap()
    }
}

#[test]
fn currents_and_energy_balance() {
    for seed in 0..60 {
        let mesh = Mesh::new(seed);
        let folder = mesh.folder(false).run();
        let even_a = mesh.even_a_per_km() * f64::from(mesh.tracks[0].2) / 1000.0;
        for time in ["0", "1", "2", "3"] {
            let [vehicles, substations, feeders] = ["vehicles", "substations", "feeders"]
                .map(|file| folder.csv(&format!("series/{file}.csv")).only("time_s", time));
            let total_a = |table: &Csv| table.numbers("current_a").iter().sum::<f64>();
            close(total_a(&substations), total_a(&vehicles) + even_a, 0.01);
            for (i, given_a) in substations.numbers("current_a").into_iter().enumerate() {
                let feeder_a = |id: String| total_a(&feeders.only("feeder", &id));
                close(feeder_a(format!("out{i}")), given_a, 0.005);
                close(
                    feeder_a(format!("back{i}0")) + feeder_a(format!("back{i}1")),
                    given_a,
                    0.005,
                );
            }
        }
        close(folder.csv("energy.csv").only("flow", "imbalance").number("energy_kwh"), 0.0, 2e-6);
    }
}

/// Round the loop of a substation, its feeder, the line and the rails, the voltages sum to zero.
#[test]
fn voltages_round_a_loop_sum_to_zero() {
    for seed in 0..30 {
        let mesh = Mesh::new(seed);
        let terminal = |start: &str| {
            mesh.tables.split(start).nth(1).unwrap().split(['{', '}']).nth(1).unwrap().to_string()
        };
        let probe = |id: &str| {
            format!(
                "[[load]]\nid = \"at-{id}\"\nat = \"t{}\"\namps = 0\n",
                terminal(&format!("id = \"{id}\""))
            )
        };
        let folder = mesh.folder(false).append(&(probe("out0") + &probe("back00"))).run();
        let at = |file: &str, id: &str, column: &str| {
            folder.csv(&format!("series/{file}s.csv")).only(file, id).numbers(column)[2]
        };
        let track_v = at("vehicle", "at-out0", "voltage_v") + at("vehicle", "at-out0", "rail_v")
            - at("vehicle", "at-back00", "rail_v");
        let cables_v =
            0.01 * at("feeder", "out0", "current_a") + 0.02 * at("feeder", "back00", "current_a");
        close(track_v + cables_v, at("substation", "S0", "voltage_v"), 0.003);
    }
}

#[test]
fn cutting_each_track_in_two_changes_nothing() {
    for seed in 0..60 {
        let [whole, cut] = [false, true].map(|cut| Mesh::new(seed).folder(cut).run());
        for file in ["vehicles", "substations", "feeders", "slices"]
            .map(|file| format!("series/{file}.csv"))
        {
            agree(&whole.csv(&file), &cut.csv(&file), 0.0011, 0.0021);
        }
    }
}
