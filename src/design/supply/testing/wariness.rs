//! How far below its limit the search aims with each rule.

use super::outcome::Outcome;
use crate::study::rule_set::Measure;

/// A rule that was in doubt at some share is taken to pass at this part of it, until more is known.
const RETREAT: f64 = 0.85;
/// A rule that has failed n times in a row is aimed n² times this below its ceiling.
const CAUTION_SHARE: f64 = 0.004;
/// A share that equals its limit passes, whatever the rounding.
const ROUNDING_SHARE: f64 = 1e-7;

#[derive(Default)]
pub struct Wariness {
    known: Vec<Known>,
    /// A rule stands here once for each design in a row that seemed to pass it, and did not.
    failures: Vec<Option<Measure>>,
}

/// A pass may be withheld from a value that is within its limit, if the margin is too small.
struct Known {
    measure: Option<Measure>,
    /// The highest share that has been allowed, and the lowest within the limit that has not.
    allowed: f64,
    withheld: f64,
}

impl Wariness {
    pub fn learn(&mut self, exact: &Outcome) {
        for stress in &exact.stresses {
            if self.known.iter().all(|known| known.measure != stress.measure) {
                self.known.push(Known {
                    measure: stress.measure,
                    allowed: 0.0,
                    withheld: f64::INFINITY,
                });
            }
            for known in self.known.iter_mut().filter(|known| known.measure == stress.measure) {
                if stress.is_allowed {
                    known.allowed = known.allowed.max(stress.share);
                } else if stress.share < 1.0 {
                    known.withheld = known.withheld.min(stress.share);
                }
            }
        }
    }

    /// After a design that seemed to pass has failed these.
    pub fn note_failure(&mut self, failed: impl Iterator<Item = Option<Measure>>) {
        let before = self.failures.len();
        for measure in failed.filter(|measure| !Self::has_a_plateau(*measure)) {
            if !self.failures[before..].contains(&measure) {
                self.failures.push(measure);
            }
        }
    }

    pub fn forget_failures(&mut self) {
        self.failures.clear();
    }

    /// The share up to which a rule is thought to pass.
    pub fn ceiling(&self, measure: Option<Measure>) -> f64 {
        match self.known.iter().find(|known| known.measure == measure) {
            Some(&Known { allowed, withheld, .. }) if withheld.is_finite() => {
                let passes = if allowed < withheld { allowed } else { 0.0 };
                f64::midpoint(passes.max(RETREAT * withheld), withheld)
            }
            // A rule that is open may be beyond its limit.
            known => known.map_or(1.0, |known| known.allowed.max(1.0)) + ROUNDING_SHARE,
        }
    }

    /// The same for a sample.
    pub fn aim(&self, measure: Option<Measure>) -> f64 {
        let failures = self.failures.iter().filter(|failed| **failed == measure).count();
        self.ceiling(measure) - CAUTION_SHARE * (failures * failures) as f64
    }

    /// Its share may stand at the limit whatever the load, so nothing may be added to it.
    pub fn has_a_plateau(measure: Option<Measure>) -> bool {
        matches!(measure, Some(Measure::ConductanceOpen | Measure::ConductanceClosed))
    }
}
