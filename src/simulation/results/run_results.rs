//! Everything that a run keeps. Its size does not depend on the number of slices.

use super::cells::Cell;
use super::equipment_totals::{DeviceTotals, StoreTotals, SubstationTotals};
use super::means::{Day, Means};
use super::pauses::Pauses;
use super::sampled_slices::SampledSlices;
use super::solver_paths::SolverPaths;
use super::vehicle_totals::VehicleTotals;
use super::voltage_history::VoltageHistory;
use crate::error::Diagnostic;
use crate::index::{ByDevice, ByFeeder, ByStore, BySubstation, FeederIndex, SubstationIndex};
use crate::simulation::model::Model;
use crate::simulation::readings::{ByTimedVoltage, Detail, Power, TimedVoltage};
use crate::simulation::statistics::{
    BusiestHour, DutyMeter, Envelope, Extreme, Meter, MovingRms, QUARTER_HOUR_S, Spells, Timeline,
};
use crate::soil;
use crate::study::rule_set::{Measure, WINDOWS_S};
use crate::study::{DAY_S, Study};
use crate::traffic::{Fidelity, Slice, Traffic, TripLog};

use std::time::Duration;
use typed_index_collections::ti_vec;

/// A chart against time has no more steps than this.
const TIMELINE_BINS: usize = 720;

#[derive(Clone, Debug, Default)]
pub struct RunResults {
    // The window.
    pub(in crate::simulation) detail: Detail,
    pub slices: u64,
    pub start_s: f64,
    /// Infinite for steady operation.
    pub end_s: f64,
    /// The time that the sums are taken over.
    pub weight_s: f64,
    /// How many repeats of the window the sums hold.
    pub repeats: u32,
    pub warnings: Vec<Diagnostic>,

    // The traffic.
    pub fidelity: Fidelity,
    /// Whether any load takes a fixed current.
    pub draws_amps: bool,
    /// Whether any takes a power.
    pub draws_kw: bool,
    pub vehicles: Vec<VehicleTotals>,
    /// Over all vehicles and slices.
    pub vehicle_v: Meter,
    /// In coupled mode. Of several repeats, those of the one with the greatest delay.
    pub trips: Vec<TripLog>,
    pub sampled_slices: SampledSlices,
    pub energy_j: Power,

    // Means.
    pub envelope: Envelope,
    /// Over the window without its idle hours.
    pub in_service: Means,
    pub day: Day,
    pub(in crate::simulation) pauses: Pauses,
    /// For less than a day, as [`Pauses::light_hours_factor`].
    pub light_hours_factor: Option<f64>,

    // Line and rails.
    pub rail_low: Option<Extreme>,
    pub rail_high: Option<Extreme>,
    pub line_low: Option<Extreme>,
    pub line_drop: Option<Extreme>,
    /// One for each place of the grid.
    pub cells: Vec<Cell>,
    /// In the line at each place of the grid, if a rating asks.
    pub line_a: MovingRms,
    pub(super) spells: ByTimedVoltage<Spells>,
    /// Empty unless the run is for figures.
    pub voltage_history: VoltageHistory,

    // Substations and feeders.
    pub substations: BySubstation<SubstationTotals>,
    /// The current of each substation.
    pub loading: Timeline,
    /// For each substation, one for each curve of overloads that it is held to.
    pub duties: Vec<DutyMeter>,
    /// Of all substations together.
    pub peak_w: f64,
    pub feeders_a: ByFeeder<Meter>,
    /// What each feeder carried: its current times the voltage of its circuit.
    pub feeders_j: ByFeeder<f64>,
    /// The greatest change of each feeder's current from one slice to the next.
    pub feeder_steps_a: ByFeeder<f64>,
    pub(super) last_feeders_a: ByFeeder<f64>,
    /// Its channels are the feeders, and then the substations.
    pub(super) supply_a: MovingRms,

    // Other equipment.
    pub metered_v: Vec<Meter>,
    pub devices: ByDevice<DeviceTotals>,
    pub stores: ByStore<StoreTotals>,
    /// The state of charge of each store.
    pub charging: Timeline,

    // Stray current.
    pub stray_a: Meter,
    /// All that leaves the traction circuit: by leakage, bonds and devices.
    pub leaving_a: Meter,
    pub earth_net_a: Meter,
    /// At both ends of each piece of a structure.
    pub structures_v: BusiestHour,
    /// At the points of all pipes.
    pub pipes_v: BusiestHour,

    // The solver's work.
    pub residual_a: f64,
    pub solver_paths: SolverPaths,
    /// Those of the pass that has run cut trips to their ends.
    pub further_slices: u64,
    /// Wall time in the solver, over all threads. No report shows it.
    pub solver_time: Duration,
}

