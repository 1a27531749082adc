//! Mean loads and train runs. Each test names the source of its expected values.

use crate::refusals::refused;
use crate::support::*;
use railvolt::Verdict;

/// Podoski, chapter VIII, with frequencies added.
#[test]
fn headways_give_podoskis_feeder_current() {
    let mut study = String::from(
        "format = 1\nname = \"h\"\nnominal_v = 550\n[[substation]]\nid = \"S\"\nno_load_v = 600\ninternal_ohm = 0\nat = \"AB@0\"\n",
    );
    for (id, metres) in [("AB", 1000), ("BE", 1000), ("BF", 500), ("FC", 1500), ("FD", 1000)] {
        let (from, to) = id.split_at(1);
        study += &format!(
            "[[track]]\nid = \"{id}\"\nfrom = \"{from}\"\nto = \"{to}\"\nlength_m = {metres}\nline_ohm_per_km = 0.1\nrail_ohm_per_km = 0.02\n"
        );
    }
    for (tracks, minutes) in [
        (&["AB", "BF", "FC"][..], 5),
        (&["AB", "BF", "FD"], 6),
        (&["AB", "BE"], 4),
        (&["FC", "FD"], 7),
    ] {
        study += &format!(
            "[[route]]\nid = \"r{minutes}\"\ntracks = {tracks:?}\n[[mean_load]]\nid = \"m{minutes}\"\nroute = \"r{minutes}\"\n"
        );
        study += &format!("headway_s = {}\nspeed_kmh = 12\nwh_per_car_km = 550\n", minutes * 60);
    }
    let feeder_a =
        |folder: Folder| folder.run().csv("feeders.csv").only("feeder", "S-out").number("mean_a");
    close(feeder_a(Folder::new(&study)), 224.86, 0.005);
    close(
        feeder_a(
            Folder::new(&study)
                .edit("wh_per_car_km = 550", "wh_per_tonne_km = 50\nmass_t = 11")
                .append("terminus_a = [30, 50]"),
        ),
        304.86,
        0.005,
    );
    let touch = Folder::new(&study).check("touch-voltage");
    assert_eq!((touch.verdict, touch.note.starts_with("mean loads")), (Verdict::NotAssessed, true));
}

/// Podoski, chapter IV, recomputed from his inputs.
#[test]
fn podoskis_suburban_line() {
    let runs = Folder::copy_of("networks/podoski-suburban").run().csv("runs.csv");
    let right_s =
        [177.0, 259.0, 306.0, 286.0, 369.0, 306.0, 321.0, 352.0, 271.0, 278.0, 255.0, 186.0];
    let found_s = runs.only("part", "hop").numbers("running_s");
    assert_eq!(found_s.len(), 12);
    found_s.into_iter().zip(right_s).for_each(|(found, right)| close_percent(found, right, 2.0));
    close_percent(runs.only("part", "trip").number("charge_as"), 268_450.0, 3.0);
}

/// 50 t with no rotating masses and a constant resistance, on the 4 km line.
fn one_train(stock: &str, service: &str) -> String {
    let base = "mass_t = 50\nrotating_mass_factor = 1\nresistance_n = 2000\nmax_speed_kmh = 72\nbraking_m_per_s2 = 0.8\n\
                max_effort_kn = 27\nmax_power_kw = 600\nefficiency_percent = 80";
    line(
        "",
        "",
        &format!(
            "[[stock]]\nid = \"x\"\n{base}\n{stock}\n[[service]] # here\nid = \"s\"\nroute = \"t\"\nstock = \"x\"\ndepartures_s = [0]\n{service}"
        ),
    )
}

fn slope(from_m: u32, to_m: u32, permille: f64) -> String {
    format!(
        "[[stretch]]\ntrack = \"t\"\nfrom_m = {from_m}\nto_m = {to_m}\ngradient_permille = {permille}\n"
    )
}

fn trip(study: &str) -> Csv {
    Folder::new(study).run().csv("runs.csv").only("part", "trip")
}

/// Closed form: 0.5 m/s² to 20 m/s, a cruise, and 0.8 m/s² to rest.
#[test]
fn a_trapezoid_run() {
    let run = trip(&one_train("auxiliaries_kw = 36", ""));
    close(run.number("running_s"), 200.0 + 20.0 + 12.5, 0.01);
    let wheel_kwh = (27e3 * 400.0 + 2000.0 * 3350.0) / 3.6e6;
    close(run.number("energy_kwh"), wheel_kwh / 0.8 + 2.325, 2e-3);
    close(run.number("wh_per_tonne_km"), run.number("energy_kwh") * 5.0, 0.01);
    // The motors brake with their 27 kN, from 20 down to 10 m/s.
    close_percent(
        trip(&one_train("regenerates = true\nregen_min_kmh = 36", "")).number("regenerated_kwh"),
        0.8 * 27e3 * 187.5 / 3.6e6,
        0.5,
    );
}

