//! From the results of a run to verdicts. The limits are data; this module only measures.

mod check;
mod line_drop;
mod mean_drops;
mod stray;
mod vehicles;
mod voltages;

pub use check::{Check, Verdict};
pub(crate) use check::{Finding, exceeds, greatest};

use crate::simulation::{Model, Outcome, Watch};
use crate::study::rule_set::{Limit, Measure, Rule, RuleSet};

/// A solved network.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub model: Model,
    pub outcome: Outcome,
}

/// What the rules are judged on.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub model: &'a Model,
    pub outcome: &'a Outcome,
    /// The run with the rails insulated from earth, or why it failed; `None` if it is the same run.
    pub insulated: Option<&'a Result<Solved, String>>,
}

impl<'a> Evidence<'a> {
    pub fn insulated(&self) -> Result<(&'a Model, &'a Outcome), &'a str> {
        match self.insulated {
            None => Ok((self.model, self.outcome)),
            Some(Ok(solved)) => Ok((&solved.model, &solved.outcome)),
            Some(Err(cause)) => Err(cause),
        }
    }
}

impl Measure {
    pub(crate) fn needs_insulated_rails(self) -> bool {
        matches!(self, Self::InnerDrop | Self::OuterGradient | Self::GapDrop)
    }

    fn needs_the_peaks(self) -> bool {
        self.has_duration() || self.is_a_minimum() || self == Self::PeakLineDrop
    }

fn unit(self) -> &'static str {
        match self {
            Self::OuterGradient => "V/km",
            Self::StrayPerLength => "mA/m",
            Self::PowerServed | Self::MeanLineDrop | Self::PeakLineDrop => "%",
            Self::GapDrop => "mV/m",
            _ => "V",
        }
    }

    fn is_a_minimum(self) -> bool {
        matches!(self, Self::MinVoltage | Self::MeanUsefulVoltage | Self::PowerServed)
    }
}

pub(crate) fn assess(evidence: Evidence) -> Vec<Check> {
    let sets = evidence.model.study.rule_sets.iter();
    sets.flat_map(|set| set.rule.iter().filter_map(move |rule| check(evidence, set, rule))).collect()
}

/// `None` if the study holds nothing of the kind that the rule is about.
fn check(evidence: Evidence, set: &RuleSet, rule: &Rule) -> Option<Check> {
    let study = &evidence.model.study;
    let limit = study.limit(rule);
    let mut finding = measure(evidence, rule.measure, limit.as_ref())?;
    if rule.measure.needs_the_peaks() {
        finding.doubt = study.peaks_hidden.clone().or(finding.doubt);
    }
if !evidence.outcome.is_loaded() {
        finding.doubt = Some("the study has no load".into());
    }
    match &limit {
        None => finding.doubt = Some(format!("the rule has no limit for a nominal {} V", study.nominal_v)),
        Some(limit) if limit.factor != 1.0 => finding.note(format!("limit multiplied by {} for short service", limit.factor)),
        Some(_) => {}
    }
    let bound = finding.limit.or(limit.map(|limit| (limit.lasting, limit.basis)));
    let check = finding.judge([&set.id, &rule.id], rule.measure.unit(), bound, rule.measure.is_a_minimum(), study);
    Some(Check { measure: Some(rule.measure), ..check })
}

fn measure(evidence: Evidence, measure: Measure, limit: Option<&Limit>) -> Option<Finding> {
    let outcome = evidence.outcome;
    Some(match measure {
        Measure::InnerDrop => mean_drops::inner_drop(evidence),
        Measure::OuterGradient => mean_drops::outer_gradient(evidence),
        Measure::GapDrop => mean_drops::gap_drop(evidence)?,
        Measure::MeanLineDrop => line_drop::mean(evidence),
        Measure::PeakLineDrop => line_drop::peak(evidence),
Measure::TouchVoltage => voltages::touch(evidence, limit),
        Measure::StrayPerLength => stray::per_length(evidence),
        Measure::MinVoltage => voltages::lowest(outcome),
        Measure::MaxVoltage => voltages::against_duration(outcome.spells(Watch::LineVoltage), limit),
        Measure::MeanUsefulVoltage => vehicles::mean_useful_voltage(outcome),
        Measure::PowerServed => vehicles::power_served(outcome),
    })
}
