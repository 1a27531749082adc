//! One study, solved and judged.

use crate::error::{Diagnostic, ErrorKind, Result};
use crate::rules::{self, Check, Evidence, Solved};
use crate::simulation::{Control, Model, Observer, Outcome, simulate};
use crate::study::Study;
use crate::traffic::Traffic;

#[derive(Clone, Debug)]
pub struct Case {
    pub model: Model,
    pub outcome: Outcome,
    insulated: Option<std::result::Result<Solved, String>>,
    /// Of several repeats, each rule's worst.
    pub checks: Vec<Check>,
    /// What each repeat of a random spread gave; empty without a spread.
    pub repeats: Vec<Repeat>,
}

#[derive(Clone, Debug)]
pub struct Repeat {
    /// One for each check.
    pub values: Vec<Option<f64>>,
    /// One for each substation.
    pub peaks_a: Vec<f64>,
}

impl Case {
    /// The observer sees the first repeat.
    pub fn run(
        study: Study,
        traffic: &Traffic,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Result<Self> {
        let repeats = traffic.repeats(&study);
        let part = |number: usize| {
            let count = repeats.len() as f64;
            move |done: f64| control((number as f64 + done) / count)
        };
        let mut case = Self::once(study.clone(), &repeats[0], &part(0), observer)?;
        if study.timing.spread.is_some() {
            case.name_repeat(0);
        }
        for (number, traffic) in repeats.iter().enumerate().skip(1) {
            let mut next = Self::once(study.clone(), traffic, &part(number), &mut ())?;
            next.name_repeat(number);
            case.merge(next);
        }
        Ok(case)
    }

    fn once(
        study: Study,
        traffic: &Traffic,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Result<Self> {
        let second = study
            .rules()
            .any(|rule| rule.measure.needs_insulated_rails())
            .then(|| study.insulated())
            .flatten();
        let share = if second.is_some() { 0.5 } else { 1.0 };
        let model = Model::new(study, traffic)?;
        let outcome = simulate(&model, traffic, &|done| control(done * share), observer)?;
        let solve = |study: Study| -> Result<Solved> {
            let model = Model::new(study, traffic)?;
            Ok(Solved {
                outcome: simulate(&model, traffic, &|done| control(0.5 + done / 2.0), &mut ())?,
                model,
            })
        };
        let insulated = match second.map(solve) {
            Some(Err(error)) if error.kind() == ErrorKind::Interrupted => return Err(error),
            other => other.map(|result| result.map_err(|error| error.cause().into())),
        };
        let mut case = Self { model, outcome, insulated, checks: Vec::new(), repeats: Vec::new() };
        case.checks = rules::assess(case.evidence());
        Ok(case)
    }

    fn name_repeat(&mut self, number: usize) {
        self.checks.iter_mut().for_each(|check| check.remark(&format!("in repeat {}", number + 1)));
        let peaks_a =
            self.outcome.substations.iter().map(|totals| totals.current_a.peak()).collect();
        self.repeats =
            vec![Repeat { values: self.checks.iter().map(|check| check.value).collect(), peaks_a }];
    }

    fn merge(&mut self, other: Self) {
        self.outcome.merge(other.outcome);
        if let (Some(Ok(own)), Some(Ok(other))) = (&mut self.insulated, other.insulated) {
            own.outcome.merge(other.outcome);
        }
        self.checks
            .iter_mut()
            .zip(other.checks)
            .filter(|(own, other)| other.worst_first(own).is_lt())
            .for_each(|(own, other)| *own = other);
        self.repeats.extend(other.repeats);
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (study, outcome) = (&self.model.study, &self.outcome);
        let is_rated =
            study.rule_sets.is_empty() || study.rules().any(|rule| rule.measure.is_a_rating());
        let hot = study.feeders.iter().enumerate().filter_map(|(index, feeder)| {
            let (amps, rating_a) = (outcome.quarter_hour_a(index), feeder.continuous_a()?);
            let cause =
                format!("`{}` carries {amps:.0} A, above its rating of {rating_a:.0} A", feeder.id);
            (!is_rated && amps > rating_a).then(|| {
                study
                    .origin
                    .says(cause, "no rule of this study checks that; add \"ratings\" to `rules`")
            })
        });
        let step_s = outcome.weight_s / outcome.slices as f64;
        let coarse = (study.trace.is_some() && !outcome.is_steady() && step_s > 10.0).then(|| {
            study.origin.says(format!("the trace has a mean step of {step_s:.0} s, and the checks see no peak between its rows"), "export it in steps of about a second")
        });
        [
            study.warnings.clone(),
            self.model.warnings(),
            outcome.warnings.clone(),
            hot.chain(coarse).collect(),
        ]
        .concat()
    }

    pub fn evidence(&self) -> Evidence<'_> {
        Evidence { model: &self.model, outcome: &self.outcome, insulated: self.insulated.as_ref() }
    }
}
