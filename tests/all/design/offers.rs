//! Sites, and each kind of remedy.

use super::*;

fn remedy(id: &str, kind: &str, keys: &str) -> String {
    format!("[[remedy]]\nid = \"{id}\"\nkind = \"{kind}\"\n{keys}\n")
}

/// A second track beside `t`, which an insulator keeps from being fed through the far junction.
const SECOND_TRACK: &str = "[[track]]\nid = \"u\"\nfrom = \"a\"\nto = \"b\"\nlength_m = 4000\n\
    line_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n[[insulator]]\nat = \"u@3999\"\n";

/// Ohm's law: 200 mm² of 0.016 Ω·mm²/m halve the line's 0.08 Ω/km. 900 A have 422 V, and gain 18 V
/// with each piece.
#[test]
fn a_parallel_feeder_is_bought_piece_by_piece() {
    let copper =
        "[[material]]\nid = \"exact\"\nohm_mm2_per_m = 0.016\ntemperature_coefficient_per_k = 0\n";
    let keys = "tracks = [\"t\"]\npiece_m = 500\nevery_m = 250\nsection_mm2 = 200\nmaterial = \"exact\"\ncost_per_m = 40";
    let folder = weak_line(&format!("{copper}{}", remedy("along", "parallel-feeder", keys)))
        .edit("amps = 1000", "amps = 900");

    assert_eq!(design(&folder).cost(), Some(5.0 * 500.0 * 40.0));
    close(written(&folder, "min-voltage"), 422.0 + 5.0 * 18.0, 1e-3);
    close(folder.csv("remedies.csv").max("value"), 422.0 + 4.0 * 18.0, 1e-3);
}

/// The far half has a substation of its own at 700 V, so 100 A there leave 700 − 2 − 20 V unless the
/// insulator is bridged.
#[test]
fn a_parallel_feeder_bridges_no_insulator() {
    let far = "[[insulator]]\nat = \"t@1900\"\n\
        [[substation]]\nid = \"far\"\nno_load_v = 700\ninternal_ohm = 0.02\nat = \"t@2000\"\n\
        [[scenario]]\nid = \"strict\"\nlimits = { min-voltage = 695 }\n";
    let keys = "tracks = [\"t\"]\nevery_m = 4000\nsection_mm2 = 10000\ncost_per_m = 1";
    let folder = weak_line(&format!("{far}{}", remedy("along", "parallel-feeder", keys)))
        .edit("amps = 1000", "amps = 100");
    assert_eq!(design(&folder).cost(), None);
}

/// Ohm's law: a tie at 2000 m halves the line up to there, which gains 80 V; the rails are halved already.
#[test]
fn ties_are_laid_where_the_tracks_are_not_yet_joined() {
    let keys = "tracks = [\"t\", \"u\"]\nevery_m = 2000\nohm = 0\ncost = 7";
    let folder = weak_line(&format!("{SECOND_TRACK}{}", remedy("ties", "tie", keys)))
        .edit("amps = 1000", "amps = 900");
    assert_eq!(design(&folder).cost(), Some(7.0));
    close(written(&folder, "min-voltage"), 800.0 - 0.9 * (20.0 + 240.0 + 40.0), 0.01);
}

/// Ohm's law: with a bond under the load at 2000 m, the rails of both tracks halve 0.04 Ω; without, they give 0.03 Ω.
#[test]
fn a_cross_bond_can_be_what_passes() {
    let keys = "tracks = [\"t\", \"u\"]\nevery_m = 2000\nohm = 0\ncost = 3";
    let folder = weak_line(&format!("{SECOND_TRACK}{}", remedy("bonds", "cross-bond", keys)))
        .edit("t@4000\"\namps = 1000", "t@2000\"\namps = 1450");
    assert_eq!(design(&folder).cost(), Some(3.0));
    close(written(&folder, "min-voltage"), 800.0 - 1450.0 * 0.2, 0.01);
}

