//! Each rule passing and failing, and each way to a false pass closed. Expected values: Ohm's law.

use crate::support::*;
use railvolt::Verdict::{self, Fail, NotAssessed, Pass};

#[track_caller]
pub fn expect(folder: &Folder, rule: &str, value: f64, limit: f64, verdict: Verdict) {
    let check = folder.check(rule);
    assert_eq!((check.verdict, check.limit), (verdict, Some(limit)), "{check:?}");
    close(check.value.unwrap(), value, 2e-3);
}

/// Rails of 0.2 Ω earthed at the substation, with a stiff line: each amp at the end is 0.2 V.
fn touch(volts_in_time: &[(f64, f64)]) -> Folder {
    let rows: String = volts_in_time
        .iter()
        .map(|(time_s, volts)| format!("{time_s},T,t,4000,{}\n", volts * 5.0))
        .collect();
    let folder = Folder::new(&line("", "", &format!("reversible = true\n{EARTHED}")));
    folder.edit("km = 0.02", "km = 0.05").edit("0.08", "0.01").trace("amps", &rows)
}

#[test]
fn touch_voltage_is_judged_by_its_duration() {
    for (volts, seconds, limit, verdict) in [
        (149.0, 300.0, 150.0, Pass),
        (121.0, 301.0, 120.0, Fail),
        (151.0, 2.0, 150.0, Fail),
        (160.0, 1.0, 160.0, Pass),
        (168.0, 0.85, 165.0, Fail),
        (176.0, 0.7, 175.0, Fail),
        (340.0, 0.65, 350.0, Pass),
        (-151.0, 2.0, 150.0, Fail),
    ] {
        expect(
            &touch(&[(0.0, 10.0), (0.1, volts), (0.1 + seconds, 10.0)]),
            "touch-voltage",
            f64::abs(volts),
            limit,
            verdict,
        );
    }
}

#[test]
fn a_break_ends_a_spell_but_a_change_of_level_does_not() {
    let spell = |middle_v| {
        touch(&[(0.0, 0.0), (1.0, 140.0), (201.0, middle_v), (202.0, 135.0), (402.0, 0.0)])
    };
    expect(&spell(100.0), "touch-voltage", 140.0, 150.0, Pass);
    expect(&spell(125.0), "touch-voltage", 125.0, 120.0, Fail);
}

#[test]
fn a_spell_at_one_place_counts_though_vehicles_take_turns() {
    let folder = touch(&[]).with(
        "trace.csv",
        "time_s,vehicle,track,at_m,amps\n0\n1,A,t,4000,650\n201,B,t,4000,650\n401\n",
    );
    expect(&folder, "touch-voltage", 130.0, 120.0, Fail);
}

#[test]
fn a_spell_under_a_vehicle_counts_though_it_moves() {
    let far = "[[substation]]\nid = \"F\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n";
    let rows = "time_s,vehicle,track,at_m,amps\n0\n1,A,t,1500,2700\n201,A,t,2500,2700\n401\n";
    let check = touch(&[])
        .append(far)
        .append(&EARTHED.replace("t@0", "t@4000").replace("electrode", "second"))
        .with("trace.csv", rows)
        .check("touch-voltage");
    close(check.value.unwrap(), 2700.0 * 0.075 * 0.125 / 0.2, 1e-2);
    assert_eq!((check.verdict, check.note.as_str()), (Fail, "lasts 400 s"));
}

#[test]
fn a_value_equal_to_its_limit_passes() {
    expect(&touch(&[(0.0, 120.0)]), "touch-voltage", 120.0, 120.0, Pass);
    expect(&touch(&[(0.0, 120.01)]), "touch-voltage", 120.01, 120.0, Fail);
}

#[test]
fn a_spell_that_fills_the_window_is_lasting() {
    expect(
        &touch(&[(0.0, 130.0), (1.0, 135.0), (2.0, 130.0)]),
        "touch-voltage",
        130.0,
        120.0,
        Fail,
    );
}

#[test]
fn a_spell_at_an_end_of_the_window_is_not_assessed_unless_it_fails() {
    expect(&touch(&[(0.0, 130.0), (5.0, 10.0)]), "touch-voltage", 130.0, 150.0, NotAssessed);
    expect(&touch(&[(0.0, 10.0), (5.0, 130.0)]), "touch-voltage", 130.0, 150.0, NotAssessed);
    expect(&touch(&[(0.0, 155.0), (5.0, 10.0)]), "touch-voltage", 155.0, 150.0, Fail);
}

