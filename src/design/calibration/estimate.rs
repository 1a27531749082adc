//! The interval of each fitted key, or why it has none.

use super::descent::{Best, Position, SPAN, no_fit};
use super::matrix::{Matrix, dot};
use super::moments::T_95;
use super::parameter::Parameter;
use crate::error::Result;

/// A key is determined if its interval reaches no further than this in its coordinate. That is a factor
/// of 3 either way, or 7 % of a voltage.
const WIDEST_REACH: f64 = 2.0 / 3.0;
/// Of a fitted value.
const DIGITS: usize = 6;
const BAD_FIT: &str = "no value fits the logs well enough to trust it";

/// What a calibration has found for one key.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// As for [`Study::set`](crate::Study::set).
    pub path: String,
    /// What the study stated, if it stated one value.
    pub given: Option<f64>,
    /// `None` if the logs do not determine it. The fitted study then has it as it was.
    pub fitted: Option<Fitted>,
    /// Why it is undetermined.
    pub note: String,
}

/// A fitted value, with its interval of 95 %.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// That of the fitted study.
    pub value: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
}

impl Fitted {
    /// The logs may follow the key or its reciprocal, so each end is the further of those two.
    fn around(parameter: &Parameter, x: f64, reach: f64) -> Self {
        let value = parameter.value(x);
        let share = 1.0 - parameter.scale * reach;
        Self { value: rounded(value), low: rounded(value * share), high: rounded(value / share) }
    }

    /// The same interval with another value, if that lies within it.
    pub(super) fn moved_to(self, value: f64) -> Option<Self> {
        (self.low..=self.high).contains(&value).then(|| Self { value: rounded(value), ..self })
    }
}

fn rounded(value: f64) -> f64 {
    format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value)
}

/// One for each parameter.
pub fn estimates(parameters: &[Parameter], best: &Best) -> Result<Vec<Estimate>> {
    let position = &best.position;
    // A key that has drifted towards zero may be as large as it could be at its start.
    let span = |index: usize| SPAN * (-parameters[index].scale * position.x[index]).exp().max(1.0);
    let curvature = position.curvature(|index| span(index).powi(-2));
    let covariance = curvature.inverse().ok_or_else(no_fit)?;

    // Where the logs differ from the best fit by more than their errors, those are taken to be greater.
    let left_open: f64 =
        (0..parameters.len()).map(|own| covariance.at(own, own) / span(own).powi(2)).sum();
    let fitted = (parameters.len() as f64 - left_open).round() as usize;
    let widening = T_95 * position.misfit.reduced(fitted).max(1.0).sqrt();

    let mut estimates = Vec::new();
    for (index, parameter) in parameters.iter().enumerate() {
        let reach = widening * variance(position, &covariance, index).sqrt();
        let is_determined = reach <= WIDEST_REACH && best.has_settled;
        let reach_alone = T_95 / curvature.at(index, index).sqrt();
        let note = if is_determined {
            String::new()
        } else if !best.has_settled {
            "the fit did not settle; fit fewer keys, or start nearer".into()
        } else if !position.misfit.is_by_chance(fitted) {
            BAD_FIT.into()
        } else if reach_alone > WIDEST_REACH {
            "the logs hardly depend on it, for what is known of them and of the traffic".into()
        } else if reach * T_95 / widening <= WIDEST_REACH {
            BAD_FIT.into()
        } else {
            let partner = &parameters[closest_partner(&covariance, index, parameters.len())].path;
            format!(
                "the logs cannot tell it from {partner}; fit only one of the two, or log more places"
            )
        };
        estimates.push(Estimate {
            path: parameter.path.clone(),
            given: parameter.given,
            fitted: is_determined.then(|| Fitted::around(parameter, position.x[index], reach)),
            note,
        });
    }
    Ok(estimates)
}

/// What the weights imply, or what the causes do to the fit one by one, if that is more.
fn variance(position: &Position, covariance: &Matrix, index: usize) -> f64 {
    let shift = |cause: &[f64]| dot(covariance.row(index), &position.pull(cause));
    let of_causes: f64 =
        position.misfit.uncertainty.causes().map(|cause| shift(cause).powi(2)).sum();
    of_causes.max(covariance.at(index, index))
}

/// The other parameter whose error goes most closely with this one's.
fn closest_partner(covariance: &Matrix, index: usize, count: usize) -> usize {
    let closeness =
        |other: &usize| covariance.at(index, *other).powi(2) / covariance.at(*other, *other);
    let others = (0..count).filter(|other| *other != index);
    others.max_by(|one, other| closeness(one).total_cmp(&closeness(other))).unwrap_or(index)
}
