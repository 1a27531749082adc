//! Keys that are changed from outside the study's file.

use crate::support::*;
use railvolt::{Options, Study};

/// 500 A at the far end: 800 − 500·(0.02 + 4·0.1) = 590 V.
fn loaded() -> Folder {
    Folder::new(&line("rules = [\"en50163\"]", "", &load(4000.0, "amps = 500")))
}

/// A second track beside the first, with ideal cross-bonds and ties at both ends.
const SECOND_TRACK: &str = r#"
[[track]]
id = "u"
from = "c"
to = "d"
length_m = 4000
line_ohm_per_km = 0.08
rail_ohm_per_km = 0.02

[[cross_bond]]
tracks = ["t", "u"]
every_m = 4000
ohm = 0

[[tie]]
tracks = ["t", "u"]
every_m = 4000
ohm = 0
"#;

#[track_caller]
fn lowest_v(study: &Study) -> f64 {
    let run = study.run(&Options::new()).unwrap();
    run.checks().iter().find(|check| check.rule == "min-voltage").unwrap().value.unwrap()
}

fn warnings(study: &Study) -> String {
    study.validate(&Options::new()).unwrap().iter().map(ToString::to_string).collect()
}

/// Closed form: U = U₀ − I·(Rᵢ + L·(r + r′)).
#[test]
fn each_form_of_path_changes_what_it_names() {
    let study = loaded().study();
    for (path, value, expected_v) in [
        ("substation.S.no_load_v", "820", 610.0),
        ("substation.*.internal_ohm", "0.04", 580.0),
        ("track.rail_ohm_per_km", "0.03", 570.0),
        ("track.t.line_ohm_per_km", "60 mΩ/km", 630.0),
        ("load.L4000.at", "t@2000", 690.0),
        ("substation.S.groups", "2", 595.0),
        ("substation.S.feeder_ohm", "0.1", 540.0),
    ] {
        close(lowest_v(&study.set(path, value).unwrap()), expected_v, 1e-3);
    }
    close(lowest_v(&study), 590.0, 1e-3);
}

/// Closed form: two lines of 0.32 Ω and two returns of 0.08 Ω, with a bond in series with one of each.
#[test]
fn generated_bonds_and_feeders_are_set_one_by_one_or_together() {
    let study = loaded().append(SECOND_TRACK).study();
    let parallel = |one: f64, other: f64| one * other / (one + other);
    let at_end_v = |line_ohm: f64, rail_ohm: f64| 800.0 - 500.0 * (0.02 + line_ohm + rail_ohm);
    close(lowest_v(&study), at_end_v(0.16, 0.04), 1e-3);

    let one_bond = study.set("bond.cross-bond:t/u@4000.ohm", 0.04).unwrap();
    close(lowest_v(&one_bond), at_end_v(0.16, parallel(0.08, 0.12)), 1e-3);

    let all_bonds = one_bond.set("bond.*.ohm", 0.01).unwrap();
    close(lowest_v(&all_bonds), at_end_v(parallel(0.32, 0.34), parallel(0.08, 0.1)), 1e-3);

    let feeder = study.set("feeder.S-out.ohm", 0.03).unwrap();
    close(lowest_v(&feeder), at_end_v(0.19, 0.04), 1e-3);
}

#[test]
fn a_setting_that_would_do_nothing_is_refused() {
    let folder = loaded().append(SECOND_TRACK);
    for (setting, words) in [
        ("track.t.lenght_m=1", "length_m"),
        ("track.x.length_m=1", "no row `x`"),
        ("trak.t.length_m=1", "track"),
        ("pipe.*.depth_m=1", "no such rows"),
        ("track.t.length_m=long", "long"),
        ("track.t.zone=", "no `zone` to remove"),
        ("bond.cross-bond:t/u@3999.ohm=1", "no generated bond"),
    ] {
        let exit = folder.railvolt(&format!("validate . --set {setting}"));
        assert_eq!(exit.status, 2, "{setting}");
        let (path, _) = setting.split_once('=').unwrap();
        contains(&exit.err, &[&format!("<set {path}>"), words]);
    }
}

#[test]
fn the_terminal_and_the_report_say_what_was_set() {
    let folder = loaded();
    let exit = folder.railvolt("run . --out out --set load.amps=800");
    assert_eq!(exit.status, 1);
    close(folder.csv("checks.csv").only("rule", "min-voltage").number("value"), 464.0, 1e-3);
    for text in [exit.out, folder.text("out/report.html"), folder.text("out/summary.json")] {
        contains(&text, &["load.amps = 800"]);
    }
}

/// Closed form, as above.
#[test]
fn a_scenario_overrides_an_earlier_setting_with_a_warning_and_gives_way_to_a_later_one() {
    let folder = loaded().append("[[scenario]]\nid = \"heavy\"\nload = [{ amps = 600 }]");
    let earlier = folder.study().set("load.amps", 100).unwrap();
    contains(&warnings(&earlier), &["gives way", "heavy"]);
    close(lowest_v(&earlier.scenario("heavy").unwrap()), 548.0, 1e-3);

    let later = folder.study().scenario("heavy").unwrap().set("load.amps", 100).unwrap();
    close(lowest_v(&later), 758.0, 1e-3);
}

#[test]
fn a_stretch_that_hides_a_setting_gets_a_warning() {
    let stretch = "[[stretch]]\ntrack = \"t\"\nfrom_m = 0\nto_m = 100\nearth_s_per_km = 1";
    let study = loaded().append(stretch).study().set("track.*.earth_s_per_km", 2).unwrap();
    contains(&warnings(&study), &["stretch", "no effect"]);
}

/// Expected: the study before it was saved.
#[test]
fn a_saved_study_has_its_settings_and_its_comments() {
    let folder = Folder::copy_of("networks/tramway");
    let settings = [
        ("substation.Rynek.no_load_v", "790"),
        ("track.north-out.earth_s_per_km", "0.9"),
        ("service.1.periods.2.headway_s", "200"),
        ("bond.*.ohm", "0.002"),
        ("spread", ""),
    ];
    let study = folder.study().set_all(settings).unwrap();
    study.save(folder.path("saved")).unwrap();

    contains(&folder.text("saved/study.toml"), &["# An emergency cable"]);
    let saved = Study::load(folder.path("saved/study.toml")).unwrap();
    let figures = |study: &Study| -> Vec<Option<f64>> {
        study.run(&Options::new()).unwrap().checks().iter().map(|check| check.value).collect()
    };
    assert_eq!(figures(&saved), figures(&study));
    assert_ne!(figures(&saved), figures(&folder.study().set("spread", "").unwrap()));
}
