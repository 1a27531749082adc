//! How long a quantity stays above each level without a break.

use super::extreme::Extreme;
use super::open_spells::{Open, OpenSpells};
use crate::study::Place;

/// A spell that shares no more than this with a stretch of time does not touch it.
const ROUNDING_S: f64 = 1e-5;

/// One channel's value in one slice. A channel is a fixed place, a set of rails or a vehicle.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub channel: u32,
    pub value: f64,
    pub place: Place,
}

/// The quantity was at least `level` all this time.
#[derive(Clone, Copy, Debug)]
pub struct Spell {
    pub level: f64,
    pub start_s: f64,
    /// Infinite if it fills the whole window.
    pub duration_s: f64,
    pub place: Place,
}

impl Spell {
    /// It is at least as long and as high.
    #[inline]
    fn outdoes(&self, other: &Self) -> bool {
        self.duration_s >= other.duration_s && self.level >= other.level
    }
}

/// The worst spells of one quantity. A spell stays within one channel.
#[derive(Clone, Debug, Default)]
pub struct Spells {
    /// The highest value, whether or not it is above the floor.
    pub peak: Option<Extreme>,
    /// The highest value in the first or last slice, where a spell's length is unknown.
    pub at_window_end: Option<Extreme>,
    /// The spells that no other exceeds in both level and duration; shortest first.
    pub worst: Vec<Spell>,
    /// Whether a spell that was kept reaches an end of the window.
    pub is_cut_short: bool,
    /// If given, only spells that touch this time are kept.
    only_s: Option<[f64; 2]>,
    open: OpenSpells,
    /// The channels that have an open spell.
    active: Vec<u32>,
    /// When each channel last had a sample.
    sampled_s: Vec<f64>,
    first_s: Option<f64>,
    /// The peak of the latest slice.
    latest: Option<Extreme>,
    /// Which of the worst was last compared with. It is tried first, since near places are alike.
    outdoing: usize,
}

impl Spells {
    /// With `only_s`, it keeps just the spells that touch that time.
    pub fn touching(only_s: Option<[f64; 2]>) -> Self {
        Self { only_s, ..Self::default() }
    }

    /// `samples` holds the channels that are above the floor in this slice.
    pub fn add(&mut self, time_s: f64, peak: Option<Extreme>, samples: &[Sample]) {
        if self.first_s.is_none() {
            self.first_s = Some(time_s);
            self.at_window_end = peak;
        }
        self.peak = Extreme::higher(self.peak, peak);
        self.latest = peak;

        for sample in samples {
            self.add_sample(time_s, sample);
        }
        self.close_unsampled(time_s);
    }

    #[inline(always)]
    fn add_sample(&mut self, time_s: f64, sample: &Sample) {
        let channel = sample.channel as usize;
        if channel >= self.open.channels() {
            self.open.grow_to(channel + 1);
            self.sampled_s.resize(channel + 1, f64::NAN);
        }
        if !self.open.youngest(channel).is_some() {
            self.active.push(sample.channel);
        }
        self.sampled_s[channel] = time_s;

        // If the value has fallen, it has been at least this high since the higher spells began.
        let level = sample.value;
        let start_s = self.close_above(channel, level, time_s);
        if self.open.youngest(channel).level < level {
            self.open.push(channel, level, start_s, &sample.place);
        }
    }

    /// Ends all spells of the channels that have fallen below the floor.
    fn close_unsampled(&mut self, time_s: f64) {
        let mut kept = 0;
        for position in 0..self.active.len() {
            let channel = self.active[position];
            if self.sampled_s[channel as usize] == time_s {
                self.active[kept] = channel;
                kept += 1;
            } else {
                self.close_above(channel as usize, f64::NEG_INFINITY, time_s);
            }
        }
        self.active.truncate(kept);
    }

    /// Ends the spells above `level`. Gives the start of the oldest, or else the present time.
    #[inline(always)]
    fn close_above(&mut self, channel: usize, level: f64, time_s: f64) -> f64 {
        let mut start_s = time_s;
        while self.open.youngest(channel).level > level {
            start_s = self.open.youngest(channel).start_s;
            if self.is_wanted(start_s, time_s) {
                self.is_cut_short |= self.opens_the_window(start_s);
                self.keep_youngest(channel, time_s - start_s);
            }
            self.open.pop(channel);
        }
        start_s
    }

    fn opens_the_window(&self, start_s: f64) -> bool {
        Some(start_s) == self.first_s
    }

    fn is_wanted(&self, start_s: f64, end_s: f64) -> bool {
        let Some([from_s, to_s]) = self.only_s else { return true };
        let shared_s = end_s.min(to_s) - start_s.max(from_s);
        shared_s > ROUNDING_S
    }

    #[inline(always)]
    fn keep_youngest(&mut self, channel: usize, duration_s: f64) {
        let Open { level, start_s, ref place, .. } = *self.open.youngest(channel);
        let is_outdone = |other: &Spell| other.duration_s >= duration_s && other.level >= level;
        if !self.worst.get(self.outdoing).is_some_and(is_outdone) {
            self.keep(Spell { level, start_s, duration_s, place: *place });
        }
    }

    /// Puts it among the worst, unless one of them is as long and as high.
    #[inline(never)]
    fn keep(&mut self, spell: Spell) {
        self.outdoing = self.worst.partition_point(|other| other.duration_s < spell.duration_s);
        if self.worst.get(self.outdoing).is_some_and(|other| other.outdoes(&spell)) {
            return;
        }

        self.worst.retain(|other| !spell.outdoes(other));
        let position = self.worst.partition_point(|other| other.duration_s < spell.duration_s);
        self.worst.insert(position, spell);
    }

