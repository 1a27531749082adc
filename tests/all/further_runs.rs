//! The runs beyond the first: settling, advice, and many cases at once, with their progress.

use crate::support::*;
use railvolt::{Chapter, Check, ErrorKind, Options, Run, Verdict};
use std::sync::{Arc, Mutex};

const STORE: &str = "[[storage]]\nid = \"C\"\nkind = \"converter\"\nat = \"t@3000\"\ncapacity_kwh = 5\n\
                     efficiency_percent = 90\npower_kw = 200\ndischarge_below_v = 700\ncharge_above_v = 790\n";

fn check<'a>(run: &'a Run, rule: &str) -> &'a Check {
    run.checks().iter().find(|check| check.rule == rule).unwrap()
}

/// The run, and every share that its watcher was told.
fn watched(folder: &Folder, options: Options) -> (Run, Vec<f64>) {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let ear = heard.clone();
    let options = options.progress(move |done| {
        ear.lock().unwrap().push(done);
        true
    });
    let run = folder.study().run(&options).unwrap();
    (run, heard.lock().unwrap().clone())
}

/// Fails on stray current and on conductance, and is too long to be searched in full.
fn leaky_trams(s_per_km: &str) -> Folder {
    let mut tables = String::new();
    for at_m in (40..4000).step_by(40) {
        tables += &format!(
            "[[bond]]\nid = \"b{at_m}\"\nfrom = \"rail:t@{at_m}\"\nto = \"rail:t@0\"\nohm = 1000\n"
        );
    }
    tables += "[[service]]\nid = \"1\"\nroute = \"t\"\nstock = \"tram\"\nround_trip = true\n\
               headway_s = 120\n[traffic]\nend_s = 7200\n";
    let track = format!("earth_s_per_km = {s_per_km}\nformation = \"open\"");
    Folder::new(&line("rules = [\"en50122-2\"]", &track, &tables)).edit("0.08", "0.02")
}

/// Two batteries beside a tram that draws from `amps` to 9 A more, through 0.62 Ω.
fn lowest_with_two_batteries(amps: u32) -> Check {
    let battery = |id: &str, kwh: u32| {
        format!(
            "[[storage]]\nid = \"{id}\"\nkind = \"battery\"\nat = \"t@4000\"\ncapacity_kwh = {kwh}\n\
             efficiency_percent = 90\nstart_percent = 90\nempty_v = 550\nfull_v = 780\nohm = 0.02\n"
        )
    };
    let rows: String =
        (0..10).map(|second| format!("{second},T,t,4000,{}\n", amps + second)).collect();
    let study = line("rules = [\"en50163\"]", "", &(battery("A", 100) + &battery("B", 300)));
    let folder = Folder::new(&study).edit("0.08", "0.1").edit("km = 0.02", "km = 0.05");

    folder.trace("amps", &rows).check("min-voltage")
}

/// Ohm's law: once the batteries are flat, 609 A leave 422.4 V, against a limit of 500 V.
#[test]
fn stores_that_run_flat_give_no_pass() {
    let lowest = lowest_with_two_batteries(600);
    assert_eq!(lowest.verdict, Verdict::NotAssessed);
    contains(&lowest.note, &["fails with 422.4 V"]);
}

/// Each battery holds the other up, so the further runs do not find where they come to rest.
#[test]
fn stores_that_have_not_settled_give_no_pass() {
    let lowest = lowest_with_two_batteries(200);
    assert_eq!(lowest.verdict, Verdict::NotAssessed);
    contains(&lowest.note, &["still drift"]);
}

