//! Short circuits. Each test names the source of its expected values.

use crate::support::*;
use railvolt::{Check, Options, Verdict};

pub fn solved(folder: Folder) -> Folder {
    folder.study().faults(&Options::new()).unwrap().write(folder.path("out")).unwrap();
    folder
}

pub fn check(folder: &Folder, rule: &str) -> Check {
    folder
        .study()
        .faults(&Options::new())
        .unwrap()
        .checks()
        .iter()
        .find(|check| check.rule == rule)
        .unwrap()
        .clone()
}

/// Ohm's law. The arc and the resistance count for the least current only.
#[test]
fn faults_on_a_line_fed_at_one_end() {
    for (keys, drive_v, ohm) in
        [("", 800.0, 0.0), ("[faults]\nohm = 0.07\narc_v = 200", 600.0, 0.07)]
    {
        let row = solved(Folder::new(&line(
            "",
            "",
            &format!("feeder_ohm = 0.01\n{}{keys}", load(900.0, "amps = 500")),
        )))
        .csv("faults.csv");
        close_percent(row.number("min_fault_a"), drive_v / (0.43 + ohm), 0.001);
        close_percent(row.number("max_fault_a"), 800.0 / 0.03, 0.001);
        close_percent(row.number("terminal_fault_a"), 800.0 / 0.02, 0.002);
    }
}

/// Closed form: the resistance of a ring is greatest half way round, here between two samples.
#[test]
fn the_lowest_fault_of_a_ring_lies_between_its_nodes() {
    let row =
        solved(Folder::new(&line("", "", "")).edit("to = \"b\"", "to = \"a\"").edit("4000", "290"))
            .csv("faults.csv");
    close_percent(row.number("min_fault_a"), 800.0 / (0.02 + 0.029 / 4.0), 0.001);
}

/// Podoski, chapter VIII.
#[test]
fn the_rise_of_a_fault_current() {
    for (ohm, mh, after_s, right_a) in [
        (0.4, 1000, 0.1, 58.8),
        (0.4, 1000, 0.5, 271.9),
        (0.4, 1000, 1.0, 494.5),
        (0.4, 163, 0.1, 326.4),
        (0.2, 163, 0.1, 346.4),
    ] {
        let study = line(
            "",
            "loop_mh_per_km = 25",
            &format!("internal_mh = {}\n[faults]\nafter_s = {after_s}", mh - 100),
        );
        let folder =
            Folder::new(&study).edit("800", "600").edit("0.08", &((ohm - 0.1) / 4.0).to_string());
        let row = solved(folder).csv("faults.csv");
        close(row.number("min_after_a"), right_a, 0.05);
        close(row.number("min_rise_a_per_ms"), 600.0 / f64::from(mh), 1e-3);
    }
}

/// Podoski, chapter VIII: of 1500 A, four ties carry 225 A each and leave 600 A.
#[test]
fn ties_can_keep_a_fault_from_being_cleared() {
    let district = |own_trip_a: u32| {
        let mut study = format!(
            "format = 1\nname = \"n\"\nnominal_v = 600\nrules = []\n[faults]\nohm = 0.2\n[[substation]]\nid = \"S\"\nno_load_v = 600\ninternal_ohm = 0\nat = \"t0@0\"\nfeeder_ohm = 0.5\ntrip_a = {own_trip_a}\n"
        );
        for i in 0..5 {
            study += &format!(
                "[[track]]\nid = \"t{i}\"\nfrom = \"hub\"\nto = \"end{i}\"\nlength_m = 1\nline_ohm_per_km = 0.01\nrail_ohm_per_km = 0.01\n"
            );
        }
        for i in 1..5 {
            study += &format!(
                "[[insulator]]\nat = \"t{i}@0\"\n[[feeder]]\nid = \"f{i}\"\nfrom = \"bus:S+\"\nto = \"line:end{i}\"\nohm = 1.33333\ntrip_a = 240\n"
            );
            study += &format!(
                "[[switch]]\nid = \"tie{i}\"\nfrom = \"line:t{i}@0+\"\nto = \"line:hub\"\nclosed = true\ntrip_a = 250\n"
            );
        }
        Folder::new(&study)
    };
    let folder = solved(district(700));
    let fault = folder.csv("uncleared.csv").only("at", "t0@0");
    close(fault.number("fault_a"), 1500.0, 0.1);
    contains(fault.text("through"), &["S-out 600 A", "tie1 225 A", "tie4 225 A"]);
    assert_eq!(check(&folder, "uncleared-fault").verdict, Verdict::Fail);
    // Once its own breaker opens, the ties see enough too.
    assert_eq!(check(&district(500), "uncleared-fault").verdict, Verdict::Pass);
}

