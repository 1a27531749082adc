//! What rules need of the traffic and the study. Each test names the source of its expected values.

use crate::support::*;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

/// Trams there and back on the usual line, with these keys of their service and the `[traffic]` table.
fn trams(top: &str, service: &str, traffic: &str) -> Folder {
    let stops: String =
        (1..4).map(|km| format!("[[station]]\nname = \"{km}\"\nat = \"t@{km}000\"\n")).collect();
    let service = format!(
        "[[service]]\nid = \"1\"\nroute = \"t\"\nstock = \"tram\"\nround_trip = true\ndwell_s = 20\n{service}\n"
    );
    let study =
        line(top, "earth_s_per_km = 0.1", &format!("{stops}{service}[traffic]\n{traffic}\n"));
    Folder::new(&study).edit("0.08", "0.02")
}

/// Ohm's law: 0.42 V an amp at the end of the line. Steps of 5 s may hide 40 % more.
#[test]
fn a_coarse_trace_passes_only_with_the_margin_for_what_it_hides() {
    let lowest = |step_s: u32, amps: u32| {
        let rows: String =
            (0..10).map(|i| format!("{},T,t,{},{amps}\n", i * step_s, 4000 - i)).collect();
        Folder::new(&line("", "", "")).trace("amps", &rows).check("min-voltage")
    };
    assert_eq!(
        [lowest(1, 700), lowest(5, 500), lowest(5, 520)].map(|c| c.verdict),
        [Pass, Pass, NotAssessed]
    );
    contains(&lowest(5, 520).note, &["log the trace every second"]);
    assert_eq!(lowest(5, 720).verdict, Fail);
}

/// Expected values: the same timetable in steps of a second, with a limit that lies between the two.
#[test]
fn a_coarse_timetable_does_not_pass_what_a_fine_one_fails() {
    let lowest = |step_s: u32, limit_v: f64| {
        let folder = trams("", "headway_s = 300", &format!("end_s = 600\nstep_s = {step_s}"));
        let folder = folder
            .append(&format!("[[scenario]]\nid = \"x\"\nlimits = {{ min-voltage = {limit_v} }}"));
        let run = folder.study().scenario("x").unwrap().run(&Default::default()).unwrap();
        run.checks().iter().find(|check| check.rule == "min-voltage").unwrap().clone()
    };
    let [fine_v, coarse_v] = [1, 10].map(|step_s| lowest(step_s, 0.0).value.unwrap());
    assert!(coarse_v > fine_v + 1.0);
    let between_v = fine_v.midpoint(coarse_v);
    assert_eq!([1, 10].map(|step_s| lowest(step_s, between_v).verdict), [Fail, NotAssessed]);
    assert_eq!(lowest(10, 400.0).verdict, Pass);
}

#[test]
fn a_window_must_hold_the_busiest_hour_and_a_whole_headway() {
    let periods = "periods = [{ from_s = \"06:00\", to_s = \"09:00\", headway_s = 300 }, { from_s = \"09:00\", to_s = \"20:00\", headway_s = 900 }]";
    let touch = |service: &str, start: &str, end: &str| {
        trams("", service, &format!("start_s = \"{start}\"\nend_s = \"{end}\""))
            .check("touch-voltage")
    };
    assert_eq!(touch(periods, "07:00", "07:15").verdict, Pass);
    let at_noon = touch(periods, "12:00", "12:30");
    assert_eq!(at_noon.verdict, NotAssessed);
    contains(&at_noon.note, &["misses the busiest hour", "`start_s`"]);
    assert_eq!(touch("headway_s = 600", "07:00", "07:02").verdict, NotAssessed);
}

