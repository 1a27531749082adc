//! A run on one thread in a process of its own, which reports what the command does not.

use crate::job::output;
use railvolt::{Options, SolverPaths, Study};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

#[derive(Serialize, Deserialize)]
pub struct Probe {
    /// From reading the study to the last file written.
    pub whole_s: f64,
    pub solver_s: f64,
    /// The percentages of the slices: iterated, by Newton in lanes, condensed, by the reference.
    pub paths: [f64; 4],
    /// Peak resident memory, where the system tells.
    pub megabytes: Option<f64>,
}

impl Probe {
    pub fn of(study: &Path) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        serde_json::from_str(&output(command.arg("--probe").arg(study))).unwrap()
    }
}

/// The work of that process. The results go among the benchmark's own files.
pub fn report_on(path: &Path) {
    let started = Instant::now();
    let study = Study::load(path).unwrap();
    let run = study.run(&Options::new().threads(1)).unwrap();
    run.write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmark/probe")).unwrap();

    let probe = Probe {
        whole_s: started.elapsed().as_secs_f64(),
        solver_s: run.solver_time().as_secs_f64(),
        paths: percentages(run.solver_paths()),
        megabytes: peak_megabytes(),
    };
    println!("{}", serde_json::to_string(&probe).unwrap());
}

fn percentages(paths: SolverPaths) -> [f64; 4] {
    let counts = [paths.iterated, paths.newton_in_lanes, paths.condensed, paths.reference];
    let all: u64 = counts.iter().sum();
    counts.map(|count| 100.0 * count as f64 / all as f64)
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kilobytes: f64 = peak.trim_end_matches("kB").trim().parse().ok()?;
    Some(kilobytes / 1024.0)
}
