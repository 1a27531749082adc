//! The mean and the swing of each log, against those of a run.
//!
//! The swing is the mean product of each value and the next, both less the mean. It is nearly the
//! variance, but a logger's white noise adds nothing to it. Neither depends on when a train came.

use crate::logs::{Log, Matched, Pair};

/// Each log is cut into so many parts, whose scatter shows how well its moments are known.
pub const PARTS: usize = 12;
/// Student's t for 95 %, on both sides, with one degree of freedom less than that.
pub const T_95: f64 = 2.201;
/// Two values to a part.
pub const LEAST_VALUES: usize = 2 * PARTS;
/// Values further apart than this say little of each other, and give no swing.
const LONGEST_STEP_FOR_SWING_S: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `aliasing` is by how much the run's mean differs when it is read at the logger's instants.
    Mean { aliasing: f64 },
    /// `mismatch` is 0 if the log follows the run from second to second, and 1 if not at all.
    Swing { mismatch: f64 },
}

#[derive(Clone, Debug)]
pub struct Moment {
    /// Its position among the logs.
    pub log: usize,
    pub kind: Kind,
    pub modelled: f64,
    /// Logged less modelled, in each part.
    pub differences: [f64; PARTS],
    /// The greatest size of a logged value.
    pub peak: f64,
}

impl Moment {
    pub fn difference(&self) -> f64 {
        mean(self.differences.into_iter())
    }

    /// Those of all logs. Which there are depends only on the logs and the window.
    pub fn all(logs: &[Log], matched: &[Matched], is_steady: bool) -> Vec<Self> {
        let mut moments = Vec::new();
        for (position, (log, Matched { pairs, .. })) in logs.iter().zip(matched).enumerate() {
            moments.push(Self::mean(position, pairs));
            if !is_steady && !log.is_of_changes() && log.step_s <= LONGEST_STEP_FOR_SWING_S {
                moments.extend(Self::swing(position, pairs));
            }
        }
        moments
    }

    fn mean(log: usize, pairs: &[Pair]) -> Self {
        let modelled = mean_in_time(pairs, |pair| pair.modelled);
        let aliasing = modelled - mean_in_time(pairs, |pair| pair.modelled_mean);
        let differences =
            in_parts(pairs, |part| mean_in_time(part, |pair| pair.logged - pair.modelled));
        Self { log, kind: Kind::Mean { aliasing }, modelled, differences, peak: peak(pairs) }
    }

    /// `None` if too few values follow each other.
    fn swing(log: usize, pairs: &[Pair]) -> Option<Self> {
        let logged_mean = mean_in_time(pairs, |pair| pair.logged);
        let modelled_mean = mean_in_time(pairs, |pair| pair.modelled);
        let unbroken = pairs.windows(2).filter(|two| two[0].is_followed_by(&two[1]));
        let products = unbroken.map(|two| {
            let [x, next_x] = [two[0].logged - logged_mean, two[1].logged - logged_mean];
            let [y, next_y] = [two[0].modelled - modelled_mean, two[1].modelled - modelled_mean];
            Products {
                logged: x * next_x,
                modelled: y * next_y,
                crossed: (x * next_y).midpoint(next_x * y),
            }
        });
        let products: Vec<Products> = products.collect();
        if products.len() < LEAST_VALUES {
            return None;
        }

        let logged = mean(products.iter().map(|own| own.logged));
        let modelled = mean(products.iter().map(|own| own.modelled));
        let correlation = mean(products.iter().map(|own| own.crossed)) / (logged * modelled).sqrt();
        let mismatch =
            if correlation.is_finite() { (1.0 - correlation).clamp(0.0, 1.0) } else { 1.0 };
        let differences =
            in_parts(&products, |part| mean(part.iter().map(|own| own.logged - own.modelled)));
        Some(Self { log, kind: Kind::Swing { mismatch }, modelled, differences, peak: peak(pairs) })
    }
}

/// Of one value and the next.
struct Products {
    logged: f64,
    modelled: f64,
    crossed: f64,
}

fn in_parts<T>(all: &[T], of_part: impl Fn(&[T]) -> f64) -> [f64; PARTS] {
    let start = |part: usize| all.len() * part / PARTS;
    std::array::from_fn(|part| of_part(&all[start(part)..start(part + 1)]))
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn mean_in_time(pairs: &[Pair], value: impl Fn(&Pair) -> f64) -> f64 {
    let sum: f64 = pairs.iter().map(|pair| value(pair) * pair.duration_s).sum();
    sum / pairs.iter().map(|pair| pair.duration_s).sum::<f64>()
}

fn peak(pairs: &[Pair]) -> f64 {
    pairs.iter().map(|pair| pair.logged.abs()).fold(0.0, f64::max)
}
