//! Runs the study with other values, and reads it as the loggers would.

use super::moments::{LEAST_VALUES, Moment};
use super::parameter::Parameter;
use super::uncertainty::Causes;
use crate::assessment::in_order;
use crate::design::what_if::shared_traffic;
use crate::error::{Result, if_possible};
use crate::logs::{Log, Matched, Recording};
use crate::simulation::{Control, Detail, Model, simulate};
use crate::study::Study;
use crate::traffic::Traffic;
use std::ops::ControlFlow;

/// For a slope, a coordinate moves by this much. It is far above the solver's rounding.
const NUDGE: f64 = 1e-3;
/// Within less than a few headways, the scatter of a log's parts does not show its error.
const SHORTEST_LOG_S: f64 = 600.0;

pub struct Problem<'a> {
    study: &'a Study,
    pub causes: Causes<'a>,
    shared: Option<Traffic>,
}

impl<'a> Problem<'a> {
    pub fn new(
        study: &'a Study,
        logs: &'a [Log],
        parameters: &[Parameter],
        traffic_percent: f64,
    ) -> Result<Self> {
        let no_load_v = study.substations.iter().map(|own| own.no_load_v).fold(0.0, f64::max);
        Ok(Self {
            study,
            causes: Causes { logs, traffic_percent, no_load_v, of_timekeeping: Vec::new() },
            shared: shared_traffic(study, parameters.iter().map(|own| own.path.as_str()))?,
        })
    }

    /// The first repeat of a study that differs only in the parameters. It shows no progress.
    pub fn record(&self, study: Study, control: Control) -> Result<Recording> {
        self.record_with(study, self.shared.as_ref(), control)
    }

    /// The same on this traffic, or else on the study's own.
    pub fn record_with(
        &self,
        study: Study,
        shared: Option<&Traffic>,
        control: Control,
    ) -> Result<Recording> {
        let traffic = match shared {
            Some(shared) => shared,
            None => &Traffic::new(&study)?,
        };
        let model = Model::new(study.unjudged(), traffic)?;
        let mut recording = Recording::of(self.causes.logs);
        simulate(&model, traffic, Detail::Verdicts, &|_| control(0.0), &mut recording)?;
        Ok(recording)
    }

    /// Fails if a log shares too little with the window.
    pub fn moments_of(&self, recording: &Recording) -> Result<Vec<Moment>> {
        let logs = self.causes.logs;
        let all_matched = Matched::all(logs, recording);
        let half_s = recording.window_s().map_or(0.0, |[start_s, end_s]| (end_s - start_s) / 2.0);
        let least_s = half_s.min(SHORTEST_LOG_S);
        for (log, matched) in logs.iter().zip(&all_matched) {
            if let Some(refusal) = matched.out_of_step(log) {
                return Err(refusal.into());
            }
            if matched.pairs.len() < LEAST_VALUES || matched.compared_s() < least_s {
                let cause = format!(
                    "the log `{}` has {} values over {:.0} s in the window, \
                     and a fit needs {LEAST_VALUES} over {least_s:.0} s",
                    log.id(),
                    matched.pairs.len(),
                    matched.compared_s(),
                );
                return Err(log
                    .measurement
                    .origin
                    .says(cause, "widen the window, or log for longer")
                    .into());
            }
        }
        Ok(Moment::all(logs, &all_matched, recording.window_s().is_none()))
    }

    /// With each parameter at its coordinate.
    pub fn study_at(&self, parameters: &[Parameter], x: &[f64]) -> Result<Study> {
        self.study.set_all(parameters.iter().zip(x).map(|(own, x)| (&own.path, own.value(*x))))
    }

    pub fn moments_at(
        &self,
        parameters: &[Parameter],
        x: &[f64],
        control: Control,
    ) -> Result<Vec<Moment>> {
        self.moments_of(&self.record(self.study_at(parameters, x)?, control)?)
    }

    /// For each parameter, how each difference falls as its coordinate grows. `moments` are those at `x`.
    pub fn slopes(
        &self,
        parameters: &[Parameter],
        x: &[f64],
        moments: &[Moment],
        control: Control,
    ) -> Result<Vec<Vec<f64>>> {
        let slope = |position: usize, control: Control| {
            let moved = |by: f64| {
                let mut x = x.to_vec();
                x[position] += by;
                let there = self.moments_at(parameters, &x, control)?;
                let changes = moments.iter().zip(&there);
                Ok(changes
                    .map(|(here, there)| (here.difference() - there.difference()) / by)
                    .collect())
            };
            // At the upper end of what a key may be, it is moved down.
            if_possible(moved(NUDGE))?.map_or_else(|| moved(-NUDGE), Ok)
        };

        let mut slopes = Vec::new();
        in_order(parameters.len(), &|_| control(0.0), slope, |of_one| {
            slopes.push(of_one);
            ControlFlow::Continue(())
        })?;
        Ok(slopes)
    }
}
