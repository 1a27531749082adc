//! The slope of the energy along a step, from which its length follows. With t its multiple,
//!
//! ```text
//! E′(t) = E′(0) + t·(δvᵀYδv + δIᵀGδI) + Σ (I(U + t·δU) − I(U))·δU,
//! ```
//!
//! where the sum is over vehicles and valves.

use super::balance::Balance;

use super::step::Step;
use crate::solver::elements::Elements;
use crate::solver::solution::Solution;
use crate::solver::step_length::{LengthSearch, Outset, Slopes};
use crate::study::Draw;

/// The state from which a step starts, and the step.
pub struct LineSearch<'a> {
    pub elements: &'a Elements,
    pub solution: &'a Solution,
    pub balance: &'a Balance,
    pub step: &'a Step,
}

impl LineSearch<'_> {
    /// The multiple of the step to take. `slopes` are those with which it was found.
    pub fn length(&self, slopes: Slopes) -> f64 {
        let at_start = self.slope_at_start();
        let outset = Outset { slope: at_start, farthest_v: self.farthest_v(), slopes };
        let curvature = self.curvature();
        LengthSearch::new(self.elements, outset)
            .run(|t| at_start + t * curvature + self.of_vehicles(t) + self.of_valves(t))
    }

    fn farthest_v(&self) -> f64 {
        let mut farthest_v = 0.0_f64;
        for (vehicle, step) in self.solution.vehicles.iter().zip(&self.step.vehicles) {
            if matches!(vehicle.draw, Draw::Kw(kw) if kw != 0.0) {
                farthest_v = farthest_v.max(step.volts.abs());
            }
        }
        farthest_v
    }

    /// E′(0) = Fᵀδv + HᵀδU.
    fn slope_at_start(&self) -> f64 {
        let nodes = self.step.nodes_v.iter().zip(&self.balance.imbalance_a);
        let of_nodes: f64 = nodes.map(|(step_v, amps)| step_v * amps).sum();

        let vehicles = self.balance.mismatches.iter().zip(&self.step.vehicles);
        let of_vehicles: f64 = vehicles.map(|(mismatch, step)| mismatch.amps * step.volts).sum();
        of_nodes + of_vehicles
    }

    /// δvᵀYδv + δIᵀGδI, in which G·δI = wᵀδv − δU.
    fn curvature(&self) -> f64 {
        let nodes_v = self.step.nodes_v.as_slice();
        let branches = self.elements.branches.iter();
        let of_branches = branches.map(|branch| branch.siemens * branch.voltage(nodes_v).powi(2));

        let vehicles = self.solution.vehicles.iter().zip(&self.step.vehicles);
        let of_vehicles = vehicles.map(|(vehicle, step)| {
            let span = &self.elements.spans[vehicle.span];
            step.amps * (vehicle.gather(span, nodes_v) - step.volts)
        });
        of_branches.sum::<f64>() + of_vehicles.sum::<f64>()
    }

    /// The vehicles' part of the sum in E′(t). Their I(U) is I + H.
    fn of_vehicles(&self, t: f64) -> f64 {
        let vehicles = self.solution.vehicles.iter().zip(&self.balance.mismatches);
        let parts = vehicles.zip(&self.step.vehicles).map(|((vehicle, mismatch), step)| {
            let moved_a = vehicle.law(self.elements, vehicle.voltage_v + t * step.volts).amps;
            (moved_a - vehicle.current_a - mismatch.amps) * step.volts
        });
        parts.sum()
    }

    /// The valves' part of the same.
    fn of_valves(&self, t: f64) -> f64 {
        let parts = self.solution.valves.iter().map(|valve| {
            let u_v = valve.voltage(&self.solution.v);
            let step_v = valve.voltage(&self.step.nodes_v);
            (valve.law(u_v + t * step_v).amps - valve.law(u_v).amps) * step_v
        });
        parts.sum()
    }
}
