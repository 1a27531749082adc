//! Which repeat of a random spread a run shows slice by slice.

use super::case::Case;
use crate::error::{Diagnostic, Result, suggest};
use crate::rules::Check;
use crate::study::Study;
use std::convert::Infallible;
use std::str::FromStr;

/// The repeat of a random spread that the series and the probes are of, and that logs are compared with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeat {
    /// Counted from 1.
    Number(usize),
    /// The one with the worst of the checks in which the repeats differ.
    Governing,
    /// The one that is worst for the rule with this id.
    GoverningRule(String),
}

impl Default for Repeat {
    fn default() -> Self {
        Self::Number(1)
    }
}

/// From a number, `governing`, or the id of a rule.
impl FromStr for Repeat {
    type Err = Infallible;

    fn from_str(text: &str) -> std::result::Result<Self, Infallible> {
        Ok(match text.parse() {
            Ok(number) => Self::Number(number),
            Err(_) if text == "governing" => Self::Governing,
            Err(_) => Self::GoverningRule(text.into()),
        })
    }
}

impl Repeat {
    /// Fails if the study has no such repeat or rule.
    pub(crate) fn check(&self, study: &Study) -> Result<()> {
        let count = study.timing.spread.as_ref().map_or(1, |spread| spread.repeats as usize);
        let ids = || study.rules().map(|rule| rule.id.as_str());
        let refusal = match self {
            Self::Number(number) if !(1..=count).contains(number) => Diagnostic::new(
                format!("the study has no repeat {number}"),
                format!("give one from 1 to {count}"),
            ),
            Self::GoverningRule(id) if ids().all(|own| own != id) => Diagnostic::new(
                format!("`{id}` is no repeat, and no rule of the study"),
                suggest(id, ids().chain(["governing"])),
            ),
            _ => return Ok(()),
        };
        Err(refusal.into())
    }

    /// Counted from zero. Of equal ones it is the first.
    pub(crate) fn position_in(&self, case: &Case) -> usize {
        let all_checks = || case.repeats.iter().flat_map(|repeat| &repeat.checks);
        let varies = |check: &Check| {
            let mut of_its_rule = all_checks().filter(|other| other.is_of_same_rule(check));
            of_its_rule.any(|other| check.is_worse_than(other))
        };
        match self {
            Self::Number(number) if *number <= case.repeats.len() => number - 1,
            Self::Number(_) => 0,
            Self::Governing => with_the_worst(case, varies),
            Self::GoverningRule(id) => with_the_worst(case, |check| check.rule == *id),
        }
    }
}

/// The position of the repeat with the worst of the checks that count.
fn with_the_worst(case: &Case, counts: impl Fn(&Check) -> bool) -> usize {
    let mut worst: Option<(usize, &Check)> = None;
    for (position, repeat) in case.repeats.iter().enumerate() {
        for check in &repeat.checks {
            if worst.is_none_or(|(_, known)| check.is_worse_than(known)) && counts(check) {
                worst = Some((position, check));
            }
        }
    }
    worst.map_or(0, |(position, _)| position)
}
