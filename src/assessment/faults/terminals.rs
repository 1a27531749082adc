//! A bolted fault right behind a breaker, before any of its cable: the most that it may have to break.

use super::Protected;
use super::shot::{Contact, Fault, Shot, path};
use crate::error::Result;
use crate::simulation::{Model, Probe};
use crate::study::{Conductor, Side, Study, Terminal};
use crate::traffic::Traffic;

pub fn add_currents(model: &Model, feeders: &mut [Protected]) -> Result<()> {
    let mut study = model.study.clone();
    let own_devices = study.devices.len();
    let mut paths_of = Vec::new();
    for protected in feeders.iter() {
        let mut paths = Vec::new();
        for ends in ways_to_the_rails(&model.study, protected.feeder) {
            let known = study.devices[own_devices..].iter().position(|known| known.ends == ends);
            paths.push(known.map_or(study.devices.len(), |index| own_devices + index));
            study.devices.extend(known.is_none().then(|| path(ends)));
        }
        paths_of.push(paths);
    }

    let rigged = Model::new(study, &Traffic::Steady)?;
    let mut probe = Probe::new(&rigged);
    for (protected, paths) in feeders.iter_mut().zip(paths_of) {
        let leaves_bus = matches!(model.study.feeders[protected.feeder].ends[0], Terminal::Bus(_));
        let polarity =
            model.circuit.spans[model.network.section_at(protected.highest.place)].polarity;
        for path in paths {
            let fault = Fault {
                place: protected.highest.place,
                contact: Contact::default(),
                path: Some(path),
            };
            let shot = Shot::new(&rigged, &mut probe, fault, &[])?;
            // What comes back along its own cable does not pass the breaker.
            let outwards = if leaves_bus { polarity } else { -polarity };
            let amps = shot.fault_a + outwards * f64::from(shot.feeders_a[protected.feeder]);
            protected.terminal_a =
                Some(protected.terminal_a.map_or(amps, |most_a| most_a.max(amps)));
        }
    }
    Ok(())
}

/// From a feeder's busbar to each return point of its substation; from a cabin, to the rails under the feeder.
fn ways_to_the_rails(study: &Study, feeder: usize) -> Vec<[Terminal; 2]> {
    let feeder = &study.feeders[feeder];
    let Some(bus) = feeder.ends.into_iter().find(|end| matches!(end, Terminal::Bus(_))) else {
        return Vec::new();
    };
    let poles =
        study.substation_of(feeder).map(|index| study.substations[index].buses.map(Terminal::Bus));
    let is_a_return = |ends: &[Terminal; 2]| {
        poles.iter().flatten().any(|pole| *pole != bus && ends.contains(pole))
    };

    let feeders = study.feeders.iter().filter(|feeder| feeder.in_service).map(|feeder| feeder.ends);
    let bonds = study.bonds.iter().filter(|bond| bond.in_service).map(|bond| bond.ends);
    let returns = feeders.chain(bonds).filter(is_a_return).flatten();
    let mut rails: Vec<Terminal> =
        returns.filter(|end| end.conductor() == Some(Conductor::Rail)).collect();
    if rails.is_empty() {
        let under = feeder.ends.iter().find_map(|end| study.places_of(*end).next());
        rails.extend(under.map(|place| Terminal::On(Conductor::Rail, place, Side::Higher)));
    }
    rails.into_iter().map(|rail| [bus, rail]).collect()
}