/// Ohm's law: the lowest fault is 1905 A.
#[test]
fn a_setting_lies_between_peak_load_and_lowest_fault() {
    let set =
        |keys: &str| Folder::new(&line("", "", &format!("{keys}\n{}", load(900.0, "amps = 1000"))));
    let verdicts = |keys: &str| {
        ["setting-above-load", "setting-below-fault"].map(|rule| check(&set(keys), rule).verdict)
    };
    assert_eq!(verdicts("trip_a = 1100"), [Verdict::Pass; 2]);
    assert_eq!(verdicts("trip_a = 1090"), [Verdict::Fail, Verdict::Pass]);
    assert_eq!(verdicts("trip_a = 1530"), [Verdict::Pass, Verdict::Fail]);
    assert_eq!(verdicts(""), [Verdict::NotAssessed; 2]);
    assert_eq!(solved(set("")).csv("faults.csv").number("suggested_trip_a"), 1300.0);
}

/// Ohm's law: the rails take 0.2 Ω of 0.26 Ω, which is 615 V.
#[test]
fn rail_potential_in_a_fault_meets_the_short_time_limit() {
    let touch = |keys: &str| {
        check(
            &Folder::new(&line("", "", &format!("{keys}\n{EARTHED}")))
                .edit("km = 0.02", "km = 0.05")
                .edit("0.08", "0.01"),
            "fault-touch-voltage",
        )
    };
    close(touch("").value.unwrap(), 800.0 * 0.2 / 0.26, 0.01);
    let cases = [
        "trip_a = 2000\n[faults]\nclearing_s = 0.1",
        "trip_a = 2000\n[faults]\nclearing_s = 0.2",
        "trip_a = 4000\n[faults]\nclearing_s = 0.1",
        "trip_a = 2000",
    ];
    let expected = [
        (625.0, Verdict::Pass),
        (520.0, Verdict::Fail),
        (120.0, Verdict::Fail),
        (625.0, Verdict::NotAssessed),
    ];
    assert_eq!(cases.map(touch).map(|check| (check.limit.unwrap(), check.verdict)), expected);
}

/// Expected values: ngspice, with the fault as a bond at the places found and at others.
#[test]
#[ignore = "needs ngspice"]
fn fault_currents_in_a_mesh_agree_with_ngspice() {
    let mesh = || Folder::copy_of("tests/cases/meshed-town").edit("trace = \"trace.csv\"", "");
    let feeders_a = |place: &str| {
        let place = if ["t5@383", "t5@925", "t0@707"].contains(&place) {
            format!("{place}-")
        } else {
            place.into()
        };
        let folder = mesh().append(&format!(
            "[[bond]]\nid = \"fault\"\nfrom = \"line:{place}\"\nto = \"rail:{place}\"\nohm = 1e-6"
        ));
        crate::ngspice::solve(&folder, &folder.railvolt("export spice study.toml").out)
    };
    let elsewhere = ["t0@1100", "t1@2000", "t2@2200", "t3@0", "t4@300", "t5@700"].map(feeders_a);
    for (index, row) in solved(mesh()).csv("faults.csv").0.iter().enumerate() {
        let (probe, [low_a, high_a]) = (
            format!("feeder{}_a", 2 * index),
            ["min_fault_a", "max_fault_a"].map(|column| row[column].parse::<f64>().unwrap()),
        );
        close(low_a, feeders_a(&row["min_at"])[&probe], 0.001 * low_a.abs() + 0.05);
        close_percent(high_a, feeders_a(&row["max_at"])[&probe], 0.1);
        assert!(elsewhere.iter().all(|amps| (low_a - 0.05..=high_a).contains(&amps[&probe])));
    }
}
