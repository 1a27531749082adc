//! Published examples and closed forms. Each test names its source.

use crate::support::*;
use railvolt::Verdict;

fn podoski() -> Folder {
    Folder::copy_of("networks/podoski-6km")
}

/// Podoski, chapter IX.
#[test]
fn podoskis_short_line_passes_and_his_long_one_fails() {
    let long = podoski().check("inner-drop");
    close(long.value.unwrap(), 16.2, 1e-4);
    assert_eq!((long.verdict, long.location.as_str()), (Verdict::Fail, "main@6000"));
    let short = podoski().edit("length_m = 6000", "length_m = 2000").check("inner-drop");
    close(short.value.unwrap(), 1.8, 1e-4);
    assert_eq!(short.verdict, Verdict::Pass);
}

/// Podoski, chapter IX: copper bonded to the rails all along, here every 10 m.
#[test]
fn copper_beside_the_rails_helps_little() {
    for (copper_ohm, drop_v) in [(1.0, 14.46), (0.2, 10.13)] {
        let piece = |i: u32| {
            format!(
                "[[bond]]\nid = \"c{i}\"\nfrom = \"rail:main@{}\"\nto = \"rail:main@{}\"\nohm = {}\n",
                i * 10,
                i * 10 + 10,
                copper_ohm / 600.0
            )
        };
        let folder = podoski().append(&(0..600).map(piece).collect::<String>());
        close(folder.check("inner-drop").value.unwrap(), drop_v, 0.01);
    }
}

/// Podoski, chapter VIII: I·l·r/8 under an even load, I·l·r/2 with all of it at one end.
#[test]
fn drops_in_a_district_fed_in_its_middle() {
    for (tables, drop_v) in [
        ("[[load]]\nid = \"e\"\ntrack = \"t\"\namps_per_km = 50".into(), 10.0),
        (load(4000.0, "amps = 200"), 40.0),
    ] {
        let folder = Folder::new(&line("", "", &tables)).edit("t@0", "t@2000");
        close(folder.check("min-voltage").value.unwrap(), 800.0 - 0.02 * 200.0 - drop_v, 1e-3);
    }
}

/// Podoski, chapter VIII: I²·r·L/3 under an even load, and I²·r·L/2 under a train that crosses.
#[test]
fn losses_in_a_line_fed_at_one_end() {
    let loss_kwh = |folder: Folder| {
        folder.run().csv("energy.csv").only("flow", "line_loss").number("energy_kwh")
    };
    let even = Folder::new(&line("", "", "[[load]]\nid = \"e\"\ntrack = \"t\"\namps_per_km = 50"));
    close(loss_kwh(even), 200.0 * 200.0 * 0.32 / 3.0 / 1000.0, 1e-5);
    let rows: String = (0..100).map(|i| format!("{},T,t,{},200\n", i * 36, i * 40 + 20)).collect();
    close(
        loss_kwh(Folder::new(&line("", "", "")).trace("amps", &rows)),
        200.0 * 200.0 * 0.32 / 2.0 / 1000.0,
        1e-5,
    );
}

/// Yoo, tables 5 and 6.
#[test]
fn yoos_3_kv_line() {
    let both = Folder::copy_of("networks/yoo-3kv").run();
    let one = Folder::copy_of("networks/yoo-3kv").append("[[insulator]]\nat = \"main@19999\"");
    let trace: String =
        one.text("trace.csv").lines().take(7).map(|row| format!("{row}\n")).collect();
    let one = one.with("trace.csv", trace).run();
    for (found, printed) in [
        (
            both.csv("series/vehicles.csv").numbers("voltage_v"),
            [3455.41, 3344.92, 3258.98, 3197.59, 3160.76, 3148.49],
        ),
        (
            both.csv("series/substations.csv").only("substation", "A").numbers("current_a"),
            [926.02, 840.82, 755.61, 670.41, 585.20, 500.00],
        ),
        (
            one.csv("series/vehicles.csv").numbers("voltage_v"),
            [3446.15, 3302.07, 3157.98, 3013.89, 2869.81, 2725.72],
        ),
    ] {
        printed.iter().enumerate().for_each(|(i, printed)| close(found[i], *printed, 0.02));
    }
}

