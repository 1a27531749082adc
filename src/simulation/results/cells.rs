//! What vehicles saw, and put into the rails, between two places of the grid.

use crate::simulation::readings::VehicleReading;

/// A vehicle within this share of a cell's end stands on that place of the grid.
const ON_A_PLACE_SHARE: f64 = 1e-9;

/// A voltage that a vehicle saw, and its chainage.
#[derive(Clone, Copy, Debug)]
pub struct Seen {
    pub volts: f64,
    pub at_m: f64,
}

/// The worst that vehicles saw in one cell. Its voltages are infinite if there were none.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub line_low: Seen,
    pub line_high: Seen,
    pub rail_low: Seen,
    pub rail_high: Seen,
    /// The charge that entered the rails within it, split between its two ends by the lever rule.
    pub entered_as: [f64; 2],
}

impl Seen {
    const NO_LOW: Self = Self { volts: f64::INFINITY, at_m: 0.0 };
    const NO_HIGH: Self = Self { volts: f64::NEG_INFINITY, at_m: 0.0 };

    #[inline]
    fn lower_to(&mut self, other: Self) {
        if other.volts < self.volts {
            *self = other;
        }
    }

    #[inline]
    fn raise_to(&mut self, other: Self) {
        if other.volts > self.volts {
            *self = other;
        }
    }
}

impl Cell {
    pub(super) const EMPTY: Self = Self {
        line_low: Seen::NO_LOW,
        line_high: Seen::NO_HIGH,
        rail_low: Seen::NO_LOW,
        rail_high: Seen::NO_HIGH,
        entered_as: [0.0; 2],
    };

    #[inline]
    pub(super) fn add(&mut self, vehicle: &VehicleReading, weight_s: f64) {
        let line = Seen { volts: vehicle.voltage_v, at_m: vehicle.place.at_m };
        let rail = Seen { volts: vehicle.rail_v, at_m: vehicle.place.at_m };

        // A vehicle on a place of the grid is in neither cell.
        let is_within = (ON_A_PLACE_SHARE..1.0 - ON_A_PLACE_SHARE).contains(&vehicle.in_cell);
        let charge_as = |share: f64| f64::from(is_within) * share * vehicle.return_a * weight_s;

        self.merge(&Self {
            line_low: line,
            line_high: line,
            rail_low: rail,
            rail_high: rail,
            entered_as: [charge_as(1.0 - vehicle.in_cell), charge_as(vehicle.in_cell)],
        });
    }

    #[inline]
    pub(super) fn merge(&mut self, other: &Self) {
        self.line_low.lower_to(other.line_low);
        self.line_high.raise_to(other.line_high);
        self.rail_low.lower_to(other.rail_low);
        self.rail_high.raise_to(other.rail_high);
        self.entered_as[0] += other.entered_as[0];
        self.entered_as[1] += other.entered_as[1];
    }
}
