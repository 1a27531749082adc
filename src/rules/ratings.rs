//! Currents against what the equipment can carry.

use super::{Evidence, Finding, greatest};
use crate::error::listed_plain;
use crate::notation::{duration, figure};
use crate::simulation::{Outcome, QUARTER_HOUR_S};
use crate::study::rule_set::{Rule, WINDOWS_S};

fn unrated<'a>(ids: impl Iterator<Item = &'a String>) -> Option<String> {
    let ids: Vec<_> = ids.collect();
    (!ids.is_empty()).then(|| format!("no rating is stated for {}", listed_plain(ids, 4)))
}

/// A substation's RMS current over each standard window, and last over all time.
pub fn substation_rms_a(outcome: &Outcome, index: usize) -> Vec<(f64, f64)> {
    let moving = WINDOWS_S.map(|window_s| {
        (window_s, outcome.moving.highest_a(outcome.feeders_a.len() + index, window_s))
    });
    moving
        .into_iter()
        .chain([(f64::INFINITY, outcome.substations[index].current_a.rms())])
        .collect()
}

pub fn substations(evidence: Evidence, rule: &Rule) -> Finding {
    let working = || {
        evidence
            .model
            .study
            .substations
            .iter()
            .enumerate()
            .filter(|substation| substation.1.groups > 0)
    };
    let cases = working().filter_map(|(index, substation)| {
        let (rating_a, limit) = (
            substation.rating_a? * f64::from(substation.groups),
            rule.limit_for_class(substation.duty_class.as_ref())?,
        );
        let case = |(window_s, amps): (f64, f64)| {
            let (percent, allowed) = (100.0 * amps / rating_a, limit.for_duration(window_s));
            // Of equal ones the longest is named.
            (
                percent / allowed.0 + 1e-9 * window_s.min(1e5).ln(),
                (percent, allowed, window_s, amps, &substation.id),
            )
        };
        greatest(substation_rms_a(evidence.outcome, index).into_iter().map(case))
    });
    let finding = greatest(cases).map(|(_, (percent, allowed, window_s, amps, id))| {
        let over = if window_s.is_finite() {
            duration(window_s)
        } else {
            "the whole window, taken as continuous".into()
        };
        Finding { limit: Some(allowed), ..Finding::on(percent, id) }
            .noting(format!("{} A RMS over {over}", figure(amps)))
    });
    Finding {
        doubt: unrated(working().filter(|s| s.1.rating_a.is_none()).map(|s| &s.1.id)),
        ..finding.unwrap_or_default()
    }
}

pub fn feeders(evidence: Evidence, rule: &Rule) -> Finding {
    let (feeders, window_s) =
        (&evidence.model.study.feeders, rule.window_s.unwrap_or(QUARTER_HOUR_S));
    let loadings = feeders.iter().enumerate().filter_map(|(index, feeder)| {
        let amps = evidence.outcome.moving.highest_a(index, window_s);
        Some((100.0 * amps / feeder.continuous_a()?, (amps, &feeder.id)))
    });
    let finding = greatest(loadings).map(|(percent, (amps, id))| {
        Finding::on(percent, id).noting(format!(
            "{} A RMS over {}",
            figure(amps),
            duration(window_s)
        ))
    });
    let lacking = feeders
        .iter()
        .filter(|feeder| feeder.in_service && !feeder.is_switch && feeder.continuous_a().is_none());
    Finding { doubt: unrated(lacking.map(|feeder| &feeder.id)), ..finding.unwrap_or_default() }
}

pub fn contact_line(evidence: Evidence, rule: &Rule) -> Finding {
    let (model, window_s) = (evidence.model, rule.window_s.unwrap_or(QUARTER_HOUR_S));
    let loadings = model.grid.places.iter().enumerate().filter_map(|(point, place)| {
        let rating_a = model.study.tracks[place.track].line_rating_a?;
        let amps = evidence.outcome.line_a.highest_a(point, window_s);
        Some((100.0 * amps / rating_a, (amps, *place)))
    });
    let finding = greatest(loadings).map(|(percent, (amps, place))| {
        Finding::of(percent, Some(place)).noting(format!(
            "{} A RMS over {}",
            figure(amps),
            duration(window_s)
        ))
    });
    Finding {
        doubt: unrated(
            model
                .study
                .tracks
                .iter()
                .filter(|track| track.line_rating_a.is_none())
                .map(|track| &track.id),
        ),
        ..finding.unwrap_or_default()
    }
}
