//! How the results take in one slice after another.

use super::run_results::RunResults;
use super::vehicle_totals::VehicleTotals;
use crate::simulation::model::Model;
use crate::simulation::readings::{Detail, SliceReadings};
use crate::simulation::statistics::Extreme;
use crate::study::{Draw, Study};

impl RunResults {
    /// Takes on the vehicles that have appeared since the last call.
    pub(in crate::simulation) fn meet_vehicles(&mut self, names: &[String]) {
        let new_names = &names[self.vehicles.len()..];
        self.vehicles.extend(new_names.iter().map(|name| VehicleTotals::named(name)));
    }

    /// Slices must come in time order, and their vehicles must have been met.
    pub(in crate::simulation) fn add(&mut self, model: &Model, readings: &SliceReadings) {
        if self.slices == 0 {
            self.start_s = readings.time_s;
        }
        self.slices += 1;
        self.end_s = readings.time_s + readings.duration_s;
        self.weight_s += readings.weight_s();

        self.add_trips(&model.study, readings);
        if self.detail == Detail::Trips {
            return;
        }

        self.add_traffic(&model.study, readings);
        self.add_line_and_rails(readings);
        self.add_substations(readings);
        self.add_feeders(readings);
        self.add_other_equipment(readings);
        self.add_stray_current(readings);
        if self.detail == Detail::Figures {
            self.voltage_history.add(model, readings);
        }

        self.residual_a = self.residual_a.max(readings.residual_a);
        self.solver_paths.add(readings.path);
    }

    fn add_trips(&mut self, study: &Study, readings: &SliceReadings) {
        let weight_s = readings.weight_s();
        for reading in &readings.vehicles {
            self.vehicles[reading.vehicle as usize].add(study, reading, readings.time_s, weight_s);
        }
    }

    fn add_traffic(&mut self, study: &Study, readings: &SliceReadings) {
        let time_s = readings.time_s;
        let weight_s = readings.weight_s();
        for reading in &readings.vehicles {
            self.cells[reading.cell as usize].add(reading, weight_s);
            self.vehicle_v.add(reading.voltage_v, time_s, weight_s);
            match reading.draw.map(|asked| asked.draw) {
                Some(Draw::Amps(amps)) => self.draws_amps |= amps != 0.0,
                Some(Draw::Kw(kw)) => self.draws_kw |= kw != 0.0,
                _ => {}
            }
        }

        self.pauses.add(readings, study.point_loads.len());
        self.sampled_slices.add(readings);
        self.energy_j.add(&readings.power, weight_s);
    }

    fn add_line_and_rails(&mut self, readings: &SliceReadings) {
        self.rail_low = Extreme::lower(self.rail_low, readings.rail_low);
        self.rail_high = Extreme::higher(self.rail_high, readings.rail_high);
        self.line_low = Extreme::lower(self.line_low, readings.line_low);
        self.line_drop = Extreme::higher(self.line_drop, readings.line_drop);

        self.line_a.add(readings.time_s, readings.weight_s(), readings.line_a.iter().copied());
        for (spells, timed) in self.spells.iter_mut().zip(&readings.timed) {
            spells.add(readings.time_s, timed.peak, &timed.samples);
        }
    }

    fn add_substations(&mut self, readings: &SliceReadings) {
        let time_s = readings.time_s;
        let weight_s = readings.weight_s();
        let busbars = &readings.substations;
        for (totals, busbars) in self.substations.iter_mut().zip(busbars) {
            totals.add(*busbars, time_s, weight_s);
        }
        for duty in &mut self.duties {
            duty.add(time_s, weight_s, busbars[duty.substation].amps);
        }
        self.loading.add(time_s, weight_s, busbars.iter().map(|busbars| busbars.amps as f32));

        let together_w = busbars.iter().map(|busbars| busbars.volts * busbars.amps).sum();
        self.peak_w = self.peak_w.max(together_w);
    }

    fn add_feeders(&mut self, readings: &SliceReadings) {
        let time_s = readings.time_s;
        let weight_s = readings.weight_s();
        for (meter, amps) in self.feeders_a.iter_mut().zip(&readings.feeders_a) {
            meter.add(*amps, time_s, weight_s);
        }
        for (joules, watts) in self.feeders_j.iter_mut().zip(&readings.feeders_w) {
            *joules += watts * weight_s;
        }

        let changes_a = readings.feeders_a.iter().zip(&self.last_feeders_a);
        for (step_a, (now_a, last_a)) in self.feeder_steps_a.iter_mut().zip(changes_a) {
            *step_a = step_a.max((now_a - last_a).abs());
        }
        self.last_feeders_a.clone_from(&readings.feeders_a);

        let feeders_a = readings.feeders_a.iter().copied();
        let substations_a = readings.substations.iter().map(|busbars| busbars.amps);
        self.supply_a.add(time_s, weight_s, feeders_a.chain(substations_a));
    }

    fn add_other_equipment(&mut self, readings: &SliceReadings) {
        let time_s = readings.time_s;
        let weight_s = readings.weight_s();
        for (meter, volts) in self.metered_v.iter_mut().zip(&readings.metered_v) {
            meter.add(*volts, time_s, weight_s);
        }
        for (totals, device) in self.devices.iter_mut().zip(&readings.devices) {
            totals.add(device.amps, time_s, weight_s);
        }
        for (totals, store) in self.stores.iter_mut().zip(&readings.stores) {
            totals.add(*store, time_s, weight_s);
        }
        self.charging.add(
            time_s,
            weight_s,
            readings.stores.iter().map(|store| store.charge as f32),
        );
    }

    fn add_stray_current(&mut self, readings: &SliceReadings) {
        let time_s = readings.time_s;
        let weight_s = readings.weight_s();
        self.stray_a.add(readings.stray_a, time_s, weight_s);
        self.leaving_a.add(readings.stray_a + readings.drained_a, time_s, weight_s);
        self.earth_net_a.add(readings.earth_net_a, time_s, weight_s);
        self.structures_v.add(weight_s, &readings.structures_v);
        self.pipes_v.add(weight_s, &readings.pipes_v);
    }

    /// After the last slice.
    pub(in crate::simulation) fn finish(&mut self) {
        self.line_a.finish();
        for spells in &mut self.spells {
            spells.finish(self.end_s);
        }
        self.voltage_history.finish();

        for duty in &mut self.duties {
            duty.finish();
        }
        self.supply_a.finish();

        self.structures_v.finish();
        self.pipes_v.finish();
    }
}
