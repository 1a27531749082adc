//! Runs cases of schemes, remembers how they came out, and counts the work.

use super::batch::{Batch, Depth, Ran, Test};
use super::built::{Built, Planned};
use super::demands::Demands;
use super::outcome::Outcome;
use super::services::Services;
use super::work::Work;
use crate::assessment::{Scope, Trial, Variant};
use crate::design::supply::market::{Groundwork, Market, Scheme};
use crate::error::Result;
use crate::simulation::{Control, go_on};
use crate::study::format::OutageKind;
use rayon::prelude::*;
use std::collections::{HashMap, VecDeque};
use std::slice;
use std::sync::Arc;

/// So many schemes are kept as studies, and so many outcomes remembered.
const MOST_BUILT: usize = 64;
const MOST_OUTCOMES: usize = 50_000;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    scheme: Scheme,
    class: &'static str,
    id: String,
    is_exact: bool,
}

pub struct Tester<'a> {
    pub market: &'a Market,
    pub groundwork: &'a Groundwork,
    pub scope: Scope,
    pub demands: Demands,
    /// The kinds of outage that the search looks at. The others wait for the full assessment.
    pub watched: Vec<OutageKind>,
    pub work: Work,
    /// The work at which the job counts as done, for its progress.
    pub expected_work: f64,
    control: Control<'a>,
    services: Services,
    built: VecDeque<(Scheme, Arc<Built>)>,
    outcomes: HashMap<Key, Arc<Outcome>>,
}

impl<'a> Tester<'a> {
    /// Fails if the study is refused with some type of substation, or with some remedy.
    pub fn new(
        market: &'a Market,
        groundwork: &'a Groundwork,
        scope: Scope,
        control: Control<'a>,
    ) -> Result<Self> {
        let stoutest = groundwork.check_offers(market)?;
        let outages = Variant::outages(&stoutest, scope);
        let has_substations = outages.iter().any(|outage| outage.kind() == "substation");
        let watched =
            if has_substations { vec![OutageKind::Substation] } else { OutageKind::ALL.into() };

        Ok(Self {
            market,
            groundwork,
            scope,
            demands: Demands::default(),
            watched,
            work: Work::default(),
            expected_work: f64::INFINITY,
            control,
            services: Services::new(&stoutest, scope.scenarios)?,
            built: VecDeque::new(),
            outcomes: HashMap::new(),
        })
    }

    pub fn has_samples(&self) -> bool {
        self.services.are_sampled()
    }

    /// Normal service first, then the scenarios, and the outages of every kind.
    pub fn all_cases(&mut self, scheme: &Scheme) -> Vec<Planned> {
        self.build(&[scheme])[0].cases.clone()
    }

    /// The same with only the outages that are watched.
    pub fn cases(&mut self, scheme: &Scheme) -> Vec<Planned> {
        self.cases_of_each(slice::from_ref(scheme)).remove(0)
    }

    pub fn cases_of_each(&mut self, schemes: &[Scheme]) -> Vec<Vec<Planned>> {
        let built = self.build(&schemes.iter().collect::<Vec<_>>());
        let is_watched = |case: &&Planned| match &case.variant {
            Variant::Outage { kind, .. } => self.watched.contains(kind),
            _ => true,
        };
        built.iter().map(|own| own.cases.iter().filter(is_watched).cloned().collect()).collect()
    }

    /// Takes a slice that has governed into the sample. False if that changes nothing.
    pub fn add_to_sample(&mut self, variant: &Variant, time_s: f64) -> Result<bool> {
        let is_new = self.services.add_to_sample(variant, time_s)?;
        if is_new {
            self.outcomes.retain(|key, _| key.is_exact);
        }
        Ok(is_new)
    }

    /// The outcomes of some cases of one scheme.
    pub fn test_cases(
        &mut self,
        scheme: &Scheme,
        cases: &[Planned],
        depth: Depth,
    ) -> Result<Vec<Arc<Outcome>>> {
        self.test(&tests_of(scheme, cases), depth)
    }

