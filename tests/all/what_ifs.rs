//! Sweeps and limits.

use crate::support::*;
use railvolt::{Options, Range, Study, SweepPoint, Vary, Verdict};

/// At the far end, U = 800 − I·(0.02 + 4·(0.08 + 0.02)), against a limit of 500 V.
fn loaded(draw: &str) -> Folder {
    Folder::new(&line("rules = [\"en50163\"]", "", &load(4000.0, draw)))
}

/// Closed form, as above.
#[test]
fn a_sweep_has_a_row_for_each_combination_and_rule() {
    let folder = loaded("amps = 1");
    let exit = folder.railvolt(
        "sweep . --vary load.amps=200,600,800 --vary track.t.line_ohm_per_km=0.04,0.08 --out out",
    );
    assert_eq!(exit.status, 1, "{}", exit.err);
    let columns = "load.amps,track.t.line_ohm_per_km,rule_set,rule,value,limit,unit,verdict";
    assert!(folder.text("out/sweep.csv").starts_with(columns));

    let lowest = folder.csv("sweep.csv").only("rule", "min-voltage");
    assert_eq!(lowest.0.len(), 6);
    for row in &lowest.0 {
        let number = |column: &str| row[column].parse::<f64>().unwrap();
        let loop_ohm = 0.02 + 4.0 * (number("track.t.line_ohm_per_km") + 0.02);
        let expected_v = 800.0 - number("load.amps") * loop_ohm;
        close(number("value"), expected_v, 1e-3);
        assert_eq!(row["verdict"], if expected_v < 500.0 { "fail" } else { "pass" });
    }

    let files = folder.files("out");
    let figures = files.keys().filter(|name| name.ends_with(".svg"));
    assert_eq!(figures.count(), 4, "two rules against two keys");
    assert!(files.keys().all(|name| !name.contains('/')));
}

/// Closed form: a constant current cannot pass 800/0.42 = 1905 A.
#[test]
fn a_point_with_no_solution_fails_and_the_rest_go_on() {
    let varied = [Vary::new("load.amps", [3000, 100])];
    let sweep = loaded("amps = 1").study().sweep(&varied, &Options::new()).unwrap();
    let verdicts: Vec<Verdict> = sweep.points().iter().map(SweepPoint::verdict).collect();
    assert_eq!(verdicts, [Verdict::Fail, Verdict::Pass]);
}

#[test]
fn a_slip_in_any_value_is_refused_before_anything_is_written() {
    let folder = loaded("amps = 1");
    for (call, words) in [
        ("sweep . --vary load.amps=1,2,many", "many"),
        ("sweep . --vary load.amps=1,,2", "PATH=V1,V2"),
        ("sweep . --vary load.amps=1 --vary load.amps=2", "varied twice"),
        ("limit . --vary load.amps=5..5", "two different numbers"),
        ("limit . --vary track.t.line_ohm_per_km=0.1..-1", "line_ohm_per_km"),
        ("limit . --vary load.amps=1..5 --steps 0", "0 steps"),
    ] {
        folder.refuses(&format!("{call} --out out"), &[words]);
        assert!(!folder.path("out").exists());
    }
}

/// Expected: a plain run of each changed study, which makes its own traffic.
#[test]
fn each_point_of_a_timetable_is_what_a_run_gives() {
    let study = Study::load(project("networks/tramway/study.toml")).unwrap();
    let study = study.set("spread.repeats", 2).unwrap();
    let options = Options::new().advice(false);
    for (path, values) in [
        ("track_type.street.wire_wear_percent", [0, 40]),
        ("service.1.periods.2.headway_s", [300, 120]),
    ] {
        let sweep = study.sweep(&[Vary::new(path, values)], &options).unwrap();
        let swept = sweep.results().unwrap().table("sweep").unwrap();

        let mut expected = Vec::new();
        for value in values {
            let run = study.set(path, value).unwrap().run(&options).unwrap();
            let checks = run.results().unwrap().table("checks").unwrap();
            expected.extend(checks.numbers("value").unwrap().iter().map(f64::to_string));
        }
        let found: Vec<_> = swept.numbers("value").unwrap().iter().map(f64::to_string).collect();
        assert_eq!(found, expected, "{path}");
    }
}

/// Expected: the sweep in one process.
#[test]
fn points_that_travel_as_bytes_give_the_same_sweep() {
    let study = loaded("amps = 1").study();
    let varied = [Vary::new("load.amps", [200, 800, 3000])];
    let options = Options::new();

    let mut points = Vec::new();
    for point in study.sweep_points(&varied).unwrap() {
        let there = Study::unpack(&point.pack().unwrap()).unwrap();
        let outcome = there.assess_point(&options).unwrap().pack().unwrap();
        points.push(SweepPoint::unpack(&outcome).unwrap());
    }
    assert!(study.gather_sweep(&varied, points[1..].to_vec(), &options).is_err());

    let gathered = study.gather_sweep(&varied, points, &options).unwrap().results().unwrap();
    let whole = study.sweep(&varied, &options).unwrap().results().unwrap();
    for file in ["sweep.csv", "report.html"] {
        assert_eq!(gathered.file(file).unwrap(), whole.file(file).unwrap());
    }
}