/// Expected values: the whole timetable, in which every spell is seen from its start to its end.
#[test]
fn a_spell_at_an_end_of_a_timetables_window_has_its_true_length() {
    let braking = |traffic: &str| trams("", "headway_s = 900", traffic).run();
    let whole = braking("end_s = 1800");
    let vehicles = whole.csv("series/vehicles.csv");
    let above = vehicles.numbers("voltage_v").iter().position(|volts| *volts > 950.0).unwrap();
    let within_s = vehicles.numbers("time_s")[above] + 2.0;

    let cut = braking(&format!("start_s = {within_s}\nend_s = {}", within_s + 900.0));
    assert!(cut.csv("series/vehicles.csv").numbers("voltage_v")[0] > 950.0);
    let [cut, whole] = [cut, whole].map(|folder| folder.check("max-voltage"));
    assert_eq!((cut.verdict, cut.limit), (Pass, whole.limit));
    close(cut.value.unwrap(), whole.value.unwrap(), 1e-3);
}

/// Ohm's law: 100 A at the end drop 8 V, and a fixed 10 A another 0.8 V, however long the night is.
#[test]
fn idle_hours_are_left_out_with_fixed_loads_and_stabled_vehicles() {
    for night in ["3600\n7200", "3600,T,t,4000,1\n7200,T,t,4000,1"] {
        let study = line("rules = [\"vde-1910\"]", "", &load(4000.0, "amps = 10"));
        let folder = Folder::new(&study).trace("amps", &format!("0,T,t,4000,100\n{night}\n"));
        close(folder.check("inner-drop").value.unwrap(), 8.8, 1e-3);
    }
}

/// Ohm's law: 548 V under 600 A. The hundred seconds at 30 A would lift the mean to 750 V.
#[test]
fn a_vehicle_of_a_trace_is_not_in_traction_while_it_stands() {
    let standing: String = (1..=100).map(|time| format!("{time},T,t,4000,30\n")).collect();
    let useful = |first_m: u32| {
        let rows = format!("0,T,t,{first_m},600\n{standing}");
        Folder::new(&line("", "", "")).trace("amps", &rows).check("mean-useful-voltage")
    };
    close(useful(3999).value.unwrap(), 548.06, 0.01);
    assert_eq!([3999, 4000].map(|at_m| useful(at_m).verdict), [Fail, NotAssessed]);
}

/// Ohm's law: 8 V drive 1 A through the electrode, which is 10 mA/m of 100 m and 1 mA/m of 1 km.
#[test]
fn an_electrode_is_judged_over_both_lengths_unless_the_study_gives_one() {
    let stray = |top: &str| {
        let electrode =
            "[[bond]]\nid = \"e\"\nfrom = \"rail:t@4000\"\nto = \"earth\"\nohm = 7.92\n";
        let tables = format!("{EARTHED}{electrode}{}", load(4000.0, "amps = 100"));
        Folder::new(&line(top, "earth_s_per_km = 0", &tables)).check("stray-per-length")
    };
    let tops = ["electrode_spread_m = 200", "", "electrode_spread_m = 500"];
    assert_eq!(tops.map(|top| stray(top).verdict), [Fail, NotAssessed, Pass]);
    close(stray(tops[0]).value.unwrap(), 5.0, 1e-3);
}

/// Ohm's law: once latched it takes half of each load, so 5 A of the 10 A that flow for most of the day.
#[test]
fn a_device_that_has_latched_stays_closed() {
    let stray = |keys: &str| {
        let limiter = format!(
            "[[limiter]]\nid = \"v\"\nfrom = \"rail:t@4000\"\nto = \"earth\"\nohm = 0.08\nthreshold_v = 10\n{keys}\n"
        );
        let rows = "0,T,t,4000,10\n998,T,t,4000,130\n999,T,t,4000,10\n";
        Folder::new(&line("", "earth_s_per_km = 0", &format!("{EARTHED}{limiter}")))
            .trace("amps", rows)
            .check("stray-per-length")
    };
    assert_eq!(["", "release_a = 20"].map(|keys| stray(keys).verdict), [NotAssessed, Pass]);
}

