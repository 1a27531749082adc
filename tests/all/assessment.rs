//! One verdict over normal service, scenarios and outages.
//! Expected values: Ohm's law, on 4 km of 0.1 Ω/km that is fed at both ends from 800 V behind 0.02 Ω.

use crate::refusals::refused;
use crate::support::*;
use railvolt::Verdict::{Fail, Pass};
use railvolt::{Chapter, Options};

const FAR: &str =
    "[[substation]]\nid = \"F\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n";
const VOLTAGE: &str = "rules = [\"en50163\"]";

/// With F out, 1000 A at 3000 m leaves 480 V.
fn fed_at_both_ends(tables: &str) -> Folder {
    Folder::new(&line(VOLTAGE, "", &format!("{FAR}{}{tables}", load(3000.0, "amps = 1000"))))
}

#[test]
fn each_check_is_the_worst_of_all_cases_and_names_it() {
    let folder =
        fed_at_both_ends("[[scenario]]\nid = \"worn\"\ntrack = [{ line_ohm_per_km = 0.18 }]");
    let lowest = |arguments: &str| {
        folder.railvolt(arguments);
        let row = folder.csv("checks.csv").only("rule", "min-voltage");
        (row.number("value").round(), row.text("case").to_string(), row.text("verdict").to_string())
    };
    let worn_v = 800.0 - 1000.0 * 0.62 * 0.22 / 0.84_f64;
    assert_eq!(lowest("run . --out out").1, "normal");
    assert_eq!(
        lowest("run . --out out --all-scenarios"),
        (worn_v.round(), "worn".into(), "pass".into())
    );
    for arguments in ["outages . --out out", "run . --out out --all-scenarios --with outages"] {
        let (volts, case, verdict) = lowest(arguments);
        assert_eq!((volts, verdict.as_str()), (480.0, "fail"));
        assert!(case.starts_with('F'), "{case}");
    }
}

#[test]
fn the_outages_of_a_study_have_kinds_limits_and_waivers() {
    let outages = |keys: &str| {
        let folder = fed_at_both_ends(&format!("[outages]\nkinds = [\"substation\"]\n{keys}"));
        let status = folder.railvolt("outages . --out out --strict").status;
        assert_eq!(folder.csv("outages.csv").0.len(), 2);
        (status, folder.text("out/report.html"))
    };
    assert_eq!(outages("").0, 1);
    assert_eq!(outages("limits = { min-voltage = 490 }").0, 1);
    for (keys, words) in [
        ("limits = { min-voltage = 450 }", "In outages, the limit of min-voltage is 450 V."),
        ("waive = [\"min-voltage\"]", "In outages, min-voltage is waived."),
    ] {
        let (status, report) = outages(keys);
        assert_eq!(status, 0);
        contains(&report, &[words]);
    }

    // Normal service keeps its own limit.
    let heavy =
        fed_at_both_ends("[outages]\nwaive = [\"min-voltage\"]").edit("amps = 1000", "amps = 3500");
    heavy.railvolt("outages . --out out");
    let row = heavy.csv("checks.csv").only("rule", "min-voltage");
    assert_eq!([row.text("verdict"), row.text("case")], ["fail", "normal"]);

    refused(
        &line("", "", "[outages]\nwaive = [\"min-voltag\"] # here"),
        &["did you mean `min-voltage`"],
    );
    refused(&line("", "", "[outages]\nlimits = { low = 1 } # here"), &["no rule of the study"]);
    refused(&line("", "", "[outages]\nkinds = [\"feeders\"] # here"), &["`feeder`"]);
}

/// Closed through 0.08 Ω, the limiting device halves the 128 V at the end of the rails.
#[test]
fn a_limiting_device_can_be_out() {
    let limiter = "[[limiter]]\nid = \"VLD\"\nfrom = \"rail:t@4000\"\nto = \"earth\"\nohm = 0.08\nthreshold_v = 100\n";
    let tables =
        format!("{EARTHED}{limiter}{}[outages]\nkinds = [\"device\"]", load(4000.0, "amps = 1600"));
    let folder = Folder::new(&line("rules = [\"en50122-1\"]", "", &tables));
    assert_eq!(folder.check("touch-voltage").verdict, Pass);

    let outages = folder.study().outages(&Options::new()).unwrap();
    assert_eq!(outages.cases().collect::<Vec<_>>(), [("VLD", Fail)]);
    close(outages.checks()[0].value.unwrap(), 128.0, 0.01);
}

