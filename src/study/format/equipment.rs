//! Substations, cables, bonds and fixed loads.

use schemars::JsonSchema;
use serde::Deserialize;

/// Declares a row that has the keys of a substation, and some of its own.
macro_rules! with_substation_keys {
    ($(#[$about:meta])* $name:ident { $($own:tt)* }) => {
        $(#[$about])*
        #[derive(Debug, Deserialize, JsonSchema)]
        pub struct $name {
            pub id: String,
            $($own)*
            pub no_load_v: f64,
            /// Of one rectifier group.
            pub internal_ohm: Option<f64>,
            /// Of one group, at the nominal voltage. With `duty_class` it gives `rating_a`.
            pub rated_kw: Option<f64>,
            /// The drop at rated current as a share of `no_load_v`; with `rated_kw`, in place of `internal_ohm`.
            pub regulation_percent: Option<f64>,
            /// It takes current back as readily as it gives it.
            #[serde(default)]
            pub reversible: bool,
            /// Rectifiers in parallel; 1 if left out.
            pub groups: Option<u32>,
            /// It takes current back above this voltage.
            pub inverter_v: Option<f64>,
            /// The most that it takes back.
            pub inverter_kw: Option<f64>,
            /// Continuous current of one group.
            pub rating_a: Option<f64>,
            /// The overloads that it may carry: `V`, `VI` or `VII`; none if left out.
            pub duty_class: Option<String>,
            /// Inductance of one group.
            pub internal_mh: Option<f64>,
            /// Short form: each supply feeder.
            pub feeder_ohm: Option<f64>,
            /// Short form: each return feeder.
            pub return_ohm: Option<f64>,
            /// Short form: the continuous current of each supply feeder.
            pub feeder_rating_a: Option<f64>,
            /// Short form: that of each return feeder.
            pub return_rating_a: Option<f64>,
            /// Short form: the setting of each supply feeder's breaker.
            pub trip_a: Option<f64>,
            /// Short form: the setting of its ΔI relay.
            pub trip_step_a: Option<f64>,
            /// Short form: the setting of its di/dt relay.
            pub trip_a_per_ms: Option<f64>,
            /// Short form: the most that its breaker can break.
            pub breaking_ka: Option<f64>,
        }
    };
}

with_substation_keys! {
    /// A source between the busbars `bus:ID+` and `bus:ID-`.
    SubstationRow {
        /// Short form: the places at which it is connected to line and rails.
        #[serde(default)]
        pub at: Vec<String>,
        /// It only holds a place: `design` does without it, and all other jobs take it as built.
        #[serde(default)]
        pub proposed: bool,
    }
}

with_substation_keys! {
    /// A substation that `design` may build on a site, in the short form.
    #[expect(dead_code, reason = "its keys pass into a substation's row as they are written")]
    SubstationTypeRow {
        /// Without the site.
        pub cost: f64,
    }
}

/// A node with no source, as in a paralleling cabin.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct BusbarRow {
    pub id: String,
}

/// An insulated supply or return cable. Current is positive from `from` to `to`.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct FeederRow {
    pub id: String,
    pub from: String,
    pub to: String,
    /// The whole feeder, in place of length and section.
    pub ohm: Option<f64>,
    pub length_m: Option<f64>,
    /// Of one cable.
    pub section_mm2: Option<f64>,
    /// Catalogue cable, in place of `section_mm2` and `material`.
    pub cable: Option<String>,
    /// Cables in parallel; 1 if left out.
    pub count: Option<u32>,
    /// `copper` if left out.
    pub material: Option<String>,
    /// Resistivity at 20 °C; it overrides the catalogue's.
    pub ohm_mm2_per_m: Option<f64>,
    pub temperature_c: Option<f64>,
    /// A resistor in series.
    pub resistor_ohm: Option<f64>,
    /// The setting of its breaker.
    pub trip_a: Option<f64>,
    /// The setting of its ΔI relay.
    pub trip_step_a: Option<f64>,
    /// The setting of its di/dt relay.
    pub trip_a_per_ms: Option<f64>,
    /// The most that its breaker can break.
    pub breaking_ka: Option<f64>,
    /// Its inductance.
    pub mh: Option<f64>,
    /// Continuous current of the whole feeder; the catalogue's if left out.
    pub rating_a: Option<f64>,
    /// The length of the gap in the rails that it bridges.
    pub gap_m: Option<f64>,
}

/// An EMF in a feeder, pushing from its `from` to its `to`.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct BoosterRow {
    pub id: Option<String>,
    pub feeder: String,
    pub volts: Option<f64>,
    pub volts_per_amp: Option<f64>,
    /// The feeder whose current excites it.
    pub excited_by: Option<String>,
}

/// A cross-bond, a tie, a busbar link, an electrode or an earth fault.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct BondRow {
    pub id: String,
    pub from: String,
    pub to: String,
    pub ohm: f64,
    /// Its section as copper, for the rule on cross-bonds.
    pub section_mm2: Option<f64>,
    /// The length of the gap in the rails that it bridges.
    pub gap_m: Option<f64>,
}

/// Bonds between the rails (`cross_bond`) or lines (`tie`) of tracks with one chainage.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct RepeatedBondRow {
    /// Each is bonded to the next.
    pub tracks: Vec<String>,
    pub every_m: f64,
    /// Of one bond.
    pub ohm: f64,
    /// Its section as copper, for the rule on cross-bonds.
    pub section_mm2: Option<f64>,
    /// The first bond; where the tracks begin to overlap if left out.
    pub from_m: Option<f64>,
    /// No bond lies beyond this.
    pub to_m: Option<f64>,
}

/// Changes one bond of a `cross_bond` or a `tie`, or one feeder of a substation's short form.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct AmendmentRow {
    /// As the results name it, such as `cross-bond:up/down@300` or `S1-out`.
    pub id: String,
    pub ohm: Option<f64>,
    /// Of a bond: its section as copper.
    pub section_mm2: Option<f64>,
    /// Of a feeder, as are the keys below.
    pub resistor_ohm: Option<f64>,
    pub rating_a: Option<f64>,
    pub trip_a: Option<f64>,
    pub trip_step_a: Option<f64>,
    pub trip_a_per_ms: Option<f64>,
    pub breaking_ka: Option<f64>,
    pub mh: Option<f64>,
}

/// A load that is present in every slice. A negative value feeds the line.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct LoadRow {
    pub id: String,
    /// Place of a point load.
    pub at: Option<String>,
    pub amps: Option<f64>,
    pub kw: Option<f64>,
    /// Track of an even load.
    pub track: Option<String>,
    pub amps_per_km: Option<f64>,
    /// An even load may cover part of its track.
    pub from_m: Option<f64>,
    pub to_m: Option<f64>,
}

/// The share of its power that a `kw` load gets runs from 0 at `…_zero_v` to 1 at `…_full_v`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
pub struct TaperKeys {
    pub traction_zero_v: Option<f64>,
    pub traction_full_v: Option<f64>,
    pub regen_full_v: Option<f64>,
    pub regen_zero_v: Option<f64>,
}
