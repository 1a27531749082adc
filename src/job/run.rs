//! The main job: solve, check, report.

use super::illustrated::Illustrated;
use super::options::{Chapter, Options};
use super::run_files::RunFiles;
use super::size::Sizing;
use crate::assessment::{Assessed, Assessment, Case, Progress, Scope};
use crate::error::{Diagnostic, Result, printable};
use crate::output::Results;
use crate::report::{terminal, wording};
use crate::rules::{Check, Verdict};
use crate::simulation::{Band, Control, Profile, SolverPaths};
use crate::study::Study;
use crate::traffic::Traffic;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// On the progress bar, a sizing counts as this many times the rest of a run.
const SIZING_WEIGHT: f64 = 4.0;

/// The results of a run. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Run {
    normal: Illustrated,
    /// One for each scenario of the assessment, unless it has no solution.
    scenarios: Vec<Option<Illustrated>>,
    sizing: Option<Sizing>,
    assessment: Assessment,
    checks: Vec<Check>,
    options: Options,
    warnings: Vec<Diagnostic>,
}

/// A row of `profile.csv`. Each array holds the lowest, mean and highest value over time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfilePoint<'a> {
    /// The id of the track.
    pub track: &'a str,
    /// Chainage.
    pub at_m: f64,
    /// Line against rail; `None` where the line is not fed.
    pub line_v: Option<[f64; 3]>,
    /// Rail against earth.
    pub rail_v: [f64; 3],
}

impl Study {
    /// Solves every time slice and checks the rules. A check that fails is a result, not an error.
    ///
    /// # Errors
    /// If the traffic is refused, or a slice has no solution.
    pub fn run(&self, options: &Options) -> Result<Run> {
        options.install(|control| Run::new(self, options, control))
    }
}

impl Run {
    fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let scope = Scope { logs: study.scenario.is_none(), ..options.scope(study)? };
        options.repeat.check(study)?;

        let illustrate = |study: &Study, traffic: &Traffic, control: Control| {
            Illustrated::new(study, traffic, options, control)
        };
        let sizing_weight = if options.wants(Chapter::Sizing) { SIZING_WEIGHT } else { 0.0 };
        let progress = Progress::new(control, &[1.0, sizing_weight]);

        let traffic = Assessment::traffic(study, scope)?;
        let Assessed { assessment, normal, scenarios } =
            Assessment::run(study, &traffic, scope, &progress.part(0), illustrate)?;
        let normal = normal?;
        let sizing = if options.wants(Chapter::Sizing) {
            Some(Sizing::new(study, options, &progress.part(1))?)
        } else {
            None
        };

        Ok(Self {
            checks: assessment.checks(study),
            warnings: normal.case.warnings(),
            sizing,
            options: options.clone(),
            normal,
            scenarios,
            assessment,
        })
    }

    /// The worst verdict of all checks; [`Verdict::NotAssessed`] if there are none.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// Each rule in the worst of all the cases that were run.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Line voltage and rail potential along every track, in order of chainage.
    pub fn profile(&self) -> impl Iterator<Item = ProfilePoint<'_>> {
        let as_array = |band: Band| [band.min, band.mean, band.max];
        let Profile(by_track) = &self.normal.profile;
        let tracks = self.normal.case.model.study.tracks.iter();

        tracks.zip(by_track).flat_map(move |(track, points)| {
            points.iter().map(move |point| ProfilePoint {
                track: &track.id,
                at_m: point.at_m,
                line_v: point.line_v.map(as_array),
                rail_v: as_array(point.rail_v),
            })
        })
    }

    /// The time spent solving, summed over threads; reading, rules and report are not in it.
    pub fn solver_time(&self) -> Duration {
        self.normal.case.results.solver_time
    }

    /// How the slices of normal service were solved.
    pub fn solver_paths(&self) -> SolverPaths {
        self.normal.case.results.solver_paths
    }

    /// Writes the result files into `folder`, in place of those of an earlier run.
    ///
    /// # Errors
    /// If they cannot be written, or one would overwrite an input. Earlier results then stay whole.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        let bundle = self.options.install(|_| {
            let mut bundle = self.files().bundle(Some(folder))?;
            bundle.spell_out_tables();
            Ok(bundle)
        })?;
        bundle.write(folder, &self.inputs())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.options.install(|_| self.files().bundle(None))?.into_results(&self.inputs())
    }

    fn files(&self) -> RunFiles<'_> {
        RunFiles {
            normal: &self.normal,
            scenarios: &self.scenarios,
            sizing: self.sizing.as_ref(),
            assessment: &self.assessment,
            warnings: &self.warnings,
            csv: self.options.csv,
        }
    }

    fn inputs(&self) -> Vec<PathBuf> {
        let cases = [&self.normal].into_iter().chain(self.scenarios.iter().flatten());
        cases.flat_map(|shown| shown.case.model.study.files.paths()).collect()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { model, results, .. } = &self.normal.case;
        let study = &model.study;
        let title = match &study.scenario {
            Some(scenario) => format!("{}, scenario {}", study.name, scenario.id),
            None => study.name.clone(),
        };

        writeln!(f, "{}: {}\n", printable(&title), wording::run::window(results))?;
        writeln!(f, "{}", terminal::checks(&self.checks, results.is_steady()))?;
        writeln!(f, "{}", terminal::energy(results))?;
        write!(f, "{}", terminal::watched(&self.normal.watched()))?;
        if !self.assessment.scenarios.is_empty() {
            writeln!(f, "{}\n", terminal::cases::summary(&self.assessment.scenarios, "scenario"))?;
        }

        writeln!(f, "{}", terminal::assumptions(study))?;
        write!(f, "{}", terminal::cases::remark_lines(study, &self.assessment))?;
        write!(f, "{}", terminal::verdict(&self.checks))
    }
}
