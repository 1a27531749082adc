//! The two programs that railvolt is timed against. Each must agree with it first.

use crate::generate::City;
use railvolt::{Options, Study};
use std::path::Path;
use std::process::Command;

fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}; use benches/run"));
    assert!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

/// railvolt's voltage for each row of a short trace.
fn own_volts(folder: &Path) -> Vec<f64> {
    Study::load(folder.join("study.toml"))
        .unwrap()
        .run(&Options::new().series(true))
        .unwrap()
        .write(folder.join("out"))
        .unwrap();
    let mut series = csv::Reader::from_path(folder.join("out/series/vehicles.csv")).unwrap();
    series.records().map(|row| row.unwrap()[2].parse().unwrap()).collect()
}

fn difference_v(ours: &[f64], theirs: &[f64]) -> f64 {
    assert!(!theirs.is_empty() && ours.len() >= theirs.len());
    let worst_v = ours.iter().zip(theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    assert!(worst_v < 0.05, "the peer differs by {worst_v} V");
    worst_v
}

/// Its best analysis time for one of three slices, at the coarsest mesh.
pub fn ngspice_s(folder: &Path) -> f64 {
    City { side: 6, easy: false }.write(folder, 16);
    let (study, ours) = (Study::load(folder.join("study.toml")).unwrap(), own_volts(folder));
    let timed = |time_s: usize| {
        // Strict pivoting is a safeguard that the city does not need, and it costs time.
        let netlist =
            study.spice_netlist(Some(time_s as f64), 1e6).unwrap().replace(" pivrel=0.1", "");
        std::fs::write(folder.join("slice.cir"), netlist).unwrap();
        let log = output(Command::new("ngspice").arg("-b").arg(folder.join("slice.cir")));
        let value = |name: &str| {
            log.lines()
                .find_map(|line| {
                    line.strip_prefix(name)?
                        .trim_start_matches([' ', '='])
                        .trim()
                        .parse::<f64>()
                        .ok()
                })
                .unwrap()
        };
        let theirs: Vec<f64> =
            (0..250).map(|vehicle| value(&format!("vehicle{vehicle}_v "))).collect();
        (value("Total analysis time (seconds)"), difference_v(&ours[250 * time_s..], &theirs))
    };
    let (seconds, worst_v) = [0, 5, 10]
        .map(timed)
        .into_iter()
        .fold((f64::MAX, 0.0_f64), |a, b| (a.0.min(b.0), a.1.max(b.1)));
    println!("ngspice: {:.0} µs a slice; it agrees within {worst_v:.3} V", seconds * 1e6);
    seconds
}

/// Its time for a slice of the easy problem, by the faster of its methods.
pub fn power_grid_model_s(folder: &Path, slices: usize) -> f64 {
    let easy = City { side: 6, easy: true };
    easy.write(folder, 20);
    let ours = own_volts(folder);
    easy.write(folder, slices);
    let python = std::env::var("RAILVOLT_PEER_PYTHON").unwrap_or_else(|_| "python3".into());
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/city/peer.py");
    let report: serde_json::Value =
        serde_json::from_str(&output(Command::new(python).arg(script).arg(folder))).unwrap();
    let worst_v =
        difference_v(&ours, &serde_json::from_value::<Vec<f64>>(report["volts"].clone()).unwrap());
    let methods: std::collections::BTreeMap<String, f64> =
        serde_json::from_value(report["seconds"].clone()).unwrap();
    let each: Vec<_> = methods
        .iter()
        .map(|(method, seconds)| format!("{:.0} µs by {method}", seconds * 1e6))
        .collect();
    println!(
        "power-grid-model {}: {}; it agrees within {worst_v:.3} V",
        report["version"].as_str().unwrap(),
        each.join(", ")
    );
    methods.into_values().fold(f64::MAX, f64::min)
}
