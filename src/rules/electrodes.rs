//! Current that leaves the traction circuit by a bond or a device, judged where it leaves.
//!
//! The limit is for each metre of track, and no standard says how much track an electrode stands
//! for. So its current is added to the leakage of a length around it, with that of the others there.

use super::finding::Finding;
use super::worst::greatest;
use crate::metering::Outlet;
use crate::notation::figure;
use crate::simulation::{Leakage, StrayCurrent};
use crate::study::Place;
use crate::study::rule_set::Limit;

/// If the study does not state that length, it lies between these two.
const SHORTEST_SPREAD_M: f64 = 100.0;
const LONGEST_SPREAD_M: f64 = 1000.0;

/// Electrodes that come to less than this share of the limit are noted, and the rails' own figure stands.
const NOTED_SHARE: f64 = 0.1;

struct Electrode<'a> {
    id: &'a str,
    place: Place,
    /// What leaves by it, as a daily mean; above zero.
    amps: f64,
}

/// The worse of what the rails leak and the worst electrode, over the longer length. A pass needs the shorter too.
pub fn added_to(
    mut finding: Finding,
    stray: StrayCurrent,
    cells: &[Leakage],
    limit: &Limit,
) -> Finding {
    let stated_m = stray.model.study.electrode_spread_m;
    let short_m = stated_m.unwrap_or(SHORTEST_SPREAD_M);
    let long_m = stated_m.unwrap_or(LONGEST_SPREAD_M);

    let electrodes = electrodes(stray, |_, amps| amps);
    let Some(over_short) = worst(stray, cells, &electrodes, short_m) else { return finding };
    let Some(mut over_long) = worst(stray, cells, &electrodes, long_m) else { return finding };

    if over_long.share_of(Some(limit)) > NOTED_SHARE {
        let is_unstated =
            |place: Place| cell_at(stray, cells, place).is_none_or(|cell| cell.s_per_km.is_none());
        if over_long.place.is_some_and(is_unstated) {
            over_long.excuse("the leakage there is not stated; add `earth_s_per_km`");
        }
        finding = finding.or_surely_worse(over_long, Some(limit));
    } else if over_long.value > finding.value {
        let ma_per_m = figure(over_long.value.unwrap_or(0.0));
        finding.note(format!("with electrodes it is {ma_per_m} mA/m"));
    }

    if over_short.is_beyond(Some(limit)) {
        let ma_per_m = figure(over_short.value.unwrap_or(0.0));
        finding.doubt(format!(
            "an electrode comes to {ma_per_m} mA/m of {short_m} m; state `electrode_spread_m`"
        ));
    }
    finding
}

/// What they add at a place, over the length that a pass needs. `amps_of` gives the current of each, from
/// its daily mean in the run.
pub fn electrodes_near_ma_per_m(
    stray: StrayCurrent,
    place: Place,
    amps_of: impl Fn(&Outlet, f64) -> f64,
) -> f64 {
    let spread_m = stray.model.study.electrode_spread_m.unwrap_or(SHORTEST_SPREAD_M);
    1000.0 * leaving_near_a(stray, &electrodes(stray, amps_of), place, spread_m) / spread_m
}

/// The outlets by which any current leaves.
fn electrodes<'a>(
    stray: StrayCurrent<'a>,
    amps_of: impl Fn(&Outlet, f64) -> f64,
) -> Vec<Electrode<'a>> {
    let electrode = |(outlet, sum): (&'a Outlet, &f64)| Electrode {
        id: &outlet.id,
        place: outlet.place.unwrap_or_default(),
        amps: amps_of(outlet, stray.daily_share * sum / stray.means.weight_s),
    };
    let sums = &stray.means.envelope.leaving_a.positive_sum;
    let all = stray.model.outlets.iter().zip(sums).map(electrode);
    all.filter(|electrode| electrode.amps > 0.0).collect()
}

/// The electrode at which most leaves each metre of track, with the leakage of the rails there.
fn worst(
    stray: StrayCurrent,
    cells: &[Leakage],
    electrodes: &[Electrode],
    spread_m: f64,
) -> Option<Finding> {
    let findings = electrodes.iter().map(|electrode| {
        let amps = leaving_near_a(stray, electrodes, electrode.place, spread_m);
        let cell = cell_at(stray, cells, electrode.place);
        let rails_ma_per_m = cell.map_or(0.0, |cell| cell.leaving[0].max(cell.leaving[1]));
        let ma_per_m = 1000.0 * amps / spread_m + stray.daily_share * rails_ma_per_m;

        let note = format!(
            "{} A leaves by {} and near it, counted over {spread_m} m",
            figure(amps),
            electrode.id
        );
        (ma_per_m, Finding::of(ma_per_m, Some(electrode.place)).noting(note))
    });
    greatest(findings).map(|(_, finding)| finding)
}

/// Each electrode counts the less the further off it is, so that an even row of them gives its mean.
fn leaving_near_a(
    stray: StrayCurrent,
    electrodes: &[Electrode],
    place: Place,
    spread_m: f64,
) -> f64 {
    let study = &stray.model.study;
    let ways = study.ways_on_the_ground(place, &study.geometry.abreast);
    let share = |electrode: &Electrode| match ways.to(electrode.place) {
        Some(distance_m) => (1.0 - distance_m / spread_m).max(0.0),
        None => 0.0,
    };
    electrodes.iter().map(|electrode| share(electrode) * electrode.amps).sum()
}

/// `cells` are in the order of their sections, and of chainage within each.
fn cell_at<'a>(stray: StrayCurrent, cells: &'a [Leakage], place: Place) -> Option<&'a Leakage> {
    let section = stray.model.network.section_at(place);
    let is_before =
        |cell: &Leakage| (cell.rails.section, cell.rails.ends[1].at_m) < (section, place.at_m);
    cells.get(cells.partition_point(is_before))
}
