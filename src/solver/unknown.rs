//! The nodes of the circuit, whose potentials are the unknowns of its equations.

use crate::index::typed_index;
use std::ops::Sub;
use typed_index_collections::TiSlice;

typed_index!(
    /// A node of the circuit: one node of the graph, or several that are joined without resistance.
    /// Earth is the last. Its potential is zero, so the matrices have no row for it.
    Unknown,
    ByUnknown
);

/// Volts against earth at each node.
pub type Potentials = TiSlice<Unknown, f64>;

/// Amps into or out of each node.
pub type NodeCurrents = TiSlice<Unknown, f64>;

/// The first node over the second, in one slice or in lanes.
#[inline(always)]
pub fn across_v<T: Copy + Sub<Output = T>>(
    [first, second]: [Unknown; 2],
    v: &TiSlice<Unknown, T>,
) -> T {
    v[first] - v[second]
}