    /// Ends the spells that are still going on at the end of the window.
    pub fn finish(&mut self, end_s: f64) {
        self.at_window_end = Extreme::higher(self.at_window_end, self.latest);
        for channel in 0..self.open.channels() {
            while self.open.youngest(channel).is_some() {
                let start_s = self.open.youngest(channel).start_s;
                if self.is_wanted(start_s, end_s) {
                    let fills_window = self.opens_the_window(start_s);
                    let duration_s = if fills_window { f64::INFINITY } else { end_s - start_s };
                    self.is_cut_short = true;
                    self.keep_youngest(channel, duration_s);
                }
                self.open.pop(channel);
            }
        }
        self.open = OpenSpells::default();
    }

    /// Takes the lengths of the spells at the ends of the window from runs that reach beyond them.
    pub fn complete<'a>(&mut self, wider: impl Iterator<Item = &'a Self>) {
        self.at_window_end = None;
        self.worst.retain(|spell| spell.duration_s.is_finite());
        for spell in wider.flat_map(|spells| &spells.worst) {
            self.keep(*spell);
        }
    }

    /// Adds the finished spells of another window.
    pub fn merge(&mut self, other: &Self) {
        self.peak = Extreme::higher(self.peak, other.peak);
        self.at_window_end = Extreme::higher(self.at_window_end, other.at_window_end);
        for spell in &other.worst {
            self.keep(*spell);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The spells of channels that are given for each second. The floor is zero.
    fn spells_of(channels: &[&[u8]]) -> Spells {
        let place = Place::default();
        let seconds = channels[0].len();
        let mut spells = Spells::default();
        for second in 0..seconds {
            let mut samples = Vec::new();
            for (values, channel) in channels.iter().zip(0..) {
                if values[second] > 0 {
                    samples.push(Sample { channel, value: values[second].into(), place });
                }
            }
            let time_s = second as f64;
            let value = samples.iter().map(|sample| sample.value).fold(0.0, f64::max);
            spells.add(time_s, Some(Extreme { value, place, time_s }), &samples);
        }
        spells.finish(seconds as f64);
        spells
    }

    /// Each of the worst as a row: level, start and duration.
    fn table(spells: &Spells) -> Vec<[f64; 3]> {
        spells.worst.iter().map(|spell| [spell.level, spell.start_s, spell.duration_s]).collect()
    }

    /// Expected values: the height, start and width of the rectangle.
    #[test]
    fn a_rectangle_is_one_spell() {
        let spells = spells_of(&[&[0, 0, 70, 70, 70, 0]]);

        assert_eq!(table(&spells), [[70.0, 2.0, 3.0]]);
        assert!(!spells.is_cut_short);
    }

    /// Expected values: the width of the staircase at the height of each step.
    #[test]
    fn a_staircase_has_a_spell_for_each_step() {
        let rising = spells_of(&[&[0, 10, 10, 20, 20, 30, 0]]);
        let falling = spells_of(&[&[0, 30, 20, 20, 10, 10, 0]]);

        assert_eq!(table(&rising), [[30.0, 5.0, 1.0], [20.0, 3.0, 3.0], [10.0, 1.0, 5.0]]);
        assert_eq!(table(&falling), [[30.0, 1.0, 1.0], [20.0, 1.0, 3.0], [10.0, 1.0, 5.0]]);
    }

    /// Expected values: 50 is seen for the last 2 s. 10 fills the window, so by definition it lasts.
    #[test]
    fn a_spell_that_is_open_at_the_end_is_cut_short() {
        let spells = spells_of(&[&[10, 10, 50, 50]]);

        assert_eq!(table(&spells), [[50.0, 2.0, 2.0], [10.0, 0.0, f64::INFINITY]]);
        assert!(spells.is_cut_short);
        assert_eq!(spells.at_window_end.unwrap().value, 50.0);
    }

    /// Expected values: the two rectangles. Together they would be above 40 for 4 s.
    #[test]
    fn a_spell_does_not_pass_from_one_channel_to_another() {
        let spells = spells_of(&[&[0, 60, 60, 0, 0, 0], &[0, 0, 40, 40, 40, 0]]);

        assert_eq!(table(&spells), [[60.0, 1.0, 2.0], [40.0, 2.0, 3.0]]);
    }

    /// Expected values: the three rectangles, less 30 for 2 s, which 40 for 3 s outdoes.
    #[test]
    fn a_merge_keeps_what_neither_window_outdoes() {
        let mut spells = spells_of(&[&[0, 80, 0, 30, 30, 0]]);
        spells.merge(&spells_of(&[&[0, 0, 40, 40, 40, 0]]));

        assert_eq!(table(&spells), [[80.0, 1.0, 1.0], [40.0, 2.0, 3.0]]);
        assert_eq!(spells.peak.unwrap().value, 80.0);
    }

    /// Expected values: the longest run at or above each level, by brute force.
    #[test]
    fn the_longest_spell_at_each_level_is_kept() {
        let mut random = fastrand::Rng::with_seed(1);
        let channels: [Vec<u8>; 3] =
            std::array::from_fn(|_| (0..400).map(|_| random.u8(0..9)).collect());
        let spells = spells_of(&channels.each_ref().map(Vec::as_slice));

        for level in 1..9 {
            let runs = channels.iter().flat_map(|values| values.split(|value| *value < level));
            let longest = runs.map(<[u8]>::len).max().unwrap();
            let kept = spells.worst.iter().filter(|spell| spell.level >= f64::from(level));
            assert_eq!(kept.map(|spell| spell.duration_s).fold(0.0, f64::max), longest as f64);
        }
    }
}
