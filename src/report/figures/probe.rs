//! Line voltage and rail potential at one probe, against time.

use super::style::LOW_PLOT_PX;
use super::timeline::Curve;
use super::voltage::Voltage;
use crate::output::slug;
use crate::report::draw::{Axis, Chart, Figure};
use crate::simulation::Timeline;
use crate::study::Study;

/// Both figures of each probe that the study names. `probes_v` has two channels for each probe.
pub fn figures(study: &Study, probes_v: &Timeline) -> Vec<Figure> {
    let mut figures = Vec::new();
    for (position, probe) in study.probes.iter().enumerate() {
        let Some(id) = &probe.id else { continue };
        for voltage in Voltage::BOTH {
            let title =
                format!("{} at the probe {id}, {}", voltage.title(), study.label(probe.place));
            let mut chart = Chart::new(&title, Axis::clock(), voltage.axis());
            chart.plot_height = LOW_PLOT_PX;

            let curve = Curve {
                timeline: probes_v,
                channel: Voltage::BOTH.len() * position + voltage.channel(),
                is_of_one_run: true,
                name: voltage.title(),
                colour: voltage.colour(),
            };
            curve.draw(&mut chart);
            figures.push(chart.figure(&format!("{}-{}", voltage.file_stem("probe"), slug(id))));
        }
    }
    figures
}
