//! Line that nothing feeds fails, in whichever case it occurs and whether or not a vehicle is there.

use crate::error::Result;
use crate::index::{ByTrack, SectionIndex, TrackIndex};
use crate::network::{Network, Supply};
use crate::rules::{Check, Criterion, Finding, Subject};
use crate::simulation::Model;
use crate::study::{Conductor, Study};
use petgraph::unionfind::UnionFind;

/// `None` if all line that is meant to be fed is fed.
pub fn check(model: &Model) -> Option<Check> {
    let Model { study, network, .. } = model;
    let is_electrified = electrified_tracks(study);
    let is_dead = |index: &SectionIndex| {
        let section = &network.sections[*index];
        let is_meant_to_be =
            section.bed.dead_line || model.is_neutral(*index) || !is_electrified[section.track];
        !model.is_fed(*index) && !is_meant_to_be
    };
    let dead: Vec<SectionIndex> = network.sections.keys().filter(is_dead).collect();

    let mut check = failure(study, network, &dead, "there is")?;
    check.remark("feed it, or mark it with `dead_line = true`");
    Some(check)
}

/// What an outage leaves dead, if anything. It takes no run, and the outage then needs none.
pub fn left_by_outage(intact: &Network, outage: &Study) -> Result<Option<Check>> {
    let network = Network::new(outage)?;
    let is_lost = |index: &SectionIndex| {
        intact.topology.supply[*index] == Supply::Fed
            && network.topology.supply[*index] != Supply::Fed
            && !network.sections[*index].bed.dead_line
    };
    let dead: Vec<SectionIndex> = network.sections.keys().filter(is_lost).collect();

    Ok(failure(outage, &network, &dead, "it leaves"))
}

/// The length of the dead sections, if there are any. The note begins with `opening`.
fn failure(
    study: &Study,
    network: &Network,
    dead: &[SectionIndex],
    opening: &str,
) -> Option<Check> {
    let first = *dead.first()?;
    let length_m = dead.iter().map(|index| network.sections[*index].length_m()).sum();
    let what = network.why_unfed(study, first).cause;

    let mut finding = Finding::of(length_m, Some(network.sections[first].place(0.0)));
    finding.note(format!("{opening} {what}"));
    let check = finding.held_to(Criterion::none_allowed("network", "dead-line", "m"), study);
    Some(Check { subject: Subject::Network, ..check })
}

/// For each track, whether a feeder ends on the line anywhere in its network. One with none is not electrified.
fn electrified_tracks(study: &Study) -> ByTrack<bool> {
    let spot_of = &study.geometry.lines.spot_of;
    let spots = |track: TrackIndex| study.tracks[track].junctions.map(|end| spot_of[end].get());
    let mut networks = UnionFind::new(study.junctions.len());
    for track in study.tracks.keys() {
        let [from, to] = spots(track);
        networks.union(from, to);
    }
    let network_of = |track: TrackIndex| networks.find(spots(track)[0]);

    let mut is_supplied = vec![false; study.junctions.len()];
    for end in study.terminals().filter(|end| end.conductor() == Some(Conductor::Line)) {
        if let Some(place) = study.places_of(end).next() {
            is_supplied[network_of(place.track)] = true;
        }
    }
    // A network whose feeders a scenario has taken away is still meant to be fed.
    for place in &study.connected_in_base {
        is_supplied[network_of(place.track)] = true;
    }

    study.tracks.keys().map(|track| is_supplied[network_of(track)]).collect()
}
