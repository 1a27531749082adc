//! The values that fit best, by Levenberg and Marquardt's method.
//!
//! It lessens χ² = dᵀ·W·d + Σ (x/SPAN)², where d are the differences of the moments. The second term
//! only keeps a key that no log feels from wandering. The weights W are taken afresh in each round.

use super::matrix::{Matrix, dot};
use super::moments::Moment;
use super::parameter::Parameter;
use super::problem::Problem;
use super::uncertainty::Uncertainty;
use crate::error::{Diagnostic, Error, ErrorKind, Result, if_possible};
use crate::simulation::{Control, go_on};

/// The standard deviation of a coordinate, without any log.
pub const SPAN: f64 = 30.0;
const MOST_ROUNDS: usize = 40;
/// For the progress bar.
const USUAL_ROUNDS: f64 = 4.0;
/// A step that would lessen χ² by less is a thirtieth of a standard deviation, and is not taken.
const LEAST_GAIN: f64 = 1e-3;
/// In one round, a coordinate moves by at most this.
const LONGEST_STEP: f64 = 1.0;
/// Each time that a step is no good, its damping grows by this factor.
const DAMPING_FACTOR: f64 = 4.0;
const MOST_TRIES: usize = 8;
/// χ² may pass its degrees of freedom by this many of its standard deviations, and still be chance.
const CHANCE_DEVIATIONS: f64 = 4.0;

/// The differences of some moments, and what they count for.
pub struct Misfit {
    pub moments: Vec<Moment>,
    pub uncertainty: Uncertainty,
    pub weights: Matrix,
}

impl Misfit {
    pub fn new(problem: &Problem, moments: Vec<Moment>) -> Result<Self> {
        let uncertainty = problem.causes.of(&moments);
        let weights = uncertainty.weights().ok_or_else(no_fit)?;
        Ok(Self { moments, uncertainty, weights })
    }

    /// χ² for each degree of freedom, if so many keys were fitted. It is about 1 or less if the study is right.
    pub fn reduced(&self, fitted: usize) -> f64 {
        self.weights.weigh(&differences(&self.moments)) / self.freedom(fitted)
    }

    pub fn is_by_chance(&self, fitted: usize) -> bool {
        self.reduced(fitted) <= 1.0 + CHANCE_DEVIATIONS * (2.0 / self.freedom(fitted)).sqrt()
    }

    fn freedom(&self, fitted: usize) -> f64 {
        self.moments.len().saturating_sub(fitted).max(1) as f64
    }
}

/// Where a round begins.
pub struct Position {
    pub x: Vec<f64>,
    pub misfit: Misfit,
    /// J: for each parameter, how each difference falls as its coordinate grows.
    pub slopes: Vec<Vec<f64>>,
}

/// Where the descent ends.
pub struct Best {
    pub position: Position,
    /// False if it ran out of rounds.
    pub has_settled: bool,
}

pub fn descend(
    problem: &Problem,
    parameters: &[Parameter],
    mut x: Vec<f64>,
    control: Control,
) -> Result<Best> {
    let mut moments = problem.moments_at(parameters, &x, control)?;
    let mut rounds = 0;
    loop {
        rounds += 1;
        go_on(control, 1.0 - (-(rounds as f64) / USUAL_ROUNDS).exp())?;
        let slopes = problem.slopes(parameters, &x, &moments, control)?;
        let position = Position { x, slopes, misfit: Misfit::new(problem, moments)? };

        match position.better(problem, parameters, control)? {
            Some(step) if rounds < MOST_ROUNDS => Step { x, moments } = step,
            step => return Ok(Best { position, has_settled: step.is_none() }),
        }
    }
}

struct Step {
    x: Vec<f64>,
    moments: Vec<Moment>,
}

impl Position {
    /// Jᵀ·W·J, with `added` on its diagonal.
    pub fn curvature(&self, added: impl Fn(usize) -> f64) -> Matrix {
        let weighted: Vec<Vec<f64>> =
            self.slopes.iter().map(|slope| self.misfit.weights.times(slope)).collect();
        Matrix::from_fn(self.x.len(), |row, column| {
            dot(&weighted[row], &self.slopes[column]) + if row == column { added(row) } else { 0.0 }
        })
    }

    /// Jᵀ·W·v.
    pub fn pull(&self, differences: &[f64]) -> Vec<f64> {
        let weighted = self.misfit.weights.times(differences);
        self.slopes.iter().map(|slope| dot(slope, &weighted)).collect()
    }

    fn chi_squared(&self, x: &[f64], moments: &[Moment]) -> f64 {
        self.misfit.weights.weigh(&differences(moments)) + dot(x, x) / (SPAN * SPAN)
    }

    /// `None` if no step gains anything. One at which the study is refused, or has no solution, does not.
    fn better(
        &self,
        problem: &Problem,
        parameters: &[Parameter],
        control: Control,
    ) -> Result<Option<Step>> {
        let least_damping = (SPAN * SPAN).recip();
        let of_logs = self.pull(&differences(&self.misfit.moments));
        let pull: Vec<f64> =
            of_logs.iter().zip(&self.x).map(|(pull, x)| pull - x * least_damping).collect();
        let here = self.chi_squared(&self.x, &self.misfit.moments);

        let mut damping = least_damping;
        let mut longest = LONGEST_STEP;
        let mut tries = 0;
        while tries < MOST_TRIES {
            let step = self.curvature(|_| damping).solve(&pull).ok_or_else(no_fit)?;
            let length = step.iter().fold(0.0, |most, by| by.abs().max(most));
            damping *= DAMPING_FACTOR;
            if dot(&step, &pull) < LEAST_GAIN {
                break;
            }
            if length > longest {
                continue;
            }

            let x: Vec<f64> = self.x.iter().zip(&step).map(|(x, by)| x + by).collect();
            let moments = if_possible(problem.moments_at(parameters, &x, control))?;
            if let Some(moments) = moments.filter(|moments| self.chi_squared(&x, moments) < here) {
                return Ok(Some(Step { x, moments }));
            }
            longest = length / 2.0;
            tries += 1;
        }
        Ok(None)
    }
}

fn differences(moments: &[Moment]) -> Vec<f64> {
    moments.iter().map(Moment::difference).collect()
}

pub fn no_fit() -> Error {
    let found =
        Diagnostic::new("the fit has no solution", "check the logs' units, and fit fewer keys");
    Error::new(ErrorKind::NoSolution, found)
}
