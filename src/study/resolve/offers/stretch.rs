//! Remedies along the tracks: parallel feeders, ties, cross-bonds and insulation.

use super::Offering;
use super::remedy::CABLE_KEYS;
use super::spots::{facing, is_dead, junction_at, multiples_m, spots};
use crate::notation::{counted, figure, short};
use crate::study::format::{RemedyKind, RemedyRow};
use crate::study::input::{NewRow, Node};
use crate::study::resolve::keys::Checked;
use crate::study::resolve::resolver::Resolver;
use crate::study::{
    Article, Change, Conductor, Leg, Offer, OfferKind, Place, SAME_PLACE_M, Side, Study,
};

/// What one piece of a remedy is made of.
#[derive(Default)]
struct Works {
    changes: Vec<Change>,
    /// Of track or of cable.
    length_m: f64,
}

/// One row of `[[remedy]]`.
struct Remedy<'a> {
    study: &'a Study,
    row: &'a RemedyRow,
    node: &'a Node,
}

impl Resolver<'_> {
    pub(super) fn along_tracks(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let legs = self.offered_legs(&row.tracks, [row.from_m, row.to_m], node)?;
        let remedy = Remedy { study: &self.study, row, node };
        let pairs = remedy.places_to_bond(&legs)?;

        let pieces = remedy.pieces(&legs)?;
        for piece in &pieces {
            let works = match row.kind {
                RemedyKind::Insulation => remedy.insulation(piece),
                RemedyKind::ParallelFeeder => remedy.parallel_feeders(piece)?,
                _ => remedy.bonds(piece, &pairs, &pieces),
            };
            let id = match pieces.len() {
                1 => row.id.clone(),
                _ => remedy.id_at(piece[0].ends()[0]),
            };

            let article = remedy.article(id, works);
            if !self.has_bought(&article) {
                let kind = OfferKind::Remedy(row.kind);
                offering.add(Offer { kind, legs: piece.clone(), articles: vec![article] }, node)?;
            }
        }
        Ok(())
    }
}

