//! From arguments to a job, and from its outcome to an exit status.

mod args;
mod console;

use args::{Cli, Command, Export, Gtfs, Import, Job, OtherJob};
use clap::{CommandFactory, Parser};
use console::{complain, print, warn, with_progress};
use railvolt::{Chapter, Comparison, Diagnostic, ErrorKind, GtfsImport, Options, Study, Verdict};
use std::fmt::Display;
use std::path::Path;

/// Why a command ended early.
pub enum Stop {
    Job(railvolt::Error),
    Refused(String),
    Unwritten(String),
}

impl From<railvolt::Error> for Stop {
    fn from(error: railvolt::Error) -> Self {
        Self::Job(error)
    }
}

impl Stop {
    /// Prints the reason and gives the exit status.
    pub fn report(self) -> u8 {
        let (messages, status) = match self {
            Self::Refused(message) => (vec![message], 2),
            Self::Unwritten(message) => (vec![message], 3),
            Self::Job(error) => {
                let status = match error.kind() {
                    ErrorKind::Input => 2,
                    ErrorKind::Interrupted => console::INTERRUPTED,
                    _ => 3,
                };
                (error.diagnostics().iter().map(ToString::to_string).collect(), status)
            }
        };
        messages.iter().for_each(|message| complain(format_args!("error: {message}")));
        status
    }
}

pub fn run() -> Result<u8, Stop> {
    let command = Cli::parse().command;
    console::handle_interrupts();
    match command {
        Command::Run { job, series, all_scenarios, with } => {
            let chapter = |other: OtherJob| match other {
                OtherJob::Outages => Chapter::Outages,
                OtherJob::Faults => Chapter::Faults,
                OtherJob::Size => Chapter::Sizing,
            };
            let chapters =
                with.into_iter().map(chapter).chain(all_scenarios.then_some(Chapter::Scenarios));
            let run =
                job.start(chapters.fold(Options::new().series(series), Options::with), Study::run)?;
            job.finish(&run, run.warnings(), run.verdict(), |folder| run.write(folder))
        }
        Command::Size { job, normal_only } => {
            let sizing = job.start(Options::new().normal_only(normal_only), Study::size)?;
            job.finish(&sizing, sizing.warnings(), sizing.verdict(), |folder| sizing.write(folder))
        }
        Command::Outages { job, bonds } => {
            let outages = job.start(Options::new().broken_bonds(bonds), Study::outages)?;
            job.finish(&outages, outages.warnings(), outages.verdict(), |folder| {
                outages.write(folder)
            })
        }
        Command::Faults(job) => {
            let faults = job.start(Options::new(), Study::faults)?;
            job.finish(&faults, faults.warnings(), faults.verdict(), |folder| faults.write(folder))
        }
        Command::Compare { first, second, out, decimal_comma } => {
            let comparison =
                Comparison::new(first, second, &Options::new().decimal_comma(decimal_comma))?;
            console::start_writing();
            out.iter().try_for_each(|folder| comparison.write(folder))?;
            print(comparison).map(|()| 0)
        }
        Command::Validate { study } => {
            let loaded = load(&study)?;
            warn(&with_progress(Options::new(), |options| loaded.validate(options))?);
            print(format_args!("{} is valid", study.display())).map(|()| 0)
        }
        Command::Import(Import::Gtfs(arguments)) => import(arguments).map(|()| 0),
        Command::New { dir } => new(&dir).map(|()| 0),
        Command::Export(Export::Spice { study, time, mesh_m }) => {
            print(load(&study)?.spice_netlist(time, mesh_m)?.trim_end()).map(|()| 0)
        }
        Command::Export(Export::Trace { study, repeat }) => {
            let mut out = console::Output::default();
            let written = load(&study)?.write_trace(&mut out, repeat, &Options::new());
            if out.closed { Ok(0) } else { Ok(written.map(|()| 0)?) }
        }
        Command::Rules { name } => rules(name.as_deref()).map(|()| 0),
        Command::Schema => print(railvolt::study_schema()).map(|()| 0),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "railvolt", &mut script);
            print(String::from_utf8_lossy(&script).trim_end()).map(|()| 0)
        }
    }
}

/// A folder stands for the `study.toml` in it.
fn load(path: &Path) -> railvolt::Result<Study> {
    Study::load(if path.is_dir() { path.join("study.toml") } else { path.into() })
}

impl Job {
    fn start<T>(
        &self,
        options: Options,
        job: fn(&Study, &Options) -> railvolt::Result<T>,
    ) -> railvolt::Result<T> {
        let base = load(&self.study)?;
        let study = self.scenario.as_ref().map(|id| base.scenario(id)).transpose()?.unwrap_or(base);
        let options = self
            .threads
            .into_iter()
            .fold(options.decimal_comma(self.decimal_comma), Options::threads);
        with_progress(options, |options| job(&study, options))
    }

    fn finish(
        &self,
        summary: &dyn Display,
        warnings: &[Diagnostic],
        verdict: Verdict,
        write: impl FnOnce(&Path) -> railvolt::Result<()>,
    ) -> Result<u8, Stop> {
        warn(warnings);
        console::start_writing();
        write(&self.out)?;
        print(format_args!("{summary}\nResults are in {}", self.out.display()))?;
        Ok(u8::from(verdict == Verdict::Fail || self.strict && verdict != Verdict::Pass))
    }
}

fn import(arguments: Gtfs) -> Result<(), Stop> {
    let mut import = GtfsImport::new(arguments.feed, arguments.date).whole_day(arguments.whole_day);
    import = arguments.route_type.into_iter().fold(import, GtfsImport::route_type);
    import = arguments.route.into_iter().fold(import, GtfsImport::route);
    import = arguments.agency.into_iter().fold(import, GtfsImport::agency);
    import = arguments.substations.into_iter().fold(import, GtfsImport::substations);
    import = arguments.nominal_v.into_iter().fold(import, GtfsImport::nominal_v);
    import = arguments.stock.into_iter().fold(import, GtfsImport::stock);
    let imported = import.read()?;
    warn(imported.warnings());
    console::start_writing();
    imported.write(&arguments.out)?;
    print(format_args!("{imported}\n{}", next_step(&arguments.out)))
}

fn next_step(folder: &Path) -> String {
    format!(
        "Wrote {0}. Next:\n  railvolt run {0} --out {1}",
        folder.join("study.toml").display(),
        folder.join("results").display()
    )
}

fn new(folder: &Path) -> Result<(), Stop> {
    let path = folder.join("study.toml");
    if path.exists() {
        return Err(Stop::Refused(format!(
            "{} exists already\n  help: choose another folder",
            path.display()
        )));
    }
    console::start_writing();
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(&path, include_str!("new-study.toml")))
        .map_err(|error| {
            let _ = std::fs::remove_file(&path);
            Stop::Unwritten(format!(
                "cannot write {}: {error}\n  help: choose a folder that can be written to",
                path.display()
            ))
        })?;
    print(next_step(folder))
}

fn rules(name: Option<&str>) -> Result<(), Stop> {
    let ids: Vec<_> = railvolt::built_in_rule_sets().map(|set| set.0).collect();
    match name.map(|name| (name, railvolt::built_in_rule_sets().find(|set| set.0 == name))) {
        None => print(ids.join("\n")),
        Some((_, Some((_, text)))) => print(text.trim_end()),
        Some((name, None)) => Err(Stop::Refused(format!(
            "unknown rule set `{name}`\n  help: choose from {}",
            ids.join(", ")
        ))),
    }
}
