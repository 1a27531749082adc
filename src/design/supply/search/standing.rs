//! How far a scheme is from passing, case by case.

use super::explorer::Explorer;
use crate::assessment::Variant;
use crate::design::supply::market::{OfferIndex, Scheme};
use crate::design::supply::testing::{Depth, Outcome, Planned, Stress};
use crate::error::Result;
use crate::study::Place;
use crate::study::rule_set::Measure;

/// A penalty begins this far below a limit, so that a strain is passed on before it is a failure.
const SOFT_SHARE: f64 = 0.04;
/// An outage whose value is within this share of that of normal service has no trouble of its own.
const SAME_VALUE_SHARE: f64 = 1e-3;
/// A change reaches the outages as far as so many places that have any.
const NEAR_PLACES: usize = 4;
/// So many cases are run before it is first asked whether that is enough.
const FIRST_CASES: usize = 2;
/// Outages within this distance of each other are at one place.
const SAME_SITE_M: f64 = 30.0;

/// A check that is thought to fail.
#[derive(Clone, Copy, Debug)]
pub struct Trouble {
    /// Beyond what passes, as a share.
    pub excess: f64,
    pub measure: Option<Measure>,
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Strain {
    pub case: Planned,
    /// The sum of the squares of its excesses.
    pub penalty: f64,
    /// The worst.
    pub trouble: Option<Trouble>,
}

#[derive(Clone, Debug)]
pub struct Standing {
    pub scheme: Scheme,
    pub strains: Vec<Strain>,
    pub has_outages: bool,
    /// No strain is taken over from another scheme.
    pub is_fresh: bool,
    /// Its price, and its losses over the life.
    pub total: f64,
}

/// When the cases that are left need not be run, since the scheme is turned down anyway.
#[derive(Clone, Copy)]
pub enum Enough {
    Never,
    AnyTrouble,
    /// There is trouble, and the penalty has reached this.
    Penalty(f64),
}

impl Standing {
    pub fn holds(&self) -> bool {
        self.strains.iter().all(|strain| strain.trouble.is_none())
    }

    pub fn penalty(&self) -> f64 {
        self.strains.iter().map(|strain| strain.penalty).sum()
    }

    /// The cases in trouble. Outages come last, and otherwise the worst first.
    pub fn troubled(&self) -> Vec<&Strain> {
        let mut troubled: Vec<&Strain> =
            self.strains.iter().filter(|own| own.trouble.is_some()).collect();
        troubled.sort_by(|a, b| {
            let by_class = a.case.is_an_outage().cmp(&b.case.is_an_outage());
            by_class.then(b.penalty.total_cmp(&a.penalty))
        });
        troubled
    }
}

impl Explorer<'_> {
    /// In all watched cases, or in those that are no outages.
    pub(super) fn stand(&mut self, scheme: &Scheme, has_outages: bool) -> Result<Standing> {
        let mut cases = self.tester.cases(scheme);
        cases.retain(|case| has_outages || !case.is_an_outage());
        let mut standing = self.stand_in(scheme, &cases)?;
        standing.has_outages = has_outages;
        Ok(standing)
    }

    /// Of a scheme that differs a little. Outages far from the changes keep their strains, but for `also`.
    pub(super) fn after(
        &mut self,
        before: &Standing,
        scheme: &Scheme,
        also: Option<&Variant>,
    ) -> Result<Standing> {
        self.after_until(before, scheme, also, Enough::Never)
    }

    /// The same, the nearest outages first. One that has had enough lacks some of its strains.
    pub(super) fn after_until(
        &mut self,
        before: &Standing,
        scheme: &Scheme,
        also: Option<&Variant>,
        enough: Enough,
    ) -> Result<Standing> {
        if !before.has_outages {
            return self.stand(scheme, false);
        }
        let Division { run, kept } = self.divide(before, scheme, also);

        let mut count = if matches!(enough, Enough::Never) { run.len() } else { FIRST_CASES };
        loop {
            // Those that have been run are remembered.
            let mut standing = self.stand_in(scheme, &run[..count.min(run.len())])?;
            standing.is_fresh = kept.is_empty() && count >= run.len();
            standing.strains.extend(kept.iter().cloned());

            let is_enough = match enough {
                Enough::Never => false,
                Enough::AnyTrouble => !standing.holds(),
                Enough::Penalty(most) => !standing.holds() && standing.penalty() >= most,
            };
            if is_enough || count >= run.len() {
                return Ok(standing);
            }
            count *= 2;
        }
    }

