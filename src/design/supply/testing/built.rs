//! A scheme as a study, with the cases that it has.

use crate::assessment::{Scope, Variant};
use crate::error::Result;
use crate::study::{Place, Study, Terminal};

pub struct Built {
    /// An error if the scheme makes no valid study, as one with no substation does not.
    pub study: Result<Study>,
    /// Normal service, the scenarios, and the outages.
    pub cases: Vec<Planned>,
}

/// One case of a scheme.
#[derive(Clone, Debug)]
pub struct Planned {
    pub variant: Variant,
    /// For an outage, that of what is out.
    pub place: Option<Place>,
}

impl Planned {
    pub fn is_an_outage(&self) -> bool {
        matches!(self.variant, Variant::Outage { .. })
    }
}

impl Built {
    /// The places of its cases are on the tracks of `given`.
    pub fn new(study: Result<Study>, scope: Scope, given: &Study) -> Self {
        let unplaced = |variant: Variant| Planned { variant, place: None };
        let Ok(own) = &study else { return Self { study, cases: vec![unplaced(Variant::Normal)] } };

        let mut cases = vec![unplaced(Variant::of(own))];
        for row in own.scenarios.iter().filter(|_| scope.scenarios) {
            let about = row.about.clone().unwrap_or_default();
            cases.push(unplaced(Variant::Scenario { id: row.id.clone(), about }));
        }
        for variant in Variant::outages(own, scope) {
            let Variant::Outage { element, .. } = &variant else { continue };
            let place =
                place_of_equipment(own, element).and_then(|place| given.same_place_as(own, place));
            cases.push(Planned { place, variant });
        }
        Self { study, cases }
    }
}

/// Where the equipment with this id meets the track.
pub fn place_of_equipment(study: &Study, id: &str) -> Option<Place> {
    if let Some(substation) = study.substations.iter().find(|own| own.id == id) {
        return substation.buses.iter().find_map(|bus| study.site_of(Terminal::Bus(*bus)));
    }

    let boosted = study.boosters.iter().map(|own| (&own.id, study.feeders[own.feeder].ends));
    let feeders = study.feeders.iter().map(|own| (&own.id, own.ends));
    let bonds = study.bonds.iter().map(|own| (&own.id, own.ends));
    let devices = study.devices.iter().map(|own| (&own.id, own.ends));
    let stores = study.stores.iter().map(|own| (&own.id, own.ends));
    let mut all = feeders.chain(boosted).chain(bonds).chain(devices).chain(stores);

    let (_, ends) = all.find(|(own, _)| *own == id)?;
    let on_track = ends.iter().find_map(|end| study.places_of(*end).next());
    on_track.or_else(|| study.site_of(ends[0]))
}
