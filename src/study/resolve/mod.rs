//! From rows as written to the checked model.
//!
//! `resolve_in_order` below is the table of contents. Each kind of row has a file:
//! - the tracks: `track` with its `track_ends` and `conductors`, `stretch`, `breaks`, `survey`,
//!   `route`, `beside`;
//! - the circuit: `substation` with its `rectifier`, `feeder`, `booster`, `bond`, `amendment`,
//!   `switch`, `store`;
//! - stray current: `structure`, `pipe`, `device`;
//! - what draws current: `load`, `taper`, `stock` with its `coupling`, and `service` with its
//!   `stops`, `departures` and `timing`;
//! - what is asked of the study: `settings`, `rules`, `candidate`, `offers`, `cases`,
//!   `measurement`.
//!
//! They rest on:
//! - `document`, which completes the rows and decodes them;
//! - `resolver`, which holds the study as it grows;
//! - `errors` and `set_aside`, by which it goes on after an error;
//! - `keys`, on which keys of a row go together;
//! - `names`, `places` and `extents`, which look up what a row refers to;
//! - `assumptions` and `omissions`, which list each default that was taken.

mod amendment;
mod assumptions;
mod beside;
mod bond;
mod booster;
mod breaks;
mod candidate;
mod cases;
mod conductors;
mod coupling;
mod departures;
mod device;
mod document;
mod errors;
mod extents;
mod feeder;
mod keys;
mod load;
mod measurement;
mod names;
mod offers;
mod omissions;
mod pipe;
mod places;
mod rectifier;
mod resolver;
mod route;
mod rules;
mod service;
mod set_aside;
mod settings;
mod stock;
mod stops;
mod store;
mod stretch;
mod structure;
mod substation;
mod survey;
mod switch;
mod taper;
mod timing;
mod track;
mod track_ends;

use super::format::ScenarioRow;
use super::input::{Files, Node};
use super::{Catalogue, Source, Study};
use crate::error::{Log, Result};
pub use document::spell_out_trace;
use document::{Decoded, complete_and_decode};
use resolver::Resolver;
use std::sync::Arc;

/// A scenario to apply, and the node that it was read from.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    pub row: &'a ScenarioRow,
    pub node: &'a Node,
}

/// Checks a study. With a scenario, `document` already has its changes to rows.
pub fn resolve(
    source: Arc<Source>,
    mut document: Node,
    scenario: Option<Scenario>,
    files: Files,
    mut log: Log,
) -> Result<Study> {
    let Decoded { file, aside } = complete_and_decode(&mut document, &mut log)?;
    let study = Study {
        name: file.name.clone(),
        origin: document.origin.at_line(0),
        report: file.report.clone().unwrap_or_default(),
        nominal_v: file.nominal_v,
        service_hours_per_day: file.service_hours_per_day,
        electrode_spread_m: file.electrode_spread_m,
        faults: file.faults.clone().unwrap_or_default(),
        catalogue: Catalogue::with_study(&file),
        files,
        source,
        ..Study::default()
    };

    let mut resolver = Resolver::new(&file, &document, study, log);
    resolver.rows_set_aside(&aside);
    resolver.resolve_in_order(scenario);
    resolver.log.check()?;
    resolver.list_omissions();

    let Resolver { study, assumptions, log, .. } = resolver;
    Ok(Study { assumptions: assumptions.sentences(), warnings: log.warnings, ..study })
}

impl Resolver<'_> {
    /// A row can name only what comes before it here. The order is also that of the indices, of
    /// the warnings and of the assumptions in a report.
    fn resolve_in_order(&mut self, scenario: Option<Scenario>) {
        let file = self.file;

        // The conductors along the way.
        self.refuse_duplicate_types();
        self.tracks();
        self.each_row("stretch", &file.stretch, Self::stretch);
        self.each_row("insulator", &file.insulator, Self::insulator);
        self.each_row("joint", &file.joint, Self::joint);
        self.each_row("structure", &file.structure, Self::structure);

        // What is connected to them.
        self.substations();
        self.each_row("busbar", &file.busbar, Self::busbar);
        self.each_row("feeder", &file.feeder, Self::feeder);
        self.each_row("bond", &file.bond, Self::bond);
        self.each_row("substation", &file.substation, Self::short_form);
        self.each_row("booster", &file.booster, Self::booster);
        self.each_row("cross_bond", &file.cross_bond, Self::cross_bonds);
        self.each_row("tie", &file.tie, Self::ties);
        self.each_row("amendment", &file.amendment, Self::amendment);
        self.each_row("pipe", &file.pipe, Self::pipe);
        self.each_row("diode", &file.diode, Self::diode);
        self.each_row("limiter", &file.limiter, Self::limiter);
        self.each_row("switch", &file.switch, Self::switch);
        self.each_row("storage", &file.storage, Self::store);

        // How it is operated.
        self.each_row("intertrip", &file.intertrip, Self::intertrip);
        self.each_row("outage", &file.outage, Self::outage);
        self.each_row("scenario", &file.scenario, Self::list_scenario);

        // Where the tracks lead and lie. The geometry follows all that it can be inferred from.
        self.each_row("station", &file.station, Self::station);
        self.each_row("route", &file.route, Self::route);
        self.each_row("beside", &file.beside, Self::beside);
        self.geometry();

        // Fixed loads, and the keys of the study as a whole.
        self.each_row("load", &file.load, Self::load);
        self.each_row("mean_load", &file.mean_load, Self::mean_load);
        self.common_taper();
        self.trace();
        self.rule_sets();
        self.profile_step();

        // The timetable.
        self.each_row("stock", &file.stock, Self::stock);
        self.each_row("service", &file.service, Self::service);
        self.timing();
        self.hours_of_service();

        // Sizing.
        self.economy();
        self.each_row("candidate", &file.candidate, Self::candidate);

        // Logs are of normal service.
        self.each_row("probe", &file.probe, Self::probe);
        if scenario.is_none() {
            self.each_row("measurement", &file.measurement, Self::measurement);
        }

        // The survey follows all terminals, so that a measured joint makes none ambiguous.
        self.each_row("survey", &file.survey, Self::surveyed_joint);

        // A design changes the base case, and its places follow all breaks.
        if scenario.is_none() {
            self.offers();
        }

        // These name the rules.
        if let Some((keys, node)) = file.outages.as_ref().zip(self.document.get("outages")) {
            self.one_row("outages", keys, node, Self::outage_keys);
        }
        if let Some(Scenario { row, node }) = scenario {
            self.one_row("scenario", row, node, Self::apply_scenario);
        }
    }
}
