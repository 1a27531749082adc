//! Input past a stated limit, and runs that are cut short.

use crate::support::*;
use std::process::{Command, Stdio};

fn demo() -> Folder {
    let folder = Folder::empty();
    assert_eq!(folder.railvolt("new .").status, 0);
    folder
}

#[test]
fn input_past_a_limit_is_refused() {
    let slips = [
        ("end_s = \"07:30\"", "end_s = \"07:30\"\nstep_s = 1e-9", "step_s"),
        ("end_s = \"07:30\"", "end_s = 9e8", "limit"),
        ("every_m = 250", "every_m = 1e-6", "every_m"),
        ("every_m = 250", "every_m = 0.002", "limit"),
        ("headway_s = 180", "headway_s = 1e-6", "headway_s"),
        ("length_m = 5000", "length_m = 1e12", "length_m"),
        ("nominal_v = 750", "nominal_v = 750\nprofile_step_m = 1e-6", "profile_step_m"),
        ("[traffic]", "[spread]\nrepeats = 1000000\nseed = 1\n[traffic]", "repeats"),
    ];
    for (old, new, words) in slips {
        demo().edit(old, new).refuses("run study.toml --out out", &["study.toml", words]);
    }
    let folder = demo();
    std::fs::File::options()
        .write(true)
        .open(folder.path("study.toml"))
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    contains(&folder.refusal().to_string(), &["limit of 32 MB"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = demo();
    for arguments in [["export", "trace"], ["export", "spice"], ["validate", "--"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(env!("CARGO_BIN_EXE_railvolt"))
            .args(arguments)
            .arg(folder.path("study.toml"))
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), "")
        );
    }
}

/// Runs `script` with the command as `$0`, and checks that the earlier results are still there.
#[cfg(unix)]
fn cut_short(end_s: &str, script: &str) -> (Option<i32>, String) {
    let folder = demo().edit("07:30", "07:01").run();
    let before = folder.files("out");
    let folder = folder.edit("07:01", end_s);
    let output = Command::new("bash")
        .args(["-c", script, env!("CARGO_BIN_EXE_railvolt")])
        .current_dir(folder.path(""))
        .stdout(Stdio::null())
        .output()
        .unwrap();
    assert!(folder.files("out") == before);
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_leaves_the_earlier_results() {
    let full =
        cut_short("07:02", "trap '' XFSZ; ulimit -f 20; exec \"$0\" run study.toml --out out");
    let no_folder = cut_short("07:02", "exec \"$0\" run study.toml --out out/checks.csv/results");
    for (status, message) in [full, no_folder] {
        assert_eq!(status, Some(3), "{message}");
        contains(&message, &["cannot write"]);
    }
}

#[test]
#[cfg(unix)]
fn ctrl_c_leaves_the_earlier_results() {
    let (status, message) = cut_short(
        "900:00",
        "(sleep 2; kill -INT $$) & exec \"$0\" run study.toml --out out --series",
    );
    assert_eq!(status, Some(130), "{message}");
}