#[test]
fn unearthed_rails_are_judged_by_their_whole_span() {
    let folder = Folder::new(&line("", "", &load(4000.0, "amps = 1600"))).run();
    close(folder.csv("series/slices.csv").number("rail_max_v"), 64.0, 1e-3);
    expect(&folder, "touch-voltage", 128.0, 120.0, Fail);
}

#[test]
fn stray_current_counts_only_the_positive_part() {
    let study = line("", "earth_s_per_km = 1e-3", &format!("reversible = true\n{EARTHED}"));
    // V = I·√(r/g)·tanh θ at the far end, for half of the time.
    let leaving = 1e-3 * 500.0 * 20.0_f64.sqrt() * (4.0 * 2e-5_f64.sqrt()).tanh() / 2.0;
    let check = Folder::new(&study)
        .trace("amps", "0,T,t,4000,500\n1,T,t,4000,-500\n")
        .check("stray-per-length");
    close(check.value.unwrap(), leaving, 1e-6);
    assert_eq!((check.verdict, check.location.as_str()), (Pass, "t@4000"));
    contains(&check.note, &["a window of 2 s stands for the day, unscaled"]);
    let leaky = Folder::new(&line(
        "",
        "earth_s_per_km = 0.5",
        &format!("{EARTHED}{}", load(4000.0, "amps = 100")),
    ));
    expect(&leaky, "stray-per-length", 0.5 * 100.0 * 0.2 * 0.4_f64.tanh(), 2.5, Fail);
}

#[test]
fn stray_current_is_not_assessed_without_stated_leakage() {
    let check = Folder::new(&line("", "", &load(4000.0, "amps = 100"))).check("stray-per-length");
    assert_eq!(
        (check.verdict, check.note.as_str()),
        (NotAssessed, "no leakage is stated for t; add `earth_s_per_km`")
    );
    expect(
        &Folder::new(&line("", "earth_s_per_km = 0", &load(4000.0, "amps = 100"))),
        "stray-per-length",
        0.0,
        2.5,
        Pass,
    );
}

#[test]
fn line_voltage_has_a_lowest_and_a_highest() {
    expect(
        &Folder::new(&line("", "", &load(4000.0, "amps = 700"))),
        "min-voltage",
        506.0,
        500.0,
        Pass,
    );
    expect(
        &Folder::new(&line("", "", &load(4000.0, "amps = 750"))),
        "min-voltage",
        485.0,
        500.0,
        Fail,
    );
    let braking = |seconds| {
        Folder::new(&line("", "", ""))
            .trace("kw", &format!("0,T,t,0,10\n1,T,t,0,-500\n{seconds},T,t,0,10\n"))
    };
    expect(&braking(301), "max-voltage", 1000.0, 1000.0, Pass);
    expect(&braking(302), "max-voltage", 1000.0, 900.0, Fail);
}

#[test]
fn mean_useful_voltage_is_weighted_so_that_standing_hides_no_sag() {
    let rows = |amps| format!("0,T,t,4000,{amps}\n1,T,t,4000,1\n50,T,t,4000,1\n");
    let weighted_v = |amps: f64| ((800.0 - 0.42 * amps) * amps + 799.58 * 98.0) / (amps + 98.0);
    expect(
        &Folder::new(&line("", "", "")).trace("amps", &rows(600)),
        "mean-useful-voltage",
        weighted_v(600.0),
        675.0,
        Fail,
    );
    expect(
        &Folder::new(&line("", "", "")).trace("amps", &rows(200)),
        "mean-useful-voltage",
        weighted_v(200.0),
        675.0,
        Pass,
    );
}

