//! Every scheme in the order of its price, each run with its whole traffic until a case fails.
//! It assumes nothing, not even that more supply does no harm. So the price that it has reached is
//! a true lower bound, and once that is the cost of the best design, none is cheaper.

use super::explorer::{Explorer, is_less};
use crate::assessment::Variant;
use crate::design::supply::market::{Market, Purchase, Scheme};
use crate::design::supply::testing::{Depth, Planned, Test};
use crate::error::Result;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// So many schemes are run side by side.
const BATCH: usize = 16;
/// Most schemes fail in their first or second case.
const CASES_PER_SCHEME: f64 = 1.5;
/// No more are counted.
const MOST_SCHEMES: usize = 1_000_000;
/// The cases that schemes have last failed in are tried first. So many are remembered.
const MOST_KILLERS: usize = 8;

/// What is known of the schemes that are cheaper than the best.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proof {
    /// No design has a lower price.
    pub least_price: f64,
    /// Every scheme that could cost less than the best has been run.
    pub is_exhaustive: bool,
    /// So many have been run in the order of their prices.
    pub schemes: usize,
}

/// A set of purchases, by their positions in the order of price. They rise.
struct Subset {
    price: f64,
    positions: Vec<usize>,
}

/// Yields each scheme once, the cheapest first.
struct ByPrice<'a> {
    market: &'a Market,
    /// The cheapest first.
    purchases: Vec<Purchase>,
    open: BinaryHeap<Subset>,
}

impl<'a> ByPrice<'a> {
    fn new(market: &'a Market) -> Self {
        let mut purchases: Vec<Purchase> = market.purchases().collect();
        purchases.sort_by(|a, b| market.article(*a).cost.total_cmp(&market.article(*b).cost));
        Self {
            market,
            purchases,
            open: BinaryHeap::from([Subset { price: 0.0, positions: Vec::new() }]),
        }
    }

    /// `stem` with the first purchase from `from` on of an offer that it does not take.
    fn offer(&mut self, stem: &[usize], from: usize) {
        let is_free = |next: &usize| {
            stem.iter().all(|own| self.purchases[*own].offer != self.purchases[*next].offer)
        };
        let Some(next) = (from..self.purchases.len()).find(is_free) else { return };

        let positions = [stem, &[next]].concat();
        let price =
            positions.iter().map(|own| self.market.article(self.purchases[*own]).cost).sum();
        self.open.push(Subset { price, positions });
    }
}

impl Iterator for ByPrice<'_> {
    type Item = Scheme;

    /// A set is followed by itself with one more, and by itself with its last replaced. Neither is cheaper.
    fn next(&mut self) -> Option<Scheme> {
        let Subset { positions, .. } = self.open.pop()?;
        self.offer(&positions, positions.last().map_or(0, |last| last + 1));
        if let Some((last, stem)) = positions.split_last() {
            self.offer(stem, last + 1);
        }
        Some(positions.iter().map(|own| self.purchases[*own]).collect())
    }
}

impl Explorer<'_> {
    /// Whether all schemes that are cheaper than the best could be run with this much work.
    pub(super) fn can_enumerate(&self, work: f64) -> bool {
        let most = self.schemes_within(work).min(MOST_SCHEMES);
        let best = self.best_total();
        ByPrice::new(self.market)
            .nth(most)
            .is_none_or(|next| !is_less(self.market.price(&next), best))
    }

    fn schemes_within(&self, work: f64) -> usize {
        (work / (CASES_PER_SCHEME * self.tester.work.of_a_case + self.tester.work.of_a_build()))
            as usize
    }

    /// Goes on from where it last stopped, until the deadline.
    pub(super) fn enumerate(&mut self) -> Result<()> {
        let market = self.market;
        let mut schemes = ByPrice::new(market).skip(self.proof.schemes).peekable();
        let mut killers = Vec::new();
        loop {
            let best = self.best_total();
            let is_cheaper = |scheme: &Scheme| is_less(market.price(scheme), best);
            self.proof.is_exhaustive = !schemes.peek().is_some_and(is_cheaper);
            self.proof.least_price =
                schemes.peek().map_or(best, |next| market.price(next).min(best));
            if self.proof.is_exhaustive || !self.has_time() {
                return Ok(());
            }

            let count = self.schemes_within(self.deadline - self.tester.work.done).clamp(1, BATCH);
            let batch: Vec<Scheme> =
                (0..count).map_while(|_| schemes.next_if(is_cheaper)).collect();
            self.proof.schemes += batch.len();
            self.sift(batch, &mut killers)?;
        }
    }

    /// Runs one case of each scheme at a time, and notes those that are left at the end.
    fn sift(&mut self, batch: Vec<Scheme>, killers: &mut Vec<Variant>) -> Result<()> {
        let mut left: Vec<Entrant> = Vec::new();
        for (scheme, mut cases) in batch.iter().zip(self.tester.cases_of_each(&batch)) {
            // With a price on losses, normal service may rule a scheme out though it passes.
            let first = usize::from(self.market.losses.is_some());
            let rank = |case: &Planned| {
                killers.iter().position(|own| *own == case.variant).unwrap_or(MOST_KILLERS)
            };
            let normal = cases[0].variant.clone();
            cases[first..].sort_by_key(rank);
            left.push(Entrant { scheme: scheme.clone(), normal, cases });
        }

        for turn in 0.. {
            for Entrant { scheme, normal, .. } in
                left.extract_if(.., |own| own.cases.len() == turn).collect::<Vec<_>>()
            {
                let outcomes = self
                    .tester
                    .test(&[Test { scheme: scheme.clone(), variant: normal }], Depth::Exact)?;
                self.note_pass(&scheme, &outcomes[0]);
            }
            if left.is_empty() {
                break;
            }

            let test = |own: &Entrant| Test {
                scheme: own.scheme.clone(),
                variant: own.cases[turn].variant.clone(),
            };
            let tests: Vec<Test> = left.iter().map(test).collect();
            let outcomes = self.tester.test(&tests, Depth::Exact)?;

            let mut survivors = Vec::new();
            for ((entrant, test), outcome) in left.into_iter().zip(tests).zip(outcomes) {
                let total = self.market.price(&entrant.scheme) + outcome.losses_cost;
                if !outcome.holds() {
                    killers.retain(|own| *own != test.variant);
                    killers.insert(0, test.variant);
                    killers.truncate(MOST_KILLERS);
                } else if test.variant != entrant.normal || is_less(total, self.best_total()) {
                    survivors.push(entrant);
                }
            }
            left = survivors;
        }
        Ok(())
    }
}

/// A scheme that has not failed yet.
struct Entrant {
    scheme: Scheme,
    normal: Variant,
    /// In the order in which they are run.
    cases: Vec<Planned>,
}

// The cheapest is the greatest, and so leaves the heap first.
impl Ord for Subset {
    fn cmp(&self, other: &Self) -> Ordering {
        other.price.total_cmp(&self.price).then_with(|| other.positions.cmp(&self.positions))
    }
}

impl PartialOrd for Subset {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subset {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subset {}
