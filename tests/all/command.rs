//! The command: exit status, files, and the same bytes whatever the threads or the order of rows.

use crate::support::*;

const RUN: &str = "run study.toml --out out";

#[test]
fn exit_status_tells_pass_incomplete_fail_refused_and_unsolved() {
    let status = |track: &str, amps: &str, flags: &str| {
        Folder::new(&line("", track, &load(1000.0, amps))).railvolt(&format!("{RUN}{flags}"))
    };
    assert_eq!(status("earth_s_per_km = 0.1", "amps = 100", " --strict").status, 0);
    let incomplete = status("", "amps = 100", "");
    assert_eq!(incomplete.status, 0);
    contains(&incomplete.out, &["INCOMPLETE", "no leakage is stated", "t@1000"]);
    assert_eq!(status("", "amps = 100", " --strict").status, 1);
    assert_eq!(status("", "amps = 3000", "").status, 1);
    assert_eq!(status("", "amps = 100", " --threads 0").status, 2);
    contains(&status("", "amp = 100", "").err, &["error: study.toml:"]);
    assert_eq!(status("", "amps = 30000", "").status, 3);
    assert_eq!(Folder::new(&line("", "", "")).with("out", "a file").railvolt(RUN).status, 3);
}

#[test]
fn a_new_study_validates_and_passes_and_is_never_overwritten() {
    let folder = Folder::empty();
    assert_eq!(folder.railvolt("new demo").status, 0);
    assert_eq!(folder.railvolt("validate demo/study.toml").status, 0);
    assert_eq!(folder.railvolt("run demo/study.toml --out out --strict").status, 0);
    assert_eq!(folder.railvolt("new demo").status, 2);
}

#[test]
fn results_do_not_depend_on_threads_or_on_the_order_of_rows() {
    let row = |i: u32| {
        format!(
            "{},V{},t{},{},{}\n",
            i / 6,
            i % 6,
            i % 6,
            (i * 7) % 800,
            f64::from(i * 7919 % 1900) - 800.0
        )
    };
    let folder = Folder::copy_of("tests/cases/meshed-town");
    let with_rows = |folder: Folder, rows: String| {
        folder.with("trace.csv", format!("time_s,vehicle,track,at_m,kw\n{rows}"))
    };
    let folder = with_rows(folder, (0..6000).map(row).collect());
    for threads in [1, 3] {
        assert!(
            folder
                .railvolt(&format!("run study.toml --series --out {threads} --threads {threads}"))
                .status
                < 2
        );
    }
    assert!(folder.files("1") == folder.files("3"));
    let folder = with_rows(
        folder,
        (0..6).flat_map(|vehicle| (0..1000).map(move |time| time * 6 + vehicle)).map(row).collect(),
    )
    .run();
    for file in ["checks.csv", "profile.csv", "series/vehicles.csv"] {
        assert!(folder.text(&format!("out/{file}")) == folder.text(&format!("1/{file}")), "{file}");
    }
}

#[test]
fn a_run_replaces_its_own_files_and_touches_no_others() {
    let folder =
        Folder::new(&line("", "", &load(1000.0, "amps = 100"))).with("out/notes.svg", "mine").run();
    let before = folder.files("out");
    let folder = folder.edit("amps = 100", "amps = 1e6");
    assert_eq!(folder.railvolt(RUN).status, 3);
    assert!(folder.files("out") == before);
    let folder = folder.edit("amps = 1e6", "amps = 50");
    assert_eq!(folder.railvolt(RUN).status, 0);
    assert!(!folder.path("out/series").exists());
    assert_eq!(folder.text("out/notes.svg"), "mine");
}

#[test]
fn an_input_is_never_overwritten() {
    let rows = "id,from,to,ohm\nf,bus:S+,line:b,1\n";
    let folder = Folder::new(&line("feeder = \"feeders.csv\"", "", "")).with("feeders.csv", rows);
    let exit = folder.railvolt("run study.toml --out .");
    assert_eq!((exit.status, folder.text("feeders.csv").as_str()), (2, rows));
}

#[test]
fn names_stay_text_in_every_format() {
    let name = r#"=<script>&\"\n.control"#;
    let station = format!("[[station]]\nname = \"{name}\"\nat = \"t@500\"\n");
    let folder = Folder::new(&line("", "", &(load(1000.0, "amps = 100") + &station)));
    let folder = folder
        .edit("\"S\"", &format!("\"{name}\""))
        .edit("L1000", &format!("{name}2"))
        .edit("\"test\"", &format!("\"{name}\""))
        .run();
    assert_eq!(folder.csv("substations.csv").text("substation"), "'=<script>&\" .control");
    for (file, bytes) in folder
        .files("out")
        .iter()
        .filter(|file| file.0.ends_with(".svg") || file.0.ends_with(".html"))
    {
        assert!(!String::from_utf8_lossy(bytes).contains("<script"), "{file}");
    }
    contains(&folder.text("out/profile-voltage-t.svg"), &["=&lt;script&gt;&amp;"]);
    assert_eq!(
        folder
            .railvolt("export spice study.toml")
            .out
            .lines()
            .filter(|line| line.starts_with(".control"))
            .count(),
        1
    );
}
