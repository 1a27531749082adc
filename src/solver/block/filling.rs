//! What completes a block that the lanes have solved, and a lane from a slice that was solved alone.

use super::state::{Block, Path};
use crate::lanes::{LANES, Lanes};
use crate::network::Network;
use crate::solver::elements::{Elements, Floating};
use crate::solver::solution::Solution;
use crate::solver::valve::BLOCKED_S;
use crate::solver::vehicle::same_span;
use crate::traffic::Slice;

impl Block {
    /// Works out the rest from the potentials and the vehicles' currents.
    #[inline(always)]
    pub(in crate::solver) fn complete(&mut self, elements: &Elements) {
        for island in &elements.floating {
            let offset_v = self.offset_v(elements, island);
            for node in &island.nodes {
                self.v[*node] -= offset_v;
            }
        }

        for (emf_v, source) in self.emf_v.iter_mut().zip(&elements.sources) {
            *emf_v = Lanes::splat(source.volts);
        }
        self.blocked_loss_w = Lanes::ZERO;
        for (index, valve) in elements.valves.iter().enumerate() {
            let volts = self.across_v(valve.nodes);
            self.valves_a[index] = valve.conducted_in_lanes(volts).amps;
            self.blocked_loss_w += BLOCKED_S * (volts - valve.gives.knee_v) * volts;
        }
    }

    /// The shift that leaves a floating island with no net current into earth.
    #[inline(always)]
    fn offset_v(&self, elements: &Elements, island: &Floating) -> Lanes {
        let Some(sum_per_volt) = island.sum_per_volt(elements) else { return Lanes::ZERO };
        let mut sum = Lanes::ZERO;
        for rail in &island.rails {
            sum += self.span(elements, rail.span).mean_rail_v() * rail.weight;
        }
        for electrode in &island.electrodes {
            sum += self.v[electrode.node] * electrode.siemens;
        }
        sum / sum_per_volt
    }

    /// Takes slices that have been solved already.
    pub fn hold(
        &mut self,
        elements: &Elements,
        network: &Network,
        slices: &[Slice],
        solutions: &[Solution],
    ) {
        self.seat(elements, network, slices);
        for (slice, solution) in solutions.iter().enumerate() {
            self.take(slice, solution);
        }
    }

    /// Takes the solution of one of the slices that are seated.
    pub(in crate::solver) fn take(&mut self, slice: usize, solution: &Solution) {
        let end = if slice + 1 == self.count { LANES } else { slice + 1 };
        for lane in slice..end {
            self.take_in_lane(lane, solution);
        }
    }

    fn take_in_lane(&mut self, lane: usize, solution: &Solution) {
        for (own_v, volts) in self.v.iter_mut().zip(&solution.v) {
            own_v[lane] = *volts;
        }

        // A lane that did not settle may have left NaN in its empty seats.
        for seat in &mut self.seats {
            seat.current_a[lane] = 0.0;
            seat.voltage_v[lane] = 0.0;
        }
        for group in solution.vehicles.chunk_by(same_span) {
            let seats = &mut self.seats[self.by_span[group[0].span].start as usize..];
            for (seat, vehicle) in seats.iter_mut().zip(group) {
                seat.current_a[lane] = vehicle.current_a;
                seat.voltage_v[lane] = vehicle.voltage_v;
            }
        }

        for (own_v, emf_v) in self.emf_v.iter_mut().zip(&solution.emf_v) {
            own_v[lane] = *emf_v;
        }
        for (valve, amps) in self.valves_a.iter_mut().enumerate() {
            amps[lane] = solution.valve(valve).amps;
        }
        self.blocked_loss_w[lane] = solution.blocked_loss_w();
        self.residual_a[lane] = solution.residual_a;
        self.paths[lane] = if solution.is_condensed { Path::Condensed } else { Path::Reference };
    }
}