/// Ohm's law: a return of no resistance from the load takes the rails' 0.08 Ω out of 0.42 Ω.
#[test]
fn a_return_point_can_be_what_passes() {
    let keys = "substation = \"S\"\nat = \"t@4000\"\nohm = 0\ncost = 9";
    let folder = weak_line(&remedy("back", "return-point", keys)).edit("amps = 1000", "amps = 800");
    assert_eq!(design(&folder).cost(), Some(9.0));
    close(written(&folder, "min-voltage"), 800.0 - 800.0 * 0.34, 0.01);
}

/// Ohm's law: 750 A drop 315 V, so 820 V at no load will do, and 810 V will not.
#[test]
fn a_substation_that_stands_gets_the_cheapest_upgrade_that_is_enough() {
    let mut tables = String::new();
    for volts in [810, 820, 880] {
        tables +=
            &PLAIN_TYPE.replace("plain", &volts.to_string()).replace("800", &volts.to_string());
        tables += &remedy(
            &format!("to {volts}"),
            "upgrade",
            &format!("substation = \"S\"\ntype = \"{volts}\"\ncost = {volts}"),
        );
    }
    let folder = weak_line(&tables).edit("amps = 1000", "amps = 750");
    assert_eq!(design(&folder).cost(), Some(820.0));
    close(written(&folder, "min-voltage"), 505.0, 1e-3);
    assert!(column(&folder, "design.csv", "site").is_empty());
}

/// A braking load with nowhere to go lifts the line to 1000 V for good, and 900 V may last.
/// Behind an inverter at 850 V it has P/U·0.02 Ω more, which is 852.3 V for 100 kW.
#[test]
fn an_inverter_can_be_what_passes() {
    let keys = "substation = \"S\"\ninverter_v = 850\ncost = 5";
    let folder = weak_line(&remedy("inverter", "inverter", keys))
        .edit("t@4000\"\namps = 1000", "t@0\"\nkw = -100");
    assert_eq!(design(&folder).cost(), Some(5.0));
    close(written(&folder, "max-voltage"), 852.35, 0.01);
}

/// A start of 1000 A for 10 s has 380 V, and a converter holds it near its threshold of 600 V.
#[test]
fn a_store_can_be_what_passes() {
    let keys = "at = \"t@4000\"\ncapacity_kwh = 20\nefficiency_percent = 90\npower_kw = 500\n\
        discharge_below_v = 600\ncharge_above_v = 750\ncost = 6";
    let rows: String = (0..300)
        .map(|time_s| format!("{time_s},a,t,4000,{}\n", if time_s / 10 == 15 { 1000 } else { 0 }))
        .collect();
    let folder = weak_line(&remedy("flywheel", "converter", keys))
        .edit("amps = 1000", "amps = 0")
        .trace("amps", &rows);
    assert_eq!(design(&folder).cost(), Some(6.0));
    close(written(&folder, "min-voltage"), 596.0, 5.0);
}

/// The rails are earthed at the substation, so with 100 A and little leakage they rise by about 2 V a
/// kilometre. At 0.5 S/km that is over 2.5 mA/m beyond 2.5 km, and at 0.1 S/km nowhere.
#[test]
fn only_the_pieces_that_leak_too_much_are_insulated_and_none_is_made_worse() {
    let keys = |s_per_km: f64, cost: u32| {
        format!(
            "tracks = [\"t\"]\npiece_m = 1000\nearth_s_per_km = {s_per_km}\ncost_per_m = {cost}"
        )
    };
    let better = "[[stretch]]\ntrack = [\"t\"]\nfrom_m = 3500\nearth_s_per_km = 0.01\n";
    let remedies =
        remedy("good", "insulation", &keys(0.1, 2)) + &remedy("poor", "insulation", &keys(0.45, 1));
    let folder = weak_line(&format!("{EARTHED}{better}{remedies}"))
        .edit("earth_s_per_km = 0\n", "earth_s_per_km = 0.5\nformation = \"closed\"\n")
        .edit("[\"en50163\"]", "[\"en50122-2\"]")
        .edit("amps = 1000", "amps = 100");

    assert_eq!(design(&folder).cost(), Some(2.0 * 1500.0));
    assert_eq!(column(&folder, "remedies.csv", "remedy"), ["good-t-2000", "good-t-3000"]);
    assert!(written(&folder, "stray-per-length") < 2.5);
}

