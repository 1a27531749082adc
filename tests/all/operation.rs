//! Scenarios, outages, ratings and storage. Each test names the source of its expected values.

use crate::refusals::refused;
use crate::support::*;
use crate::verdicts::expect;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

/// Two substations, an insulator between them with a switch across it, and a booster.
fn sectioned() -> Folder {
    let far = "groups = 2\n[[substation]]\nid = \"F\"\nno_load_v = 810\ninternal_ohm = 0.03\nat = \"t@4000\"\nfeeder_ohm = 0.01\n";
    let switch = "[[insulator]]\nat = \"t@2000\"\n[[switch]]\nid = \"link\"\nfrom = \"line:t@2000-\"\nto = \"line:t@2000+\"\nclosed = false\n";
    let booster = "[[booster]]\nid = \"B\"\nfeeder = \"F-out\"\nvolts = 12\n[[outage]]\nid = \"F\"\nclose = \"link\"\n";
    Folder::new(&line("", "earth_s_per_km = 0.1", &format!("{far}{switch}{booster}"))).trace(
        "kw",
        "0,A,t,500,300\n0,B,t,3000,250\n1,A,t,1500,-100\n1,B,t,3900,200\n2,A,t,1500,300\n",
    )
}

/// Expected values: the same study edited by hand.
#[test]
fn an_outage_equals_the_study_edited_by_hand() {
    let folder = sectioned();
    assert_eq!(folder.railvolt("outages study.toml --out out").status, 1);
    let rows = folder.csv("outages.csv");
    let far = "[[substation]]\nid = \"F\"\nno_load_v = 810\ninternal_ohm = 0.03\nat = \"t@4000\"\nfeeder_ohm = 0.01\n";
    let unboosted = || {
        sectioned().edit("[[booster]]\nid = \"B\"\nfeeder = \"F-out\"\nvolts = 12\n[[outage]]\nid = \"F\"\nclose = \"link\"\n", "")
    };
    for (id, by_hand) in [
        ("S/group", sectioned().edit("groups = 2", "")),
        ("B", unboosted()),
        ("F", unboosted().edit(far, "").edit("closed = false", "closed = true")),
    ] {
        let (row, by_hand) = (rows.only("outage", id), by_hand.run());
        let (slices, verdict) =
            (by_hand.csv("series/slices.csv"), by_hand.solve().unwrap().verdict());
        assert_eq!(
            row.number("min_voltage_v"),
            by_hand.csv("series/vehicles.csv").min("voltage_v"),
            "{id}"
        );
        assert_eq!(
            (row.number("max_rail_v"), row.text("verdict")),
            (slices.max("rail_max_v").max(-slices.min("rail_min_v")), verdict.overall_word())
        );
    }
    let dead = rows.only("outage", "S");
    assert_eq!((rows.0.len(), dead.text("verdict"), dead.number("rank")), (8, "fail", 1.0));
    contains(dead.text("reason"), &["nothing feeds"]);
}

#[test]
fn dead_line_fails_an_outage_even_with_no_vehicle_on_it() {
    let folder = sectioned()
        .with("trace.csv", "time_s,vehicle,track,at_m,kw\n0,A,t,500,300\n")
        .append("[[bond]]\nid = \"x\"\nfrom = \"rail:a\"\nto = \"rail:b\"\nohm = 1");
    folder.railvolt("outages study.toml --out out --bonds");
    contains(
        folder.csv("outages.csv").only("outage", "F-out").text("reason"),
        &["it leaves line that nothing feeds"],
    );
    assert_eq!(folder.csv("outages.csv").only("outage", "x").text("verdict"), "pass");
}

/// Ohm's law.
#[test]
fn scenarios_change_rows_traffic_and_limits() {
    let scenarios = "[[scenario]]\nid = \"worn\"\n[[scenario.track]]\nline_ohm_per_km = 0.18\n\
                     [[scenario]]\nid = \"strict\"\nlimits = { min-voltage = 790 }\n\
                     [[scenario]]\nid = \"other\"\nremove = \"L1000\"\ntrace = \"other.csv\"\n\
                     [[scenario]]\nid = \"off\"\nout = \"S-out\"\n";
    let folder =
        Folder::new(&line("", "earth_s_per_km = 0", &(load(1000.0, "amps = 100") + scenarios)))
            .with("other.csv", "time_s,vehicle,track,at_m,amps\n0,T,t,4000,100\n");
    assert_eq!(folder.railvolt("run study.toml --out out").status, 0);
    assert_eq!(folder.railvolt("run study.toml --out out --all-scenarios").status, 1);
    let rows = folder.csv("scenarios.csv");
    assert_eq!(
        rows.0.iter().map(|row| [&row["verdict"], &row["min_voltage_v"]]).collect::<Vec<_>>(),
        [["pass", "778.000"], ["fail", "788.000"], ["pass", "758.000"], ["fail", ""]]
    );
    assert_eq!(folder.railvolt("run study.toml --out alone --scenario worn").status, 0);
    assert_eq!(folder.text("alone/profile.csv"), folder.text("out/scenarios/worn/profile.csv"));
    contains(
        &folder.railvolt("run study.toml --out out --scenario wron").err,
        &["did you mean `worn`"],
    );
    contains(
        &folder
            .edit("line_ohm_per_km = 0.18", "line_ohm = 0.18")
            .railvolt("validate study.toml")
            .err,
        &["unknown key `line_ohm`"],
    );
    refused(
        &line("", "", "[[scenario]]\nid = \"x\"\nopn = \"S\" # here"),
        &["did you mean `open`"],
    );
}

