//! Wayside storage: what each store can give and take in a slice, and its charge afterwards.

use crate::index::{ByStore, StoreIndex};
use crate::simulation::model::Model;
use crate::simulation::readings::StoreReading;
use crate::solver::{LEAST_OHM, Solution, Way};
use crate::study::{OperatingPoint, Store};

/// A battery gives no more than this share of its charge in one slice, since it also drains itself
/// through its resistance, by up to as much again.
const BATTERY_USABLE_SHARE: f64 = 0.5;

/// Each charge stays between nothing and the store's capacity.
pub struct Stores<'a> {
    model: &'a Model,
    charges_j: ByStore<f64>,
}

/// A store that is in service.
struct Working<'a> {
    index: StoreIndex,
    store: &'a Store,
    valve: usize,
}

impl<'a> Stores<'a> {
    pub fn new(model: &'a Model) -> Self {
        let stores = model.study.stores.iter();
        Self {
            model,
            charges_j: stores.map(|store| store.start_share * store.capacity_j).collect(),
        }
    }

    fn working(&self) -> impl Iterator<Item = Working<'a>> + use<'a> {
        let Model { study, circuit, .. } = self.model;
        let stores = study.stores.iter_enumerated().zip(&circuit.store_valve);
        stores
            .filter_map(|((index, store), valve)| Some(Working { index, store, valve: (*valve)? }))
    }

    /// Whether none is in service.
    pub fn is_empty(&self) -> bool {
        self.working().next().is_none()
    }

    /// Sets what each can give and take over a slice. In steady operation, whose duration is
    /// infinite, it can do neither.
    pub fn prepare(&self, solution: &mut Solution, duration_s: f64) {
        for Working { index, store, valve } in self.working() {
            let charge_j = self.charges_j[index];
            let emf_v = store.emf_v(charge_j / store.capacity_j);
            let [gives_below_v, takes_above_v] =
                if store.is_battery { [emf_v; 2] } else { store.volts };
            let usable_share = if store.is_battery { BATTERY_USABLE_SHARE } else { 1.0 };

            let way = |knee_v: f64, most_j: f64| Way {
                knee_v,
                siemens: siemens(store),
                most_w: store.most_w.min(most_j / duration_s),
            };
            let valve = &mut solution.valves[valve];
            valve.gives = way(gives_below_v, usable_share * charge_j * store.efficiency);
            valve.takes = way(takes_above_v, (store.capacity_j - charge_j) / store.efficiency);
        }
    }

    /// For a short circuit, which a battery feeds and a converter does not.
    pub fn connect_batteries(&self, solution: &mut Solution, charge: f64) {
        for Working { store, valve, .. } in self.working() {
            if store.is_battery {
                solution.valves[valve].gives = Way::new(store.emf_v(charge), siemens(store));
            }
        }
    }

    /// Charges or drains each by a solved slice that counts for `weight_s`.
    pub fn account(&mut self, solution: &Solution, weight_s: f64) -> ByStore<StoreReading> {
        let at_rest = |(charge_j, store): (&f64, &Store)| StoreReading {
            taken_w: 0.0,
            charge: charge_j / store.capacity_j,
        };
        let mut readings: ByStore<StoreReading> =
            self.charges_j.iter().zip(&self.model.study.stores).map(at_rest).collect();

        for Working { index, store, valve } in self.working() {
            let OperatingPoint { volts, amps } = solution.valve(valve);
            let taken_w = volts * amps;
            let heat_w = if store.is_battery { amps * amps * store.ohm } else { 0.0 };
            let inside_w = taken_w - heat_w;
            let factor = if inside_w > 0.0 { store.efficiency } else { 1.0 / store.efficiency };
            let gained_j = inside_w * weight_s * factor;

            let charge_j = (self.charges_j[index] + gained_j).clamp(0.0, store.capacity_j);
            self.charges_j[index] = charge_j;
            readings[index] = StoreReading { taken_w, charge: charge_j / store.capacity_j };
        }
        readings
    }
}

fn siemens(store: &Store) -> f64 {
    1.0 / store.ohm.max(LEAST_OHM)
}
