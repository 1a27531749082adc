//! The feeders that are to be sized.

use super::catalogue::{cables_on_offer, given_cable};
use super::choice::Choice;
use super::prices::Prices;
use crate::error::Diagnostic;
use crate::index::{BusIndex, FeederIndex, typed_index};
use crate::study::{Cable, Conductor, Feeder, Study, Terminal};
use std::sync::Arc;

typed_index!(
    /// A feeder that is to be sized. Slots are in the order of their feeders.
    SlotIndex,
    BySlot
);

/// A feeder that is to be sized, and the cables that could fill its place.
#[derive(Clone, Debug)]
pub struct Slot {
    pub feeder: FeederIndex,
    pub given: Choice,
    /// Thinnest first, and never empty.
    pub cables: Vec<Arc<Cable>>,
    /// For a return feeder that may share a common drop.
    pub returns_to: Option<ReturnPath>,
}

/// Where a return feeder leads.
#[derive(Clone, Copy, Debug)]
pub struct ReturnPath {
    pub busbar: BusIndex,
    /// +1 if the feeder's current is positive towards the busbar, and else −1.
    pub sense: f64,
}

impl ReturnPath {
    /// `None` unless the feeder joins the rails to a substation's busbar.
    pub fn of(study: &Study, feeder: &Feeder) -> Option<Self> {
        study.substation_of(feeder)?;
        match feeder.ends {
            [rail, Terminal::Bus(busbar)] if rail.conductor() == Some(Conductor::Rail) => {
                Some(Self { busbar, sense: 1.0 })
            }
            [Terminal::Bus(busbar), rail] if rail.conductor() == Some(Conductor::Rail) => {
                Some(Self { busbar, sense: -1.0 })
            }
            _ => None,
        }
    }
}

impl Slot {
    /// The sign that turns its current into one towards its busbar.
    pub fn sense_to_busbar(&self) -> f64 {
        self.returns_to.map_or(1.0, |path| path.sense)
    }

    /// Another cable, with the resistor that was given.
    pub fn with_cable(&self, cable: &Arc<Cable>) -> Choice {
        Choice { cable: cable.clone(), ..self.given.clone() }
    }

    /// One option for each cable, for a feeder that is sized on its own.
    pub fn options_alone(&self) -> Vec<Vec<Choice>> {
        self.cables.iter().map(|cable| vec![self.with_cable(cable)]).collect()
    }
}

/// The feeders in service that are given by length and section.
pub fn slots(study: &Study, prices: &Prices) -> Result<BySlot<Slot>, Diagnostic> {
    let mut slots = BySlot::new();
    for (index, feeder) in study.feeders.iter_enumerated() {
        let Some(cable) = given_cable(feeder).filter(|_| feeder.in_service) else { continue };

        let cables = cables_on_offer(study, prices, &cable);
        if cables.is_empty() {
            let cause = format!(
                "the catalogue has no rated cable of {} for the feeder `{}`",
                cable.material.id, feeder.id
            );
            let remedy = "add a [[cable]] with `rating_a`, or widen `cables` under [economy]";
            return Err(study.origin.says(cause, remedy));
        }

        let given =
            Choice { cable: Arc::new(cable), resistor_ohm: feeder.resistor_ohm, boost_ohm: 0.0 };
        let returns_to = ReturnPath::of(study, feeder);
        slots.push(Slot { feeder: index, given, cables, returns_to });
    }
    Ok(slots)
}
