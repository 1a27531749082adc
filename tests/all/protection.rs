//! Relays, intertripping, breaking capacity, and faults in outages and to earth.
//! Expected values: Ohm's law, on 4 km of 0.08 + 0.02 Ω/km fed from 800 V behind 0.02 Ω.

use crate::faults::{check, solved};
use crate::support::*;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

/// A fault in the middle draws 3636 A through each breaker, and one at the far end 1905 A.
fn double_fed(breaker: &str, tables: &str) -> Folder {
    let far = format!(
        "[[substation]]\nid = \"F\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n{breaker}\n"
    );
    Folder::new(&line("", "", &format!("{breaker}\n{far}{}{tables}", load(2000.0, "amps = 500"))))
}

#[test]
fn a_double_fed_section_needs_intertripping() {
    let seen = |tables: &str| {
        let folder = double_fed("trip_a = 2500", tables);
        ["setting-below-fault", "uncleared-fault"].map(|rule| check(&folder, rule))
    };
    assert_eq!(seen("").map(|check| check.verdict), [Fail; 2]);
    for tables in ["[faults]\nintertrip = true", "[[intertrip]]\nbreakers = [\"S-out\", \"F-out\"]"]
    {
        let [setting, cleared] = seen(tables);
        assert_eq!([setting.verdict, cleared.verdict], [Pass; 2]);
        close_percent(setting.limit.unwrap(), 0.8 * 800.0 / 0.22, 0.01);
    }
}

/// With the other substation out, nothing trips a breaker that sees only 1905 A.
#[test]
fn faults_are_studied_in_the_outages_of_the_study() {
    let outages = "[faults]\nintertrip = true\n[outages]\nkinds = [\"substation\"]\n";
    let setting = check(&double_fed("trip_a = 2500", outages), "setting-below-fault");
    assert_eq!(setting.verdict, Fail);
    assert!(["S", "F"].contains(&setting.case.as_str()));
    close_percent(setting.limit.unwrap(), 0.8 * 800.0 / 0.42, 0.01);
    assert_eq!(check(&double_fed("trip_a = 1500", outages), "setting-below-fault").verdict, Pass);
}

/// The far fault is 1905 A, and rises by 800 V over 4.1 mH: 195 A/ms. The load rises to 2000 A in two steps.
#[test]
fn relays_on_step_and_rise_see_what_the_current_setting_cannot() {
    let verdicts = |keys: &str, rules: [&str; 2]| {
        let folder =
            Folder::new(&line("", "loop_mh_per_km = 1", &format!("trip_a = 3000\n{keys}")));
        let folder = folder.trace("amps", "0,T,t,10,0\n1,T,t,10,1000\n2,T,t,10,2000\n");
        rules.map(|rule| check(&folder, rule).verdict)
    };
    let of_step = ["setting-below-fault", "step-above-load"];
    assert_eq!(verdicts("trip_step_a = 1500", of_step), [Pass, Pass]);
    assert_eq!(verdicts("trip_step_a = 1550", of_step), [Fail, Pass]);
    assert_eq!(verdicts("trip_step_a = 1050", of_step), [Pass, Fail]);

    let of_rise = ["setting-below-fault", "rise-above-load"];
    let rising = |setting: u32, load: u32| {
        format!(
            "internal_mh = 0.1\ntrip_a_per_ms = {setting}\n[faults]\nload_rise_a_per_ms = {load}"
        )
    };
    assert_eq!(verdicts(&rising(155, 100), of_rise), [Pass, Pass]);
    assert_eq!(verdicts(&rising(157, 150), of_rise), [Fail, Fail]);
    assert_eq!(verdicts("trip_a_per_ms = 100", of_rise), [NotAssessed; 2]);

    let cleared = ["uncleared-fault"; 2];
    assert_eq!(verdicts("", cleared), [Fail; 2]);
    assert_eq!(verdicts(&rising(155, 100), cleared), [Pass; 2]);
}

/// 40 kA at the terminals, though the feeder lets only 20 kA reach the line.
#[test]
fn a_breaker_must_break_the_fault_at_its_terminals() {
    let capacity = |kiloamps: u32| {
        let keys = format!("feeder_ohm = 0.02\ntrip_a = 1000\nbreaking_ka = {kiloamps}");
        check(&Folder::new(&line("", "", &keys)), "breaking-capacity")
    };
    close(capacity(39).value.unwrap(), 40.0, 1e-3);
    assert_eq!([39, 40].map(|kiloamps| capacity(kiloamps).verdict), [Fail, Pass]);
}

