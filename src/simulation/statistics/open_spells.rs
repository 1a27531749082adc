//! For each channel, the spells that are still going on. Each is higher and younger than the last.

use crate::study::Place;

/// Stands for no position.
const NONE: u32 = u32::MAX;

/// A spell that goes on.
#[derive(Clone, Copy, Debug)]
pub struct Open {
    /// −∞ where a channel has none.
    pub level: f64,
    pub start_s: f64,
    pub place: Place,
    /// The position of the next older one among those that are covered.
    below: u32,
}

/// The youngest spell of each channel lies in the order of the channels, and all others in one
/// list. A whole network may be above its limit at once, and then that stays in the cache.
#[derive(Clone, Debug, Default)]
pub struct OpenSpells {
    youngest: Vec<Open>,
    covered: Vec<Open>,
    /// The positions in `covered` that can be used again.
    free: Vec<u32>,
}

impl Open {
    #[inline(always)]
    pub fn is_some(&self) -> bool {
        self.level > f64::NEG_INFINITY
    }
}

impl OpenSpells {
    pub fn channels(&self) -> usize {
        self.youngest.len()
    }

    pub fn grow_to(&mut self, channels: usize) {
        let place = Place::default();
        self.youngest
            .resize(channels, Open { level: f64::NEG_INFINITY, start_s: 0.0, place, below: NONE });
    }

    #[inline(always)]
    pub fn youngest(&self, channel: usize) -> &Open {
        &self.youngest[channel]
    }

    #[inline(always)]
    pub fn push(&mut self, channel: usize, level: f64, start_s: f64, place: &Place) {
        let below = if self.youngest[channel].is_some() { self.cover(channel) } else { NONE };
        self.youngest[channel] = Open { level, start_s, place: *place, below };
    }

    /// Forgets the youngest.
    #[inline(always)]
    pub fn pop(&mut self, channel: usize) {
        let youngest = &mut self.youngest[channel];
        if youngest.below == NONE {
            youngest.level = f64::NEG_INFINITY;
        } else {
            self.free.push(youngest.below);
            *youngest = self.covered[youngest.below as usize];
        }
    }

    #[inline(always)]
    fn cover(&mut self, channel: usize) -> u32 {
        if let Some(position) = self.free.pop() {
            self.covered[position as usize] = self.youngest[channel];
            return position;
        }
        self.covered.push(self.youngest[channel]);
        self.covered.len() as u32 - 1
    }
}
