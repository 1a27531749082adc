//! Changes a scheme where it is in trouble, one purchase at a time, until it seems to pass.

use super::explorer::{Explorer, USUAL_WORK};
use super::moves::{self, Leeway};
use super::standing::{Enough, Standing, Strain, Trouble};
use crate::assessment::Variant;
use crate::design::supply::market::{OfferIndex, Scheme};
use crate::design::supply::testing::{Depth, Test};
use crate::error::Result;
use crate::rules::greatest_by;
use crate::study::Place;
use crate::study::rule_set::Measure;
use std::collections::HashSet;

/// A repair within a price gives up after so many steps.
const MOST_STEPS: usize = 40;
/// An open-ended one may take so many more for each offer.
const STEPS_PER_OFFER: usize = 3;
/// So many of the cases in trouble are tried in one step, and for each so many of its best moves.
const CASES_TRIED: usize = 2;
const MOVES_TRIED: usize = 3;
/// A step must lower the penalty by this share.
const LEAST_GAIN_SHARE: f64 = 0.05;
/// A move that costs nothing counts as costing this share of the dearest that is tried.
const FREE_MOVE_SHARE: f64 = 0.05;
/// Beyond this excess, vehicles that are starved get a substation without a trial of anything else.
const STARVED_EXCESS: f64 = 0.5;

/// A repair on which an answer depends may take this share of the budget, or of the usual one.
const REPAIR_SHARE: f64 = 0.4;

/// A move, with what it gains in one case for each unit of money.
struct Rated {
    scheme: Scheme,
    merit: f64,
}

