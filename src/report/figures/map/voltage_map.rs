//! The tracks coloured by their lowest line voltage or their greatest rail potential.

use super::frame::Frame;
use super::layout::Layout;
use super::names::{self, Occupied};
use super::plane::moved_sideways;
use super::purchases;
use crate::design::supply::Bought;
use crate::notation::{self, short};
use crate::report::draw::{
    Align, Canvas, Figure, GREY, INK, Legend, PAPER, Pen, RUST, Scale, Symbol, Xy, round_step,
};
use crate::report::figures::voltage::Voltage;
use crate::report::wording::values::place_to_the_metre;
use crate::simulation::{Extreme, Point, Profile};
use crate::study::Study;

/// A network of more tracks than this is drawn with the thinner line.
const MOST_THICK_TRACKS: usize = 150;
const THICK_TRACK_PX: f64 = 3.6;
const THIN_TRACK_PX: f64 = 2.2;
/// Tracks side by side overlap by this, so that no seam shows.
const LANE_OVERLAP_PX: f64 = 0.2;
const NOT_FED: Pen = Pen::dotted(GREY, 1.5);

/// The ring around the worst place lies on a wider blank one, which sets it off from the tracks.
const RING_RADIUS_PX: f64 = 7.0;
const RING_WIDTH_PX: f64 = 2.5;
const RING_HALO_PX: f64 = 5.0;

/// From the lowest track down to the scale bar, and from there to the legend.
const FOOT_PX: f64 = 34.0;
const LEGEND_GAP_PX: f64 = 8.0;

/// The scale bar is the shortest round distance that is at least this long.
const LEAST_BAR_PX: f64 = 60.0;
const BAR_LEFT_PX: f64 = 16.0;
const BAR_TICK_PX: f64 = 4.0;
const BAR_TEXT_GAP_PX: f64 = 8.0;
const BAR: Pen = Pen::solid(INK, 1.2);

/// A stretch of track in one colour.
struct Stroke {
    /// Its class on the scale; `None` where the line is not fed.
    class: Option<usize>,
    path: Vec<Xy>,
}

/// `worst` gets a ring.
pub fn figure(
    study: &Study,
    layout: &Layout,
    profile: &Profile,
    voltage: Voltage,
    worst: Option<Extreme>,
) -> Figure {
    let subject = Subject { voltage, title: title(voltage), worst, bought: &[] };
    draw(study, layout, profile, subject, &voltage.file_stem("map"))
}

/// The lowest line voltage, with what a design buys.
pub fn of_design(
    study: &Study,
    layout: &Layout,
    profile: &Profile,
    is_over_outages: bool,
    bought: &[Bought],
) -> Figure {
    let title = match is_over_outages {
        true => "The design, and its lowest line voltage in any outage",
        false => "The design, and its lowest line voltage",
    };
    let subject = Subject { voltage: Voltage::Line, title, worst: None, bought };
    draw(study, layout, profile, subject, "design-map")
}

/// What a map shows.
struct Subject<'a> {
    voltage: Voltage,
    title: &'static str,
    worst: Option<Extreme>,
    bought: &'a [Bought],
}

