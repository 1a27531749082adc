//! Running studies and reading what they write.

use railvolt::{Check, Error, Options, Run, Study};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[track_caller]
pub fn close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "found {found}, expected {expected} ± {tolerance}"
    );
}

#[track_caller]
pub fn close_percent(found: f64, expected: f64, percent: f64) {
    close(found, expected, expected.abs() * percent / 100.0);
}

#[track_caller]
pub fn contains(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// 4 km of 0.08 + 0.02 Ω/km, fed at 0 from 800 V behind 0.02 Ω. `track` adds keys to the track.
pub fn line(top: &str, track: &str, tables: &str) -> String {
    format!(
        "format = 1\nname = \"test\"\nnominal_v = 750\n{top}\n\
         [[track]]\nid = \"t\"\nfrom = \"a\"\nto = \"b\"\nlength_m = 4000\n\
         line_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n{track}\n\
         [[substation]]\nid = \"S\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@0\"\n{tables}\n"
    )
}

pub fn load(at_m: f64, draw: &str) -> String {
    format!("[[load]]\nid = \"L{at_m}\"\nat = \"t@{at_m}\"\n{draw}\n")
}

/// Earths the rails at the substation, so that rail potential is a plain drop.
pub const EARTHED: &str =
    "[[bond]]\nid = \"electrode\"\nfrom = \"rail:t@0\"\nto = \"earth\"\nohm = 0\n";

pub struct Csv(pub Vec<BTreeMap<String, String>>);

impl Csv {
    #[track_caller]
    pub fn read(path: &Path) -> Self {
        let mut reader =
            csv::Reader::from_path(path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
        let columns = reader.headers().unwrap().clone();
        let row = |row: csv::StringRecord| {
            columns.iter().map(String::from).zip(row.iter().map(String::from)).collect()
        };
        Self(reader.records().map(Result::unwrap).map(row).collect())
    }

    pub fn only(&self, column: &str, value: &str) -> Self {
        Self(self.0.iter().filter(|row| row[column] == value).cloned().collect())
    }

    #[track_caller]
    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.0
            .iter()
            .map(|row| row[column].parse().unwrap_or_else(|_| panic!("{column} of {row:?}")))
            .collect()
    }

    /// The value in the only row.
    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} of {:?}", self.0))
    }

    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        assert_eq!(self.0.len(), 1, "one row was expected");
        &self.0[0][column]
    }

    #[track_caller]
    pub fn max(&self, column: &str) -> f64 {
        self.numbers(column).into_iter().reduce(f64::max).unwrap()
    }

    #[track_caller]
    pub fn min(&self, column: &str) -> f64 {
        self.numbers(column).into_iter().reduce(f64::min).unwrap()
    }
}

/// A temporary folder with a study in it. Results go to `out` within it.
pub struct Folder(tempfile::TempDir);

pub struct Exit {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn new(study: &str) -> Self {
        Self::empty().with("study.toml", study)
    }

    /// A copy of the files of a folder of the project.
    pub fn copy_of(path: &str) -> Self {
        let folder = Self::empty();
        for entry in
            fs::read_dir(project(path)).unwrap().map(Result::unwrap).filter(|e| e.path().is_file())
        {
            fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Adds a trace of `rows`, whose last column is `unit`.
    pub fn trace(self, unit: &str, rows: &str) -> Self {
        let study = format!("trace = \"trace.csv\"\n{}", self.text("study.toml"));
        self.with("study.toml", study)
            .with("trace.csv", format!("time_s,vehicle,track,at_m,{unit}\n{rows}"))
    }

    #[track_caller]
    pub fn edit(self, old: &str, new: &str) -> Self {
        let study = self.text("study.toml");
        assert!(study.contains(old), "`{old}` is not in the study");
        self.with("study.toml", study.replace(old, new))
    }

    pub fn append(self, tables: &str) -> Self {
        let study = self.text("study.toml");
        self.with("study.toml", format!("{study}\n{tables}"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|e| panic!("{name}: {e}"))
    }

    #[track_caller]
    pub fn csv(&self, name: &str) -> Csv {
        Csv::read(&self.path("out").join(name))
    }

    #[track_caller]
    pub fn study(&self) -> Study {
        Study::load(self.path("study.toml")).unwrap()
    }

    pub fn solve(&self) -> Result<Run, Error> {
        Study::load(self.path("study.toml"))?.run(&Options::new().series(true).threads(2))
    }

    /// Runs the study and writes its results, series included.
    #[track_caller]
    pub fn run(self) -> Self {
        self.solve().unwrap().write(self.path("out")).unwrap();
        self
    }

    #[track_caller]
    pub fn check(&self, rule: &str) -> Check {
        let run = self.solve().unwrap();
        run.checks()
            .iter()
            .find(|check| check.rule == rule)
            .unwrap_or_else(|| panic!("no `{rule}` in\n{run}"))
            .clone()
    }

    #[track_caller]
    pub fn refusal(&self) -> Error {
        self.solve().map(|run| run.to_string()).expect_err("the study was accepted")
    }

    /// Runs the command in this folder.
    pub fn railvolt(&self, arguments: &str) -> Exit {
        let mut command = Command::new(env!("CARGO_BIN_EXE_railvolt"));
        let output =
            command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Exit { status: output.status.code().unwrap(), out, err }
    }

    /// The command ends with the status of bad input, and says all these words.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let exit = self.railvolt(arguments);
        assert_eq!(exit.status, 2, "{arguments}: {}", exit.err);
        contains(&exit.err, words);
    }

    /// Every file under a folder, by its name there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                files.extend(
                    self.files(&format!("{folder}/{name}"))
                        .into_iter()
                        .map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
                );
            } else {
                files.insert(name, fs::read(entry.path()).unwrap());
            }
        }
        files
    }
}

/// Asserts that two tables agree, row by row, in the columns of the first.
#[track_caller]
pub fn agree(expected: &Csv, found: &Csv, volts: f64, amps: f64) {
    assert_eq!(expected.0.len(), found.0.len(), "the number of rows");
    let names = ["time_s", "vehicle", "substation", "feeder"];
    for row in &expected.0 {
        let same = |other: &&BTreeMap<String, String>| {
            names.iter().all(|name| row.get(*name) == other.get(*name))
        };
        let other = found.0.iter().find(same).unwrap_or_else(|| panic!("no row like {row:?}"));
        for (column, value) in
            row.iter().filter(|cell| cell.0.ends_with("_v") || cell.0.ends_with("_a"))
        {
            let difference = value.parse::<f64>().unwrap() - other[column].parse::<f64>().unwrap();
            let tolerance = if column.ends_with("_v") { volts } else { amps };
            assert!(difference.abs() <= tolerance, "{column}: expected {row:?}, found {other:?}");
        }
    }
}