impl Explorer<'_> {
    /// `None` if it does not come to pass within the leeway. Outages are heeded once all else passes.
    pub(super) fn repair(
        &mut self,
        mut standing: Standing,
        leeway: Leeway,
    ) -> Result<Option<Standing>> {
        let further_steps =
            if leeway.is_open_ended() { STEPS_PER_OFFER * self.market.offers.len() } else { 0 };
        let mut visited = HashSet::new();

        for _ in 0..MOST_STEPS + further_steps {
            if standing.holds() && !(standing.has_outages && standing.is_fresh) {
                standing = self.stand(&standing.scheme, true)?;
            }
            if standing.holds() {
                return Ok(Some(standing));
            }
            self.note_if_closest(&standing);
            visited.insert(standing.scheme.clone());

            let may_go_on = self.has_time() || leeway.outlasts_time;
            let next = if may_go_on { self.step(&standing, leeway, &visited)? } else { None };
            let Some(next) = next else { break };
            standing = next;
        }
        Ok(None)
    }

    /// For a repair on which an answer depends. It has time of its own, and after that goes on buying
    /// what is nearest to the trouble.
    pub(super) fn repair_in_any_time(
        &mut self,
        standing: Standing,
        leeway: Leeway,
    ) -> Result<Option<Standing>> {
        let deadline = self.deadline;
        let allowance = REPAIR_SHARE * self.budget.max(USUAL_WORK);
        self.deadline = deadline.max(self.tester.work.done + allowance);
        let repaired =
            self.repair(standing, Leeway { outlasts_time: leeway.is_open_ended(), ..leeway });
        self.deadline = deadline;
        repaired
    }

    pub(super) fn note_if_closest(&mut self, standing: &Standing) {
        // A scheme whose outages have not been looked at is further off than any whose have.
        let is_closer = |than: &Standing| match standing.has_outages == than.has_outages {
            true => standing.penalty() < (1.0 - LEAST_GAIN_SHARE) * than.penalty(),
            false => standing.has_outages,
        };
        if self.closest.as_ref().is_none_or(is_closer) {
            self.closest = Some(standing.clone());
        }
    }

    fn step(
        &mut self,
        standing: &Standing,
        leeway: Leeway,
        visited: &HashSet<Scheme>,
    ) -> Result<Option<Standing>> {
        let troubled = standing.troubled();
        let worst = troubled[0];
        let is_starved = leeway.is_open_ended() && worst.trouble.is_some_and(is_starved);
        if is_starved && let Some(scheme) = self.with_more(standing, worst, leeway, true) {
            return self.after(standing, &scheme, Some(&worst.case.variant)).map(Some);
        }

        let aim = standing.penalty() - LEAST_GAIN_SHARE * worst.penalty;
        let mut most_hopeful = None;
        let cases_tried = if self.has_time() { CASES_TRIED } else { 0 };
        for strain in troubled.iter().take(cases_tried) {
            let rated = self.rated_moves(standing, strain, leeway, visited)?;
            for Rated { scheme, .. } in rated.iter().take(MOVES_TRIED) {
                let enough = Enough::Penalty(aim);
                let next =
                    self.after_until(standing, scheme, Some(&strain.case.variant), enough)?;
                if next.holds() || next.penalty() < aim {
                    return Ok(Some(next));
                }
            }
            let buys_more =
                |own: &Rated| self.market.price(&own.scheme) > self.market.price(&standing.scheme);
            most_hopeful = most_hopeful.or(rated.into_iter().find(buys_more).map(|own| own.scheme));
        }

        // Only the worst place of each rule is seen, so a purchase may show no gain and yet be needed.
        let forced = most_hopeful.or_else(|| self.with_more(standing, worst, leeway, false));
        match forced.filter(|scheme| {
            self.market.price(scheme) < leeway.most_price && !visited.contains(scheme)
        }) {
            Some(scheme) => self.after(standing, &scheme, Some(&worst.case.variant)).map(Some),
            None => Ok(None),
        }
    }

    /// Those that help in this one case, the best buy first.
    fn rated_moves(
        &mut self,
        standing: &Standing,
        strain: &Strain,
        leeway: Leeway,
        visited: &HashSet<Scheme>,
    ) -> Result<Vec<Rated>> {
        let market = self.market;
        let own = &standing.scheme;
        let variant = &strain.case.variant;
        let place = self.place_of(own, strain);
        let mut schemes =
            moves::towards(market, own, place, self.offer_that_is_out(own, variant), leeway);
        schemes.retain(|scheme| !visited.contains(scheme));

        let tests = [own]
            .into_iter()
            .chain(&schemes)
            .map(|scheme| Test { scheme: scheme.clone(), variant: variant.clone() });
        let outcomes = self.tester.test(&tests.collect::<Vec<_>>(), Depth::Quick)?;
        let penalties: Vec<f64> =
            outcomes.iter().map(|outcome| self.strain(&strain.case, outcome).penalty).collect();

        let outlay = |scheme: &Scheme| (market.price(scheme) - market.price(own)).max(0.0);
        let least_outlay =
            FREE_MOVE_SHARE * schemes.iter().map(outlay).fold(f64::MIN_POSITIVE.sqrt(), f64::max);
        let mut rated = Vec::new();
        for (scheme, penalty) in schemes.iter().zip(&penalties[1..]) {
            let gain = penalties[0] - penalty;
            if gain > LEAST_GAIN_SHARE * strain.penalty {
                rated.push(Rated {
                    scheme: scheme.clone(),
                    merit: gain / outlay(scheme).max(least_outlay),
                });
            }
        }
        rated.sort_by(|a, b| b.merit.total_cmp(&a.merit));
        Ok(rated)
    }

    /// With the nearest thing that it lacks: a substation, or with `only_sites` false anything.
    fn with_more(
        &self,
        standing: &Standing,
        strain: &Strain,
        leeway: Leeway,
        only_sites: bool,
    ) -> Option<Scheme> {
        let market = self.market;
        let scheme = &standing.scheme;
        let dearest = |offer: &OfferIndex| market.stoutest_of(*offer, leeway.substation_type);
        let is_lacking = |offer: &OfferIndex| {
            let more = market.price(&scheme.with(dearest(offer)));
            let is_of_use = match scheme.takes(*offer) {
                true => !only_sites && more > market.price(scheme),
                false => !only_sites || market.is_a_site(*offer),
            };
            is_of_use && more < leeway.most_price && !leeway.ban.bars(market, *offer)
        };

        // Insulation is the one remedy that is sure to lessen leakage, and it helps with little else.
        let is_of_leakage = strain
            .trouble
            .and_then(|trouble| trouble.measure)
            .is_some_and(Measure::follows_leakage);
        let mut near = market.near(self.place_of(scheme, strain));
        near.retain(is_lacking);
        let apt =
            near.iter().find(|offer| market.offers[**offer].kind.is_insulation() == is_of_leakage);
        Some(scheme.with(dearest(apt.or(near.first())?)))
    }

    /// A trouble with no place is sought at the offer that is furthest from any purchase.
    fn place_of(&self, scheme: &Scheme, strain: &Strain) -> Place {
        let market = self.market;
        strain.trouble.and_then(|trouble| trouble.place).unwrap_or_else(|| {
            let gap_m = |place: &Place| {
                let distances_m =
                    scheme.purchases().map(|own| market.distance_m(own.offer, *place));
                distances_m.fold(f64::INFINITY, f64::min)
            };
            let centres = market.offers.iter().map(|offer| offer.centre());
            greatest_by(centres, gap_m).expect("a market has an offer")
        })
    }

    /// The ids of a purchase's equipment begin with its own.
    fn offer_that_is_out(&self, scheme: &Scheme, variant: &Variant) -> Option<OfferIndex> {
        let Variant::Outage { element, .. } = variant else { return None };
        let is_out = |id: &str| {
            element.strip_prefix(id).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
        };
        scheme.purchases().find(|own| is_out(&self.market.article(*own).id)).map(|own| own.offer)
    }
}

fn is_starved(Trouble { excess, measure, .. }: Trouble) -> bool {
    let is_of_supply = matches!(
        measure,
        None | Some(Measure::MinVoltage | Measure::MeanUsefulVoltage | Measure::PowerServed)
    );
    is_of_supply && excess > STARVED_EXCESS
}
