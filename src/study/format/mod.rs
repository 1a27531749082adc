//! The study file as it is written. These comments become the help of the JSON Schema.

mod catalogue;
mod earthing;
mod economy;
mod equipment;
mod operation;
mod schema;
mod track;
mod traffic;

pub use catalogue::*;
pub use earthing::*;
pub use economy::*;
pub use equipment::*;
pub use operation::*;
pub use schema::schema;
pub use track::*;
pub use traffic::*;

use super::input::{Decimal, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The newest format that this release reads.
pub const FORMAT: u32 = 1;

/// A railvolt study: a DC network, its traffic and the rules to check.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct StudyFile {
    /// Format version: 1.
    #[expect(dead_code, reason = "checked before the rest is read")]
    pub format: u32,
    /// Title.
    pub name: String,
    /// For page one of the report.
    pub report: Option<ReportKeys>,
    /// Nominal system voltage.
    pub nominal_v: f64,
    /// CSV of vehicles in time.
    pub trace: Option<TraceFile>,
    /// Rule sets, by built-in name or file.
    pub rules: Option<Vec<String>>,
    /// Hours a day that the line runs; a short service has an allowance under `vde-1910`.
    pub service_hours_per_day: Option<f64>,
    /// Greatest distance between the places at which profiles and rules are evaluated.
    pub profile_step_m: Option<f64>,
    /// The length of track against which the current of an electrode counts; 100 m and 1 km are both judged if left out.
    pub electrode_spread_m: Option<f64>,
    pub taper: Option<TaperKeys>,
    #[serde(default)]
    pub track_type: Table<TrackRow>,
    #[serde(default)]
    pub track: Table<TrackRow>,
    #[serde(default)]
    pub stretch: Table<StretchRow>,
    #[serde(default)]
    pub beside: Table<BesideRow>,
    /// No tracks lie side by side but those that `beside`, `cross_bond`, `tie` and `structure` name.
    #[serde(default)]
    pub beside_complete: bool,
    #[serde(default)]
    pub junction: Table<JunctionRow>,
    #[serde(default)]
    pub station: Table<StationRow>,
    #[serde(default)]
    pub route: Table<RouteRow>,
    #[serde(default)]
    pub substation: Table<SubstationRow>,
    #[serde(default)]
    pub busbar: Table<BusbarRow>,
    #[serde(default)]
    pub feeder: Table<FeederRow>,
    #[serde(default)]
    pub booster: Table<BoosterRow>,
    #[serde(default)]
    pub bond: Table<BondRow>,
    #[serde(default)]
    pub cross_bond: Table<RepeatedBondRow>,
    #[serde(default)]
    pub tie: Table<RepeatedBondRow>,
    #[serde(default)]
    pub insulator: Table<InsulatorRow>,
    #[serde(default)]
    pub joint: Table<JointRow>,
    #[serde(default)]
    pub load: Table<LoadRow>,
    #[serde(default)]
    pub switch: Table<SwitchRow>,
    #[serde(default)]
    pub storage: Table<StorageRow>,
    pub faults: Option<FaultKeys>,
    #[serde(default)]
    pub intertrip: Table<IntertripRow>,
    pub outages: Option<OutageKeys>,
    #[serde(default)]
    pub outage: Table<OutageRow>,
    #[serde(default)]
    pub scenario: Table<ScenarioRow>,
    #[serde(default)]
    pub structure: Table<StructureRow>,
    #[serde(default)]
    pub pipe: Table<PipeRow>,
    #[serde(default)]
    pub diode: Table<DiodeRow>,
    #[serde(default)]
    pub limiter: Table<LimiterRow>,
    #[serde(default)]
    pub survey: Table<SurveyRow>,
    #[serde(default)]
    pub mean_load: Table<MeanLoadRow>,
    #[serde(default)]
    pub stock: Table<StockRow>,
    #[serde(default)]
    pub service: Table<ServiceRow>,
    pub traffic: Option<TrafficKeys>,
    pub spread: Option<Spread>,
    pub economy: Option<EconomyKeys>,
    #[serde(default)]
    pub candidate: Table<CandidateRow>,
    #[serde(default)]
    pub material: Table<Material>,
    #[serde(default)]
    pub wire: Table<Profile>,
    #[serde(default)]
    pub rail: Table<Profile>,
    #[serde(default)]
    pub cable: Table<CableType>,
}

