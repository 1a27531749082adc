//! Each piece of equipment out in turn.

use super::Case;
use crate::error::{ErrorKind, Result, listed_plain};
use crate::notation::counted;
use crate::rules::{Check, Finding, Verdict};
use crate::simulation::{Control, Model, Outcome, Profile};
use crate::study::Study;
use crate::study::rule_set::Basis;
use crate::traffic::Traffic;
use rayon::prelude::*;

/// How one outage or scenario came out.
#[derive(Clone, Debug)]
pub struct Trial {
    pub id: String,
    pub kind: &'static str,
    /// The switching that went with it, in words.
    pub switching: String,
    /// Its checks, or why it could not be run.
    pub checks: std::result::Result<Vec<Check>, String>,
    pub lowest_v: Option<f64>,
    /// Of either polarity.
    pub greatest_rail_v: Option<f64>,
}

impl Trial {
    pub fn new(
        id: &str,
        kind: &'static str,
        switching: String,
        case: std::result::Result<&Case, String>,
    ) -> Self {
        let outcome = case.as_ref().ok().map(|case| &case.outcome);
        let greatest_rail_v = outcome
            .and_then(|outcome| Some(outcome.rail_high?.value.max(-outcome.rail_low?.value)));
        let lowest_v = outcome.and_then(|outcome| outcome.line_low).map(|low| low.value);
        Self {
            id: id.into(),
            kind,
            switching,
            checks: case.map(|case| case.checks.clone()),
            lowest_v,
            greatest_rail_v,
        }
    }

    pub fn verdict(&self) -> Verdict {
        self.checks.as_ref().map_or(Verdict::Fail, Verdict::overall)
    }

    /// Its worst check.
    pub fn governing(&self) -> Option<&Check> {
        self.checks.as_ref().ok()?.iter().min_by(|a, b| a.worst_first(b))
    }

    /// Those that could not be run, then by their worst check, then by their lowest voltage.
    fn worst_first(&self, other: &Self) -> std::cmp::Ordering {
        let failing = |trial: &Self| {
            trial
                .governing()
                .filter(|check| check.verdict == Verdict::Fail)
                .and_then(|check| check.margin_percent)
                .unwrap_or(0.0)
        };
        let lowest_v = |trial: &Self| trial.lowest_v.unwrap_or(f64::INFINITY);
        let order = self
            .checks
            .is_ok()
            .cmp(&other.checks.is_ok())
            .then(other.verdict().cmp(&self.verdict()));
        order
            .then(failing(self).total_cmp(&failing(other)))
            .then(lowest_v(self).total_cmp(&lowest_v(other)))
    }
}

/// One check for many cases: the number that fail.
pub fn roll_up(set: &str, trials: &[Trial], study: &Study) -> Check {
    let ids = |verdict: Verdict| {
        trials
            .iter()
            .filter(|trial| trial.verdict() == verdict)
            .map(|trial| &trial.id)
            .collect::<Vec<_>>()
    };
    let (failed, incomplete) = (ids(Verdict::Fail), ids(Verdict::NotAssessed));
    let mut finding = Finding::on(failed.len() as f64, failed.first().map_or("", |id| id))
        .noting(format!("of {}", counted(trials.len(), "case")));
    finding
        .notes
        .extend((failed.len() > 1).then(|| format!("failed: {}", listed_plain(failed, 6))));
    finding.doubt =
        (!incomplete.is_empty()).then(|| format!("incomplete: {}", listed_plain(incomplete, 4)));
    finding.judge([set, "failed-cases"], "", Some((0.0, Basis::Own)), false, study)
}

#[derive(Clone, Debug)]
pub struct Survey {
    pub base: Case,
    /// Worst first.
    pub trials: Vec<Trial>,
    /// Over the base case and every outage that could be run.
    pub envelope: Profile,
}

/// (the element's id, its kind)
fn elements(study: &Study, with_bonds: bool) -> Vec<(&String, &'static str)> {
    let substations = study.substations.iter().flat_map(|s| {
        [
            (s.groups > 0).then_some((&s.id, "substation")),
            (s.groups > 1).then_some((&s.id, "group")),
        ]
    });
    let feeders =
        study.feeders.iter().filter(|f| f.in_service && !f.is_switch).map(|f| (&f.id, "feeder"));
    let boosters = study.boosters.iter().filter(|b| b.in_service).map(|b| (&b.id, "booster"));
    let bonds = study.bonds.iter().filter(|b| b.in_service && with_bonds).map(|b| (&b.id, "bond"));
    substations.flatten().chain(feeders).chain(boosters).chain(bonds).collect()
}

fn try_outage(
    base: &Case,
    (id, kind): (&String, &'static str),
    traffic: &Traffic,
    control: Control,
) -> Result<(Trial, Option<Outcome>)> {
    let (mut study, mut switching) = (base.model.study.clone(), Vec::new());
    if kind == "group" {
        study
            .substations
            .iter_mut()
            .filter(|substation| substation.id == *id)
            .for_each(|substation| substation.groups -= 1);
    } else {
        study.switch(id, false);
        for prescribed in base.model.study.outages.iter().filter(|outage| outage.id == *id) {
            for (word, ids, closed) in
                [("open", &prescribed.open, false), ("close", &prescribed.close, true)]
            {
                ids.iter().for_each(|id| study.switch(id, closed));
                switching.extend((!ids.is_empty()).then(|| format!("{word} {}", ids.join(", "))));
            }
        }
    }
    let case = run_unless_dead(&base.model, study, traffic, control)?;
    let id = if kind == "group" { format!("{id}/group") } else { id.clone() };
    Ok((
        Trial::new(&id, kind, switching.join("; "), case.as_ref().map_err(String::clone)),
        case.ok().map(|case| case.outcome),
    ))
}

/// Line that was fed and no longer is fails the case, whether or not a vehicle is there.
fn run_unless_dead(
    base: &Model,
    study: Study,
    traffic: &Traffic,
    control: Control,
) -> Result<std::result::Result<Case, String>> {
    let case = match Case::run(study, traffic, control, &mut ()) {
        Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
        Err(error) => return Ok(Err(error.cause().into())),
        Ok(case) => case,
    };
    let dead = (0..base.network.sections.len())
        .find(|section| base.is_fed(*section) && !case.model.is_fed(*section));
    Ok(dead
        .map(|section| format!("it leaves {}", case.model.why_unfed(section).0))
        .map_or(Ok(case), Err))
}

pub fn survey(study: &Study, with_bonds: bool, control: Control) -> Result<Survey> {
    let (traffic, elements) = (Traffic::new(study)?.held(study)?, elements(study, with_bonds));
    let total = elements.len() as f64 + 1.0;
    let base = Case::run(study.clone(), &traffic, &|done| control(done / total), &mut ())?;
    let (mut trials, mut all) = (Vec::new(), base.outcome.clone());
    for batch in elements.chunks(2 * rayon::current_num_threads()) {
        let done = (trials.len() as f64 + 1.0) / total;
        for tried in batch
            .par_iter()
            .map(|element| try_outage(&base, *element, &traffic, &|_| control(done)))
            .collect::<Vec<_>>()
        {
            let (trial, outcome) = tried?;
            trials.push(trial);
            outcome.into_iter().for_each(|outcome| all.merge(outcome));
        }
    }
    trials.sort_by(Trial::worst_first);
    Ok(Survey { envelope: Profile::new(&base.model, &all), base, trials })
}
