//! What the search knows so far, and how much work it may do.

use super::enumeration::Proof;
use super::standing::Standing;
use crate::design::supply::market::{Market, Scheme};
use crate::design::supply::testing::{Corrections, Demands, Tester};
use crate::error::Result;
use crate::rules::least_by;

/// The work of a usual search, as the tester counts it: about 40 s of one processor.
pub const USUAL_WORK: f64 = 6e8;
/// Costs that differ by less than this share are the same.
const SAME_COST_SHARE: f64 = 1e-9;

/// A scheme that has passed all watched cases with their whole traffic.
#[derive(Clone, Debug)]
pub struct Passed {
    pub scheme: Scheme,
    /// Its price, and its losses over the life.
    pub total: f64,
}

pub struct Explorer<'a> {
    pub tester: Tester<'a>,
    pub(super) market: &'a Market,
    pub(super) corrections: Corrections,
    /// In the order in which they were found.
    pub(super) passed: Vec<Passed>,
    /// Of the schemes that do not seem to pass, the one that comes nearest.
    pub(super) closest: Option<Standing>,
    /// The types of substation, that which does best on every site first.
    pub(super) types: Vec<usize>,
    pub proof: Proof,
    /// For all that may be left undone.
    pub(super) budget: f64,
    /// The step that is under way ends once the tester's work has reached this.
    pub(super) deadline: f64,
}

impl<'a> Explorer<'a> {
    /// `effort` is a multiple of the usual work.
    pub fn new(mut tester: Tester<'a>, effort: f64) -> Result<Self> {
        let market = tester.market;
        let budget = effort * USUAL_WORK;
        tester.expected_work = budget;

        let mut stoutest = Vec::new();
        for substation_type in 0..market.type_count() {
            let scheme = market.everything(substation_type);
            let mut cases = tester.cases(&scheme);
            cases.retain(|case| !case.is_an_outage());
            stoutest.push(tester.trials(&scheme, &cases)?);
        }
        tester.demands = Demands::new(&stoutest);

        let mut explorer = Self {
            tester,
            market,
            corrections: Corrections::default(),
            passed: Vec::new(),
            closest: None,
            types: Vec::new(),
            proof: Proof::default(),
            budget,
            deadline: budget,
        };
        explorer.types = explorer.rank_types()?;
        Ok(explorer)
    }

    /// Those that fail even on every site come last, and of the others the dearest first.
    fn rank_types(&mut self) -> Result<Vec<usize>> {
        let mut ranked = Vec::new();
        for substation_type in 0..self.market.type_count() {
            let scheme = self.market.everything(substation_type);
            let standing = self.stand(&scheme, false)?;
            let penalty = if standing.holds() { 0.0 } else { standing.penalty() };
            ranked.push(([penalty, -self.market.price(&scheme)], substation_type));
        }
        ranked.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        Ok(ranked.into_iter().map(|(_, substation_type)| substation_type).collect())
    }

    /// The cheapest that has passed. Of equal ones, that with the fewest purchases, and then the first.
    pub fn best(&self) -> Option<&Passed> {
        let least = self.best_total();
        let cheapest = self.passed.iter().filter(|own| !is_less(least, own.total));
        least_by(cheapest, |own| own.scheme.purchases().count() as f64)
    }

    /// Infinite while nothing has passed.
    pub(super) fn best_total(&self) -> f64 {
        self.passed.iter().map(|own| own.total).fold(f64::INFINITY, f64::min)
    }

    /// Where nothing passes: what came nearest, or else everything.
    pub fn closest(&self) -> Scheme {
        match &self.closest {
            Some(standing) => standing.scheme.clone(),
            None => self.stoutest(),
        }
    }

    pub fn stoutest(&self) -> Scheme {
        self.market.everything(self.types[0])
    }

    /// Gives the next step this share of the budget.
    pub(super) fn allow(&mut self, share: f64) {
        self.deadline = self.tester.work.done + share * self.budget;
    }

    pub(super) fn has_time(&self) -> bool {
        self.tester.work.done < self.deadline
    }
}

/// By more than rounding.
pub fn is_less(cost: f64, other: f64) -> bool {
    cost < other * (1.0 - SAME_COST_SHARE)
}