/// Expected values: the same timetable with no store, since one that is never charged ends as none.
#[test]
fn a_timetable_is_judged_with_its_stores_settled() {
    let served = |store: &str| {
        let folder = trams("rules = [\"supply\"]", "headway_s = 200", "end_s = 400");
        folder
            .edit("line_ohm_per_km = 0.02", "line_ohm_per_km = 0.2")
            .append(store)
            .check("power-served")
    };
    let store = "[[storage]]\nid = \"C\"\nkind = \"converter\"\nat = \"t@3000\"\ncapacity_kwh = 5000\nefficiency_percent = 90\npower_kw = 2000\ndischarge_below_v = 780\ncharge_above_v = 1100\n";
    let [with, without] = [store, ""].map(served);
    assert_eq!([with.verdict, without.verdict], [Fail; 2]);
    close(with.value.unwrap(), without.value.unwrap(), 0.01);
    contains(&with.note, &["settled"]);
}

#[test]
fn the_limit_on_a_shift_is_for_steel() {
    let shift = |metal: &str| {
        let pipe = format!(
            "[[pipe]]\nid = \"p\"\nat = \"t@3900\"\nlength_m = 99\ndepth_m = 1\ndiameter_mm = 99\nwall_mm = 5\ncoating_ohm_m2 = 1e5\nsoil_ohm_m = 100\nmaterial = \"{metal}\"\n"
        );
        Folder::new(&line("", "earth_s_per_km = 0.1", &(pipe + &load(4000.0, "amps = 10"))))
            .check("pipe-shift")
    };
    assert_eq!(["steel", "lead"].map(|metal| shift(metal).verdict), [Pass, NotAssessed]);
}

/// Podoski's rating of 385 A for 95 mm².
#[test]
fn a_cable_above_the_catalogues_rating_earns_no_pass_under_the_default_rules() {
    let verdict = |amps: u32| {
        let cable = "[[insulator]]\nat = \"t@99\"\n[[feeder]]\nid = \"thin\"\nfrom = \"bus:S+\"\nto = \"line:t@100\"\nlength_m = 10\ncable = \"Cu 95\"\n";
        let tables = load(120.0, &format!("amps = {amps}")) + cable;
        Folder::new(&line("", "earth_s_per_km = 0.1", &tables)).solve().unwrap().verdict()
    };
    assert_eq!([380, 390].map(verdict), [Pass, NotAssessed]);
}

#[test]
fn the_short_form_takes_ratings() {
    let loading = |keys: &str| {
        let tables = format!("{keys}\n{}", load(100.0, "amps = 500"));
        Folder::new(&line("", "", &tables)).check("feeder-loading").verdict
    };
    let rated = |return_a: u32| format!("feeder_rating_a = 500\nreturn_rating_a = {return_a}");
    assert_eq!(
        [&rated(500), &rated(499), "feeder_rating_a = 500"].map(loading),
        [Pass, Fail, NotAssessed]
    );
}

/// The rails leak 0.4 S/km at a mean of 0.04 V an amp: 3.2 mA/m at 200 A, and under 1.5 mA/m with the light hours.
#[test]
fn light_hours_in_a_trace_earn_no_pass() {
    let stray = |amps: [u32; 2]| {
        let rows: String = (0..48)
            .map(|i| format!("{},T,t,4000,{}\n", i * 600, amps[usize::from(i >= 36)]))
            .collect();
        Folder::new(&line("", "earth_s_per_km = 0.4", ""))
            .trace("amps", &rows)
            .check("stray-per-length")
    };
    assert_eq!(
        [[0, 200], [30, 200], [20, 130]].map(|amps| stray(amps).verdict),
        [Fail, NotAssessed, Pass]
    );
}

/// As above, with 170 A that go on when the trams rest.
#[test]
fn a_fixed_load_goes_on_through_the_night() {
    let folder = Folder::new(&line(
        "service_hours_per_day = 12",
        "earth_s_per_km = 0.4",
        &load(4000.0, "amps = 170"),
    ));
    let stray = folder.trace("amps", "0,T,t,0,100\n60,T,t,0,100\n").check("stray-per-length");
    close_percent(stray.value.unwrap(), 0.4 * 0.04 * 170.0, 2.0);
    assert_eq!(stray.verdict, Fail);
}