/// Closed form: the RMS current of a rectangular pulse.
#[test]
fn substations_are_held_to_their_duty_class() {
    let pulse = |class: &str, amps: u32, seconds: u32| {
        Folder::new(&line("", "", &format!("rating_a = 100\ngroups = 2\n{class}")))
            .trace("amps", &format!("0\n100,T,t,0,{amps}\n{}\n20000\n", 100 + seconds))
    };
    expect(&pulse("duty_class = \"VI\"", 600, 60), "substation-loading", 300.0, 300.0, Pass);
    expect(&pulse("duty_class = \"V\"", 600, 60), "substation-loading", 300.0, 200.0, Fail);
    expect(&pulse("duty_class = \"VII\"", 900, 15), "substation-loading", 450.0, 450.0, Pass);
    let check = pulse("duty_class = \"VI\"", 280, 14_400).check("substation-loading");
    // 150 % for 2 h, and then 100 % for 2 h.
    close(check.limit.unwrap(), 100.0 * (3.25_f64 / 2.0).sqrt(), 1e-6);
    assert_eq!((check.value.map(f64::round), check.verdict), (Some(140.0), Fail));
    expect(&pulse("", 210, 2), "substation-loading", 105.0, 100.0, Fail);
    refused(&line("", "", "rating_a = 1\nduty_class = \"IX\" # here"), &["unknown duty class"]);
}

#[test]
fn feeders_and_contact_line_are_held_to_their_thermal_ratings() {
    let cables = [
        "from = \"bus:S+\"\nto = \"line:a\"\nid = \"out\"",
        "from = \"rail:a\"\nto = \"bus:S-\"\nid = \"back\"",
    ];
    let cables = cables
        .map(|ends| format!("[[feeder]]\n{ends}\nlength_m = 10\ncable = \"Cu 120\"\ncount = 3\n"))
        .concat();
    let pulse = |amps: u32| {
        let study = line("", "line_rating_a = 1500", &cables).replace("at = \"t@0\"\n", "");
        Folder::new(&study).trace("amps", &format!("0\n100,T,t,10,{amps}\n325\n2000\n"))
    };
    expect(&pulse(1800), "feeder-loading", 100.0, 100.0, Pass);
    expect(&pulse(1890), "feeder-loading", 105.0, 100.0, Fail);
    expect(&pulse(1500), "line-loading", 75.0_f64.sqrt() * 10.0, 100.0, Pass);
    expect(&pulse(1800), "line-loading", 75.0_f64.sqrt() * 12.0, 100.0, Fail);
    assert_eq!(pulse(1).check("substation-loading").verdict, NotAssessed);
}

fn imbalance_kwh(folder: &Folder) -> f64 {
    folder.csv("energy.csv").only("flow", "imbalance").number("energy_kwh")
}

/// Closed form: a battery at the no-load voltage shares a load by conductance.
#[test]
fn a_buffer_battery_shaves_the_peak() {
    let battery = "[[storage]]\nid = \"B\"\nkind = \"battery\"\nat = \"t@0\"\ncapacity_kwh = 100\nefficiency_percent = 81\nohm = 0.06\nempty_v = 800\nfull_v = 800";
    let folder = Folder::new(&line("", "", battery)).trace("amps", "0,T,t,0,1000\n36\n72\n").run();
    let row = folder.csv("storage.csv");
    close(row.number("given_kwh"), 785.0 * 250.0 / 1e5, 1e-3);
    close(row.number("end_percent"), 50.0 - 2.0 / 0.9, 1e-3);
    close(row.number("peak_shaved_kw"), 780.0 - 785.0 * 0.75, 1e-2);
    close(row.number("energy_saved_kwh"), 2.0 - 2.0 / 0.9, 1e-3);
    close(imbalance_kwh(&folder), 0.0, 1e-6);
}

/// Closed form: 200 kW for 9 s is 0.5 kWh, of which 0.9 is kept and 0.81 comes back.
#[test]
fn a_converter_keeps_to_its_power_and_capacity() {
    let converter = |kwh: f64| {
        let keys = format!(
            "capacity_kwh = {kwh}\nstart_percent = 0\nefficiency_percent = 81\npower_kw = 200\ndischarge_below_v = 799\ncharge_above_v = 850\nohm = 0.001"
        );
        let rows: String = (0..40)
            .map(|time| format!("{time},T,t,0,{}\n", if time < 9 { -500 } else { 600 }))
            .collect();
        Folder::new(&line(
            "",
            "",
            &format!("[[storage]]\nid = \"C\"\nkind = \"converter\"\nat = \"t@0\"\n{keys}"),
        ))
        .trace("kw", &rows)
        .run()
    };
    let (large, small) = (converter(10.0), converter(0.18));
    let row = large.csv("storage.csv");
    assert_eq!(
        ["taken_kwh", "given_kwh", "peak_kw", "max_percent", "end_percent"]
            .map(|column| row.number(column)),
        [0.5, 0.405, 200.0, 4.5, 0.0]
    );
    assert!(row.number("energy_saved_kwh") > 0.405);
    assert_eq!(
        ["taken_kwh", "max_percent"].map(|column| small.csv("storage.csv").number(column)),
        [0.2, 100.0]
    );
    [large, small].iter().for_each(|folder| close(imbalance_kwh(folder), 0.0, 1e-5));
}

/// Ohm's law, and the taper: at 300 kW of 500 the vehicle stands at 940 V.
#[test]
fn an_inverter_has_a_threshold_and_a_power_limit() {
    let folder = Folder::new(&line("", "", "inverter_v = 850\ninverter_kw = 300"))
        .trace("kw", "0,T,t,0,-85.2\n1,T,t,0,-500\n")
        .run();
    assert_eq!(folder.csv("series/vehicles.csv").numbers("voltage_v"), [852.0, 940.0]);
    close(imbalance_kwh(&folder), 0.0, 1e-6);
}
