//! Known values, recovered from synthetic logs: a run of the true study, with noise and loggers' errors.

use crate::support::*;
use fastrand::Rng;
use railvolt::{Calibration, Fit, Options, Results, Study};

/// As its author knows it. The truth differs by some settings.
const STUDY: &str = r#"
format = 1
name = "Line with loggers (invented)"
nominal_v = 750
substation = [
  { id = "A", no_load_v = 800, internal_ohm = 0.03, at = "t@500" },
  { id = "B", no_load_v = 800, internal_ohm = 0.03, at = "t@5500" },
]
stretch = [{ track = "t", from_m = 0, to_m = 2000, earth_s_per_km = 0.5 }]
station = [{ name = "x", at = "t@1500" }, { name = "y", at = "t@3100" }, { name = "z", at = "t@4400" }]
probe = [{ id = "west", at = "t@500" }, { id = "middle", at = "t@3000" }, { id = "east", at = "t@5500" }]
traffic = { start_s = "07:00", end_s = "08:00" }

[[track]]
id = "t"
from = "a"
to = "b"
length_m = 6000
line_ohm_per_km = 0.1
rail_ohm_per_km = 0.02
earth_s_per_km = 0.5

[[service]]
id = "1"
route = "t"
round_trip = true
stock = "tram"
dwell_s = 20
layover_s = 60
headway_s = 240
"#;

const PROBES: [&str; 3] = ["west", "middle", "east"];
const SUBSTATIONS: [&str; 2] = ["A", "B"];

