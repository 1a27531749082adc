//! The symbolic phase of Y + S = L·D·Lᵀ: where the factor has entries, and which updates which.
//!
//! The slices differ only in S, which has a small block for each valve, and may have one for each
//! zone. The columns that no block reaches come first, so the factor falls into two parts:
//!
//! ```text
//!            constant    varying
//!          ┌───────────┬─────────┐
//!          │ d         │         │      d  a pivot
//!          │ ·  d      │         │      l  an entry of L
//!          │ l  ·  d   │         │      *  a block adds to it
//!          ├───────────┼─────────┤
//!          │ ·  l  ·   │ d*      │      The left part is eliminated once, for all slices.
//!          │ l  ·  l   │ l* d*   │      The right part is replayed in each lane.
//!          │ ·  l  l   │ l  l  d │
//!          └───────────┴─────────┘
//! ```
//!
//! Entries are numbered column by column: the diagonal, then those below it.

use super::order::{Order, Position, fill};
use crate::solver::unknown::{ByUnknown, Unknown};
use sprs::CsMat;
use std::ops::Range;

/// The replay stores a target for each pair of entries in a column. So it is too large where the
/// squares of the columns' lengths add up to more than this.
const MOST_SQUARED_LENGTHS: usize = 40_000_000;

/// Where each value of a block goes, counted from the first varying entry. What belongs to earth or
/// lies above the diagonal goes to a spare entry after the last, so a block is added without tests.
pub type Entries<const N: usize> = [[u32; N]; N];

/// Columns that follow each other, and are equally long.
#[derive(Clone, Debug)]
pub struct Run {
    /// With the diagonal.
    pub length: usize,
    /// Counted from the first entry of the constant part, or of the varying one.
    pub entries: Range<usize>,
}

/// The plan of the elimination. It holds no values.
#[derive(Clone, Debug)]
pub struct Elimination {
    positions: ByUnknown<Position>,
    constant_columns: usize,
    /// For each column its first entry, and then the number of entries.
    column_starts: Vec<u32>,
    /// For each entry.
    pub rows: Vec<Position>,
    /// The node of each of those rows. It has 32 bits, so that more of them fit in the cache.
    pub nodes: Vec<u32>,
    /// For each pair of entries below the diagonal of each varying column, the entry that their
    /// product updates, counted from the first varying entry.
    pub targets: Vec<u32>,
    pub constant_runs: Vec<Run>,
    pub varying_runs: Vec<Run>,
}

impl Elimination {
    /// For the upper triangle of a nodal matrix that has room for the `blocks`.
    /// `None` if the network is so densely meshed that the replay would be too large.
    pub fn new(matrix: &CsMat<f64>, blocks: &[&[Unknown]]) -> Option<Self> {
        let Order { positions, constant_columns } = Order::new(matrix, blocks)?;
        let columns = fill(matrix, &positions);
        if columns.iter().map(|rows| rows.len().pow(2)).sum::<usize>() > MOST_SQUARED_LENGTHS {
            return None;
        }

        let mut column_starts = vec![0];
        let mut rows = Vec::new();
        for (diagonal, below) in columns.into_iter_enumerated() {
            rows.push(diagonal);
            rows.extend(below);
            column_starts.push(rows.len() as u32);
        }

        let mut node_at = vec![0; positions.len()];
        for (position, node) in positions.iter().zip(0..) {
            node_at[usize::from(*position)] = node;
        }
        let nodes = rows.iter().map(|row| node_at[usize::from(*row)]).collect();

        let mut plan = Self {
            positions,
            constant_columns,
            column_starts,
            rows,
            nodes,
            targets: Vec::new(),
            constant_runs: Vec::new(),
            varying_runs: Vec::new(),
        };
        plan.constant_runs = plan.runs(plan.constant_columns());
        plan.varying_runs = plan.runs(plan.varying_columns());
        plan.targets = plan.varying_targets();
        Some(plan)
    }

    #[inline(always)]
    fn size(&self) -> usize {
        self.column_starts.len() - 1
    }

    #[inline(always)]
    pub fn earth(&self) -> Unknown {
        Unknown::from(self.size())
    }

    #[inline(always)]
    pub fn constant_columns(&self) -> Range<usize> {
        0..self.constant_columns
    }

    #[inline(always)]
    pub fn varying_columns(&self) -> Range<usize> {
        self.constant_columns..self.size()
    }

    #[inline(always)]
    pub fn first_varying_entry(&self) -> usize {
        self.column_starts[self.constant_columns] as usize
    }

    /// The entries of a column. The first is its diagonal.
    #[inline(always)]
    pub fn entries(&self, column: usize) -> Range<usize> {
        self.column_starts[column] as usize..self.column_starts[column + 1] as usize
    }

    /// The entry between two nodes, which the factor must have.
    pub fn entry_between(&self, a: Unknown, b: Unknown) -> usize {
        self.entry_at(self.positions[a], self.positions[b])
    }

    /// The entry that the product of entries i and j of one column updates.
    pub fn target(&self, i: usize, j: usize) -> usize {
        self.entry_at(self.rows[i], self.rows[j])
    }

    fn entry_at(&self, a: Position, b: Position) -> usize {
        let entries = self.entries(a.min(b).into());
        entries.start + self.rows[entries].partition_point(|row| *row < a.max(b))
    }

    fn among_varying(&self, entry: usize) -> u32 {
        (entry - self.first_varying_entry()) as u32
    }

    fn runs(&self, columns: Range<usize>) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        let first = self.column_starts[columns.start] as usize;
        for column in columns {
            let Range { start, end } = self.entries(column);
            let entries = start - first..end - first;
            match runs.last_mut() {
                Some(run) if run.length == entries.len() => run.entries.end = entries.end,
                _ => runs.push(Run { length: entries.len(), entries }),
            }
        }
        runs
    }

    fn varying_targets(&self) -> Vec<u32> {
        let mut targets = Vec::new();
        for column in self.varying_columns() {
            let Range { start, end } = self.entries(column);
            for i in start + 1..end {
                for j in i..end {
                    targets.push(self.among_varying(self.target(i, j)));
                }
            }
        }
        targets
    }

    /// The entry between two nodes of one block, counted from the first varying entry.
    pub fn varying_entry(&self, a: Unknown, b: Unknown) -> u32 {
        self.among_varying(self.entry_between(a, b))
    }

    /// For one of the blocks that it was made with.
    pub fn entries_of<const N: usize>(&self, nodes: [Unknown; N]) -> Entries<N> {
        let entry = |row: Unknown, column: Unknown| {
            let is_stored = column <= row && row < self.earth();
            self.among_varying(if is_stored {
                self.entry_between(row, column)
            } else {
                self.rows.len()
            })
        };
        nodes.map(|row| nodes.map(|column| entry(row, column)))
    }
}
