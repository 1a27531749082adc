//! Runs a case in full: every repeat of its traffic, each at both ends of its open inputs.

use super::case::{Case, Repeat};
use super::in_order::in_order;
use super::variant::Variant;
use super::{dead_line, open_inputs};
use crate::error::{ErrorKind, Result, if_possible};
use crate::simulation::{Control, Detail, Observer};
use crate::study::Study;
use crate::traffic::Traffic;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Judged,
    Illustrated,
    Compared,
}

impl Purpose {
    fn detail(self) -> Detail {
        match self {
            Self::Illustrated => Detail::Figures,
            Self::Judged | Self::Compared => Detail::Verdicts,
        }
    }
}

impl Case {
    /// The observer sees the first repeat.
    pub fn run(
        study: Study,
        traffic: &Traffic,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Result<Self> {
        run_for(Purpose::Judged, study, traffic, control, observer)
    }

    /// The same, and it keeps what the report's figures need.
    pub fn illustrated(
        study: Study,
        traffic: &Traffic,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Result<Self> {
        run_for(Purpose::Illustrated, study, traffic, control, observer)
    }

    /// A run that is only compared with another, and is not judged.
    pub fn compared(study: Study, traffic: &Traffic, control: Control) -> Result<Self> {
        run_for(Purpose::Compared, study.unjudged(), traffic, control, &mut ())
    }
}

fn run_for(
    purpose: Purpose,
    study: Study,
    traffic: &Traffic,
    control: Control,
    observer: &mut dyn Observer,
) -> Result<Case> {
    let is_a_scenario = study.scenario.is_some();
    let is_judged = is_a_scenario || !study.rule_sets.is_empty();
    let idle_scenario = is_a_scenario.then(|| study.without_loads());

    let mut case = match all_repeats(purpose, study, traffic, control, observer) {
        Ok(case) => case,
        // In normal service a vehicle on dead line is a slip in the input. A scenario brings it about.
        Err(error) if error.kind() == ErrorKind::Input => {
            let Some(idle) = idle_scenario else { return Err(error) };
            with_dead_line(purpose, idle, control, observer)?.ok_or(error)?
        }
        Err(error) => return Err(error),
    };

    if is_judged && let Some(check) = dead_line::check(&case.model) {
        case.checks.push(check);
    }
    Variant::of(&case.model.study).name_in(&mut case.checks);
    Ok(case)
}

/// The case of a study without its loads, if it has dead line. It has no checks and no loads.
fn with_dead_line(
    purpose: Purpose,
    idle: Study,
    control: Control,
    observer: &mut dyn Observer,
) -> Result<Option<Case>> {
    let run = Case::once(purpose.detail(), idle, &Traffic::Steady, control, observer);
    let case = if_possible(run)?.filter(|case| dead_line::check(&case.model).is_some());

    Ok(case.map(|mut case| {
        case.checks.clear();
        case.loads.clear();
        case
    }))
}

fn all_repeats(
    purpose: Purpose,
    study: Study,
    traffic: &Traffic,
    control: Control,
    observer: &mut dyn Observer,
) -> Result<Case> {
    let repeats = traffic.repeats(&study);
    if let [only] = repeats.as_slice() {
        return one_repeat(purpose, study, only, 0, control, observer);
    }

    let observer = Mutex::new(observer);
    let run_repeat = |number: usize, control: Control| {
        let mut locked = (number == 0).then(|| observer.lock().ok()).flatten();
        let observer: &mut dyn Observer = match &mut locked {
            Some(observer) => **observer,
            None => &mut (),
        };
        one_repeat(purpose, study.clone(), &repeats[number], number, control, observer)
    };

    let mut merged: Option<Case> = None;
    in_order(repeats.len(), control, run_repeat, |case| {
        match &mut merged {
            Some(merged) => merged.merge(case),
            None => merged = Some(case),
        }
        ControlFlow::Continue(())
    })?;
    Ok(merged.expect("a spread has at least one repeat"))
}

fn one_repeat(
    purpose: Purpose,
    study: Study,
    traffic: &Traffic,
    number: usize,
    control: Control,
    observer: &mut dyn Observer,
) -> Result<Case> {
    let mut case = Case::once(purpose.detail(), study, traffic, control, observer)?;
    if purpose != Purpose::Compared && !matches!(traffic, Traffic::Sampled { .. }) {
        open_inputs::judge_both_ends(&mut case, traffic, control)?;
    }
    if case.model.study.timing.spread.is_some() {
        record_as_repeat(&mut case, number);
    }
    Ok(case)
}

/// `number` counts from zero.
fn record_as_repeat(case: &mut Case, number: usize) {
    for check in &mut case.checks {
        check.remark(&format!("in repeat {}", number + 1));
    }
    let peaks_a = case.results.substations.iter().map(|totals| totals.current_a.peak()).collect();
    case.repeats = vec![Repeat { checks: case.checks.clone(), peaks_a }];
}
