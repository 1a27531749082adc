//! Values within their limit that must not pass, and studies that deserve a warning.
//! Expected values: Ohm's law, on 4 km of 0.08 + 0.02 Ω/km.

use crate::support::*;
use railvolt::Options;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

fn electrode(at: &str, ohm: f64) -> String {
    format!("[[bond]]\nid = \"{at}\"\nfrom = \"rail:t@{at}\"\nto = \"earth\"\nohm = {ohm}\n")
}

/// 40 V in the rails drives about 190 A through 0.05 Ω, and 40 mA through 1 kΩ.
#[test]
fn current_that_electrodes_send_into_the_soil_counts() {
    let stray = |ohm: f64| {
        let tables = format!("{EARTHED}{}{}", electrode("4000", ohm), load(4000.0, "amps = 500"));
        Folder::new(&line("", "earth_s_per_km = 0.01", &tables)).check("stray-per-length").verdict
    };
    assert_eq!([0.05, 1000.0].map(stray), [Fail, Pass]);
}

/// 250 A/km drops the far end to 580 V.
#[test]
fn a_small_vehicle_does_not_speak_for_the_even_loads() {
    let useful = |amps_per_km: u32| {
        let tables = format!(
            "[[load]]\nid = \"even\"\ntrack = \"t\"\namps_per_km = {amps_per_km}\n{}",
            load(0.0, "amps = 1")
        );
        Folder::new(&line("", "", &tables)).check("mean-useful-voltage").verdict
    };
    assert_eq!([250, 50].map(useful), [NotAssessed, Pass]);
}

/// Both halves are earthed at their far ends, and each drops 40 V for 1000 A.
#[test]
fn the_voltage_across_an_insulated_joint_counts() {
    let touch = |amps: u32| {
        let draw = format!("amps = {amps}");
        let halves = "[[insulator]]\nat = \"t@2000\"\n[[joint]]\nat = \"t@2000\"\ninsulated = true\n[[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@2001\"\n";
        let tables = format!(
            "{halves}{EARTHED}{}{}{}",
            electrode("4000", 0.0),
            load(1999.0, &draw),
            load(4000.0, &draw)
        );
        Folder::new(&line("", "", &tables)).check("touch-voltage").verdict
    };
    assert_eq!([2000, 1000].map(touch), [Fail, Pass]);
}

/// The rails span 0.08 V an amp, and only their middle is known to leak.
#[test]
fn leakage_on_part_of_the_track_does_not_fix_where_earth_lies() {
    let touch = |amps: u32| {
        let stretch =
            "[[stretch]]\ntrack = \"t\"\nfrom_m = 1990\nto_m = 2010\nearth_s_per_km = 1\n";
        Folder::new(&line("", "", &(load(4000.0, &format!("amps = {amps}")) + stretch)))
            .check("touch-voltage")
            .verdict
    };
    assert_eq!([1700, 1000].map(touch), [NotAssessed, Pass]);
}

const BATTERY: &str = "[[storage]]\nid = \"cells\"\nkind = \"battery\"\nat = \"t@4000\"\ncapacity_kwh = 100\nefficiency_percent = 90\nohm = 0.1\nempty_v = 760\nfull_v = 780\n";

/// Once the battery is empty, 800 A at 3900 m leaves 472 V, and 500 A leaves 595 V.
#[test]
fn a_battery_that_only_drains_is_judged_empty_too() {
    let lowest = |amps: u32| {
        let rows: String = (0..20).map(|time| format!("{time},V,t,3900,{amps}\n")).collect();
        Folder::new(&line("", "", BATTERY)).trace("amps", &rows).check("min-voltage").verdict
    };
    assert_eq!([800, 500].map(lowest), [NotAssessed, Pass]);
}

/// The lowest fault is 1905 A, of which 80 % is 1524 A.
#[test]
fn a_tie_breaker_that_alone_protects_a_district_needs_the_margin() {
    let verdict = |rule: &str, trip_a: u32, more: &str| {
        let tie = format!(
            "trip_a = 3000\n[[insulator]]\nat = \"t@1000\"\n[[switch]]\nid = \"tie\"\nfrom = \"line:t@1000-\"\nto = \"line:t@1000+\"\nclosed = true\ntrip_a = {trip_a}\n{more}"
        );
        let faults = Folder::new(&line("", "", &tie)).study().faults(&Options::new()).unwrap();
        faults.checks().iter().find(|check| check.rule == rule).unwrap().verdict
    };
    assert_eq!([1800, 1500].map(|trip_a| verdict("setting-below-fault", trip_a, "")), [Fail, Pass]);
    assert_eq!(
        ["", BATTERY].map(|more| verdict("uncleared-fault", 1500, more)),
        [Pass, NotAssessed]
    );
}

#[test]
fn a_scenario_cannot_change_a_type_that_does_not_exist() {
    let tables = "[[track_type]]\nid = \"street\"\n[[scenario]]\nid = \"wet\"\ntrack_type = [{ id = \"stret\", earth_s_per_km = 2 }]";
    contains(
        &Folder::new(&line("", "type = \"street\"", tables)).railvolt("validate .").err,
        &["no track uses", "`street`"],
    );
}

#[test]
fn likely_slips_get_a_warning() {
    let second = |plus: &str, minus: &str| {
        let feeder = |pole: &str, to: &str| {
            format!(
                "[[feeder]]\nid = \"R{pole}\"\nfrom = \"bus:R{pole}\"\nto = \"{to}:b\"\nohm = 1\n"
            )
        };
        let minus = if minus.is_empty() { String::new() } else { feeder("-", minus) };
        Folder::new(&line(
            "",
            "",
            &format!(
                "[[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 1\n{}{minus}",
                feeder("+", plus)
            ),
        ))
    };
    let thin = "[[insulator]]\nat = \"t@9\"\n[[feeder]]\nid = \"thin\"\nfrom = \"bus:S+\"\nto = \"line:t@10\"\nlength_m = 10\ncable = \"Cu 95\"\n";
    let slips = [
        (second("line", ""), "`R` has a busbar that nothing is connected to"),
        (second("rail", "rail"), "`R` is short-circuited"),
        (second("rail", "line"), "`R` is connected the other way round"),
        (
            Folder::new(&line("", "", &(load(20.0, "amps = 560") + thin))),
            "560 A, above its rating of 385 A",
        ),
        (
            Folder::new(&line("", "", "")).trace("kw", "0,V,t,9,1\n600,V,t,9,1\n"),
            "mean step of 600 s",
        ),
        (Folder::new(&line("", "", "[economy]\ncable_charge_percent = 0.08")), "8 % is written 8"),
    ];
    for (folder, words) in slips {
        contains(&folder.railvolt("run . --out out").err, &[words]);
    }
    assert!(!second("line", "rail").railvolt("run . --out out").err.contains("`R`"));
}