/// The study offers only its candidates, and the limit is that of the German rules.
#[test]
fn the_feeders_of_a_design_are_sized() {
    let folder = Folder::copy_of("networks/podoski-6km");
    let found = design(&folder);
    assert_eq!(found.verdict(), Verdict::Pass);
    contains(&found.to_string(), &["The feeders were then sized"]);
    assert!(written(&folder, "inner-drop") <= 2.5);
    assert!(!column(&folder, "sizing.csv", "feeder").is_empty());
}

/// The weak line with a feeder of 50 mm² to its load, and the prices of cables.
fn with_thin_feeder(feeder_keys: &str) -> Folder {
    let feeder = "[[feeder]]\nid = \"F\"\nfrom = \"bus:S+\"\nto = \"line:t@4000\"\nlength_m = 4000\nsection_mm2 = 50\n";
    let economy = "[economy]\nconductor_per_mm2_m = 0.1\nlaying_per_m = 0\nswitchgear = 0\ncable_charge_percent = 10\n\
        plant_per_kw = 0\nplant_charge_percent = 10\nenergy_per_kwh = 0.01\nhours_per_year = 1000\n";
    weak_line(&format!("{feeder}{feeder_keys}{economy}{}{PLAIN_TYPE}", site(4000, 900_000)))
}

/// By the rule of sizing: a rating below the catalogue's derates any other cable in that place.
#[test]
fn a_thicker_cable_is_derated_like_the_one_it_replaces() {
    let cables = "[[cable]]\nid = \"thin\"\nmaterial = \"copper\"\nsection_mm2 = 51\nrating_a = 400\n\
        [[cable]]\nid = \"thick\"\nmaterial = \"copper\"\nsection_mm2 = 510\nrating_a = 2000\n";
    let folder = with_thin_feeder("rating_a = 200\n")
        .edit("section_mm2 = 50\n", "section_mm2 = 51\n")
        .edit("[economy]\n", "[economy]\ncables = [\"thin\", \"thick\"]\ncable_count = 1\n")
        .append(cables);
    design(&folder);
    contains(&folder.text("out/study.toml"), &["rating_a = 1000"]);
}

#[test]
fn a_scenario_may_change_the_metal_of_a_feeder_that_is_strengthened() {
    let scenario =
        "[[scenario]]\nid = \"x\"\nfeeder = [{ id = \"F\", material = \"aluminium\" }]\n";
    let folder = with_thin_feeder("").append(scenario);
    assert_eq!(design(&folder).verdict(), Verdict::Pass);
    assert_eq!(
        folder.railvolt("run out/study.toml --out again --all-scenarios --strict").status,
        0
    );
}

/// By the prices: a cable costs 0.1 for each mm² and metre, and nothing else counts. The substation
/// is dearer than any cable that is needed.
#[test]
fn the_purchases_are_those_of_the_study_with_its_sized_feeders() {
    let folder = with_thin_feeder("");
    let found = design(&folder);
    assert!(!found.is_exhaustive());
    assert!(column(&folder, "design.csv", "site").is_empty());

    let written: toml_edit::DocumentMut = folder.text("out/study.toml").parse().unwrap();
    let feeder = &written["feeder"][0];
    let number =
        |text: String| text.trim_matches(|c: char| !c.is_ascii_digit()).parse::<f64>().unwrap();
    let section_mm2 =
        number(feeder.get("section_mm2").or(feeder.get("cable")).unwrap().to_string());
    let count = feeder.get("count").map_or(1.0, |count| number(count.to_string()));
    let cost = folder.csv("remedies.csv").only("remedy", "F").number("cost");
    close(cost, 400.0 * (count * section_mm2 - 50.0), 1e-6);
}

