//! Scenarios: named changes to the base case.
//!
//! A scenario changes the study as it was written, which is then resolved afresh.
//! - `rows` finds which rows of a table a scenario's row stands for, and changes them.
//! - `changes` lays a whole scenario over the document.

mod changes;
mod rows;

use super::Study;
use super::model::{Conductor, Place, SAME_PLACE_M, Side, Terminal};
use super::resolve::{Scenario, resolve};
use super::settings;
use crate::error::{Log, Result, suggest};
use changes::changed_document;
pub use changes::remove_replaced_traffic;
pub use rows::{is_meant, names};

/// A place exactly at a break is on its higher side. This far below, it is a place of its own.
const BELOW_A_BREAK_M: f64 = 2.0 * SAME_PLACE_M;

impl Study {
    /// The ids of the study's scenarios.
    pub fn scenario_ids(&self) -> impl Iterator<Item = &str> {
        self.scenarios.iter().map(|scenario| scenario.id.as_str())
    }

    /// The base case with the changes of one scenario.
    ///
    /// # Errors
    /// If there is no such scenario, or what it makes of the study is refused.
    pub fn scenario(&self, id: &str) -> Result<Self> {
        let unknown = || {
            self.origin.says(format!("unknown scenario `{id}`"), suggest(id, self.scenario_ids()))
        };
        let index = self.scenario_ids().position(|known| known == id).ok_or_else(unknown)?;
        let source = &self.source;
        let scenario = Scenario {
            row: &self.scenarios[index],
            node: &source.document.rows("scenario")[index],
        };

        let mut files = self.files.clone();
        let mut log = Log::default();
        let mut document = changed_document(&source.document, scenario, &mut files, &mut log);
        let later = self.settings().iter().filter(|setting| setting.is_over_scenario);
        settings::apply(later, &mut document, &mut files, &mut log);
        settings::warn_in_scenario(self.settings(), id, &document, &mut log);

        let mut study = resolve(source.clone(), document, Some(scenario), files, log)?;
        study.connected_in_base = self.line_connections_on(&study);
        Ok(study)
    }

    /// That of the scenario that has been applied.
    pub(crate) fn scenario_id(&self) -> Option<&str> {
        self.scenario.as_ref().map(|scenario| scenario.id.as_str())
    }

    /// That scenario if there is an id, and else the study itself.
    pub(crate) fn in_scenario(self, id: Option<&str>) -> Result<Self> {
        match id {
            Some(id) => self.scenario(id),
            None => Ok(self),
        }
    }

    /// Where this study's feeders meet the line, as places on the tracks of `other` that have the
    /// same ids.
    fn line_connections_on(&self, other: &Self) -> Vec<Place> {
        let feeders = self.feeders.iter().filter(|feeder| feeder.in_service);
        let ends = feeders.flat_map(|feeder| feeder.ends);

        let mut places = Vec::new();
        for end in ends.filter(|end| end.conductor() == Some(Conductor::Line)) {
            let is_lower = matches!(end, Terminal::On(_, _, Side::Lower));
            let below_m = if is_lower { BELOW_A_BREAK_M } else { 0.0 };
            for place in self.places_of(end) {
                let id = &self.tracks[place.track].id;
                if let Some(track) = other.tracks.position(|track| track.id == *id) {
                    places.push(Place { track, at_m: place.at_m - below_m });
                }
            }
        }
        places
    }
}
