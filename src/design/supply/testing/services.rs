//! The traffic of normal service and of each scenario. No purchase changes it, so it is made once.

use crate::assessment::Variant;
use crate::error::Result;
use crate::study::Study;
use crate::traffic::{Sample, Traffic};

/// A sample has this many slices, beside those at which a peak has failed.
const SAMPLE_SLICES: usize = 256;
/// Traffic with no more slices than this is not worth a sample.
const MOST_WHOLE_SLICES: usize = 2 * SAMPLE_SLICES;

pub struct Service {
    /// `None` for normal service, whose traffic the outages share.
    scenario: Option<String>,
    study: Study,
    pub whole: Traffic,
    pub sample: Option<Sample>,
    /// The times of the peaks that have failed.
    governing_s: Vec<f64>,
}

pub struct Services {
    /// Normal service comes first.
    all: Vec<Service>,
}

impl Services {
    /// `study` is that of any scheme.
    pub fn new(study: &Study, with_scenarios: bool) -> Result<Self> {
        let mut all = vec![Service::new(None, study.clone())?];
        for id in study.scenario_ids().filter(|_| with_scenarios) {
            all.push(Service::new(Some(id.into()), study.scenario(id)?)?);
        }
        Ok(Self { all })
    }

    pub fn of(&self, variant: &Variant) -> &Service {
        &self.all[self.position(variant)]
    }

    pub fn are_sampled(&self) -> bool {
        self.all.iter().any(|service| service.sample.is_some())
    }

    /// Takes the slices at a time into the sample. False if it has them already, or is the whole.
    pub fn add_to_sample(&mut self, variant: &Variant, time_s: f64) -> Result<bool> {
        let position = self.position(variant);
        let service = &mut self.all[position];
        if service.sample.is_none() || service.governing_s.contains(&time_s) {
            return Ok(false);
        }
        service.governing_s.push(time_s);
        service.draw_sample()?;
        Ok(true)
    }

    fn position(&self, variant: &Variant) -> usize {
        let Variant::Scenario { id, .. } = variant else { return 0 };
        self.all.iter().position(|own| own.scenario.as_ref() == Some(id)).unwrap_or(0)
    }
}

impl Service {
    fn new(scenario: Option<String>, study: Study) -> Result<Self> {
        let whole = Traffic::new(&study)?.held(&study)?;
        let mut service = Self { scenario, study, whole, sample: None, governing_s: Vec::new() };
        service.draw_sample()?;
        Ok(service)
    }

    fn draw_sample(&mut self) -> Result<()> {
        let Self { study, whole, governing_s, .. } = self;
        self.sample = whole.sample(study, SAMPLE_SLICES, MOST_WHOLE_SLICES, governing_s)?;
        Ok(())
    }
}
