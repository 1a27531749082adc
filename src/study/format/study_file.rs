//! The top level of a study: its own keys, and the tables that it may have.

use super::catalogue::{CableType, Material, Profile};
use super::design::{DesignKeys, RemedyRow, SiteRow};
use super::earthing::{DiodeRow, LimiterRow, PipeRow, StructureRow, SurveyRow};
use super::economy::{CandidateRow, EconomyKeys};
use super::equipment::{
    AmendmentRow, BondRow, BoosterRow, BusbarRow, FeederRow, LoadRow, RepeatedBondRow,
    SubstationRow, SubstationTypeRow, TaperKeys,
};
use super::files::TraceFile;
use super::measurement::{MeasurementRow, ProbeRow};
use super::operation::{
    FaultKeys, IntertripRow, OutageKeys, OutageRow, ScenarioRow, StorageRow, SwitchRow,
};
use super::track::{
    BesideRow, InsulatorRow, JointRow, JunctionRow, RouteRow, StationRow, StretchRow, TrackRow,
};
use super::traffic::{MeanLoadRow, ServiceRow, Spread, StockRow, TrafficKeys};
use crate::study::input::Table;
use schemars::JsonSchema;
use serde::Deserialize;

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

    // Tracks, and what lies along them.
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

    // Supply and return, and fixed loads.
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
    pub amendment: Table<AmendmentRow>,
    #[serde(default)]
    pub insulator: Table<InsulatorRow>,
    #[serde(default)]
    pub joint: Table<JointRow>,
    #[serde(default)]
    pub load: Table<LoadRow>,

    // Operation.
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

    // Earthing and stray current.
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

    // Traffic.
    #[serde(default)]
    pub mean_load: Table<MeanLoadRow>,
    #[serde(default)]
    pub stock: Table<StockRow>,
    #[serde(default)]
    pub service: Table<ServiceRow>,
    pub traffic: Option<TrafficKeys>,
    pub spread: Option<Spread>,

    // What is watched, and what was logged.
    #[serde(default)]
    pub probe: Table<ProbeRow>,
    #[serde(default)]
    pub measurement: Table<MeasurementRow>,

    // Sizing.
    pub economy: Option<EconomyKeys>,
    #[serde(default)]
    pub candidate: Table<CandidateRow>,

    // Design.
    pub design: Option<DesignKeys>,
    #[serde(default)]
    pub site: Table<SiteRow>,
    #[serde(default)]
    pub substation_type: Table<SubstationTypeRow>,
    #[serde(default)]
    pub remedy: Table<RemedyRow>,

    // The study's own entries of the catalogue.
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