/// Closed form: the train starts and ends at rest, 20 m higher.
#[test]
fn work_at_the_wheel_balances() {
    let curve = "[[stretch]]\ntrack = \"t\"\nfrom_m = 1000\nto_m = 1500\nradius_m = 500\n";
    let run = trip(&one_train(
        "train_length_m = 100\ncurves = \"mutzner\"",
        &(slope(500, 1500, 35.0) + &slope(2000, 2500, -30.0) + curve),
    ));
    let expected_j = 50e3 * 9.81 * (20.0 + 600.0 / 460.0 * 0.5) + 2000.0 * 4000.0;
    close_percent(run.number("wheel_kwh") - run.number("brake_kwh"), expected_j / 3.6e6, 0.01);
    close_percent(run.number("climb_kwh"), 50e3 * 9.81 * 20.0 / 3.6e6, 0.01);
}

/// Closed form: (27 − 2) kN over 490.5 kN, and a hump half as long as the train.
#[test]
fn a_train_may_rush_what_it_could_not_start_on() {
    let gradients = |stock: &str| {
        Folder::new(&one_train(stock, &slope(2000, 2100, 80.0))).run().csv("gradients.csv")
    };
    let point = gradients("");
    close(point.number("ruling_permille"), 50.968, 1e-3);
    assert_eq!((point.number("steepest_permille"), point.text("must_rush")), (80.0, "yes"));
    close(gradients("train_length_m = 200").number("steepest_permille"), 40.0, 0.5);
    close(
        gradients("driven_mass_t = 10").number("ruling_permille"),
        (0.15 * 98.1 - 2.0) / 0.4905,
        1e-3,
    );
}

/// Closed form: from 20 m/s at (27 − 2 − 39.24)/50 m/s² it stops after 702 m.
#[test]
fn a_stall_and_a_runaway_are_errors_with_their_place() {
    refused(&one_train("", &slope(2000, 3000, 80.0)), &["stalls at t@2702", "51.0 ‰"]);
    refused(
        &one_train("max_brake_kn = 20", &slope(2000, 3000, -60.0)),
        &["cannot hold its braking", "t@3000"],
    );
    refused(&one_train("", "coast_after_m = 100"), &["stalls while coasting at t@1350"]);
}

/// Closed form: a limit holds until the tail has cleared it.
#[test]
fn speed_limits_cover_the_whole_train_and_allowances_save_energy() {
    let slow = "[[stretch]]\ntrack = \"t\"\nfrom_m = 2000\nto_m = 2200\nspeed_limit_kmh = 36\n";
    let lost_s = 100.0 / 40.0 * (1.0 / 0.5 + 1.0 / 0.8) + 300.0 / 20.0;
    close(trip(&one_train("train_length_m = 100", slow)).number("running_s"), 232.5 + lost_s, 0.05);
    let [fast, coasting, slow] = ["", "allowance_percent = 8", "running_s = 500"]
        .map(|service| trip(&one_train("", service)));
    close(coasting.number("running_s"), 232.5 * 1.08, 0.1);
    close(slow.number("running_s"), 500.0, 0.1);
    assert!(coasting.number("energy_kwh") < 0.8 * fast.number("energy_kwh"));
}

#[test]
fn services_run_past_midnight_and_trains_under_way_are_there() {
    let periods = "periods = [{ from_s = \"23:00\", to_s = \"23:58\", headway_s = 1740 }, { from_s = \"23:58\", to_s = \"00:30\", headway_s = 600 }]";
    for window in
        ["start_s = \"00:00\"\nend_s = \"00:20\"", "start_s = \"24:00\"\nend_s = \"00:20\""]
    {
        let study =
            one_train("", &format!("[traffic]\n{window}")).replace("departures_s = [0]", periods);
        let vehicles = Folder::new(&study).run().csv("series/vehicles.csv");
        let mut names: Vec<_> = vehicles.0.iter().map(|row| &row["vehicle"]).collect();
        names.dedup();
        assert_eq!(names.len(), 3);
        // 120.5 s out: 400 m in 40 s, then 20 m/s.
        close(vehicles.numbers("at_m")[0], 2010.0, 0.01);
    }
}