#[test]
fn dead_line_fails_in_any_case() {
    let cut = "[[insulator]]\nat = \"t@3500\"\n";
    let scenario = "[[scenario]]\nid = \"off\"\nout = \"F\"\n";
    let dead_m = |folder: &Folder, arguments: &str| {
        assert_eq!(folder.railvolt(arguments).status, 1, "{arguments}");
        folder.csv("checks.csv").only("rule", "dead-line").number("value")
    };

    let folder = fed_at_both_ends(&format!("{cut}{scenario}")).edit("amps = 1000", "amps = 100");
    assert_eq!(folder.railvolt("run . --out out --strict").status, 0);
    assert_eq!(dead_m(&folder, "run . --out out --all-scenarios"), 500.0);
    assert_eq!(dead_m(&folder, "run . --out out --scenario off"), 500.0);
    let occupied = folder.edit("t@3000", "t@3900");
    assert_eq!(dead_m(&occupied, "run . --out out --scenario off"), 500.0);

    let by_hand = |tables: &str| {
        Folder::new(&line(VOLTAGE, "", &format!("{tables}{}", load(10.0, "amps = 1"))))
    };
    assert_eq!(dead_m(&by_hand(cut), "run . --out out"), 500.0);
    assert_eq!(dead_m(&by_hand(cut), "faults . --out out"), 500.0);
    let marked = format!("{cut}[[stretch]]\ntrack = \"t\"\nfrom_m = 3500\ndead_line = true\n");
    let neutral = format!("{FAR}{cut}[[insulator]]\nat = \"t@3508\"\n");
    for tables in [marked, neutral] {
        assert_eq!(by_hand(&tables).solve().unwrap().verdict(), Pass);
    }
}

/// Either substation may have to carry the whole load, with its two groups or with one.
#[test]
fn the_rating_that_each_needs_is_that_of_its_worst_case() {
    let folder = fed_at_both_ends("").edit("id = \"F\"", "id = \"F\"\ngroups = 2");
    folder
        .study()
        .run(&Options::new().with(Chapter::Outages))
        .unwrap()
        .write(folder.path("out"))
        .unwrap();
    let needed = |id: &str| folder.csv("needed-ratings.csv").only("id", id);
    close(needed("S").number("needed_a"), 1000.0, 0.01);
    close(needed("S-out").number("needed_a"), 1000.0, 0.01);
    close(needed("F").number("needed_a"), 1000.0 * 0.32 / 0.44, 0.01);
    assert_eq!([needed("F").text("case"), needed("F").text("case_kind")], ["F/group", "outage"]);
}

#[test]
fn the_light_railway_passes_with_any_substation_out_and_the_default_taper() {
    let folder = Folder::copy_of("networks/light-rail").edit("repeats = 3", "repeats = 1");
    let outages = folder.study().outages(&Options::new()).unwrap();
    let highest = outages.checks().iter().find(|check| check.rule == "max-voltage").unwrap();
    assert!(highest.value > Some(900.0));
    assert_eq!((outages.cases().count(), outages.verdict()), (9, Pass));
}

#[test]
fn a_scenario_that_takes_the_only_supply_away_leaves_dead_line() {
    let stub = "[[insulator]]\nat = \"t@3960\"\n\
        [[feeder]]\nid = \"stub\"\nfrom = \"line:t@3960-\"\nto = \"line:t@3960+\"\nohm = 0.001\n";
    let other = "[[track]]\nid = \"u\"\nfrom = \"c\"\nto = \"d\"\nlength_m = 700\n\
        line_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n\
        [[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"u@0\"\n";
    for (change, dead_m) in [("out = [\"stub\"]", 40.0), ("remove = [\"R\"]", 700.0)] {
        let tables =
            format!("{stub}{other}{}[[scenario]]\nid = \"x\"\n{change}", load(100.0, "amps = 100"));
        let study = Folder::new(&line("", "", &tables)).study().scenario("x").unwrap();
        let run = study.run(&Default::default()).unwrap();
        let dead = run.checks().iter().find(|check| check.rule == "dead-line").unwrap();
        close(dead.value.unwrap(), dead_m, 1e-6);
    }
}
