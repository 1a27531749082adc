//! Entries of the catalogue, built in or added by a study.

use schemars::JsonSchema;
use serde::Deserialize;

/// A conductor metal.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Material {
    pub id: String,
    /// At 20 °C.
    pub ohm_mm2_per_m: f64,
    pub temperature_coefficient_per_k: f64,
    /// For the tonnes of metal in a design.
    pub tonnes_per_m3: Option<f64>,
    /// What an ampere-hour leaving it dissolves.
    pub grams_per_ah: Option<f64>,
}

/// A contact wire, a conductor rail or a running rail.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Profile {
    pub id: String,
    /// One new conductor at 20 °C.
    pub ohm_per_km: f64,
    pub material: String,
}

/// A single-core cable.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct CableType {
    pub id: String,
    pub material: String,
    pub section_mm2: f64,
    /// At 20 °C; from the material's resistivity if left out.
    pub ohm_per_km: Option<f64>,
    /// Continuous current of one cable.
    pub rating_a: Option<f64>,
}
