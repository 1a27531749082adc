//! The highest leakage with which some checks all pass.
//!
//! It is found by the secant rule on logarithms, where the value is nearly a straight line.

use super::leakage::{capped, highest_s_per_km, three_digits_below};
use crate::assessment::Case;
use crate::error::Result;
use crate::rules::{Check, greatest};
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;

/// Beyond this many node-slices, the search runs a digest of the traffic.
const CHEAP_RUN_NODE_SLICES: u64 = 1_000_000;
/// A digest is taken to understate the value by this factor, so that one full run confirms its cap.
const DIGEST_ALLOWANCE: f64 = 1.03;

/// The most caps that are tried.
const MOST_STEPS: i32 = 14;
/// The search gives up below this leakage.
const LEAST_S_PER_KM: f64 = 1e-5;

/// Until a cap passes, the value is taken to be in proportion to it, and the aim is this share low.
const FIRST_UNDERSHOOT: f64 = 0.002;
/// The factor by which that share grows with each cap that fails.
const UNDERSHOOT_GROWTH: f64 = 3.0;
/// The secant aims at this share of the limit, so as to land on the passing side.
const AIMED_SHARE: f64 = 0.999;
/// A guess goes at least this part of the way from the passing cap to the failing one.
const LEAST_STRIDE: f64 = 0.05;
/// And at most this part, so that the bracket narrows whichever side the guess falls on.
const MOST_STRIDE: f64 = 0.95;
/// Stands in for a share of zero, which has no logarithm.
const LEAST_SHARE: f64 = 1e-9;

/// The search ends when a cap passes with more than this share of the limit.
const CLOSE_ENOUGH_SHARE: f64 = 0.995;
/// It also ends when the failing cap is within this factor of the passing one.
const CLOSE_ENOUGH_RATIO: f64 = 1.005;

/// A cap on the leakage, and what the worst of the checks gives with it.
#[derive(Clone, Copy)]
struct Probe {
    s_per_km: f64,
    share_of_limit: f64,
}

/// Whether the case is so short that a search can run it in full for each cap.
pub fn is_cheap(case: &Case) -> bool {
    let node_slices = case.results.slices * case.model.circuit.size as u64;
    node_slices <= CHEAP_RUN_NODE_SLICES
}

/// What a search has found.
pub enum Found {
    /// With this cap in S/km, all the checks pass.
    Cap(f64),
    /// No cap was found for the check at this position.
    Hopeless(usize),
}

/// Searches for one cap for all of `checks`, which have failed in `case`.
pub fn search(
    case: &Case,
    checks: &[&Check],
    traffic: &Traffic,
    control: Control,
) -> Result<Found> {
    let is_cheap = is_cheap(case);
    let traffic = if is_cheap { traffic } else { &case.results.sampled_traffic() };
    let mut study = with_only_the_rules_of(checks, &case.model.study);
    study.timing.coupled &= is_cheap;

    let shares_at = |s_per_km: f64| -> Result<Vec<f64>> {
        let run = Case::run(capped(&study, s_per_km), traffic, &|_| control(0.0), &mut ())?;
        let own = |check: &Check| run.checks.iter().find(|own| own.is_of_same_rule(check));
        Ok(checks.iter().map(|check| own(check).map_or(0.0, share_of_limit)).collect())
    };
    let given_s_per_km = highest_s_per_km(&study);
    let given_shares: Vec<f64> = checks.iter().map(|check| share_of_limit(check)).collect();

    // A digest is scaled so that it gives the values of the whole run.
    let mut scales = vec![1.0; checks.len()];
    if !is_cheap {
        let of_both = given_shares.iter().zip(shares_at(given_s_per_km)?);
        scales = of_both.map(|(whole, digest)| DIGEST_ALLOWANCE * whole / digest).collect();
    }

    let (share_of_limit, mut worst) =
        greatest(given_shares.into_iter().zip(0..)).unwrap_or_default();
    let as_given = Probe { s_per_km: given_s_per_km, share_of_limit };
    let cap = secant_search(as_given, |s_per_km| {
        let shares = shares_at(s_per_km)?;
        let scaled = shares.iter().zip(&scales).map(|(share, scale)| share * scale);
        let (share, position) = greatest(scaled.zip(0..)).unwrap_or_default();
        worst = position;
        Ok(share)
    })?;
    Ok(cap.map_or(Found::Hopeless(worst), Found::Cap))
}

fn with_only_the_rules_of(checks: &[&Check], study: &Study) -> Study {
    let mut study = study.clone();
    for set in &mut study.rule_sets {
        set.rule.retain(|rule| {
            checks.iter().any(|check| check.rule_set == set.id && check.rule == rule.id)
        });
    }
    study.rule_sets.retain(|set| !set.rule.is_empty());
    study
}

pub fn share_of_limit(check: &Check) -> f64 {
    check.value.zip(check.limit).map_or(0.0, |(value, limit)| value / limit)
}

/// Narrows a bracket between a cap that fails and one that passes, and gives the latter.
fn secant_search(
    mut failing: Probe,
    mut share_at: impl FnMut(f64) -> Result<f64>,
) -> Result<Option<f64>> {
    let mut passing: Option<Probe> = None;
    for step in 0..MOST_STEPS {
        let guess_s_per_km = match passing {
            None => extrapolated_s_per_km(failing, step),
            Some(passing) if is_close_enough(passing, failing) => break,
            Some(passing) => interpolated_s_per_km(passing, failing),
        };
        if guess_s_per_km.is_nan() || guess_s_per_km < LEAST_S_PER_KM {
            break;
        }

        let s_per_km = three_digits_below(guess_s_per_km);
        let share_of_limit = share_at(s_per_km)?;
        if share_of_limit <= 1.0 {
            passing = Some(Probe { s_per_km, share_of_limit: share_of_limit.max(LEAST_SHARE) });
        } else {
            failing = Probe { s_per_km, share_of_limit };
        }
    }
    Ok(passing.map(|probe| probe.s_per_km))
}

fn is_close_enough(passing: Probe, failing: Probe) -> bool {
    passing.share_of_limit > CLOSE_ENOUGH_SHARE
        || failing.s_per_km < CLOSE_ENOUGH_RATIO * passing.s_per_km
}

fn extrapolated_s_per_km(failing: Probe, step: i32) -> f64 {
    let undershoot = FIRST_UNDERSHOOT * UNDERSHOOT_GROWTH.powi(step);
    failing.s_per_km / (failing.share_of_limit * (1.0 + undershoot))
}

fn interpolated_s_per_km(passing: Probe, failing: Probe) -> f64 {
    let wanted_rise = (AIMED_SHARE / passing.share_of_limit).ln();
    let whole_rise = (failing.share_of_limit / passing.share_of_limit).ln();
    let stride = (wanted_rise / whole_rise).clamp(LEAST_STRIDE, MOST_STRIDE);
    passing.s_per_km * (failing.s_per_km / passing.s_per_km).powf(stride)
}
