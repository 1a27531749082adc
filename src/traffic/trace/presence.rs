//! Which vehicles of a trace are there in each slice, which are held, and which are missing.

use super::rows::may_have_stayed;
use super::sampling::Sampling;
use crate::traffic::slice::Demand;

/// A hold ends at a slice that starts within this of its end, since times are rounded.
const ROUNDING_S: f64 = 1e-6;

/// A row that stays in force in slices in which its vehicle has none.
pub struct Held {
    pub demand: Demand,
    pub until_s: f64,
}

/// A vehicle has two rows at one time.
pub struct Duplicate;

pub struct Presence {
    /// The number of the present slice, from 1.
    pub slice: u64,
    /// For each vehicle, the last slice that it was in.
    seen_in: Vec<u64>,
    held: Vec<Held>,
    /// The last time that had no traffic at all.
    cleared_s: f64,
    /// The first vehicle that was missing from a slice between two of its rows.
    pub absent: Option<u32>,
    pub sampling: Sampling,
}

impl Presence {
    pub fn new() -> Self {
        Self {
            slice: 0,
            seen_in: Vec::new(),
            held: Vec::new(),
            cleared_s: f64::NEG_INFINITY,
            absent: None,
            sampling: Sampling::default(),
        }
    }

    /// Takes note of a vehicle's row in the present slice.
    #[inline(always)]
    pub fn meet(&mut self, time_s: f64, demand: &Demand) -> Result<(), Duplicate> {
        let vehicle = demand.vehicle as usize;
        if vehicle >= self.seen_in.len() {
            self.seen_in.resize(vehicle + 1, 0);
        }
        let last_in = self.seen_in[vehicle];
        if last_in == self.slice {
            return Err(Duplicate);
        }
        self.seen_in[vehicle] = self.slice;

        let was_there = last_in + 1 == self.slice;
        if !was_there
            && let Some(last_s) = self.sampling.last_s(demand.vehicle)
            && may_have_stayed(last_s, time_s, self.cleared_s)
        {
            self.absent.get_or_insert(demand.vehicle);
        }
        self.sampling.add(time_s, demand, was_there);
        Ok(())
    }

    /// A time without traffic ends every hold.
    pub fn clear(&mut self, time_s: f64) {
        self.cleared_s = time_s;
        self.held.clear();
    }

    /// Adds the vehicles that are still held and have no row in the present slice.
    pub fn add_held(&mut self, time_s: f64, demands: &mut Vec<Demand>) {
        self.held.retain(|held| {
            held.until_s > time_s + ROUNDING_S
                && self.seen_in[held.demand.vehicle as usize] != self.slice
        });
        for held in &self.held {
            self.seen_in[held.demand.vehicle as usize] = self.slice;
            demands.push(held.demand);
        }
    }

    /// From the next slice on.
    pub fn hold(&mut self, rows: Vec<Held>) {
        self.held.extend(rows);
    }
}
