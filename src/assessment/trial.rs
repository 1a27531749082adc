//! How one case came out.

use super::case::Case;
use super::faults::{self, FaultStudy};
use super::loads::Load;
use super::scope::Scope;
use super::variant::Variant;
use crate::error::{Error, ErrorKind, Result};
use crate::index::ByFeeder;
use crate::rules::{Check, Criterion, Finding, Subject, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use std::cmp::Ordering;
use std::sync::Arc;

/// What is kept of a case for the verdict and the report. Each of its checks names its variant.
#[derive(Clone, Debug)]
pub struct Trial {
    pub variant: Variant,
    pub checks: Vec<Check>,
    pub lowest_v: Option<f64>,
    /// Of either polarity.
    pub greatest_rail_v: Option<f64>,
    pub loads: ByFeeder<Load>,
    pub faults: Option<Arc<FaultStudy>>,
}

impl Trial {
    /// A case that has no solution fails. Only an interruption or a failure to write is an error.
    pub fn new(
        variant: Variant,
        study: &Study,
        case: std::result::Result<&Case, &Error>,
        scope: Scope,
        control: Control,
    ) -> Result<Self> {
        let mut trial = Self::unrun(variant, Vec::new());
        match case {
            Ok(case) => trial.take_service(case),
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Output) => {
                return Err(error.clone());
            }
            Err(_) if scope.only_faults => {}
            Err(error) => trial.checks.push(no_solution(error, study)),
        }
        if scope.faults {
            trial.study_faults(study, case.ok(), control)?;
        }

        trial.checks.retain(|check| !study.waives(&check.rule_set, &check.rule));
        trial.variant.name_in(&mut trial.checks);
        Ok(trial.within(scope))
    }

    /// One that was not run, for what these checks say.
    pub fn unrun(variant: Variant, mut checks: Vec<Check>) -> Self {
        variant.name_in(&mut checks);
        Self {
            variant,
            checks,
            lowest_v: None,
            greatest_rail_v: None,
            loads: ByFeeder::new(),
            faults: None,
        }
    }

    fn take_service(&mut self, case: &Case) {
        let results = &case.results;
        let rail_range = results.rail_high.zip(results.rail_low);
        self.greatest_rail_v = rail_range.map(|(high, low)| high.value.max(-low.value));
        self.lowest_v = results.line_low.map(|low| low.value);
        self.loads.clone_from(&case.loads);
        self.checks.clone_from(&case.checks);
    }

    /// Faults that cannot be solved are an error in normal service, and fail any other case.
    fn study_faults(
        &mut self,
        study: &Study,
        loaded: Option<&Case>,
        control: Control,
    ) -> Result<()> {
        match faults::analyse(study, loaded, control) {
            Ok(mut faults) => {
                self.checks.append(&mut faults.checks);
                self.faults = Some(Arc::new(faults));
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) if self.variant == Variant::Normal => return Err(error),
            Err(error) => self.checks.push(no_solution(&error, study)),
        }
        Ok(())
    }

    /// The same with only the checks that a scope asks for.
    pub fn within(&self, scope: Scope) -> Self {
        let mut trial = self.clone();
        trial.checks.retain(|check| match check.subject {
            Subject::Service => !scope.only_faults,
            Subject::Faults => scope.faults,
            Subject::Network => true,
        });
        trial
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::overall(&self.checks)
    }

    /// Why it cannot work at all, if it cannot: dead line, or no solution.
    pub fn breakdown(&self) -> Option<&str> {
        let check = self.checks.iter().find(|check| check.subject == Subject::Network)?;
        Some(&check.note)
    }

    /// Those that cannot work, then by their worst check, then by their lowest voltage.
    /// Figures count as they are written, so the solver's last digits decide nothing.
    pub fn worst_first(&self, other: &Self) -> Ordering {
        let works = |trial: &Self| trial.breakdown().is_none();
        let thousandths = |value: f64| (1000.0 * value).round();
        let margin = |trial: &Self| thousandths(trial.failing_margin_percent());
        let lowest_v = |trial: &Self| thousandths(trial.lowest_v.unwrap_or(f64::INFINITY));

        let by_breakdown = works(self).cmp(&works(other));
        let by_verdict = self.verdict().cmp(&other.verdict()).reverse();
        let by_margin = margin(self).total_cmp(&margin(other));
        let by_voltage = lowest_v(self).total_cmp(&lowest_v(other));
        by_breakdown.then(by_verdict).then(by_margin).then(by_voltage)
    }

    /// The most negative margin of the checks that fail; zero if there is none.
    fn failing_margin_percent(&self) -> f64 {
        let failing = self.checks.iter().filter(|check| check.verdict == Verdict::Fail);
        failing.filter_map(|check| check.margin_percent).fold(0.0, f64::min)
    }
}

/// The failure of a case that could not be solved.
pub fn no_solution(error: &Error, study: &Study) -> Check {
    let finding = Finding::of(1.0, None).noting(error.cause());
    let check = finding.held_to(Criterion::none_allowed("network", "no-solution", ""), study);
    Check { subject: Subject::Network, ..check }
}
