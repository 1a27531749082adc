//! Buys what pays for itself by lower losses.

use super::explorer::{Explorer, is_less};
use super::moves::{self, Ban, Investment};
use super::standing::Standing;
use crate::design::supply::testing::{Depth, Test};
use crate::error::Result;

/// So many are run side by side.
const BATCH: usize = 16;

impl Explorer<'_> {
    /// The most rewarding first, for as long as each still pays and all holds.
    pub(super) fn invest(&mut self, mut standing: Standing, ban: Ban) -> Result<Standing> {
        if self.market.losses.is_none() {
            return Ok(standing);
        }
        for investment in self.rewarding(&standing, ban)? {
            let Some(scheme) = investment.applied_to(&standing.scheme).filter(|_| self.has_time())
            else {
                continue;
            };
            if is_less(self.stand(&scheme, false)?.total, standing.total) {
                let whole = self.stand(&scheme, true)?;
                if whole.holds() {
                    standing = whole;
                }
            }
        }
        Ok(standing)
    }

    /// Those that would each lower the total alone, as far as half the time that is left allows.
    fn rewarding(&mut self, standing: &Standing, ban: Ban) -> Result<Vec<Investment>> {
        let market = self.market;
        let normal = &standing.strains[0].case.variant;
        let mut hopeful = Vec::new();
        for investment in moves::investments(market, &standing.scheme) {
            // Nothing can save more than all the losses.
            if let Some(scheme) = investment.applied_to(&standing.scheme)
                && market.price(&scheme) < standing.total
                && !ban.bars(market, investment.bought.offer)
            {
                hopeful.push((investment, Test { scheme, variant: normal.clone() }));
            }
        }
        hopeful
            .sort_by(|(_, a), (_, b)| market.price(&a.scheme).total_cmp(&market.price(&b.scheme)));

        let end = f64::midpoint(self.tester.work.done, self.deadline);
        let mut ranked = Vec::new();
        for batch in hopeful.chunks(BATCH) {
            if self.tester.work.done > end {
                break;
            }
            let tests: Vec<Test> = batch.iter().map(|(_, test)| test.clone()).collect();
            for ((investment, test), outcome) in
                batch.iter().zip(self.tester.test(&tests, Depth::Quick)?)
            {
                let total = market.price(&test.scheme) + self.corrections.losses_cost(&outcome);
                if !outcome.is_broken && is_less(total, standing.total) {
                    ranked.push((total, *investment));
                }
            }
        }
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Ok(ranked.into_iter().map(|(_, investment)| investment).collect())
    }
}
