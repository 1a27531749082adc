//! Assesses many variants of a study on shared traffic, with no report.

use super::case::Case;
use super::dead_line;
use super::in_order::in_order;
use super::scope::Scope;
use super::trial::Trial;
use super::variant::Variant;
use crate::error::Result;
use crate::network::Network;
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;
use std::ops::ControlFlow;

/// A study that is to be assessed in one case.
pub struct Changed<'a> {
    pub variant: Variant,
    pub study: Study,
    /// The traffic that it shares with others; `None` if the change may touch its traffic.
    pub traffic: Option<&'a Traffic>,
    /// Whether it is short-circuited, and whether its service is judged.
    pub scope: Scope,
    /// For an outage, the network before it. What that fed must still be fed.
    pub intact: Option<&'a Network>,
}

/// How a variant fared.
pub struct Attempt {
    pub trial: Trial,
    /// `None` if it could not be run.
    pub case: Option<Case>,
}

/// Assesses what `apply` makes of each change, on all threads. `take` gets the attempts in the
/// order of the changes, until it breaks. Only a few studies and results are held at a time.
pub fn assess_each<'a, Change: Sync>(
    changes: &[Change],
    apply: impl Fn(&Change) -> Result<Changed<'a>> + Sync,
    control: Control,
    take: impl FnMut(Attempt) -> ControlFlow<()> + Send,
) -> Result<()> {
    let work = |number: usize, control: Control| attempt(|| apply(&changes[number]), control);
    in_order(changes.len(), control, work, take)
}

fn attempt<'a>(make: impl Fn() -> Result<Changed<'a>>, control: Control) -> Result<Attempt> {
    let Changed { variant, study, traffic, scope, intact } = make()?;
    if let Some(intact) = intact
        && let Some(dead) = dead_line::left_by_outage(intact, &study)?
    {
        return Ok(Attempt { trial: Trial::unrun(variant, vec![dead]), case: None });
    }

    let traffic = match traffic {
        Some(shared) => shared,
        None => &Traffic::new(&study)?,
    };
    let case = Case::run(study, traffic, control, &mut ());

    // A run that fails takes its study with it. That is too rare to keep a copy of each for.
    let study = match &case {
        Ok(case) => &case.model.study,
        Err(_) => &make()?.study,
    };
    let trial = Trial::new(variant, study, case.as_ref(), scope, &|_| control(1.0))?;
    Ok(Attempt { trial, case: case.ok() })
}

/// The study whose own cases are the variants.
pub struct Base<'a> {
    study: &'a Study,
    traffic: &'a Traffic,
    network: Network,
}

impl<'a> Base<'a> {
    /// `traffic` is the study's own, and is best [held](Traffic::held).
    pub fn new(study: &'a Study, traffic: &'a Traffic) -> Result<Self> {
        Ok(Self { study, traffic, network: Network::new(study)? })
    }

    /// The study in one of its cases.
    pub fn in_case(&self, variant: &Variant, scope: Scope) -> Result<Changed<'_>> {
        let mut changed = Changed {
            variant: variant.clone(),
            study: variant.applied_to(self.study)?,
            traffic: Some(self.traffic),
            scope,
            intact: None,
        };
        match variant {
            Variant::Scenario { .. } if self.study.scenario.is_none() => changed.traffic = None,
            Variant::Normal | Variant::Scenario { .. } => {}
            Variant::Outage { .. } => {
                changed.intact = Some(&self.network);
                // Faults are studied only in the outages of a study's own `[outages]`.
                changed.scope.faults &= self.study.outage_keys.is_some();
            }
        }
        Ok(changed)
    }
}
