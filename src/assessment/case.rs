//! One state of the network, run with its traffic and judged.

use super::alongside::alongside;
use super::loads::Load;
use super::worst::worst_of;
use crate::error::{Diagnostic, ErrorKind, Result};
use crate::index::{ByFeeder, BySubstation};
use crate::rules::{self, Check, Evidence, Solved, Verdict, needs};
use crate::simulation::{Control, Detail, Model, Observer, RunResults, simulate};
use crate::study::Study;
use crate::traffic::Traffic;

/// The rules weigh a coarse step against each margin. One above this deserves a word anyway.
const VERY_COARSE_S: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct Case {
    pub model: Model,
    pub results: RunResults,
    /// The run with the rails insulated from earth, or why it failed; `None` if none was needed.
    insulated: Option<std::result::Result<Solved, String>>,
    /// Of several repeats, each rule's worst.
    pub checks: Vec<Check>,
    pub loads: ByFeeder<Load>,
    /// What each repeat of a random spread gave; empty without a spread.
    pub repeats: Vec<Repeat>,
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub checks: Vec<Check>,
    pub peaks_a: BySubstation<f64>,
}

impl Case {
    /// One repeat, with the study taken as it is written.
    pub(super) fn once(
        detail: Detail,
        study: Study,
        traffic: &Traffic,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Result<Self> {
        let wants_insulated = study.rules().any(|rule| rule.measure.needs_insulated_rails());
        let insulated_study = if wants_insulated { study.insulated() } else { None };

        let as_written = |control: Control| solve(study, traffic, detail, control, observer);
        let with_insulated_rails = insulated_study
            .map(|study| move |control: Control| solve_insulated(study, traffic, control));
        let (Solved { model, results }, insulated) =
            alongside(control, as_written, with_insulated_rails)?;

        let evidence = Evidence { model: &model, results: &results, insulated: insulated.as_ref() };
        let checks = rules::assess(evidence);
        let loads = Load::all(&model, &results);
        Ok(Self { model, results, insulated, checks, loads, repeats: Vec::new() })
    }

    /// Takes in another repeat.
    pub(super) fn merge(&mut self, other: Self) {
        self.results.merge(other.results);
        if let Some(Ok(own)) = &mut self.insulated
            && let Some(Ok(theirs)) = other.insulated
        {
            own.results.merge(theirs.results);
        }
        self.checks = worst_of(self.checks.iter().chain(&other.checks));
        Load::merge(&mut self.loads, &other.loads);
        self.repeats.extend(other.repeats);
    }

    pub(super) fn checks_on_traffic(&mut self) -> impl Iterator<Item = &mut Check> {
        self.checks.iter_mut().filter(|check| {
            check.measure.is_some_and(|measure| measure.needs().traffic != needs::Traffic::None)
        })
    }

    pub(super) fn withhold_passes_on_traffic(&mut self, reason: &str) {
        for check in self.checks_on_traffic().filter(|check| check.verdict == Verdict::Pass) {
            check.withhold(reason);
        }
    }

    /// The `traffic` that it was given, unless it is a scenario whose vehicles stand on dead line.
    /// That is run without them.
    pub fn traffic_as_run<'a>(&self, traffic: &'a Traffic) -> &'a Traffic {
        let is_run = self.results.is_loaded() || !self.results.is_steady();
        if is_run { traffic } else { &Traffic::Steady }
    }

    pub fn evidence(&self) -> Evidence<'_> {
        Evidence { model: &self.model, results: &self.results, insulated: self.insulated.as_ref() }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.model.study.warnings.clone();
        warnings.extend(self.model.warnings());
        warnings.extend_from_slice(&self.results.warnings);
        warnings.extend(self.unchecked_overloads());
        warnings.extend(self.very_coarse_trace());
        warnings
    }

    /// Feeders above their rating, in a study whose rules do not look at that.
    fn unchecked_overloads(&self) -> Vec<Diagnostic> {
        let study = &self.model.study;
        if study.rule_sets.is_empty() || study.rules().any(|rule| rule.measure.is_a_rating()) {
            return Vec::new();
        }

        let mut warnings = Vec::new();
        for (index, feeder) in study.feeders.iter_enumerated() {
            let amps = self.results.quarter_hour_a(index);
            if let Some(rating_a) = feeder.continuous_a()
                && amps > rating_a
            {
                let id = &feeder.id;
                let cause =
                    format!("`{id}` carries {amps:.0} A, above its rating of {rating_a:.0} A");
                let remedy = "no rule of this study checks that; add \"ratings\" to `rules`";
                warnings.push(study.origin.says(cause, remedy));
            }
        }
        warnings
    }

    fn very_coarse_trace(&self) -> Option<Diagnostic> {
        let study = &self.model.study;
        let step_s = self.results.weight_s / self.results.slices as f64;
        let is_very_coarse =
            study.trace.is_some() && !self.results.is_steady() && step_s > VERY_COARSE_S;
        if !is_very_coarse {
            return None;
        }

        let cause = format!(
            "the trace has a mean step of {step_s:.0} s, \
             and the checks see no peak between its rows"
        );
        Some(study.origin.says(cause, "export it in steps of about a second"))
    }
}

fn solve(
    study: Study,
    traffic: &Traffic,
    detail: Detail,
    control: Control,
    observer: &mut dyn Observer,
) -> Result<Solved> {
    let model = Model::new(study, traffic)?;
    let results = simulate(&model, traffic, detail, control, observer)?;
    Ok(Solved { model, results })
}

/// If this run has no solution, only the rules that need it are not assessed.
fn solve_insulated(
    study: Study,
    traffic: &Traffic,
    control: Control,
) -> Result<std::result::Result<Solved, String>> {
    match solve(study, traffic, Detail::Verdicts, control, &mut ()) {
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        solved => Ok(solved.map_err(|error| error.cause().into())),
    }
}
