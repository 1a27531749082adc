//! Places at even spacing along some tracks. Tracks that lie side by side share them.

use super::MOST_OFFERS;
use crate::index::{JunctionIndex, TrackIndex};
use crate::study::input::Node;
use crate::study::resolve::keys::Checked;
use crate::study::resolve::resolver::Resolver;
use crate::study::{Leg, Place, SAME_PLACE_M, Study};
use std::collections::HashMap;

/// A place that faces another is taken to the millimetre.
const STEPS_PER_M: f64 = 1000.0;

impl Resolver<'_> {
    /// What a row's `tracks` have of the chainage from `from_m` to `to_m`. Each stands once.
    pub(super) fn offered_legs(
        &mut self,
        ids: &[String],
        [from_m, to_m]: [Option<f64>; 2],
        node: &Node,
    ) -> Checked<Vec<Leg>> {
        let wanted = Leg {
            track: TrackIndex::default(),
            from_m: from_m.unwrap_or(f64::NEG_INFINITY),
            to_m: to_m.unwrap_or(f64::INFINITY),
        };
        if wanted.to_m <= wanted.from_m {
            let remedy = "give the lower chainage as `from_m`";
            return Err(node.at("to_m").says("`to_m` is not beyond `from_m`", remedy));
        }

        let mut legs: Vec<Leg> = Vec::new();
        for track in self.names.listed_tracks(ids, node, &mut self.log)? {
            let Some(leg) = Leg::whole(&self.study.tracks, track).overlap(wanted) else {
                let id = &self.study.tracks[track].id;
                let cause = format!("`from_m` and `to_m` leave none of the track `{id}`");
                return Err(node
                    .at("tracks")
                    .says(cause, "check them, or take it out of `tracks`"));
            };
            if !legs.contains(&leg) {
                legs.push(leg);
            }
        }
        Ok(legs)
    }
}

/// The chainages on a leg that are multiples of a spacing.
pub fn multiples_m(leg: Leg, every_m: f64, key: &str, node: &Node) -> Checked<Vec<f64>> {
    let first = ((leg.from_m - SAME_PLACE_M) / every_m).ceil();
    let last = ((leg.to_m + SAME_PLACE_M) / every_m).floor();
    if last - first >= MOST_OFFERS as f64 {
        let cause = format!("`{key}` = {every_m} gives over {MOST_OFFERS} places on one track");
        return Err(node.at(key).says(cause, "give it in metres"));
    }

    let at_m = |multiple: i64| to_the_millimetre(multiple as f64 * every_m, leg);
    Ok((first as i64..=last as i64).map(at_m).collect())
}

fn to_the_millimetre(at_m: f64, within: Leg) -> f64 {
    // Adding zero turns -0.0 into 0.0.
    ((at_m * STEPS_PER_M).round() / STEPS_PER_M).clamp(within.from_m, within.to_m) + 0.0
}

/// Each spot is a place at a multiple of the spacing, and then those on later legs that face it.
/// A junction has one spot, however many of the legs end there: that with the most tracks.
pub fn spots(study: &Study, legs: &[Leg], every_m: f64, node: &Node) -> Checked<Vec<Vec<Place>>> {
    let mut spots: Vec<Vec<Place>> = Vec::new();
    let mut spot_of_junction: HashMap<JunctionIndex, usize> = HashMap::new();
    for (position, leg) in legs.iter().enumerate() {
        for at_m in multiples_m(*leg, every_m, "every_m", node)? {
            let place = Place { track: leg.track, at_m };
            if legs[..position].iter().any(|leg| facing(study, place, *leg).is_some()) {
                continue;
            }
            let mut spot = vec![place];
            spot.extend(legs[position + 1..].iter().filter_map(|leg| facing(study, place, *leg)));

            let junctions: Vec<JunctionIndex> =
                spot.iter().filter_map(|place| junction_at(study, *place)).collect();
            match junctions.iter().find_map(|junction| spot_of_junction.get(junction)) {
                Some(&known) if spot.len() > spots[known].len() => spots[known] = spot,
                Some(_) => {}
                None => {
                    spot_of_junction
                        .extend(junctions.iter().map(|junction| (*junction, spots.len())));
                    spots.push(spot);
                }
            }
        }
    }
    Ok(spots)
}

/// The place on a leg that lies beside a place of another track.
pub fn facing(study: &Study, place: Place, leg: Leg) -> Option<Place> {
    let mut across = study.geometry.abreast.iter().filter_map(|pair| pair.across_from(place));
    let found = across.find(|other| leg.reaches(*other).is_some())?;
    Some(Place { at_m: to_the_millimetre(found.at_m, leg), ..found })
}

pub fn junction_at(study: &Study, place: Place) -> Option<JunctionIndex> {
    let ends = Leg::whole(&study.tracks, place.track).ends();
    let end = ends.iter().position(|end| end.is(place))?;
    Some(study.tracks[place.track].junctions[end])
}

/// Whether the line there is meant to be dead.
pub fn is_dead(study: &Study, place: Place) -> bool {
    study.tracks[place.track].bed.at(place.at_m).dead_line
}