/// The title block of the report.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct ReportKeys {
    pub project: Option<String>,
    pub author: Option<String>,
    pub revision: Option<String>,
    /// The report shows no date but this.
    pub date: Option<String>,
    /// What is assumed rather than known. It is shown on page one.
    #[serde(default)]
    pub assumed: Vec<String>,
    /// The network is a guess. The verdict is then at best incomplete.
    #[serde(default)]
    pub sketch: bool,
}

/// A file that holds rows of a table.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct TableFile {
    /// CSV or .xlsx file, relative to the study.
    pub file: String,
    /// Of a workbook that has several.
    pub sheet: Option<String>,
    /// Code page, such as `windows-1250`, if the file is not Unicode.
    pub encoding: Option<String>,
    /// Decimal mark, if the numbers do not show it.
    pub decimal: Option<Decimal>,
}

impl TableFile {
    pub const KEYS: &[&str] = &["file", "sheet", "encoding", "decimal"];
}

/// A trace and how to read it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct TraceFile {
    /// CSV or .xlsx file, relative to the study.
    pub file: String,
    /// Of a workbook that has several.
    pub sheet: Option<String>,
    /// Code page, such as `windows-1250`, if the file is not Unicode.
    pub encoding: Option<String>,
    /// Decimal mark, if the numbers do not show it.
    pub decimal: Option<Decimal>,
    /// The file's own heading for `time_s`, `vehicle`, `track`, `at_m`, `kw`, `amps` or `stock`.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// Unit of the `at_m` column.
    #[serde(default)]
    pub distance_unit: DistanceUnit,
    /// Unit of the `kw` column.
    #[serde(default)]
    pub power_unit: PowerUnit,
    /// The file counts traction as negative and braking as positive.
    #[serde(default)]
    pub opposite_sign: bool,
    /// What it means that a vehicle has no row at a time between two of its own. Both are judged if left out.
    pub gaps: Option<Gaps>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Gaps {
    /// It stays as it was, as when vehicles are logged at different instants.
    Hold,
    /// It is not on the network.
    Gone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DistanceUnit {
    #[default]
    M,
    Km,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum PowerUnit {
    W,
    #[default]
    Kw,
    Mw,
}

static TYPES: LazyLock<Json> = LazyLock::new(|| schemars::schema_for!(StudyFile).to_value());

/// The definition of a row, if `property` is a `[[table]]`.
fn row_type<'a>(root: &'a Json, property: &'a Json) -> Option<&'a Json> {
    let follow = |schema: &'a Json| match schema["$ref"].as_str() {
        Some(path) => root.pointer(path.trim_start_matches('#')),
        None => Some(schema),
    };
    follow(follow(property)?.get("items")?).filter(|row| row.get("properties").is_some())
}

pub fn top_level_keys() -> impl Iterator<Item = &'static str> {
    TYPES["properties"].as_object().into_iter().flat_map(|keys| keys.keys()).map(String::as_str)
}

/// The keys of a `[[table]]`, each with whether it is numeric.
pub fn columns(table: &str) -> Option<Vec<(String, bool)>> {
    let keys = row_type(&TYPES, TYPES["properties"].get(table)?)?["properties"].as_object()?;
    let numeric = |schema: &Json| {
        let types = format!("{}{}", schema["type"], schema["items"]["type"]);
        types.contains("number") || types.contains("integer")
    };
    Some(keys.iter().map(|(key, schema)| (key.clone(), numeric(schema))).collect())
}
