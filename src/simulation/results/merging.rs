//! How the results of several repeats of one window become one.

use super::run_results::RunResults;
use crate::simulation::statistics::Extreme;

impl RunResults {
    /// Adds another repeat of the same window. The vehicles stay those of the first.
    pub fn merge(&mut self, other: Self) {
        self.repeats += other.repeats;
        self.slices += other.slices;
        self.weight_s += other.weight_s;
        self.vehicle_v.merge(&other.vehicle_v);
        self.energy_j.add(&other.energy_j, 1.0);

        self.envelope.merge(&other.envelope);
        self.in_service.add(&other.in_service, 1.0);
        self.day.means.add(&other.day.means, 1.0);

        self.merge_line_and_rails(&other);
        self.merge_substations_and_feeders(&other);
        self.merge_other_equipment(&other);
        self.merge_stray_current(&other);

        self.residual_a = self.residual_a.max(other.residual_a);
        self.solver_paths.merge(other.solver_paths);
        self.further_slices += other.further_slices;
        self.solver_time += other.solver_time;

        if other.greatest_delay_s() > self.greatest_delay_s() {
            self.trips = other.trips;
        }
        self.voltage_history.merge(other.voltage_history);
    }

    fn merge_line_and_rails(&mut self, other: &Self) {
        self.rail_low = Extreme::lower(self.rail_low, other.rail_low);
        self.rail_high = Extreme::higher(self.rail_high, other.rail_high);
        self.line_low = Extreme::lower(self.line_low, other.line_low);
        self.line_drop = Extreme::higher(self.line_drop, other.line_drop);

        for (own, other) in self.cells.iter_mut().zip(&other.cells) {
            own.merge(other);
        }
        self.line_a.merge(&other.line_a);
        for (own, other) in self.spells.iter_mut().zip(&other.spells) {
            own.merge(other);
        }
    }

    fn merge_substations_and_feeders(&mut self, other: &Self) {
        for (own, other) in self.substations.iter_mut().zip(&other.substations) {
            own.merge(other);
        }
        for (own, other) in self.duties.iter_mut().zip(&other.duties) {
            own.merge(other);
        }
        self.loading.merge(&other.loading);
        self.peak_w = self.peak_w.max(other.peak_w);

        for (own, other) in self.feeders_a.iter_mut().zip(&other.feeders_a) {
            own.merge(other);
        }
        for (own_j, other_j) in self.feeders_j.iter_mut().zip(&other.feeders_j) {
            *own_j += other_j;
        }
        for (own_a, other_a) in self.feeder_steps_a.iter_mut().zip(&other.feeder_steps_a) {
            *own_a = own_a.max(*other_a);
        }
        self.supply_a.merge(&other.supply_a);
    }

    fn merge_other_equipment(&mut self, other: &Self) {
        for (own, other) in self.metered_v.iter_mut().zip(&other.metered_v) {
            own.merge(other);
        }
        for (own, other) in self.devices.iter_mut().zip(&other.devices) {
            own.merge(other);
        }
        for (own, other) in self.stores.iter_mut().zip(&other.stores) {
            own.merge(other);
        }
        self.charging.merge(&other.charging);
    }

    fn merge_stray_current(&mut self, other: &Self) {
        self.stray_a.merge(&other.stray_a);
        self.leaving_a.merge(&other.leaving_a);
        self.earth_net_a.merge(&other.earth_net_a);
        self.structures_v.merge(&other.structures_v);
        self.pipes_v.merge(&other.pipes_v);
    }
}