/// With the rails earthed through 1 Ω and a mast of 9 Ω, about 80 A flow, and the mast stands at 719 V.
#[test]
fn a_fault_to_earth_that_no_breaker_sees_is_lasting() {
    let tables = format!(
        "trip_a = 1000\n{}[faults]\nclearing_s = 0.02\nearth_ohm = 9",
        EARTHED.replace("ohm = 0", "ohm = 1")
    );
    let folder = solved(Folder::new(&line("", "", &tables)));
    let touch = check(&folder, "earth-fault-touch-voltage");
    close(touch.value.unwrap(), 800.0 * 9.0 / 10.02, 0.05);
    assert_eq!((touch.limit, touch.verdict), (Some(120.0), Fail));
    assert!(folder.csv("earth-faults.csv").only("cleared", "yes").0.is_empty());
}

/// An insulated viaduct takes the whole 800 V, until a limiting device lets the breaker see the fault.
#[test]
fn a_limiting_device_clears_a_fault_to_a_structure() {
    let touch = |keys: &str| {
        let viaduct = "[[structure]]\nid = \"v\"\nkind = \"viaduct\"\ntracks = \"t\"\nto_m = 200\nohm_per_km = 0.01\nrail_s_per_km = 0\nearth_s_per_km = 0.001\n";
        let tables =
            format!("trip_a = 1000\n{EARTHED}[faults]\nclearing_s = 0.05\n{viaduct}{keys}");
        check(&Folder::new(&line("", "", &tables)), "earth-fault-touch-voltage")
    };
    let limiter = |delay_s: f64| {
        format!(
            "exposed = true\n[[limiter]]\nid = \"VLD\"\nfrom = \"structure:v@0\"\nto = \"rail:t@0\"\nohm = 0.01\nthreshold_v = 100\ndelay_s = {delay_s}"
        )
    };
    close(touch("").value.unwrap(), 800.0, 0.1);
    let keys = ["", "exposed = true", &limiter(0.02), &limiter(0.03)];
    assert_eq!(keys.map(|keys| touch(keys).verdict), [NotAssessed, Fail, Pass, Fail]);
}

/// A fault at the joint puts 0.08 Ω of 0.42 Ω on one side, which is 152 V; the other is at −50 V.
#[test]
fn the_voltage_across_a_joint_counts_in_a_fault() {
    let beyond = "[[track]]\nid = \"u\"\nfrom = \"b\"\nto = \"c\"\nlength_m = 100\nline_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n\
                  [[joint]]\nat = \"u@0\"\ninsulated = true\n[[insulator]]\nat = \"u@0\"\n\
                  [[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.5\nat = \"u@100\"\ntrip_a = 100\n\
                  [[feeder]]\nid = \"hold\"\nfrom = \"rail:c\"\nto = \"earth\"\nohm = 1\n[[booster]]\nfeeder = \"hold\"\nvolts = 50\n";
    let folder = Folder::new(&line(
        "",
        "",
        &format!("trip_a = 1000\n{EARTHED}{beyond}[faults]\nclearing_s = 0.7"),
    ));
    let touch = check(&folder, "fault-touch-voltage");
    close(touch.value.unwrap(), 800.0 * 0.08 / 0.42 + 50.0, 0.01);
    assert_eq!((touch.limit, touch.verdict), (Some(175.0), Fail));
}

/// `main` are keys of a cable of 0.03 Ω from the substation to a pillar, and 0.001 Ω from there to the line.
fn by_a_pillar(main: &str) -> Folder {
    let tables = format!(
        "[[busbar]]\nid = \"P\"\n\
         [[feeder]]\nid = \"main\"\nfrom = \"bus:S+\"\nto = \"bus:P\"\nohm = 0.03\n{main}\n\
         [[feeder]]\nid = \"out\"\nfrom = \"bus:P\"\nto = \"line:a\"\nohm = 0.001\n\
         [[bond]]\nid = \"back\"\nfrom = \"rail:a\"\nto = \"bus:S-\"\nohm = 0\n"
    );
    Folder::new(&line("", "", &tables)).edit("at = \"t@0\"\n", "")
}

