//! Many changed studies, on all threads and shared traffic.

use super::point::SweepPoint;
use crate::assessment::{Scope, in_order};
use crate::error::Result;
use crate::simulation::Control;
use crate::study::Study;
use crate::study::settings::keeps_traffic;
use crate::traffic::Traffic;
use std::ops::ControlFlow;

/// The study's traffic, held, if no change under these paths can touch it.
pub fn shared_traffic<'a>(
    study: &Study,
    mut paths: impl Iterator<Item = &'a str>,
) -> Result<Option<Traffic>> {
    paths.all(keeps_traffic).then(|| Traffic::new(study)?.held(study)).transpose()
}

/// What the points of one job have in common.
pub struct Series {
    pub shared: Option<Traffic>,
    pub scope: Scope,
}

impl Series {
    /// Assesses the study that `make` gives for each number below `count`, up to the first point that
    /// `is_last`.
    pub fn assess(
        &self,
        count: usize,
        make: impl Fn(usize) -> Result<Study> + Sync,
        is_last: impl Fn(&SweepPoint) -> bool + Sync,
        control: Control,
    ) -> Result<Vec<SweepPoint>> {
        let assess = |number: usize, control: Control| self.assess_one(&make(number)?, control);
        let mut points = Vec::new();
        in_order(count, control, assess, |point| {
            let flow =
                if is_last(&point) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            points.push(point);
            flow
        })?;
        Ok(points)
    }

    pub fn assess_one(&self, study: &Study, control: Control) -> Result<SweepPoint> {
        SweepPoint::assess(study, self.shared.as_ref(), self.scope, control)
    }
}
