//! One study, solved and judged.

use crate::error::{ErrorKind, Result};
use crate::rules::{self, Check, Evidence, Solved};
use crate::simulation::{Control, Model, Observer, Outcome, simulate};
use crate::study::Study;
use crate::traffic::Traffic;

#[derive(Clone, Debug)]
pub struct Case {
    pub model: Model,
    pub outcome: Outcome,
    insulated: Option<std::result::Result<Solved, String>>,
    pub checks: Vec<Check>,
}

impl Case {
    pub fn run(study: Study, traffic: &Traffic, control: Control, observer: &mut dyn Observer) -> Result<Self> {
        let second = study.rules().any(|rule| rule.measure.needs_insulated_rails()).then(|| study.insulated()).flatten();
        let share = if second.is_some() { 0.5 } else { 1.0 };
        let model = Model::new(study, traffic)?;
        let outcome = simulate(&model, traffic, &|done| control(done * share), observer)?;
        let solve = |study: Study| -> Result<Solved> {
            let model = Model::new(study, traffic)?;
            Ok(Solved { outcome: simulate(&model, traffic, &|done| control(0.5 + done / 2.0), &mut ())?, model })
        };
        let insulated = match second.map(solve) {
            Some(Err(error)) if error.kind() == ErrorKind::Interrupted => return Err(error),
            other => other.map(|result| result.map_err(|error| error.cause().into())),
        };
        let mut case = Self { model, outcome, insulated, checks: Vec::new() };
        case.checks = rules::assess(case.evidence());
        Ok(case)
    }

    pub fn evidence(&self) -> Evidence<'_> {
        Evidence { model: &self.model, outcome: &self.outcome, insulated: self.insulated.as_ref() }
    }
}
