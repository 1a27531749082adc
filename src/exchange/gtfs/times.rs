//! Running and dwell times that a train can keep, as close as may be to the feed's.

use super::Tally;
use super::schedule::Call;

/// A hop takes at most this many times as long as flat out; the rest is spent standing.
const MOST_SLACK: f64 = 1.5;
/// Feeds in whole minutes give no dwell, but doors take time.
pub const LEAST_DWELL_S: f64 = 12.0;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Times {
    /// Added to the trip's departure, if it stands at its first stop before it leaves.
    pub leaves_after_s: u32,
    pub running_s: Vec<u32>,
    /// At the stops between the ends.
    pub dwell_s: Vec<u32>,
}

/// `fastest_s` is the flat-out time of each hop.
pub fn fit(
    calls: &[Call],
    distances_m: &[f64],
    fastest_s: &[f64],
    trips: usize,
    tally: &mut Tally,
) -> Times {
    let last = calls.len() - 1;
    tally.add(
        "blank times were filled in by distance",
        trips * calls.iter().filter(|call| call.is_none()).count(),
    );
    let filled = |i: usize| {
        let known = |k: usize| Some((distances_m[k], calls[k]?.map(f64::from)));
        let (before, after) = (
            (0..=i).rev().find_map(known).unwrap_or_default(),
            (i..=last).find_map(known).unwrap_or_default(),
        );
        let between_s = before.1[1]
            + (after.1[0] - before.1[1]) * (distances_m[i] - before.0)
                / (after.0 - before.0).max(1.0);
        calls[i].map_or([between_s; 2], |call| call.map(f64::from))
    };
    let given: Vec<[f64; 2]> = (0..=last).map(filled).collect();
    let dwells_s: Vec<f64> =
        (0..=last)
            .map(|i| {
                if i == 0 || i == last {
                    0.0
                } else {
                    (given[i][1] - given[i][0]).max(LEAST_DWELL_S)
                }
            })
            .collect();
    // The earliest that it can leave each stop, or reach the last. What the feed allows beyond
    // that is its slack, which can only grow along the trip.
    let earliest_s = (0..last).scan(0.0, |time_s, hop| {
        *time_s += fastest_s[hop].ceil() + dwells_s[hop + 1];
        Some(*time_s)
    });
    let slacks_s: Vec<f64> = earliest_s
        .zip(1..)
        .map(|(earliest_s, i)| given[i][usize::from(i < last)] - given[0][1] - earliest_s)
        .collect();
    let kept_s = rising(&slacks_s, slacks_s[last - 1].max(0.0));
    tally.add(
        "times that would need impossible speeds were moved",
        trips
            * slacks_s
                .iter()
                .zip(&kept_s)
                .filter(|(given, kept)| (*given - *kept).abs() > 1.0)
                .count(),
    );
    tally.add(
        "trips cannot be run in their time, and end late",
        if slacks_s[last - 1] < -1.0 { trips } else { 0 },
    );
    let (mut times, mut used_s) = (
        Times { leaves_after_s: given[0][1] as u32, running_s: Vec::new(), dwell_s: Vec::new() },
        0.0,
    );
    for (hop, slack_s) in kept_s.iter().enumerate() {
        let spare_s = slack_s.round() - std::mem::replace(&mut used_s, slack_s.round());
        // In steps of five seconds, so that many trips share one run.
        let eased_s = (spare_s.min((MOST_SLACK - 1.0) * fastest_s[hop]) / 5.0).floor() * 5.0;
        times.running_s.push((fastest_s[hop].ceil() + eased_s) as u32);
        times.dwell_s.extend(
            (hop + 1 < last).then(|| (dwells_s[hop + 1] + spare_s - eased_s).min(86_400.0) as u32),
        );
    }
    times
}

/// The closest sequence that never falls and stays from 0 to `most` (pooling adjacent violators).
fn rising(values: &[f64], most: f64) -> Vec<f64> {
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for value in &values[..values.len() - 1] {
        let mut pool = (*value, 1);
        while let Some(before) =
            pools.pop_if(|before| before.0 / before.1 as f64 > pool.0 / pool.1 as f64)
        {
            pool = (pool.0 + before.0, pool.1 + before.1);
        }
        pools.push(pool);
    }
    pools
        .into_iter()
        .flat_map(|(sum, count)| vec![(sum / count as f64).clamp(0.0, most); count])
        .chain([most])
        .collect()
}
