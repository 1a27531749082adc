//! The iteration of the vehicles' currents: I ← I + ω·δ, with δ = (I(U) − I)/(1 + D·z).
//!
//! Aitken's factor ω follows from the last two steps, δ′ and then δ:
//!
//! ```text
//! ω ← ω·δ′ᵀ(δ′ − δ)/|δ′ − δ|²
//! ```
//!
//! If the error shrank by one ratio in every round, the next step would end on the root.

use super::balance::{Imbalance, carry};
use super::doubts::rests_on_braking;
use super::party::Voltages;
use super::ports::{Answer, Ports};
use super::prepared::{Prepared, zeros};
use crate::lanes::{Lanes, one_turn_at_a_time, spread};
use crate::solver::block::Block;
use crate::solver::circuit::Circuit;
use crate::solver::law::Tangent;
use crate::solver::replay::Replay;
use crate::solver::unknown::{ByUnknown, across_v};
use crate::solver::valve::BLOCKED_S;

/// A block that has not settled after this many rounds is left to Newton.
const MOST_ROUNDS: u32 = 40;
/// So is one that is still out by more than `HOPELESS_A` after this many.
const TRIAL_ROUNDS: u32 = 12;
const HOPELESS_A: f64 = 30.0;

/// The least that 1 + D·z counts as. It keeps a step finite and in the sense of the mismatch, where
/// constant power on a weak line would bring the divisor to zero.
const LEAST_DIVISOR: f64 = 0.6;

/// ω stays at 1 for this many rounds, while the steps to compare are gathered.
const PLAIN_ROUNDS: u32 = 2;
/// The bounds of ω. It must stay positive, or the iteration could settle on an unstable root.
const LEAST_RELAXATION: f64 = 0.25;
const MOST_RELAXATION: f64 = 1.5;

/// Each part of a round is done for so many zones before the next. Their ports stay in the nearest
/// cache, and are enough to keep the processor busy while it divides.
const PARTIES_AT_ONCE: usize = 4;

/// The sums for Aitken's factor.
struct Trend {
    /// δ′ᵀ(δ′ − δ).
    along: Lanes,
    /// |δ′ − δ|², which must not be zero.
    change: Lanes,
}

/// What the iteration keeps of a port.
struct Pace {
    /// δ.
    step_a: Lanes,
    /// z.
    seen_ohm: Lanes,
}

/// The iteration on one circuit, with the memory that it needs.
pub struct Rounds<'a> {
    circuit: &'a Circuit,
    prepared: &'a Prepared,
    replay: Replay<'a>,
    paces: Vec<Pace>,
    /// Of the ports in hand.
    voltages: Voltages,
    /// ω: the share of its step that each current takes.
    relaxation: Lanes,
    /// J − W·I at each hub, before the step.
    into_a: ByUnknown<Lanes>,
    /// −W·δ. With it a round goes through the ports only once, though ω comes last.
    steps_into_a: ByUnknown<Lanes>,
    /// u: the voltage at which each valve's tangent is taken.
    valves_v: Vec<Lanes>,
    /// i(u).
    valves_a: Vec<Lanes>,
    /// S: for each valve, the slope that the factor has. NaN until there is a factor.
    slopes_s: Vec<Lanes>,
}

impl<'a> Rounds<'a> {
    pub fn new(circuit: &'a Circuit, prepared: &'a Prepared) -> Self {
        let valves = circuit.valves.len();
        Self {
            circuit,
            prepared,
            replay: Replay::new(&prepared.plan),
            paces: Vec::new(),
            voltages: Voltages::default(),
            relaxation: Lanes::ZERO,
            into_a: zeros(&prepared.reduced.hubs),
            steps_into_a: zeros(&prepared.reduced.hubs),
            valves_v: vec![Lanes::ZERO; valves],
            valves_a: vec![Lanes::ZERO; valves],
            slopes_s: vec![Lanes::splat(f64::NAN); valves],
        }
    }

    /// False unless all lanes settle.
    #[inline(always)]
    pub fn solve(&mut self, block: &Block, ports: &Ports, answer: &mut Answer) -> bool {
        self.start(block, ports, answer);
        for round in 1..=MOST_ROUNDS {
            self.solve_potentials(&mut answer.hubs_v, round);
            let mut imbalance = self.follow_valves(&answer.hubs_v);
            if rests_on_braking(self.circuit, &self.valves_v).any() {
                return false;
            }

            self.follow_ports(ports, answer, round, &mut imbalance);
            if imbalance.has_settled().all() {
                return true;
            }
            if round > TRIAL_ROUNDS && imbalance.worst_a.gt(HOPELESS_A).any() {
                return false;
            }
        }
        false
    }

