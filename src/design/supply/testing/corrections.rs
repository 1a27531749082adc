//! A sample misses some peaks and sees only the mean trip, but it does so alike for designs that are
//! alike. So each case that has been run both ways gives, for each rule, a factor for the cases near it.

use super::built::Planned;
use super::outcome::Outcome;
use super::stress::Stress;
use super::wariness::Wariness;
use crate::rules::{greatest_by, least_by};
use crate::study::geometry::Ways;
use crate::study::rule_set::Measure;
use crate::study::{Place, Study};

/// It is added to both shares before one is divided by the other, since either may be zero.
const FLOOR_SHARE: f64 = 0.1;
/// So much at least does an exact check exceed that is not allowed, for each share and one more.
const LEAST_EXCESS: f64 = 0.005;

#[derive(Default)]
pub struct Corrections {
    pub wariness: Wariness,
    cases: Vec<Correction>,
    /// One for each case in which a rule on trips has failed.
    of_trips: Vec<Factor>,
    /// The true cost of losses over that of the sample.
    losses_factor: Option<f64>,
}

struct Correction {
    case: Planned,
    /// From what is out.
    ways: Option<Ways>,
    factors: Vec<Factor>,
}

#[derive(Clone, Copy)]
struct Factor {
    measure: Option<Measure>,
    /// That of the substation which it is for, if it is for one alone.
    place: Option<Place>,
    times: f64,
}

/// One case, run both ways.
pub struct Compared<'a> {
    pub case: &'a Planned,
    pub exact: &'a Outcome,
    pub sampled: &'a Outcome,
}

impl Corrections {
    pub fn is_empty(&self) -> bool {
        self.cases.is_empty()
    }

    /// After the sample has changed.
    pub fn forget_factors(&mut self) {
        self.cases.clear();
    }

    /// `all` are the cases of one scheme, normal service first.
    pub fn learn(&mut self, study: &Study, all: &[Compared]) {
        let usable = || all.iter().filter(|own| !own.exact.is_broken && !own.sampled.is_broken);
        for compared in usable() {
            self.wariness.learn(compared.exact);
            let failed = compared
                .exact
                .stresses
                .iter()
                .filter(|own| is_of_trips(own.measure) && !own.is_allowed);
            self.of_trips.extend(failed.map(|stress| compared.of_the_worst(stress.measure)));
        }

        for compared in usable() {
            let case = compared.case;
            let factors = self.factors_of(compared);
            let ways =
                case.place.map(|place| study.ways_on_the_ground(place, &study.geometry.abreast));
            self.cases.retain(|known| known.case.variant != case.variant);
            self.cases.push(Correction { case: case.clone(), ways, factors });
        }

        if let Some(normal) = all.first().filter(|normal| normal.sampled.losses_cost > 0.0) {
            self.losses_factor = Some(normal.exact.losses_cost / normal.sampled.losses_cost);
        }
    }

    /// Those for single substations come first.
    fn factors_of(&self, compared: &Compared) -> Vec<Factor> {
        let Compared { case, exact, sampled } = *compared;
        let mut factors = Vec::new();
        for stress in
            exact.stresses.iter().filter(|own| own.measure == Some(Measure::SubstationLoading))
        {
            let is_same =
                |own: &&Stress| own.measure == stress.measure && own.place == stress.place;
            let times =
                sampled.stresses.iter().find(is_same).map(|own| ratio(stress.share, own.share));
            factors.extend(times.map(|times| Factor {
                measure: stress.measure,
                place: stress.place,
                times,
            }));
        }

        for stress in &exact.stresses {
            if factors.iter().any(|known| known.measure == stress.measure && known.place.is_none())
            {
                continue;
            }
            let mut factor = compared.of_the_worst(stress.measure);
            // A trip that passes may be judged on the part within the window, which can be worse.
            if is_of_trips(stress.measure) && stress.is_allowed {
                factor.times = factor.times.min(self.expected_of_trips(case, stress));
            }
            factors.push(factor);
        }
        factors
    }

