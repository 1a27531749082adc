//! The current that leaves each metre of track, as a daily mean.

use super::electrodes;
use super::finding::Finding;
use super::worst::greatest;
use crate::simulation::{Leakage, StrayCurrent};
use crate::study::rule_set::Limit;

/// In mA/m, where it is greatest. Track with no stated leakage has no figure.
pub fn per_length(stray: StrayCurrent, cells: &[Leakage], limit: Option<&Limit>) -> Finding {
    let leaving = cells.iter().filter_map(|cell| {
        // Within a cell the potential may rise above that of its worse end.
        let worse_end = usize::from(cell.leaving[1] > cell.leaving[0]);
        let overshoot_ma_per_m = cell.s_per_km? * cell.rails.overshoot_v.max(0.0);
        let ma_per_m = cell.leaving[worse_end] + overshoot_ma_per_m;
        Some((stray.daily_share * ma_per_m, cell.rails.ends[worse_end]))
    });
    let mut finding = match greatest(leaving) {
        Some((ma_per_m, place)) => Finding::of(ma_per_m, Some(place)),
        None => Finding::default(),
    };

    if let Some(limit) = limit {
        finding = electrodes::added_to(finding, stray, cells, limit);
    }
    if finding.value.is_some()
        && let Some(scaling) = stray.scaling()
    {
        finding.note(scaling);
    }
    finding
}
