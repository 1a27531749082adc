//! The keys to fit, and where they start.

use crate::error::{Diagnostic, Result};
use crate::study::input::Node;
use crate::study::settings::{Setting, Target, keeps_traffic, targets};
use crate::study::{Study, format};

/// Unless it is given, the real traffic may be so much heavier or lighter than the study's.
const USUAL_TRAFFIC_PERCENT: f64 = 10.0;
/// A voltage is known, and matters, ten times as closely as a resistance.
const VOLTAGE_SCALE: f64 = 0.1;
/// Each costs a run in every round.
const MOST_PARAMETERS: usize = 200;

/// Beside the keys of the circuit, these can be fitted: they change what is drawn, and not when.
const OF_DEMAND: [(&str, &str); 5] = [
    ("load", "amps"),
    ("load", "kw"),
    ("load", "amps_per_km"),
    ("stock", "auxiliaries_kw"),
    ("stock", "efficiency_percent"),
];

/// What a calibration is to fit.
#[derive(Clone, Debug)]
pub struct Fit {
    /// Each with the value to start from, which may be empty.
    keys: Vec<Setting>,
    pub(super) traffic_percent: f64,
}

impl Default for Fit {
    fn default() -> Self {
        Self { keys: Vec::new(), traffic_percent: USUAL_TRAFFIC_PERCENT }
    }
}

impl Fit {
    /// Nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fits the key at a path of [`Study::set`], from the value that the study gives it. With `*` each
    /// row gets a value of its own, and with `TABLE.KEY` all rows share one.
    #[must_use]
    pub fn key(self, path: &str) -> Self {
        self.key_from(path, "")
    }

    /// The same, from this value.
    #[must_use]
    pub fn key_from(mut self, path: &str, start: impl ToString) -> Self {
        self.keys.push(Setting::new(path, &start.to_string(), false));
        self
    }

    /// By how much the real traffic may have been heavier or lighter than the study's; 10 by default.
    #[must_use]
    pub fn traffic_percent(mut self, percent: f64) -> Self {
        self.traffic_percent = percent;
        self
    }

    /// There is at least one.
    pub(super) fn parameters(&self, study: &Study) -> Result<Vec<Parameter>> {
        if !(0.0..=100.0).contains(&self.traffic_percent) {
            let cause = format!("the traffic cannot be off by {} %", self.traffic_percent);
            return Err(Diagnostic::new(cause, "give from 0 to 100").into());
        }

        let mut parameters: Vec<Parameter> = Vec::new();
        for key in &self.keys {
            let of_key = Parameter::all_of(key, study)?;
            check_is_smooth(key)?;
            for parameter in of_key {
                if let Some(other) = parameters.iter().find(|other| other.overlaps(&parameter)) {
                    let cause = format!("this is fitted already, as `{}`", other.path);
                    return Err(key.origin().says(cause, "name each key once").into());
                }
                parameters.push(parameter);
            }
        }
        if !(1..=MOST_PARAMETERS).contains(&parameters.len()) {
            let cause = format!("cannot fit {} keys", parameters.len());
            return Err(Diagnostic::new(cause, format!("name from 1 to {MOST_PARAMETERS}")).into());
        }
        Ok(parameters)
    }
}

/// With a key that moves trains or equipment, a run changes in jumps as trains meet in other ways.
/// Its slope then says nothing of a trend, and would give a narrow interval around any start.
fn check_is_smooth(key: &Setting) -> Result<()> {
    let table = key.path.split('.').next().unwrap_or_default();
    let is_a_place = key.key().ends_with("_m") && (table, key.key()) != ("feeder", "length_m");
    if keeps_traffic(&key.path) && !is_a_place || OF_DEMAND.contains(&(table, key.key())) {
        return Ok(());
    }
    let cause = "this key cannot be fitted: it is neither electrical nor a demand";
    let remedy = "fit voltages, resistances, leakage, loads, auxiliaries or efficiency; \
                  take times and places from the operator's records";
    Err(key.origin().says(cause, remedy).into())
}

/// One unknown. The fit moves its coordinate x, where value = start·exp(scale·x).
#[derive(Clone, Debug)]
pub struct Parameter {
    pub path: String,
    /// `None` if the study states none, or several.
    pub given: Option<f64>,
    /// It is positive.
    pub start: f64,
    pub scale: f64,
    /// The path of each single key that it sets.
    sets: Vec<String>,
}

impl Parameter {
    pub fn value(&self, x: f64) -> f64 {
        self.start * (self.scale * x).exp()
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.path == other.path || self.sets.iter().any(|path| other.sets.contains(path))
    }

    /// With `*`, rows that do not state the key are left out, unless none does.
    fn all_of(key: &Setting, study: &Study) -> Result<Vec<Self>> {
        let found = targets(&study.source.document, &key.path);
        if !key.path.split('.').any(|part| part == "*") {
            // A generated row is found only when it is set.
            let is_left_to_the_setting = !key.value.is_empty();
            let found = found.or_else(|complaint| {
                is_left_to_the_setting
                    .then(Vec::new)
                    .ok_or_else(|| key.origin().complains(complaint))
            });
            return Ok(vec![Self::new(key, &key.path, &found?, study)?]);
        }

        let mut rows = found.map_err(|complaint| key.origin().complains(complaint))?;
        if rows.iter().any(|row| stated(row, study).is_some()) {
            rows.retain(|row| stated(row, study).is_some());
        }
        rows.chunks(1).map(|row| Self::new(key, &row[0].path, row, study)).collect()
    }

    fn new(key: &Setting, path: &str, rows: &[Target], study: &Study) -> Result<Self> {
        let mut values = rows.iter().map(|row| stated(row, study));
        let given = values.next().flatten().filter(|first| values.all(|own| own == Some(*first)));
        let start = if key.value.is_empty() { given } else { key.number() };

        let Some(start) = start.filter(|start| *start > 0.0 && !format::is_a_count(key.key()))
        else {
            let cause = format!("`{path}` has no one positive number that can be varied freely");
            let remedy = "check the key, or give a value to start from, as in PATH=0.5";
            return Err(key.origin().says(cause, remedy).into());
        };
        Ok(Self {
            path: path.into(),
            given,
            start,
            scale: if key.key().ends_with("_v") { VOLTAGE_SCALE } else { 1.0 },
            sets: rows.iter().map(|row| row.path.clone()).collect(),
        })
    }
}

/// What a row states. A track may have it from its type, or from the catalogue.
fn stated(target: &Target, study: &Study) -> Option<f64> {
    let document = &study.source.document;
    let key = target.key.as_str();
    let row = target.holder(document)?;
    let number = |row: &Node| row.get(key)?.number(key).ok();
    if !target.path.starts_with("track.") {
        return number(row);
    }

    let track = study.tracks.iter().find(|track| row.id().as_ref() == Some(&track.id))?;
    match key {
        "line_ohm_per_km" => Some(track.line_ohm_per_km),
        "rail_ohm_per_km" => Some(track.rail_ohm_per_km),
        _ => number(row).or_else(|| {
            let name = row.get("type")?.name();
            number(document.rows("track_type").iter().find(|own| own.id() == name)?)
        }),
    }
}
