//! Structures, pipes, devices, corrosion and the rules on them. Each test names its source.

use crate::support::*;
use crate::verdicts::expect;
use railvolt::Verdict::{Fail, NotAssessed, Pass};
use std::f64::consts::{PI, TAU};

pub const VDE: &str = "rules = [\"vde-1910\"]";

fn structure(id: &str, kind: &str, keys: &str) -> String {
    format!("[[structure]]\nid = \"{id}\"\nkind = \"{kind}\"\ntracks = \"t\"\n{keys}\n")
}

fn connection(table: &str, from: &str, to: &str, keys: &str) -> String {
    format!("[[{table}]]\nid = \"{table} {from}\"\nfrom = \"{from}\"\nto = \"{to}\"\n{keys}\n")
}

/// Closed form: rails and an unearthed structure are an endless track with r = r₁ + r₂, driven by r₁·I.
#[test]
fn a_structure_beside_an_endless_track() {
    let tables = structure(
        "s",
        "mat",
        "ohm_per_km = 0.16\ncollector_ohm_per_km = 0.16\nrail_s_per_km = 2.5\nearth_s_per_km = 0",
    ) + &load(22_000.0, "amps = 1000");
    let folder = Folder::new(&line("", "earth_s_per_km = 0", &tables))
        .edit("length_m = 4000", "length_m = 42000")
        .edit("t@0", "t@20000")
        .run();
    let gamma = (0.1_f64 * 2.5).sqrt();
    close_percent(
        folder.check("structure-touch-voltage").value.unwrap(),
        0.5 * 1000.0 * 0.02 / gamma * (1.0 - (-2.0 * gamma).exp()),
        0.1,
    );
    let carried_a = 1000.0 * 0.02 / 0.1 * (1.0 - (-gamma).exp());
    close_percent(folder.csv("structures.csv").number("peak_a"), carried_a, 0.2);
    close_percent(folder.csv("series/slices.csv").number("stray_a"), carried_a, 0.2);
    close(folder.csv("structures.csv").number("collected_percent"), 100.0, 0.01);
}

/// A tunnel with gaps, a mat within it that a diode drains, and diode earthing.
pub fn drained_tunnel() -> Folder {
    let tunnel = structure(
        "tunnel",
        "tunnel",
        "from_m = 500\nohm_per_km = 0.05\nrail_s_per_km = 0.05\nearth_s_per_km = 8\ngaps_m = [2250]",
    );
    let mat = structure(
        "mat",
        "mat",
        "from_m = 600\nto_m = 3900\nohm_per_km = 0.1\nrail_s_per_km = 0.4\nearth_s_per_km = 0\nwithin = \"tunnel\"\nwithin_s_per_km = 1",
    );
    let diodes = connection("diode", "structure:mat@600", "bus:S-", "ohm = 0.05\nforward_v = 0.7")
        + &connection("diode", "earth", "rail:t@3000", "ohm = 1");
    let link = connection("bond", "structure:tunnel@2250-", "structure:tunnel@2250+", "ohm = 0.5");
    let study = line(
        "",
        "earth_s_per_km = 0.1",
        &format!("reversible = true\nreturn_ohm = 0.002\n{tunnel}{mat}{diodes}{link}"),
    );
    Folder::new(&study)
        .trace(
            "kw",
            "0,A,t,3333,300\n0,B,t,1234,500\n1,A,t,3500,-700\n2,A,t,2777,400\n2,B,t,800,-600\n",
        )
        .run()
}

/// Kirchhoff's current law at earth, and the conservation of energy.
#[test]
fn current_into_earth_sums_to_zero_in_every_slice() {
    let folder = drained_tunnel();
    assert_eq!(folder.csv("series/slices.csv").numbers("earth_net_a"), [0.0; 3]);
    assert!(folder.csv("devices.csv").min("peak_a") > 1.0);
    close(folder.csv("energy.csv").only("flow", "imbalance").number("energy_kwh"), 0.0, 1e-6);
}

/// Closed form: with both ends of the rails earthed through 1 Ω, I·R/(R + 2) flows through the soil.
fn two_electrodes(rules: &str, pipe: &str, amps: f64) -> Folder {
    let electrodes = connection("bond", "rail:t@0", "earth", "ohm = 1")
        + &connection("bond", "rail:t@4000", "earth", "ohm = 1");
    let pipe = format!(
        "[[pipe]]\nid = \"p\"\ndepth_m = 1.5\ndiameter_mm = 300\nwall_mm = 6\nsoil_ohm_m = 100\n{pipe}\n"
    );
    Folder::new(&line(
        rules,
        "earth_s_per_km = 0",
        &format!(
            "reversible = true\n{electrodes}{pipe}{}",
            load(4000.0, &format!("amps = {amps}"))
        ),
    ))
}

