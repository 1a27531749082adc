//! A case with all that its report shows: profiles, series, logs and advice.

use super::options::Options;
use crate::assessment::{Case, Measured};
use crate::design::Advice;
use crate::error::Result;
use crate::logs::{Logs, Recording};
use crate::report::{self, RunReport, Series, SeriesWriter, Watched};
use crate::simulation::{Control, Detail, Profile, simulate};
use crate::study::Study;
use crate::traffic::Traffic;
use std::borrow::Borrow;

#[derive(Debug)]
pub struct Illustrated {
    pub case: Case,
    pub profile: Profile,
    pub series: Series,
    measured: Measured,
    /// The position of the repeat that was watched.
    repeat: usize,
    traffic: Traffic,
    advice: Advice,
}

impl Illustrated {
    pub fn new(
        study: &Study,
        traffic: &Traffic,
        options: &Options,
        control: Control,
    ) -> Result<Self> {
        let logs = Logs::read(study, control)?;
        let writer = SeriesWriter::new(study, options.series, options.csv);
        let is_watched = !writer.is_idle() || !logs.all.is_empty();
        let mut watchers = (writer, Recording::of(&logs.all));

        let mut run =
            |control: Control| Case::illustrated(study.clone(), traffic, control, &mut watchers);
        let (mut case, advice) = if options.without_advice {
            let mut case = run(control)?;
            let advice = Advice::not_sought(&mut case);
            (case, advice)
        } else {
            Advice::with_case(study, traffic, control, run)?
        };

        // Which repeat governs is known only now, so it is run once more.
        let repeat = options.repeat.position_in(&case);
        if repeat > 0 && is_watched {
            let traffic = &traffic.repeats(study)[repeat];
            simulate(&case.model, traffic, Detail::Verdicts, &|_| control(1.0), &mut watchers)?;
        }

        let (writer, recording) = watchers;
        Ok(Self {
            advice,
            repeat,
            measured: Measured::join(&mut case, logs, recording),
            profile: Profile::new(&case.model, &case.results),
            series: writer.finish()?,
            traffic: case.traffic_as_run(traffic).clone(),
            case,
        })
    }

    pub fn chapters(&self) -> Vec<report::Chapter> {
        let report = RunReport {
            case: &self.case,
            profile: &self.profile,
            plan: self.traffic.plan(),
            advice: &self.advice,
            watched: self.watched(),
        };
        report.chapters()
    }

    pub fn watched(&self) -> Watched<'_> {
        let is_watched = !self.series.is_empty() || !self.measured.logs.is_empty();
        let has_choice = is_watched && self.case.repeats.len() > 1;
        Watched {
            series: &self.series,
            measured: &self.measured,
            repeat: has_choice.then_some(self.repeat + 1),
        }
    }
}

impl Borrow<Case> for Illustrated {
    fn borrow(&self) -> &Case {
        &self.case
    }
}
