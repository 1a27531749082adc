//! The cables that are on offer in place of a given one.

use super::prices::Prices;
use crate::error::Origin;
use crate::study::format::{CableType, Material};
use crate::study::{Cable, Feeder, Study};
use std::cmp::Ordering;
use std::sync::Arc;

/// The most cables in parallel, unless the study gives `cable_count`.
const DEFAULT_CABLE_COUNT: u32 = 6;
/// In tenths of an amp. It keeps a rating that is a whole tenth from being rounded down to the next.
const ROUNDING_ALLOWANCE: f64 = 1e-6;

/// In place of a [`given_cable`], thinnest first. Each has a rating, and none is outdone by another
/// of its metal.
pub fn cables_on_offer(study: &Study, prices: &Prices, given: &Cable) -> Vec<Arc<Cable>> {
    let mut cables = every_size_and_count(study, prices, given);
    if let Some(share) = derating(study, given) {
        for cable in &mut cables {
            cable.site_rating_a = site_rating_a(cable, given, share);
        }
    }

    let mut kept = without_outdone(&cables, prices);
    kept.sort_by(|a, b| b.ohm().total_cmp(&a.ohm()));
    kept
}

/// Its cable, with the rating that the study states for it.
pub fn given_cable(feeder: &Feeder) -> Option<Cable> {
    Some(Cable { site_rating_a: feeder.rating_a, ..feeder.cable()?.clone() })
}

/// A row names its cable if it did so before, or if the section alone would find another.
pub fn name_in_row<'a>(study: &Study, cable: &'a Cable, was_named: bool) -> Option<&'a String> {
    let found_by_section = study.catalogue.cable_of(&cable.material, cable.section_mm2);
    let id_by_section = found_by_section.map(|listed| &listed.id);
    let own_id = type_id(cable);
    own_id.filter(|_| was_named || id_by_section != own_id)
}

/// Of the given cable's metal, and of those that have a price of their own.
fn every_size_and_count(study: &Study, prices: &Prices, given: &Cable) -> Vec<Cable> {
    let stated_count = study.economy.as_ref().and_then(|economy| economy.keys.cable_count);
    let most_in_parallel = stated_count.unwrap_or(DEFAULT_CABLE_COUNT);

    let mut cables = Vec::new();
    for listed in rated_types(study).filter(|listed| is_allowed(study, listed)) {
        let Some(metal) = metal_of(study, listed) else { continue };
        let is_given_metal = metal.id == given.material.id;
        if !is_given_metal && prices.of_metal(metal).is_none() {
            continue;
        }

        let ohm_mm2_per_m = given.ohm_mm2_per_m.filter(|_| is_given_metal);
        let single =
            Cable::new(given.length_m, metal, listed.section_mm2, Some(listed), ohm_mm2_per_m);
        for count in 1..=most_in_parallel {
            cables.push(Cable { count, temperature_c: given.temperature_c, ..single.clone() });
        }
    }
    cables
}

fn rated_types(study: &Study) -> impl Iterator<Item = &CableType> {
    study.catalogue.cable.iter().filter(|listed| listed.rating_a.is_some())
}

fn metal_of<'a>(study: &'a Study, listed: &CableType) -> Option<&'a Material> {
    study.catalogue.material(&listed.material, &Origin::default()).ok()
}

/// Whether `cables` under `[economy]` names it. Without that key, all are allowed.
fn is_allowed(study: &Study, listed: &CableType) -> bool {
    let Some(names) = study.economy.as_ref().and_then(|economy| economy.keys.cables.as_ref())
    else {
        return true;
    };
    let nowhere = Origin::default();
    names
        .iter()
        .any(|name| study.catalogue.cable(name, &nowhere).is_ok_and(|named| named.id == listed.id))
}

/// The share of the catalogue's rating that the study allows its cable, and so any other in its
/// place. `None` if the study states no rating.
fn derating(study: &Study, given: &Cable) -> Option<f64> {
    let stated_a = given.site_rating_a?;
    let listed_a = given.listed_a().or_else(|| rating_of_unlisted_a(study, given));
    Some(listed_a.map_or(1.0, |listed_a| (stated_a / listed_a).min(1.0)))
}

/// A section that is not listed is held against the next larger one. Beyond the largest, the
/// rating grows with the section.
fn rating_of_unlisted_a(study: &Study, given: &Cable) -> Option<f64> {
    let is_given_metal = |listed: &&CableType| {
        metal_of(study, listed).is_some_and(|metal| metal.id == given.material.id)
    };
    let distance = |listed: &CableType| {
        let is_smaller = listed.section_mm2 < given.section_mm2;
        (is_smaller, (listed.section_mm2 - given.section_mm2).abs())
    };
    let nearest = rated_types(study)
        .filter(is_given_metal)
        .min_by(|a, b| distance(a).partial_cmp(&distance(b)).unwrap_or(Ordering::Equal))?;

    let times_larger = (given.section_mm2 / nearest.section_mm2).max(1.0);
    let like_nearest = Cable { listed: Some(nearest.clone()), ..given.clone() };
    Some(times_larger * like_nearest.listed_a()?)
}

/// The given cable keeps its stated rating. Any other gets `share` of the catalogue's, rounded
/// down to a tenth of an amp.
fn site_rating_a(cable: &Cable, given: &Cable, share: f64) -> Option<f64> {
    if type_id(cable) == type_id(given) && cable.count == given.count {
        return given.site_rating_a;
    }
    let tenths = 10.0 * share * cable.listed_a()?;
    Some((tenths + ROUNDING_ALLOWANCE).floor() / 10.0)
}

fn type_id(cable: &Cable) -> Option<&String> {
    cable.listed.as_ref().map(|listed| &listed.id)
}

fn without_outdone(cables: &[Cable], prices: &Prices) -> Vec<Arc<Cable>> {
    let merits: Vec<Merits> = cables.iter().map(|cable| Merits::of(cable, prices)).collect();

    let mut kept = Vec::new();
    for (cable, own) in cables.iter().zip(&merits) {
        if !merits.iter().any(|rival| rival.outdoes(own)) {
            kept.push(Arc::new(cable.clone()));
        }
    }
    kept
}

/// All that makes one cable a better buy than another.
#[derive(PartialEq)]
struct Merits<'a> {
    metal: &'a str,
    installed: f64,
    ohm: f64,
    rating_a: f64,
    count: u32,
}

impl<'a> Merits<'a> {
    fn of(cable: &'a Cable, prices: &Prices) -> Self {
        Self {
            metal: &cable.material.id,
            installed: prices.installed_as_is(cable),
            ohm: cable.ohm(),
            rating_a: cable.continuous_a().unwrap_or(0.0),
            count: cable.count,
        }
    }

    /// Of the same metal, worse in nothing, and better in something.
    fn outdoes(&self, other: &Self) -> bool {
        self.metal == other.metal
            && self.installed <= other.installed
            && self.ohm <= other.ohm
            && self.rating_a >= other.rating_a
            && self.count <= other.count
            && self != other
    }
}
