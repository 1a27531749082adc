//! A case with all that its report shows: profiles, series, and advice.

use super::options::Options;
use crate::assessment::Case;
use crate::design::Advice;
use crate::error::Result;
use crate::report::{self, RunReport, Series, SeriesWriter};
use crate::simulation::{Control, Profile};
use crate::study::Study;
use crate::traffic::Traffic;
use std::borrow::Borrow;

#[derive(Debug)]
pub struct Illustrated {
    pub case: Case,
    pub profile: Profile,
    pub series: Series,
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
        let mut writer = SeriesWriter::new(study, options.series, options.csv);
        let mut run =
            |control: Control| Case::illustrated(study.clone(), traffic, control, &mut writer);
        let (case, advice) = if options.without_advice {
            let mut case = run(control)?;
            let advice = Advice::not_sought(&mut case);
            (case, advice)
        } else {
            Advice::with_case(study, traffic, control, run)?
        };

        Ok(Self {
            advice,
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
        };
        report.chapters()
    }
}

impl Borrow<Case> for Illustrated {
    fn borrow(&self) -> &Case {
        &self.case
    }
}