impl Remedy<'_> {
    /// What is bought together: all of it, or what lies side by side between two multiples of `piece_m`.
    fn pieces(&self, legs: &[Leg]) -> Checked<Vec<Vec<Leg>>> {
        let Some(piece_m) = self.row.piece_m else { return Ok(vec![legs.into()]) };

        let mut pieces: Vec<Vec<Leg>> = Vec::new();
        for leg in legs {
            for part in cut(*leg, multiples_m(*leg, piece_m, "piece_m", self.node)?) {
                let middle = part.place_at(part.length_m() / 2.0);
                let is_beside =
                    |piece: &&mut Vec<Leg>| facing(self.study, middle, piece[0]).is_some();
                match pieces.iter_mut().find(is_beside) {
                    Some(piece) => piece.push(part),
                    None => pieces.push(vec![part]),
                }
            }
        }
        Ok(pieces)
    }

    fn id_at(&self, place: Place) -> String {
        format!("{}-{}-{}", self.row.id, self.study.tracks[place.track].id, short(place.at_m, 3))
    }

    fn article(&self, id: String, Works { changes, length_m }: Works) -> Article {
        let RemedyRow { kind, cost, cost_per_m, earth_s_per_km, .. } = *self.row;
        let length = format!("{} m", short(length_m, 0));
        let what = match kind {
            RemedyKind::Insulation => {
                format!("{length} of track at {} S/km", figure(earth_s_per_km.unwrap_or_default()))
            }
            RemedyKind::ParallelFeeder => format!("{length} of feeder"),
            _ => counted(changes.len(), OfferKind::Remedy(kind).word()),
        };

        let lump_sums = if cost_per_m.is_some() { 1.0 } else { changes.len() as f64 };
        let cost = lump_sums * cost.unwrap_or(0.0) + length_m * cost_per_m.unwrap_or(0.0);
        Article { id, what, cost, changes }
    }

    /// Track that leaks no more than that already is left as it is, and costs nothing.
    fn insulation(&self, piece: &[Leg]) -> Works {
        let mut works = Works::default();
        for leg in piece {
            let track = &self.study.tracks[leg.track];
            for step in track.bed.pieces(track.end_m) {
                let leaks = step.value.earth_s_per_km;
                let gains = leaks.is_none() || leaks > self.row.earth_s_per_km;
                let part = leg.overlap(Leg { from_m: step.from_m, to_m: step.to_m, ..*leg });
                let Some(part) = part.filter(|_| gains) else { continue };

                let row = NewRow::at(&self.node.origin)
                    .texts("track", std::slice::from_ref(&track.id))
                    .number("from_m", part.from_m)
                    .number("to_m", part.to_m)
                    .taking(self.node, &["earth_s_per_km"]);
                works.changes.push(Change::Add { table: "stretch", row: row.finish() });
                works.length_m += part.length_m();
            }
        }
        works
    }

    /// One along each track. It ends on either side of an insulator, and so bridges none.
    fn parallel_feeders(&self, piece: &[Leg]) -> Checked<Works> {
        let study = self.study;
        let mut works = Works::default();
        for leg in piece {
            let every_m = self.row.every_m.unwrap_or_default();
            let mut taps_m = multiples_m(*leg, every_m, "every_m", self.node)?;
            let insulators = study.insulators.iter().map(|insulator| insulator.place);
            taps_m.extend(
                insulators.filter(|place| leg.reaches(*place).is_some()).map(|place| place.at_m),
            );
            taps_m.sort_by(f64::total_cmp);

            for span in cut(*leg, taps_m) {
                if is_dead(study, span.place_at(span.length_m() / 2.0)) {
                    continue;
                }
                let [from, to] = span.ends();
                let row = NewRow::at(&self.node.origin)
                    .text("id", &self.id_at(from))
                    .text("from", &study.end_text(Conductor::Line, from, Side::Higher))
                    .text("to", &study.end_text(Conductor::Line, to, Side::Lower))
                    .number("length_m", span.length_m())
                    .taking(self.node, CABLE_KEYS);
                works.changes.push(Change::Add { table: "feeder", row: row.finish() });
                works.length_m += span.length_m();
            }
        }
        Ok(works)
    }

    fn conductor(&self) -> Conductor {
        if self.row.kind == RemedyKind::Tie { Conductor::Line } else { Conductor::Rail }
    }

    /// For ties and cross-bonds: the places that face each other, and that nothing joins yet.
    fn places_to_bond(&self, legs: &[Leg]) -> Checked<Vec<[Place; 2]>> {
        if !matches!(self.row.kind, RemedyKind::Tie | RemedyKind::CrossBond) {
            return Ok(Vec::new());
        }
        let mut pairs = Vec::new();
        for places in spots(self.study, legs, self.row.every_m.unwrap_or_default(), self.node)? {
            pairs.extend(places.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        if pairs.is_empty() {
            return Err(self.node.at("tracks").says(
                "no two of these tracks lie side by side at a multiple of `every_m`",
                "list such tracks, or say in a [[beside]] table that they are",
            ));
        }
        pairs.retain(|pair| self.lacks_a_bond(*pair));
        Ok(pairs)
    }

    fn lacks_a_bond(&self, [one, other]: [Place; 2]) -> bool {
        let study = self.study;
        let is_tie = self.conductor() == Conductor::Line;
        let mut alike = study.bonds.iter().filter(|bond| bond.is_on_line() == is_tie);
        let is_bonded = alike.any(|bond| {
            bond.places().is_some_and(|[a, b]| a.is(one) && b.is(other) || a.is(other) && b.is(one))
        });
        let junction = junction_at(study, one);
        let do_meet = junction.is_some() && junction == junction_at(study, other);
        let is_unfit = is_tie && (is_dead(study, one) || is_dead(study, other));
        !(is_bonded || do_meet || is_unfit)
    }

    /// A bond where two pieces meet belongs to the first.
    fn bonds(&self, piece: &[Leg], pairs: &[[Place; 2]], pieces: &[Vec<Leg>]) -> Works {
        let holds = |piece: &[Leg], place| piece.iter().any(|leg| leg.reaches(place).is_some());
        let is_own =
            |place| pieces.iter().find(|own| holds(own, place)).is_some_and(|own| own == piece);
        let end = |place| self.study.end_text(self.conductor(), place, Side::Higher);

        let mut works = Works::default();
        for &[from, to] in pairs.iter().filter(|[from, _]| holds(piece, *from) && is_own(*from)) {
            let row = NewRow::at(&self.node.origin)
                .text("id", &self.id_at(from))
                .text("from", &end(from))
                .text("to", &end(to))
                .taking(self.node, &["ohm", "section_mm2"]);
            works.changes.push(Change::Add { table: "bond", row: row.finish() });
        }
        works
    }
}

/// The parts of a leg between rising chainages. None is without length.
fn cut(leg: Leg, cuts_m: Vec<f64>) -> Vec<Leg> {
    /// The least length that a study takes is a millimetre.
    const LEAST_M: f64 = 20.0 * SAME_PLACE_M;

    let mut parts = Vec::new();
    let mut from_m = leg.from_m;
    for at_m in cuts_m {
        if at_m - from_m > LEAST_M && leg.to_m - at_m > LEAST_M {
            parts.push(Leg { from_m, to_m: at_m, ..leg });
            from_m = at_m;
        }
    }
    parts.push(Leg { from_m, ..leg });
    parts
}

/// A later `[[stretch]]` overrides an earlier one, so where two grades are bought the better holds.
pub fn put_best_insulation_last(offers: &mut [Offer]) {
    let s_per_km = |offer: &Offer| match &offer.articles[0].changes[..] {
        [Change::Add { table: "stretch", row }, ..] => {
            row.get("earth_s_per_km").and_then(|value| value.number("earth_s_per_km").ok())
        }
        _ => None,
    };
    let order = |offer: &Offer| s_per_km(offer).unwrap_or(f64::INFINITY);
    offers.sort_by(|a, b| order(b).total_cmp(&order(a)));
}
