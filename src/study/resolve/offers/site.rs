//! Sites, and the types of substation that may be built on them.

use super::spots::{is_dead, spots};
use super::{MOST_ARTICLES, Offering};
use crate::notation::short;
use crate::study::format::SiteRow;
use crate::study::input::{NewRow, Node};
use crate::study::resolve::errors::every;
use crate::study::resolve::keys::{Checked, exclude, required, required_or};
use crate::study::resolve::names::Ids;
use crate::study::resolve::resolver::Resolver;
use crate::study::{Article, Change, Leg, Offer, OfferKind, Place};

/// One place for one substation.
struct Plot {
    id: String,
    places: Vec<Place>,
    /// The same as the substation's `at` gives them, which may name the side of a break.
    at: Vec<String>,
}

impl Resolver<'_> {
    /// The other keys of a type are checked once it is built.
    pub(super) fn check_substation_types(&self) -> Checked<()> {
        let mut ids: Ids = Ids::default();
        for (row, node) in self.file.substation_type.with(self.document, "substation_type") {
            ids.claim(&row.id, node.at("id"))?;
        }

        let count = self.file.substation_type.rows().len();
        if count > MOST_ARTICLES {
            let cause = format!("the study is over the limit of {MOST_ARTICLES} substation types");
            return Err(self.document.at("substation_type").says(cause, "offer fewer"));
        }
        let has_sites = !self.file.site.rows().is_empty();
        if has_sites && count == 0 && !self.names.lost.has_rows_of("substation_type") {
            let remedy = "add a [[substation_type]] table, with its `cost`";
            return Err(self.document.at("site").says("nothing can be built on the sites", remedy));
        }
        Ok(())
    }

    pub(super) fn site(
        &mut self,
        row: &SiteRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        offering.ids.claim(&row.id, node.at("id"))?;
        exclude(node, "at", &["tracks", "every_m", "from_m", "to_m"])?;
        let plots = if row.at.is_empty() {
            self.row_of_plots(row, node)?
        } else {
            vec![self.plot(row, node)?]
        };

        if row.cost.is_none() {
            offering.assumptions.note_for(&row.id, "The plot costs nothing (`cost`)");
        }
        // Only where the types were set aside for an error.
        if self.file.substation_type.rows().is_empty() {
            return Ok(());
        }
        for plot in plots {
            if !self.is_built_on(&plot, node)? {
                offering.add(self.offer_of_plot(&plot, row, node), node)?;
            }
        }
        Ok(())
    }

    fn plot(&mut self, row: &SiteRow, node: &Node) -> Checked<Plot> {
        let sided = row.at.iter().map(|text| self.sided_place(text, node.at("at"))).collect();
        let places = every(sided, &mut self.log)?.iter().map(|sided| sided.place).collect();
        Ok(Plot { id: row.id.clone(), places, at: row.at.clone() })
    }

    /// Their ids are `ID-METRES`, or `ID-TRACK-METRES` where a chainage stands twice.
    fn row_of_plots(&mut self, row: &SiteRow, node: &Node) -> Checked<Vec<Plot>> {
        required_or(row.tracks.first(), "tracks", "`at`", "site", node)?;
        let legs = self.offered_legs(&row.tracks, [row.from_m, row.to_m], node)?;
        let every_m = required(row.every_m, "every_m", "site", node)?;

        let study = &self.study;
        let mut spots = spots(study, &legs, every_m, node)?;
        for places in &mut spots {
            places.retain(|place| !is_dead(study, *place));
        }
        spots.retain(|places| !places.is_empty());
        if spots.is_empty() {
            let cause = format!("no multiple of {every_m} m lies under the line of these tracks");
            return Err(node.at("every_m").says(cause, "give a closer spacing, or `at`"));
        }

        let chainages: Vec<String> = spots.iter().map(|places| short(places[0].at_m, 3)).collect();
        let plot_of = |(places, chainage): (Vec<Place>, &String)| {
            let is_alone = chainages.iter().filter(|other| *other == chainage).count() == 1;
            let track = &study.tracks[places[0].track].id;
            let name = if is_alone { chainage.clone() } else { format!("{track}-{chainage}") };
            let at = places.iter().map(|place| study.place_text(*place)).collect();
            Plot { id: format!("{}-{name}", row.id), places, at }
        };
        Ok(spots.into_iter().zip(&chainages).map(plot_of).collect())
    }

    /// A study that a design has written keeps its sites, of which some then have their substation.
    fn is_built_on(&self, plot: &Plot, node: &Node) -> Checked<bool> {
        let study = &self.study;
        let standing = study.substations.position(|own| own.id == plot.id && !own.is_proposed);
        let Some(standing) = standing else { return Ok(false) };

        let feeders = study.feeders.iter();
        let own = feeders.filter(|feeder| study.substation_of(feeder) == Some(standing));
        let mut places = own.flat_map(|feeder| feeder.ends).flat_map(|end| study.places_of(end));
        if places.any(|place| place.is(plot.places[0])) {
            return Ok(true);
        }
        let cause = format!("the site `{}` has the id of a substation elsewhere", plot.id);
        Err(node.at("id").says(cause, "rename it, since a new substation is named for its site"))
    }

    fn offer_of_plot(&self, plot: &Plot, site: &SiteRow, node: &Node) -> Offer {
        let types = self.file.substation_type.with(self.document, "substation_type");
        let articles = types.map(|(kind, of_kind)| {
            let row = NewRow::at(&node.origin)
                .text("id", &plot.id)
                .texts("at", &plot.at)
                .taking_if(of_kind, |key| !["id", "cost"].contains(&key))
                .taking(node, &["feeder_ohm", "return_ohm"])
                .finish();
            Article {
                id: plot.id.clone(),
                what: kind.id.clone(),
                cost: kind.cost + site.cost.unwrap_or(0.0),
                changes: vec![Change::Add { table: "substation", row }],
            }
        });

        let legs = plot.places.iter().copied().map(Leg::at).collect();
        Offer { kind: OfferKind::Substation, legs, articles: articles.collect() }
    }
}
