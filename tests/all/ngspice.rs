//! Exported netlists, solved by ngspice. They are plain ladders, so they check the closed forms.

use crate::random::Mesh;
use crate::support::*;
use std::collections::HashMap;
use std::process::Command;

/// The values that a netlist prints.
pub fn solve(folder: &Folder, netlist: &str) -> HashMap<String, f64> {
    std::fs::write(folder.path("slice.cir"), netlist).unwrap();
    let output = Command::new("ngspice")
        .arg("-b")
        .arg(folder.path("slice.cir"))
        .output()
        .expect("ngspice is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let value = |line: &str| {
        line.split_once(" = ")
            .and_then(|(name, value)| Some((name.into(), value.trim().parse().ok()?)))
    };
    String::from_utf8_lossy(&output.stdout).lines().filter_map(value).collect()
}

/// Compares every slice of a study that has been run, and gives the largest difference in volts.
pub fn compare(folder: &Folder, volts: f64, amps: f64) -> f64 {
    let mut worst_v = 0.0_f64;
    for row in folder.csv("series/slices.csv").0 {
        let time = &row["time_s"];
        let spice =
            solve(folder, &folder.railvolt(&format!("export spice study.toml --time {time}")).out);
        for (file, column, probe, tolerance) in [
            ("vehicle", "voltage_v", "_v", volts),
            ("vehicle", "rail_v", "_rail_v", volts),
            ("feeder", "current_a", "_a", amps),
        ] {
            for (i, ours) in folder
                .csv(&format!("series/{file}s.csv"))
                .only("time_s", time)
                .numbers(column)
                .into_iter()
                .enumerate()
            {
                let theirs = spice[&format!("{file}{i}{probe}")];
                close(ours, theirs, tolerance);
                worst_v = worst_v.max(if file == "vehicle" { (ours - theirs).abs() } else { 0.0 });
            }
        }
    }
    worst_v
}

#[test]
#[ignore = "needs ngspice"]
fn the_validation_cases_agree() {
    let cases = std::fs::read_dir(project("tests/cases"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().is_dir());
    let worst = cases
        .map(|case| compare(&Folder::copy_of(case.path().to_str().unwrap()).run(), 0.01, 0.05));
    println!("largest difference: {:.4} V", worst.reduce(f64::max).unwrap());
}

#[test]
#[ignore = "needs ngspice"]
fn random_meshes_agree() {
    let worst = (0..20).map(|seed| compare(&Mesh::new(seed).folder(false).run(), 0.01, 0.05));
    println!("largest difference: {:.4} V", worst.fold(0.0, f64::max));
}

/// The netlist has pieces of 10 m where the run has up to 100 m.
#[test]
#[ignore = "needs ngspice"]
fn structures_and_diodes_agree() {
    let folder = crate::stray::drained_tunnel();
    println!("largest difference: {:.4} V", compare(&folder, 0.01, 0.05));
    let slices: Vec<_> = (0..3)
        .map(|time| {
            solve(&folder, &folder.railvolt(&format!("export spice study.toml --time {time}")).out)
        })
        .collect();
    for (index, id) in ["tunnel", "mat"].into_iter().enumerate() {
        let ours = folder.csv("structure-profiles.csv").only("structure", id);
        for (end, row) in [("start", 0), ("end", ours.0.len() - 1)] {
            let theirs = slices.iter().map(|slice| slice[&format!("structure{index}_{end}_v")]);
            close_percent(
                ours.numbers("max_v")[row],
                theirs.clone().reduce(f64::max).unwrap(),
                0.5,
            );
            close_percent(ours.numbers("min_v")[row], theirs.reduce(f64::min).unwrap(), 0.5);
        }
    }
    for (index, peak_a) in folder.csv("devices.csv").numbers("peak_a").into_iter().enumerate() {
        close_percent(
            peak_a,
            slices.iter().map(|slice| slice[&format!("device{index}_a")]).fold(0.0, f64::max),
            0.5,
        );
    }
}
