//! Runs cases of many schemes side by side.

use super::built::Built;
use super::demands::Demands;
use super::outcome::Outcome;
use super::services::Services;
use super::work::Size;
use crate::assessment::{Attempt, Base, Changed, Scope, Trial, Variant, assess_each, no_solution};
use crate::design::supply::market::{Market, Scheme};
use crate::error::{Error, ErrorKind, Result};
use crate::network::{Network, Supply};
use crate::rules::Subject;
use crate::simulation::Control;
use crate::study::{Place, Study};
use crate::traffic::Sample;
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Arc;

/// A sample is read at places no closer than this.
const SAMPLE_STEP_M: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    /// On the sample, unless there is none or the exact outcome is known.
    Quick,
    Exact,
}

/// One case of one scheme.
#[derive(Clone)]
pub struct Test {
    pub scheme: Scheme,
    pub variant: Variant,
}

/// What one test gave.
pub struct Ran {
    pub trial: Trial,
    pub outcome: Outcome,
    /// `None` if it did not come to an end.
    pub size: Option<Size>,
}

pub struct Batch<'a> {
    pub tests: &'a [Test],
    /// One for each test.
    pub built: &'a [Arc<Built>],
    pub depth: Depth,
    pub scope: Scope,
    pub market: &'a Market,
    pub services: &'a Services,
    pub demands: &'a Demands,
    /// The study that offers them.
    pub given: &'a Study,
}

impl<'a> Batch<'a> {
    /// In the order of the tests. A case that is refused fails, and those after it go on.
    pub fn run(&self, control: Control) -> Result<Vec<Ran>> {
        let base_of = |built: &'a Arc<Built>| {
            let study = built.study.as_ref().map_err(Error::clone)?;
            Base::new(study, &self.services.of(&Variant::Normal).whole)
        };
        let bases: Vec<Result<Base>> = self.built.par_iter().map(base_of).collect();
        let changed = |number: &usize| self.changed(&self.tests[*number], &bases[*number]);

        let mut all = Vec::new();
        while all.len() < self.tests.len() {
            let rest: Vec<usize> = (all.len()..self.tests.len()).collect();
            let ended = assess_each(&rest, changed, control, |attempt| {
                let number = all.len();
                let study = || changed(&number).ok().map(|changed| changed.study);
                all.push(self.ran(&self.tests[number], attempt, study));
                ControlFlow::Continue(())
            });

            match ended {
                Err(error) if error.kind() == ErrorKind::Input => {
                    let test = &self.tests[all.len()];
                    let checks = vec![no_solution(&error, self.given)];
                    let trial = Trial::unrun(test.variant.clone(), checks);
                    all.push(self.ran(test, Attempt { trial, case: None }, || None));
                }
                ended => ended?,
            }
        }
        Ok(all)
    }

    fn sample(&self, test: &Test) -> Option<&'a Sample> {
        self.services.of(&test.variant).sample.as_ref().filter(|_| self.depth == Depth::Quick)
    }

    fn changed<'b>(&'b self, test: &Test, base: &'b Result<Base>) -> Result<Changed<'b>> {
        let mut changed =
            base.as_ref().map_err(Error::clone)?.in_case(&test.variant, self.scope)?;
        changed.traffic = Some(&self.services.of(&test.variant).whole);
        if let Some(sample) = self.sample(test) {
            changed.traffic = Some(&sample.traffic);
            changed.study.timing.coupled = false;
            changed.study.profile_step_m = changed.study.profile_step_m.max(SAMPLE_STEP_M);
        }
        Ok(changed)
    }

    /// `study` makes that of the case again.
    fn ran(
        &self,
        test: &Test,
        Attempt { trial, case }: Attempt,
        study: impl Fn() -> Option<Study>,
    ) -> Ran {
        let sample = self.sample(test);
        let size = case.as_ref().map(Size::of);
        let outcome = match case.filter(|_| trial.breakdown().is_none()) {
            Some(case) => {
                let mut outcome =
                    Outcome::new(&trial, &case, sample, self.demands, self.market.losses);
                for stress in &mut outcome.stresses {
                    stress.place = self.on_given_tracks(&case.model.study, stress.place);
                }
                outcome
            }
            None => {
                let study = study();
                let unfed = self.unfed_sites(&test.scheme, study.as_ref());
                let dead = trial.checks.iter().find(|check| check.subject == Subject::Network);
                let place = study.and_then(|study| self.on_given_tracks(&study, dead?.place));
                Outcome::broken(dead, place, &unfed, sample.is_none())
            }
        };
        Ran { trial, outcome, size }
    }

    /// A scenario may have other tracks than those on which the offers lie.
    fn on_given_tracks(&self, study: &Study, place: Option<Place>) -> Option<Place> {
        self.given.same_place_as(study, place?)
    }

    /// The free sites at which a case has no supply; all of them if it has no study.
    fn unfed_sites(&self, scheme: &Scheme, study: Option<&Study>) -> Vec<Place> {
        let network = study.and_then(|study| Network::new(study).ok().zip(Some(study)));
        let is_unfed = |place: &Place| {
            let Some((network, study)) = &network else { return true };
            let own = study.same_place_as(self.given, *place);
            own.is_some_and(|own| network.topology.supply[network.section_at(own)] != Supply::Fed)
        };

        let mut unfed = Vec::new();
        for (index, offer) in self.market.offers.iter_enumerated() {
            if self.market.is_a_site(index) && !scheme.takes(index) {
                unfed.extend(offer.legs.iter().map(|leg| leg.ends()[0]).find(is_unfed));
            }
        }
        unfed
    }
}
