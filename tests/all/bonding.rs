//! Joints, cross-bonds and the drop in the rails. Each test names the source of its expected values.

use crate::stray::VDE;
use crate::support::*;
use crate::verdicts::expect;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

/// One rail has 40 µΩ a metre.
#[test]
fn joints_are_limited_in_sum_and_singly() {
    let jointed = |every_m: u32, ohm: f64| {
        Folder::new(&line(
            "rules = [\"vde-1910\", \"en50122-2\"]",
            &format!("joint_every_m = {every_m}\njoint_ohm = {ohm}"),
            "",
        ))
    };
    expect(&jointed(10, 8e-5), "joint-increase", 20.0, 20.0, Pass);
    expect(&jointed(10, 9e-5), "joint-increase", 22.5, 20.0, Fail);
    expect(&jointed(10, 2e-5), "joint-resistance", 5.0, 5.0, Pass);
    expect(
        &jointed(10, 2e-5).append("[[joint]]\nat = \"t@9\"\nohm = 8e-4"),
        "joint-resistance",
        6.0,
        5.0,
        Fail,
    );
    expect(&jointed(100, 4e-4), "single-joint", 10.0, 10.0, Pass);
    expect(
        &jointed(100, 4e-4).append("[[joint]]\nat = \"t@9\"\nohm = 3e-4"),
        "single-joint",
        15.0,
        10.0,
        Fail,
    );
}

#[test]
fn cross_bonds_have_a_spacing_and_a_section() {
    let joints = "joint_every_m = 20\njoint_ohm = 1e-5\nrail_bond_every_m = 100";
    let double = |keys: &str| {
        let second = format!(
            "[[track]]\nid = \"u\"\nfrom = \"a\"\nto = \"b\"\nlength_m = 4000\nline_ohm_per_km = 0.1\nrail_ohm_per_km = 0.02\n{joints}\n"
        );
        Folder::new(&line(
            VDE,
            joints,
            &format!("{second}[[cross_bond]]\ntracks = [\"t\", \"u\"]\nohm = 0.001\n{keys}"),
        ))
    };
    expect(&double("every_m = 200"), "cross-bond-spacing", 10.0, 10.0, Pass);
    expect(&double("every_m = 250"), "cross-bond-spacing", 12.5, 10.0, Fail);
    expect(
        &double("every_m = 200").edit("rail_bond_every_m = 100", ""),
        "cross-bond-spacing",
        10.0,
        10.0,
        NotAssessed,
    );
    expect(&double("every_m = 200\nsection_mm2 = 95"), "cross-bond-section", 95.0, 80.0, Pass);
    expect(&double("every_m = 200\nsection_mm2 = 70"), "cross-bond-section", 70.0, 80.0, Fail);
    assert_eq!(double("every_m = 200").check("cross-bond-section").verdict, NotAssessed);
}

#[test]
fn the_old_british_and_french_limits() {
    for (set, limit) in [("britain-7v", 7.0), ("france-5v", 5.0)] {
        let at = |volts: f64| {
            Folder::new(&line(
                &format!("rules = [\"{set}\"]"),
                "zone = \"outer\"",
                &load(4000.0, &format!("amps = {}", volts / 0.08)),
            ))
        };
        expect(&at(limit), "total-drop", limit, limit, Pass);
        expect(&at(limit + 0.1), "total-drop", limit + 0.1, limit, Fail);
    }
}

/// Ohm's law: a joint in one of two rails adds a quarter of its resistance.
#[test]
fn a_survey_goes_into_the_model_and_orders_the_repairs() {
    let loads = load(1000.0, "amps = 300") + &load(4000.0, "amps = 100");
    let rows =
        "id,at,micro_ohm\nworst,t@3000,2010\nbusy,t@500,810\nslight,t@3000,50\nsound,t@700,5\n";
    let folder = Folder::new(&line(
        &format!("{VDE}\nsurvey = \"s.csv\""),
        "joint_every_m = 1000\njoint_ohm = 1e-5",
        &loads,
    ))
    .with("s.csv", rows)
    .run();
    let repairs = folder.csv("repairs.csv");
    assert_eq!(
        repairs.0.iter().map(|row| [&row["joint"], &row["must_repair"]]).collect::<Vec<_>>(),
        [["busy", "yes"], ["worst", "yes"], ["slight", "no"]]
    );
    assert_eq!(repairs.numbers("drop_saved_v"), [0.08, 0.05, 0.001]);
    expect(&folder, "inner-drop", 700.0 * 0.020005 + 0.131, 2.5, Fail);
    expect(&folder, "single-joint", 50.25, 10.0, Fail);
}
