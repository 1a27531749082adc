//! Current that leaves the rails.

use super::check::greatest;
use super::{Evidence, Finding};
use crate::error::listed;
use crate::notation::{duration, short};
use crate::simulation::{MeanRails, Model, Outcome};

/// The factor from the window's mean to the mean of 24 h, and how it came about.
pub fn daily_share(model: &Model, outcome: &Outcome) -> (f64, Option<String>) {
    let window_s = outcome.end_s - outcome.start_s;
    if !outcome.is_steady() && window_s >= 86_399.0 {
        return (1.0, None);
    }
    let window = if outcome.is_steady() { "steady operation".into() } else { format!("a window of {}", duration(window_s)) };
    match model.study.service_hours_per_day {
        Some(service_h) => {
            let hours = if outcome.is_steady() { service_h } else { service_h.max(window_s / 3600.0) };
            (hours / 24.0, Some(format!("{window} stands for the day, scaled by {}/24 h", short(hours, 2))))
        }
        None => (1.0, Some(format!("{window} stands for the day, unscaled"))),
    }
}

/// Why leakage cannot be judged everywhere, if it cannot.
fn unstated_leakage(model: &Model) -> Option<String> {
    let tracks = model.study.tracks.iter().filter(|track| track.bed.pieces(track.end_m).any(|piece| piece.2.earth_s_per_km.is_none()));
    let ids: Vec<_> = tracks.map(|track| &track.id).collect();
    (!ids.is_empty()).then(|| format!("no leakage is stated for {}", listed(ids, 4).replace('`', "")))
}

/// S/km times V is mA/m.
pub fn per_length(evidence: Evidence) -> Finding {
    let (share, scaling) = daily_share(evidence.model, evidence.outcome);
    let leaving = MeanRails::all(evidence.model, evidence.outcome).filter_map(|cell| {
        let (volts, place) = cell.highest(cell.anodic_v);
        Some((cell.bed.earth_s_per_km? * volts * share, place))
    });
    let mut finding = greatest(leaving).map(|(value, place)| Finding::of(value, Some(place))).unwrap_or_default();
    finding.notes.extend(scaling.filter(|_| finding.value.is_some()));
    finding.doubt = unstated_leakage(evidence.model);
    finding
}
