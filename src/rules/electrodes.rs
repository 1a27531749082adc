//! Current that leaves the traction circuit by a bond or a device, judged where it leaves.
//!
//! The limit is for each metre of track, and no standard says how much track an electrode stands
//! for. So its current is added to the leakage of a length around it, with that of the others there.

use super::{Finding, exceeds, greatest};
use crate::notation::figure;
use crate::simulation::{Leakage, Outlet, Stray};
use crate::study::Place;

/// If the study does not state that length, it lies between these.
const SPREAD_M: [f64; 2] = [100.0, 1000.0];

struct Drain<'a> {
    id: &'a str,
    place: Place,
    /// A daily mean.
    amps: f64,
}

/// The worst place, if it is beyond `limit`. Otherwise the rails' own leakage governs.
pub fn beyond(stray: Stray, cells: &[Leakage], limit: f64) -> Option<Finding> {
    let study = &stray.model.study;
    let drains = drains(stray);
    let [short_m, long_m] = study.electrode_spread_m.map_or(SPREAD_M, |stated_m| [stated_m; 2]);
    let over = |spread_m: f64| {
        worst(stray, cells, &drains, spread_m).filter(|found| exceeds(found.share_of(None), limit))
    };

    let mut finding = over(short_m)?;
    match over(long_m) {
        Some(anyway) => finding = anyway,
        None => {
            finding.excuse(format!("over {long_m} m it would pass; state `electrode_spread_m`"))
        }
    }
    if finding
        .place
        .is_some_and(|place| cell_at(stray, cells, place).is_none_or(|c| c.s_per_km.is_none()))
    {
        finding.excuse("the leakage there is not stated; add `earth_s_per_km`");
    }
    Some(finding)
}

fn drains<'a>(stray: Stray<'a>) -> Vec<Drain<'a>> {
    let sums = &stray.means.envelope.leaving_a.positive_sum;
    let drain = |(outlet, sum): (&'a Outlet, &f64)| Drain {
        id: &outlet.id,
        place: outlet.place.unwrap_or_default(),
        amps: stray.daily_share * sum / stray.means.weight_s,
    };
    stray.model.outlets.iter().zip(sums).map(drain).filter(|drain| drain.amps > 0.0).collect()
}

fn cell_at<'a>(stray: Stray, cells: &'a [Leakage], place: Place) -> Option<&'a Leakage> {
    let section = stray.model.network.section_at(place);
    let is_before =
        |cell: &Leakage| (cell.rails.section, cell.rails.ends[1].at_m) < (section, place.at_m);
    cells.get(cells.partition_point(is_before))
}

fn worst(stray: Stray, cells: &[Leakage], drains: &[Drain], spread_m: f64) -> Option<Finding> {
    let study = &stray.model.study;
    let at_drain = |drain: &Drain| {
        let ways = study.ways_on_the_ground(drain.place, &study.geometry.abreast);
        // Each counts the less the further off it is, so that an even row of them gives its mean.
        let share =
            |other: &Drain| ways.to(other.place).map_or(0.0, |m| (1.0 - m / spread_m).max(0.0));
        let amps: f64 = drains.iter().map(|other| share(other) * other.amps).sum();
        let cell = cell_at(stray, cells, drain.place);
        let leaking = cell.map_or(0.0, |cell| cell.leaving[0].max(cell.leaving[1]));
        (1000.0 * amps / spread_m + stray.daily_share * leaking, amps)
    };

    let found = drains.iter().map(|drain| {
        let (ma_per_m, amps) = at_drain(drain);
        let note = format!(
            "{} A leaves by {} and near it, counted over {spread_m} m",
            figure(amps),
            drain.id
        );
        (ma_per_m, Finding::of(ma_per_m, Some(drain.place)).noting(note))
    });
    greatest(found).map(|(_, finding)| finding)
}
