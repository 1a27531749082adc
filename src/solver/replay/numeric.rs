//! The numeric phase for the varying columns, and the solve with the whole factor.
//!
//! Both replay the plan of the elimination, with no search and no choice of pivots. So every lane
//! takes the same steps, whatever its values.

use super::constant::ConstantPart;
use super::symbolic::{Elimination, Entries, Run};
use crate::lanes::{Lanes, Mask, spread, widest};
use crate::solver::elements::Elements;
use crate::solver::nodal_matrix;
use crate::solver::unknown::{ByUnknown, Unknown};
use std::iter::Zip;
use std::slice::ChunksExact;

/// All that is worked out once for the matrices Y + S of a circuit.
#[derive(Clone, Debug)]
pub struct Plan {
    elimination: Elimination,
    constant: ConstantPart,
    valves: Vec<Entries<2>>,
}

impl Plan {
    /// S has a block for each valve, and for each of `others`.
    /// `None` if the network is so densely meshed that the replay would be too large.
    pub fn new<'a>(
        elements: &'a Elements,
        others: impl Iterator<Item = &'a [Unknown]>,
    ) -> Option<Self> {
        let of_valves = elements.valves.iter().map(|valve| &valve.nodes[..]);
        let blocks: Vec<&[Unknown]> = of_valves.chain(others).collect();
        let matrix = nodal_matrix::upper_triangle(elements, blocks.iter().copied());
        let elimination = Elimination::new(&matrix, &blocks)?;

        let valves = elements.valves.iter().map(|valve| elimination.entries_of(valve.nodes));
        let valves = valves.collect();
        Some(Self { constant: ConstantPart::new(&elimination, &matrix), valves, elimination })
    }

    /// For one of the blocks that it was made with, none of whose nodes is earth or there twice:
    /// the entries of the lower triangle, row by row.
    pub fn entries_among(&self, nodes: &[Unknown]) -> Vec<u32> {
        let mut entries = Vec::new();
        for (position, &row) in nodes.iter().enumerate() {
            let columns = nodes[..=position].iter();
            entries.extend(columns.map(|&column| self.elimination.varying_entry(row, column)));
        }
        entries
    }
}

/// One matrix in each lane, and then its factor.
pub struct Replay<'a> {
    plan: &'a Plan,
    /// The varying columns, and the spare entry. In the factor, the diagonal has 1/D.
    varying: Vec<Lanes>,
}

impl<'a> Replay<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, varying: vec![Lanes::ZERO; plan.constant.remaining.len() + 1] }
    }

    /// Starts the matrix again from Y. A valve of slope s between nodes a and b adds
    ///
    /// ```text
    ///            a    b
    ///     a  [   s   −s  ]
    ///     b  [  −s    s  ]
    /// ```
    #[inline(always)]
    pub fn start_with_valves(&mut self, slopes_s: &[Lanes]) {
        spread(&self.plan.constant.remaining, &mut self.varying);
        for (&[of_first, of_second], &slope_s) in self.plan.valves.iter().zip(slopes_s) {
            self.add(of_first[0], slope_s);
            self.add(of_first[1], -slope_s);
            self.add(of_second[0], -slope_s);
            self.add(of_second[1], slope_s);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, entry: u32, siemens: Lanes) {
        self.varying[entry as usize] += siemens;
    }

    /// Says in which lanes all pivots are positive. Any other lane is spoilt.
    pub fn factorise(&mut self) -> Mask {
        widest!(eliminate(&self.plan.elimination, &mut self.varying).gt(0.0))
    }

    /// Turns the currents into the nodes into their potentials. Earth's becomes zero.
    pub fn solve(&self, vector: &mut ByUnknown<Lanes>) {
        let plan = &self.plan.elimination;
        let (constant_nodes, varying_nodes) = plan.nodes.split_at(plan.first_varying_entry());
        let constant = Part {
            runs: &plan.constant_runs,
            nodes: constant_nodes,
            values: &self.plan.constant.finished,
        };
        let varying =
            Part { runs: &plan.varying_runs, nodes: varying_nodes, values: &self.varying };

        // L·y = b, and then Lᵀ·x = D⁻¹·y.
        let x = &mut vector.raw[..];
        widest!({
            constant.forward(x);
            varying.forward(x);
            varying.backward(x);
            constant.backward(x);
        });
        vector[plan.earth()] = Lanes::ZERO;
    }
}

