//! Prices, and the places at which feeders might be connected.

use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Prices in any one currency.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct EconomyKeys {
    /// Podoski's a: a metre of cable, for each mm².
    pub conductor_per_mm2_m: Option<f64>,
    /// His c: a metre of each cable, whatever its section.
    pub laying_per_m: Option<f64>,
    /// His C: for each cable.
    pub switchgear: Option<f64>,
    /// His p_p: interest, depreciation and upkeep of cables, a year.
    pub cable_charge_percent: Option<f64>,
    /// His b: the plant that a kW of loss needs.
    pub plant_per_kw: Option<f64>,
    /// His p_e: the yearly charge on that plant.
    pub plant_charge_percent: Option<f64>,
    /// His β.
    pub energy_per_kwh: Option<f64>,
    /// The hours a year that the studied load stands for.
    pub hours_per_year: Option<f64>,
    #[serde(default)]
    pub method: Method,
    pub life_years: Option<u32>,
    pub discount_percent: Option<f64>,
    /// A year.
    pub load_growth_percent: Option<f64>,
    /// Of energy, a year.
    pub price_growth_percent: Option<f64>,
    /// Metals that may be chosen, each with its own a.
    #[serde(default)]
    pub metal_per_mm2_m: BTreeMap<String, f64>,
    /// Boosters are considered only if they have a price.
    pub booster_per_kw: Option<f64>,
    /// For each booster, whatever its size.
    pub booster_fixed: Option<f64>,
    pub booster_efficiency_percent: Option<f64>,
    /// The catalogue cables to choose from; all if left out.
    pub cables: Option<Vec<String>>,
    /// The most cables in parallel; 6 if left out.
    pub cable_count: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// Podoski's.
    #[default]
    YearlyCharges,
    /// Over the cable's life, as in IEC 60287-3-2.
    PresentValue,
}

/// A place, or a row of places, at which `size` may connect another feeder.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct CandidateRow {
    pub id: Option<String>,
    pub substation: String,
    pub kind: CandidateKind,
    pub at: Option<String>,
    /// Of the cable to `at`.
    pub length_m: Option<f64>,
    /// In place of `at`: a place on these tracks at each multiple of `every_m`.
    #[serde(default)]
    pub tracks: Vec<String>,
    pub every_m: Option<f64>,
    /// Cable length over the distance along the tracks.
    pub detour_factor: Option<f64>,
    /// Where the substation stands; at its first feeder if left out.
    pub near: Option<String>,
    /// From the substation to the track; 20 m if left out.
    pub lead_m: Option<f64>,
    /// `copper` if left out.
    pub material: Option<String>,
    pub ohm_mm2_per_m: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum CandidateKind {
    /// From the positive busbar to the line.
    Supply,
    /// From the rails to the negative busbar.
    Return,
}