/// Closed form: 300 V/0.42 Ω = 714.29 A.
#[test]
fn a_limit_brackets_the_closed_form_and_says_how_finely_it_looked() {
    let folder = loaded("amps = 1");
    let exit = folder.railvolt("limit . --vary load.amps=100..1100 --out out");
    assert_eq!(exit.status, 0, "{}", exit.err);
    let expected = "path,last_pass,first_fail,rule,rule_set,verdict,case,scan_step\n\
                    load.amps,714.2,714.3,min-voltage,en50163,fail,normal,25\n";
    assert_eq!(folder.text("out/limit.csv"), expected);
    contains(&exit.out, &["steps of 25"]);
}

#[track_caller]
fn assert_limit(study: &Study, range: &Range, options: &Options, expected: f64) {
    let limit = study.find_limit(range, options).unwrap();
    let [passed, failed] = [limit.last_pass().unwrap(), limit.first_fail().unwrap()];
    assert!(passed.min(failed) <= expected && expected <= passed.max(failed), "{limit}");
    close_percent(passed, failed, 0.1);
}

/// Closed form: U·(U₀ − U) = P·R, with U = 500 V. The taper is moved out of the way.
#[test]
fn a_limit_is_found_going_down_and_under_constant_power() {
    let taper = "[taper]\ntraction_zero_v = 100\ntraction_full_v = 200";
    let study = loaded("kw = 310").append(taper).study();
    let range = Range::new("substation.S.no_load_v", 850, 700);
    assert_limit(&study, &range, &Options::new(), 500.0 + 310e3 * 0.42 / 500.0);
}

/// Closed form. Rails that are earthed at the source rise by I·Z₀·tanh(γ·L) at a load at their far end,
/// with Z₀ = √(r/g) and γ = √(r·g), and the leakage there is g times that.
#[test]
fn the_most_leakage_that_passes_agrees_with_the_closed_form() {
    let tables = format!("{}{EARTHED}", load(4000.0, "amps = 100"));
    let top = "rules = [\"en50122-2\"]\nservice_hours_per_day = 24";
    let folder = Folder::new(&line(top, "earth_s_per_km = 0.1\nformation = \"open\"", &tables));
    let range = Range::new("track.t.earth_s_per_km", 0.01, 2);
    let limit = folder.study().find_limit(&range, &Options::new()).unwrap();

    let ma_per_m = |g: f64| g * 100.0 * (0.02 / g).sqrt() * (4.0 * (0.02 * g).sqrt()).tanh();
    // Four digits of the leakage are 0.03 % here.
    for s_per_km in [limit.last_pass(), limit.first_fail()] {
        close_percent(ma_per_m(s_per_km.unwrap()), 2.5, 0.04);
    }
}

/// Closed form: 300 V over 0.42 Ω; over 0.5 Ω when worn; over 0.52 Ω with one of two groups out.
#[test]
fn a_limit_holds_in_all_the_cases_of_the_study() {
    let worn = "[[scenario]]\nid = \"worn\"\ntrack = [{ line_ohm_per_km = 0.1 }]";
    let study = loaded("amps = 1").append(worn).study();
    let range = Range::new("load.amps", 100, 1100);
    assert_limit(&study, &range, &Options::new(), 300.0 / 0.5);
    assert_limit(&study, &range, &Options::new().normal_only(true), 300.0 / 0.42);

    let with_outages = study.set_all([
        ("scenario", ""),
        ("substation.groups", "2"),
        ("substation.internal_ohm", "0.12"),
        ("outages.kinds", "[\"group\"]"),
    ]);
    assert_limit(&with_outages.unwrap(), &range, &Options::new(), 300.0 / 0.52);
}

/// Closed form: between two stiff sources the drop is I·r·x·(L − x)/L, which at 3200 A is over 300 V
/// from x = 1500 to 2500 m. The load stands at chainage 0, so x = −`start_m`. Both ends of the range
/// pass, and so does its middle.
#[test]
fn a_band_of_failures_between_passes_is_found() {
    let study = r#"
        format = 1
        name = "fed at both ends"
        nominal_v = 750
        rules = ["en50163"]
        substation = [
          { id = "A", no_load_v = 800, internal_ohm = 1e-6 },
          { id = "B", no_load_v = 800, internal_ohm = 1e-6 },
        ]
        feeder = [
          { id = "a+", from = "bus:A+", to = "line:a", ohm = 0 },
          { id = "a-", from = "rail:a", to = "bus:A-", ohm = 0 },
          { id = "b+", from = "bus:B+", to = "line:b", ohm = 0 },
          { id = "b-", from = "rail:b", to = "bus:B-", ohm = 0 },
        ]
        load = [{ id = "train", at = "t@0", amps = 3200 }]

        [[track]]
        id = "t"
        from = "a"
        to = "b"
        length_m = 4000
        line_ohm_per_km = 0.08
        rail_ohm_per_km = 0.02
    "#;
    let study = Study::from_toml(study, ".").unwrap();
    let range = Range::new("track.t.start_m", 0, -2800);
    assert_limit(&study, &range, &Options::new(), -1499.97);

    let coarse = study.find_limit(&range.steps(2), &Options::new()).unwrap();
    assert_eq!(coarse.first_fail(), None);
    contains(&coarse.to_string(), &["steps of 1400", "may lie unseen"]);
}

