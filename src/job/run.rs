//! The main job: solve, check, report.

use super::submission::Submission;
use super::{Dossier, Options};
use crate::design::{Case, insulation, storage};
use crate::error::{Diagnostic, Result, printable};
use crate::report::{self, Bundle, Results, Series, SeriesWriter, terminal};
use crate::rules::{Check, Verdict};
use crate::simulation::{Control, Model, Profile, rehearse};
use crate::study::Study;
use crate::traffic::Traffic;
use std::path::Path;
use std::time::Duration;

/// The results of a run. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Run {
    pub(super) case: Case,
    traffic: Traffic,
    without_devices_a: Option<f64>,
    storage: Option<storage::Gain>,
    profile: Profile,
    series: Series,
    submission: Submission,
    /// The case's, and those of the chapters.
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
    /// Checks all that can be checked without solving, the whole trace and each scenario included, and gives the warnings.
    ///
    /// # Errors
    /// The input errors that [`Study::run`] would end with.
    pub fn validate(&self, options: &Options) -> Result<Vec<Diagnostic>> {
        options.install(|control| {
            let rehearsed = |study: &Self| -> Result<Vec<Diagnostic>> {
                let traffic = Traffic::new(study)?;
                let model = Model::new(study.clone(), &traffic)?;
                Ok([study.warnings.clone(), model.warnings(), rehearse(&model, &traffic, control)?]
                    .concat())
            };
            let mut warnings = rehearsed(self)?;
            for id in self.scenario_ids().filter(|_| self.scenario.is_none()) {
                let new: Vec<_> = rehearsed(&self.scenario(id)?)?
                    .into_iter()
                    .filter(|warning| !warnings.contains(warning))
                    .collect();
                warnings.extend(new);
            }
            Ok(warnings)
        })
    }

    /// Solves every time slice and checks the rules. A check that fails is a result, not an error.
    ///
    /// # Errors
    /// If the traffic is refused, or a slice has no solution.
    pub fn run(&self, options: &Options) -> Result<Run> {
        options.install(|control| {
            let (run, submission) =
                (Run::alone(self, options, control)?, Submission::new(self, options, control)?);
            Ok(Run { checks: [run.checks, submission.checks(self)].concat(), submission, ..run })
        })
    }
}

impl Run {
    /// With no other job as a chapter.
    pub(super) fn alone(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let traffic = Traffic::new(study)?;
        let mut writer = SeriesWriter::new(study, options.series.then_some(options.csv));
        let mut case = Case::run(
            Study { illustrated: true, ..study.clone() },
            &traffic,
            control,
            &mut writer,
        )?;
        insulation::note_passing_leakage(&mut case, &traffic, control)?;
        Ok(Self {
            without_devices_a: insulation::leaving_without_devices_a(&case, &traffic, control)?
                .filter(|_| !study.devices.is_empty()),
            storage: storage::gain(&case, &traffic, control)?,
            profile: Profile::new(&case.model, &case.outcome),
            series: writer.finish()?,
            submission: Submission::default(),
            checks: case.checks.clone(),
            options: options.clone(),
            warnings: case.warnings(),
            case,
            traffic,
        })
    }
    /// The worst verdict of all checks; [`Verdict::NotAssessed`] if there are none.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// The governing case of each rule.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Line voltage and rail potential along every track, in order of chainage.
    pub fn profile(&self) -> impl Iterator<Item = ProfilePoint<'_>> {
        let three = |band: crate::simulation::Band| [band.min, band.mean, band.max];
        self.case.model.study.tracks.iter().zip(&self.profile.0).flat_map(move |(track, points)| {
            points.iter().map(move |p| ProfilePoint {
                track: &track.id,
                at_m: p.at_m,
                line_v: p.line_v.map(three),
                rail_v: three(p.rail_v),
            })
        })
    }

    /// The time spent solving, summed over threads; reading, rules and report are not in it.
    pub fn solver_time(&self) -> Duration {
        self.case.outcome.solver_time
    }

    /// Writes the result files into `folder`, in place of those of an earlier run.
    ///
    /// # Errors
    /// If they cannot be written, or one would overwrite an input. Earlier results then stay whole.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let (folder, inputs) = (
            folder.as_ref(),
            self.case
                .model
                .study
                .files
                .paths()
                .into_iter()
                .chain(self.submission.inputs())
                .collect::<Vec<_>>(),
        );
        self.options.install(|_| self.bundle(folder))?.write(folder, &inputs)
    }

    pub(super) fn bundle(&self, folder: &Path) -> Result<Bundle<'_>> {
        let (Self { case, profile, checks, warnings, .. }, trials) =
            (self, self.submission.trials());
        let dossier = Dossier {
            job: "run",
            study: &case.model.study,
            checks,
            warnings,
            outcome: Some(&case.outcome),
            csv: self.options.csv,
        };
        let results = Results {
            case,
            profile,
            plan: self.traffic.plan(),
            without_devices_a: self.without_devices_a,
            storage: self.storage.as_ref(),
        };
        let (mut chapters, mut summary) = (results.chapters(), dossier.summary());
        chapters.extend(
            (!trials.is_empty()).then(|| report::outages::scenarios_chapter(&case.checks, &trials)),
        );
        summary.add_cases(&trials);
        let mut front = dossier.front("DC traction power study");
        front.remarks.extend(self.left_out());
        let mut bundle = dossier.bundle(&front, &summary, &chapters, &self.submission.chapters());
        self.series.add_to(&mut bundle);
        self.submission.nest_in(&mut bundle, folder)?;
        Ok(bundle)
    }

    /// What a reader might take the verdict to cover, and it does not.
    fn left_out(&self) -> Option<String> {
        use super::Chapter::{Faults, Outages, Scenarios};
        let study = &self.case.model.study;
        let scenarios = (!study.scenarios.is_empty() && study.scenario.is_none())
            .then_some((Scenarios, "the study's scenarios"));
        let jobs = [(Outages, "outages"), (Faults, "short circuits")].into_iter().chain(scenarios);
        let ratings =
            (!study.rules().any(|rule| rule.measure.is_a_rating())).then_some("equipment ratings");
        let missing: Vec<_> = jobs
            .filter(|job| study.scenario.is_some() || !self.options.chapters.contains(&job.0))
            .map(|job| job.1)
            .chain(ratings)
            .collect();
        (!missing.is_empty())
            .then(|| format!("Not covered by this verdict: {}.", missing.join(", ")))
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Case { model, outcome, .. }, checks) = (&self.case, &self.checks);
        let scenario = model
            .study
            .scenario
            .as_ref()
            .map_or(String::new(), |scenario| format!(", scenario {}", scenario.id));
        writeln!(
            f,
            "{}: {}\n",
            printable(&format!("{}{scenario}", model.study.name)),
            terminal::window(outcome)
        )?;
        writeln!(
            f,
            "{}\n{}",
            terminal::checks(checks, outcome.is_steady()),
            terminal::energy(outcome)
        )?;
        let trials = self.submission.trials();
        if !trials.is_empty() {
            writeln!(f, "{}\n", report::outages::summary(&trials, "scenario"))?;
        }
        for assumption in model.study.report.assumed.iter().chain(&model.study.assumptions) {
            writeln!(f, "  Assumed: {}", printable(assumption))?;
        }
        write!(f, "\n{}", terminal::verdict(checks))
    }
}