    fn divide(&mut self, before: &Standing, scheme: &Scheme, also: Option<&Variant>) -> Division {
        let market = self.market;
        let cases = self.tester.cases(scheme);
        let changed = scheme.differences(&before.scheme);
        let reaches_m: Vec<f64> =
            changed.iter().map(|offer| self.reach_m(*offer, &cases)).collect();
        let is_near = |case: &Planned| {
            let Some(place) = case.place else { return true };
            let mut all = changed.iter().zip(&reaches_m);
            all.any(|(offer, reach_m)| market.distance_m(*offer, place) <= *reach_m)
        };

        let mut division = Division { run: Vec::new(), kept: Vec::new() };
        for case in cases {
            match before.strains.iter().find(|old| old.case.variant == case.variant) {
                Some(old) if !is_near(&case) && also != Some(&case.variant) => {
                    division.kept.push(old.clone())
                }
                _ => division.run.push(case),
            }
        }

        // What has changed is felt least in its own outage.
        division.run[1..].sort_by_key(|case| {
            let distance_m = case.place.map_or(0.0, |place| market.nearest_m(&changed, place));
            (case.is_an_outage() && distance_m < SAME_SITE_M, distance_m as u64)
        });
        division
    }

    /// How far from an offer the outages feel what is bought there.
    fn reach_m(&self, offer: OfferIndex, cases: &[Planned]) -> f64 {
        let places = cases.iter().filter_map(|case| case.place);
        let mut distances_m: Vec<f64> =
            places.map(|place| self.market.distance_m(offer, place)).collect();
        distances_m.retain(|distance_m| distance_m.is_finite());
        distances_m.sort_by(f64::total_cmp);
        distances_m.dedup_by(|next, last| *next - *last < SAME_SITE_M);
        distances_m.get(NEAR_PLACES - 1).map_or(f64::MAX, |last_m| last_m + SAME_SITE_M)
    }

    /// The first of the cases is normal service.
    fn stand_in(&mut self, scheme: &Scheme, cases: &[Planned]) -> Result<Standing> {
        let outcomes = self.tester.test_cases(scheme, cases, Depth::Quick)?;
        let normal = &outcomes[0];
        let excesses = self.corrections.excesses(&cases[0], normal);

        let strain_of = |(case, outcome): (&Planned, &std::sync::Arc<Outcome>)| {
            // A trouble that normal service has too is mended there, and must not count twice.
            let is_inherited = |stress: &Stress, excess: f64| {
                let mut of_normal = normal.stresses.iter().zip(&excesses);
                case.is_an_outage()
                    && of_normal.any(|(own, own_excess)| {
                        is_same(own, stress) && (*own_excess > 0.0 || excess <= 0.0)
                    })
            };
            self.strain_without(case, outcome, is_inherited)
        };
        Ok(Standing {
            scheme: scheme.clone(),
            strains: cases.iter().zip(&outcomes).map(strain_of).collect(),
            has_outages: true,
            is_fresh: true,
            total: self.market.price(scheme) + self.corrections.losses_cost(normal),
        })
    }

    /// Of one case alone.
    pub(super) fn strain(&self, case: &Planned, outcome: &Outcome) -> Strain {
        self.strain_without(case, outcome, |_, _| false)
    }

    fn strain_without(
        &self,
        case: &Planned,
        outcome: &Outcome,
        is_left_out: impl Fn(&Stress, f64) -> bool,
    ) -> Strain {
        let mut strain = Strain { case: case.clone(), penalty: 0.0, trouble: None };
        for (stress, excess) in
            outcome.stresses.iter().zip(self.corrections.excesses(case, outcome))
        {
            if is_left_out(stress, excess) {
                continue;
            }
            strain.penalty += (excess + SOFT_SHARE).max(0.0).powi(2);
            if excess > strain.trouble.map_or(0.0, |worst| worst.excess) {
                let place = stress.place.or(case.place);
                strain.trouble = Some(Trouble { excess, measure: stress.measure, place });
            }
        }
        strain
    }
}

fn is_same(one: &Stress, other: &Stress) -> bool {
    one.measure == other.measure
        && one.place.map(|own| own.track) == other.place.map(|own| own.track)
        && (one.value - other.value).abs() <= SAME_VALUE_SHARE * one.value.abs()
}

/// The cases of a changed scheme.
struct Division {
    /// Normal service is the first.
    run: Vec<Planned>,
    kept: Vec<Strain>,
}
