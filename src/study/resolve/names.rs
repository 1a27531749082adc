//! The ids that rows have taken, and what each stands for.

use super::errors::{Lost, every, follows_an_error};
use super::keys::Checked;
use crate::error::{Log, Origin, suggest};
use crate::index::{BusIndex, FeederIndex, JunctionIndex, StructureIndex, TrackIndex};
use crate::study::input::Node;
use crate::study::{Conductor, Place};
use std::collections::HashMap;

/// All that a row can refer to.
#[derive(Default)]
pub struct Names {
    pub tracks: Ids<TrackIndex>,
    pub junctions: HashMap<String, JunctionIndex>,
    pub buses: HashMap<String, BusIndex>,
    pub feeders: Ids<FeederIndex>,
    pub structures: Ids<StructureIndex>,
    pub routes: Ids<usize>,
    pub stock: Ids<usize>,
    pub services: Ids,
    pub outages: Ids,
    pub scenarios: Ids,
    pub probes: Ids,
    pub measurements: Ids,
    /// Shared by all tables of equipment.
    equipment: Ids,
    pub breaks: Breaks,
    pub lost: Lost,
}

impl Names {
    /// Claims the id that a row gives to a piece of equipment.
    pub fn claim_equipment(&mut self, id: &str, node: &Node) -> Checked<String> {
        self.equipment.claim(id, node.at("id"))?;
        Ok(id.into())
    }

    /// Claims the first of `stem`, `stem#2`, `stem#3` and so on that is free.
    pub fn derive_equipment(&mut self, stem: &str, node: &Node) -> Checked<String> {
        let mut id = stem.to_string();
        let mut number = 1;
        while self.equipment.claims.contains_key(&id) {
            number += 1;
            id = format!("{stem}#{number}");
        }
        self.equipment.claim(&id, node.at("id"))?;
        Ok(id)
    }

    /// For a row that may leave its id out.
    pub fn claim_or_derive(
        &mut self,
        id: Option<&str>,
        stem: &str,
        node: &Node,
    ) -> Checked<String> {
        match id {
            Some(id) => self.claim_equipment(id, node),
            None => self.derive_equipment(stem, node),
        }
    }

    pub fn track(&self, id: &str, at: &Origin) -> Checked<TrackIndex> {
        self.lost.excuse(id, self.tracks.find("track", id, at))
    }

    /// Those that a row lists under `tracks`.
    pub fn listed_tracks(
        &self,
        ids: &[String],
        node: &Node,
        log: &mut Log,
    ) -> Checked<Vec<TrackIndex>> {
        every(ids.iter().map(|id| self.track(id, node.at("tracks"))).collect(), log)
    }

    pub fn feeder(&self, id: &str, at: &Origin) -> Checked<FeederIndex> {
        self.lost.excuse(id, self.feeders.find("feeder", id, at))
    }

    pub fn junction(&self, name: &str, at: &Origin) -> Checked<JunctionIndex> {
        self.lost.excuse(name, look_up("junction", name, &self.junctions, at).copied())
    }

    pub fn bus(&self, name: &str, at: &Origin) -> Checked<BusIndex> {
        self.lost.excuse(name, look_up("busbar", name, &self.buses, at).copied())
    }
}

/// The ids of one kind of thing. A row claims its id first, and defines it once it has passed.
/// With no type of index, the ids are only kept unique.
pub struct Ids<Index = ()> {
    claims: HashMap<String, Claim<Index>>,
}

struct Claim<Index> {
    origin: Origin,
    /// `None` if its row failed.
    index: Option<Index>,
}

impl<Index> Default for Ids<Index> {
    fn default() -> Self {
        Self { claims: HashMap::new() }
    }
}

impl<Index: Copy> Ids<Index> {
    pub fn claim(&mut self, id: &str, at: &Origin) -> Checked<()> {
        if id.trim().is_empty() {
            return Err(at.says("the id is empty", "give it a name"));
        }
        if let Some(Claim { origin: first, .. }) = self.claims.get(id) {
            let file = first.file.as_deref().unwrap_or_default();
            let cause = format!("duplicate id `{id}`: it is already used at {file}:{}", first.line);
            return Err(at.says(cause, "rename one of the two"));
        }

        self.claims.insert(id.into(), Claim { origin: at.clone(), index: None });
        Ok(())
    }

    pub fn define(&mut self, id: &str, index: Index) {
        let unclaimed = Claim { origin: Origin::default(), index: None };
        self.claims.entry(id.into()).or_insert(unclaimed).index = Some(index);
    }

    pub fn find(&self, kind: &str, id: &str, at: &Origin) -> Checked<Index> {
        look_up(kind, id, &self.claims, at)?.index.ok_or_else(follows_an_error)
    }
}

fn look_up<'a, T>(
    kind: &str,
    name: &str,
    known: &'a HashMap<String, T>,
    at: &Origin,
) -> Checked<&'a T> {
    known.get(name).ok_or_else(|| {
        let remedy = suggest(name, known.keys().map(String::as_str));
        at.says(format!("unknown {kind} `{name}`"), remedy)
    })
}

/// Where there are insulators, joints and gaps in structures. A terminal there names its side.
#[derive(Default)]
pub struct Breaks {
    chainages_m: HashMap<ConductorOfTrack, Vec<f64>>,
}

#[derive(PartialEq, Eq, Hash)]
struct ConductorOfTrack {
    conductor: Conductor,
    track: TrackIndex,
}

impl Breaks {
    pub fn add(&mut self, conductor: Conductor, place: Place) {
        let key = ConductorOfTrack { conductor, track: place.track };
        self.chainages_m.entry(key).or_default().push(place.at_m);
    }

    pub fn contains(&self, conductor: Conductor, place: Place) -> bool {
        let key = ConductorOfTrack { conductor, track: place.track };
        let Some(chainages_m) = self.chainages_m.get(&key) else { return false };
        chainages_m.iter().any(|&at_m| place.is(Place { at_m, ..place }))
    }
}
