//! The highest of many values in each lane, and where it is.

use crate::lanes::Lanes;

/// Of equal values, the first stays.
#[derive(Clone, Copy)]
pub struct Highest {
    pub value: Lanes,
    /// The number of a section, or of a point of the grid.
    position: Lanes,
    /// Along that section.
    pub fraction: Lanes,
}

impl Highest {
    pub const NONE: Self = Self {
        value: Lanes::splat(f64::NEG_INFINITY),
        position: Lanes::ZERO,
        fraction: Lanes::ZERO,
    };

    #[inline(always)]
    pub fn offer(&mut self, value: Lanes, position: usize, fraction: Lanes) {
        let is_higher = value.gt(self.value);
        if is_higher.any() {
            self.value = is_higher.pick(value, self.value);
            self.position = is_higher.pick(position as f64, self.position);
            self.fraction = is_higher.pick(fraction, self.fraction);
        }
    }

    pub fn position(&self, lane: usize) -> usize {
        self.position[lane] as usize
    }
}
