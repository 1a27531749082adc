//! Where each track is cut into sections.

use crate::error::Result;
use crate::limits;
use crate::study::{SAME_PLACE_M, Study, Terminal, Track};

/// The chainages of each track's cuts, both ends included.
pub fn cuts(study: &Study) -> Result<Vec<Vec<f64>>> {
    let mut wanted: Vec<Vec<f64>> = study.tracks.iter().map(|track| track.bed.steps_m().collect()).collect();
    let ends = study.feeders.iter().map(|f| f.ends).chain(study.bonds.iter().map(|b| b.ends));
    for terminal in ends.flatten() {
        if let Terminal::On(_, place, _) = terminal {
            wanted[place.track].push(place.at_m);
        }
    }
    for place in study.insulators.iter().chain(&study.joints).map(|b| b.place) {
        wanted[place.track].push(place.at_m);
    }
    for load in &study.even_loads {
        wanted[load.track].extend([load.from_m, load.to_m]);
    }
    let mut room = limits::ELEMENTS;
    let cut = |(track, wanted): (&Track, Vec<f64>)| {
        let cuts = subdivide(track, &distinct(track, wanted), room).ok_or_else(|| {
            let cause = format!("with the track `{}` the network is over the limit of {} sections", track.id, limits::ELEMENTS);
            track.origin.says(cause, "check the units of its resistance, leakage and bond spacing")
        })?;
        room -= cuts.len();
        Ok(cuts)
    };
    study.tracks.iter().zip(wanted).map(cut).collect()
}

fn distinct(track: &Track, mut wanted: Vec<f64>) -> Vec<f64> {
    wanted.retain(|at_m| *at_m <= track.end_m - SAME_PLACE_M);
    wanted.push(track.start_m);
    wanted.sort_by(f64::total_cmp);
    wanted.dedup_by(|next, kept| *next - *kept < SAME_PLACE_M);
    wanted.push(track.end_m);
    wanted
}

/// Adds cuts until θ = length·√(r·g) is at most 1, where the series for sinh are exact.
fn subdivide(track: &Track, cuts: &[f64], room: usize) -> Option<Vec<f64>> {
    let mut all = Vec::new();
    for pair in cuts.windows(2) {
        let length_m = pair[1] - pair[0];
        let earth_s_per_km = track.bed.at(pair[0] + length_m / 2.0).earth_s_per_km.unwrap_or(0.0);
        let theta = length_m / 1000.0 * (track.return_ohm_per_km() * earth_s_per_km).sqrt();
        let count = theta.ceil().max(1.0);
        if all.len() as f64 + count >= room as f64 {
            return None;
        }
        all.extend((0..count as usize).map(|i| pair[0] + length_m * i as f64 / count));
    }
    all.push(track.end_m);
    Some(all)
}