/// Gives `$length` its value as a constant where that is small, so that loops over it are unrolled.
macro_rules! unrolled {
    ($run:expr, |$length:ident| $work:expr) => {
        unrolled!($run, |$length| $work, for 2 3 4 5 6)
    };
    ($run:expr, |$length:ident| $work:expr, for $($small:literal)*) => {
        match $run.length {
            $($small => {
                let $length = $small;
                $work
            })*
            $length => $work,
        }
    };
}

/// For each column k in turn: lᵢₖ = aᵢₖ/aₖₖ, and aᵢⱼ ← aᵢⱼ − lᵢₖ·aⱼₖ in the later columns.
/// Gives the least pivot.
#[inline(always)]
fn eliminate(plan: &Elimination, varying: &mut [Lanes]) -> Lanes {
    let mut least_pivot = Lanes::splat(f64::INFINITY);
    let mut targets = &plan.targets[..];
    for run in &plan.varying_runs {
        unrolled!(run, |length| {
            for diagonal in run.entries.clone().step_by(length) {
                least_pivot = least_pivot.min(varying[diagonal]);
                eliminate_column(varying, diagonal, length, &mut targets);
            }
        });
    }
    least_pivot
}

/// It takes its own from the front of `targets`.
#[inline(always)]
fn eliminate_column(varying: &mut [Lanes], diagonal: usize, length: usize, targets: &mut &[u32]) {
    let end = diagonal + length;
    let (done, later) = varying.split_at_mut(end);
    let column = &mut done[diagonal..][..length];

    let inverse = 1.0 / column[0];
    column[0] = inverse;
    for i in 1..length {
        let multiplier = column[i] * inverse;
        let (own_targets, later_targets) = targets.split_at(length - i);
        for (target, entry) in own_targets.iter().zip(&column[i..]) {
            later[*target as usize - end] -= multiplier * *entry;
        }
        column[i] = multiplier;
        *targets = later_targets;
    }
}

/// The constant columns of the factor, which have plain numbers, or the varying ones.
struct Part<'a, T> {
    runs: &'a [Run],
    /// For each column its own node, and then those of the rows below the diagonal.
    nodes: &'a [u32],
    /// For each column 1/D, and then L in each of those rows.
    values: &'a [T],
}

impl<'a, T: Copy + Into<Lanes>> Part<'a, T> {
    #[inline(always)]
    fn columns(&self, run: &Run, length: usize) -> Zip<ChunksExact<'a, u32>, ChunksExact<'a, T>> {
        let nodes = self.nodes[run.entries.clone()].chunks_exact(length);
        nodes.zip(self.values[run.entries.clone()].chunks_exact(length))
    }

    /// xᵢ ← xᵢ − lᵢₖ·xₖ
    #[inline(always)]
    fn forward(&self, x: &mut [Lanes]) {
        for run in self.runs {
            unrolled!(run, |length| {
                for (nodes, values) in self.columns(run, length) {
                    let own = x[nodes[0] as usize];
                    for i in 1..length {
                        x[nodes[i] as usize] -= own * values[i];
                    }
                }
            });
        }
    }

    /// xₖ ← xₖ/dₖ − Σ lᵢₖ·xᵢ
    #[inline(always)]
    fn backward(&self, x: &mut [Lanes]) {
        for run in self.runs.iter().rev() {
            unrolled!(run, |length| {
                for (nodes, values) in self.columns(run, length).rev() {
                    let mut own = x[nodes[0] as usize] * values[0];
                    for i in 1..length {
                        own -= x[nodes[i] as usize] * values[i];
                    }
                    x[nodes[0] as usize] = own;
                }
            });
        }
    }
}
