//! The value at which the verdict stops being a pass: a scan, and then halving.

use super::grid::Grid;
use super::point::SweepPoint;
use super::series::{Series, shared_traffic};
use super::sweep::check_traffic;
use crate::assessment::{Progress, Scope};
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::rules::Verdict;
use crate::simulation::Control;
use crate::study::settings::Setting;
use crate::study::{Study, format};

/// Of a scan, unless it is given.
const USUAL_STEPS: usize = 40;
/// About how often a step is halved, for the progress bar.
const USUAL_HALVINGS: f64 = 10.0;
/// Between values that agree to four digits, a smooth margin moves by far less than this.
const LEAST_JUMP_PERCENT: f64 = 2.0;

/// A key of a study, and the two ends between which its limit is sought.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub(crate) path: String,
    from: String,
    to: String,
    steps: usize,
}

impl Range {
    /// The path and both ends are as for [`Study::set`]. `from` is the end that should pass.
    pub fn new(path: &str, from: impl ToString, to: impl ToString) -> Self {
        Self {
            path: path.trim().into(),
            from: from.to_string(),
            to: to.to_string(),
            steps: USUAL_STEPS,
        }
    }

    /// The number of even steps in which the range is scanned; 40 by default.
    #[must_use]
    pub fn steps(mut self, count: usize) -> Self {
        self.steps = count;
        self
    }

    /// Fails unless the study can take both ends.
    fn grid(&self, study: &Study) -> Result<Grid> {
        let [from, to] = [&self.from, &self.to].map(|end| Setting::new(&self.path, end, false));
        let origin = from.origin();
        for end in [&from, &to] {
            study.set(&self.path, &end.value)?;
        }

        let Some((start, end)) = from.number().zip(to.number()).filter(|(start, end)| start != end)
        else {
            let cause =
                format!("`{}` and `{}` are not two different numbers", from.value, to.value);
            return Err(origin
                .says(cause, "give both ends of a range, or sweep the values")
                .into());
        };
        if !(1..=limits::POINTS).contains(&self.steps) {
            let remedy = format!("give from 1 to {}", limits::POINTS);
            return Err(
                Diagnostic::new(format!("cannot scan in {} steps", self.steps), remedy).into()
            );
        }
        Ok(Grid::new(start, end, format::is_a_count(from.key())))
    }
}

/// One value, and how the study fared with it.
#[derive(Debug)]
pub struct Probed {
    pub value: f64,
    pub point: SweepPoint,
}

impl Probed {
    fn passes(&self) -> bool {
        self.point.verdict() == Verdict::Pass
    }
}

#[derive(Debug)]
pub struct Search {
    pub path: String,
    /// The far end of the range.
    pub to: f64,
    /// The widest step of the scan.
    pub step: f64,
    /// The key takes only whole numbers.
    pub is_a_count: bool,
    /// Going from the start of the range. There is at least one, and those that pass come first.
    pub tried: Vec<Probed>,
}

impl Search {
    pub fn last_pass(&self) -> Option<&Probed> {
        self.tried.iter().rfind(|probed| probed.passes())
    }

    /// The first that does not pass, whether it fails or is incomplete.
    pub fn first_fail(&self) -> Option<&Probed> {
        self.tried.iter().find(|probed| !probed.passes())
    }

    /// Whether no check has changed with the key.
    pub fn is_idle(&self) -> bool {
        let first = &self.tried[0].point;
        self.tried.len() > 1 && self.tried.iter().all(|probed| probed.point.is_like(first))
    }

    /// By how much of its limit the failing rule jumps between the last pass and the first failure.
    /// `None` if it crosses the limit smoothly.
    pub fn jump_percent(&self) -> Option<f64> {
        let after = self.first_fail()?.point.governing()?;
        let mut checks = self.last_pass()?.point.outcome.checks.iter();
        let before = checks.find(|own| own.rule_set == after.rule_set && own.rule == after.rule)?;
        let jump_percent = before.margin_percent? - after.margin_percent?;
        (!self.is_a_count && jump_percent > LEAST_JUMP_PERCENT).then_some(jump_percent)
    }
}

/// A verdict need not be monotonic, so the range is scanned up to the first value that does not pass.
/// Only the last step is then halved.
pub fn search(study: &Study, range: &Range, scope: Scope, control: Control) -> Result<Search> {
    let path = &range.path;
    let grid = range.grid(study)?;
    let values = grid.scan(range.steps);
    let series = Series { shared: shared_traffic(study, [path.as_str()].into_iter())?, scope };
    let progress = Progress::new(control, &[values.len() as f64, USUAL_HALVINGS]);

    let make = |number: usize| study.set(path, values[number]);
    let is_last = |point: &SweepPoint| point.verdict() != Verdict::Pass;
    let points = series.assess(values.len(), make, is_last, &progress.part(0))?;
    if points[0].outcome.is_refused {
        check_traffic(&make(0)?, control)?;
    }
    let tried = values.iter().zip(points).map(|(&value, point)| Probed { value, point });
    let mut search = Search {
        path: path.clone(),
        to: values[values.len() - 1],
        step: grid.widest_step(&values),
        is_a_count: grid.is_a_count,
        tried: tried.collect(),
    };

    progress.report(0, 1.0);
    let mut halvings = 0.0;
    while let Some((passed, failed)) = search.last_pass().zip(search.first_fail())
        && let Some(value) = grid.between(passed.value, failed.value)
    {
        let in_halving = |done: f64| progress.report(1, (halvings + done) / USUAL_HALVINGS);
        let point = series.assess_one(&study.set(path, value)?, &in_halving)?;
        let position = search.tried.partition_point(Probed::passes);
        search.tried.insert(position, Probed { value, point });
        halvings += 1.0;
    }
    Ok(search)
}
