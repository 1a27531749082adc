//! Puts designs to the assessment. Each is read back from its text, so what is judged is what is written.

use super::requirements::Requirements;
use crate::assessment::{Assessment, Base, Scope, Variant, assess_each, no_solution};
use crate::design::sizing::cables::{Design, study_text};
use crate::design::sizing::normal_service::{Runner, SolvedDesign};
use crate::error::{ErrorKind, Result, if_possible};
use crate::rules::{Check, Subject, Verdict};
use crate::study::{Feeder, Study};
use std::ops::ControlFlow;

/// All that a study has: its scenarios, its outages, and faults if it says anything of breakers.
pub fn whole_scope(study: &Study) -> Scope {
    let has_breaker =
        |feeder: &Feeder| feeder.breaker.is_set() || feeder.breaker.breaking_ka.is_some();
    Scope {
        scenarios: study.scenario.is_none() && !study.scenarios.is_empty(),
        outages: true,
        faults: study.feeders.iter().any(has_breaker) || study.faults.clearing_s.is_some(),
        ..Scope::default()
    }
}

pub struct Assessor<'a> {
    pub runner: &'a Runner<'a>,
    /// The study as the user wrote it.
    pub study: &'a Study,
    scope: Scope,
    pub requirements: Requirements,
    /// Each variant is in it at most once.
    binding: Vec<BindingCase>,
}

/// A case that some design has lost a check in.
struct BindingCase {
    variant: Variant,
    /// Whether one of those checks was on short circuits.
    with_faults: bool,
}

/// How a design does in the binding cases and in normal service.
pub enum Tested {
    Holds(Box<SolvedDesign>),
    Loses(Box<Check>),
}

impl Tested {
    pub fn if_it_holds(self) -> Option<SolvedDesign> {
        match self {
            Self::Holds(solved) => Some(*solved),
            Self::Loses(_) => None,
        }
    }
}

impl<'a> Assessor<'a> {
    pub fn new(runner: &'a Runner<'a>, study: &'a Study, scope: Scope) -> Self {
        Self { runner, study, scope, requirements: Requirements::default(), binding: Vec::new() }
    }

    /// False if the sizing is for normal service alone.
    pub fn has_further_cases(&self) -> bool {
        self.scope.outages
    }

    /// Starts afresh with other requirements.
    pub fn require(&mut self, requirements: Requirements) {
        self.requirements = requirements;
        self.binding.clear();
    }

    /// In all cases. `None` if normal service has no solution, or the network is not whole without candidates.
    pub fn assess(&self, study: &Study) -> Result<Option<Assessment>> {
        let control = |_| self.runner.goes_on();
        let assessed = Assessment::plain(study, self.runner.traffic, self.scope, &control);
        Ok(if_possible(assessed)?.map(|assessed| assessed.assessment))
    }

    /// The same for a design with the feeders of `like`.
    pub fn assess_design(
        &self,
        like: &SolvedDesign,
        design: &Design,
    ) -> Result<Option<Assessment>> {
        self.assess(&self.read_back(like, design)?)
    }

    /// Has every later design tested in the cases that this one has lost a check in. False if none is new.
    pub fn bind_lost_cases(&mut self, assessment: &Assessment) -> bool {
        let mut is_any_new = false;
        for trial in assessment.trials() {
            for check in self.requirements.lost_in(trial) {
                let with_faults = check.subject == Subject::Faults;
                let is_bound = self.binding.iter().any(|known| {
                    known.variant == trial.variant && (known.with_faults || !with_faults)
                });
                if !is_bound {
                    self.binding.retain(|known| known.variant != trial.variant);
                    self.binding.push(BindingCase { variant: trial.variant.clone(), with_faults });
                    is_any_new = true;
                }
            }
        }
        is_any_new
    }

    /// Tests a design with the feeders of `like`: in the binding cases, and then in normal service.
    pub fn test(&self, like: &SolvedDesign, design: Design) -> Result<Tested> {
        if let Some(lost) = self.first_lost(like, &design)? {
            return Ok(Tested::Loses(Box::new(lost)));
        }

        let solved = match self.runner.solve_like(like, design) {
            Err(error) if error.kind() == ErrorKind::NoSolution => {
                return Ok(Tested::Loses(Box::new(no_solution(&error, self.study))));
            }
            solved => solved?,
        };
        match solved.case.checks.iter().find(|check| check.verdict == Verdict::Fail) {
            Some(failed) => Ok(Tested::Loses(Box::new(failed.clone()))),
            None => Ok(Tested::Holds(Box::new(solved))),
        }
    }

    /// From the first binding case in which the design loses a check.
    fn first_lost(&self, like: &SolvedDesign, design: &Design) -> Result<Option<Check>> {
        if self.binding.is_empty() {
            return Ok(None);
        }
        let study = self.read_back(like, design)?;
        let base = Base::new(&study, self.runner.traffic)?;

        let apply = |case: &BindingCase| {
            base.in_case(&case.variant, Scope { faults: case.with_faults, ..Scope::default() })
        };
        let mut worst_lost = None;
        assess_each(&self.binding, apply, &|_| self.runner.goes_on(), |attempt| {
            let lost = self.requirements.lost_in(&attempt.trial);
            worst_lost = lost.max_by_key(|check| check.verdict).cloned();
            if worst_lost.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(worst_lost)
    }

    /// The study that a user would load from the design's file.
    fn read_back(&self, like: &SolvedDesign, design: &Design) -> Result<Study> {
        let written = study_text(self.study, &like.study, &like.slots, design)?.study()?;
        written.in_scenario(self.study.scenario_id())
    }
}