type Settings<'a> = &'a [(&'a str, f64)];

/// About normal, with a deviation of 1.
fn normal(random: &mut Rng) -> f64 {
    (0..12).map(|_| random.f64()).sum::<f64>() - 6.0
}

/// One column of one element, with a gain that is off by about 0.5 %, white noise, and a gap.
fn log(results: &Results, table: &str, id: &str, column: &str, random: &mut Rng) -> String {
    let table = results.table(table).unwrap();
    let ids = table.text("probe").or(table.text("substation")).unwrap();
    let values = table.numbers("time_s").unwrap().iter().zip(table.numbers(column).unwrap());
    let gain = 1.0 + 0.005 * normal(random);
    let noise = if column == "rail_v" { 0.3 } else { 5.0 };

    let mut text = format!("time_s,{column}\n");
    let own = ids.iter().zip(values).filter(|(own, _)| *own == id);
    for (row, (_, (time_s, value))) in own.enumerate() {
        if !(1000..1100).contains(&row) {
            text += &format!("{time_s},{:.2}\n", gain * value + noise * normal(random));
        }
    }
    text
}

/// The study with logs of the truth. With `late_s`, the real trams do not keep the timetable.
fn with_logs(truth: Settings, late_s: u32, seed: u64) -> Folder {
    let dwell_s = late_s / 6;
    let spread =
        format!("{{ departure_s = {late_s}, dwell_s = {dwell_s}, seed = {seed}, repeats = 1 }}");
    let real = Study::from_toml(STUDY, ".").unwrap().set_all(truth.iter().copied()).unwrap();
    let real = real.set("spread", spread).unwrap();
    let results = real.run(&Options::new().series(true).advice(false)).unwrap().results().unwrap();

    let mut random = Rng::with_seed(seed);
    let mut folder = Folder::new(STUDY);
    let mut add = |folder: Folder, table: &str, id: &str, column: &str, of: String| {
        let file = format!("{id}-{column}.csv");
        folder
            .append(&format!("[[measurement]]\nid = \"{id} {column}\"\n{of}\nfile = \"{file}\""))
            .with(&file, log(&results, table, id, column, &mut random))
    };
    for (id, at_m) in PROBES.into_iter().zip([500, 3000, 5500]) {
        folder = add(folder, "probes", id, "rail_v", format!("at = \"t@{at_m}\""));
    }
    for id in SUBSTATIONS {
        for column in ["current_a", "voltage_v"] {
            folder =
                add(folder, "series/substations", id, column, format!("substation = \"{id}\""));
        }
    }
    folder
}

fn calibrate(folder: &Folder, paths: impl IntoIterator<Item = &'static str>) -> Calibration {
    let fit = paths.into_iter().fold(Fit::new(), Fit::key);
    folder.study().calibrate(&fit, &Options::new()).unwrap()
}

const TRUTH: [(&str, f64); 4] = [
    ("substation.A.no_load_v", 815.0),
    ("substation.B.no_load_v", 790.0),
    ("track.t.rail_ohm_per_km", 0.028),
    ("stretch.1.earth_s_per_km", 2.0),
];

/// An interval of 95 % may miss now and then: here at most one in twelve. `RAILVOLT_SEEDS` raises the
/// number of sets of logs.
#[test]
fn the_intervals_take_in_the_true_values() {
    let seeds: u64 = std::env::var("RAILVOLT_SEEDS").map_or(3, |count| count.parse().unwrap());
    for late_s in [0, 40] {
        let mut missed = 0;
        for seed in 1..=seeds {
            let found = calibrate(&with_logs(&TRUTH, late_s, seed), TRUTH.map(|(path, _)| path));
            assert!(found.agrees(), "{found}");
            for (estimate, (_, truth)) in found.estimates().iter().zip(TRUTH) {
                let fitted = estimate.fitted.unwrap_or_else(|| panic!("{found}"));
                let interval = fitted.low..=fitted.high;
                // Logs that keep the timetable also show that the study was wrong.
                assert!(late_s > 0 || !interval.contains(&estimate.given.unwrap()), "{found}");
                missed += u64::from(!interval.contains(&truth));
            }
        }
        println!("up to {late_s} s late: {missed} of {} intervals miss", 4 * seeds);
        assert!(missed <= seeds.div_ceil(3));
    }
}

/// Built-in stock has no row, and so needs a value to start from.
#[test]
fn the_demand_of_the_trains_can_be_fitted() {
    let folder = with_logs(&[("stock.tram.auxiliaries_kw", 90.0)], 0, 1);
    let fit = Fit::new().key_from("stock.tram.auxiliaries_kw", 30);
    let found = folder.study().calibrate(&fit, &Options::new()).unwrap();
    let fitted = found.estimates()[0].fitted.unwrap_or_else(|| panic!("{found}"));
    assert!(30.0 < fitted.low && fitted.low < 90.0 && 90.0 < fitted.high, "{found}");
}

/// With γ·L = 0.2 the potential differs from that of insulated rails by under 1 %.
#[test]
fn low_and_uniform_leakage_is_undetermined() {
    let truth = [("stretch.1.earth_s_per_km", 0.05), ("track.t.earth_s_per_km", 0.05)];
    for late_s in [0, 40] {
        let folder = with_logs(&truth, late_s, 1).edit("stretch = [", "# [");
        let folder = folder.edit("earth_s_per_km = 0.5\n", "earth_s_per_km = 0.1\n");
        let exit = folder.railvolt("calibrate . --fit track.earth_s_per_km --out out");
        assert_eq!(exit.status, 0, "{}{}", exit.out, exit.err);

        let row = folder.csv("calibration.csv");
        assert_eq!([row.text("status"), row.text("fitted")], ["undetermined", ""]);
        contains(row.text("note"), &["hardly depend"]);
        contains(&folder.text("out/study.toml"), &["earth_s_per_km = 0.1\n", "not determined"]);
    }
}

/// The potential shows how two stretches compare, but not how much both leak.
#[test]
fn keys_that_only_matter_together_are_undetermined() {
    let truth = [("stretch.1.earth_s_per_km", 0.2), ("track.t.earth_s_per_km", 0.05)];
    let found = calibrate(&with_logs(&truth, 0, 1), truth.map(|(path, _)| path));
    for estimate in found.estimates() {
        assert_eq!(estimate.fitted, None, "{found}");
        contains(&estimate.note, &["cannot tell it from"]);
    }
}

#[test]
fn a_fit_of_the_wrong_key_does_not_agree() {
    let folder = with_logs(&TRUTH, 0, 1);
    let exit = folder.railvolt("calibrate . --fit track.t.line_ohm_per_km --out out");
    assert_eq!(exit.status, 1);
    contains(&exit.out, &["does NOT agree"]);
    assert!(!exit.out.contains("hardly depend"), "{}", exit.out);
    contains(&folder.text("out/study.toml"), &["does not agree with its logs"]);
}

#[test]
fn the_fitted_study_runs_from_where_it_is_written() {
    let folder = with_logs(&TRUTH, 0, 1);
    let fits =
        "--fit substation.*.no_load_v --fit track.rail_ohm_per_km --fit stretch.*.earth_s_per_km";
    assert_eq!(folder.railvolt(&format!("calibrate . {fits} --out fitted")).status, 0);

    assert!(folder.railvolt("run fitted --out out").status <= 1);
    let no_load_v = folder.csv("sources.csv").numbers("no_load_v");
    close(no_load_v[0], 815.0, 6.0);
    close(no_load_v[0] - no_load_v[1], 25.0, 2.0);
    contains(&folder.text("out/report.html"), &["fitted to the logs"]);
}

#[test]
fn a_fit_that_cannot_be_made_is_refused() {
    let folder = with_logs(&[], 0, 1);
    for (arguments, words) in [
        ("--fit track.t.joint_ohm", "value to start from"),
        ("--fit substation.A.groups=2", "varied freely"),
        ("--fit service.1.headway_s", "neither electrical nor a demand"),
        ("--fit stretch.1.to_m", "neither electrical nor a demand"),
        ("--fit nominal_v", "neither electrical nor a demand"),
        ("--fit substation.no_load_v --set measurement.last_row=61", "over 600 s"),
        ("--fit substation.C.no_load_v", "no row `C`"),
        ("--fit substation.no_load_v --fit substation.A.no_load_v", "fitted already"),
        ("--fit substation.no_load_v --set measurement=", "no logs"),
        ("--fit substation.no_load_v --set measurement.clock_shift_s=7200", "none of it lies"),
    ] {
        folder.refuses(&format!("calibrate . {arguments} --out out"), &[words]);
    }
}
