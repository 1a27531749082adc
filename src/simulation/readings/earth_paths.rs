//! Reads the paths of stray current beyond the rails: structures, outlets to earth, and pipes.

use super::grid_voltages::WholeGrid;
use super::slice_readings::SliceReadings;
use crate::lanes::{Lanes, in_lane};
use crate::metering::Carrier;
use crate::network::Towards;
use crate::simulation::model::Model;
use crate::simulation::statistics::Envelope;
use crate::solver::Block;

/// The voltages at the couplings of the structures.
pub struct Couplings {
    /// At both ends of each, inner over outer.
    pub ends_v: Vec<Lanes>,
    /// The greatest size of those towards rails.
    pub to_rails_v: Lanes,
}

/// Adds them to the readings of a block's slices, and to the envelope.
pub struct EarthPathReader<'a> {
    pub model: &'a Model,
    pub block: &'a Block,
    pub weights_s: Lanes,
    pub readings: &'a mut [SliceReadings],
    pub envelope: &'a mut Envelope,
}

impl EarthPathReader<'_> {
    #[inline(always)]
    pub fn read(mut self, on_grid: &WholeGrid) -> Couplings {
        let couplings = self.read_couplings();
        self.read_pieces();
        let outlets_a = self.read_outlets();
        self.read_pipes(on_grid, &couplings.ends_v, &outlets_a);
        couplings
    }

    #[inline(always)]
    fn read_couplings(&mut self) -> Couplings {
        let Model { network, circuit, .. } = self.model;
        let mut ends_v = Vec::with_capacity(2 * network.couplings.len());
        let mut structures_v = Vec::with_capacity(2 * network.pieces.len());
        let mut to_rails_v = Lanes::ZERO;
        let mut stray_a = Lanes::ZERO;
        let mut earth_net_a = Lanes::ZERO;

        for coupling in &network.couplings {
            for nodes in coupling.nodes {
                let volts = self.block.between_v(circuit, nodes);
                ends_v.push(volts);
                match coupling.towards {
                    Towards::Rails(_) => {
                        stray_a += coupling.end_s * volts.max(0.0);
                        to_rails_v = to_rails_v.max(volts.abs());
                    }
                    Towards::Earth => {
                        earth_net_a += coupling.end_s * volts;
                        structures_v.push(volts);
                    }
                    Towards::Outer(_) => {}
                }
            }
        }

        for (lane, readings) in self.readings.iter_mut().enumerate() {
            readings.stray_a += stray_a[lane];
            readings.earth_net_a += earth_net_a[lane];
            readings.structures_v = in_lane(&structures_v, lane);
        }
        self.envelope.couplings_v.add(0, &ends_v, self.weights_s);
        Couplings { ends_v, to_rails_v }
    }

    #[inline(always)]
    fn read_pieces(&mut self) {
        let Model { network, circuit, .. } = self.model;
        for (index, piece) in network.pieces.iter().enumerate() {
            let amps = self.block.between_v(circuit, piece.nodes) / piece.ohm;
            self.envelope.pieces_a.add(index, &[amps], self.weights_s);
        }
    }

    /// Gives the current of each outlet, from its first end to its second.
    #[inline(always)]
    fn read_outlets(&mut self) -> Vec<Lanes> {
        let Model { circuit, outlets, .. } = self.model;
        let mut outlets_a = Vec::with_capacity(outlets.len());
        for (index, outlet) in outlets.iter().enumerate() {
            let amps = match outlet.carrier {
                Carrier::Valve(valve) => self.block.valves_a[valve],
                Carrier::Branch(branch) => self.block.branch_a(circuit, branch),
            };
            outlets_a.push(amps);

            let leaving_a = outlet.leaving * amps;
            let into_earth_a = outlet.into_earth * amps;
            for (lane, readings) in self.readings.iter_mut().enumerate() {
                readings.drained_a += leaving_a[lane].max(0.0);
                readings.earth_net_a += into_earth_a[lane];
            }
            self.envelope.leaving_a.add(index, &[leaving_a], self.weights_s);
            self.envelope.into_earth_a.add(index, &[into_earth_a], self.weights_s);
        }
        outlets_a
    }

    /// The sources of the soil are the places of the grid, the couplings, and then the outlets.
    #[inline(always)]
    fn read_pipes(&mut self, on_grid: &WholeGrid, couplings_v: &[Lanes], outlets_a: &[Lanes]) {
        let places = self.model.grid.len();
        let value_of = |source: &usize| match source.checked_sub(places) {
            None => on_grid.in_lanes().rail_v[*source],
            Some(end) if end < couplings_v.len() => couplings_v[end],
            Some(later) => outlets_a[later - couplings_v.len()],
        };

        let mut soil_v = Vec::new();
        let mut shift_v = Vec::new();
        for pipe in &self.model.pipes {
            let drivers: Vec<Lanes> = pipe.drivers.iter().map(value_of).collect();
            pipe.respond(&drivers, &mut soil_v, &mut shift_v);
        }

        self.envelope.soil_v.add(0, &soil_v, self.weights_s);
        self.envelope.pipe_shift_v.add(0, &shift_v, self.weights_s);
        for (lane, readings) in self.readings.iter_mut().enumerate() {
            readings.pipes_v = in_lane(&shift_v, lane);
        }
    }
}
