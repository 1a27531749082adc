//! A scheme as the user would have it: read back from its text, and assessed in every case.
//! Nothing that the search has held or remembered goes into this.

use crate::assessment::{Assessed, Assessment, Case, Scope, Variant};
use crate::design::supply::market::Groundwork;
use crate::design::supply::testing::Demands;
use crate::error::Result;
use crate::rules::{Check, Criterion, Finding, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use crate::study::edit::Edited;
use crate::study::format::OutageKind;

#[derive(Debug)]
pub struct Certified {
    pub text: Edited,
    pub normal: Case,
    pub assessment: Assessment,
    /// Each rule in its worst case.
    pub checks: Vec<Check>,
    /// The worst check that a design may not have.
    pub breach: Option<Check>,
    /// The kinds of the outages that have such a check.
    pub breached_kinds: Vec<OutageKind>,
}

impl Certified {
    /// Fails if normal service cannot be run.
    pub fn new(
        groundwork: &Groundwork,
        text: Edited,
        scope: Scope,
        demands: &Demands,
        control: Control,
    ) -> Result<Self> {
        let study = groundwork.in_its_case(text.study()?)?;
        let traffic = Assessment::traffic(&study, scope)?;
        let Assessed { assessment, normal, .. } =
            Assessment::plain(&study, &traffic, scope, control)?;

        let mut breached_kinds = Vec::new();
        for trial in assessment.outages.iter().filter(|own| demands.breach(&own.checks).is_some()) {
            if let Variant::Outage { kind, .. } = trial.variant {
                breached_kinds.push(kind);
            }
        }
        let mut checks = assessment.checks(&study);
        let breach = demands.breach(assessment.trials().flat_map(|trial| &trial.checks)).cloned();
        checks.extend(
            breach
                .as_ref()
                .filter(|own| own.verdict != Verdict::Fail)
                .map(|own| none_found(own, &study)),
        );
        Ok(Self { text, normal: normal?, checks, breach, breached_kinds, assessment })
    }

    pub fn passes(&self) -> bool {
        self.breach.is_none()
    }
}

/// Makes the verdict a failure where what came nearest fails no check, but is left in doubt.
fn none_found(breach: &Check, study: &Study) -> Check {
    let finding = Finding::of(1.0, None).noting(format!("{} is not assessed", breach.rule));
    finding.held_to(Criterion::none_allowed("design", "none-found", ""), study)
}
