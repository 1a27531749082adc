//! How each kind of purchase is drawn, on the map and under the profiles alike.

use crate::report::draw::{AMBER, Colour, NAVY, PLUM, Pen, RUST, SKY, Symbol, TEAL};
use crate::study::OfferKind;
use crate::study::format::RemedyKind;

/// The width of a stretch.
const STRETCH_PX: f64 = 5.0;

/// With its name in the legend. A stretch has a `Symbol::Line`.
pub fn style(kind: OfferKind) -> (&'static str, Symbol) {
    let solid = |colour: Colour| Symbol::Line(Pen::solid(colour, STRETCH_PX));
    let dotted = |colour: Colour| Symbol::Line(Pen::dashed(colour, STRETCH_PX));
    match kind {
        OfferKind::Substation => ("New substation", Symbol::Square(RUST)),
        OfferKind::Cable => ("New or thicker feeder", Symbol::Cross(NAVY)),
        OfferKind::Remedy(kind) => match kind {
            RemedyKind::Upgrade => ("Upgrade", Symbol::Ring(RUST)),
            RemedyKind::Inverter => ("Inverter", Symbol::Ring(PLUM)),
            RemedyKind::ReturnPoint => ("New return point", Symbol::Cross(TEAL)),
            RemedyKind::Battery | RemedyKind::Converter => ("Store", Symbol::Square(PLUM)),
            RemedyKind::ParallelFeeder => ("Parallel feeder", solid(PLUM)),
            RemedyKind::Tie => ("Further ties", dotted(SKY)),
            RemedyKind::CrossBond => ("Further cross-bonds", dotted(AMBER)),
            RemedyKind::Insulation => ("Better insulation", solid(TEAL)),
        },
    }
}
