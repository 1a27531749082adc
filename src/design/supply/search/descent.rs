//! Searches on the samples, runs what that finds in full, corrects the samples, and goes on.

use super::cheapening::{Manner, Tried};
use super::explorer::{Explorer, Passed, is_less};
use super::moves::Leeway;
use crate::design::supply::market::Scheme;
use crate::design::supply::testing::{Compared, Depth, Outcome, Planned, Test};
use crate::error::Result;
use crate::study::rule_set::Measure;
use std::sync::Arc;

/// A descent is given up after so many full runs in a row that fail.
const MOST_FAILURES: usize = 8;
/// A full run that takes no more than this share of the budget is made before any cheapening.
const CHEAP_RUN_SHARE: f64 = 0.08;
/// One cheapening takes this part of the time that is left, unless that is under the least share.
const CHEAPENING_PART: f64 = 0.55;
const LEAST_PART_SHARE: f64 = 0.35;

impl Explorer<'_> {
    /// From any scheme to the cheapest near it that passes, if that is cheaper than the best so far.
    pub(super) fn descend(
        &mut self,
        mut scheme: Scheme,
        substation_type: usize,
        manner: Manner,
    ) -> Result<()> {
        let leeway = Leeway { ban: manner.ban, ..Leeway::free(substation_type) };
        let mut tried = Tried::default();
        let mut failures = 0;

        while failures < MOST_FAILURES {
            let standing = self.stand(&scheme, false)?;
            let repaired = self.repair_in_any_time(standing, leeway)?;
            let Some(mut standing) = repaired else { break };

            // Samples that have never been corrected are a poor guide, but a full run may cost more.
            let is_dear = self.full_run_work(&standing.scheme) > CHEAP_RUN_SHARE * self.budget;
            let is_guided = is_dear || !self.corrections.is_empty() || !self.tester.has_samples();
            let mut is_cut_short = false;
            if is_guided {
                let deadline = self.keep_time_back();
                self.revive(&mut tried, &scheme, &standing.scheme);
                standing = self.cheapen(standing, manner, &mut tried)?;
                is_cut_short = !self.has_time() && self.deadline < deadline;
                self.deadline = deadline;
            }

            scheme = standing.scheme;
            if is_guided && !is_less(standing.total, self.best_total()) {
                if is_cut_short {
                    continue;
                }
                break;
            }

            // Full runs are not counted against the time for searching.
            let before = self.tester.work.done;
            failures = if self.verify(&scheme)? { 0 } else { failures + 1 };
            self.deadline += self.tester.work.done - before;

            // With the new factors, a saving that seemed to fail may not.
            if failures == 0 && self.has_time_for_another_guess() {
                tried = Tried::default();
            }
        }
        self.corrections.wariness.forget_failures();
        Ok(())
    }

    /// Brings the deadline forward, to leave time for what a full run will show. Gives the old one.
    fn keep_time_back(&mut self) -> f64 {
        let deadline = self.deadline;
        if self.has_time_for_another_guess() {
            self.deadline -= (1.0 - CHEAPENING_PART) * (deadline - self.tester.work.done);
        }
        deadline
    }

    /// Without samples there is no guessing.
    fn has_time_for_another_guess(&self) -> bool {
        let left = self.deadline - self.tester.work.done;
        self.tester.has_samples() && left > LEAST_PART_SHARE * self.budget
    }

    fn full_run_work(&mut self, scheme: &Scheme) -> f64 {
        self.tester.cases(scheme).len() as f64 * self.tester.work.of_a_case
    }

    /// Runs all watched cases with their whole traffic, and learns from them. True if all pass.
    pub(super) fn verify(&mut self, scheme: &Scheme) -> Result<bool> {
        let cases = self.tester.cases(scheme);
        let exact = self.tester.test_cases(scheme, &cases, Depth::Exact)?;
        if self.tester.has_samples() {
            self.correct(scheme, &cases, &exact)?;
        }

        let passes = exact.iter().all(|outcome| outcome.holds());
        if passes {
            self.corrections.wariness.forget_failures();
            self.note_pass(scheme, &exact[0]);
        } else {
            let failed = exact.iter().flat_map(|own| &own.stresses).filter(|own| !own.is_allowed);
            self.corrections.wariness.note_failure(failed.map(|stress| stress.measure));
        }
        Ok(passes)
    }

    pub(super) fn note_pass(&mut self, scheme: &Scheme, normal: &Outcome) {
        if self.passed.iter().all(|known| known.scheme != *scheme) {
            let total = self.market.price(scheme) + normal.losses_cost;
            self.passed.push(Passed { scheme: scheme.clone(), total });
        }
    }

    fn correct(
        &mut self,
        scheme: &Scheme,
        cases: &[Planned],
        exact: &[Arc<Outcome>],
    ) -> Result<()> {
        for (case, outcome) in cases.iter().zip(exact) {
            for stress in
                outcome.stresses.iter().filter(|own| !own.is_allowed && is_a_peak(own.measure))
            {
                if let Some(time_s) = stress.time_s
                    && self.tester.add_to_sample(&case.variant, time_s)?
                {
                    self.corrections.forget_factors();
                }
            }
        }

        let test = |case: &Planned| Test { scheme: scheme.clone(), variant: case.variant.clone() };
        let sampled = self.tester.test_on_samples(&cases.iter().map(test).collect::<Vec<_>>())?;
        let compared: Vec<Compared> = (cases.iter().zip(exact).zip(&sampled))
            .map(|((case, exact), sampled)| Compared { case, exact, sampled })
            .collect();
        self.corrections.learn(&self.tester.groundwork.given, &compared);
        Ok(())
    }
}

/// Whether one slice can fail it.
fn is_a_peak(measure: Option<Measure>) -> bool {
    measure.is_some_and(|own| {
        own.has_duration()
            || matches!(
                own,
                Measure::MinVoltage | Measure::PeakLineDrop | Measure::SubstationLoading
            )
    })
}