    /// The first step from no load, with all rectifiers conducting at their knees.
    #[inline(always)]
    fn start(&mut self, block: &Block, ports: &Ports, answer: &mut Answer) {
        let circuit = self.circuit;
        self.relaxation = Lanes::splat(1.0);
        self.paces.clear();
        answer.currents_a.clear();
        spread(&self.prepared.reduced.injected_a.raw, &mut self.into_a.raw);
        self.steps_into_a.fill(Lanes::ZERO);

        for party in &ports.parties {
            for (i, port) in party.ports.clone().enumerate() {
                let seat = ports.seat(port, block);
                let [start_v, end_v] = circuit.no_load.line_ends_v(&circuit.spans[seat.span]);
                let law = seat.laws.at(start_v + (end_v - start_v) * seat.fraction);
                let seen_ohm = self.prepared.seen_ohm[seat.span] + ports.own_ohm(party, i);
                answer.currents_a.push(law.amps / divisor(law.slope_s, seen_ohm));
                self.paces.push(Pace { step_a: Lanes::ZERO, seen_ohm });
            }
            party.draw(&ports.rows, |port| answer.currents_a[port], &mut self.into_a);
        }
        for (u_v, valve) in self.valves_v.iter_mut().zip(&circuit.valves) {
            one_turn_at_a_time();
            *u_v = Lanes::splat(valve.gives.knee_v);
        }
    }

    /// Takes the step at the hubs, and then solves (Y + S)·v = J − W·I − (i(u) − S·u).
    #[inline(always)]
    fn solve_potentials(&mut self, v: &mut ByUnknown<Lanes>, round: u32) {
        for ((side_a, into_a), step_a) in
            v.iter_mut().zip(&mut self.into_a).zip(&mut self.steps_into_a)
        {
            one_turn_at_a_time();
            *into_a += self.relaxation * std::mem::take(step_a);
            *side_a = *into_a;
        }

        let has_changed = self.linearise_valves(v);
        if has_changed || round == 1 && self.slopes_s.is_empty() {
            self.replay.start_with_valves(&self.slopes_s);
            self.replay.factorise();
        }
        self.replay.solve(v);
    }

    /// Each valve as a positive slope and a current. True if a slope has changed.
    #[inline(always)]
    fn linearise_valves(&mut self, into_a: &mut ByUnknown<Lanes>) -> bool {
        let mut has_changed = false;
        for (index, valve) in self.prepared.reduced.hubs.valves.iter().enumerate() {
            let u_v = self.valves_v[index];
            let Tangent { amps, slope_s } = valve.law_in_lanes(u_v);
            let slope_s = slope_s.max(BLOCKED_S);
            has_changed |= self.slopes_s[index].ne(slope_s).any();
            self.slopes_s[index] = slope_s;
            self.valves_a[index] = amps;
            carry(valve.nodes, amps - slope_s * u_v, into_a);
        }
        has_changed
    }

    /// Moves each valve's u to its new voltage, and gives how far its law has left its tangent.
    #[inline(always)]
    fn follow_valves(&mut self, v: &ByUnknown<Lanes>) -> Imbalance {
        let mut imbalance = Imbalance::default();
        for (index, valve) in self.prepared.reduced.hubs.valves.iter().enumerate() {
            let new_v = across_v(valve.nodes, v);
            let by_law_a = valve.law_in_lanes(new_v).amps - self.valves_a[index];
            let by_tangent_a = self.slopes_s[index] * (new_v - self.valves_v[index]);
            imbalance.add(by_law_a - by_tangent_a);
            self.valves_v[index] = new_v;
        }
        imbalance
    }

    /// Takes the step at the ports, and works out their voltages and their next step.
    #[inline(always)]
    fn follow_ports(
        &mut self,
        ports: &Ports,
        answer: &mut Answer,
        round: u32,
        imbalance: &mut Imbalance,
    ) {
        for (amps, pace) in answer.currents_a.iter_mut().zip(&self.paces) {
            one_turn_at_a_time();
            *amps += self.relaxation * pace.step_a;
        }

        let mut trend = Trend { along: Lanes::ZERO, change: Lanes::splat(f64::MIN_POSITIVE) };
        for parties in ports.parties.chunks(PARTIES_AT_ONCE) {
            self.voltages.volts.clear();
            for party in parties {
                self.voltages.add(party, ports, answer);
            }
            self.find_steps(parties[0].ports.start, ports, answer, &mut trend, imbalance);
            for party in parties {
                party.draw(&ports.rows, |port| self.paces[port].step_a, &mut self.steps_into_a);
            }
        }

        if round > PLAIN_ROUNDS {
            let aitken = self.relaxation * trend.along / trend.change;
            self.relaxation = aitken.max(LEAST_RELAXATION).min(MOST_RELAXATION);
        }
    }

    /// For the ports from `first` on whose voltages are in hand.
    #[inline(always)]
    fn find_steps(
        &mut self,
        first: usize,
        ports: &Ports,
        answer: &Answer,
        trend: &mut Trend,
        imbalance: &mut Imbalance,
    ) {
        let states = self.voltages.volts.iter().zip(&answer.currents_a[first..]);
        let loads = ports.ports[first..].iter().zip(&mut self.paces[first..]);
        for ((volts, amps), (port, pace)) in states.zip(loads) {
            one_turn_at_a_time();
            let law = port.laws.at(*volts);
            let mismatch_a = law.amps - *amps;
            imbalance.add(mismatch_a);

            let step_a = mismatch_a / divisor(law.slope_s, pace.seen_ohm);
            let shrinkage_a = pace.step_a - step_a;
            trend.along += pace.step_a * shrinkage_a;
            trend.change += shrinkage_a.squared();
            pace.step_a = step_a;
        }
    }
}

/// 1 + D·z.
#[inline(always)]
fn divisor(slope_s: Lanes, seen_ohm: Lanes) -> Lanes {
    (1.0 + slope_s * seen_ohm).max(LEAST_DIVISOR)
}
