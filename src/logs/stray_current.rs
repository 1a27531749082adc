//! The stray current that logged rail potential drives through the leakage that the study states.

use super::daily_mean::{DailyMean, LEAST, Polarised};
use super::log::Log;
use super::matching::Matched;
use super::{electrodes, suspicions};
use crate::notation::figure;
use crate::rules::{Evidence, Finding};
use crate::simulation::Leakage;
use crate::study::format::Sampling;
use crate::study::rule_set::{Limit, exceeds};
use crate::study::{Place, SAME_PLACE_M};

/// Instants that are further apart may keep step with the headway, and so miss every train.
const LONGEST_STEP_S: f64 = 60.0;
/// Fewer instants than this do not give a mean.
const LEAST_INSTANTS: usize = 100;

/// In mA/m: the conductance in S/km times the daily mean of the positive potential.
pub fn finding(
    log: &Log,
    matched: &Matched,
    place: Place,
    evidence: Evidence,
    limit: &Limit,
) -> Finding {
    let unknown = |doubt: &str| Finding { place: Some(place), ..Finding::unknown(doubt) };
    let stray = evidence.stray();
    let cells = stray.leakage();
    let cells: Vec<&Leakage> = cells.iter().filter(|cell| touches(cell, place)).collect();
    let Some(s_per_km) = conductance_s_per_km(&cells) else {
        return unknown("no leakage is stated where the log was taken; add `earth_s_per_km`");
    };
    let fails_at = |mean_v: f64| exceeds(s_per_km * mean_v, limit.lasting);
    let at_mean = |mean_v: f64, basis: &str| {
        let note = format!("{} V {basis}, at the stated {} S/km", figure(mean_v), figure(s_per_km));
        Finding::of(s_per_km * mean_v, Some(place)).noting(note)
    };

    let as_read = Polarised::new(log, matched, 1.0);
    let Some(mean) = as_read.daily_mean(evidence.results) else {
        let least_v = as_read.least_v();
        return if fails_at(least_v) {
            at_mean(least_v, LEAST)
        } else {
            unknown(
                "the log takes in neither a day nor the study's window; \
                 log for 24 h, or add `judged = false`",
            )
        };
    };
    let mut finding = at_mean(mean.volts, mean.basis);
    if fails_at(mean.volts) {
        return finding;
    }

    finding = finding.doubting(too_coarse(log, &mean));
    if fails_at(mean.at_most_v) {
        finding.doubt(
            "it would fail if its gaps were as bad as the worst that it shows; \
             log again, or give each unbroken part its own measurement",
        );
    }
    let of_run_v = stray.daily_share * anodic_v(&cells);
    let raised_by = if of_run_v > 0.0 { (mean.volts / of_run_v).max(1.0) } else { 1.0 };
    let with_electrodes =
        s_per_km * mean.volts + electrodes::ma_per_m(stray, log, place, raised_by);
    if exceeds(with_electrodes, limit.lasting) {
        finding.doubt(format!(
            "with the electrodes near it, it may come to {} mA/m; measure their current",
            figure(with_electrodes)
        ));
    }
    if suspicions::may_be_reversed(log, matched)
        && let Some(turned) = Polarised::new(log, matched, -1.0).daily_mean(evidence.results)
        && fails_at(turned.volts)
    {
        finding.doubt(
            "its mean has the other sign than the run's, and the other way round it fails; \
             check the leads, and state `opposite_sign` as true or false",
        );
    }
    finding
}

fn touches(cell: &Leakage, place: Place) -> bool {
    let [from, to] = cell.rails.ends;
    let reach_m = from.at_m - SAME_PLACE_M..=to.at_m + SAME_PLACE_M;
    from.track == place.track && reach_m.contains(&place.at_m)
}

/// To earth and to structures. Where it changes, the greater counts.
fn conductance_s_per_km(cells: &[&Leakage]) -> Option<f64> {
    let stated = cells.iter().map(|cell| cell.rails.bed.earth_s_per_km.and(cell.s_per_km));
    stated.collect::<Option<Vec<f64>>>()?.into_iter().reduce(f64::max)
}

/// The mean positive potential in the run.
fn anodic_v(cells: &[&Leakage]) -> f64 {
    cells.iter().flat_map(|cell| cell.rails.anodic_v).fold(0.0, f64::max)
}

/// The positive part of a mean is less than the mean of the positive part.
fn too_coarse(log: &Log, mean: &DailyMean) -> Option<&'static str> {
    let is_sparse = log.is_coarser_than(LONGEST_STEP_S) || mean.values < LEAST_INSTANTS;
    match log.measurement.keys.sampling {
        _ if !log.is_coarse() => None,
        Some(Sampling::Instant) if is_sparse => {
            Some("so few instants may miss the trains; log at least 100, and one a minute")
        }
        Some(Sampling::Instant | Sampling::Changes) => None,
        Some(Sampling::Mean) => Some(
            "in a mean, positive and negative potentials cancel; log instants, or add `judged = false`",
        ),
        None => Some(
            "if the values are means, positive and negative potentials have cancelled; state `sampling`",
        ),
    }
}
