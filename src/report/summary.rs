//! `summary.json`: verdicts and totals for scripts, and for `compare`.

use super::VERSION;
use super::findings::energy::EnergyFlow;
use super::wording::run::warning_text;
use crate::assessment::Trial;
use crate::design::sizing::cable_charges;
use crate::error::Diagnostic;
use crate::output::CsvStyle;
use crate::rules::{Check, Verdict};
use crate::simulation::RunResults;
use crate::study::Study;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Summary {
    pub railvolt: String,
    pub job: String,
    pub name: String,
    pub scenario: Option<String>,
    /// What was set from outside the study's file, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub settings: Vec<String>,
    pub verdict: String,
    /// Of the CSV files beside it: `point` or `comma`.
    pub decimal: String,
    pub checks: Vec<CheckRow>,
    #[serde(default)]
    pub energy_kwh: BTreeMap<String, f64>,
    #[serde(default)]
    pub totals: BTreeMap<String, f64>,
    /// The verdict of each outage or scenario.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub cases: BTreeMap<String, String>,
    pub warnings: Vec<String>,
    /// The SHA-256 of each.
    pub inputs: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CheckRow {
    pub rule_set: String,
    pub rule: String,
    pub verdict: String,
    pub value: Option<f64>,
    pub limit: Option<f64>,
    pub unit: String,
    pub margin_percent: Option<f64>,
    pub r#where: String,
    pub time_s: Option<f64>,
    pub note: String,
    #[serde(default)]
    pub case: String,
}

impl CheckRow {
    fn new(check: &Check) -> Self {
        Self {
            rule_set: check.rule_set.clone(),
            rule: check.rule.clone(),
            verdict: check.verdict.to_string(),
            value: check.value.map(rounded),
            limit: check.limit.map(rounded),
            unit: check.unit.into(),
            margin_percent: check.margin_percent.map(rounded),
            r#where: check.location.clone(),
            time_s: check.time_s.map(rounded),
            note: check.note.clone(),
            case: check.case.clone(),
        }
    }
}

impl Summary {
    pub fn new(
        job: &str,
        study: &Study,
        checks: &[Check],
        warnings: &[Diagnostic],
        style: CsvStyle,
    ) -> Self {
        let inputs = study.files.opened.iter();
        Self {
            railvolt: VERSION.into(),
            job: job.into(),
            name: study.name.clone(),
            scenario: study.scenario.as_ref().map(|scenario| scenario.id.clone()),
            settings: study.settings().iter().map(ToString::to_string).collect(),
            verdict: Verdict::overall(checks).overall_word().into(),
            decimal: if style.european { "comma" } else { "point" }.into(),
            checks: checks.iter().map(CheckRow::new).collect(),
            energy_kwh: BTreeMap::new(),
            totals: BTreeMap::new(),
            cases: BTreeMap::new(),
            warnings: warnings.iter().map(warning_text).collect(),
            inputs: inputs.map(|file| (file.name.clone(), file.sha256.clone())).collect(),
        }
    }

    /// A value that is absent or not finite is left out.
    pub fn total(&mut self, key: &str, value: Option<f64>) {
        if let Some(value) = value.filter(|value| value.is_finite()) {
            self.totals.insert(key.into(), rounded(value));
        }
    }

    /// The energy, the extremes and the yearly costs of a run.
    pub fn add_outcome(&mut self, study: &Study, results: &RunResults) {
        let energy_j = &results.energy_j;
        for flow in EnergyFlow::all(energy_j) {
            self.energy_kwh.insert(flow.key.into(), rounded(results.kwh(flow.joules)));
        }

        self.total("slices", Some(results.slices as f64));
        self.total("window_s", Some(results.end_s - results.start_s));
        self.total("min_voltage_v", results.line_low.map(|low| low.value));
        self.total("rail_min_v", results.rail_low.map(|low| low.value));
        self.total("rail_max_v", results.rail_high.map(|high| high.value));
        self.total("stray_mean_a", Some(results.leaving_a.mean()));
        self.total("peak_kw", Some(results.peak_w / 1000.0));
        self.total("greatest_delay_s", results.greatest_delay_s());

        let bought_j = energy_j.supplied - energy_j.returned;
        self.total("energy_annual_cost", annual_cost(study, results, bought_j));
        self.total("losses_annual_cost", annual_cost(study, results, energy_j.losses()));
        self.total("cables_annual_cost", cable_charges(study).map(f64::round));
    }

    pub fn add_cases(&mut self, trials: &[Trial]) {
        for trial in trials {
            self.cases.insert(trial.variant.id(), trial.verdict().overall_word().into());
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

/// What an energy of the run costs if its mean power lasts all the year's hours of service.
fn annual_cost(study: &Study, results: &RunResults, joules: f64) -> Option<f64> {
    let prices = &study.economy.as_ref()?.keys;
    let per_mean_w = prices.energy_per_kwh? * prices.hours_per_year? / 1000.0;
    Some((per_mean_w * joules / results.weight_s).round())
}

/// To four decimals. Adding zero turns -0.0 into 0.0.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}
