//! What a design buys: stretches beside their tracks, and symbols on them.

use super::frame::Frame;
use super::plane::moved_sideways;
use crate::design::supply::Bought;
use crate::report::draw::{Canvas, Legend, Symbol, Xy};
use crate::report::figures::purchase_style::style;
use crate::study::OfferKind;

/// The first kind of stretch lies this far from the middle of its corridor, and each further one so much more.
const FIRST_ASIDE_PX: f64 = 9.0;
const NEXT_ASIDE_PX: f64 = 7.0;

/// The course of each stretch on the page, with its kind.
pub fn stretches(frame: &Frame, bought: &[Bought]) -> Vec<(OfferKind, Vec<Xy>)> {
    let mut kinds = Vec::new();
    let mut paths = Vec::new();
    for own in bought {
        for leg in own.legs.iter().filter(|leg| leg.length_m() > 0.0) {
            if !kinds.contains(&own.kind) {
                kinds.push(own.kind);
            }
            let rank = kinds.iter().position(|kind| *kind == own.kind).unwrap_or(0);
            let course = frame.layout.between(leg.track, [leg.from_m, leg.to_m]);
            let path: Vec<Xy> = course.into_iter().map(|point| frame.px(point)).collect();
            paths.push((
                own.kind,
                moved_sideways(&path, FIRST_ASIDE_PX + NEXT_ASIDE_PX * rank as f64),
            ));
        }
    }
    paths
}

pub fn draw(frame: &Frame, bought: &[Bought], canvas: &mut Canvas, legend: &mut Legend) {
    for (kind, path) in stretches(frame, bought) {
        if let (name, Symbol::Line(pen)) = style(kind) {
            canvas.path(path, pen);
            legend.add(Symbol::Line(pen), name);
        }
    }
    for own in bought {
        if let Some(leg) = own.legs.first().filter(|leg| leg.length_m() == 0.0) {
            let (name, symbol) = style(own.kind);
            symbol.draw(canvas, frame.place_px(leg.ends()[0]));
            legend.add(symbol, name);
        }
    }
}