/// 40 kA at the substation, and 800 V over 0.451 Ω at the far end.
#[test]
fn a_breaker_before_a_pillar_protects_what_lies_behind_it() {
    let with = |keys: &str, rule: &str| check(&by_a_pillar(keys), rule);
    let capacity = with("trip_a = 1400\nbreaking_ka = 30", "breaking-capacity");
    close(capacity.value.unwrap(), 40.0, 1e-2);
    assert_eq!(capacity.verdict, Fail);
    assert_eq!(with("trip_a = 1400\nbreaking_ka = 41", "breaking-capacity").verdict, Pass);

    let setting = |keys: &str| with(keys, "setting-below-fault").verdict;
    assert_eq!(["trip_a = 1400", "trip_a = 1450", ""].map(setting), [Pass, Fail, NotAssessed]);
}

/// Once the near breaker is open, a fault under it draws 1905 A through the tie.
#[test]
fn a_tie_breaker_that_a_fault_needs_has_the_margin_too() {
    let setting = |trip_a: u32| {
        let tie = format!(
            "[[insulator]]\nat = \"t@2000\"\n[[switch]]\nid = \"tie\"\nfrom = \"line:t@2000-\"\n\
             to = \"line:t@2000+\"\nclosed = true\ntrip_a = {trip_a}"
        );
        check(&double_fed("trip_a = 2500", &tie), "setting-below-fault")
    };
    assert_eq!([1500, 1800].map(|trip_a| setting(trip_a).verdict), [Pass, Fail]);
    close_percent(setting(1800).limit.unwrap(), 0.8 * 800.0 / 0.42, 0.5);
}

#[test]
fn intertripping_without_a_setting_clears_nothing_that_is_known() {
    let folder = double_fed("", "[faults]\nintertrip = true");
    assert_eq!(check(&folder, "uncleared-fault").verdict, NotAssessed);
}

/// Full, 800 V drive 16 kA through 0.05 Ω. Empty, 700 V drive 1556 A into the far end, by 0.45 Ω.
#[test]
fn a_battery_is_full_for_the_greatest_fault_and_empty_for_the_least() {
    let battery = "trip_a = 1000\nbreaking_ka = 50\n[[busbar]]\nid = \"B\"\n\
        [[storage]]\nid = \"b\"\nkind = \"battery\"\nfrom = \"bus:B\"\nto = \"rail:t@4000\"\n\
        capacity_kwh = 100\nefficiency_percent = 90\nempty_v = 700\nfull_v = 800\nohm = 0.05\n\
        [[feeder]]\nid = \"f\"\nfrom = \"bus:B\"\nto = \"line:t@4000\"\nohm = 0\ntrip_a = 1200\nbreaking_ka = 15.5";
    let folder = Folder::new(&line("", "", battery));
    close_percent(check(&folder, "breaking-capacity").value.unwrap(), 16.0, 0.1);
    close_percent(check(&folder, "setting-below-fault").limit.unwrap(), 0.8 * 700.0 / 0.45, 0.1);
}

/// At 705 V the line at the battery stands at 539 V in a far fault: 2138 A and 3253 A, and neither trips.
/// Empty or full, one of them would.
#[test]
fn a_battery_is_tried_between_empty_and_full() {
    let battery = "trip_a = 2250\nfeeder_ohm = 0.002\n[faults]\nintertrip = true\n[[busbar]]\nid = \"B\"\n\
        [[storage]]\nid = \"b\"\nkind = \"battery\"\nfrom = \"bus:B\"\nto = \"rail:t@1000\"\n\
        capacity_kwh = 100\nefficiency_percent = 90\nempty_v = 550\nfull_v = 820\nohm = 0.05\n\
        [[feeder]]\nid = \"f\"\nfrom = \"bus:B\"\nto = \"line:t@1000\"\nohm = 0.001\ntrip_a = 3450";
    let folder = Folder::new(&line("", "", battery)).edit("length_m = 4000", "length_m = 2000");
    assert_eq!(check(&folder, "uncleared-fault").verdict, Fail);
    assert_eq!(check(&folder.edit("2250", "1300"), "uncleared-fault").verdict, Pass);
}
