//! Runs normal service, then the scenarios, then the outages.

use super::case::Case;
use super::in_order::in_order;
use super::progress::Progress;
use super::scope::Scope;
use super::trial::Trial;
use super::variant::Variant;
use super::variants::{Attempt, Base, assess_each};
use crate::error::{ErrorKind, Result};
use crate::simulation::{Control, Profile};
use crate::study::Study;
use crate::traffic::Traffic;
use std::borrow::Borrow;
use std::ops::ControlFlow;

/// How each case within a scope came out.
#[derive(Clone, Debug)]
pub struct Assessment {
    pub scope: Scope,
    pub normal: Trial,
    pub scenarios: Vec<Trial>,
    /// Worst first.
    pub outages: Vec<Trial>,
    /// Over normal service and every outage that could be run.
    pub envelope: Profile,
}

/// An assessment, with what its job has kept of normal service and of each scenario.
/// Normal service has a solution, unless only faults are judged; a scenario that has none is `None`.
pub struct Assessed<T> {
    pub assessment: Assessment,
    pub normal: Result<T>,
    pub scenarios: Vec<Option<T>>,
}

impl Assessment {
    /// Of one case alone.
    pub fn of(normal: Trial) -> Self {
        Self {
            scope: Scope::default(),
            normal,
            scenarios: Vec::new(),
            outages: Vec::new(),
            envelope: Profile::default(),
        }
    }

    /// The study's traffic, held if outages are to share it.
    pub fn traffic(study: &Study, scope: Scope) -> Result<Traffic> {
        let traffic = Traffic::new(study)?;
        if Variant::outages(study, scope).is_empty() { Ok(traffic) } else { traffic.held(study) }
    }

    /// For a job that keeps no more than the cases.
    pub fn plain(
        study: &Study,
        traffic: &Traffic,
        scope: Scope,
        control: Control,
    ) -> Result<Assessed<Case>> {
        Self::run(study, traffic, scope, control, |study, traffic, control| {
            Case::run(study.clone(), traffic, control, &mut ())
        })
    }

    /// `solve` runs normal service and each scenario, and may keep more of them than their [`Case`].
    /// Normal service and the outages share `traffic`, and each scenario has its own.
    pub fn run<T: Borrow<Case> + Send>(
        study: &Study,
        traffic: &Traffic,
        scope: Scope,
        control: Control,
        solve: impl Fn(&Study, &Traffic, Control) -> Result<T> + Sync,
    ) -> Result<Assessed<T>> {
        let scenario_ids = study.scenario_ids().filter(|_| scope.scenarios);
        let scenarios = scenario_ids.map(|id| study.scenario(id)).collect::<Result<Vec<_>>>()?;
        let outages = Variant::outages(study, scope);

        let progress = Progress::new(control, &[1.0, scenarios.len() as f64, outages.len() as f64]);
        let [in_normal, in_scenarios, in_outages] = [0, 1, 2].map(|part| progress.part(part));
        let trial_of = |study: &Study, solved: &Result<T>, control: Control| {
            let case = solved.as_ref().map(Borrow::borrow);
            Trial::new(Variant::of(study), study, case, scope, &|_| control(1.0))
        };

        let normal = solve(study, traffic, &in_normal);
        if let Err(error) = &normal {
            // Faults need no traffic, so they are studied even if the traffic has no solution.
            let can_go_on = scope.only_faults && error.kind() == ErrorKind::NoSolution;
            if !can_go_on {
                return Err(error.clone());
            }
        }
        let mut assessment = Self { scope, ..Self::of(trial_of(study, &normal, &in_normal)?) };

        let mut kept = Vec::new();
        let run_scenario = |number: usize, control: Control| {
            let scenario = &scenarios[number];
            let solved = Traffic::new(scenario).and_then(|own| solve(scenario, &own, control));
            Ok((trial_of(scenario, &solved, control)?, solved.ok()))
        };
        in_order(scenarios.len(), &in_scenarios, run_scenario, |(trial, solved)| {
            assessment.scenarios.push(trial);
            kept.push(solved);
            ControlFlow::Continue(())
        })?;

        if scope.outages || !outages.is_empty() {
            let normal_case = normal.as_ref().ok().map(Borrow::borrow);
            let base = Base::new(study, traffic)?;
            assessment.try_outages(&base, normal_case, &outages, &in_outages)?;
        }
        Ok(Assessed { assessment, normal, scenarios: kept })
    }

    /// Fills in `outages` and `envelope`.
    fn try_outages(
        &mut self,
        base: &Base,
        normal: Option<&Case>,
        outages: &[Variant],
        control: Control,
    ) -> Result<()> {
        let scope = self.scope;
        let mut merged = normal.filter(|_| scope.outages).map(|case| case.results.clone());
        let apply = |outage: &Variant| base.in_case(outage, scope);
        assess_each(outages, apply, control, |Attempt { trial, case }| {
            self.outages.push(trial);
            if let Some(merged) = &mut merged
                && let Some(case) = case
            {
                merged.merge(case.results);
            }
            ControlFlow::Continue(())
        })?;

        self.outages.sort_by(Trial::worst_first);
        if let Some(normal) = normal
            && let Some(merged) = merged
        {
            self.envelope = Profile::new(&normal.model, &merged);
        }
        Ok(())
    }

    /// Normal service, the scenarios, and the outages.
    pub fn trials(&self) -> impl Iterator<Item = &Trial> {
        [&self.normal].into_iter().chain(&self.scenarios).chain(&self.outages)
    }

    /// The same with only the cases and checks of a narrower scope.
    pub fn within(&self, scope: Scope) -> Self {
        let scenarios = self.scenarios.iter().filter(|_| scope.scenarios);
        let is_wanted = |outage: &&Trial| scope.outages || scope.faults && outage.faults.is_some();
        let outages = self.outages.iter().filter(is_wanted);
        Self {
            scope,
            normal: self.normal.within(scope),
            scenarios: scenarios.map(|trial| trial.within(scope)).collect(),
            outages: outages.map(|trial| trial.within(scope)).collect(),
            envelope: self.envelope.clone(),
        }
    }
}
