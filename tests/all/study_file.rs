//! The conveniences of the study file, against the same things written out. Expected values: Ohm's law.

use crate::support::*;

fn lowest_v(folder: &Folder) -> f64 {
    folder.check("min-voltage").value.unwrap()
}

#[test]
fn the_catalogue_applies_count_wear_and_temperature() {
    let wires = "wire = \"cu-etp 100\"\nwire_count = 2\nwire_wear_percent = 20\nwire_temperature_c = 70\nmessenger = \"own\"";
    let own = "[[cable]]\nid = \"own\"\nmaterial = \"copper\"\nsection_mm2 = 175\n";
    let folder = Folder::new(&line("", "", &format!("{own}{}", load(1000.0, "amps = 1000"))));
    let folder = folder
        .edit("line_ohm_per_km = 0.08", wires)
        .edit("rail_ohm_per_km = 0.02", "rail = \"49E1\"\njoint_every_m = 20\njoint_ohm = 4e-5");
    let line_ohm = (1.0 + 0.00393 * 50.0) / (2.0 * 0.8 / 0.183 + 1.0 / 0.1);
    close(lowest_v(&folder), 800.0 - 1000.0 * (0.02 + line_ohm + 0.0175 + 0.001), 1e-3);
}

#[test]
fn a_feeder_takes_the_catalogue_resistance_unless_it_has_its_own() {
    for (keys, ohm) in [
        ("section_mm2 = 240", 0.0754),
        ("cable = \"Al 500\"\ncount = 2", 0.03025),
        ("section_mm2 = 240\nohm_mm2_per_m = 0.024", 0.1),
    ] {
        let feeder = format!(
            "[[feeder]]\nid = \"f\"\nfrom = \"bus:S+\"\nto = \"line:b\"\nlength_m = 1000\n{keys}"
        );
        close(
            Folder::new(&line("", "", &feeder))
                .run()
                .csv("feeders.csv")
                .only("feeder", "f")
                .number("ohm"),
            ohm,
            1e-9,
        );
    }
}

#[test]
fn types_repeated_bonds_and_shifted_chainage_equal_their_long_form() {
    let head = "format = 1\nname = \"n\"\nnominal_v = 750\n";
    let rest = |m: u32| {
        format!(
            "substation = [{{ id = \"S\", no_load_v = 800, internal_ohm = 0.02, at = \"u@{m}\" }}]\nload = [{{ id = \"L\", at = \"d@{}\", kw = 600 }}]\n",
            m + 900
        )
    };
    let tracks = |keys: &str| {
        format!(
            "track = [{{ id = \"u\", from = \"a\", to = \"b\", {keys} }}, {{ id = \"d\", from = \"c\", to = \"e\", {keys} }}]\n"
        )
    };
    let bond = |(conductor, m): (&str, u32)| {
        format!(
            "[[bond]]\nid = \"{conductor}{m}\"\nfrom = \"{conductor}:u@{m}\"\nto = \"{conductor}:d@{m}\"\nohm = 0.002\n"
        )
    };
    let bonds: String =
        [("rail", 0), ("rail", 400), ("rail", 800), ("line", 0), ("line", 1000)].map(bond).concat();
    let long = format!(
        "{head}{}{}{bonds}",
        rest(0),
        tracks("length_m = 1000, line_ohm_per_km = 0.1, rail_ohm_per_km = 0.02")
    );
    let short = format!(
        "{head}{}{}track_type = [{{ id = \"x\", length_m = 1000, start_m = \"12+500\", wire = \"CuAg 80\", wire_count = 2, rail_ohm_per_km = 0.02 }}]\n\
         cross_bond = [{{ tracks = [\"u\", \"d\"], every_m = 400, ohm = 0.002 }}]\ntie = [{{ tracks = [\"u\", \"d\"], every_m = 1000, ohm = 0.002 }}]",
        rest(12_500),
        tracks("type = \"x\", line_ohm_per_km = 0.1"),
    );
    close(lowest_v(&Folder::new(&short)), lowest_v(&Folder::new(&long)), 1e-6);
    assert_eq!(Folder::new(&short).check("min-voltage").location, "d@13400");
}

#[test]
fn a_table_may_come_from_a_csv_file() {
    let folder = Folder::new(&line("load = \"loads.csv\"", "", ""))
        .with("loads.csv", "id,at,amps,kw\nA,t@1000,100,\nB,t@2000,,0\n");
    close(lowest_v(&folder), 788.0, 1e-3);
    contains(
        &folder.with("loads.csv", "id,at,amps\nA,t@1,1\nB,t@9000,1\n").refusal().to_string(),
        &["loads.csv:3", "off the track"],
    );
}

#[test]
fn a_vehicle_at_an_insulator_is_on_its_higher_side() {
    let tables = "[[insulator]]\nat = \"t@2000\"\n[[feeder]]\nid = \"f\"\nfrom = \"bus:S+\"\nto = \"line:t@2+000+\"\nohm = 0.5\n";
    close(
        lowest_v(&Folder::new(&line("", "", &(load(2000.0, "amps = 100") + tables)))),
        800.0 - 100.0 * 0.56,
        1e-3,
    );
}

#[test]
fn slices_last_until_the_next_and_a_long_gap_gets_a_warning() {
    let rows = "0,T,t,0,100\n1,T,t,0,100\n2,T,t,0,400\n22\n23,T,t,0,100\n";
    let folder = Folder::new(&line("", "", "")).trace("amps", rows).run();
    let summary = folder.csv("substations.csv");
    close(summary.number("mean_a"), (300.0 + 400.0 * 20.0) / 24.0, 1e-3);
    close(summary.number("rms_a"), ((3e4 + 16e4 * 20.0) / 24.0_f64).sqrt(), 1e-3);
    contains(
        folder.solve().unwrap().warnings()[0].cause(),
        &["at 2 s lasts 20 s", "ten times the median"],
    );
}

#[test]
fn the_frozen_studies_of_format_1_open_and_run() {
    for (name, rule) in [
        ("network", "pipe-shift"),
        ("timetable", "min-voltage"),
        ("assessment", "touch-voltage"),
        ("data-sheets", "substation-loading"),
        ("design", "min-voltage"),
        ("measured", "logged-touch-voltage"),
    ] {
        let study = Folder::copy_of(&format!("tests/frozen/{name}"));
        assert!(study.check(rule).value.is_some());
        assert_eq!(study.railvolt("validate study.toml").status, 0);
    }
}
