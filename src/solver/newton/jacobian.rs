//! The Jacobian Y + w(1 + DG)⁻¹Dwᵀ at one state, with the valves' slopes in Y, and its factor.

use super::balance::{Balance, Mismatch};
use super::pattern::Pattern;
use crate::solver::cholesky::Factor;
use crate::solver::dense;
use crate::solver::elements::{Elements, Span};
use crate::solver::solution::Solution;
use crate::solver::step_length::Slopes;
use crate::solver::unknown::ByUnknown;
use crate::solver::valve::BLOCKED_S;
use crate::solver::vehicle::{Vehicle, same_span};

/// A stiffened diagonal is this many times the true one: just more than rounding takes from it.
const STIFFENING: f64 = 1.0 + 1e-14;

/// How a vehicle's current moves in a step: δI = `own_a` + `to_nodes_s`·δv.
#[derive(Clone, Copy, Default)]
pub struct Response {
    /// Its row of (1 + DG)⁻¹Dwᵀ, for the four nodes of its span.
    pub to_nodes_s: [f64; 4],
    /// Its entry of (1 + DG)⁻¹H.
    pub own_a: f64,
}

pub struct Jacobian<'a> {
    elements: &'a Elements,
    pattern: &'a Pattern,
    /// For each slot of the pattern.
    pub values_s: Vec<f64>,
    /// For each vehicle.
    pub responses: Vec<Response>,
    factor: Factor,
    span_system: SpanSystem,
}

impl<'a> Jacobian<'a> {
    pub fn new(elements: &'a Elements, pattern: &'a Pattern) -> Self {
        Self {
            elements,
            pattern,
            values_s: Vec::new(),
            responses: Vec::new(),
            factor: Factor::default(),
            span_system: SpanSystem::default(),
        }
    }

    /// Factorises it at the state that `balance` measured, as truly as that allows.
    pub fn factorise(&mut self, solution: &Solution, balance: &Balance) -> Option<Slopes> {
        let attempts = [Slopes::True, Slopes::NotNegative, Slopes::Stiffened];
        attempts.into_iter().find(|slopes| self.factorise_with(solution, balance, *slopes))
    }

    /// False if it is not positive definite. With true slopes, the state is then unstable.
    pub fn factorise_with(
        &mut self,
        solution: &Solution,
        balance: &Balance,
        slopes: Slopes,
    ) -> bool {
        self.values_s.clone_from(&self.pattern.branches_s);
        self.add_valves(solution, slopes);
        if !self.add_vehicles(solution, balance, slopes) {
            return false;
        }

        if slopes == Slopes::Stiffened {
            for slot in &self.pattern.diagonal_slots {
                self.values_s[*slot] *= STIFFENING;
            }
        }
        self.factor.factorise(&self.pattern.symbolic, &self.values_s)
    }

    /// Turns currents into the nodes into the potentials that they make, with the last factor.
    pub fn solve(&mut self, vector: &mut ByUnknown<f64>) {
        let earth = self.elements.earth();
        vector[earth] = 0.0;
        self.factor.solve(&self.pattern.symbolic, &mut vector[..earth].raw);
    }

    /// Each valve is a branch of its slope, and keeps the tiny one in any case.
    fn add_valves(&mut self, solution: &Solution, slopes: Slopes) {
        for (valve, slots) in solution.valves.iter().zip(&self.pattern.valve_slots) {
            let true_s = valve.law(valve.voltage(&solution.v)).slope_s;
            let slope_s = slopes.kept_s(true_s - BLOCKED_S) + BLOCKED_S;
            self.values_s[slots[0][0] as usize] += slope_s;
            self.values_s[slots[0][1] as usize] -= slope_s;
            self.values_s[slots[1][0] as usize] -= slope_s;
            self.values_s[slots[1][1] as usize] += slope_s;
        }
    }

    /// Adds w(1 + DG)⁻¹Dwᵀ span by span. False if a span is unstable even with its ends held.
    fn add_vehicles(&mut self, solution: &Solution, balance: &Balance, slopes: Slopes) -> bool {
        self.responses.resize(solution.vehicles.len(), Response::default());
        let mut first = 0;
        for group in solution.vehicles.chunk_by(same_span) {
            let span = group[0].span;
            let mismatches = &balance.mismatches[first..first + group.len()];
            if !self.span_system.solve(&self.elements.spans[span], group, mismatches, slopes) {
                return false;
            }

            for (i, response) in self.span_system.responses() {
                self.responses[first + i] = response;
                for (row, weight) in self.pattern.span_slots[span].iter().zip(group[i].weights) {
                    for (slot, siemens) in row.iter().zip(response.to_nodes_s) {
                        self.values_s[*slot as usize] += weight * siemens;
                    }
                }
            }
            first += group.len();
        }
        true
    }
}

/// The dense system of one span, with a row for each of its vehicles:
///
/// ```text
///     [ 1 + D₁G₁₁     D₁G₁₂   ]         [ D₁w₁ᵀ   H₁ ]
///     [   D₂G₂₁     1 + D₂G₂₂ ] · X  =  [ D₂w₂ᵀ   H₂ ]
/// ```
#[derive(Default)]
struct SpanSystem {
    /// The vehicle of each row, by its place in the span.
    order: Vec<usize>,
    matrix: Vec<f64>,
    /// The right-hand sides, and then X.
    sides: Vec<[f64; 5]>,
}

impl SpanSystem {
    fn solve(
        &mut self,
        span: &Span,
        vehicles: &[Vehicle],
        mismatches: &[Mismatch],
        slopes: Slopes,
    ) -> bool {
        // With the stabilising vehicles first, the pivots are positive exactly if the span is stable.
        self.order.clear();
        self.order.extend(0..vehicles.len());
        self.order.sort_by(|i, j| mismatches[*j].slope_s.total_cmp(&mismatches[*i].slope_s));

        self.matrix.clear();
        self.sides.clear();
        for &i in &self.order {
            let d = slopes.kept_s(mismatches[i].slope_s);
            let w = vehicles[i].weights;
            let g = |j: usize| vehicles[i].mutual_ohm(&vehicles[j], span);
            self.matrix.extend(self.order.iter().map(|&j| f64::from(i == j) + d * g(j)));
            self.sides.push([d * w[0], d * w[1], d * w[2], d * w[3], mismatches[i].amps]);
        }
        dense::solve(&mut self.matrix, &mut self.sides)
    }

    /// Each vehicle's place in the span, with its row of X.
    fn responses(&self) -> impl Iterator<Item = (usize, Response)> {
        let responses =
            self.sides.iter().map(|&[to_nodes_s @ .., own_a]| Response { to_nodes_s, own_a });
        self.order.iter().copied().zip(responses)
    }
}
