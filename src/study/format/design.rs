//! What `design` may buy, and where. A `[[substation_type]]` stands beside the substation's own row.

use super::operation::OutageKind;
use schemars::JsonSchema;
use serde::Deserialize;

/// How `design` searches.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct DesignKeys {
    /// The kinds of outage that a design must survive, in a study with no `[outages]`.
    pub outages: Option<Vec<OutageKind>>,
    /// How long it may search, as a multiple of the usual.
    pub effort: Option<f64>,
    /// The shortest headways for which it also seeks the cost.
    pub headways_s: Option<Vec<f64>>,
}

/// A place, or a row of places, at which a substation could stand.
#[derive(Debug, Deserialize, JsonSchema)]
#[expect(dead_code, reason = "its resistances pass into a substation's row as they are written")]
pub struct SiteRow {
    pub id: String,
    /// The places at which it would be connected to line and rails.
    #[serde(default)]
    pub at: Vec<String>,
    /// In place of `at`: a site at each multiple of `every_m`. Tracks side by side share theirs.
    #[serde(default)]
    pub tracks: Vec<String>,
    pub every_m: Option<f64>,
    /// No site of the row lies before this chainage.
    pub from_m: Option<f64>,
    /// None lies beyond this.
    pub to_m: Option<f64>,
    /// Of the plot and its connection.
    pub cost: Option<f64>,
    /// Each supply feeder; it overrides the type's.
    pub feeder_ohm: Option<f64>,
    /// Each return feeder; it overrides the type's.
    pub return_ohm: Option<f64>,
}

/// Something beside a new substation that `design` may buy. Its `kind` says which keys it takes.
#[derive(Debug, Deserialize, JsonSchema)]
#[expect(dead_code, reason = "the keys of the thing itself pass into its row as they are written")]
pub struct RemedyRow {
    pub id: String,
    pub kind: RemedyKind,
    /// Of the thing; of each tie or cross-bond; or of each piece, on top of `cost_per_m`.
    pub cost: Option<f64>,
    /// For a metre of each track.
    pub cost_per_m: Option<f64>,

    /// The one that gets an upgrade, an inverter or a return point.
    pub substation: Option<String>,
    /// The `substation_type` whose rectifiers an upgrade puts in.
    pub r#type: Option<String>,
    /// The place of a return point or a store.
    pub at: Option<String>,

    /// Those along which it lies.
    #[serde(default)]
    pub tracks: Vec<String>,
    pub from_m: Option<f64>,
    pub to_m: Option<f64>,
    /// The tracks are cut at each multiple of this, and each piece can be bought alone.
    pub piece_m: Option<f64>,
    /// The spacing of ties, of cross-bonds, or of a parallel feeder's connections to the line.
    pub every_m: Option<f64>,

    /// Of a return feeder, a tie, a cross-bond or a store.
    pub ohm: Option<f64>,
    /// Of one cable of a parallel feeder, or of a bond as copper.
    pub section_mm2: Option<f64>,
    /// Catalogue cable, in place of `section_mm2` and `material`.
    pub cable: Option<String>,
    /// Cables in parallel; 1 if left out.
    pub count: Option<u32>,
    /// `copper` if left out.
    pub material: Option<String>,
    pub temperature_c: Option<f64>,
    /// Continuous current of the whole feeder.
    pub rating_a: Option<f64>,
    /// The leakage of track that has been insulated.
    pub earth_s_per_km: Option<f64>,
    /// The inverter takes current back above this voltage.
    pub inverter_v: Option<f64>,
    pub inverter_kw: Option<f64>,

    /// Of a store, as are the keys below.
    pub capacity_kwh: Option<f64>,
    pub efficiency_percent: Option<f64>,
    pub power_kw: Option<f64>,
    pub empty_v: Option<f64>,
    pub full_v: Option<f64>,
    pub discharge_below_v: Option<f64>,
    pub charge_above_v: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RemedyKind {
    /// Other rectifiers in a substation that stands.
    Upgrade,
    /// In a substation that stands.
    Inverter,
    /// A further return feeder of a substation that stands.
    ReturnPoint,
    /// A cable beside the line.
    ParallelFeeder,
    /// Between the lines of tracks side by side.
    Tie,
    /// Between their rails.
    CrossBond,
    /// Less leakage from the rails to earth.
    Insulation,
    /// A store that floats on the line.
    Battery,
    /// A store behind a converter.
    Converter,
}