    /// What failed trips have shown: here, or else in the median.
    fn expected_of_trips(&self, case: &Planned, stress: &Stress) -> f64 {
        let own = self.of_trips.iter().filter(|factor| factor.measure == stress.measure);
        let mut shown: Vec<f64> = own.map(|factor| factor.times).collect();
        shown.sort_by(f64::total_cmp);
        let median = shown.get(shown.len().saturating_sub(1) / 2).copied();
        times(self.factors_near(case), stress).max(median.unwrap_or(usual_factor(stress.measure)))
    }

    /// For each stress of an outcome, by how much it is thought to be beyond what passes.
    pub fn excesses(&self, case: &Planned, outcome: &Outcome) -> Vec<f64> {
        let factors = if outcome.is_exact { &[] } else { self.factors_near(case) };
        let excess = |stress: &Stress| {
            if outcome.is_broken {
                return stress.share;
            }
            if !outcome.is_exact {
                let share = (stress.share + FLOOR_SHARE) * times(factors, stress) - FLOOR_SHARE;
                return share - self.wariness.aim(stress.measure);
            }
            let excess = stress.share - self.wariness.ceiling(stress.measure);
            if stress.is_allowed {
                excess.min(0.0)
            } else {
                excess.max(LEAST_EXCESS * (1.0 + stress.share))
            }
        };
        outcome.stresses.iter().map(excess).collect()
    }

    /// Of the same case if that is known; else of the nearest outage, or of normal service.
    fn factors_near(&self, case: &Planned) -> &[Factor] {
        let same = self.cases.iter().find(|known| known.case.variant == case.variant);
        let nearest = || {
            let distance_m = |known: &Correction| known.ways.as_ref()?.to(case.place?);
            let placed = self.cases.iter().rev().filter(|known| distance_m(known).is_some());
            least_by(placed, |known| distance_m(known).unwrap_or(f64::INFINITY))
        };
        let normal = || self.cases.iter().find(|known| !known.case.is_an_outage());
        same.or_else(nearest).or_else(normal).map_or(&[], |known| &known.factors)
    }

    pub fn losses_cost(&self, normal: &Outcome) -> f64 {
        let factor = self.losses_factor.filter(|_| !normal.is_exact).unwrap_or(1.0);
        factor * normal.losses_cost
    }
}

impl Compared<'_> {
    fn of_the_worst(&self, measure: Option<Measure>) -> Factor {
        let share = |outcome: &Outcome| {
            let own = outcome.stresses.iter().filter(|stress| stress.measure == measure);
            greatest_by(own, |stress| stress.share).map_or(0.0, |stress| stress.share)
        };
        let times = ratio(share(self.exact), share(self.sampled));
        let times = if Wariness::has_a_plateau(measure) { times.min(1.0) } else { times };
        Factor { measure, place: None, times }
    }
}

fn ratio(exact_share: f64, sampled_share: f64) -> f64 {
    (exact_share + FLOOR_SHARE) / (sampled_share + FLOOR_SHARE)
}

fn times(factors: &[Factor], stress: &Stress) -> f64 {
    let applies = |own: &&Factor| {
        own.measure == stress.measure && (own.place.is_none() || own.place == stress.place)
    };
    factors.iter().find(applies).map_or(usual_factor(stress.measure), |own| own.times)
}

/// Until more is known: about what the examples and real cities have shown.
fn usual_factor(measure: Option<Measure>) -> f64 {
    match measure {
        Some(Measure::PowerServed) => 1.5,
        Some(Measure::SubstationLoading | Measure::LineLoading) => 1.15,
        Some(Measure::MeanUsefulVoltage | Measure::FeederLoading) => 1.1,
        _ => 1.0,
    }
}

fn is_of_trips(measure: Option<Measure>) -> bool {
    matches!(measure, Some(Measure::MeanUsefulVoltage | Measure::PowerServed))
}