/// Two tracks side by side share their sites, and a junction has one.
#[test]
fn a_row_of_sites_does_not_depend_on_the_order_of_its_tracks() {
    let branch = "[[track]]\nid = \"v\"\nfrom = \"b\"\nto = \"c\"\nlength_m = 2000\nline_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n";
    for tracks in [r#"["t", "u", "v"]"#, r#"["v", "u", "t"]"#] {
        let sites = format!("[[site]]\nid = \"S\"\ntracks = {tracks}\nevery_m = 2000\n");
        let folder = bare_line(&format!(
            "{SECOND_TRACK}{branch}{}{sites}{PLAIN_TYPE}",
            load(4000.0, "amps = 2000")
        ));
        contains(&design(&folder).to_string(), &["Of 4 offers", "The plot costs nothing"]);
        contains(
            folder.csv("design.csv").only("site", "S-4000").text("where"),
            &["t@4000", "u@4000"],
        );
    }
}

#[test]
fn what_is_wrong_with_an_offer_is_said_with_its_line() {
    let refused = |folder: Folder, words: &[&str]| {
        folder.refuses("design study.toml --out out", words);
        folder.refuses("validate study.toml", words);
        assert!(!folder.path("out").exists());
    };
    refused(far_load().edit("cost = 100\n", ""), &["study.toml:3", "`cost`"]);
    refused(far_load().edit("internal_ohm = 0.02\n", ""), &["`internal_ohm`"]);
    refused(far_load().edit(PLAIN_TYPE, ""), &["nothing can be built on the sites"]);
    refused(far_load().edit("t@1300", "t@5000"), &["study.toml:", "off the track"]);
    refused(far_load().append(&site(1100, 1)), &["duplicate id `P1100`"]);
    refused(far_load().append("[economy]\nhours_per_year = 100\n"), &["`energy_per_kwh`"]);
    refused(
        weak_line(&remedy("r", "insulation", "tracks = [\"t\"]\nearth_s_per_km = 0.1")),
        &["`cost_per_m`"],
    );
    refused(
        weak_line(&remedy(
            "r",
            "inverter",
            "substation = \"S\"\ninverter_v = 850\ncost = 1\nohm = 1",
        )),
        &["`ohm` has no effect"],
    );
    refused(
        weak_line(&remedy("r", "inverter", "substation = \"S\"\ninverter_v = 700\ncost = 1")),
        &["below `no_load_v`"],
    );
    refused(
        weak_line(&remedy("r", "tie", "tracks = [\"t\"]\nevery_m = 500\nohm = 0\ncost = 1")),
        &["side by side"],
    );
    refused(
        weak_line(&format!("{PLAIN_TYPE}{}", site(9, 1).replace("P9", "S"))),
        &["a substation elsewhere"],
    );

    let inverter = remedy("r", "inverter", "substation = \"S\"\ninverter_v = 830\ncost = 1");
    refused(
        weak_line(&format!(
            "{inverter}[[scenario]]\nid = \"high\"\nsubstation = [{{ no_load_v = 840 }}]\n"
        )),
        &["in the scenario `high`", "below `no_load_v`"],
    );

    weak_line("").refuses("design study.toml --out out", &["offers nothing to buy"]);
    far_load()
        .append("[design]\nheadways_s = [60]\n")
        .refuses("design study.toml --out out", &["no service has a `headway_s`"]);
    for job in ["run", "outages", "faults"] {
        far_load()
            .refuses(&format!("{job} study.toml --out out"), &["no substation", "railvolt design"]);
    }
    assert_eq!(far_load().railvolt("validate study.toml").status, 0);
}
