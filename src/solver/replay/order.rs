//! The order in which the nodes are eliminated.
//!
//! Eliminating a column changes its parent, which is the first row below its diagonal in the
//! factor. So the columns form a tree, and any order that keeps children before parents makes the
//! same fill. Minimum degree gives the tree, and that freedom is then used for speed.

use crate::solver::cholesky::Ordering;
use crate::solver::unknown::{ByUnknown, Unknown};
use sprs::CsMat;
use typed_index_collections::{TiVec, ti_vec};

/// So many steps of the minimum degree are reordered among themselves. They lie close together in
/// the network, and their potentials stay in the cache.
const GROUP_COLUMNS: usize = 1024;

/// A node's place in the order of elimination: its row and column in the factor. Earth comes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(u32);

pub type ByPosition<T> = TiVec<Position, T>;

impl From<usize> for Position {
    #[inline(always)]
    fn from(place: usize) -> Self {
        Self(place as u32)
    }
}

impl From<Position> for usize {
    #[inline(always)]
    fn from(Position(place): Position) -> Self {
        place as usize
    }
}

#[derive(Clone, Debug)]
pub struct Order {
    pub positions: ByUnknown<Position>,
    /// So many columns, the first, are reached by no node that varies.
    pub constant_columns: usize,
}

impl Order {
    /// For the upper triangle of a nodal matrix. `None` if memory runs out.
    pub fn new(matrix: &CsMat<f64>, varying: &[&[Unknown]]) -> Option<Self> {
        let size = matrix.cols();
        let steps = Ordering::minimum_degree(matrix)?.steps;
        let mut positions: ByUnknown<Position> = steps.into_iter().map(Position::from).collect();
        let earth = Position::from(size);
        positions.push(earth);

        let columns = fill(matrix, &positions);
        let varies = varying_columns(&columns, &positions, varying);
        let heights = heights(&columns);

        // The constant columns first. Then leaves before parents, level by level, so that
        // neighbouring columns do not wait for each other.
        let mut nodes: Vec<Unknown> = (0..size).map(Unknown::from).collect();
        nodes.sort_by_cached_key(|node| {
            let column = positions[*node];
            let group = usize::from(column) / GROUP_COLUMNS;
            (varies[column], group, heights[column], columns[column].len())
        });
        for (place, node) in nodes.into_iter().enumerate() {
            positions[node] = Position::from(place);
        }

        let constant_columns = varies[..earth].iter().filter(|varies| !**varies).count();
        Some(Self { positions, constant_columns })
    }
}

/// The rows below the diagonal in each column of the factor, with the nodes at these positions.
pub fn fill(matrix: &CsMat<f64>, positions: &ByUnknown<Position>) -> ByPosition<Vec<Position>> {
    let mut columns: ByPosition<Vec<Position>> = ti_vec![Vec::new(); matrix.cols()];
    for (_, (row, column)) in matrix.iter() {
        let [a, b] = [row, column].map(|node| positions[Unknown::from(node)]);
        if a != b {
            columns[a.min(b)].push(a.max(b));
        }
    }

    // A parent inherits the other rows of each of its children.
    for column in columns.keys() {
        let mut rows = std::mem::take(&mut columns[column]);
        rows.sort_unstable();
        rows.dedup();
        if let Some((parent, inherited)) = rows.split_first() {
            columns[*parent].extend(inherited);
        }
        columns[column] = rows;
    }
    columns
}

/// A node that varies changes its own column and all its ancestors. The last entry is earth's.
fn varying_columns(
    columns: &ByPosition<Vec<Position>>,
    positions: &ByUnknown<Position>,
    varying: &[&[Unknown]],
) -> ByPosition<bool> {
    let mut varies: ByPosition<bool> = ti_vec![false; positions.len()];
    for node in varying.iter().copied().flatten() {
        varies[positions[*node]] = true;
    }
    for (column, rows) in columns.iter_enumerated() {
        if let Some(parent) = rows.first()
            && varies[column]
        {
            varies[*parent] = true;
        }
    }
    varies
}

/// For each column, the longest way down the tree to a leaf.
fn heights(columns: &ByPosition<Vec<Position>>) -> ByPosition<u32> {
    let mut heights: ByPosition<u32> = ti_vec![0; columns.len()];
    for (column, rows) in columns.iter_enumerated() {
        if let Some(parent) = rows.first() {
            heights[*parent] = heights[*parent].max(heights[column] + 1);
        }
    }
    heights
}
