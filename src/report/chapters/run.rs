//! The chapters of a run's report.

use super::{equipment, network, stray_current, traffic, voltages, watched};
use crate::assessment::Case;
use crate::design::Advice;
use crate::report::document::Chapter;
use crate::report::findings::watched::Watched;
use crate::simulation::Profile;
use crate::traffic::Plan;
use rayon::prelude::*;

/// All that a run has found.
pub struct RunReport<'a> {
    pub case: &'a Case,
    pub profile: &'a Profile,
    /// `None` unless the traffic comes from a timetable.
    pub plan: Option<&'a Plan>,
    pub advice: &'a Advice,
    pub watched: Watched<'a>,
}

impl RunReport<'_> {
    /// They are made in parallel, and come in this order.
    pub fn chapters(&self) -> Vec<Chapter> {
        let chapters: [fn(&Self) -> Chapter; 6] = [
            |run| network::chapter(run.case),
            |run| traffic::chapter(run.case, run.plan),
            |run| voltages::chapter(run.case, run.profile),
            |run| stray_current::chapter(run.case, run.advice),
            |run| equipment::chapter(run.case, run.advice),
            |run| watched::chapter(run.case, &run.watched),
        ];
        chapters.par_iter().map(|chapter| chapter(self)).collect()
    }
}
