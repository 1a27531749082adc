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
        let (path, _) = setting.split_once('=').unwrap();
        folder.refuses(&format!("validate . --set {setting}"), &[&format!("<set {path}>"), words]);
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

/// A track of a type, a tram that stops on it, and a second track.
fn with_everything(tables: &str) -> Study {
    let own = r#"
        [[track_type]]
        id = "street"
        wire = "CuAg 150"
        [[track_type]]
        id = "spare"
        [[station]]
        name = "Half"
        at = "t@2000"
        dwell_s = 20
        [[service]]
        id = "1"
        route = "t"
        stock = "tram"
        departures_s = [0]
    "#;
    let tables = format!("{}{SECOND_TRACK}{own}{tables}", load(4000.0, "amps = 500"));
    Folder::new(&line("", "type = \"street\"", &tables)).study()
}

fn stretch(from_m: u32, to_m: u32) -> String {
    format!("[[stretch]]\ntrack = \"t\"\nfrom_m = {from_m}\nto_m = {to_m}\nearth_s_per_km = 2\n")
}

fn scenario(changes: &str) -> String {
    format!("[[scenario]]\nid = \"aged\"\n{changes}")
}

/// The warnings about a setting of 1.
fn said_of(path: &str, tables: &str) -> String {
    let warnings = with_everything(tables).set(path, 1).unwrap().validate(&Options::new()).unwrap();
    let own = warnings.iter().filter(|warning| warning.cause().contains("the setting"));
    own.map(ToString::to_string).collect()
}

#[test]
fn a_setting_that_gives_way_to_another_key_gets_a_warning() {
    let amended = |id: &str| format!("[[amendment]]\nid = \"{id}\"\nohm = 0.001");
    let with_taper = "[[stock]]\nid = \"own\"\ntype = \"tram\"\ntaper = { traction_zero_v = 400 }";
    for (path, tables, words) in [
        ("track.*.earth_s_per_km", stretch(0, 100), "any stretch"),
        ("stretch.1.earth_s_per_km", stretch(0, 100) + &stretch(50, 200), "any later stretch"),
        ("track_type.street.wire_wear_percent", String::new(), "`line_ohm_per_km`"),
        ("track_type.spare.earth_s_per_km", String::new(), "no track is of this type"),
        ("substation.S.return_ohm", amended("S-back"), "any amended feeder"),
        ("tie.ohm", amended("tie:t/u@4000"), "any amended bond"),
        ("service.1.dwell_s", String::new(), "any station"),
        ("taper.traction_zero_v", with_taper.into(), "any stock"),
        ("load.L4000.amps", scenario("load = [{ id = \"L4000\", kw = 200 }]"), "gives way"),
        ("bond.*.ohm", scenario("tie = [{ ohm = 10 }]"), "gives way"),
        ("feeder.*.ohm", scenario("substation = [{ feeder_ohm = 0.3 }]"), "gives way"),
        ("feeder.S-out.ohm", scenario("amendment = [{ id = \"S-out\", ohm = 2 }]"), "gives way"),
        ("traffic.step_s", scenario("traffic = { step_s = 2 }"), "gives way"),
        ("feeder.S-out.ohm", scenario("substation = [{ feeder_ohm = 0.3 }]"), "also hides"),
        ("track.u.line_ohm_per_km", scenario("track_type = [{ wire_count = 2 }]"), "also hides"),
    ] {
        contains(&said_of(path, &tables), &[words]);
    }

    for (path, tables) in [
        ("stretch.1.earth_s_per_km", stretch(0, 100) + &stretch(100, 200)),
        ("tie.ohm", amended("S-back")),
        ("track.u.earth_s_per_km", stretch(0, 100)),
        (
            "taper.traction_zero_v",
            with_taper.replace("traction_zero_v = 400", "regen_zero_v = 950"),
        ),
        ("load.L4000.amps", scenario("load = [{ id = \"x\", at = \"t@1\", amps = 200 }]")),
    ] {
        assert_eq!(said_of(path, &tables), "", "{path}");
    }
}

#[test]
fn a_setting_that_a_later_one_replaces_gets_a_warning() {
    let [narrow, wide] = [("track.t.earth_s_per_km", 1), ("track.*.earth_s_per_km", 2)];
    let study = loaded().append(SECOND_TRACK).study();
    contains(&warnings(&study.set_all([narrow, wide]).unwrap()), &["another setting"]);
    assert!(!warnings(&study.set_all([wide, narrow, narrow]).unwrap()).contains("another"));
}

/// Closed form, as above.
#[test]
fn a_scenario_can_be_given_a_row_that_it_left_alone() {
    let folder = loaded().append(&scenario("load = [{ amps = 600 }]"));
    let study = folder.study().set("scenario.aged.substation.S.no_load_v", 700).unwrap();
    close(lowest_v(&study), 590.0, 1e-3);
    close(lowest_v(&study.scenario("aged").unwrap()), 448.0, 1e-3);

    study.save(folder.path("saved")).unwrap();
    let saved = Study::load(folder.path("saved/study.toml")).unwrap().scenario("aged").unwrap();
    close(lowest_v(&saved), 448.0, 1e-3);
    contains(&saved.save(folder.path("again")).unwrap_err().to_string(), &["save the base case"]);
}

#[test]
fn a_setting_within_a_scenario_says_where_it_gives_way_or_cannot_reach() {
    let study = with_everything(&(stretch(0, 100) + &scenario("")));
    let path = "scenario.aged.track_type.street.earth_s_per_km";
    let hidden = study.set_all([(path, 9), ("track.*.earth_s_per_km", 1)]).unwrap();
    contains(
        &warnings(&hidden),
        &[&format!("{path}>: the setting has no effect wherever any track")],
    );

    let in_it = study.scenario("aged").unwrap();
    let replaced = in_it.set_all([("track_type.street.earth_s_per_km", 1), (path, 9)]).unwrap();
    contains(&warnings(&replaced), &[&format!("{path}>: another setting")]);

    for (path, words) in [
        ("bond.*.ohm", "choose the scenario first"),
        ("tie.*.ohm", "choose the scenario first"),
        ("stretch.1.earth_s_per_km", "choose the scenario first"),
        ("substation.SS.no_load_v", "`S`"),
    ] {
        let refusal = study.set(&format!("scenario.aged.{path}"), 1).unwrap_err();
        contains(&refusal.to_string(), &[words]);
    }
}

#[test]
fn junctions_that_differ_only_in_a_decimal_get_a_warning() {
    let study = loaded().append(SECOND_TRACK).study();
    let named = study.set_all([("track.t.to", "2"), ("track.u.to", "\"2.0\"")]).unwrap();
    contains(&warnings(&named), &["`2.0` and `2` are two junctions"]);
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
