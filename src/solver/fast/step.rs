//! One Newton step in each lane, and its length. The equations are those of `newton`.

use super::jacobian::Jacobian;
use super::party::gather;
use super::ports::{Answer, Ports};
use super::prepared::zeros;
use crate::lanes::{LANES, Lanes, Mask, one_turn_at_a_time};
use crate::solver::elements::Elements;
use crate::solver::law::Tangent;
use crate::solver::step_length::{LengthSearch, Outset, Slopes};
use crate::solver::unknown::{ByUnknown, across_v};

#[derive(Clone, Copy, Default)]
struct PortStep {
    /// δI.
    amps: Lanes,
    /// δU.
    volts: Lanes,
}

/// The state from which a step starts.
pub struct Start<'a> {
    pub circuit: &'a Elements,
    pub hubs: &'a Elements,
    pub ports: &'a Ports<'a>,
    pub answer: &'a Answer,
    /// −F: what is left over at each hub.
    pub into_a: &'a ByUnknown<Lanes>,
    /// U of each port.
    pub voltages_v: &'a [Lanes],
    /// H and D of each port.
    pub mismatches: &'a [Tangent<Lanes>],
    /// Factorised at this state.
    pub jacobian: &'a Jacobian<'a>,
}

pub struct Step {
    /// δv.
    hubs_v: ByUnknown<Lanes>,
    ports: Vec<PortStep>,
}

impl Step {
    pub fn new(hubs: &Elements) -> Self {
        Self { hubs_v: zeros(hubs), ports: Vec::new() }
    }

    /// Works out the full step.
    #[inline(always)]
    pub fn find(&mut self, start: &Start) {
        let Start { ports, jacobian, .. } = *start;

        self.hubs_v.copy_from_slice(start.into_a);
        for party in &ports.parties {
            party.draw(&jacobian.rows, |port| jacobian.responses[port].amps, &mut self.hubs_v);
        }
        jacobian.replay.solve(&mut self.hubs_v);

        self.ports.resize(ports.ports.len(), PortStep::default());
        for party in &ports.parties {
            let hubs = &party.zone.hubs;
            let steps = &mut self.ports[party.ports.clone()];
            for (k, response) in jacobian.responses[party.ports.clone()].iter().enumerate().rev() {
                let row = &jacobian.rows[party.rows.start + k * party.width()..];
                let (weights, row_ohm) = row.split_at(hubs.len());

                let mut e_v = gather(hubs, weights, &self.hubs_v);
                for (step, ohm) in steps.iter().zip(row_ohm).skip(k + 1) {
                    one_turn_at_a_time();
                    e_v -= *ohm * step.amps;
                }
                let amps = response.amps + response.slope_s * e_v;
                steps[k] = PortStep { amps, volts: response.volts + e_v - row_ohm[k] * amps };
            }
        }
    }

    /// The multiple of the step to take in the lanes that are `moving`.
    #[inline(always)]
    pub fn length(&self, start: &Start, moving: Mask, clipped: Mask) -> Lanes {
        // E′(0) = Fᵀδv + HᵀδU
        let mut of_hubs = Lanes::ZERO;
        for (step_v, into_a) in self.hubs_v.iter().zip(start.into_a) {
            one_turn_at_a_time();
            of_hubs -= *step_v * *into_a;
        }
        let mut at_start = of_hubs;
        for (mismatch, step) in start.mismatches.iter().zip(&self.ports) {
            one_turn_at_a_time();
            at_start += mismatch.amps * step.volts;
        }

        let farthest_v = self.farthest_v(start.ports);
        let mut searches = [LengthSearch::STAY; LANES];
        for lane in (0..LANES).filter(|lane| moving[*lane]) {
            let slopes = if clipped[lane] { Slopes::NotNegative } else { Slopes::True };
            let outset = Outset { slope: at_start[lane], farthest_v: farthest_v[lane], slopes };
            searches[lane] = LengthSearch::new(start.circuit, outset);
        }

        loop {
            let t = Lanes::from_fn(|lane| searches[lane].length());
            if searches.iter().all(LengthSearch::is_done) {
                return t;
            }
            let slope = (1.0 - t) * of_hubs + self.of_laws(start, t);
            for (lane, search) in searches.iter_mut().enumerate() {
                search.hear(slope[lane]);
            }
        }
    }

    /// Moves the lanes that are `moving`. The step of any other may be NaN.
    #[inline(always)]
    pub fn take(&self, answer: &mut Answer, moving: Mask, length: Lanes) {
        for (volts, step_v) in answer.hubs_v.iter_mut().zip(&self.hubs_v) {
            one_turn_at_a_time();
            *volts += moving.pick(length * *step_v, 0.0);
        }
        for (amps, step) in answer.currents_a.iter_mut().zip(&self.ports) {
            one_turn_at_a_time();
            *amps += moving.pick(length * step.amps, 0.0);
        }
    }

    /// The most that the full step moves a vehicle of given power.
    #[inline(always)]
    fn farthest_v(&self, ports: &Ports) -> Lanes {
        let mut farthest_v = Lanes::ZERO;
        for (port, step) in ports.ports.iter().zip(&self.ports) {
            one_turn_at_a_time();
            farthest_v = farthest_v.max(port.laws.watts.ne(0.0).pick(step.volts.abs(), 0.0));
        }
        farthest_v
    }

    /// What vehicles and valves add to E′(t): how far each law is off its tangent, times its δU.
    #[inline(always)]
    fn of_laws(&self, start: &Start, t: Lanes) -> Lanes {
        let Start { ports, answer, voltages_v, .. } = *start;
        let mut sum = Lanes::ZERO;
        for (index, (port, step)) in ports.ports.iter().zip(&self.ports).enumerate() {
            one_turn_at_a_time();
            let moved_a = port.laws.at(voltages_v[index] + t * step.volts).amps;
            sum += (moved_a - answer.currents_a[index] - t * step.amps) * step.volts;
        }
        for (valve, slope_s) in start.hubs.valves.iter().zip(&start.jacobian.valves_s) {
            let u_v = across_v(valve.nodes, &answer.hubs_v);
            let step_v = across_v(valve.nodes, &self.hubs_v);
            let by_law_a = valve.law_in_lanes(u_v + t * step_v).amps - valve.law_in_lanes(u_v).amps;
            sum += (by_law_a - t * *slope_s * step_v) * step_v;
        }
        sum
    }
}
