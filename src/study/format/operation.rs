//! Switches, storage, faults, outages and scenarios.

use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// A line switch; with `trip_a`, a tie breaker.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct SwitchRow {
    pub id: String,
    pub from: String,
    pub to: String,
    /// Its normal position.
    pub closed: bool,
    /// With its cables.
    pub ohm: Option<f64>,
    pub trip_a: Option<f64>,
    /// The setting of its ΔI relay.
    pub trip_step_a: Option<f64>,
    /// The setting of its di/dt relay.
    pub trip_a_per_ms: Option<f64>,
    /// The most that its breaker can break.
    pub breaking_ka: Option<f64>,
    /// Continuous current.
    pub rating_a: Option<f64>,
}

/// A store of energy beside the line.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct StorageRow {
    pub id: String,
    pub kind: StorageKind,
    /// The place at which it is connected to line and rails.
    pub at: Option<String>,
    /// Its positive terminal, in place of `at`.
    pub from: Option<String>,
    pub to: Option<String>,
    /// Usable.
    pub capacity_kwh: f64,
    /// State of charge when the window opens; 50 if left out.
    pub start_percent: Option<f64>,
    /// Round trip.
    pub efficiency_percent: f64,
    /// A battery's internal resistance; for a converter, the volts beyond its threshold for each amp.
    pub ohm: Option<f64>,
    /// A battery's EMF when empty.
    pub empty_v: Option<f64>,
    pub full_v: Option<f64>,
    /// A converter's thresholds.
    pub discharge_below_v: Option<f64>,
    pub charge_above_v: Option<f64>,
    /// The most that it gives or takes.
    pub power_kw: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum StorageKind {
    /// It floats on the line.
    Battery,
    Converter,
}

/// For `railvolt faults`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct FaultKeys {
    /// Of the fault that draws the least; it is bolted if this and `arc_v` are left out.
    pub ohm: Option<f64>,
    pub arc_v: Option<f64>,
    /// With inductances: the time after the fault at which the current is wanted.
    pub after_s: Option<f64>,
    /// How long a breaker takes to clear.
    pub clearing_s: Option<f64>,
    /// A setting must be this much above the peak load; 10 if left out.
    pub load_margin_percent: Option<f64>,
    /// A setting must be this much below the lowest fault; 20 if left out.
    pub fault_margin_percent: Option<f64>,
    /// The fastest that the current of the traffic rises, which a di/dt relay must let pass.
    pub load_rise_a_per_ms: Option<f64>,
    /// Each breaker trips all the others of its district.
    #[serde(default)]
    pub intertrip: bool,
    /// How much later a breaker opens that another has tripped.
    pub intertrip_s: Option<f64>,
    /// Of a mast or whatever else takes a fault into earth. Without it such faults are not studied.
    pub earth_ohm: Option<f64>,
}

/// Breakers that open together.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct IntertripRow {
    /// The ids of their feeders or switches.
    pub breakers: Vec<String>,
}

/// Lasting limits, by rule id.
pub type Limits = BTreeMap<String, f64>;

/// The outages that belong to the study.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct OutageKeys {
    /// All but `bond` if left out.
    pub kinds: Option<Vec<OutageKind>>,
    /// The lasting limits in an outage, by rule id.
    #[serde(default)]
    pub limits: Limits,
    /// Rules, or whole sets, that do not hold in an outage.
    #[serde(default)]
    pub waive: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum OutageKind {
    Substation,
    /// One rectifier group of a substation.
    Group,
    Feeder,
    Booster,
    Bond,
    /// A limiting device, a diode or a store.
    Device,
}

impl OutageKind {
    pub const USUAL: [Self; 5] =
        [Self::Substation, Self::Group, Self::Feeder, Self::Booster, Self::Device];
    pub const ALL: [Self; 6] =
        [Self::Substation, Self::Group, Self::Feeder, Self::Booster, Self::Bond, Self::Device];

    pub fn word(self) -> &'static str {
        match self {
            Self::Substation => "substation",
            Self::Group => "group",
            Self::Feeder => "feeder",
            Self::Booster => "booster",
            Self::Bond => "bond",
            Self::Device => "device",
        }
    }
}

/// The switching that goes with the outage of one element.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct OutageRow {
    /// The element that is out.
    pub id: String,
    /// Switches, feeders or other equipment.
    #[serde(default)]
    pub open: Vec<String>,
    #[serde(default)]
    pub close: Vec<String>,
}

/// Named changes to the base case. Any other key or table of a study may stand here too.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct ScenarioRow {
    pub id: String,
    /// What it stands for, in words.
    pub about: Option<String>,
    /// Equipment out of service.
    #[serde(default)]
    pub out: Vec<String>,
    /// Substations with one rectifier group out.
    #[serde(default)]
    pub group_out: Vec<String>,
    #[serde(default)]
    pub open: Vec<String>,
    #[serde(default)]
    pub close: Vec<String>,
    /// Rows of any table that it does without, by id.
    #[serde(default)]
    pub remove: Vec<String>,
    /// Its own lasting limits, by rule id.
    #[serde(default)]
    pub limits: Limits,
    /// Rules, or whole sets, that do not hold in it.
    #[serde(default)]
    pub waive: Vec<String>,
}

impl ScenarioRow {
    pub const KEYS: &[&str] =
        &["id", "about", "out", "group_out", "open", "close", "remove", "limits", "waive"];
}
