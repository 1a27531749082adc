//! The iteration on the ports. What it cannot settle plainly, it leaves to the reference.

use super::ports::Ports;
use crate::lanes::widest;
use crate::solver::circuit::Circuit;
use crate::solver::dense;
use crate::solver::law::Tangent;
use crate::solver::solution::{RESIDUAL_A, Solution};
use crate::solver::step_length::{LengthSearch, Outset, Slopes};
use crate::study::Draw;

/// With more ports, their dense system costs more than the sparse one of the nodes.
const MOST_PORTS: usize = 48;
/// With more nodes, their responses could take over 32 MB.
const MOST_NODES: usize = 2000;
/// A slice that has not settled after this many steps is left to the reference.
const MOST_STEPS: u32 = 40;
/// The rest of the residual is left for rounding on the way back to the nodes.
const TOLERANCE_A: f64 = RESIDUAL_A / 2.0;

/// The method on one circuit, with the memory that it needs. Each list has a value for each port.
pub struct Condensed<'a> {
    circuit: &'a Circuit,
    ports: Ports<'a>,
    /// x.
    drawn_a: Vec<f64>,
    /// U.
    volts: Vec<f64>,
    /// H and D.
    mismatches: Vec<Tangent>,
    /// δx.
    steps_a: Vec<f64>,
    /// δU.
    steps_v: Vec<f64>,
    system: System,
}

/// (1 + D·Z)·δx = H for the ports that have a slope.
#[derive(Default)]
struct System {
    rows: Vec<Row>,
    matrix: Vec<f64>,
    sides: Vec<[f64; 1]>,
}

struct Row {
    port: usize,
    slope_s: f64,
}

impl<'a> Condensed<'a> {
    /// `None` where it does not apply.
    pub fn new(circuit: &'a Circuit) -> Option<Self> {
        if circuit.size > MOST_NODES || circuit.has_excited_boosters() {
            return None;
        }
        Some(Self {
            circuit,
            ports: Ports::new(circuit)?,
            drawn_a: Vec::new(),
            volts: Vec::new(),
            mismatches: Vec::new(),
            steps_a: Vec::new(),
            steps_v: Vec::new(),
            system: System::default(),
        })
    }

    /// Goes from no load to a stable root for the vehicles and valves that the solution holds.
    /// If it reaches none, it gives false and leaves the solution as it was.
    pub fn solve(&mut self, solution: &mut Solution) -> bool {
        if solution.vehicles.len() + solution.valves.len() > MOST_PORTS {
            return false;
        }
        widest!({
            self.ports.place(solution);
            let has_settled = self.descend(solution);
            if has_settled {
                self.ports.expand(&self.drawn_a, solution);
            }
            has_settled
        })
    }

    #[inline(always)]
    fn descend(&mut self, solution: &Solution) -> bool {
        self.volts.clear();
        self.volts.extend(self.ports.no_load_v());
        self.drawn_a.clear();
        self.drawn_a.resize(self.ports.len(), 0.0);

        let mut last_step_was_true = false;
        for _ in 0..MOST_STEPS {
            let is_balanced = self.measure(solution);
            if is_balanced && last_step_was_true {
                return true;
            }
            last_step_was_true = self.find_step(Slopes::True);
            if is_balanced {
                return last_step_was_true;
            }

            let slopes = if last_step_was_true { Slopes::True } else { Slopes::NotNegative };
            if !last_step_was_true && !self.find_step(slopes) {
                return false;
            }
            self.take_step(solution, slopes);
        }
        false
    }

    /// Works out H and D, and whether H is small enough. NaN is not.
    #[inline(always)]
    fn measure(&mut self, solution: &Solution) -> bool {
        self.mismatches.clear();
        for (i, (volts, drawn_a)) in self.volts.iter().zip(&self.drawn_a).enumerate() {
            let Tangent { amps, slope_s } = self.ports.law(solution, i, *volts);
            self.mismatches.push(Tangent { amps: amps - drawn_a, slope_s });
        }
        self.mismatches.iter().all(|mismatch| mismatch.amps.abs() <= TOLERANCE_A)
    }

    /// Works out δx. False if the Jacobian with these slopes is not positive definite.
    #[inline(always)]
    fn find_step(&mut self, slopes: Slopes) -> bool {
        let System { rows, matrix, sides } = &mut self.system;

        // A port with no slope steps by its mismatch.
        rows.clear();
        self.steps_a.clear();
        for (port, mismatch) in self.mismatches.iter().enumerate() {
            let slope_s = self.ports.kept_s(port, mismatch.slope_s, slopes);
            self.steps_a.push(if slope_s == 0.0 { mismatch.amps } else { 0.0 });
            if slope_s != 0.0 {
                rows.push(Row { port, slope_s });
            }
        }

        // With the stabilising ports first, the pivots are positive exactly if the whole is stable.
        rows.sort_by_key(|row| row.slope_s < 0.0);
        matrix.clear();
        sides.clear();
        for &Row { port, slope_s } in rows.iter() {
            let row_ohm = self.ports.row_ohm(port);
            let entry = |other: &Row| f64::from(other.port == port) + slope_s * row_ohm[other.port];
            matrix.extend(rows.iter().map(entry));

            let known_v: f64 =
                row_ohm.iter().zip(&self.steps_a).map(|(ohm, amps)| ohm * amps).sum();
            sides.push([self.mismatches[port].amps - slope_s * known_v]);
        }

        let is_definite = dense::solve(matrix, sides);
        for (row, [step_a]) in rows.iter().zip(sides) {
            self.steps_a[row.port] = *step_a;
        }
        is_definite
    }

    #[inline(always)]
    fn take_step(&mut self, solution: &Solution, slopes: Slopes) {
        // δU = −Z·δx
        self.steps_v.clear();
        self.steps_v.resize(self.ports.len(), 0.0);
        for (port, step_a) in self.steps_a.iter().enumerate() {
            for (step_v, ohm) in self.steps_v.iter_mut().zip(self.ports.row_ohm(port)) {
                *step_v -= ohm * step_a;
            }
        }

        let length = self.length(solution, slopes);
        for port in 0..self.ports.len() {
            self.drawn_a[port] += length * self.steps_a[port];
            self.volts[port] += length * self.steps_v[port];
        }
    }

    /// E′(t) = Σ (I(U + t·δU) − x − t·δx)·δU.
    #[inline(always)]
    fn length(&self, solution: &Solution, slopes: Slopes) -> f64 {
        let slope_at = |t: f64| {
            let mut slope = 0.0;
            for (port, step_v) in self.steps_v.iter().enumerate() {
                let wanted_a = self.ports.law(solution, port, self.volts[port] + t * step_v).amps;
                slope += (wanted_a - self.drawn_a[port] - t * self.steps_a[port]) * step_v;
            }
            slope
        };

        let parts = self.mismatches.iter().zip(&self.steps_v);
        let slope = parts.map(|(mismatch, step_v)| mismatch.amps * step_v).sum();
        let mut farthest_v = 0.0_f64;
        for (vehicle, step_v) in solution.vehicles.iter().zip(&self.steps_v) {
            if matches!(vehicle.draw, Draw::Kw(kw) if kw != 0.0) {
                farthest_v = farthest_v.max(step_v.abs());
            }
        }
        LengthSearch::new(self.circuit, Outset { slope, farthest_v, slopes }).run(slope_at)
    }
}