/// Expected values: the same timetable over the 110 min in which its pattern repeats.
#[test]
fn a_window_that_misses_how_the_trains_meet_does_not_pass_what_the_whole_cycle_fails() {
    let second = "headway_s = 600\n[[service]]\nid = \"2\"\nroute = \"t\"\nstock = \"tram\"\nheadway_s = 660";
    let lowest = |start_s: u32, end_s: u32, limit_v: f64| {
        let folder = trams("", second, &format!("start_s = {start_s}\nend_s = {end_s}"))
            .append(&format!("[[scenario]]\nid = \"x\"\nlimits = {{ min-voltage = {limit_v} }}"));
        let run = folder.study().scenario("x").unwrap().run(&Default::default()).unwrap();
        run.checks().iter().find(|check| check.rule == "min-voltage").unwrap().clone()
    };
    let whole_v = lowest(0, 6600, 0.0).value.unwrap();
    let part_v = lowest(1200, 1900, 0.0).value.unwrap();
    assert!(part_v > whole_v + 1.0);
    let between_v = whole_v.midpoint(part_v);
    assert_eq!(lowest(0, 6600, between_v).verdict, Fail);
    assert_eq!(lowest(1200, 1900, between_v).verdict, NotAssessed);
}

/// Ohm's law: 0.02 Ω against 5 km of 0.02 Ω/km, though the line is 40 km long.
#[test]
fn remote_track_does_not_make_up_for_a_bad_joint() {
    let folder = Folder::new(&line("", "", "[[joint]]\nat = \"t@200\"\nohm = 0.02"));
    let joint = folder.edit("length_m = 4000", "length_m = 40000").check("joint-resistance");
    close(joint.value.unwrap(), 20.0, 1e-6);
    assert_eq!(joint.verdict, Fail);
}

/// 800 + 0.9·180 V.
#[test]
fn a_line_at_rest_has_the_voltage_of_its_battery() {
    let battery = "[[storage]]\nid = \"b\"\nkind = \"battery\"\nat = \"t@3000\"\ncapacity_kwh = 3000\n\
        efficiency_percent = 90\nempty_v = 800\nfull_v = 980\nohm = 0.2\nstart_percent = 90\n";
    let tables = format!("{battery}{}", load(3000.0, "amps = 500"));
    let highest = Folder::new(&line("", "", &tables)).check("max-voltage");
    close(highest.value.unwrap(), 962.0, 1e-6);
    assert_eq!(highest.verdict, Fail);
}

/// Expected values: the same line with the gap closed, which it differs from by 20 m of line.
#[test]
fn trains_pass_through_a_neutral_section() {
    let gap = |places_m: &[u32]| {
        let cuts = places_m.iter().map(|at_m| format!("[[insulator]]\nat = \"t@{at_m}\"\n"));
        let last_m = places_m[places_m.len() - 1];
        let jumper = format!(
            "[[feeder]]\nid = \"j\"\nfrom = \"line:t@1100-\"\nto = \"line:t@{last_m}+\"\nohm = 0\n"
        );
        cuts.collect::<String>() + &jumper
    };
    let whole = || trams("", "headway_s = 300", "end_s = 600");
    let lowest = whole().append(&gap(&[1100, 1120])).check("min-voltage");
    close(lowest.value.unwrap(), whole().check("min-voltage").value.unwrap(), 2.0);
    assert_eq!(lowest.verdict, Pass);

    let steady =
        Folder::new(&line("", "", &(load(10.0, "amps = 9") + &gap(&[1100, 1140, 1180, 1220]))));
    close(steady.check("dead-line").value.unwrap(), 120.0, 1e-6);
}

#[test]
fn a_siding_whose_leakage_is_stated_earns_no_pass_for_the_line() {
    let conductance = |track: &str| {
        let siding = "[[track]]\nid = \"u\"\nfrom = \"b\"\nto = \"c\"\nlength_m = 100\n\
            line_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\nearth_s_per_km = 0.01\n";
        let tables = load(4000.0, "amps = 100") + siding;
        Folder::new(&line("", track, &tables)).check("conductance-open").verdict
    };
    assert_eq!(["", "earth_s_per_km = 0.01"].map(conductance), [NotAssessed, Pass]);
}
