//! Tracks, and places on them.

use super::stepped::Stepped;
use crate::error::{Complaint, Origin};
use crate::index::{ByTrack, JunctionIndex, TrackIndex};
use crate::notation::short;
use crate::study::format::{Formation, Zone};

/// Places closer than this are one place.
pub const SAME_PLACE_M: f64 = 1e-4;

/// A chainage on a track.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub track: TrackIndex,
    pub at_m: f64,
}

impl Place {
    /// Whether the two are one place, but for a rounding error.
    pub fn is(&self, other: Place) -> bool {
        self.track == other.track && (self.at_m - other.at_m).abs() < SAME_PLACE_M
    }

    /// As a study writes it, to the millimetre: `up@1800`.
    pub fn label(&self, tracks: &ByTrack<Track>) -> String {
        format!("{}@{}", tracks[self.track].id, short(self.at_m, 3))
    }
}

/// A line and the rails below it, from one junction to another.
#[derive(Clone, Debug)]
pub struct Track {
    pub id: String,
    pub origin: Origin,
    /// At the lower and the higher chainage.
    pub junctions: [JunctionIndex; 2],
    /// The chainage at the first junction.
    pub start_m: f64,
    /// The chainage at the second, which is the higher.
    pub end_m: f64,
    /// The whole contact system, with its wear and at its temperature.
    pub line_ohm_per_km: f64,
    /// The return rails in parallel, without joints.
    pub rail_ohm_per_km: f64,
    /// The rails that carry return current.
    pub rail_count: u32,
    /// `None` if the rails count as welded.
    pub joints: Option<Joints>,
    /// The spacing of the bonds between its own rails.
    pub rail_bond_every_m: Option<f64>,
    /// The continuous current of the whole contact system.
    pub line_rating_a: Option<f64>,
    /// The inductance of the loop of line and rails.
    pub loop_mh_per_km: Option<f64>,
    /// For the map: east and north of each bend between its junctions.
    pub bends_m: Vec<(f64, f64)>,
    /// Each of its steps cuts the track into sections.
    pub bed: Stepped<Bed>,
    pub alignment: Stepped<Alignment>,
}

impl Track {
    pub fn length_m(&self) -> f64 {
        self.end_m - self.start_m
    }

    /// What evenly spread joints add to the return.
    pub fn joints_ohm_per_km(&self) -> f64 {
        let Some(joints) = self.joints else { return 0.0 };
        let in_parallel_ohm = joints.ohm / f64::from(self.rail_count);
        in_parallel_ohm * 1000.0 / joints.every_m
    }

    /// The rails with their evenly spread joints.
    pub fn return_ohm_per_km(&self) -> f64 {
        self.rail_ohm_per_km + self.joints_ohm_per_km()
    }

    /// The chainage, drawn onto the track if it misses an end by a rounding error.
    #[inline]
    pub fn holds(&self, at_m: f64) -> Option<f64> {
        let reach = self.start_m - SAME_PLACE_M..=self.end_m + SAME_PLACE_M;
        reach.contains(&at_m).then(|| at_m.clamp(self.start_m, self.end_m))
    }

    /// Cause and remedy for a chainage that is not on this track.
    pub fn misses(&self, at_m: f64) -> Complaint {
        let start = short(self.start_m, 3);
        let end = short(self.end_m, 3);
        Complaint::new(
            format!("{at_m} m is off the track `{}`", self.id),
            format!("give a chainage from {start} to {end} m"),
        )
    }
}

/// Bonded joints at even spacing.
#[derive(Clone, Copy, Debug)]
pub struct Joints {
    pub every_m: f64,
    /// Of one joint of one rail.
    pub ohm: f64,
}

/// What the rails lie in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bed {
    /// The leakage from the rails to earth; `None` if the study does not state it.
    pub earth_s_per_km: Option<f64>,
    /// For the 1910 rules.
    pub zone: Zone,
    /// For EN 50122-2; `None` if the study does not state it.
    pub formation: Option<Formation>,
    /// The touch limit is lower in a workshop.
    pub workshop: bool,
    /// Its line is meant to be dead.
    pub dead_line: bool,
}

/// What a train feels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Alignment {
    /// Positive if it rises with the chainage.
    pub gradient_permille: f64,
    /// `None` on straight track.
    pub radius_m: Option<f64>,
    pub tunnel: bool,
    pub speed_limit_kmh: Option<f64>,
}
