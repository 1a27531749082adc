//! What a feed does not say: the values that are assumed for each mode.

use super::mode::Mode;
use super::request::Request;
use super::schedule::Schedule;
use crate::error::{Diagnostic, Result};
use crate::study::{Study, Train};
use std::collections::BTreeSet;
use toml_edit::Value;

/// A substation's voltage falls by this share when one train starts.
const DROP_OF_A_START: f64 = 0.025;

/// Typical values for a mode.
pub struct Usual {
    pub nominal_v: f64,
    /// The id of built-in stock.
    pub stock: &'static str,
    pub line_ohm_per_km: f64,
    pub rail: &'static str,
    pub earth_s_per_km: f64,
    /// The most that one train takes.
    pub peak_kw: f64,
    /// The consumption of one train.
    pub kwh_per_km: f64,
    /// Between the sites that a design may choose from.
    pub site_spacing_m: f64,
    /// The rated power of one rectifier group, and its invented price.
    pub group_kw: f64,
    pub group_cost: f64,
}

impl Usual {
    /// Of a substation: R = ΔU/I, where ΔU is a share of U, and I = P/U.
    pub fn internal_ohm(&self, nominal_v: f64) -> f64 {
        DROP_OF_A_START * nominal_v.powi(2) / (1000.0 * self.peak_kw)
    }
}

pub fn usual(mode: Mode) -> Usual {
    match mode {
        Mode::Tram => Usual {
            nominal_v: 750.0,
            stock: "tram",
            line_ohm_per_km: 0.075,
            rail: "60R2",
            earth_s_per_km: 0.3,
            peak_kw: 640.0,
            kwh_per_km: 4.5,
            site_spacing_m: 400.0,
            group_kw: 1000.0,
            group_cost: 250_000.0,
        },
        Mode::Metro => Usual {
            nominal_v: 1500.0,
            stock: "metro",
            line_ohm_per_km: 0.02,
            rail: "54E1",
            earth_s_per_km: 0.05,
            peak_kw: 3400.0,
            kwh_per_km: 18.0,
            site_spacing_m: 600.0,
            group_kw: 4000.0,
            group_cost: 800_000.0,
        },
        Mode::Rail => Usual {
            nominal_v: 3000.0,
            stock: "unit-3kv",
            line_ohm_per_km: 0.06,
            rail: "60E1",
            earth_s_per_km: 0.1,
            peak_kw: 2400.0,
            kwh_per_km: 8.0,
            site_spacing_m: 1500.0,
            group_kw: 4000.0,
            group_cost: 800_000.0,
        },
    }
}

/// The voltage and the stock of one import: as the request says, or else as is usual.
pub struct Assumed<'a> {
    pub request: &'a Request,
    /// All that the schedule has.
    pub modes: BTreeSet<Mode>,
    /// That with the most trips.
    pub busiest: Mode,
    pub nominal_v: f64,
}

impl<'a> Assumed<'a> {
    /// A study has one voltage, so the mode with the most trips decides it.
    pub fn new(request: &'a Request, schedule: &Schedule) -> Self {
        let modes: BTreeSet<Mode> = schedule.patterns.iter().map(|pattern| pattern.mode).collect();
        let busiest = modes.iter().copied().max_by_key(|mode| schedule.trips_of(*mode));
        let busiest = busiest.unwrap_or(Mode::Tram);
        let nominal_v = request.nominal_v.unwrap_or(usual(busiest).nominal_v);
        Self { request, modes, busiest, nominal_v }
    }

    /// The id of built-in stock.
    pub fn stock(&self, mode: Mode) -> &str {
        self.request.stock.as_deref().unwrap_or(usual(mode).stock)
    }

    /// Reading a study of one track checks the flags, and gives the built-in train.
    pub fn train(&self, mode: Mode) -> Result<Train> {
        let nominal_v = if self.nominal_v.is_finite() { self.nominal_v } else { 0.0 };
        let stock = Value::from(self.stock(mode));
        let text = format!(
            "format = 1\n\
             name = ''\n\
             nominal_v = {nominal_v:?}\n\
             stock = {{ id = 'x', type = {stock} }}\n\
             substation = {{ id = 'S', no_load_v = 750, internal_ohm = 0 }}\n\
             track = {{ id = 't', from = 'a', to = 'b', length_m = 1, \
             line_ohm_per_km = 1, rail_ohm_per_km = 0.1 }}"
        );
        let study = Study::from_toml(&text, "")
            .map_err(|error| Diagnostic::new(error.cause(), error.diagnostics()[0].remedy()))?;

        study.stock[0].train.clone().ok_or_else(|| {
            Diagnostic::new("that stock cannot run", "choose `tram`, `metro` or `unit-3kv`").into()
        })
    }
}
