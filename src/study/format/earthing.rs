//! What stray current reaches, and the devices that steer it.

use schemars::JsonSchema;
use serde::Deserialize;

/// Metal along the track that is solved together with the rails. Its terminals are `structure:ID@METRES`.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct StructureRow {
    pub id: String,
    pub kind: StructureKind,
    /// The tracks that it lies beside; they share their chainage.
    pub tracks: Vec<String>,
    pub from_m: Option<f64>,
    pub to_m: Option<f64>,
    /// Along it.
    pub ohm_per_km: f64,
    /// A cable that is bonded to it all along.
    pub collector_ohm_per_km: Option<f64>,
    /// To the rails of each track, on top of the track's own leakage to earth.
    pub rail_s_per_km: f64,
    pub earth_s_per_km: f64,
    /// The structure around it, as a tunnel is around a mat.
    pub within: Option<String>,
    /// To that structure.
    pub within_s_per_km: Option<f64>,
    /// Chainages of insulating gaps.
    #[serde(default)]
    pub gaps_m: Vec<f64>,
    pub gap_every_m: Option<f64>,
    /// `steel` if left out.
    pub material: Option<String>,
    /// The longest piece that it is solved in; chosen from its conductances if left out.
    pub step_m: Option<f64>,
    /// Whether a broken line can fall onto it. Both are judged if left out, except for a mat.
    pub exposed: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum StructureKind {
    Tunnel,
    Viaduct,
    /// It is there to collect stray current, so the limit on a structure's shift does not apply.
    Mat,
    Other,
}

/// A buried pipe, parallel to a track or crossing it.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct PipeRow {
    pub id: String,
    /// For a parallel pipe.
    pub track: Option<String>,
    pub from_m: Option<f64>,
    pub to_m: Option<f64>,
    /// From the track.
    pub offset_m: Option<f64>,
    /// Where it crosses at right angles.
    pub at: Option<String>,
    /// Of a crossing pipe, half on either side.
    pub length_m: Option<f64>,
    pub depth_m: f64,
    pub diameter_mm: f64,
    pub wall_mm: f64,
    /// 0 for a bare pipe.
    pub coating_ohm_m2: f64,
    pub soil_ohm_m: f64,
    /// `steel` if left out.
    pub material: Option<String>,
    /// Whether it has a metallic connection with the rails.
    pub touches_rails: Option<bool>,
}

/// A drainage or earthing diode. It conducts from `from` to `to`.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct DiodeRow {
    pub id: String,
    pub from: String,
    pub to: String,
    /// With its electrode and cables.
    pub ohm: f64,
    pub forward_v: Option<f64>,
}

/// A voltage-limiting device.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct LimiterRow {
    pub id: String,
    pub from: String,
    pub to: String,
    /// When closed, with its electrode and cables.
    pub ohm: f64,
    /// It closes above this.
    pub threshold_v: f64,
    /// For how long the voltage must be above the threshold.
    pub delay_s: Option<f64>,
    /// The least time that it stays closed.
    pub hold_s: Option<f64>,
    /// It opens again below this current. Without it, it latches.
    pub release_a: Option<f64>,
    #[serde(default)]
    pub polarity: Polarity,
}

/// The sense of `from` against `to` in which a device closes and conducts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Polarity {
    #[default]
    Both,
    Positive,
    Negative,
}

/// One measured joint of one rail.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct SurveyRow {
    pub id: Option<String>,
    pub at: String,
    pub ohm: Option<f64>,
    pub micro_ohm: Option<f64>,
}