fn draw(study: &Study, layout: &Layout, profile: &Profile, subject: Subject, name: &str) -> Figure {
    let Subject { voltage, title, worst, bought } = subject;
    let Profile(by_track) = profile;
    let frame = Frame::new(layout);
    let all_v = by_track.iter().flatten().map(|point| worst_v(voltage, point));
    let scale = Scale::new(all_v, voltage.is_worse_when_low());
    let width_px =
        if study.tracks.len() > MOST_THICK_TRACKS { THIN_TRACK_PX } else { THICK_TRACK_PX };

    let mut canvas = Canvas::new(&format!(
        "{title}{}",
        if layout.is_to_scale { "" } else { " (schematic layout)" }
    ));
    let mut legend = Legend::default();
    let mut occupied = Occupied::default();
    scale.explain(&mut legend);

    for stroke in strokes(&frame, profile, voltage, &scale, width_px) {
        occupied.add_track(&stroke.path);
        if let Some(class) = stroke.class {
            canvas.path(stroke.path, Pen::solid(scale.colour(class), width_px));
        } else {
            canvas.path(stroke.path, NOT_FED);
            legend.add(Symbol::Line(NOT_FED), "Not fed");
        }
    }

    if let Some(worst) = worst {
        occupied.add_symbol(frame.place_px(worst.place));
    }
    for (_, path) in purchases::stretches(&frame, bought) {
        occupied.add_track(&path);
    }
    names::draw(study, &frame, occupied, bought, &mut canvas, &mut legend);
    purchases::draw(&frame, bought, &mut canvas, &mut legend);
    if let Some(worst) = worst {
        draw_ring(study, &frame, worst, &mut canvas, &mut legend);
    }

    let foot = frame.bottom + FOOT_PX;
    if layout.is_to_scale {
        draw_scale_bar(&mut canvas, frame.px_per_m, foot);
    }
    let height = legend.draw(&mut canvas, foot + LEGEND_GAP_PX);
    canvas.finish(name, height)
}

fn title(voltage: Voltage) -> &'static str {
    match voltage {
        Voltage::Line => "Lowest line voltage",
        Voltage::Rail => "Greatest rail potential, of either polarity",
    }
}

/// NaN where the line is not fed.
fn worst_v(voltage: Voltage, point: &Point) -> f64 {
    match voltage {
        Voltage::Line => point.line_v.map_or(f64::NAN, |band| band.min),
        Voltage::Rail => point.rail_v.max.max(-point.rail_v.min),
    }
}

/// The worst come last, so that nothing hides them.
fn strokes(
    frame: &Frame,
    Profile(by_track): &Profile,
    voltage: Voltage,
    scale: &Scale,
    width_px: f64,
) -> Vec<Stroke> {
    let class_at = |point: &Point| {
        let volts = worst_v(voltage, point);
        volts.is_finite().then(|| scale.class(volts))
    };

    let mut strokes = Vec::new();
    for (track, points) in by_track.iter_enumerated() {
        let aside_px = frame.layout.lanes[track] * (width_px - LANE_OVERLAP_PX);
        // The piece between two points has the class of the worse one.
        let classes: Vec<Option<usize>> =
            points.windows(2).map(|ends| class_at(&ends[0]).max(class_at(&ends[1]))).collect();

        let mut first = 0;
        for alike in classes.chunk_by(|a, b| a == b) {
            let last = first + alike.len();
            let course = frame.layout.between(track, [points[first].at_m, points[last].at_m]);
            let path: Vec<Xy> = course.into_iter().map(|point| frame.px(point)).collect();
            strokes.push(Stroke { class: alike[0], path: moved_sideways(&path, aside_px) });
            first = last;
        }
    }
    strokes.sort_by_key(|stroke| stroke.class);
    strokes
}

fn draw_ring(
    study: &Study,
    frame: &Frame,
    worst: Extreme,
    canvas: &mut Canvas,
    legend: &mut Legend,
) {
    let centre = frame.place_px(worst.place);
    canvas.circle(centre, RING_RADIUS_PX, PAPER, Some(RING_HALO_PX));
    canvas.circle(centre, RING_RADIUS_PX, RUST, Some(RING_WIDTH_PX));

    let place = place_to_the_metre(study, worst.place);
    let name = format!("Worst: {} V at {place}", notation::figure(worst.value));
    legend.add(Symbol::Ring(RUST), &name);
}

fn draw_scale_bar(canvas: &mut Canvas, px_per_m: f64, y: f64) {
    let bar_m = round_step(LEAST_BAR_PX / px_per_m);
    let bar_px = bar_m * px_per_m;
    let left = BAR_LEFT_PX;
    let right = left + bar_px;
    canvas.path([(left, y - BAR_TICK_PX), (left, y), (right, y), (right, y - BAR_TICK_PX)], BAR);

    let words = format!("{} km; north is up", short(bar_m / 1000.0, 3));
    canvas.text(&words, (left + BAR_TEXT_GAP_PX + bar_px, y - BAR_TICK_PX / 2.0), Align::Start);
}
