//! A quantity against time, as a run has kept it.

use crate::notation::duration;
use crate::report::draw::{Chart, Colour, Pen, tint};
use crate::simulation::Timeline;

/// The share of the curve's colour in the band behind it.
const BAND_TINT: f64 = 0.3;

/// One channel of a timeline.
pub struct Curve<'a> {
    pub timeline: &'a Timeline,
    pub channel: usize,
    /// It holds one repeat, and no range over several.
    pub is_of_one_run: bool,
    pub name: &'a str,
    pub colour: Colour,
}

impl Curve<'_> {
    /// The value of each slice if the run kept it, and else the range and the mean of each bin.
    pub fn draw(&self, chart: &mut Chart) {
        let Self { timeline, channel, colour, .. } = *self;
        let bins = &timeline.bins;
        let steps = bins.iter().flat_map(|bin| {
            let band = bin.band(channel);
            [(bin.start_s, band), (bin.end_s, band)]
        });

        if timeline.is_exact() && self.is_of_one_run {
            let values = steps.map(|(time_s, band)| (time_s, band.mean));
            chart.line(self.name, values, Pen::solid(colour, 1.1));
            return;
        }
        let ranges = steps.map(|(time_s, band)| (time_s, band.min, band.max));
        chart.band("Lowest to highest", ranges, tint(colour, BAND_TINT));

        let bin_s = bins.first().map_or(0.0, |bin| bin.end_s - bin.start_s);
        let means =
            bins.iter().map(|bin| (bin.start_s.midpoint(bin.end_s), bin.band(channel).mean));
        chart.line(&format!("Mean over {}", duration(bin_s)), means, Pen::solid(colour, 0.9));
    }
}
