//! The first promise: what was written against a release keeps working. See `tests/releases`.

use crate::support::{Folder, project};
use std::fs;

#[path = "../releases/4df6bf7/program.rs"]
mod program_of_4df6bf7;
#[path = "../releases/50e4dc4/program.rs"]
mod program_of_50e4dc4;
#[path = "../releases/55772b4/program.rs"]
mod program_of_55772b4;
#[path = "../releases/c96b57e/program.rs"]
mod program_of_c96b57e;

/// What the frozen calls read, by the names that they give it.
fn inputs() -> Folder {
    let sources = [
        ("network", "tests/frozen/network"),
        ("timetable", "tests/frozen/timetable"),
        ("assessment", "tests/frozen/assessment"),
        ("line", "tests/releases/50e4dc4"),
        ("feed", "networks/gtfs-feed"),
    ];
    let mut folder = Folder::empty();
    for (name, source) in sources {
        for entry in fs::read_dir(project(source)).unwrap() {
            let file = entry.unwrap();
            let copy = format!("{name}/{}", file.file_name().display());
            folder = folder.with(&copy, fs::read(file.path()).unwrap());
        }
    }
    folder
}

/// The first line of `commands` that does not hold, and why.
fn first_break(commands: &str) -> Option<String> {
    let folder = inputs();
    let mut printed = String::new();
    for line in commands.lines().filter(|line| !line.is_empty()) {
        if let Some(arguments) = line.strip_prefix("$ railvolt ") {
            let exit = folder.railvolt(arguments);
            // 0 and 1 both say that the job was done.
            if exit.status > 1 {
                return Some(format!("{line}: status {}\n{}", exit.status, exit.err));
            }
            printed = exit.out;
            continue;
        }

        let (file, columns) = line.split_once(": ").unwrap_or((line, ""));
        let text = match fs::read(folder.path(file)) {
            _ if file == "(printed)" => printed.clone(),
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(error) => return Some(format!("{file}: {error}")),
        };
        let header = text.lines().next().unwrap_or_default();
        let rest = header.strip_prefix(columns);
        let is_kept = rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([',', ';']));
        if !columns.is_empty() && !is_kept {
            return Some(format!("{line}: the columns are {header}"));
        }
    }
    None
}

#[test]
fn the_commands_flags_and_columns_of_50e4dc4_hold() {
    assert_eq!(first_break(include_str!("../releases/50e4dc4/commands.txt")), None);
}

#[test]
fn the_commands_flags_and_columns_of_55772b4_hold() {
    assert_eq!(first_break(include_str!("../releases/55772b4/commands.txt")), None);
}

#[test]
fn the_commands_flags_and_columns_of_4df6bf7_hold() {
    assert_eq!(first_break(include_str!("../releases/4df6bf7/commands.txt")), None);
}

#[test]
fn the_commands_flags_and_columns_of_c96b57e_hold() {
    assert_eq!(first_break(include_str!("../releases/c96b57e/commands.txt")), None);
}

#[test]
fn a_lost_flag_file_or_column_would_be_noticed() {
    let run = "$ railvolt run line --out out";
    let broken = [
        format!("{run} --lost"),
        format!("{run}\nout/lost.csv"),
        format!("{run}\nout/checks.csv: rule_set,lost"),
        format!("{run}\nout/checks.csv: rule_set,rul"),
    ];
    for commands in broken {
        assert!(first_break(&commands).is_some(), "{commands}");
    }
    assert_eq!(first_break(&format!("{run}\nout/checks.csv: rule_set,rule")), None);
}
