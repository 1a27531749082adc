//! Logged rail potential against a limit that depends on how long a spell lasts.

use super::log::{Log, MOST_MISSING_SHARE, Sample};
use crate::notation::figure;
use crate::rules::{Finding, against_duration};
use crate::simulation::{self, Extreme, Spells};
use crate::study::Place;
use crate::study::rule_set::{Limit, exceeds};

pub fn finding(log: &Log, place: Place, limit: &Limit) -> Finding {
    let stretches: Vec<&[Sample]> = log.stretches().collect();
    let mut spells = Spells::default();
    for stretch in &stretches {
        spells.merge(&spells_of(stretch, place, limit.lasting, stretches.len() == 1));
    }

    let mut finding = against_duration(&spells, Some(limit));
    finding.doubt = None;
    if !finding.is_beyond(Some(limit)) {
        finding.doubt = cut_off(&stretches, limit).or_else(|| unseen(log));
    }
    finding
}

/// A spell that fills the whole log counts as lasting. One that fills the time between two gaps
/// is only as long as that.
fn spells_of(stretch: &[Sample], place: Place, floor_v: f64, is_whole_log: bool) -> Spells {
    let mut spells = Spells::default();
    if !is_whole_log {
        spells.add(stretch[0].time_s - stretch[0].duration_s, None, &[]);
    }
    for &Sample { time_s, value, .. } in stretch {
        let value = value.abs();
        let above = (value > floor_v).then_some(simulation::Sample { channel: 0, value, place });
        spells.add(time_s, Some(Extreme { value, place, time_s }), above.as_slice());
    }
    spells.finish(stretch[stretch.len() - 1].end_s());
    spells
}

fn cut_off(stretches: &[&[Sample]], limit: &Limit) -> Option<String> {
    let mut ends = stretches.iter().flat_map(|stretch| [stretch[0], stretch[stretch.len() - 1]]);
    let end = ends.find(|end| exceeds(end.value.abs(), limit.lasting))?;
    Some(format!(
        "a spell of {} V, above the lasting limit, touches a gap or an end of the log, \
         so its length is unknown; log for longer",
        figure(end.value.abs())
    ))
}

/// Why the log may have missed a peak, if it may.
fn unseen(log: &Log) -> Option<String> {
    let reason = if log.is_coarse() {
        "its step hides the peaks; log every second, state `sampling` if it holds only changes"
    } else if log.missing_s() > MOST_MISSING_SHARE * log.span_s() {
        "over a tenth of it is gaps; log again, raise `longest_step_s` if it holds only changes"
    } else {
        return None;
    };
    Some(format!("the log gives no pass, since {reason}, or add `judged = false`"))
}
