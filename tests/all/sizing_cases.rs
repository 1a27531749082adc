//! Sizing against scenarios and protection. Expected values: Ohm's law, with 2 km of copper at 0.0175 Ω·mm²/m.

use crate::sizing::{one_feeder, sized};
use crate::support::*;

const VOLTAGE: &str = "rules = [\"en50163\"]";

/// Losses that cost nothing, so that the thinnest cable that holds is the cheapest.
fn thrifty(folder: Folder) -> Folder {
    folder
        .edit("hours_per_year = 3000", "hours_per_year = 1")
        .edit("plant_per_kw = 500", "plant_per_kw = 1")
        .edit("laying_per_m = 0", "laying_per_m = 9")
}

fn chosen(folder: &Folder) -> (f64, String, String) {
    let row = folder.csv("sizing.csv");
    (row.number("chosen_mm2"), row.text("governed_by").into(), row.text("governing_case").into())
}

/// 800 − 600·(0.421 + 35/Q) ≥ 500 needs 443 mm², which the given 300 mm² are not.
#[test]
fn a_scenario_of_the_study_is_mended_if_cables_can() {
    let rush = |amps: u32| format!("[[scenario]]\nid = \"rush\"\nload = [{{ amps = {amps} }}]\n");
    let with = |amps: u32| {
        sized(thrifty(one_feeder(VOLTAGE, &(load(4000.0, "amps = 100") + &rush(amps)))))
    };

    let mended = with(600);
    assert_eq!(chosen(&mended), (500.0, "voltage".into(), "rush".into()));
    assert_eq!(
        mended.railvolt("run out/study.toml --out again --all-scenarios --strict").status,
        0
    );

    let hopeless = with(800);
    assert_eq!(
        hopeless.csv("checks.csv").only("rule", "unmended-cases").text("verdict"),
        "not-assessed"
    );
    assert_eq!(hopeless.csv("checks.csv").only("rule", "min-voltage").text("case"), "rush");
    assert!(hopeless.path("out/study.toml").exists());
}

/// 0.8·800/(0.421 + 35/Q) ≥ 1100 A needs 218 mm².
#[test]
fn a_setting_that_the_given_cable_meets_is_still_met() {
    let folder =
        one_feeder("rules = []", &load(100.0, "amps = 100")).edit("# guessed", "\ntrip_a = 1100");
    let folder = sized(thrifty(folder));
    assert_eq!(chosen(&folder), (240.0, "protection".into(), "normal".into()));
    assert_eq!(folder.railvolt("faults out/study.toml --out again").status, 0);
}

/// The economic section is 2.7339 mm² an ampere.
#[test]
fn a_cap_on_cables_in_parallel_is_named() {
    let capped = |count: u32| {
        let folder = one_feeder("rules = []", &load(100.0, "amps = 700"))
            .append(&format!("cable_count = {count}"));
        chosen(&sized(folder)).1
    };
    assert_eq!([1, 6].map(capped), ["cable-count", "economy"]);
}

/// The given 800 mm² are the economic section, and are not on offer.
#[test]
fn the_given_design_is_a_candidate() {
    let folder = one_feeder("rules = []", &load(100.0, "amps = 300")).edit("300 # guessed", "800");
    let folder = sized(folder.append("cables = [\"Cu 240\"]\ncable_count = 1"));
    assert_eq!(chosen(&folder).0, 800.0);
}

/// 800 A drop 337 V in line and rails, so only a cable to the load keeps it above 500 V.
#[test]
fn a_candidate_is_taken_if_only_that_mends_a_case() {
    let tables = format!(
        "{}[[scenario]]\nid = \"rush\"\nload = [{{ amps = 800 }}]\n\
         [[candidate]]\nid = \"new\"\nsubstation = \"S\"\nkind = \"supply\"\nat = \"t@4000\"\nlength_m = 4000\n",
        load(4000.0, "amps = 100")
    );
    let folder = sized(thrifty(one_feeder(VOLTAGE, &tables)));
    contains(&folder.text("out/study.toml"), &["id = \"new\""]);
    let again = folder.railvolt("run out/study.toml --out again --all-scenarios --strict");
    assert_eq!(again.status, 0);
}

/// The cable carries 900 A in the scenario, which is beyond the catalogue's rating of the given 300 mm².
#[test]
fn a_doubt_does_not_let_a_cable_run_hot() {
    let rush = "[[scenario]]\nid = \"rush\"\nload = [{ amps = 900 }]\n";
    let folder = sized(thrifty(one_feeder("", &(load(100.0, "amps = 100") + rush))));
    folder.railvolt("run out/study.toml --out again --all-scenarios");
    assert!(!folder.text("again/checks.csv").contains("feeder-loading"));
    folder.railvolt("run study.toml --out given --all-scenarios");
    assert!(folder.text("given/checks.csv").contains("feeder-loading"));
}
