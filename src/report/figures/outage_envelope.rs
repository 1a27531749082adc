//! Line voltage and rail potential along a route over all outages, around those of normal service.

use super::route_axis::RouteAxis;
use super::style::band_edge;
use super::voltage::{RouteBand, Voltage};
use super::worst_point::{RoutePoint, Worst};
use crate::assessment::Case;
use crate::report::draw::{Chart, Colour, Figure, tint};
use crate::rules::greatest;
use crate::simulation::Profile;
use crate::study::Place;

/// How one of the two bands is drawn.
struct BandStyle {
    name: &'static str,
    /// Its share of the voltage's colour.
    tint: f64,
}

const OUTAGES: BandStyle = BandStyle { name: "All outages that could be run", tint: 0.2 };
const NORMAL: BandStyle = BandStyle { name: "Normal service", tint: 0.55 };

/// Both voltages along each route, that with the lowest line voltage first.
pub fn figures(normal: &Case, envelope: &Profile) -> Vec<Figure> {
    let normal_profile = Profile::new(&normal.model, &normal.results);
    let worst_place = place_of_lowest_voltage(envelope);

    let mut figures = Vec::new();
    for axis in RouteAxis::chosen(&normal.model.study, worst_place.as_slice()) {
        for voltage in Voltage::BOTH {
            figures.push(figure(&axis, voltage, envelope, &normal_profile));
        }
    }
    figures
}

pub(super) fn place_of_lowest_voltage(Profile(by_track): &Profile) -> Option<Place> {
    let by_lowness = by_track.iter_enumerated().flat_map(|(track, points)| {
        points.iter().filter_map(move |point| {
            let place = Place { track, at_m: point.at_m };
            Some((-point.line_v?.min, place))
        })
    });
    greatest(by_lowness).map(|(_, place)| place)
}

fn figure(axis: &RouteAxis, voltage: Voltage, envelope: &Profile, normal: &Profile) -> Figure {
    let title = format!("{} over all outages", voltage.title());
    let chart = chart(axis, &title, voltage, Some(envelope), normal);
    chart.figure(&axis.file_name(&voltage.file_stem("envelope")))
}

/// With no `envelope`, normal service alone.
pub(super) fn chart(
    axis: &RouteAxis,
    title: &str,
    voltage: Voltage,
    envelope: Option<&Profile>,
    normal: &Profile,
) -> Chart {
    let outermost = voltage.along(&axis.route, envelope.unwrap_or(normal));
    let in_normal_service = voltage.along(&axis.route, normal);

    let mut chart = axis.chart(title, voltage.axis(), voltage.conductor());
    if envelope.is_some() {
        draw_band(&mut chart, axis, &outermost, voltage.colour(), OUTAGES);
    }
    draw_band(&mut chart, axis, &in_normal_service, voltage.colour(), NORMAL);
    voltage.draw_limits(&mut chart, axis.study);
    Worst::of(voltage).ring(&mut chart, axis, &both_edges(&outermost), &[]);
    chart
}

fn draw_band(
    chart: &mut Chart,
    axis: &RouteAxis,
    bands: &[RouteBand],
    colour: Colour,
    style: BandStyle,
) {
    // A chart breaks its curves where they are not finite.
    let ranges = bands.iter().map(|at| match at.volts {
        Some(band) => (axis.km(at.distance_m), band.min, band.max),
        None => (0.0, f64::NAN, f64::NAN),
    });
    chart.band(style.name, ranges.clone(), tint(colour, style.tint));
    chart.line("", ranges.clone().map(|(km, low, _)| (km, low)), band_edge(colour));
    chart.line("", ranges.map(|(km, _, high)| (km, high)), band_edge(colour));
}

fn both_edges(bands: &[RouteBand]) -> Vec<RoutePoint> {
    let mut points = Vec::new();
    for &RouteBand { distance_m, volts } in bands {
        let Some(band) = volts else { continue };
        points.push(RoutePoint { distance_m, volts: band.min });
        points.push(RoutePoint { distance_m, volts: band.max });
    }
    points
}
