//! Line voltage and rail potential along a route, with what a design buys in rows below.

use super::outage_envelope::{self, place_of_lowest_voltage};
use super::purchase_style::style;
use super::route_axis::RouteAxis;
use super::voltage::Voltage;
use crate::design::supply::Bought;
use crate::report::draw::{FAINT, Figure, Pen, Symbol};
use crate::simulation::Profile;
use crate::study::{Leg, OfferKind, Study};

/// From one row of purchases to the next.
const ROW_PITCH_PX: f64 = 16.0;
const ROW_PEN: Pen = Pen::solid(FAINT, 1.0);

/// Where a purchase lies on the x axis. A place begins where it ends.
struct Extent {
    kind: OfferKind,
    km: [f64; 2],
}

/// Both voltages along each route, that with the lowest line voltage first.
/// `envelope` is over the outages, if there are any.
pub fn figures(
    study: &Study,
    normal: &Profile,
    envelope: Option<&Profile>,
    bought: &[Bought],
) -> Vec<Figure> {
    let mut places = Vec::from_iter(place_of_lowest_voltage(envelope.unwrap_or(normal)));
    places.extend(
        bought
            .iter()
            .flat_map(|own| own.legs.first())
            .map(|leg| leg.place_at(leg.length_m() / 2.0)),
    );

    let mut figures = Vec::new();
    for axis in RouteAxis::chosen(study, &places) {
        let extents = extents(&axis, bought);
        for voltage in Voltage::BOTH {
            figures.push(figure(&axis, voltage, normal, envelope, &extents));
        }
    }
    figures
}

fn figure(
    axis: &RouteAxis,
    voltage: Voltage,
    normal: &Profile,
    envelope: Option<&Profile>,
    extents: &[Extent],
) -> Figure {
    let mut kinds: Vec<OfferKind> = Vec::new();
    for extent in extents {
        if !kinds.contains(&extent.kind) {
            kinds.push(extent.kind);
        }
    }

    let title = format!("{} with the design", voltage.title());
    let mut chart = outage_envelope::chart(axis, &title, voltage, envelope, normal);
    chart.foot_px = ROW_PITCH_PX * kinds.len() as f64;
    let first_row_px = chart.foot_below_top_px() + ROW_PITCH_PX / 2.0;
    let ends_km = [0.0, axis.route.length_m()].map(|distance_m| axis.km(distance_m));

    chart.figure_with(
        &axis.file_name(&voltage.file_stem("design")),
        |canvas, legend, x_px, top_px| {
            for (row, kind) in kinds.iter().enumerate() {
                let y = top_px + first_row_px + ROW_PITCH_PX * row as f64;
                canvas.path(ends_km.map(|km| (x_px(km), y)), ROW_PEN);

                let (name, symbol) = style(*kind);
                legend.add(symbol, name);
                for Extent { km, .. } in extents.iter().filter(|extent| extent.kind == *kind) {
                    match symbol {
                        Symbol::Line(pen) => canvas.path(km.map(|km| (x_px(km), y)), pen),
                        _ => symbol.draw(canvas, (x_px(km[0]), y)),
                    }
                }
            }
        },
    )
}

/// Of what lies on the route, or on the track beside it.
fn extents(axis: &RouteAxis, bought: &[Bought]) -> Vec<Extent> {
    let mut extents = Vec::new();
    for lane in axis.lanes() {
        let mut start_m = 0.0;
        for own in &lane.legs {
            for purchase in bought {
                for along_m in purchase.legs.iter().filter_map(|leg| shared_m(own, leg)) {
                    extents.push(Extent {
                        kind: purchase.kind,
                        km: along_m.map(|along_m| axis.km(start_m + along_m)),
                    });
                }
            }
            start_m += own.length_m();
        }
    }
    extents
}

/// From where to where a purchase lies within a leg of a route.
fn shared_m(of_route: &Leg, bought: &Leg) -> Option<[f64; 2]> {
    let is_a_place = bought.length_m() == 0.0;
    let [from, to] = if is_a_place { bought.ends() } else { bought.overlap(*of_route)?.ends() };
    Some([of_route.reaches(from)?, of_route.reaches(to)?])
}
