//! The voltages of one slice, as the channels in which a timed voltage is followed.
//!
//! A channel keeps its number from slice to slice. Unless a voltage says otherwise, they are the
//! places of the grid, then the sets of unearthed rails, then the vehicles.

use super::grid_voltages::WholeGrid;
use super::sections::RailRange;
use super::slice_readings::{SliceReadings, VehicleReading};
use super::timed_voltage::TimedReading;
use crate::lanes::Lanes;
use crate::simulation::model::Model;
use crate::simulation::statistics::{Extreme, Sample};

/// All that the timed voltages of a slice are read from.
pub struct SliceVoltages<'a> {
    pub model: &'a Model,
    pub readings: &'a SliceReadings,
    /// Of the slice within its block.
    pub lane: usize,
    pub on_grid: &'a WholeGrid<'a>,
    /// At both ends of each coupling, inner over outer.
    pub couplings_v: &'a [Lanes],
    /// One for each set of unearthed rails.
    pub floating: &'a [RailRange],
}

impl SliceVoltages<'_> {
    /// At each place of the grid.
    pub fn rail_v(&self) -> &[f64] {
        &self.on_grid.in_lane(self.lane).rail_v
    }

    /// For each set of unearthed rails, its highest potential less its lowest. That is what can
    /// be touched once they make contact with earth at the other extreme.
    pub fn floating_spans(&self) -> impl Iterator<Item = Sample> {
        let first_channel = self.model.grid.len() as u32;
        self.floating.iter().zip(first_channel..).filter_map(|(rails, channel)| {
            let low = rails.low?;
            let high = rails.high?;
            Some(Sample { channel, value: high.value - low.value, place: high.place })
        })
    }

    /// A value of each vehicle.
    pub fn at_vehicles(
        &self,
        value_of: impl Fn(&VehicleReading) -> f64,
    ) -> impl Iterator<Item = Sample> {
        let grid = &self.model.grid;
        let first_channel = (grid.len() + grid.unearthed_sets) as u32;
        self.readings.vehicles.iter().map(move |reading| Sample {
            channel: first_channel + reading.vehicle,
            value: value_of(reading),
            place: reading.place,
        })
    }

    /// Makes the sample the peak, if it is higher.
    #[inline]
    pub fn raise(&self, peak: &mut Option<Extreme>, Sample { value, place, .. }: Sample) {
        if peak.as_ref().is_none_or(|peak| value > peak.value) {
            *peak = self.readings.extreme(value, place);
        }
    }

    /// The highest of a peak so far and these samples.
    pub fn peak(
        &self,
        so_far: Option<Extreme>,
        samples: impl Iterator<Item = Sample>,
    ) -> Option<Extreme> {
        let mut peak = so_far;
        for sample in samples {
            self.raise(&mut peak, sample);
        }
        peak
    }

    /// The reading of a voltage whose channels are few enough to list in every slice.
    pub fn reading_of(&self, samples: &[Sample], floor_v: f64) -> TimedReading {
        let mut reading = TimedReading::with_peak(self.peak(None, samples.iter().copied()));
        if reading.exceeds(floor_v) {
            reading.keep_above(floor_v, samples.iter().copied());
        }
        reading
    }
}

/// Two lists of samples as one: the first on the even channels, and the second on the odd ones.
pub fn interleaved(first: Vec<Sample>, second: impl IntoIterator<Item = Sample>) -> Vec<Sample> {
    let even = first.into_iter().map(|sample| Sample { channel: 2 * sample.channel, ..sample });
    let odd = second.into_iter().map(|sample| Sample { channel: 2 * sample.channel + 1, ..sample });
    even.chain(odd).collect()
}
