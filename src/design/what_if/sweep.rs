//! Every combination of some values.

use super::point::SweepPoint;
use super::series::{Series, shared_traffic};
use crate::assessment::Scope;
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::simulation::{Control, Model, go_on, rehearse};
use crate::study::settings::Setting;
use crate::study::{Study, format};
use crate::traffic::Traffic;

/// A key of a study, and the values that a sweep gives it in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vary {
    pub(crate) path: String,
    pub(crate) values: Vec<String>,
}

impl Vary {
    /// The path and each value are as for [`Study::set`].
    pub fn new(path: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        let values = values.into_iter().map(|value| value.to_string().trim().into()).collect();
        Self { path: path.trim().into(), values }
    }

    /// The values in the unit of the key; `None` unless all are numbers.
    pub(crate) fn numbers(&self) -> Option<Vec<f64>> {
        let settings = self.values.iter().map(|value| Setting::new(&self.path, value, false));
        settings.map(|own| own.number().filter(|_| !format::is_text(own.key()))).collect()
    }

    /// A value as a table shows it: text has no quotes.
    pub(crate) fn label(&self, position: usize) -> String {
        let setting = Setting::new(&self.path, &self.values[position], false);
        setting.node().and_then(|node| node.name()).unwrap_or(setting.value)
    }
}

/// The points of a sweep. The last key changes fastest.
#[derive(Clone, Debug)]
pub struct Combinations {
    /// There is at least one, and each has a value.
    pub varied: Vec<Vary>,
    count: usize,
}

impl Combinations {
    pub fn of(varied: &[Vary]) -> Result<Self> {
        let refuse = |cause: String, remedy: &str| Err(Diagnostic::new(cause, remedy).into());
        if varied.is_empty() {
            return refuse("the sweep varies nothing".into(), "give a path and its values");
        }
        for (position, Vary { path, values }) in varied.iter().enumerate() {
            if values.is_empty() {
                return refuse(format!("`{path}` has no values"), "give at least one");
            }
            if varied[..position].iter().any(|earlier| earlier.path == *path) {
                return refuse(
                    format!("`{path}` is varied twice"),
                    "give all its values in one list",
                );
            }
        }

        let count =
            varied.iter().fold(1_usize, |count, vary| count.saturating_mul(vary.values.len()));
        if count > limits::POINTS {
            let cause = format!("the sweep is over the limit of {} combinations", limits::POINTS);
            return refuse(cause, "give fewer values, or split it");
        }
        Ok(Self { varied: varied.to_vec(), count })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// For each key, the position of its value at a point.
    pub fn positions(&self, point: usize) -> Vec<usize> {
        let mut rest = point;
        let mut positions = vec![0; self.varied.len()];
        for (position, vary) in positions.iter_mut().zip(&self.varied).rev() {
            *position = rest % vary.values.len();
            rest /= vary.values.len();
        }
        positions
    }

    /// The point that has the first value of one key, and is otherwise the same.
    fn with_first_of(&self, key: usize, point: usize) -> usize {
        let stride: usize = self.varied[key + 1..].iter().map(|vary| vary.values.len()).product();
        point - self.positions(point)[key] * stride
    }

    pub fn study_at(&self, study: &Study, point: usize) -> Result<Study> {
        let values = self.varied.iter().zip(self.positions(point));
        let changed =
            study.set_all(values.map(|(vary, position)| (&vary.path, &vary.values[position])))?;

        // Its rows would be headed by a value that was never run.
        let mut settings = changed.settings().iter().skip(study.settings().len());
        if let Some(lost) = settings.find(|setting| changed.has_replaced(setting)) {
            let cause = "a key that is varied later takes the place of this one";
            return Err(lost.origin().says(cause, "vary only one, or put the wider first").into());
        }
        Ok(changed)
    }
}

/// A finished sweep.
#[derive(Debug)]
pub struct Swept {
    pub combinations: Combinations,
    /// One for each.
    pub points: Vec<SweepPoint>,
}

impl Swept {
    pub fn run(
        study: &Study,
        combinations: Combinations,
        scope: Scope,
        control: Control,
    ) -> Result<Self> {
        // A slip in the last value is refused before the first is run.
        let make = |point: usize| combinations.study_at(study, point);
        for point in 0..combinations.count() {
            go_on(control, 0.0)?;
            make(point)?;
        }

        let paths = combinations.varied.iter().map(|vary| vary.path.as_str());
        let series = Series { shared: shared_traffic(study, paths)?, scope };
        let points = series.assess(combinations.count(), make, |_| false, control)?;
        Self::gather(study, combinations, points, control)
    }

    /// The paths of the keys with which no check changes.
    pub fn idle_paths(&self) -> impl Iterator<Item = &str> {
        let is_idle = |key: usize| {
            self.points.iter().enumerate().all(|(number, point)| {
                point.is_like(&self.points[self.combinations.with_first_of(key, number)])
            })
        };
        let varied = self.combinations.varied.iter().enumerate();
        let idle = varied.filter(move |(key, vary)| vary.values.len() > 1 && is_idle(*key));
        idle.map(|(_, vary)| vary.path.as_str())
    }

    /// From points that were assessed one by one.
    pub fn gather(
        study: &Study,
        combinations: Combinations,
        points: Vec<SweepPoint>,
        control: Control,
    ) -> Result<Self> {
        if points.len() != combinations.count() {
            let cause =
                format!("{} points for {} combinations", points.len(), combinations.count());
            return Err(Diagnostic::new(cause, "give one for each, in their order").into());
        }
        if points.iter().all(|point| point.outcome.is_refused) {
            check_traffic(&combinations.study_at(study, 0)?, control)?;
        }
        Ok(Self { combinations, points })
    }
}

/// Traffic that is refused at every point is a slip in the input, and gets its own error.
pub(super) fn check_traffic(study: &Study, control: Control) -> Result<()> {
    let traffic = Traffic::new(study)?;
    rehearse(&Model::new(study.clone(), &traffic)?, &traffic, &|_| control(1.0))?;
    Ok(())
}