const BESIDE: &str = "track = \"t\"\nto_m = 600\noffset_m = 20\ncoating_ohm_m2 = 1e6";

/// Closed form: φ = ρ·I/(2π·d), and a well-coated pipe stands at the mean of that along it.
#[test]
fn a_pipe_near_a_point_source_in_a_half_space() {
    let (strength, aside_m) = (100.0 * 520.0 * 0.08 / 2.08 / TAU, 20.0_f64.hypot(1.5));
    let soil_v = |x: f64| strength * (1.0 / (4000.0 - x).hypot(aside_m) - 1.0 / x.hypot(aside_m));
    let reach = |x: f64| (x / aside_m).asinh();
    let mean_v = strength * (reach(4000.0) - reach(3400.0) - reach(600.0)) / 600.0;
    let pipe = two_electrodes("", BESIDE, 520.0).run().csv("pipes.csv");
    for at_m in [0.0, 100.0, 600.0] {
        let point = pipe.only("at_m", &format!("{at_m:.3}"));
        close_percent(point.number("soil_mean_mv"), 1000.0 * soil_v(at_m), 0.01);
        close_percent(point.number("shift_mean_mv"), 1000.0 * (mean_v - soil_v(at_m)), 0.5);
    }
    let crossing = two_electrodes("", "at = \"t@0\"\nlength_m = 400\ncoating_ohm_m2 = 1e6", 520.0)
        .run()
        .csv("pipes.csv");
    close_percent(
        crossing.max("anodic_mean_mv"),
        1000.0 * strength * (1.0 / 1.5 - (200.0_f64 / 1.5).asinh() / 200.0),
        0.5,
    );
}

/// Closed form: leakage rises evenly along weakly leaking rails, and each metre is a point source.
#[test]
fn soil_potential_of_distributed_leakage() {
    let folder = two_electrodes("", BESIDE, 500.0)
        .edit("earth_s_per_km = 0", "earth_s_per_km = 0.001")
        .edit("\nohm = 1\n", "\nohm = 1e9\n")
        .run();
    let (x, aside_m) = (500.0_f64, 20.0_f64.hypot(1.5));
    let integral = |u: f64| u.hypot(aside_m) + (x - 2000.0) * (u / aside_m).asinh();
    let expected_v = 100.0 / TAU * 1e-6 * 500.0 * 2e-5 * (integral(4000.0 - x) - integral(-x));
    close_percent(
        folder.csv("pipes.csv").only("at_m", "500.000").number("soil_mean_mv"),
        1000.0 * expected_v,
        0.5,
    );
}

#[test]
fn only_the_anodic_part_counts_slice_by_slice() {
    let steady_mv = two_electrodes("", BESIDE, 400.0).run().csv("pipes.csv").max("anodic_mean_mv");
    let reversing = two_electrodes("", BESIDE, 0.0)
        .trace("amps", "0,T,t,4000,400\n1,T,t,4000,-400\n")
        .run()
        .csv("pipes.csv")
        .only("at_m", "0.000");
    close(reversing.number("shift_mean_mv"), 0.0, 0.01);
    close_percent(reversing.number("anodic_mean_mv"), steady_mv / 2.0, 0.01);
}

#[test]
fn a_pipe_brings_its_rule_into_the_default_sets() {
    let pipe = "[[pipe]]\nid = \"gas\"\nat = \"t@3900\"\nlength_m = 99\ndepth_m = 1\ndiameter_mm = 99\nwall_mm = 5\ncoating_ohm_m2 = 1e5\nsoil_ohm_m = 10\n";
    let tables = format!("{pipe}{}", load(4000.0, "amps = 1000"));
    let check = Folder::new(&line("", "earth_s_per_km = 2", &tables)).check("pipe-shift");
    assert_eq!((check.rule_set.as_str(), check.limit), ("en50162", Some(20.0)));
}

