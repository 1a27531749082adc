//! Why each thing is bought: the check that fails without it, found with the whole traffic.

use super::explorer::{Explorer, Passed, is_less};
use crate::design::supply::market::{Purchase, Scheme};
use crate::design::supply::testing::{Depth, Planned};
use crate::error::Result;
use crate::rules::Check;

/// So many of the nearest outages are ranked on the sample.
const OUTAGES_RANKED: usize = 3;

#[derive(Clone, Debug)]
pub enum Reason {
    /// Without it, this does not pass.
    Needed(Box<Check>),
    /// All passes without it, but the losses would cost so much more.
    Pays { losses_cost: f64 },
    /// The sizing of the feeders has chosen it.
    Sized,
}

impl Explorer<'_> {
    /// The best design, with a reason for each purchase. What has none is first given up.
    pub fn best_with_reasons(&mut self) -> Result<Option<(Passed, Vec<Reason>)>> {
        'designs: while let Some(best) = self.best().cloned() {
            let mut reasons = Vec::new();
            for purchase in best.scheme.purchases() {
                match self.reason(&best, purchase)? {
                    Some(reason) => reasons.push(reason),
                    None => continue 'designs,
                }
            }
            return Ok(Some((best, reasons)));
        }
        Ok(None)
    }

    /// `None` if the design is no dearer without it. That one is then noted as passed.
    fn reason(&mut self, design: &Passed, purchase: Purchase) -> Result<Option<Reason>> {
        let scheme = design.scheme.without(purchase.offer);
        let cases = self.likeliest_first(&scheme, purchase)?;
        if let Some(breach) = self.first_breach(&scheme, &cases)? {
            return Ok(Some(Reason::Needed(Box::new(breach))));
        }

        let normal = self.tester.cases(&scheme)[..1].to_vec();
        let normal = self.tester.test_cases(&scheme, &normal, Depth::Exact)?.remove(0);
        self.note_pass(&scheme, &normal);
        let total = self.market.price(&scheme) + normal.losses_cost;
        let losses_cost = total - design.total + self.market.article(purchase).cost;
        Ok(is_less(design.total, total).then_some(Reason::Pays { losses_cost }))
    }

    /// The cases of every kind. Normal service leads if it seems to fail, as the plainer reason.
    fn likeliest_first(&mut self, scheme: &Scheme, missing: Purchase) -> Result<Vec<Planned>> {
        let market = self.market;
        let watched = self.tester.cases(scheme);
        let mut cases = self.tester.all_cases(scheme);
        let rank = |case: &Planned| {
            let is_watched = watched.iter().any(|own| own.variant == case.variant);
            let distance_m =
                case.place.map_or(0.0, |place| market.distance_m(missing.offer, place));
            (case.is_an_outage(), !is_watched, distance_m as u64)
        };
        cases.sort_by_key(rank);

        let ranked = (cases.iter().filter(|case| !case.is_an_outage()).count() + OUTAGES_RANKED)
            .min(cases.len());
        let outcomes = self.tester.test_cases(scheme, &cases[..ranked], Depth::Quick)?;
        let mut strains: Vec<_> =
            cases.iter().zip(&outcomes).map(|(case, own)| self.strain(case, own)).collect();
        let leading = usize::from(strains[0].trouble.is_some());
        strains[leading..].sort_by(|a, b| b.penalty.total_cmp(&a.penalty));

        cases.splice(..ranked, strains.into_iter().map(|strain| strain.case));
        Ok(cases)
    }

    /// With the outages that are not watched.
    pub fn passes_every_case(&mut self, scheme: &Scheme) -> Result<bool> {
        let cases = self.tester.all_cases(scheme);
        Ok(self.first_breach(scheme, &cases)?.is_none())
    }

    /// Runs the cases with their whole traffic, ever more at once, until one does not pass.
    pub(super) fn first_breach(
        &mut self,
        scheme: &Scheme,
        mut cases: &[Planned],
    ) -> Result<Option<Check>> {
        let mut at_once = 1;
        while !cases.is_empty() {
            let (now, later) = cases.split_at(at_once.min(cases.len()));
            let outcomes = self.tester.test_cases(scheme, now, Depth::Exact)?;
            if let Some(breach) = outcomes.iter().find_map(|outcome| outcome.breach.as_deref()) {
                return Ok(Some(breach.clone()));
            }
            cases = later;
            at_once *= 2;
        }
        Ok(None)
    }
}
