//! The numeric phase for the columns that no block reaches. It is done once, for all slices.

use super::symbolic::Elimination;
use sprs::CsMat;
use std::ops::Range;

/// The nodal matrix with its constant columns eliminated, in the entries of an [`Elimination`].
#[derive(Clone, Debug)]
pub struct ConstantPart {
    /// The constant columns of L, with 1/D on the diagonal.
    pub finished: Vec<f64>,
    /// What their elimination leaves in the varying columns: the Schur complement, without S.
    pub remaining: Vec<f64>,
}

impl ConstantPart {
    pub fn new(plan: &Elimination, matrix: &CsMat<f64>) -> Self {
        let mut values = vec![0.0; plan.rows.len()];
        for (siemens, (row, column)) in matrix.iter() {
            values[plan.entry_between(row.into(), column.into())] += siemens;
        }

        for column in plan.constant_columns() {
            eliminate(plan, column, &mut values);
        }

        let remaining = values.split_off(plan.first_varying_entry());
        Self { finished: values, remaining }
    }
}

/// For column k: aᵢⱼ ← aᵢⱼ − aᵢₖ·aⱼₖ/aₖₖ in the later columns, and then lᵢₖ = aᵢₖ/aₖₖ.
fn eliminate(plan: &Elimination, column: usize, values: &mut [f64]) {
    let Range { start: diagonal, end } = plan.entries(column);
    let pivot = values[diagonal];
    for i in diagonal + 1..end {
        for j in i..end {
            values[plan.target(i, j)] -= values[i] * values[j] / pivot;
        }
    }

    let inverse = 1.0 / pivot;
    values[diagonal] = inverse;
    for value in &mut values[diagonal + 1..end] {
        *value *= inverse;
    }
}
