//! The approval report, the summary for scripts, and comparisons.

use crate::support::*;

fn mixed() -> Folder {
    let title = "[report]\nproject = \"Łódź <north>\"\nauthor = \"مكتب الهندسة\"\nrevision = \"B\"\nassumed = [\"The rails are a guess.\"]\n";
    Folder::new(&line("", "", &format!("{}{title}", load(4000.0, "amps = 750")))).run()
}

#[test]
fn page_one_has_failures_first_and_then_what_was_not_assessed() {
    let html = mixed().text("out/report.html");
    let front = html.split("</section>").next().unwrap();
    contains(
        front,
        &[
            "Łódź &lt;north&gt;",
            "مكتب الهندسة",
            "<strong>FAIL</strong>",
            "The rails are a guess.",
            "485 V",
            "−3.0 %",
            "t@4000",
        ],
    );
    let first = |class: &str| front.find(&format!("<tbody class=\"{class}\"")).unwrap();
    assert!(first("fail") < first("not-assessed") && first("not-assessed") < first("pass"));
    assert!(
        !front.contains("Date")
            && !html.contains("<script")
            && html.matches("http").count()
                == html.matches("http://www.w3.org/2000/svg").count() + 1
    );
}

/// Expected checksum: `sha256sum` on the trace.
#[test]
fn the_report_names_its_inputs_defaults_and_sources() {
    let folder = Folder::new(&line("", "", "")).trace("amps", "0,T,t,5,1\n").run();
    let expected = [
        "ea6f8ed74a3717a0bc47adc9e67ae55c7c3afb8e889edfbdd7f9895ba20c1848",
        "Default taper",
        "EN 50122-1:2011",
        "from memory",
        env!("CARGO_PKG_VERSION"),
        "largest residual",
    ];
    contains(&folder.text("out/report.html"), &expected);
}

#[test]
fn each_figure_of_the_report_is_also_a_file() {
    let folder = Folder::copy_of("tests/cases/meshed-town").run();
    let (html, files) = (folder.text("out/report.html"), folder.files("out"));
    for svg in
        html.split("<figure>").skip(1).map(|figure| figure.split("<figcaption>").next().unwrap())
    {
        assert!(files.values().any(|bytes| bytes == svg.as_bytes()));
    }
    for stem in [
        "feeding-",
        "map-voltage",
        "map-rail",
        "heat-voltage",
        "heat-rail",
        "moment-voltage",
        "profile-rail",
        "touch-duration",
        "leakage-",
    ] {
        assert!(files.keys().any(|name| name.starts_with(stem)), "{stem}");
    }
}

#[test]
fn scripts_and_european_spreadsheets_get_the_same_figures() {
    let folder = mixed();
    let summary: serde_json::Value =
        serde_json::from_str(&folder.text("out/summary.json")).unwrap();
    assert_eq!(summary["verdict"], "fail");
    close(summary["totals"]["min_voltage_v"].as_f64().unwrap(), 485.0, 1e-3);
    close(summary["energy_kwh"]["supplied"].as_f64().unwrap(), 600.0, 1e-3);
    folder.railvolt("run study.toml --out comma --decimal-comma --series");
    for file in ["profile.csv", "series/vehicles.csv"] {
        assert_eq!(
            folder.text(&format!("comma/{file}")),
            folder.text(&format!("out/{file}")).replace(',', ";").replace('.', ",")
        );
    }
}

/// Ohm's law.
#[test]
fn two_runs_are_compared() {
    let folder = mixed()
        .append("[economy]\nenergy_per_kwh = 0.1\nhours_per_year = 1000")
        .run()
        .edit("amps = 750", "amps = 500");
    folder.railvolt("run study.toml --out lighter --decimal-comma");
    let exit = folder.railvolt("compare out lighter --out change");
    assert_eq!(exit.status, 0, "{}", exit.err);
    let voltage = Csv::read(&folder.path("change/compare-checks.csv")).only("rule", "min-voltage");
    assert_eq!(
        (
            voltage.text("verdict_first"),
            voltage.text("verdict_second"),
            voltage.number("margin_change_percent")
        ),
        ("fail", "pass", 21.0)
    );
    assert_eq!(
        Csv::read(&folder.path("change/compare-totals.csv"))
            .only("quantity", "energy_annual_cost")
            .number("change"),
        -20_000.0
    );
    contains(&folder.text("change/compare-voltage-t.svg"), &["First", "Second"]);
    assert_eq!(
        [
            folder.railvolt("compare out nowhere").status,
            folder.railvolt("compare out lighter --out out").status
        ],
        [2, 2]
    );
}
