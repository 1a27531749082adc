//! The two programs that railvolt is timed against. Each must agree with it whenever it is timed.

use crate::generate::City;
use crate::job::output;
use railvolt::{Options, Study};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The voltages of this many slices are compared, as `peer.py` has it too.
const CHECKED_SLICES: usize = 20;
/// A peer that differs by more has solved another problem.
const MOST_DIFFERENCE_V: f64 = 0.05;
/// The times of the slices that ngspice solves.
const NGSPICE_TIMES_S: [usize; 3] = [0, 5, 10];
/// Longer than any section, which gives the coarsest mesh.
const MESH_M: f64 = 1e6;

/// One run of a peer.
pub struct Timed {
    pub slice_s: f64,
    /// From railvolt, at the worst vehicle.
    pub difference_v: f64,
}

/// railvolt's voltage for each row of a short trace.
fn own_volts(path: &Path) -> Vec<f64> {
    let out = path.with_file_name("out");
    let study = Study::load(path).unwrap();
    study.run(&Options::new().series(true)).unwrap().write(&out).unwrap();

    let mut series = csv::Reader::from_path(out.join("series/vehicles.csv")).unwrap();
    series.records().map(|row| row.unwrap()[2].parse().unwrap()).collect()
}

fn difference_v(ours: &[f64], theirs: &[f64]) -> f64 {
    assert!(!theirs.is_empty() && ours.len() >= theirs.len());
    let worst_v = ours.iter().zip(theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    assert!(worst_v < MOST_DIFFERENCE_V, "the peer differs by {worst_v} V");
    worst_v
}

pub struct Ngspice {
    study: Study,
    netlist: PathBuf,
    own_volts: Vec<f64>,
}

impl Ngspice {
    pub fn new(folder: &Path) -> Self {
        let path = City::BASE.write(folder, CHECKED_SLICES);
        Self {
            study: Study::load(&path).unwrap(),
            netlist: folder.join("slice.cir"),
            own_volts: own_volts(&path),
        }
    }

    /// Its best analysis time for one of the slices.
    pub fn run(&self) -> Timed {
        let mut all = Timed { slice_s: f64::INFINITY, difference_v: 0.0 };
        for time_s in NGSPICE_TIMES_S {
            let one = self.solve(time_s);
            all.slice_s = all.slice_s.min(one.slice_s);
            all.difference_v = all.difference_v.max(one.difference_v);
        }
        all
    }

    fn solve(&self, time_s: usize) -> Timed {
        let netlist = self.study.spice_netlist(Some(time_s as f64), MESH_M).unwrap();
        // Strict pivoting is a safeguard that the city does not need, and it costs time.
        fs::write(&self.netlist, netlist.replace(" pivrel=0.1", "")).unwrap();
        let log = output(Command::new("ngspice").arg("-b").arg(&self.netlist));

        let vehicles = City::BASE.vehicles();
        let volts = |vehicle: usize| logged(&log, &format!("vehicle{vehicle}_v "));
        let theirs: Vec<f64> = (0..vehicles).map(volts).collect();
        Timed {
            slice_s: logged(&log, "Total analysis time (seconds)"),
            difference_v: difference_v(&self.own_volts[vehicles * time_s..], &theirs),
        }
    }
}

/// From a line such as `name = 1.5`.
fn logged(log: &str, name: &str) -> f64 {
    let value =
        |line: &str| line.strip_prefix(name)?.trim_start_matches([' ', '=']).trim().parse().ok();
    log.lines().find_map(value).unwrap_or_else(|| panic!("ngspice gives no `{name}`"))
}

pub struct PowerGridModel {
    folder: PathBuf,
    own_volts: Vec<f64>,
    /// Once it has run.
    pub version: String,
}

/// What `peer.py` prints.
#[derive(Deserialize)]
struct Report {
    version: String,
    /// For a slice, by each method.
    seconds: BTreeMap<String, f64>,
    volts: Vec<f64>,
}

impl PowerGridModel {
    pub fn new(folder: &Path, slices: usize) -> Self {
        let own_volts = own_volts(&City::EASY.write(folder, CHECKED_SLICES));
        City::EASY.write(folder, slices);
        Self { folder: folder.into(), own_volts, version: String::new() }
    }

    /// Its time for a slice of the easy problem, by the faster of its methods.
    pub fn run(&mut self) -> Timed {
        let python = env::var("RAILVOLT_PEER_PYTHON").unwrap_or_else(|_| "python3".into());
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/city/peer.py");
        let printed = output(Command::new(python).arg(script).arg(&self.folder));
        let report: Report = serde_json::from_str(&printed).unwrap();

        self.version = report.version;
        Timed {
            slice_s: report.seconds.into_values().fold(f64::INFINITY, f64::min),
            difference_v: difference_v(&self.own_volts, &report.volts),
        }
    }
}
