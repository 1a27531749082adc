//! railvolt on a generated city, against ngspice and power-grid-model and against itself.
//! Every figure is a ratio within this one run.

mod generate;
mod peers;

use generate::City;
use railvolt::{Options, Study};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// The best of some runs, each in a process of its own.
#[derive(Clone, Copy)]
struct Measured {
    /// From reading the study to the last file written.
    whole_s: f64,
    solver_s: f64,
    /// Peak resident memory; NaN where the system does not tell.
    megabytes: f64,
}

fn measure(job: &str, folder: &Path, threads: usize, times: usize) -> Measured {
    let once = |_| {
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--child", job, &threads.to_string()])
            .arg(folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let numbers: Vec<f64> = String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|word| word.parse().unwrap())
            .collect();
        Measured { whole_s: numbers[0], solver_s: numbers[1], megabytes: numbers[2] }
    };
    let best = |a: Measured, b: Measured| Measured {
        whole_s: a.whole_s.min(b.whole_s),
        solver_s: a.solver_s.min(b.solver_s),
        megabytes: a.megabytes.max(b.megabytes),
    };
    (0..times).map(once).reduce(best).unwrap()
}

/// For outages, the time is that of one case.
fn child(job: &str, threads: usize, folder: &Path) {
    let (started, options) = (Instant::now(), Options::new().threads(threads));
    let study = Study::load(folder.join("study.toml")).unwrap();
    let (cases, solver_s) = if job == "outages" {
        let outages = study.outages(&options).unwrap();
        outages.write(folder.join("outages")).unwrap();
        (outages.cases().count() + 1, 0.0)
    } else {
        let run = study.run(&options).unwrap();
        run.write(folder.join("out")).unwrap();
        (1, run.solver_time().as_secs_f64())
    };
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok())
        .unwrap_or(f64::NAN);
    println!(
        "{} {solver_s} {}",
        started.elapsed().as_secs_f64() / cases as f64,
        kilobytes / 1024.0
    );
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    if let [_, flag, job, threads, folder] = &arguments[..]
        && flag == "--child"
    {
        return child(job, threads.parse().unwrap(), Path::new(folder));
    }
    let (is_quick, root) = (
        arguments.iter().any(|word| word == "--quick"),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("city"),
    );
    let (slices, times) = if is_quick { (600, 1) } else { (7200, 5) };
    let city = |name: &str, side: usize, slices: usize| {
        City { side, easy: false }.write(&root.join(name), slices);
        root.join(name)
    };
    let (ngspice_s, peer_s) = (
        peers::ngspice_s(&root.join("ngspice")),
        peers::power_grid_model_s(&root.join("easy"), slices),
    );
    let base = city("base", 6, slices);
    let (one, two) = (measure("run", &base, 1, times), measure("run", &base, 2, times));
    let [solver_s, whole_s] = [one.solver_s, one.whole_s].map(|seconds| seconds / slices as f64);
    println!(
        "railvolt, {slices} slices on one thread: {:.0} µs a slice in the solver, {:.0} µs in all, {:.0} MB\n",
        solver_s * 1e6,
        whole_s * 1e6,
        one.megabytes
    );
    let show =
        |what: &str, value: f64, goal: &str| println!("{what:<58}{value:>9.2}   goal: {goal}");
    show("solver speed over ngspice's", ngspice_s / solver_s, "500 or more");
    show("solver speed over power-grid-model's", peer_s / solver_s, "2 or more");
    show("speed of a whole run over power-grid-model's solve", peer_s / whole_s, "1 or more");
    show("speed on two threads over one", one.whole_s / two.whole_s, "1.7 or more");

    if is_quick {
        return;
    }
    let large = measure("run", &city("large", 18, slices), 1, 2);
    show(
        "time for 10.2 times the network and its vehicles",
        large.whole_s / one.whole_s,
        "13 or less",
    );
    show("memory for the same", large.megabytes / one.megabytes, "10 or less");
    let short = city("short", 6, 1200);
    show(
        "time of an outage case over the base case's",
        measure("outages", &short, 1, 1).whole_s / measure("run", &short, 1, times).whole_s,
        "1 or less",
    );
    let day = measure("run", &city("day", 6, 86_400), 2, 1);
    show("seconds for 86,400 slices on two threads", day.whole_s, "none");
    show("MB for the same", day.megabytes, "under 200");
    show(
        &format!("that memory over the memory for {slices} slices"),
        day.megabytes / two.megabytes,
        "about 1",
    );
    ["day", "large"]
        .into_iter()
        .for_each(|name| std::fs::remove_file(root.join(name).join("trace.csv")).unwrap());
}