/// Trams every 2 min over three hops, there and back.
fn trams(traffic: &str) -> Folder {
    let stations = "[[station]]\nname = \"A\"\nat = \"t@900\"\n[[station]]\nname = \"B\"\nat = \"t@2500\"\ndwell_s = 35\n";
    let service = "[[service]]\nid = \"s\"\nroute = \"t\"\nround_trip = true\nlayover_s = 40\nstock = \"tram\"\nheadway_s = 130\nallowance_percent = 5\n";
    Folder::new(&line(
        "",
        "earth_s_per_km = 0.1",
        &format!("{stations}{service}[traffic]\nend_s = 900\n{traffic}"),
    ))
}

fn stiff(folder: Folder) -> Folder {
    folder
        .edit("0.08", "0.001")
        .edit("km = 0.02", "km = 0.002")
        .edit("internal_ohm = 0.02", "internal_ohm = 0.0001\nreversible = true")
}

fn supplied_kwh(folder: &Folder) -> f64 {
    folder.csv("energy.csv").only("flow", "supplied").number("energy_kwh")
}

#[test]
fn halving_the_step_barely_changes_the_energy() {
    let firm = |traffic| trams(traffic).edit("t@0", "t@2000").edit("0.08", "0.03").run();
    close_percent(supplied_kwh(&firm("step_s = 1")), supplied_kwh(&firm("step_s = 0.5")), 0.5);
}

#[test]
fn coupled_mode_equals_the_default_on_a_stiff_supply_and_is_late_on_a_weak_one() {
    let [default, coupled] = ["", "coupled = true"].map(|traffic| stiff(trams(traffic)).run());
    close_percent(supplied_kwh(&coupled), supplied_kwh(&default), 0.2);
    let delays = coupled.csv("delays.csv");
    assert!(delays.max("delay_s") < 0.3 && delays.min("delay_s") > -0.3);
    assert!(trams("coupled = true").run().csv("delays.csv").max("delay_s") > 10.0);
}

/// Closed form: with no motor resistance, the balancing speed is in proportion to the voltage.
#[test]
fn a_series_motor_slows_with_the_voltage() {
    let motor = "effort_kn = [[0, 27], [36, 27], [36.01, 0]]\ncurrent_a = [[0, 300], [36, 300]]\nrated_v = 1000";
    let study = one_train(motor, "[traffic]\ncoupled = true\nend_s = 600")
        .replace("max_effort_kn = 27\nmax_power_kw = 600\nefficiency_percent = 80", "");
    let time_s = |speed: f64| 4000.0 / speed + speed / 2.0 * (1.0 / 0.5 + 1.0 / 0.8);
    close(
        stiff(Folder::new(&study)).run().csv("delays.csv").number("delay_s"),
        time_s(8.0) - time_s(10.0),
        3.0,
    );
}

#[test]
fn a_spread_is_seeded_and_reports_its_worst_repeat() {
    let spread = |seed: u32| {
        trams(&format!("[spread]\ndeparture_s = 40\ndwell_s = 10\nrepeats = 6\nseed = {seed}"))
            .edit("0.08", "0.02")
            .run()
    };
    let (first, again, other) = (spread(1), spread(1), spread(2));
    assert!(
        first.text("out/percentiles.csv") == again.text("out/percentiles.csv")
            && first.text("out/percentiles.csv") != other.text("out/percentiles.csv")
    );
    let lowest = first.csv("percentiles.csv").only("quantity", "en50163 min-voltage");
    assert!(
        lowest.number("worst") < lowest.number("p50")
            && lowest.number("p50") < lowest.number("best")
    );
    assert_eq!(
        lowest.number("worst"),
        first.csv("checks.csv").only("rule", "min-voltage").number("value")
    );
    assert_eq!(lowest.number("worst"), first.csv("profile.csv").min("line_min_v"));
}

#[test]
fn an_exported_trace_reproduces_the_run() {
    for mode in ["", "coupled = true"] {
        let timetable = trams(mode).edit("end_s = 900", "end_s = 200").run();
        let study = timetable.text("study.toml");
        let replay = Folder::new(&format!(
            "trace = \"t.csv\"\n{}",
            study.split("[[service]]").next().unwrap()
        ));
        let replay = replay.with("t.csv", timetable.railvolt("export trace study.toml").out).run();
        agree(
            &timetable.csv("series/vehicles.csv"),
            &replay.csv("series/vehicles.csv"),
            0.0011,
            0.0011,
        );
    }
}
