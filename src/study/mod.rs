//! From files to a checked [`Study`].
//!
//! In the order in which a study is made:
//! - `load` opens the file, and `input` reads it into a tree with line numbers.
//! - `format` is the file as serde types, and `written` holds what is kept in that form.
//! - `table_files` puts in the rows of the files that it names.
//! - `catalogue` and `rule_set` hold the conductors and the rules that a study can name.
//!   `listing` writes the built-in conductors and stock out.
//! - `resolve` checks each row into the types of `model`.
//! - `geometry` finds which tracks lie side by side.
//!
//! What can then be asked of it, or made from it:
//! - `terminals`: where a terminal lies, and how it is written.
//! - `judging`: its rules and their limits, which `concessions` relaxes.
//! - `switching`: equipment in and out of service.
//! - `derived`: the same network insulated, unloaded or unjudged.
//! - `scenario`: its named changes.
//! - `settings`: changes from outside its file.
//! - `edit`: its text with those, or a design, written in.
//! - `packed`: itself and its files as bytes, for another machine.

mod catalogue;
mod concessions;
mod derived;
pub(crate) mod edit;
pub(crate) mod format;
pub(crate) mod geometry;
pub(crate) mod input;
mod judging;
pub(crate) mod listing;
mod load;
mod model;
mod packed;
mod resolve;
pub(crate) mod rule_set;
mod scenario;
pub(crate) mod settings;
mod switching;
mod table_files;
mod terminals;
mod written;

pub(crate) use catalogue::Catalogue;
pub(crate) use model::*;
pub(crate) use written::{Economy, Source, Trace};

use crate::error::{Diagnostic, Origin};
use crate::index::{
    ByBond, ByBus, ByDevice, ByFeeder, ByJoint, ByJunction, ByStore, ByStructure, BySubstation,
    ByTrack, FeederIndex,
};
use format::{FaultKeys, OutageKeys, OutageRow, ReportKeys, ScenarioRow};
use geometry::Geometry;
use input::Files;
use rule_set::RuleSet;
use std::sync::Arc;

/// A network with its traffic and rules, read and checked.
#[derive(Clone, Debug, Default)]
pub struct Study {
    pub(crate) name: String,
    /// The study's file as a whole.
    pub(crate) origin: Origin,
    pub(crate) nominal_v: f64,
    /// As stated, or as long as the timetable runs if that is longer.
    pub(crate) service_hours_per_day: Option<f64>,
    /// The greatest distance between the fixed places at which rules are evaluated.
    pub(crate) profile_step_m: f64,
    /// The length of track against which the current of an electrode counts.
    pub(crate) electrode_spread_m: Option<f64>,
    /// The title block of the report.
    pub(crate) report: ReportKeys,

    // The tracks.
    /// The name of each.
    pub(crate) junctions: ByJunction<String>,
    /// East and north, for the junctions that have them.
    pub(crate) coordinates_m: ByJunction<Option<(f64, f64)>>,
    pub(crate) tracks: ByTrack<Track>,
    pub(crate) geometry: Arc<Geometry>,
    pub(crate) stations: Vec<Station>,
    pub(crate) routes: Vec<Route>,
    /// Breaks in the line.
    pub(crate) insulators: Vec<Break>,
    /// Breaks and single resistances in the rails, with those that the survey adds.
    pub(crate) joints: ByJoint<Break>,

    // The supply and the return.
    /// The name of each. Those of a substation are its id with `+` and `-`.
    pub(crate) buses: ByBus<String>,
    pub(crate) substations: BySubstation<Substation>,
    /// With those of the substations' short form, and with the switches.
    pub(crate) feeders: ByFeeder<Feeder>,
    pub(crate) boosters: Vec<Booster>,
    /// With each single cross-bond and tie.
    pub(crate) bonds: ByBond<Bond>,
    pub(crate) stores: ByStore<Store>,

    // The cases beside normal service.
    pub(crate) faults: FaultKeys,
    /// Groups of feeders whose breakers open together.
    pub(crate) intertrips: Vec<Vec<FeederIndex>>,
    /// Which outages belong to the study, and what they are held to.
    pub(crate) outage_keys: Option<OutageKeys>,
    /// The switching that goes with the outage of an element.
    pub(crate) outages: Vec<OutageRow>,
    /// The rules and sets that do not hold in this case.
    pub(crate) waived: Vec<String>,
    pub(crate) scenarios: Vec<ScenarioRow>,
    /// The one that has been applied.
    pub(crate) scenario: Option<ScenarioRow>,

    // Stray current.
    pub(crate) structures: ByStructure<Structure>,
    pub(crate) pipes: Vec<Pipe>,
    pub(crate) devices: ByDevice<Device>,
    pub(crate) survey: Vec<Surveyed>,

    // Loads and traffic.
    pub(crate) point_loads: Vec<PointLoad>,
    pub(crate) even_loads: Vec<EvenLoad>,
    /// The study's own first, then one for each type of stock.
    pub(crate) tapers: Vec<Taper>,
    /// The study's own first, then the built-in types.
    pub(crate) stock: Vec<Stock>,
    /// Empty if there is a trace.
    pub(crate) services: Vec<Service>,
    pub(crate) timing: Timing,
    /// Why the loads do not show the peaks, if they do not.
    pub(crate) peaks_hidden: Option<String>,
    pub(crate) trace: Option<Trace>,

    // What is watched, and what was logged.
    /// The study's own, and then the places of its measurements.
    pub(crate) probes: Vec<Probe>,
    /// None in a scenario, since logs are of normal service.
    pub(crate) measurements: Vec<Measurement>,

    // The rules.
    pub(crate) rule_sets: Vec<RuleSet>,
    /// The study names no `rules`.
    pub(crate) has_default_rules: bool,

    // Sizing and design.
    pub(crate) catalogue: Catalogue,
    pub(crate) economy: Option<Economy>,
    /// Feeders that sizing may add.
    pub(crate) candidates: Vec<Feeder>,
    /// None in a scenario.
    pub(crate) offers: Arc<Offers>,

    // Where the study came from, and what was found in reading it.
    /// In a scenario, where the base case has a feeder or a closed switch on the line.
    pub(crate) connected_in_base: Vec<Place>,
    /// That of the base case, in a scenario too.
    pub(crate) source: Arc<Source>,
    pub(crate) files: Files,
    /// A sentence for each default that was taken.
    pub(crate) assumptions: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Study {
    /// The study's title.
    pub fn name(&self) -> &str {
        &self.name
    }
}
