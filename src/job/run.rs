//! The main job: solve, check, report.

use super::Options;
use crate::design::{Case, insulation};
use crate::error::{Diagnostic, Result, printable};
use crate::report::{Along, Bundle, CsvStyle, Series, SeriesWriter, tables, terminal, trains};
use crate::rules::{Check, Verdict};
use crate::simulation::{Model, Profile, rehearse};
use crate::study::Study;
use crate::traffic::Traffic;
use std::path::Path;
use std::time::Duration;

/// The results of a run. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Run {
    case: Case,
    traffic: Traffic,
    without_devices_a: Option<f64>,
    profile: Profile,
    series: Series,
    csv: CsvStyle,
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
    /// Checks all that can be checked without solving, the whole trace included, and gives the warnings.
    ///
    /// # Errors
    /// The input errors that [`Study::run`] would end with.
    pub fn validate(&self, options: &Options) -> Result<Vec<Diagnostic>> {
        options.install(|control| {
            let traffic = Traffic::new(self)?;
            let model = Model::new(self.clone(), &traffic)?;
            Ok([self.warnings.clone(), model.warnings(), rehearse(&model, &traffic, control)?].concat())
        })
    }

    /// Solves every time slice and checks the rules. A check that fails is a result, not an error.
    ///
    /// # Errors
    /// If the traffic is refused, or a slice has no solution.
    pub fn run(&self, options: &Options) -> Result<Run> {
        options.install(|control| {
            let traffic = Traffic::new(self)?;
            let mut writer = SeriesWriter::new(self, options.series.then_some(options.csv));
            let mut case = Case::run(Self { illustrated: true, ..self.clone() }, &traffic, control, &mut writer)?;
            insulation::note_passing_leakage(&mut case, &traffic, control)?;
            Ok(Run {
                without_devices_a: insulation::leaving_without_devices_a(&case, &traffic, control)?.filter(|_| !self.devices.is_empty()),
profile: Profile::new(&case.model, &case.outcome),
                series: writer.finish()?,
                csv: options.csv,
                warnings: [self.warnings.clone(), case.model.warnings(), case.outcome.warnings.clone()].concat(),
                case,
                traffic,
            })
        })
    }
}

impl Run {
    /// The worst verdict of all checks; [`Verdict::NotAssessed`] if there are none.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// The governing case of each rule.
    pub fn checks(&self) -> &[Check] {
        &self.case.checks
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Line voltage and rail potential along every track, in order of chainage.
    pub fn profile(&self) -> impl Iterator<Item = ProfilePoint<'_>> {
        let three = |band: crate::simulation::Band| [band.min, band.mean, band.max];
        self.case.model.study.tracks.iter().zip(&self.profile.0).flat_map(move |(track, points)| {
            points.iter().map(move |p| ProfilePoint { track: &track.id, at_m: p.at_m, line_v: p.line_v.map(three), rail_v: three(p.rail_v) })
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
        let Case { model, outcome, checks, .. } = &self.case;
        let mut bundle = Bundle::new("run", self.csv);
        bundle.table("checks.csv", tables::checks(checks));
        bundle.table("profile.csv", tables::profile(&model.study, &self.profile));
        bundle.table("substations.csv", tables::substations(model, outcome));
        bundle.table("feeders.csv", tables::feeders(model, outcome));
        bundle.table("energy.csv", tables::energy(outcome));
        for along in Along::chosen(&model.study, checks) {
            bundle.figures(&along.profiles(self.case.evidence(), &self.profile));
        }
        let study = &model.study;
        if let Some(plan) = self.traffic.plan() {
            bundle.table("runs.csv", trains::runs(study, plan));
            bundle.table("gradients.csv", trains::gradients(study, plan));
            if study.timing.coupled {
                bundle.table("delays.csv", trains::delays(study, plan, outcome));
            }
            if study.timing.spread.is_some() {
                bundle.table("percentiles.csv", trains::percentiles(&self.case));
            }
            for service in trains::busiest(study, plan, 3) {
                bundle.figures([&trains::timetable(study, plan, outcome, service)]);
                bundle.figures(&trains::run_figures(study, plan, service));
            }
        }
        for substation in (0..study.substations.len()).filter(|_| !outcome.is_steady()) {
            bundle.figures([&trains::load_diagram(study, outcome, substation)]);
        }
{
            use crate::report::stray as s;
            let stray = self.case.evidence().stray();
            let cells = stray.leakage();
            bundle.table("leakage.csv", s::leakage(stray, &cells));
            bundle.table("corrosion.csv", s::corrosion(stray, 100.0));
            bundle.table("stray.csv", s::totals(stray, self.without_devices_a));
            bundle.table("structures.csv", s::structures(stray));
            bundle.table("structure-profiles.csv", s::structure_profiles(stray));
            bundle.table("pipes.csv", s::pipes(stray));
            bundle.table("devices.csv", s::devices(stray));
            bundle.table("repairs.csv", s::repairs(stray));
            bundle.figures(&s::touch_figure(stray));
            Along::chosen(study, checks).iter().for_each(|a| bundle.figures(&s::leakage_figure(stray, &cells, a)));
            (0..study.structures.len()).for_each(|i| bundle.figures(&s::structure_figures(stray, i)));
            (0..study.pipes.len()).for_each(|i| bundle.figures([&s::pipe_figure(stray, i)]));
        }
self.series.add_to(&mut bundle);
        bundle.write(folder.as_ref(), &model.study.files.paths())
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Case { model, outcome, checks, .. } = &self.case;
        writeln!(f, "{}: {}\n", printable(&model.study.name), terminal::window(outcome))?;
        writeln!(f, "{}\n{}", terminal::checks(checks, outcome.is_steady()), terminal::energy(outcome))?;
        for assumption in &model.study.assumptions {
            writeln!(f, "  Assumed: {}", printable(assumption))?;
        }
        write!(f, "\n{}", terminal::verdict(checks))
    }
}
