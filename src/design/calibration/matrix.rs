//! The small symmetric matrices of a fit.

use crate::solver::dense;

#[derive(Clone, Debug)]
pub struct Matrix {
    size: usize,
    /// Row by row.
    values: Vec<f64>,
}

impl Matrix {
    /// `value` is given the row and the column.
    pub fn from_fn(size: usize, value: impl Fn(usize, usize) -> f64) -> Self {
        let values = (0..size * size).map(|position| value(position / size, position % size));
        Self { size, values: values.collect() }
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.size + column]
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.size..][..self.size]
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        (0..self.size).map(|row| dot(self.row(row), vector)).collect()
    }

    /// vᵀ·A·v.
    pub fn weigh(&self, vector: &[f64]) -> f64 {
        dot(vector, &self.times(vector))
    }

    /// The x of A·x = b; `None` unless the matrix is positive definite.
    pub fn solve(&self, b: &[f64]) -> Option<Vec<f64>> {
        let mut x: Vec<[f64; 1]> = b.iter().map(|value| [*value]).collect();
        dense::solve(&mut self.values.clone(), &mut x).then(|| x.into_flattened())
    }

    pub fn inverse(&self) -> Option<Self> {
        let mut values = Vec::with_capacity(self.values.len());
        for row in 0..self.size {
            let unit: Vec<f64> = (0..self.size).map(|column| f64::from(column == row)).collect();
            values.extend(self.solve(&unit)?);
        }
        Some(Self { size: self.size, values })
    }
}

pub fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(own, theirs)| own * theirs).sum()
}