#[test]
fn a_scenario_with_dead_line_can_be_interrupted() {
    let tables = format!(
        "{}[[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n\
         [[insulator]]\nat = \"t@2000\"\n[[scenario]]\nid = \"dead\"\nout = [\"R\"]\n",
        load(3000.0, "amps = 100")
    );
    let scenario = Folder::new(&line("", "", &tables)).study().scenario("dead").unwrap();
    assert_eq!(check(&scenario.run(&Options::new()).unwrap(), "dead-line").verdict, Verdict::Fail);

    let error = scenario.run(&Options::new().progress(|_| false)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
}

/// Against plain runs of the study: with the advised leakage, and with a tenth more.
#[test]
fn advice_from_a_digest_is_enough_for_all_checks_and_close_to_the_most() {
    let (run, heard) = watched(&leaky_trams("2"), Options::new());
    let rules = ["stray-per-length", "conductance-open"];
    let figures = rules.map(|rule| {
        let note = &check(&run, rule).note;
        let (_, rest) = note.split_once("leakage of at most ").expect(note);
        rest.split(' ').next().unwrap()
    });
    assert_eq!(figures[0], figures[1]);

    let fails_with = |s_per_km: &str| {
        let run = leaky_trams(s_per_km).study().run(&Options::new().advice(false)).unwrap();
        rules.iter().any(|rule| check(&run, rule).verdict == Verdict::Fail)
    };
    assert!(!fails_with(figures[0]));
    assert!(fails_with(&(1.1 * figures[0].parse::<f64>().unwrap()).to_string()));
    assert!(heard.iter().any(|done| (0.8..0.9).contains(done)), "{heard:?}");
}

/// Against the same run with advice.
#[test]
fn without_advice_the_verdicts_stay_and_the_report_says_so() {
    let tables = format!("{EARTHED}{STORE}{}", load(4000.0, "amps = 300"));
    let folder = Folder::new(&line("", "earth_s_per_km = 2", &tables));
    assert_eq!(folder.railvolt("run study.toml --out advised").status, 1);
    assert_eq!(folder.railvolt("run study.toml --out out --no-advice").status, 1);

    let advised = Csv::read(&folder.path("advised/checks.csv"));
    let plain = folder.csv("checks.csv");
    assert_eq!(advised.0.len(), plain.0.len());
    for (advised, plain) in advised.0.iter().zip(&plain.0) {
        assert_eq!([&advised["verdict"], &advised["value"]], [&plain["verdict"], &plain["value"]]);
    }
    contains(advised.only("rule", "stray-per-length").text("note"), &["it would pass with"]);
    contains(plain.only("rule", "stray-per-length").text("note"), &["was not sought"]);
    contains(&folder.text("out/report.html"), &["energy saved were not sought"]);
}

/// Against the same job on one thread. The store keeps each repeat on one thread.
#[test]
fn repeats_scenarios_and_outages_are_the_same_on_any_threads_and_progress_never_goes_back() {
    let tables = format!(
        "{STORE}[[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n\
         [[service]]\nid = \"1\"\nroute = \"t\"\nstock = \"tram\"\nheadway_s = 100\n\
         [traffic]\nend_s = 200\n[spread]\ndeparture_s = 30\nseed = 1\nrepeats = 5\n\
         [[scenario]]\nid = \"x\"\nout = [\"R\"]\n[[scenario]]\nid = \"y\"\nout = [\"C\"]\n"
    );
    let folder = Folder::new(&line("", "earth_s_per_km = 0.1", &tables));
    let files = [1, 4].map(|threads| {
        let options = Options::new().with(Chapter::Scenarios).with(Chapter::Outages);
        let (run, heard) = watched(&folder, options.series(true).threads(threads));
        assert!(heard.is_sorted());
        close(*heard.last().unwrap(), 1.0, 0.05);

        run.write(folder.path("out")).unwrap();
        folder.files("out")
    });
    assert!(files[0] == files[1]);

    // A store that is out keeps the half charge that it starts with.
    close(folder.csv("scenarios/y/storage.csv").number("end_percent"), 50.0, 1e-9);
}

/// Expected order: the study's. The six spare returns are alike, so their outages differ only by rounding.
#[test]
fn outages_with_equal_figures_keep_their_order() {
    let names = ["f", "c", "a", "e", "b", "d"];
    let feeder = |name: &str| {
        format!("[[feeder]]\nid = \"{name}\"\nfrom = \"rail:t@700\"\nto = \"bus:S-\"\nohm = 0.37\n")
    };
    let folder = Folder::new(&line("", "earth_s_per_km = 0.1", &names.map(feeder).concat()))
        .trace("kw", "0,A,t,513,317\n0,B,t,1900,251\n1,A,t,1500,300\n");
    folder.railvolt("outages study.toml --out out");

    let rows = folder.csv("outages.csv");
    let ranks = names.map(|name| rows.only("outage", name).number("rank"));
    assert!(ranks.is_sorted(), "{ranks:?}");
}