/// Mehta, example 13.3.
#[test]
fn mehtas_two_cars() {
    let study = line("", "", &(load(2000.0, "amps = 40") + &load(6000.0, "amps = 20")));
    let folder = Folder::new(&study)
        .edit("4000", "6000")
        .edit("0.08", "0.25")
        .edit("km = 0.02", "km = 0.03");
    let volts = folder
        .edit("800", "600")
        .edit("internal_ohm = 0.02", "internal_ohm = 0")
        .run()
        .csv("series/vehicles.csv");
    assert_eq!(volts.numbers("voltage_v"), [566.4, 544.0]);
}

/// Closed form: ±½·I·√(r/g)·(1 − exp(−L·√(r·g))) on an endless track.
#[test]
fn rail_potential_on_an_endless_track() {
    let study = line("", "earth_s_per_km = 2", &load(103_000.0, "amps = 1000"));
    let folder = Folder::new(&study)
        .edit("length_m = 4000", "length_m = 200000")
        .edit("t@0", "t@100000")
        .run();
    let expected_v =
        0.5 * 1000.0 * (0.02_f64 / 2.0).sqrt() * (1.0 - (-3.0 * (0.02_f64 * 2.0).sqrt()).exp());
    let slices = folder.csv("series/slices.csv");
    close(slices.number("rail_max_v"), expected_v, 1e-3);
    close(slices.number("rail_min_v"), -expected_v, 1e-3);
    // What does not pass the neutral point half way has left the rails.
    close(slices.number("stray_a"), 1000.0 * (1.0 - (-1.5 * (0.02_f64 * 2.0).sqrt()).exp()), 1e-2);
}

/// Closed form: with an even load between two equal substations, the rails crest at I·R/8.
#[test]
fn the_crest_of_an_even_load_is_found_between_grid_places() {
    let far = "[[substation]]\nid = \"F\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n";
    let study = line(
        "profile_step_m = 1500",
        "",
        &format!("{far}{EARTHED}[[load]]\nid = \"e\"\ntrack = \"t\"\namps_per_km = 250"),
    );
    let folder = Folder::new(&study).run();
    close(folder.csv("series/slices.csv").number("rail_max_v"), 1000.0 * 0.08 / 8.0, 1e-3);
    close(folder.check("min-voltage").value.unwrap(), 800.0 - 10.0 - 1000.0 * 0.4 / 8.0, 1e-3);
}

/// Closed form: 600 kW and −625 kW, 0.05 Ω apart, have stable roots at 819.96 V and 865.49 V.
#[test]
fn of_two_stable_roots_the_one_from_no_load_is_taken() {
    let rows = "0,M,t,0,100\n0,B,t,500,-900\n1,M,t,0,600\n1,B,t,500,-625\n";
    let folder = Folder::new(&line("", "", "")).edit("800", "820").trace("kw", rows).run();
    let motor_v = folder.csv("series/vehicles.csv").only("vehicle", "M").numbers("voltage_v");
    assert!(motor_v[0] > 900.0);
    close(motor_v[1], 819.96, 0.01);
}

/// Closed form: a booster that its own feeder excites is a negative resistance.
#[test]
fn a_self_excited_booster_cancels_resistance() {
    let booster = "[[booster]]\nfeeder = \"S-out\"\nvolts_per_amp = 0.15\nexcited_by = \"S-out\"\n";
    let folder = Folder::new(&line(
        "",
        "",
        &format!("feeder_ohm = 0.1\n{booster}{}", load(1000.0, "amps = 200")),
    ));
    close(
        folder.check("min-voltage").value.unwrap(),
        800.0 - 200.0 * (0.02 + 0.1 - 0.15 + 0.1),
        1e-3,
    );
}
