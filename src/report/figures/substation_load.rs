//! The current of one substation against time.

use super::style::LOW_PLOT_PX;
use super::timeline::Curve;
use crate::index::SubstationIndex;
use crate::notation::clock;
use crate::output::slug;
use crate::report::draw::{Axis, Chart, Figure, INK, NAVY, Pen, Symbol};
use crate::simulation::{Meter, RunResults};
use crate::study::Study;

const RMS: Pen = Pen::dashed(INK, 1.2);

pub fn figure(study: &Study, results: &RunResults, index: SubstationIndex) -> Figure {
    let id = &study.substations[index].id;
    let mut chart = Chart::new(
        &format!("Load of the substation {id}"),
        Axis::clock(),
        Axis::linear("Current (A)").with(0.0),
    );
    chart.plot_height = LOW_PLOT_PX;

    let current = Curve {
        timeline: &results.loading,
        channel: index.get(),
        is_of_one_run: results.repeats == 1,
        name: "Current",
        colour: NAVY,
    };
    current.draw(&mut chart);
    draw_rms_and_peak(&mut chart, &results.substations[index].current_a);
    chart.figure(&format!("load-{}", slug(id)))
}

fn draw_rms_and_peak(chart: &mut Chart, amps: &Meter) {
    chart.level(&format!("RMS: {:.0} A", amps.rms()), amps.rms(), RMS);

    let peak_a = if amps.max >= -amps.min { amps.max } else { amps.min };
    let name = format!("Peak: {peak_a:.0} A at {}", clock(amps.peak_time_s));
    chart.point(&name, (amps.peak_time_s, peak_a), Symbol::Ring(INK));
}
