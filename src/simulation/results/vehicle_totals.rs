//! What each vehicle asks for and gets while it is in traction. Time in which only its auxiliaries
//! run would raise its mean voltage, and is kept out.

use crate::simulation::readings::{Asked, VehicleReading};
use crate::simulation::statistics::Extreme;
use crate::study::{Draw, Drive, Place, Study};
use std::iter::repeat_n;

/// Demands are sorted into this many levels for each doubling.
const LEVELS_AN_OCTAVE: usize = 4;
/// Auxiliaries take no more than a quarter of the peak.
const OCTAVES_BELOW_PEAK: usize = 2;
/// A demand of up to this many times that of the auxiliaries is theirs, but for rounding.
const ROUNDING: f64 = 1.0 + 1e-4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Energy {
    pub asked_j: f64,
    pub served_j: f64,
    pub charge_as: f64,
}

impl Energy {
    pub fn add(&mut self, other: Self) {
        self.asked_j += other.asked_j;
        self.served_j += other.served_j;
        self.charge_as += other.charge_as;
    }
}

#[derive(Clone, Debug, Default)]
pub struct VehicleTotals {
    pub name: String,
    /// In all slices in which it drew more than the auxiliaries of its stock, if those are known.
    pub drawn: Energy,
    pub lowest_v: Option<Extreme>,
    pub has_moved: bool,
    /// From the start of its first slice to the end of its last.
    pub present_s: Option<[f64; 2]>,
    /// By [`level_of`] its demand, up to its peak. Only if its auxiliaries are not known.
    levels: Vec<AtLevel>,
    /// That of the first of those.
    lowest_level: usize,
    last_place: Option<Place>,
}

/// The slices of one vehicle with about the same demand.
#[derive(Clone, Copy, Debug, Default)]
struct AtLevel {
    energy: Energy,
    /// For how long it did not move in them.
    standing_s: f64,
}

/// What a vehicle draws its power for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Traction,
    OnlyAuxiliaries,
    /// Its stock does not say what its auxiliaries take.
    Unknown,
}

impl VehicleTotals {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    #[inline]
    pub(super) fn add(
        &mut self,
        study: &Study,
        reading: &VehicleReading,
        time_s: f64,
        weight_s: f64,
    ) {
        let since_s = self.present_s.map_or(time_s, |[since_s, _]| since_s);
        self.present_s = Some([since_s, time_s + weight_s]);

        // In its first slice it neither stands nor moves.
        let last_place = self.last_place.replace(reading.place);
        let stands = last_place.is_some_and(|last| last.is(reading.place));
        self.has_moved |= last_place.is_some() && !stands;

        let purpose = purpose_of(study, reading);
        if reading.asked_w <= 0.0 || purpose == Purpose::OnlyAuxiliaries {
            return;
        }

        let energy = Energy {
            asked_j: reading.asked_w * weight_s,
            served_j: reading.voltage_v * reading.current_a * weight_s,
            charge_as: reading.current_a * weight_s,
        };
        self.drawn.add(energy);
        if self.lowest_v.as_ref().is_none_or(|lowest| reading.voltage_v < lowest.value) {
            self.lowest_v =
                Some(Extreme { value: reading.voltage_v, place: reading.place, time_s });
        }

        if purpose == Purpose::Unknown {
            let at_level = self.at_level(level_of(reading.asked_w));
            at_level.energy.add(energy);
            at_level.standing_s += if stands { weight_s } else { 0.0 };
        }
    }

    fn at_level(&mut self, level: usize) -> &mut AtLevel {
        if self.levels.is_empty() {
            self.lowest_level = level;
        }
        if level < self.lowest_level {
            self.levels.splice(..0, repeat_n(AtLevel::default(), self.lowest_level - level));
            self.lowest_level = level;
        }

        let position = level - self.lowest_level;
        if position >= self.levels.len() {
            self.levels.resize(position + 1, AtLevel::default());
        }
        &mut self.levels[position]
    }

    /// The same as `drawn`, less the slices at the level that it mostly draws when it stands.
    pub fn above_standing(&self) -> Energy {
        let Some(standing_level) = self.standing_level() else { return self.drawn };

        // A steady draw may lie on the border of two levels, so the next is left out too.
        let mut energy = Energy::default();
        for at_level in self.levels.iter().skip(standing_level + 2) {
            energy.add(at_level.energy);
        }
        energy
    }

    /// Of the levels that are low enough for auxiliaries, the one at which it stood for longest.
    fn standing_level(&self) -> Option<usize> {
        let count = self.levels.len().saturating_sub(OCTAVES_BELOW_PEAK * LEVELS_AN_OCTAVE);
        let low = self.levels[..count].iter().enumerate();
        let standing = low.filter(|(_, at_level)| at_level.standing_s > 0.0);
        let (level, _) = standing.max_by(|(_, a), (_, b)| a.standing_s.total_cmp(&b.standing_s))?;
        Some(level)
    }
}

/// A cheap logarithm: the exponent and the leading bits of the mantissa.
fn level_of(watts: f64) -> usize {
    (watts as f32).to_bits() as usize >> (f32::MANTISSA_DIGITS - 1 - LEVELS_AN_OCTAVE.ilog2())
}

fn purpose_of(study: &Study, reading: &VehicleReading) -> Purpose {
    let Some(Asked { draw, taper }) = reading.draw else { return Purpose::Unknown };
    // The first taper belongs to no stock, and the others follow the study's stock.
    let stock = (taper as usize).checked_sub(1).and_then(|position| study.stock.get(position));
    let Some(train) = stock.and_then(|stock| stock.train.as_ref()) else { return Purpose::Unknown };

    let is_only_auxiliaries = match draw {
        Draw::Amps(amps) if matches!(train.drive, Drive::Series { .. }) => {
            amps <= ROUNDING * train.auxiliaries_drawn()
        }
        _ => reading.asked_w <= ROUNDING * train.auxiliaries_w,
    };
    if is_only_auxiliaries { Purpose::OnlyAuxiliaries } else { Purpose::Traction }
}
