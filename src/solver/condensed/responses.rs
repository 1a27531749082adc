//! The columns of the inverse of the Jacobian at no load, each worked out when it is first wanted.

use crate::solver::circuit::Circuit;
use crate::solver::newton::Newton;
use crate::solver::unknown::{ByUnknown, Unknown};
use typed_index_collections::ti_vec;

pub struct Responses<'a> {
    /// It holds the factor.
    newton: Newton<'a>,
    /// Empty until it is wanted.
    columns_ohm: ByUnknown<ByUnknown<f64>>,
}

impl<'a> Responses<'a> {
    /// `None` if the Jacobian has no factor.
    pub fn new(circuit: &'a Circuit) -> Option<Self> {
        let mut newton = circuit.newton();
        newton.responses_v(&circuit.no_load, std::iter::empty())?;
        Some(Self { newton, columns_ohm: ti_vec![ByUnknown::new(); circuit.size + 1] })
    }

    pub fn want(&mut self, node: Unknown) {
        if self.columns_ohm[node].is_empty() {
            self.columns_ohm[node] = self.newton.response_to_amp_v(node);
        }
    }

    /// The potentials for each amp into a node that has been wanted.
    #[inline(always)]
    pub fn of(&self, node: Unknown) -> &ByUnknown<f64> {
        &self.columns_ohm[node]
    }
}
