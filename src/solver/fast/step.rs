//! One Newton step in each lane, and its length. The equations are those of `newton`.

use super::jacobian::{Jacobian, OWN};
use super::prepared::zeros;
use crate::lanes::{LANES, Lanes, Mask, one_turn_at_a_time};
use crate::solver::block::{Block, drop_v, same_span};
use crate::solver::elements::Elements;
use crate::solver::law::Tangent;
use crate::solver::step_length::{LengthSearch, Outset, Slopes};
use crate::solver::unknown::ByUnknown;

#[derive(Clone, Copy, Default)]
struct SeatStep {
    /// δI.
    amps: Lanes,
    /// δU.
    volts: Lanes,
}

/// The state from which a step starts.
pub struct Start<'a> {
    pub elements: &'a Elements,
    pub block: &'a Block,
    /// −F: what is left over at each node.
    pub into_a: &'a ByUnknown<Lanes>,
    /// H and D of each seat.
    pub mismatches: &'a [Tangent<Lanes>],
}

pub struct Step {
    /// δv.
    nodes_v: ByUnknown<Lanes>,
    seats: Vec<SeatStep>,
}

impl Step {
    pub fn new(elements: &Elements) -> Self {
        Self { nodes_v: zeros(elements), seats: Vec::new() }
    }

    /// Works out the full step, with the factorised Jacobian of this start.
    #[inline(always)]
    pub fn find(&mut self, start: &Start, jacobian: &Jacobian) {
        let Start { elements, block, into_a, .. } = *start;

        // The right-hand side is −F − w(1 + DG)⁻¹H.
        self.nodes_v.copy_from_slice(into_a);
        for (seat, response) in block.seats.iter().zip(&jacobian.responses) {
            seat.draw(&elements.spans[seat.span], response[OWN], &mut self.nodes_v);
        }
        jacobian.replay.solve(&mut self.nodes_v);

        // δI = (1 + DG)⁻¹(H + Dwᵀδv)
        self.seats.clear();
        for (seat, response) in block.seats.iter().zip(&jacobian.responses) {
            let mut amps = response[OWN];
            for (node, siemens) in elements.spans[seat.span].nodes.iter().zip(response) {
                amps += *siemens * self.nodes_v[*node];
            }
            self.seats.push(SeatStep { amps, volts: Lanes::ZERO });
        }

        // δU = wᵀδv − G·δI
        let mut first = 0;
        for group in block.seats.chunk_by(same_span) {
            let span = &elements.spans[group[0].span];
            let steps = &mut self.seats[first..first + group.len()];
            for (i, seat) in group.iter().enumerate() {
                let drop_v = drop_v(span, group, i, |j| steps[j].amps);
                steps[i].volts = seat.gather(span, &self.nodes_v) - drop_v;
            }
            first += group.len();
        }
    }

    /// The multiple of the step to take in the lanes that are `moving`.
    #[inline(always)]
    pub fn length(&self, start: &Start, moving: Mask, clipped: Mask) -> Lanes {
        let at_start = self.slope_at_start(start);
        let curvature = self.curvature(start);
        let farthest_v = self.farthest_v(start.block);

        let mut searches = [LengthSearch::STAY; LANES];
        for lane in (0..LANES).filter(|lane| moving[*lane]) {
            let slopes = if clipped[lane] { Slopes::NotNegative } else { Slopes::True };
            let outset = Outset { slope: at_start[lane], farthest_v: farthest_v[lane], slopes };
            searches[lane] = LengthSearch::new(start.elements, outset);
        }

        loop {
            let t = Lanes::from_fn(|lane| searches[lane].length());
            if searches.iter().all(LengthSearch::is_done) {
                return t;
            }
            let slope = at_start + t * curvature + self.of_laws(start, t);
            for (lane, search) in searches.iter_mut().enumerate() {
                search.hear(slope[lane]);
            }
        }
    }

    /// Moves the lanes that are `moving`. The step of any other may be NaN.
    #[inline(always)]
    pub fn take(&self, block: &mut Block, moving: Mask, length: Lanes) {
        for (volts, step_v) in block.v.iter_mut().zip(&self.nodes_v) {
            one_turn_at_a_time();
            *volts += moving.pick(length * *step_v, 0.0);
        }
        for (seat, step) in block.seats.iter_mut().zip(&self.seats) {
            one_turn_at_a_time();
            seat.current_a += moving.pick(length * step.amps, 0.0);
        }
    }

    /// The most that the full step moves a vehicle of given power.
    #[inline(always)]
    fn farthest_v(&self, block: &Block) -> Lanes {
        let mut farthest_v = Lanes::ZERO;
        for (seat, step) in block.seats.iter().zip(&self.seats) {
            one_turn_at_a_time();
            farthest_v = farthest_v.max(seat.laws.watts.ne(0.0).pick(step.volts.abs(), 0.0));
        }
        farthest_v
    }

    /// E′(0) = Fᵀδv + HᵀδU.
    #[inline(always)]
    fn slope_at_start(&self, start: &Start) -> Lanes {
        let mut slope = Lanes::ZERO;
        for (step_v, into_a) in self.nodes_v.iter().zip(start.into_a) {
            one_turn_at_a_time();
            slope -= *step_v * *into_a;
        }
        for (mismatch, step) in start.mismatches.iter().zip(&self.seats) {
            one_turn_at_a_time();
            slope += mismatch.amps * step.volts;
        }
        slope
    }

    /// δvᵀYδv + δIᵀGδI, in which G·δI = wᵀδv − δU.
    #[inline(always)]
    fn curvature(&self, start: &Start) -> Lanes {
        let mut curvature = Lanes::ZERO;
        for branch in &start.elements.branches {
            let [from, to] = branch.nodes;
            curvature += branch.siemens * (self.nodes_v[from] - self.nodes_v[to]).squared();
        }
        for (seat, step) in start.block.seats.iter().zip(&self.seats) {
            let span = &start.elements.spans[seat.span];
            curvature += step.amps * (seat.gather(span, &self.nodes_v) - step.volts);
        }
        curvature
    }

    /// Σ (I(U + t·δU) − I(U))·δU, over vehicles and valves.
    #[inline(always)]
    fn of_laws(&self, start: &Start, t: Lanes) -> Lanes {
        let Start { elements, block, mismatches, .. } = *start;
        let mut sum = Lanes::ZERO;
        for ((seat, mismatch), step) in block.seats.iter().zip(mismatches).zip(&self.seats) {
            let moved_a =
                seat.law(&elements.spans[seat.span], seat.voltage_v + t * step.volts).amps;
            sum += (moved_a - seat.current_a - mismatch.amps) * step.volts;
        }
        for valve in &elements.valves {
            let u_v = block.across_v(valve.nodes);
            let step_v = self.nodes_v[valve.nodes[0]] - self.nodes_v[valve.nodes[1]];
            let moved_a = valve.law_in_lanes(u_v + t * step_v).amps;
            sum += (moved_a - valve.law_in_lanes(u_v).amps) * step_v;
        }
        sum
    }
}
