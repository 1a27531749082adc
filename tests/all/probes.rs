//! Places that are watched, and the repeat that is shown.

use crate::support::*;

fn probe(id: &str, at: &str) -> String {
    format!("[[probe]]\nid = \"{id}\"\nat = \"{at}\"\n")
}

/// Closed form, for 100 and then 300 A at 3000 m: U = 800 − I·(0.02 + 0.1·x), and the rails rise by
/// I·0.02·x, with x in km up to the vehicle.
#[test]
fn a_probe_is_written_for_every_slice_without_the_series() {
    let tables = format!("{EARTHED}{}{}", probe("before", "t@1234"), probe("beyond", "t@3500"));
    let folder =
        Folder::new(&line("", "", &tables)).trace("amps", "0,T,t,3000,100\n1,T,t,3000,300\n");
    assert_eq!(folder.railvolt("run . --out out").status, 0);
    assert!(folder.text("out/probes.csv").starts_with("time_s,probe,line_v,rail_v\n"));
    assert!(!folder.path("out/series").exists());

    for (id, km) in [("before", 1.234), ("beyond", 3.0)] {
        let rows = folder.csv("probes.csv").only("probe", id);
        for (slice, amps) in [100.0, 300.0].into_iter().enumerate() {
            close(rows.numbers("line_v")[slice], 800.0 - amps * (0.02 + 0.1 * km), 1e-3);
            close(rows.numbers("rail_v")[slice], amps * 0.02 * km, 1e-3);
        }
        contains(&folder.text(&format!("out/probe-rail-{id}.svg")), &["<svg"]);
    }
}

/// Closed form: 100 A through a joint of 0.1 Ω are 10 V.
#[test]
fn a_probe_at_a_joint_names_its_side() {
    let joint = "[[joint]]\nat = \"t@1000\"\nohm = 0.1\n";
    let network = format!("{EARTHED}{joint}{}", load(4000.0, "amps = 100"));
    let sides = format!("{network}{}{}", probe("low", "t@1000-"), probe("high", "t@1000+"));
    let rail_v = Folder::new(&line("", "", &sides)).run().csv("probes.csv").numbers("rail_v");
    close(rail_v[0], 2.0, 1e-3);
    close(rail_v[1], 12.0, 1e-3);

    let unsided = Folder::new(&line("", "", &format!("{network}{}", probe("p", "t@1000"))));
    contains(&unsided.refusal().to_string(), &["t@1000+"]);
}

/// Expected: the check of the same run, which is the worst of all repeats.
#[test]
fn the_series_of_the_governing_repeat_holds_the_value_of_its_check() {
    let folder = Folder::copy_of("networks/tramway");
    let run = |repeat: &str| {
        let call = format!("run . --out out --series --no-advice --repeat {repeat}");
        assert_eq!(folder.railvolt(&call).status, 0);
        folder.csv("series/vehicles.csv").min("voltage_v")
    };
    let of_each: Vec<f64> = ["1", "2", "3", "4", "5"].map(run).into();
    let lowest_v = run("min-voltage");

    close(lowest_v, folder.csv("checks.csv").only("rule", "min-voltage").number("value"), 1e-3);
    let position = of_each.iter().position(|own| *own == lowest_v).unwrap();
    assert!(position > 0, "the first repeat would show nothing");
    contains(&folder.text("out/summary.json"), &[&format!("\"series_repeat\": {}", position + 1)]);

    for (repeat, words) in [("6", "from 1 to 5"), ("min-volts", "min-voltage")] {
        folder.refuses(&format!("run . --out out --repeat {repeat}"), &[words]);
    }
}
