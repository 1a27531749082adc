//! All that is read off one solved slice.

use super::power::Power;
use super::probes::ProbeReading;
use super::timed_voltage::{ByTimedVoltage, TimedReading, TimedVoltage};
use crate::index::{ByDevice, ByFeeder, ByStore, BySubstation};
use crate::simulation::statistics::Extreme;
use crate::solver::Path;
use crate::study::{Draw, OperatingPoint, Place};
use crate::traffic::{Demand, Slice};

/// Steady operation counts as one hour in sums.
const STEADY_WEIGHT_S: f64 = 3600.0;

#[derive(Clone, Debug, Default)]
pub struct SliceReadings {
    pub time_s: f64,
    /// Infinite for steady operation.
    pub duration_s: f64,
    /// In the order of the slice's demands.
    pub vehicles: Vec<VehicleReading>,
    pub power: Power,

    // Line and rails.
    pub rail_low: Option<Extreme>,
    pub rail_high: Option<Extreme>,
    /// Where there is a load.
    pub line_low: Option<Extreme>,
    /// In the contact line, below the district's highest feeding point; only if a rule asks.
    pub line_drop: Option<Extreme>,
    /// In the line at each place of the grid; only if a rating asks.
    pub line_a: Vec<f64>,
    /// For each [`TimedVoltage`]: the highest value, and the channels above its floor.
    pub timed: ByTimedVoltage<TimedReading>,
    /// One for each probe of the study.
    pub probes: Vec<ProbeReading>,

    // Equipment.
    /// Busbar voltage, and the current given.
    pub substations: BySubstation<OperatingPoint>,
    pub feeders_a: ByFeeder<f64>,
    pub feeders_w: ByFeeder<f64>,
    /// Across each metered branch.
    pub metered_v: Vec<f64>,
    pub stores: ByStore<StoreReading>,
    pub devices: ByDevice<OperatingPoint>,

    // Stray current.
    /// What leaks from the rails, to earth and to structures.
    pub stray_a: f64,
    /// What leaves the traction circuit through bonds and devices.
    pub drained_a: f64,
    /// The sum of all currents into earth, which should be zero.
    pub earth_net_a: f64,
    /// At both ends of each piece.
    pub structures_v: Vec<f64>,
    /// The shift at the points of all pipes.
    pub pipes_v: Vec<f64>,

    // Only for figures.
    /// For each zone of the grid: its lowest line voltage, and its greatest rail potential.
    pub zones_v: Vec<[f32; 2]>,
    /// Line voltage and rail potential on the whole grid, if this may be the worst slice for either.
    pub snapshot: Option<[Vec<f32>; 2]>,

    // The solver's work.
    pub residual_a: f64,
    pub path: Path,
}

/// One vehicle, in the sense of its district's polarity.
#[derive(Clone, Copy, Debug, Default)]
pub struct VehicleReading {
    pub vehicle: u32,
    /// The cell of the grid that it is in.
    pub cell: u32,
    /// Its share of the way through that cell.
    pub in_cell: f64,
    pub place: Place,
    pub voltage_v: f64,
    pub current_a: f64,
    pub rail_v: f64,
    pub asked_w: f64,
    /// The demand as it was made.
    pub draw: Option<Asked>,
    /// What it puts into the rails.
    pub return_a: f64,
}

/// What a vehicle asked for, and the taper that it did so with.
#[derive(Clone, Copy, Debug)]
pub struct Asked {
    pub draw: Draw,
    pub taper: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct StoreReading {
    /// Negative when it gives.
    pub taken_w: f64,
    /// Its state of charge after the slice, from 0 to 1.
    pub charge: f64,
}

/// How bad a slice is. More is worse, and −∞ says that there is nothing to judge.
#[derive(Clone, Copy, Debug)]
pub struct Badness {
    pub line_voltage: f64,
    pub touch_voltage: f64,
}

impl SliceReadings {
    /// With nothing read yet, in the memory of its longest lists.
    pub(super) fn blank_for(self, slice: &Slice, zones: usize) -> Self {
        let Self { mut vehicles, mut zones_v, mut timed, .. } = self;
        // Each vehicle has a seat, so each of these is written over.
        vehicles.resize(slice.demands.len(), VehicleReading::default());
        zones_v.clear();
        zones_v.reserve(zones);
        for reading in &mut timed {
            reading.peak = None;
            reading.samples.clear();
        }

        let Slice { time_s, duration_s, .. } = *slice;
        Self { time_s, duration_s, vehicles, zones_v, timed, ..Self::default() }
    }

    /// What the slice counts for in sums.
    pub fn weight_s(&self) -> f64 {
        weight_s(self.duration_s)
    }

    /// The greatest voltage between rails and earth.
    pub fn touch_peak(&self) -> Option<Extreme> {
        self.timed[TimedVoltage::Touch as usize].peak
    }

    pub fn badness(&self) -> Badness {
        Badness {
            line_voltage: self.line_low.map_or(f64::NEG_INFINITY, |low| -low.value),
            touch_voltage: self.touch_peak().map_or(f64::NEG_INFINITY, |peak| peak.value),
        }
    }

    /// Takes in what the stores did.
    pub fn add_stores(&mut self, stores: ByStore<StoreReading>) {
        for store in &stores {
            self.power.to_storage += store.taken_w.max(0.0);
            self.power.from_storage -= store.taken_w.min(0.0);
        }
        self.stores = stores;
    }

    /// The demands that were solved.
    pub fn slice(&self) -> Slice {
        let demands = self.vehicles.iter().filter_map(VehicleReading::demand).collect();
        Slice { time_s: self.time_s, duration_s: self.duration_s, demands }
    }

    /// A value of this slice, to be compared with an extreme so far.
    pub(super) fn extreme(&self, value: f64, place: Place) -> Option<Extreme> {
        Some(Extreme { value, place, time_s: self.time_s })
    }
}

impl VehicleReading {
    fn demand(&self) -> Option<Demand> {
        let Asked { draw, taper } = self.draw?;
        Some(Demand { vehicle: self.vehicle, taper, line: 0, place: self.place, draw })
    }
}

/// What a slice of this duration counts for in sums.
pub fn weight_s(duration_s: f64) -> f64 {
    if duration_s.is_finite() { duration_s } else { STEADY_WEIGHT_S }
}