impl RunResults {
    /// With `only_s`, it keeps just the spells that touch that time.
    pub fn new(model: &Model, detail: Detail, only_s: Option<[f64; 2]>) -> Self {
        let study = &model.study;
        Self {
            detail,
            repeats: 1,
            draws_amps: !study.even_loads.is_empty(),
            envelope: Envelope::new(model),

            cells: vec![Cell::EMPTY; model.grid.len()],
            line_a: MovingRms::new(&line_windows_s(study)),
            spells: TimedVoltage::ALL.map(|_| Spells::touching(only_s)),
            voltage_history: VoltageHistory::new(),

            substations: ti_vec![SubstationTotals::default(); study.substations.len()],
            loading: Timeline::new(TIMELINE_BINS),
            duties: DutyMeter::all(study),
            feeders_a: ti_vec![Meter::default(); study.feeders.len()],
            feeders_j: ti_vec![0.0; study.feeders.len()],
            feeder_steps_a: ti_vec![0.0; study.feeders.len()],
            supply_a: MovingRms::new(supply_windows_s(study)),

            metered_v: vec![Meter::default(); model.metered.len()],
            devices: ti_vec![DeviceTotals::default(); study.devices.len()],
            stores: ti_vec![StoreTotals::default(); study.stores.len()],
            charging: Timeline::new(TIMELINE_BINS),

            structures_v: BusiestHour::new(2 * model.network.pieces.len()),
            pipes_v: BusiestHour::new(soil::point_count(&model.pipes)),
            ..Self::default()
        }
    }

    pub fn is_steady(&self) -> bool {
        self.end_s.is_infinite()
    }

    /// The length of the window; infinite for steady operation.
    pub(in crate::simulation) fn window_s(&self) -> f64 {
        self.end_s - self.start_s
    }

    /// A window that is within a second of a day counts as one.
    pub fn is_a_whole_day(&self) -> bool {
        self.window_s() >= DAY_S - 1.0
    }

    /// Whether any load drew or fed any current.
    pub fn is_loaded(&self) -> bool {
        let energy = &self.energy_j;
        energy.traction + energy.not_served + energy.braking + energy.not_taken > 0.0
    }

    /// The hours of service in the window, or in each day of it; `None` in steady operation.
    pub fn service_hours_per_day(&self) -> Option<f64> {
        let days = (self.window_s() / DAY_S).max(1.0);
        let hours = self.in_service.weight_s / f64::from(self.repeats) / 3600.0;
        (!self.is_steady()).then_some(hours / days)
    }

    /// A sum over the window in kWh.
    pub fn kwh(&self, joules: f64) -> f64 {
        joules / 3.6e6 / f64::from(self.repeats)
    }

    pub fn spells(&self, timed: TimedVoltage) -> &Spells {
        &self.spells[timed as usize]
    }

    pub(in crate::simulation) fn spells_mut(&mut self, timed: TimedVoltage) -> &mut Spells {
        &mut self.spells[timed as usize]
    }

    /// A feeder's highest RMS current over a quarter of an hour.
    pub fn quarter_hour_a(&self, feeder: FeederIndex) -> f64 {
        self.feeder_rms_a(feeder, QUARTER_HOUR_S)
    }

    /// A feeder's highest RMS current over any time of `window_s`.
    pub fn feeder_rms_a(&self, feeder: FeederIndex, window_s: f64) -> f64 {
        self.supply_a.highest_a(feeder.get(), window_s)
    }

    /// The same for a substation.
    pub fn substation_rms_a(&self, substation: SubstationIndex, window_s: f64) -> f64 {
        self.supply_a.highest_a(self.feeders_a.len() + substation.get(), window_s)
    }

    pub fn greatest_delay_s(&self) -> Option<f64> {
        self.trips.iter().map(|trip| trip.delay_s).reduce(f64::max)
    }

    /// The sums over the whole window, idle hours included.
    pub(in crate::simulation) fn window_means(&self) -> Means {
        Means {
            weight_s: self.weight_s,
            envelope: self.envelope.clone(),
            entered_as: self.cells.iter().map(|cell| cell.entered_as).collect(),
        }
    }

    /// A few slices that stand for the whole run.
    pub fn sampled_traffic(&self) -> Traffic {
        self.traffic_of(self.sampled_slices.slices())
    }

    /// These slices, whose vehicles are those of this run.
    pub(in crate::simulation) fn traffic_of(&self, slices: Vec<Slice>) -> Traffic {
        let names = self.vehicles.iter().map(|vehicle| vehicle.name.clone()).collect();
        Traffic::Sampled { slices: slices.into(), names }
    }
}

/// One for each rule on the loading of the line.
fn line_windows_s(study: &Study) -> Vec<f64> {
    let rules = study.rules().filter(|rule| rule.measure == Measure::LineLoading);
    rules.map(|rule| rule.window_s.unwrap_or(QUARTER_HOUR_S)).collect()
}

/// Those over which feeders and substations are rated.
fn supply_windows_s(study: &Study) -> &'static [f64] {
    let has_ratings = study.rules().any(|rule| rule.measure.is_a_rating());
    if has_ratings { &WINDOWS_S } else { &[QUARTER_HOUR_S] }
}
