//! Designs that do without one of the best design's purchases. One of them may prove cheaper.

use super::cheapening::{Manner, Tried};
use super::explorer::{Explorer, Passed, is_less};
use super::moves::{self, Ban, Leeway};
use super::standing::Standing;
use crate::design::supply::market::{Purchase, Scheme};
use crate::design::supply::testing::Depth;
use crate::error::Result;

/// So many are shown.
const MOST_ALTERNATIVES: usize = 3;
/// The shares of the budget for finding them, and for running them in full.
const FINDING_SHARE: f64 = 0.12;
const CONFIRMING_SHARE: f64 = 0.15;
/// One whose cases would take more than this share is not begun.
const MOST_CONFIRMING_SHARE: f64 = 0.4;

impl Explorer<'_> {
    /// Schemes that seem to pass without one purchase of the best. A cheaper one becomes the best.
    pub fn seek_alternatives(&mut self) -> Result<Vec<Scheme>> {
        self.allow(FINDING_SHARE);
        let mut found: Vec<Standing> = Vec::new();
        'designs: while let Some(best) = self.best().cloned() {
            let standing = self.stand(&best.scheme, true)?;
            let mut purchases: Vec<Purchase> = best.scheme.purchases().collect();
            purchases.sort_by(|a, b| {
                self.market.article(*b).cost.total_cmp(&self.market.article(*a).cost)
            });

            for purchase in purchases {
                let Some(other) = self.doing_without(&standing, purchase)? else { continue };
                // With no work left for that, it is tried once among the alternatives.
                if is_less(other.total, best.total) && self.tester.work.done < self.budget {
                    self.descend(other.scheme.clone(), self.types[0], Manner::default())?;
                }
                found.push(other);
                if is_less(self.best_total(), best.total) {
                    continue 'designs;
                }
            }
            break;
        }

        found.sort_by(|a, b| a.total.total_cmp(&b.total));
        Ok(found.into_iter().map(|standing| standing.scheme).collect())
    }

    fn doing_without(
        &mut self,
        standing: &Standing,
        purchase: Purchase,
    ) -> Result<Option<Standing>> {
        if !self.has_time() {
            return Ok(None);
        }
        let ban = Ban::Offer(purchase.offer);
        let substation_type =
            if self.market.is_a_site(purchase.offer) { purchase.article } else { self.types[0] };
        let broken = self.after(standing, &standing.scheme.without(purchase.offer), None)?;
        let leeway = Leeway { ban, ..Leeway::free(substation_type) };
        let Some(repaired) = self.repair(broken, leeway)? else { return Ok(None) };

        // Only next to what has changed can anything be saved.
        let mut all = moves::omissions(&repaired.scheme);
        all.extend(moves::substitutions(self.market, &repaired.scheme));
        let mut tried = Tried::in_vain(all);
        self.revive(&mut tried, &standing.scheme, &repaired.scheme);
        self.cheapen(repaired, Manner { ban, ..Manner::default() }, &mut tried).map(Some)
    }

    /// Those of `found`, and of the schemes that have passed on the way, that pass every case of
    /// every kind; the cheapest few. One that only adds to the best is no alternative.
    pub fn confirm_alternatives(&mut self, found: Vec<Scheme>) -> Result<Vec<Passed>> {
        let Some(design) = self.best().map(|best| best.scheme.clone()) else {
            return Ok(Vec::new());
        };
        let design = &design;
        self.allow(CONFIRMING_SHARE);
        let mut schemes = found;
        schemes.extend(self.passed.iter().map(|passed| passed.scheme.clone()));
        schemes.retain(|scheme| design.beyond(scheme).next().is_some());
        schemes.sort_by(|a, b| self.market.price(a).total_cmp(&self.market.price(b)));

        let mut confirmed: Vec<Passed> = Vec::new();
        for scheme in schemes {
            if confirmed.len() == MOST_ALTERNATIVES || !self.has_time() {
                break;
            }
            if confirmed.iter().any(|known| known.scheme == scheme) {
                continue;
            }

            // The outages next to what differs are the likeliest to fail.
            let mut cases = self.tester.all_cases(&scheme);
            if cases.len() as f64 * self.tester.work.of_a_case > MOST_CONFIRMING_SHARE * self.budget
            {
                break;
            }
            let normal = cases[..1].to_vec();
            let changed = scheme.differences(design);
            cases.sort_by_key(|case| {
                case.place.map_or(0, |at| self.market.nearest_m(&changed, at) as u64)
            });
            if self.first_breach(&scheme, &cases)?.is_none() {
                let normal = self.tester.test_cases(&scheme, &normal, Depth::Exact)?.remove(0);
                self.note_pass(&scheme, &normal);
                confirmed.push(Passed {
                    total: self.market.price(&scheme) + normal.losses_cost,
                    scheme,
                });
            }
        }
        Ok(confirmed)
    }

    /// Of those that were confirmed, the ones that differ from the design, the cheapest first.
    /// A design that one of them has displaced joins them, if it has no case that was not run.
    pub fn alternatives_to(&mut self, design: &Scheme, mut confirmed: Vec<Passed>) -> Vec<Passed> {
        for passed in self.passed.clone() {
            let is_whole = self.tester.cases(&passed.scheme).len()
                == self.tester.all_cases(&passed.scheme).len();
            if is_whole && confirmed.iter().all(|known| known.scheme != passed.scheme) {
                confirmed.push(passed);
            }
        }
        confirmed.retain(|other| design.beyond(&other.scheme).next().is_some());
        confirmed.sort_by(|a, b| a.total.total_cmp(&b.total));
        confirmed.truncate(MOST_ALTERNATIVES);
        confirmed
    }
}
