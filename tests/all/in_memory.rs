//! Results without a disk, and studies and results as bytes.

use crate::support::*;
use railvolt::{Options, Results, Study};
use std::fs;

fn traced() -> Folder {
    Folder::new(&line("", "", "")).trace("amps", "0,007,t,4000,500\n1,=1+1,t,2000,500\n")
}

/// Expected: the files that the same run writes.
#[test]
fn results_in_memory_are_the_files_of_the_run() {
    let folder = Folder::copy_of("networks/podoski-suburban").run();
    let results = folder.solve().unwrap().results().unwrap();
    let files = folder.files("out");

    for (name, content) in files.iter().filter(|(name, _)| !name.starts_with('.')) {
        assert_eq!(results.file(name), Some(content.as_slice()), "{name}");
        if let Some(table) = name.strip_suffix(".csv") {
            assert!(results.table_names().any(|own| own == table), "{name}");
        }
    }
    let profile = results.table("profile").unwrap();
    assert_eq!(profile.numbers("at_m").unwrap(), folder.csv("profile.csv").numbers("at_m"));
}

/// Closed form: 800 − 500·(0.02 + 0.1·x).
#[test]
fn ids_stay_text_and_numbers_are_numbers_with_either_decimal_mark() {
    for has_comma in [false, true] {
        let options = Options::new().series(true).decimal_comma(has_comma);
        let results = traced().study().run(&options).unwrap().results().unwrap();
        let vehicles = results.table("series/vehicles").unwrap();
        assert_eq!(vehicles.text("vehicle").unwrap(), ["007", "=1+1"]);
        assert_eq!(vehicles.numbers("voltage_v").unwrap(), [590.0, 690.0]);
        contains(&results.table("cheks").unwrap_err().to_string(), &["`checks`"]);
    }
}

/// Closed form, as above.
#[test]
fn a_packed_study_needs_none_of_its_files() {
    let scenario = "[[scenario]]\nid = \"other\"\ntrace = \"other.csv\"";
    let other = "time_s,vehicle,track,at_m,amps\n0,T,t,1000,500\n1,T,t,1000,500\n";
    let folder = traced().append(scenario).with("other.csv", other);
    let packed = folder.study().set("substation.no_load_v", 810).unwrap().pack().unwrap();
    drop(folder);

    let study = Study::unpack(&packed).unwrap();
    for (study, expected_v) in [(study.scenario("other").unwrap(), 750.0), (study, 600.0)] {
        let run = study.run(&Options::new()).unwrap();
        let check = run.checks().iter().find(|check| check.rule == "min-voltage").unwrap();
        close(check.value.unwrap(), expected_v, 1e-3);
    }
}

#[test]
fn packed_results_write_the_same_files() {
    let folder = traced().run();
    let packed = folder.solve().unwrap().results().unwrap().pack().unwrap();
    Results::unpack(&packed).unwrap().write(folder.path("again")).unwrap();
    assert_eq!(folder.files("again"), folder.files("out"));
}

#[test]
fn other_bytes_are_refused() {
    let study = traced().study();
    let packed = study.pack().unwrap();
    assert!(Results::unpack(&packed).is_err());
    for length in 0..packed.len() {
        assert!(Study::unpack(&packed[..length]).is_err(), "{length}");
    }
}

/// Closed form: 810 − 500·0.42.
#[test]
fn the_frozen_bytes_of_a_study_and_of_its_results_open() {
    let read = |name: &str| fs::read(project("tests/frozen/packed").join(name)).unwrap();
    let run = Study::unpack(&read("study.bin")).unwrap().run(&Options::new()).unwrap();
    close(run.checks()[0].value.unwrap(), 600.0, 1e-3);

    let sweep = Results::unpack(&read("results.bin")).unwrap().table("sweep").unwrap();
    assert_eq!(sweep.numbers("value").unwrap()[0], 600.0);
}
