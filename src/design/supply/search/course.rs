//! The steps of the search in their order, each with its share of the work.

use super::cheapening::Manner;
use super::explorer::{Explorer, is_less};
use super::moves::Ban;
use crate::design::supply::market::Scheme;
use crate::error::Result;
use crate::study::OfferKind;
use crate::study::format::OutageKind;

/// The shares of the budget: for the descents, for trying every cheaper scheme if that can be
/// finished, and else for a lower bound.
const DESCENT_SHARE: f64 = 0.7;
const PROOF_SHARE: f64 = 0.8;
const BOUND_SHARE: f64 = 0.02;
/// A further descent is begun only with this share left.
const LEAST_DESCENT_SHARE: f64 = 0.2;

impl Explorer<'_> {
    /// `start` is a scheme that is thought to be near the answer.
    pub fn search(&mut self, start: Option<Scheme>) -> Result<()> {
        self.allow(DESCENT_SHARE);
        let first_type = self.types[0];
        let start = start
            .unwrap_or_else(|| self.market.proposal(&self.tester.groundwork.given, first_type));
        self.descend(start, first_type, Manner::default())?;
        self.do_without_each_kind()?;

        // Few large substations and many small ones are too far apart for one descent to find both.
        let manner = Manner { omits_first: true, ..Manner::default() };
        for substation_type in self.types.clone() {
            if self.is_worth_another_descent() {
                self.descend(Scheme::default(), substation_type, manner)?;
            }
        }

        // A descent can miss what passes, since it is led by samples.
        for scheme in [self.closest(), self.stoutest()] {
            if self.best().is_none() && self.passes_every_case(&scheme)? && self.verify(&scheme)? {
                self.allow(DESCENT_SHARE);
                self.descend(scheme, first_type, Manner::default())?;
            }
        }

        if self.best().is_none() {
            let stoutest = self.stand(&self.stoutest(), false)?;
            if !stoutest.holds() {
                self.note_if_closest(&stoutest);
            }
        }

        let can_finish = self.can_enumerate(PROOF_SHARE * self.budget);
        self.allow(if can_finish { 2.0 * PROOF_SHARE } else { BOUND_SHARE });
        self.enumerate()?;
        Ok(())
    }

    /// One substation may stand for many pieces of insulation, and no single change leads from one
    /// to the other. So each kind that the best design has is barred in turn.
    fn do_without_each_kind(&mut self) -> Result<()> {
        let market = self.market;
        let mut barred: Vec<OfferKind> = Vec::new();
        while let Some(best) = self.best().cloned().filter(|_| self.is_worth_another_descent()) {
            let mut kinds = best.scheme.purchases().map(|own| market.offers[own.offer].kind);
            let Some(kind) = kinds.find(|kind| !barred.contains(kind)) else { break };
            barred.push(kind);

            let ban = Ban::Kind(kind);
            let allowed = |scheme: &Scheme| -> Scheme {
                scheme.purchases().filter(|own| !ban.bars(market, own.offer)).collect()
            };
            let all_else = allowed(&self.stoutest());
            if self.stand(&all_else, false)?.holds() {
                self.descend(
                    allowed(&best.scheme),
                    self.types[0],
                    Manner { ban, ..Manner::default() },
                )?;
            }

            // What was barred may now take the place of part of the rest.
            if let Some(better) = self.best().filter(|own| is_less(own.total, best.total)) {
                self.descend(better.scheme.clone(), self.types[0], Manner::default())?;
            }
        }
        Ok(())
    }

    /// Not if every cheaper scheme can be run at once.
    fn is_worth_another_descent(&self) -> bool {
        let has_time = self.deadline - self.tester.work.done > LEAST_DESCENT_SHARE * self.budget;
        has_time && !self.can_enumerate(BOUND_SHARE * self.budget)
    }

    /// Has the search heed these kinds of outage too. False if it does already.
    pub fn watch(&mut self, kinds: impl Iterator<Item = OutageKind>) -> bool {
        let before = self.tester.watched.len();
        for kind in kinds {
            if !self.tester.watched.contains(&kind) {
                self.tester.watched.push(kind);
            }
        }

        let is_any_new = self.tester.watched.len() > before;
        if is_any_new {
            self.passed.clear();
            self.closest = None;
            self.proof = Default::default();
        }
        is_any_new
    }
}