/// Closed form, as for the most leakage: the far end is at 7.92 V. When the good insulation stops short of
/// it, the leakage there rises by 0.9 S/km times that, which is 285 % of 2.5 mA/m.
#[test]
fn a_rule_that_jumps_at_the_limit_is_pointed_out() {
    let stretch = "[[stretch]]\ntrack = \"t\"\nearth_s_per_km = 0.1";
    let tables = format!("{}{EARTHED}{stretch}", load(4000.0, "amps = 100"));
    let top = "rules = [\"en50122-2\"]\nservice_hours_per_day = 24";
    let study = Folder::new(&line(top, "earth_s_per_km = 1", &tables)).study();
    let said =
        |study: &Study, range| study.find_limit(&range, &Options::new()).unwrap().to_string();
    contains(&said(&study, Range::new("stretch.1.to_m", 4000, 3000)), &["jumps by 285 %"]);

    let smooth = said(&loaded("amps = 1").study(), Range::new("load.amps", 100, 1100));
    assert!(!smooth.contains("jumps"), "{smooth}");
}

#[test]
fn a_key_with_which_no_check_changes_is_pointed_out() {
    let folder = loaded("amps = 500").append("[[amendment]]\nid = \"S-out\"\nohm = 0.001");
    let exit = folder.railvolt("limit . --vary substation.S.feeder_ohm=0..5 --out out");
    contains(&exit.out, &["NO CHECK CHANGES with substation.S.feeder_ohm"]);

    let varied = "--vary load.amps=1,2 --vary substation.feeder_ohm=1,2,3 --vary nominal_v=600,750";
    let exit = folder.railvolt(&format!("sweep . {varied} --out out"));
    contains(&exit.out, &["NO CHECK CHANGES with substation.feeder_ohm"]);
    assert_eq!(exit.out.matches("NO CHECK").count(), 1, "{}", exit.out);
}

#[test]
fn values_that_would_never_be_run_are_refused() {
    let folder = loaded("amps = 1").append("[[scenario]]\nid = \"peak\"");
    for (call, words) in [
        ("sweep . --vary load.L4000.amps=100,900 --vary load.*.amps=2,3", "varied later"),
        ("sweep . --vary load.amps=100,900 --vary load.kw=2,3", "varied later"),
        ("sweep . --vary scenario.peak.load.amps=100,900", "--all-scenarios"),
        ("limit . --vary scenario.peak.load.amps=100..900 --normal-only", "--all-scenarios"),
        ("sweep . --vary outages.limits.min-voltage=500,700", "--with outages"),
    ] {
        folder.refuses(&format!("{call} --out out"), &[words]);
    }
    let range = Range::new("scenario.peak.load.amps", 100, 1100);
    assert_limit(&folder.study(), &range, &Options::new(), 300.0 / 0.42);
}

#[test]
fn swept_text_that_looks_like_a_number_stays_text() {
    let varied = [Vary::new("name", ["\"007\"", "\"1.10\""])];
    let sweep = loaded("amps = 1").study().sweep(&varied, &Options::new()).unwrap();
    let results = sweep.results().unwrap();
    assert_eq!(results.table("points").unwrap().text("name").unwrap(), ["007", "1.10"]);
}

#[test]
fn a_range_that_never_fails_or_never_passes_says_so() {
    let folder = loaded("amps = 1");
    let exit = folder.railvolt("limit . --vary load.amps=1..100 --out out");
    assert_eq!(exit.status, 0);
    contains(&exit.out, &["No limit was found"]);
    let row = folder.csv("limit.csv");
    assert_eq!([row.text("last_pass"), row.text("first_fail")], ["100", ""]);

    let exit = folder.railvolt("limit . --vary load.amps=900..100 --out out");
    assert_eq!(exit.status, 1);
    let row = folder.csv("limit.csv");
    assert_eq!([row.text("last_pass"), row.text("first_fail")], ["", "900"]);
}

/// With no stated leakage, stray current is not assessed.
#[test]
fn an_incomplete_verdict_is_no_pass() {
    let study = Folder::new(&line("", "", &load(4000.0, "amps = 1"))).study();
    let limit = study.find_limit(&Range::new("load.amps", 1, 100), &Options::new()).unwrap();
    assert_eq!((limit.last_pass(), limit.verdict()), (None, Verdict::NotAssessed));
}