#[test]
fn a_starved_vehicle_fails_supply_though_its_voltage_passes() {
    let starved = Folder::new(&line("", "", &load(4000.0, "kw = 1000"))).run();
    // U·(800 − U)/0.42 = 10⁶·(U − 500)/100
    let volts = -1700.0 + (1700.0_f64.powi(2) + 2.1e6).sqrt();
    expect(&starved, "min-voltage", volts, 500.0, Pass);
    expect(&starved, "power-served", volts - 500.0, 95.0, Fail);
    close(
        starved.csv("energy.csv").only("flow", "traction_not_served").number("energy_kwh"),
        10.0 * (600.0 - volts),
        1e-2,
    );
    assert_eq!(starved.edit("750", "740").check("power-served").verdict, Fail);
    expect(
        &Folder::new(&line("", "", &load(4000.0, "kw = 100"))),
        "power-served",
        100.0,
        95.0,
        Pass,
    );
}

#[test]
fn a_nominal_voltage_with_no_limit_is_not_assessed() {
    let check = Folder::new(&line("", "", &load(4000.0, "amps = 10")))
        .edit("750", "550")
        .check("min-voltage");
    assert_eq!((check.verdict, check.limit), (NotAssessed, None));
    contains(&check.note, &["550 V"]);
}

#[test]
fn a_study_with_no_load_or_no_rules_does_not_pass() {
    let idle = Folder::new(&line("", "earth_s_per_km = 0.1", "")).solve().unwrap();
    assert!(
        idle.checks()
            .iter()
            .all(|check| check.verdict == NotAssessed || check.rule == "joint-resistance")
    );
    assert_eq!(
        Folder::new(&line("rules = []", "", &load(10.0, "amps = 1"))).solve().unwrap().verdict(),
        NotAssessed
    );
}

const VDE: &str = "rules = [\"vde-1910\"]";

#[test]
fn the_1910_rule_takes_the_mean_load_and_ignores_all_paths_to_earth() {
    let second = EARTHED.replace("t@0", "t@4000").replace("electrode", "second");
    let folder = Folder::new(&line(VDE, "earth_s_per_km = 10", &format!("{EARTHED}{second}")));
    expect(&folder.trace("amps", "0,T,t,4000,100\n1,T,t,1000,20\n"), "inner-drop", 4.2, 2.5, Fail);
}

#[test]
fn outer_lines_are_held_to_a_gradient() {
    let even =
        |amps_per_km| format!("[[load]]\nid = \"e\"\ntrack = \"t\"\namps_per_km = {amps_per_km}");
    expect(
        &Folder::new(&line(VDE, "zone = \"outer\"", &even(12.5))),
        "outer-gradient",
        1.0,
        1.0,
        Pass,
    );
    expect(
        &Folder::new(&line(VDE, "zone = \"outer\"", &even(12.51))),
        "outer-gradient",
        1.0008,
        1.0,
        Fail,
    );
    expect(
        &Folder::new(&line(VDE, "zone = \"exempt\"", &even(100.0))),
        "inner-drop",
        0.0,
        2.5,
        Pass,
    );
}

#[test]
fn short_service_has_an_allowance() {
    for (hours, limit, verdict) in [(3.5, 2.5, Fail), (3.0, 5.0, Fail), (1.0, 10.0, Pass)] {
        let top = format!("{VDE}\nservice_hours_per_day = {hours}");
        expect(
            &Folder::new(&line(&top, "", &load(4000.0, "amps = 100"))),
            "inner-drop",
            8.0,
            limit,
            verdict,
        );
    }
}

/// A long trace is streamed, so its places are not known when the grid is laid.
#[test]
fn peaks_between_the_places_of_the_grid_are_kept() {
    let far = "[[substation]]\nid = \"F\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n";
    let rows: String = (0..5000).map(|time| format!("{time},T,t,2000,200\n")).collect();
    let folder = Folder::new(&line(&format!("{VDE}\nprofile_step_m = 1500"), "", far))
        .trace("amps", &rows)
        .run();
    close(
        folder.csv("profile.csv").only("at_m", "2000").number("line_min_v"),
        800.0 - 100.0 * 0.22,
        1e-3,
    );
    expect(&folder, "inner-drop", 4.0, 2.5, Fail);
}

#[test]
fn a_changed_copy_of_a_rule_set_applies() {
    let folder = Folder::new(&line("rules = [\"own.toml\"]", "", &load(4000.0, "amps = 100")));
    let own = folder.railvolt("rules en50163").out.replace("limit = 500", "limit = 760");
    expect(&folder.with("own.toml", own), "min-voltage", 758.0, 760.0, Fail);
}