#[test]
fn the_rules_on_pipes() {
    let shift = |soil: &str, amps| {
        two_electrodes("rules = [\"en50162\"]", BESIDE, amps)
            .edit("soil_ohm_m = 100", soil)
            .check("pipe-shift")
    };
    for (soil, limit) in
        [("soil_ohm_m = 10", 20.0), ("soil_ohm_m = 100", 150.0), ("soil_ohm_m = 500", 300.0)]
    {
        assert_eq!(
            [1.0, 20.0].map(|amps| shift(soil, amps)).map(|check| (check.limit, check.verdict)),
            [(Some(limit), Pass), (Some(limit), Fail)]
        );
    }
    let bare = |amps, keys: &str| two_electrodes(VDE, &(BESIDE.replace("1e6", "0") + keys), amps);
    let anodic_v = bare(900.0, "").run().csv("pipes.csv").max("anodic_mean_mv") / 1000.0;
    let soil_ohm_m2 = 100.0 / TAU * (600.0_f64 * 600.0 / 0.45).ln() * PI * 0.3;
    expect(&bare(900.0, ""), "pipe-density", 10.0 * anodic_v / soil_ohm_m2, 0.75, Fail);
    assert_eq!(bare(100.0, "").check("pipe-density").verdict, Pass);
    assert_eq!(bare(100.0, "\ntouches_rails = true").check("pipe-density").verdict, NotAssessed);
    let contact = ["", "\ntouches_rails = false", "\ntouches_rails = true"]
        .map(|keys| bare(1.0, keys).check("pipe-contact").verdict);
    assert_eq!(contact, [NotAssessed, Pass, Fail]);
    assert_eq!(
        Folder::new(&line("rules = [\"en50162\"]", "", &load(1.0, "amps = 1")))
            .check("pipe-shift")
            .verdict,
        NotAssessed
    );
}

/// Ohm's law: each amp at the end of the earthed rails is 0.08 V.
#[test]
fn workshops_and_structures_have_touch_limits_of_their_own() {
    let shed = "[[stretch]]\ntrack = \"t\"\nfrom_m = 2900\nto_m = 3000\nworkshop = true\n";
    let at = |tables: &str, amps: u32| {
        Folder::new(&line(
            "",
            "earth_s_per_km = 0",
            &format!("{EARTHED}{tables}{}", load(4000.0, &format!("amps = {amps}"))),
        ))
    };
    expect(&at(shed, 1000), "workshop-touch-voltage", 60.0, 60.0, Pass);
    expect(&at(shed, 1100), "workshop-touch-voltage", 66.0, 60.0, Fail);
    let viaduct = structure(
        "v",
        "viaduct",
        "from_m = 1000\nohm_per_km = 0.1\nrail_s_per_km = 0\nearth_s_per_km = 0",
    ) + &connection("bond", "structure:v@1000", "rail:t@1000", "ohm = 1");
    expect(&at(&viaduct, 1600), "structure-touch-voltage", 96.0, 120.0, Pass);
    expect(
        &at(&viaduct.replace("rail:t@1000", "earth"), 1600),
        "structure-touch-voltage",
        128.0,
        120.0,
        Fail,
    );
}

/// Closed form: a short structure divides the rail potential by its two conductances.
#[test]
fn a_structure_is_judged_in_its_busiest_hour() {
    let tunnel = structure(
        "s",
        "tunnel",
        "from_m = 3980\nohm_per_km = 0.01\nrail_s_per_km = 0.1\nearth_s_per_km = 9.9",
    );
    let busy = |amps: u32| {
        Folder::new(&line("", "earth_s_per_km = 0", &format!("{EARTHED}{tunnel}")))
            .trace("amps", &format!("0\n5000,T,t,4000,{amps}\n6800\n9000\n"))
    };
    for (amps, verdict) in [(480, Pass), (520, Fail)] {
        let check = busy(amps).check("structure-shift");
        close_percent(check.value.unwrap(), f64::from(amps) * 0.0798 * 10.0 / 2.0, 0.1);
        assert_eq!(check.verdict, verdict);
    }
}

/// Ohm's law: open, the end of the rails is at 0.08 V an amp; closed through 0.08 Ω, at half of that.
fn limited(keys: &str, rows: &str) -> Folder {
    let limiter = connection(
        "limiter",
        "rail:t@4000",
        "earth",
        &format!("ohm = 0.08\nthreshold_v = 100\n{keys}"),
    );
    Folder::new(&line("", "earth_s_per_km = 0", &format!("reversible = true\n{EARTHED}{limiter}")))
        .trace("amps", rows)
        .run()
}

#[test]
fn a_limiting_device_waits_holds_and_releases() {
    let rows = "0,T,t,4000,100\n1,T,t,4000,1500\n3,T,t,4000,100\n8,T,t,4000,10\n20,T,t,4000,-1500\n21,T,t,4000,100\n";
    let folder = limited("delay_s = 0.25\nhold_s = 10\nrelease_a = 20", rows);
    let vehicles = folder.csv("series/vehicles.csv");
    assert_eq!(vehicles.numbers("time_s"), [0.0, 1.0, 1.25, 3.0, 8.0, 11.25, 20.0, 20.25, 21.0]);
    assert_eq!(vehicles.numbers("rail_v"), [8.0, 120.0, 60.0, 4.0, 0.4, 0.8, -120.0, -60.0, 4.0]);
    let device = folder.csv("devices.csv");
    assert_eq!((device.number("operations"), device.number("peak_a")), (2.0, 750.0));
    let charge_as = 750.0 * 2.5 + 50.0 * 6.0 + 5.0 * 3.25;
    close(device.number("charge_ah"), charge_as / 3600.0, 1e-4);
    close(folder.csv("stray.csv").number("added_by_devices_a"), charge_as / 22.0, 0.01);
    let rail_v = |keys: &str| limited(keys, rows).csv("series/vehicles.csv").numbers("rail_v");
    assert_eq!(rail_v(""), [8.0, 60.0, 4.0, 0.4, -60.0, 4.0]);
    assert_eq!(rail_v("polarity = \"positive\""), [8.0, 60.0, 4.0, 0.4, -120.0, 4.0]);
    assert_eq!(rail_v("polarity = \"negative\"\ndelay_s = 2"), [8.0, 120.0, 8.0, 0.8, -120.0, 8.0]);
}

