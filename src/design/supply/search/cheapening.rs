//! Gives up one purchase at a time, and repairs what that breaks for less than it saves.

use super::explorer::{Explorer, is_less};
use super::moves::{self, Ban, Leeway, Saving};
use super::standing::{Enough, Standing};
use crate::design::supply::market::Scheme;
use crate::error::Result;
use std::collections::{HashMap, HashSet};

/// A saving that has failed is tried again if one of so many purchases nearest to it has changed.
const NEIGHBOURS: usize = 3;

/// What is known of the savings that have been tried.
#[derive(Default)]
pub struct Tried {
    /// Those that break something, with the penalty for each unit of money that they save.
    harms: HashMap<Saving, f64>,
    /// Those that no repair has made good.
    futile: HashSet<Saving>,
}

/// How one cheapening goes about it.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub ban: Ban,
    /// Smaller substations leave less room to do without one, but are the quicker gain.
    pub omits_first: bool,
}

/// One round through some savings.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    PlainOmissions,
    PlainSubstitutions,
    RepairedOmissions,
    RepairedSubstitutions,
    Investments,
}

impl Tried {
    /// With nothing left to try in this scheme.
    pub fn in_vain(savings: Vec<Saving>) -> Self {
        let harms = savings.iter().map(|saving| (*saving, f64::INFINITY)).collect();
        Self { harms, futile: savings.into_iter().collect() }
    }
}

impl Explorer<'_> {
    /// From a standing that holds to one that holds for less.
    pub(super) fn cheapen(
        &mut self,
        mut standing: Standing,
        manner: Manner,
        tried: &mut Tried,
    ) -> Result<Standing> {
        use Round::*;
        let rounds = match manner.omits_first {
            true => [
                PlainOmissions,
                RepairedOmissions,
                PlainSubstitutions,
                RepairedSubstitutions,
                Investments,
            ],
            false => [
                PlainOmissions,
                PlainSubstitutions,
                RepairedOmissions,
                RepairedSubstitutions,
                Investments,
            ],
        };

        // After any gain it begins again with the first.
        let mut next = 0;
        while next < rounds.len() && self.has_time() {
            let before = standing.total;
            let mut savings = match rounds[next] {
                PlainOmissions | RepairedOmissions => moves::omissions(&standing.scheme),
                _ => moves::substitutions(self.market, &standing.scheme),
            };
            savings.retain(|own| {
                own.instead.is_none_or(|own| !manner.ban.bars(self.market, own.offer))
            });

            standing = match rounds[next] {
                PlainOmissions | PlainSubstitutions => {
                    self.save_plainly(standing, savings, tried)?
                }
                RepairedOmissions | RepairedSubstitutions => {
                    self.save_with_repairs(standing, savings, manner.ban, tried)?
                }
                Investments => self.invest(standing, manner.ban)?,
            };
            next = if is_less(standing.total, before) { 0 } else { next + 1 };
        }
        Ok(standing)
    }

    /// Takes those that break nothing, the greatest first.
    fn save_plainly(
        &mut self,
        mut standing: Standing,
        mut savings: Vec<Saving>,
        tried: &mut Tried,
    ) -> Result<Standing> {
        let market = self.market;
        savings.retain(|saving| !tried.harms.contains_key(saving));
        savings.sort_by(|a, b| b.sum(market).total_cmp(&a.sum(market)));

        let first = standing.clone();
        let mut taken = Vec::new();
        for saving in savings {
            let Some(scheme) = saving.applied_to(&standing.scheme).filter(|_| self.has_time())
            else {
                continue;
            };
            let next = self.after_until(&standing, &scheme, None, Enough::AnyTrouble)?;
            if next.holds() && is_less(next.total, standing.total) {
                taken.push(saving);
                standing = next;
            } else {
                let harm = next.troubled().first().map_or(f64::INFINITY, |worst| worst.penalty);
                tried.harms.insert(saving, harm / saving.sum(market));
            }
        }

        // Together they may break an outage that was far from each.
        if standing.is_fresh {
            return Ok(standing);
        }
        let leeway =
            Leeway { most_price: market.price(&first.scheme), ..Leeway::free(self.types[0]) };
        let repaired = self.repair_in_any_time(standing, leeway)?;
        let gain = repaired.filter(|repaired| is_less(repaired.total, first.total));
        if gain.is_none() {
            tried.harms.extend(taken.into_iter().map(|saving| (saving, 0.0)));
        }
        Ok(gain.unwrap_or(first))
    }

    /// Tries each once, those that break least for what they save first.
    fn save_with_repairs(
        &mut self,
        mut standing: Standing,
        mut savings: Vec<Saving>,
        ban: Ban,
        tried: &mut Tried,
    ) -> Result<Standing> {
        savings.retain(|saving| !tried.futile.contains(saving));
        let harm = |saving: &Saving| tried.harms.get(saving).copied().unwrap_or(0.0);
        savings.sort_by(|a, b| harm(a).total_cmp(&harm(b)));

        for saving in savings {
            let Some(scheme) = saving.applied_to(&standing.scheme).filter(|_| self.has_time())
            else {
                continue;
            };
            let broken = self.after(&standing, &scheme, None)?;
            let losses_cost = broken.total - self.market.price(&scheme);
            let leeway = Leeway {
                most_price: standing.total - losses_cost,
                ban,
                ..Leeway::free(self.types[0])
            };

            let repaired = self.repair(broken, leeway)?;
            if let Some(repaired) = repaired.filter(|own| is_less(own.total, standing.total)) {
                self.revive(tried, &standing.scheme, &repaired.scheme);
                standing = repaired;
            } else if self.has_time() {
                tried.futile.insert(saving);
            }
        }
        Ok(standing)
    }

    /// Forgets the failures next to where a scheme has gained something.
    pub(super) fn revive(&self, tried: &mut Tried, before: &Scheme, after: &Scheme) {
        for gained in after.beyond(before) {
            let mut near = self.market.near(self.market.offers[gained.offer].centre());
            near.retain(|offer| after.takes(*offer));
            near.truncate(NEIGHBOURS);
            tried.futile.retain(|saving| !near.contains(&saving.given_up.offer));
            tried.harms.retain(|saving, _| !near.contains(&saving.given_up.offer));
        }
    }
}