    /// An outcome for each test, in their order.
    pub fn test(&mut self, tests: &[Test], depth: Depth) -> Result<Vec<Arc<Outcome>>> {
        let will_do: &[bool] = if depth == Depth::Quick { &[true, false] } else { &[true] };
        self.recall_or_run(tests, depth, will_do)
    }

    /// The quick outcomes, even where the exact ones are known.
    pub fn test_on_samples(&mut self, tests: &[Test]) -> Result<Vec<Arc<Outcome>>> {
        self.recall_or_run(tests, Depth::Quick, &[false])
    }

    /// `will_do` says whether a known outcome is to be exact, in the order of preference.
    fn recall_or_run(
        &mut self,
        tests: &[Test],
        depth: Depth,
        will_do: &[bool],
    ) -> Result<Vec<Arc<Outcome>>> {
        let recall =
            |test| will_do.iter().find_map(|is_exact| self.outcomes.get(&key(test, *is_exact)));
        let known: Vec<Option<Arc<Outcome>>> =
            tests.iter().map(|test| recall(test).cloned()).collect();
        let unknown = tests.iter().zip(&known).filter(|(_, known)| known.is_none());
        let unknown: Vec<Test> = unknown.map(|(test, _)| test.clone()).collect();

        if self.outcomes.len() > MOST_OUTCOMES {
            self.outcomes.clear();
        }
        let mut new = VecDeque::new();
        for (test, Ran { outcome, .. }) in unknown.iter().zip(self.run(&unknown, depth)?) {
            let outcome = Arc::new(outcome);
            self.outcomes.insert(key(test, outcome.is_exact), outcome.clone());
            new.push_back(outcome);
        }
        Ok(known.into_iter().filter_map(|known| known.or_else(|| new.pop_front())).collect())
    }

    /// With their whole traffic, for their checks.
    pub fn trials(&mut self, scheme: &Scheme, cases: &[Planned]) -> Result<Vec<Trial>> {
        let runs = self.run(&tests_of(scheme, cases), Depth::Exact)?;
        Ok(runs.into_iter().map(|ran| ran.trial).collect())
    }

    /// In the order of the schemes, of which some may be the same.
    fn build(&mut self, schemes: &[&Scheme]) -> Vec<Arc<Built>> {
        let mut missing: Vec<&Scheme> = schemes.to_vec();
        missing.sort();
        missing.dedup();
        missing.retain(|scheme| self.built.iter().all(|(own, _)| own != *scheme));

        let Self { market, groundwork, scope, .. } = *self;
        let build = |scheme: &&Scheme| {
            (
                (*scheme).clone(),
                Arc::new(Built::new(groundwork.build(market, scheme), scope, &groundwork.given)),
            )
        };
        let new: Vec<_> = missing.par_iter().map(build).collect();
        self.work.done += new.len() as f64 * self.work.of_a_build();
        self.built.extend(new);

        let find = |scheme: &&Scheme| self.built.iter().find(|(own, _)| own == *scheme);
        let all = schemes.iter().filter_map(find).map(|(_, built)| built.clone()).collect();
        self.built.drain(..self.built.len().saturating_sub(MOST_BUILT));
        all
    }

    fn run(&mut self, tests: &[Test], depth: Depth) -> Result<Vec<Ran>> {
        let control = self.control;
        let done = (self.work.done / self.expected_work).min(1.0);
        go_on(control, done)?;

        let built = self.build(&tests.iter().map(|test| &test.scheme).collect::<Vec<_>>());
        let batch = Batch {
            tests,
            built: &built,
            depth,
            scope: self.scope,
            market: self.market,
            services: &self.services,
            demands: &self.demands,
            given: &self.groundwork.given,
        };
        let all = batch.run(&|_| control(done))?;
        for ran in &all {
            self.work.add_run(ran.size, ran.outcome.is_exact);
        }
        Ok(all)
    }
}

fn key(test: &Test, is_exact: bool) -> Key {
    Key { scheme: test.scheme.clone(), class: test.variant.kind(), id: test.variant.id(), is_exact }
}

fn tests_of(scheme: &Scheme, cases: &[Planned]) -> Vec<Test> {
    let test = |case: &Planned| Test { scheme: scheme.clone(), variant: case.variant.clone() };
    cases.iter().map(test).collect()
}
