//! The iteration of the vehicles' currents: I ← I + ω·δ, with δ = (I(U) − I)/(1 + D·z).
//!
//! Aitken's factor ω follows from the last two steps, δ′ and then δ:
//!
//! ```text
//! ω ← ω·δ′ᵀ(δ′ − δ)/|δ′ − δ|²
//! ```
//!
//! If the error shrank by one ratio in every round, the next step would end on the root.

use super::balance::Imbalance;
use super::doubts::{is_absurd, is_starved, rests_on_braking};
use super::prepared::{Prepared, zeros};
use crate::lanes::{LANES, Lanes, one_turn_at_a_time, widest};
use crate::solver::block::{Block, Path};
use crate::solver::circuit::Circuit;
use crate::solver::law::Tangent;
use crate::solver::replay::Replay;
use crate::solver::unknown::ByUnknown;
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

/// The iteration on one circuit, with the memory that it needs.
pub struct Rounds<'a> {
    circuit: &'a Circuit,
    prepared: &'a Prepared,
    replay: Replay<'a>,
    /// δ of each seat.
    steps_a: Vec<Lanes>,
    /// ω: the share of its step that each current takes.
    relaxation: Lanes,
    /// u: the voltage at which each valve's tangent is taken.
    valves_v: Vec<Lanes>,
    /// i(u).
    valves_a: Vec<Lanes>,
    /// S: for each valve, the slope that the factor has. NaN until there is a factor.
    slopes_s: Vec<Lanes>,
    into_a: ByUnknown<Lanes>,
}

impl<'a> Rounds<'a> {
    pub fn new(circuit: &'a Circuit, prepared: &'a Prepared) -> Self {
        let valves = circuit.valves.len();
        Self {
            circuit,
            prepared,
            replay: Replay::new(&prepared.plan),
            steps_a: Vec::new(),
            relaxation: Lanes::ZERO,
            valves_v: vec![Lanes::ZERO; valves],
            valves_a: vec![Lanes::ZERO; valves],
            slopes_s: vec![Lanes::splat(f64::NAN); valves],
            into_a: zeros(circuit),
        }
    }

    /// Solves the slices that are seated. False unless all of them are accepted.
    pub fn solve(&mut self, block: &mut Block) -> bool {
        widest!({
            self.start(block);
            match self.iterate(block) {
                Some(imbalance) => self.accept(block, imbalance),
                None => false,
            }
        })
    }

    /// From no load, with all rectifiers conducting at their knees.
    #[inline(always)]
    fn start(&mut self, block: &mut Block) {
        let circuit = self.circuit;
        self.relaxation = Lanes::splat(1.0);
        self.steps_a.clear();
        for seat in &mut block.seats {
            let span = &circuit.spans[seat.span];
            let [start_v, end_v] = circuit.no_load.line_ends_v(span);
            let line_v = start_v + (end_v - start_v) * seat.fraction;
            seat.current_a = seat.law(span, span.polarity * line_v).amps;
            self.steps_a.push(Lanes::ZERO);
        }
        for (u_v, valve) in self.valves_v.iter_mut().zip(&circuit.valves) {
            one_turn_at_a_time();
            *u_v = Lanes::splat(valve.gives.knee_v);
        }
    }

    /// Gives what is left over at vehicles and valves, if all lanes settle.
    #[inline(always)]
    fn iterate(&mut self, block: &mut Block) -> Option<Imbalance> {
        for round in 1..=MOST_ROUNDS {
            self.solve_potentials(block, round);
            let mut imbalance = self.answer(block, round);
            self.follow_valves(block, &mut imbalance);

            let is_hopeless = round > TRIAL_ROUNDS && imbalance.worst_a.gt(HOPELESS_A).any();
            if is_hopeless || rests_on_braking(self.circuit, &self.valves_v).any() {
                return None;
            }
            if imbalance.is_accepted().all() {
                return Some(imbalance);
            }
        }
        None
    }

    /// Takes the step, and then solves (Y + S)·v = J − w·I − (i(u) − S·u).
    #[inline(always)]
    fn solve_potentials(&mut self, block: &mut Block, round: u32) {
        let Block { v, seats, .. } = block;
        self.prepared.inject(v);
        for (seat, step_a) in seats.iter_mut().zip(&self.steps_a) {
            seat.current_a += self.relaxation * *step_a;
            seat.draw(&self.circuit.spans[seat.span], seat.current_a, v);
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
        for (index, valve) in self.circuit.valves.iter().enumerate() {
            let u_v = self.valves_v[index];
            let Tangent { amps, slope_s } = valve.law_in_lanes(u_v);
            let slope_s = slope_s.max(BLOCKED_S);
            has_changed |= self.slopes_s[index].ne(slope_s).any();
            self.slopes_s[index] = slope_s;
            self.valves_a[index] = amps;

            let at_zero_a = amps - slope_s * u_v;
            into_a[valve.nodes[0]] -= at_zero_a;
            into_a[valve.nodes[1]] += at_zero_a;
        }
        has_changed
    }

    /// Works out the vehicles' voltages at the new potentials, and their next step.
    #[inline(always)]
    fn answer(&mut self, block: &mut Block, round: u32) -> Imbalance {
        block.update_voltages(self.circuit);

        let mut imbalance = Imbalance::default();
        // δ′ᵀ(δ′ − δ), and |δ′ − δ|², which must not be zero.
        let mut along = Lanes::ZERO;
        let mut change = Lanes::splat(f64::MIN_POSITIVE);
        for (seat, step_a) in block.seats.iter().zip(&mut self.steps_a) {
            let Tangent { amps, slope_s } =
                seat.law(&self.circuit.spans[seat.span], seat.voltage_v);
            let mismatch_a = amps - seat.current_a;
            imbalance.add(mismatch_a);

            let seen_ohm = self.prepared.seen_ohm[seat.span] + seat.own_ohm;
            let last_step_a = *step_a;
            *step_a = mismatch_a / (1.0 + slope_s * seen_ohm).max(LEAST_DIVISOR);

            let shrinkage_a = last_step_a - *step_a;
            along += last_step_a * shrinkage_a;
            change += shrinkage_a.squared();
        }

        if round > PLAIN_ROUNDS {
            let aitken = self.relaxation * along / change;
            self.relaxation = aitken.max(LEAST_RELAXATION).min(MOST_RELAXATION);
        }
        imbalance
    }

    /// Moves each valve's u to its new voltage, and takes in how far its law has left its tangent.
    #[inline(always)]
    fn follow_valves(&mut self, block: &Block, imbalance: &mut Imbalance) {
        for (index, valve) in self.circuit.valves.iter().enumerate() {
            let new_v = block.across_v(valve.nodes);
            let by_law_a = valve.law_in_lanes(new_v).amps - self.valves_a[index];
            let by_tangent_a = self.slopes_s[index] * (new_v - self.valves_v[index]);
            imbalance.add(by_law_a - by_tangent_a);
            self.valves_v[index] = new_v;
        }
    }

    /// A block is accepted if all its nodes are in balance too, and no root is in doubt.
    #[inline(always)]
    fn accept(&mut self, block: &mut Block, mut imbalance: Imbalance) -> bool {
        let circuit = self.circuit;
        imbalance.add_nodes(circuit, self.prepared, block, &mut self.into_a);
        let is_in_doubt = is_starved(circuit, block) | is_absurd(circuit, block);
        if !imbalance.is_accepted().all() || is_in_doubt.any() {
            return false;
        }

        block.residual_a = imbalance.worst_a;
        block.paths = [Path::Iterated; LANES];
        block.complete(circuit);
        true
    }
}
