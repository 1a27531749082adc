//! The conductance of the track to earth and to structures, in open and in closed formation.
//!
//! The limit holds up to a mean positive rail potential, and above that falls in inverse proportion.

use super::finding::Finding;
use super::needs::unstated_leakage;
use super::worst::greatest_by;
use crate::notation::figure;
use crate::simulation::{Leakage, StrayCurrent};
use crate::study::format::Formation;
use crate::study::rule_set::{Allowed, Measure, Rule, exceeds};
use crate::study::{Place, Study};

/// Of equal cells, that with the highest potential is named. This weight is too small to do more.
const TIE_BREAK_PER_V: f64 = 1e-12;

/// What one rule allows of every cell.
#[derive(Clone, Copy)]
struct Allowance {
    lasting: Allowed,
    /// The mean positive potential up to which that holds.
    reference_v: Option<f64>,
}

/// One cell against one rule.
struct Candidate {
    s_per_km: f64,
    allowed: Allowed,
    place: Place,
    /// The highest mean positive potential in the cell, before it is scaled to the day.
    anodic_v: f64,
}

/// Track whose formation is not stated is judged as either, and fails only if it fails as both.
/// `None` if the rule has no track to apply to.
pub fn of_track(
    stray: StrayCurrent,
    cells: &[Leakage],
    formation: Formation,
    rule: &Rule,
) -> Option<Finding> {
    let study = &stray.model.study;
    let lacks_leakage = cells.iter().any(|cell| {
        let bed = &cell.rails.bed;
        bed.earth_s_per_km.is_none() && bed.formation.is_none_or(|own| own == formation)
    });
    let applies = |cell: &&Leakage| match cell.rails.bed.formation {
        Some(own) => own == formation,
        None => cell.s_per_km.is_some(),
    };
    cells.iter().find(applies)?;

    let own = Allowance::of(study, rule);
    let other = rule_for_the_other(study, formation).and_then(|rule| Allowance::of(study, rule));
    let mut sure = None;
    let mut unsure = None;
    let mut growing_share: f64 = 0.0;
    for cell in cells.iter().filter(applies) {
        let Some(own) = own else { break };
        let Some(candidate) = Candidate::of(stray, cell, own) else { continue };
        growing_share = growing_share.max(candidate.growing_share(stray, own));

        let fails_as_the_other = || {
            let other = other.and_then(|other| Candidate::of(stray, cell, other));
            other.is_some_and(|other| other.fails())
        };
        if cell.rails.bed.formation.is_none() && candidate.fails() && !fails_as_the_other() {
            unsure = candidate.or_worse(unsure);
        } else {
            sure = candidate.or_worse(sure);
        }
    }

    let mut finding = sure.map(|sure| sure.finding(stray)).unwrap_or_default();
    if let Some(mut unsure) = unsure.map(|unsure| unsure.finding(stray)) {
        unsure.excuse("it would pass in the other formation; state `formation`");
        finding = finding.or_surely_worse(unsure, None);
    }
    if let Some(scaling) = stray.scaling() {
        finding.note(scaling);
    }
    finding.growing_share = Some(growing_share);
    if lacks_leakage {
        finding = finding.doubting(unstated_leakage(study));
    }
    Some(finding)
}

fn rule_for_the_other(study: &Study, formation: Formation) -> Option<&Rule> {
    let measure = match formation {
        Formation::Open => Measure::ConductanceClosed,
        Formation::Closed => Measure::ConductanceOpen,
    };
    study.rules().find(|rule| rule.measure == measure)
}

impl Allowance {
    fn of(study: &Study, rule: &Rule) -> Option<Self> {
        let limit = study.limit(rule)?;
        let lasting = Allowed { value: limit.lasting, basis: limit.basis };
        Some(Self { lasting, reference_v: rule.mean_potential_v })
    }
}

impl Candidate {
    /// The conductance of one cell against what a rule allows at its potential.
    fn of(stray: StrayCurrent, cell: &Leakage, allowance: Allowance) -> Option<Self> {
        let Allowance { lasting, reference_v } = allowance;
        let (anodic_v, place) = cell.rails.highest(cell.rails.anodic_v);
        let daily_v = stray.daily_share * anodic_v;

        let allowed_share = reference_v.map_or(1.0, |reference_v| (reference_v / daily_v).min(1.0));
        let allowed = Allowed { value: allowed_share * lasting.value, ..lasting };
        Some(Self { s_per_km: cell.s_per_km?, allowed, place, anodic_v })
    }

    fn share_of_limit(&self) -> f64 {
        self.s_per_km / self.allowed.value
    }

    fn fails(&self) -> bool {
        exceeds(self.share_of_limit(), 1.0)
    }

    /// Of equal ones, the earlier.
    fn or_worse(self, earlier: Option<Self>) -> Option<Self> {
        greatest_by(earlier.into_iter().chain([self]), |candidate| {
            candidate.share_of_limit() + TIE_BREAK_PER_V * candidate.anodic_v
        })
    }

    /// The conductance does not grow with the load, but G·U does, and its limit is G_limit·U_reference.
    fn growing_share(&self, stray: StrayCurrent, allowance: Allowance) -> f64 {
        let Some(reference_v) = allowance.reference_v else { return 0.0 };
        let leaving_ma_per_m = self.s_per_km * stray.daily_share * self.anodic_v;
        leaving_ma_per_m / (allowance.lasting.value * reference_v)
    }

    fn finding(&self, stray: StrayCurrent) -> Finding {
        let daily_v = figure(stray.daily_share * self.anodic_v);
        let finding = Finding::of(self.s_per_km, Some(self.place)).with_limit(self.allowed);
        finding.noting(format!("at a mean positive potential of {daily_v} V"))
    }
}
