//! Newton's method in lanes. From no load, each lane takes the steps that the reference would, so
//! of two stable roots it reaches the same. A lane that would need a stiffened matrix, a nudge off
//! a saddle or an allowance for rounding is left to the reference.

use super::balance::Imbalance;
use super::jacobian::Jacobian;
use super::party::Voltages;
use super::ports::{Answer, Ports};
use super::prepared::{Coupled, Prepared, zeros};
use super::step::{Start, Step};
use crate::lanes::{Lanes, Mask, one_turn_at_a_time, spread};
use crate::solver::circuit::Circuit;
use crate::solver::law::Tangent;
use crate::solver::unknown::ByUnknown;
use crate::solver::zones::Reduced;

/// A lane that has not settled after this many steps is left to the reference.
const MOST_STEPS: u32 = 40;

/// Newton's method on one circuit, with the memory that it needs.
pub struct Descent<'a> {
    circuit: &'a Circuit,
    reduced: &'a Reduced,
    /// −F: what is left over at each hub.
    into_a: ByUnknown<Lanes>,
    /// Of all ports.
    voltages: Voltages,
    /// H and D of each port.
    mismatches: Vec<Tangent<Lanes>>,
    jacobian: Jacobian<'a>,
    step: Step,
}

/// In which lanes the Jacobian was positive definite.
struct Definite {
    with_true_slopes: Mask,
    /// With true slopes, or else with none that is negative.
    at_all: Mask,
}

impl<'a> Descent<'a> {
    pub fn new(circuit: &'a Circuit, prepared: &'a Prepared, coupled: &'a Coupled) -> Self {
        let reduced = &prepared.reduced;
        Self {
            circuit,
            reduced,
            into_a: zeros(&reduced.hubs),
            voltages: Voltages::default(),
            mismatches: Vec::new(),
            jacobian: Jacobian::new(&reduced.hubs, coupled),
            step: Step::new(&reduced.hubs),
        }
    }

    /// Gives the lanes that have reached a stable root.
    #[inline(always)]
    pub fn solve(&mut self, ports: &Ports, answer: &mut Answer) -> Mask {
        self.start(ports, answer);
        let mut settled = Mask::NONE;
        let mut open = Mask::ALL;
        let mut last_step_was_true = Mask::NONE;

        for _ in 0..MOST_STEPS {
            let imbalance = self.measure(ports, answer);
            let balanced = open & imbalance.has_settled();
            settled = settled | balanced & (last_step_was_true | self.is_convex());
            open = open & !settled & imbalance.is_finite();
            if !open.any() {
                break;
            }

            let definite = self.factorise(ports, answer, open & !balanced);
            settled = settled | balanced & definite.with_true_slopes;
            open = open & !balanced & definite.at_all;
            last_step_was_true = definite.with_true_slopes;
            self.take_step(ports, answer, open, !last_step_was_true);
        }
        settled
    }

    #[inline(always)]
    fn start(&self, ports: &Ports, answer: &mut Answer) {
        for (volts, node) in answer.hubs_v.iter_mut().zip(&self.reduced.nodes) {
            *volts = Lanes::splat(self.circuit.no_load.v[*node]);
        }
        answer.currents_a.clear();
        answer.currents_a.resize(ports.ports.len(), Lanes::ZERO);
    }

    /// Works out F and H.
    #[inline(always)]
    fn measure(&mut self, ports: &Ports, answer: &Answer) -> Imbalance {
        let mut imbalance = Imbalance::default();
        spread(&self.reduced.injected_a.raw, &mut self.into_a.raw);
        self.voltages.volts.clear();
        self.mismatches.clear();

        for party in &ports.parties {
            self.voltages.add(party, ports, answer);
            party.draw(&ports.rows, |port| answer.currents_a[port], &mut self.into_a);
        }
        for ((port, volts), amps) in
            ports.ports.iter().zip(&self.voltages.volts).zip(&answer.currents_a)
        {
            let mut tangent = port.laws.at(*volts);
            tangent.amps -= *amps;
            imbalance.add(tangent.amps);
            self.mismatches.push(tangent);
        }
        imbalance.add_nodes(&self.reduced.hubs, &answer.hubs_v, &mut self.into_a);
        imbalance
    }

    /// No vehicle draws less as its voltage rises, so none can make the root unstable.
    #[inline(always)]
    fn is_convex(&self) -> Mask {
        let mut least_s = Lanes::ZERO;
        for mismatch in &self.mismatches {
            one_turn_at_a_time();
            least_s = least_s.min(mismatch.slope_s);
        }
        least_s.ge(0.0)
    }

    /// With true slopes, and once more if that will not do for a lane that is `moving`.
    #[inline(always)]
    fn factorise(&mut self, ports: &Ports, answer: &Answer, moving: Mask) -> Definite {
        let mut clipped = Mask::NONE;
        loop {
            let pivots = self.jacobian.factorise(ports, &answer.hubs_v, &self.mismatches, clipped);
            let is_indefinite = moving & pivots.of_ports & !pivots.of_hubs;
            if clipped.any() || !is_indefinite.any() {
                let at_all = pivots.of_ports & pivots.of_hubs;
                return Definite { with_true_slopes: at_all & !clipped, at_all };
            }
            clipped = is_indefinite;
        }
    }

    #[inline(always)]
    fn take_step(&mut self, ports: &Ports, answer: &mut Answer, moving: Mask, clipped: Mask) {
        let start = Start {
            circuit: self.circuit,
            hubs: &self.reduced.hubs,
            ports,
            answer,
            into_a: &self.into_a,
            voltages_v: &self.voltages.volts,
            mismatches: &self.mismatches,
            jacobian: &self.jacobian,
        };
        self.step.find(&start);
        let length = self.step.length(&start, moving, clipped);
        self.step.take(answer, moving, length);
    }
}
