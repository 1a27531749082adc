//! Paths over the tracks, and the stations along them.
//!
//! A *chainage* belongs to a track. A *distance* is counted from the start of a leg or a route.

use super::track::{Place, SAME_PLACE_M, Track};
use crate::index::{ByTrack, TrackIndex};
use std::iter;

/// A named stop.
#[derive(Clone, Debug)]
pub struct Station {
    pub name: String,
    /// Its platform on each track.
    pub places: Vec<Place>,
    /// For every service that stops here; `None` leaves it to each service.
    pub dwell_s: Option<f64>,
}

/// Part of one track, with a direction: `to_m` is below `from_m` against the chainage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    pub track: TrackIndex,
    pub from_m: f64,
    pub to_m: f64,
}

impl Leg {
    /// A track from end to end, forwards.
    pub fn whole(tracks: &ByTrack<Track>, track: TrackIndex) -> Self {
        Self { track, from_m: tracks[track].start_m, to_m: tracks[track].end_m }
    }

    /// One with no length.
    pub fn at(Place { track, at_m }: Place) -> Self {
        Self { track, from_m: at_m, to_m: at_m }
    }

    pub fn length_m(&self) -> f64 {
        (self.to_m - self.from_m).abs()
    }

    /// Whether the chainage rises along it.
    pub fn is_forwards(&self) -> bool {
        self.to_m >= self.from_m
    }

    /// +1 forwards, and −1 against the chainage.
    fn sense(&self) -> f64 {
        (self.to_m - self.from_m).signum()
    }

    pub fn reversed(self) -> Self {
        Self { from_m: self.to_m, to_m: self.from_m, ..self }
    }

    fn forwards(self) -> Self {
        if self.is_forwards() { self } else { self.reversed() }
    }

    /// Where it starts and where it ends.
    pub fn ends(&self) -> [Place; 2] {
        [self.from_m, self.to_m].map(|at_m| Place { track: self.track, at_m })
    }

    /// The part of this leg whose chainage the other has too, taken forwards.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let own = self.forwards();
        let other = other.forwards();
        let from_m = own.from_m.max(other.from_m);
        let to_m = own.to_m.min(other.to_m);
        (to_m - from_m > SAME_PLACE_M).then_some(Self { from_m, to_m, ..self })
    }

    /// The place at a distance into the leg, and never beyond its ends.
    #[inline]
    pub fn place_at(&self, along_m: f64) -> Place {
        let along_m = along_m.clamp(0.0, self.length_m());
        Place { track: self.track, at_m: self.from_m + along_m * self.sense() }
    }

    /// How far into the leg a place lies, if it is on it.
    pub fn reaches(&self, place: Place) -> Option<f64> {
        let along_m = (place.at_m - self.from_m) * self.sense();
        let is_within = (-SAME_PLACE_M..=self.length_m() + SAME_PLACE_M).contains(&along_m);
        (place.track == self.track && is_within).then(|| along_m.clamp(0.0, self.length_m()))
    }
}

/// A path over tracks. It has at least one leg, and each starts where the last one ends.
#[derive(Clone, Debug)]
pub struct Route {
    pub id: String,
    pub legs: Vec<Leg>,
}

impl Route {
    /// One track from end to end, under the track's id.
    pub fn along(tracks: &ByTrack<Track>, track: TrackIndex) -> Self {
        Self { id: tracks[track].id.clone(), legs: vec![Leg::whole(tracks, track)] }
    }

    pub fn length_m(&self) -> f64 {
        self.legs.iter().map(Leg::length_m).sum()
    }

    pub fn reversed(&self) -> Self {
        Self {
            id: format!("{} reversed", self.id),
            legs: self.legs.iter().rev().map(|leg| leg.reversed()).collect(),
        }
    }

    /// Each leg with the distance from the route's start to its own.
    pub fn measured_legs(&self) -> impl Iterator<Item = (f64, &Leg)> {
        let mut legs = self.legs.iter();
        let mut travelled_m = 0.0;
        iter::from_fn(move || {
            let leg = legs.next()?;
            let before_m = travelled_m;
            travelled_m += leg.length_m();
            Some((before_m, leg))
        })
    }

    /// The place at a distance from the start, and never beyond the route's ends.
    pub fn place_at(&self, distance_m: f64) -> Place {
        let (before_m, leg) = self.leg_at(distance_m);
        leg.place_at(distance_m - before_m)
    }

    /// The last leg to begin at or before a distance, or else the first, with the distance to its start.
    pub(crate) fn leg_at(&self, distance_m: f64) -> (f64, &Leg) {
        let begun = self.measured_legs().take_while(|&(before_m, _)| before_m <= distance_m);
        begun.last().unwrap_or((0.0, &self.legs[0]))
    }

    /// The distances from the start at which the route passes a place.
    pub fn passes(&self, place: Place) -> impl Iterator<Item = f64> + '_ {
        self.measured_legs().filter_map(move |(before_m, leg)| Some(before_m + leg.reaches(place)?))
    }

    /// Things that lie along tracks, as they come along the route and with their distances.
    /// `on_track` gives those of one track with their chainages, in rising order.
    pub fn collect<T, I: Iterator<Item = (f64, T)>>(
        &self,
        on_track: impl Fn(TrackIndex) -> I,
    ) -> Vec<(f64, T)> {
        let mut all = Vec::new();
        for (before_m, leg) in self.measured_legs() {
            let first_of_leg = all.len();
            for (at_m, thing) in on_track(leg.track) {
                if let Some(along_m) = leg.reaches(Place { track: leg.track, at_m }) {
                    all.push((before_m + along_m, thing));
                }
            }
            if leg.to_m < leg.from_m {
                all[first_of_leg..].reverse();
            }
        }
        all
    }
}