/// Podoski, chapter IX, and 9.13 kg of steel an ampere-year.
#[test]
fn an_ampere_year_of_corrosion() {
    // Rails earthed at one end rise evenly, so g·I·R·L/2 = 1 A leaves them.
    let one_amp = |tables: &str| {
        Folder::new(&line(
            "",
            "earth_s_per_km = 0.00625",
            &format!("{EARTHED}{}{tables}", load(4000.0, "amps = 1000")),
        ))
    };
    let kg = |folder: Folder| {
        folder.run().csv("corrosion.csv").numbers("kg_per_year").iter().sum::<f64>()
    };
    close_percent(kg(one_amp("")), 9.13, 0.2);
    for (grams, right_kg) in [(0.697, 4.53), (3.858, 25.1), (2.355, 15.3)] {
        let metal = format!(
            "[[material]]\nid = \"steel\"\nohm_mm2_per_m = 0.22\ntemperature_coefficient_per_k = 0\ngrams_per_ah = {grams}"
        );
        // His year has 6500 h of service.
        let hours = format!("service_hours_per_day = {}\nname =", 6500.0 / 365.0);
        close_percent(kg(one_amp(&metal).edit("name =", &hours)), right_kg, 0.2);
    }
}

#[test]
fn leakage_and_zone_change_along_a_track() {
    let crossing = "[[stretch]]\ntrack = \"t\"\nfrom_m = 2990\nto_m = 3000\nearth_s_per_km = 2\n[[stretch]]\ntrack = \"t\"\nfrom_m = 1000\nzone = \"outer\"\n";
    let top = "rules = [\"vde-1910\", \"en50122-2\"]\nservice_hours_per_day = 12";
    let folder = Folder::new(&line(
        top,
        "earth_s_per_km = 0",
        &format!("{EARTHED}{crossing}{}", load(4000.0, "amps = 100")),
    ))
    .run();
    let check = folder.check("stray-per-length");
    close_percent(check.value.unwrap(), 2.0 * 6.0 / 2.0, 0.2);
    contains(&check.note, &["scaled by 12/24 h"]);
    assert_eq!(folder.csv("leakage.csv").only("zone", "anodic").min("at_m"), 2990.0);
    expect(&folder, "inner-drop", 2.0, 2.5, Pass);
}

/// Closed form: I·√(r·g)·tanh θ = 2.5 mA/m at g = 0.3233 S/km.
#[test]
fn a_failed_stray_rule_names_the_leakage_that_would_pass() {
    let note = Folder::new(&line(
        "",
        "earth_s_per_km = 3",
        &format!("{EARTHED}{}", load(4000.0, "amps = 100")),
    ))
    .check("stray-per-length")
    .note;
    let found: f64 =
        note.split("at most ").nth(1).unwrap().trim_end_matches(" S/km").parse().unwrap();
    assert!((0.321..=0.3233).contains(&found), "{note}");
}

#[test]
fn conductance_is_limited_by_formation_and_potential() {
    let track = |formation: &str, s_per_km: f64, amps: f64| {
        Folder::new(&line(
            "",
            &format!("earth_s_per_km = {s_per_km}\nformation = \"{formation}\""),
            &format!("{EARTHED}{}", load(4000.0, &format!("amps = {amps}"))),
        ))
    };
    expect(&track("open", 0.5, 10.0), "conductance-open", 0.5, 0.5, Pass);
    expect(&track("open", 0.6, 10.0), "conductance-open", 0.6, 0.5, Fail);
    expect(&track("closed", 2.0, 10.0), "conductance-closed", 2.0, 2.5, Pass);
    let hot = track("closed", 2.0, 100.0).check("conductance-closed");
    close(hot.limit.unwrap(), 2.5 / (10.0 * 0.8_f64.tanh()), 1e-4);
    assert_eq!(hot.verdict, Fail);
}
