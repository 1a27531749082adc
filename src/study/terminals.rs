//! Questions about terminals: which are in use, where they lie, and how they are written.

use super::Study;
use super::model::{Conductor, Feeder, Leg, Place, Side, Terminal};
use crate::index::{BusIndex, JunctionIndex, SubstationIndex};

/// A feeder or a bond, seen from the end that is not on the track.
struct Lead {
    ohm: f64,
    /// Where it meets the track.
    place: Place,
}

impl Study {
    /// Every terminal that something is connected to, in service or not.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = Terminal> {
        let feeders = self.feeders.iter().map(|feeder| feeder.ends);
        let bonds = self.bonds.iter().map(|bond| bond.ends);
        let devices = self.devices.iter().map(|device| device.ends);
        let stores = self.stores.iter().map(|store| store.ends);
        feeders.chain(bonds).chain(devices).chain(stores).flatten()
    }

    /// The substation at whose busbar a feeder ends.
    pub(crate) fn substation_of(&self, feeder: &Feeder) -> Option<SubstationIndex> {
        let is_an_end = |bus: &BusIndex| feeder.ends.contains(&Terminal::Bus(*bus));
        self.substations.position(|substation| substation.buses.iter().any(is_an_end))
    }

    /// The place of a terminal on line or rails; for a junction, the end of each track there.
    pub(crate) fn places_of(&self, terminal: Terminal) -> impl Iterator<Item = Place> {
        let own_place = match terminal {
            Terminal::On(_, place, _) => Some(place),
            _ => None,
        };
        let track_ends = match terminal {
            Terminal::Junction(_, junction) => Some(self.track_ends_meeting_at(junction)),
            _ => None,
        };
        own_place.into_iter().chain(track_ends.into_iter().flatten())
    }

    fn track_ends_meeting_at(&self, junction: JunctionIndex) -> impl Iterator<Item = Place> {
        self.tracks.iter_enumerated().flat_map(move |(index, track)| {
            let ends = track.junctions.into_iter().zip(Leg::whole(&self.tracks, index).ends());
            ends.filter_map(move |(own, place)| (own == junction).then_some(place))
        })
    }

    /// Where a terminal is; for a busbar, where its stoutest connection meets the track.
    pub(crate) fn site_of(&self, terminal: Terminal) -> Option<Place> {
        if let Some(place) = self.places_of(terminal).next() {
            return Some(place);
        }

        let lead = |ends: [Terminal; 2], ohm: f64| {
            if !ends.contains(&terminal) {
                return None;
            }
            let place = ends.into_iter().find_map(|end| self.places_of(end).next())?;
            Some(Lead { ohm, place })
        };
        let feeders = self.feeders.iter().filter_map(|feeder| lead(feeder.ends, feeder.ohm()));
        let bonds = self.bonds.iter().filter_map(|bond| lead(bond.ends, bond.ohm));
        let stoutest = feeders.chain(bonds).min_by(|a, b| a.ohm.total_cmp(&b.ohm))?;
        Some(stoutest.place)
    }

    /// A place of another case of this study, whose tracks may differ; `None` if this has no such place.
    pub(crate) fn same_place_as(&self, other: &Self, place: Place) -> Option<Place> {
        let id = &other.tracks[place.track].id;
        let is_unmoved = self.tracks.get(place.track).is_some_and(|own| own.id == *id);
        let track =
            if is_unmoved { place.track } else { self.tracks.position(|own| own.id == *id)? };
        Some(Place { track, at_m: self.tracks[track].holds(place.at_m)? })
    }

    /// A place as a study writes it, to the millimetre.
    pub(crate) fn label(&self, place: Place) -> String {
        place.label(&self.tracks)
    }

    /// The same in full, so that rounding cannot take it off the end of its track.
    pub(crate) fn place_text(&self, place: Place) -> String {
        format!("{}@{}", self.tracks[place.track].id, place.at_m)
    }

    /// A terminal on line or rails, whose side is written only at a break.
    pub(crate) fn end_text(&self, conductor: Conductor, place: Place, side: Side) -> String {
        let is_at_a_break = !self.sign_of_side(conductor, place, Side::Higher).is_empty();
        let side = if is_at_a_break { side } else { Side::Higher };
        self.terminal_text(Terminal::On(conductor, place, side))
    }

    /// A terminal on line, rails or a busbar, as a study writes it.
    pub(crate) fn terminal_text(&self, terminal: Terminal) -> String {
        let prefix = |conductor| if conductor == Conductor::Line { "line" } else { "rail" };
        match terminal {
            Terminal::On(conductor, place, side) => {
                let sign = self.sign_of_side(conductor, place, side);
                format!("{}:{}{sign}", prefix(conductor), self.place_text(place))
            }
            Terminal::Junction(conductor, junction) => {
                format!("{}:{}", prefix(conductor), self.junctions[junction])
            }
            Terminal::Bus(bus) => format!("bus:{}", self.buses[bus]),
            Terminal::Earth => "earth".into(),
        }
    }

    /// The higher side goes without saying, except exactly at a break.
    fn sign_of_side(&self, conductor: Conductor, place: Place, side: Side) -> &'static str {
        let breaks = if conductor == Conductor::Line { &self.insulators } else { &self.joints.raw };
        match side {
            Side::Lower => "-",
            Side::Higher if breaks.iter().any(|known| known.place.is(place)) => "+",
            Side::Higher => "",
        }
    }
}
