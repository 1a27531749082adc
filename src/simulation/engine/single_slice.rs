//! Single slices, with the switches set by hand.

use crate::index::DeviceIndex;
use crate::simulation::devices::{Limiters, Stores};
use crate::simulation::model::Model;
use crate::simulation::readings::{Detail, Records, SliceReader, SliceReadings, TimedVoltage};
use crate::solver::{Block, Failure, LEAST_OHM, Solver, Way};
use crate::traffic::{Demand, Slice};

/// Limiting devices are open until they are closed, and batteries idle until they are connected.
pub struct SingleSlice<'a> {
    model: &'a Model,
    solver: Solver<'a>,
    block: Block,
    reader: SliceReader<'a>,
    limiters: Limiters,
    /// The valve that [`SingleSlice::short`] has changed.
    shorted: Option<usize>,
}

impl<'a> SingleSlice<'a> {
    pub fn new(model: &'a Model) -> Self {
        // Only peaks are wanted, but tracks that may lie side by side are not looked at below their floor.
        let floors_v = TimedVoltage::ALL.map(|timed| match timed {
            TimedVoltage::Perhaps => timed.floor(&model.study),
            _ => f64::INFINITY,
        });
        Self {
            model,
            solver: Solver::new(&model.circuit),
            block: Block::new(&model.circuit),
            reader: SliceReader::new(model, floors_v, Detail::Verdicts),
            limiters: Limiters::new(model),
            shorted: None,
        }
    }

    /// At a state of charge from 0 to 1.
    pub fn connect_batteries(&mut self, charge: f64) {
        Stores::new(self.model).connect_batteries(&mut self.solver.solution, charge);
    }

    /// Closes these limiting devices, opens the others, and ends any short circuit.
    pub fn close_only(&mut self, devices: &[DeviceIndex]) {
        let solution = &mut self.solver.solution;
        self.limiters.close_only(devices, solution);
        if let Some(valve) = self.shorted.take() {
            solution.valves[valve] = self.model.circuit.no_load.valves[valve];
        }
    }

    /// Makes a device conduct either way, beyond the voltage of an arc.
    pub fn short(&mut self, device: DeviceIndex, ohm: f64, arc_v: f64) {
        self.shorted = self.model.circuit.device_valve[device];
        if let Some(valve) = self.shorted {
            let siemens = 1.0 / ohm.max(LEAST_OHM);
            let valve = &mut self.solver.solution.valves[valve];
            valve.takes = Way::new(arc_v, siemens);
            valve.gives = Way::new(-arc_v, siemens);
        }
    }

    /// Solves these demands as steady operation.
    pub fn solve(&mut self, demands: Vec<Demand>) -> Result<SliceReadings, Failure> {
        let Model { circuit, network, .. } = self.model;
        let slices = [Slice { time_s: 0.0, duration_s: f64::INFINITY, demands }];
        let solution = self.solver.solve(network, &slices[0].demands)?;
        self.block.hold(circuit, network, &slices, std::slice::from_ref(solution));

        // Each slice is a case of its own, so all its peaks are wanted.
        self.reader.records = Records::NONE;
        self.reader.read(&slices, &self.block);
        Ok(self.reader.take_readings().remove(0))
    }
}
