//! What the search keeps of one case of one scheme.

use super::demands::Demands;
use super::stress::{Stress, stresses};
use crate::assessment::{Case, Trial};
use crate::design::sizing::LossPrices;
use crate::rules::Check;
use crate::study::Place;
use crate::traffic::Sample;

/// The share of a case that cannot work at all. It is above any that a case which works has.
const BROKEN_SHARE: f64 = 100.0;

#[derive(Clone, Debug)]
pub struct Outcome {
    /// It is of the whole traffic, and not of a sample.
    pub is_exact: bool,
    pub stresses: Vec<Stress>,
    /// The worst check that a design may not have. That of a sample proves nothing.
    pub breach: Option<Box<Check>>,
    /// It has dead line, or no solution.
    pub is_broken: bool,
    /// What its losses cost over the life.
    pub losses_cost: f64,
}

impl Outcome {
    /// `sample` is that which it ran on, if any.
    pub fn new(
        trial: &Trial,
        case: &Case,
        sample: Option<&Sample>,
        demands: &Demands,
        prices: Option<LossPrices>,
    ) -> Self {
        let stresses_of = |check: &Check| stresses(check, demands.allow(check), case, sample);
        Self {
            is_exact: sample.is_none(),
            stresses: trial.checks.iter().flat_map(stresses_of).collect(),
            breach: demands.breach(&trial.checks).cloned().map(Box::new),
            is_broken: false,
            losses_cost: losses_cost(case, prices),
        }
    }

    /// `unfed` are the free sites that nothing feeds. Each that is built on is a step forward.
    pub fn broken(
        breach: Option<&Check>,
        place: Option<Place>,
        unfed: &[Place],
        is_exact: bool,
    ) -> Self {
        let share = BROKEN_SHARE + unfed.len() as f64;
        let place = unfed.get(unfed.len() / 2).copied().or(place);
        let stress =
            Stress { measure: None, share, value: share, place, time_s: None, is_allowed: false };
        Self {
            is_exact,
            stresses: vec![stress],
            breach: breach.cloned().map(Box::new),
            is_broken: true,
            losses_cost: 0.0,
        }
    }

    pub fn holds(&self) -> bool {
        !self.is_broken && self.breach.is_none()
    }
}

/// Of all that is bought or braked, and drives no vehicle: what the network and the stores turn into
/// heat, and what the vehicles burn because the line does not take it.
fn lost_w(case: &Case) -> f64 {
    let Case { model, results, .. } = case;
    let mut in_stores_j = 0.0;
    for (store, totals) in model.study.stores.iter().zip(&results.stores) {
        in_stores_j += totals.taken_j * (1.0 - store.efficiency);
        in_stores_j += totals.given_j * (1.0 / store.efficiency - 1.0);
    }
    (results.energy_j.losses() + results.energy_j.not_taken + in_stores_j) / results.weight_s
}

pub fn losses_cost(case: &Case, prices: Option<LossPrices>) -> f64 {
    prices.map_or(0.0, |prices| prices.per_mean_w * lost_w(case))
}
