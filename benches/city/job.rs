//! A command of railvolt in a process of its own, timed from its start to its end.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// The highest exit status of a job that is done. It says that a check fails.
const CHECK_FAILS: i32 = 1;

/// The path of the release that is compared with.
pub fn release() -> PathBuf {
    env::var_os("RAILVOLT_RELEASE").expect("start the benchmark with benches/run").into()
}

pub fn this_build() -> PathBuf {
    env!("CARGO_BIN_EXE_railvolt").into()
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}; use benches/run"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed: {errors}");
    String::from_utf8_lossy(&output.stdout).into()
}

#[derive(Clone)]
pub struct Job {
    program: PathBuf,
    command: &'static str,
    study: PathBuf,
    out: PathBuf,
    threads: usize,
    scenario: Option<String>,
}

pub struct Done {
    pub seconds: f64,
    pub fails_a_check: bool,
}

impl Job {
    /// By this build, on one thread. Its results go into a folder within `root`.
    pub fn new(command: &'static str, study: &Path, root: &Path) -> Self {
        Self {
            program: this_build(),
            command,
            study: study.into(),
            out: root.join(format!("results-of-{command}")),
            threads: 1,
            scenario: None,
        }
    }

    pub fn by_the_release(&self) -> Self {
        let out = self.out.with_file_name(format!("release-results-of-{}", self.command));
        Self { program: release(), out, ..self.clone() }
    }

    pub fn on_two_threads(&self) -> Self {
        Self { threads: 2, ..self.clone() }
    }

    pub fn in_scenario(&self, id: &str) -> Self {
        Self { scenario: Some(id.into()), ..self.clone() }
    }

    pub fn run(&self) -> Done {
        let mut command = Command::new(&self.program);
        command.arg(self.command).arg(&self.study).arg("--out").arg(&self.out);
        command.args(["--threads", &self.threads.to_string()]);
        if let Some(id) = &self.scenario {
            command.args(["--scenario", id]);
        }

        let started = Instant::now();
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let seconds = started.elapsed().as_secs_f64();

        let status = output.status.code();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(status, Some(0..=CHECK_FAILS)), "{command:?} failed: {errors}");
        Done { seconds, fails_a_check: status == Some(CHECK_FAILS) }
    }

    /// The verdict on each outage, once they have been run.
    pub fn verdicts(&self) -> BTreeMap<String, String> {
        let mut table = csv::Reader::from_path(self.out.join("outages.csv")).unwrap();
        let mut verdicts = BTreeMap::new();
        for row in table.deserialize() {
            let row: BTreeMap<String, String> = row.unwrap();
            verdicts.insert(row["outage"].clone(), row["verdict"].clone());
        }
        verdicts
    }
}
