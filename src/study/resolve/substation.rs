//! Substations and busbars, and the feeders of a substation's short form.

use super::errors::{Logged, UNKNOWN, every, report};
use super::feeder::Purpose;
use super::keys::{Checked, only_with};
use super::places::SidedPlace;
use super::resolver::Resolver;
use crate::error::{Origin, suggest};
use crate::index::{BusIndex, SubstationIndex};
use crate::study::format::{BusbarRow, SubstationRow};
use crate::study::input::Node;
use crate::study::{Breaker, Conductor, Feeder, Inverter, Make, Side, Substation, Terminal};

/// A no-load voltage outside these shares of the nominal one is likely a slip.
const LEAST_NO_LOAD_SHARE: f64 = 0.8;
const MOST_NO_LOAD_SHARE: f64 = 1.5;

/// The keys that describe the feeders of the short form.
const SHORT_FORM_KEYS: [&str; 8] = [
    "feeder_ohm",
    "return_ohm",
    "feeder_rating_a",
    "return_rating_a",
    "trip_a",
    "trip_step_a",
    "trip_a_per_ms",
    "breaking_ka",
];

/// What all supply feeders, or all return feeders, of a short form have in common.
struct ShortForm {
    purpose: Purpose,
    /// That of their busbar.
    sign: &'static str,
    ohm: Option<f64>,
    /// What is assumed without `ohm`.
    unstated: &'static str,
    rating_a: Option<f64>,
    breaker: Breaker,
}

impl ShortForm {
    fn supply_feeders(row: &SubstationRow) -> Self {
        Self {
            purpose: Purpose::Supply,
            sign: "+",
            ohm: row.feeder_ohm,
            unstated: "The supply cables have no resistance (`feeder_ohm`)",
            rating_a: row.feeder_rating_a,
            breaker: Breaker {
                trip_a: row.trip_a,
                step_a: row.trip_step_a,
                rise_a_per_ms: row.trip_a_per_ms,
                breaking_ka: row.breaking_ka,
            },
        }
    }

    fn return_feeders(row: &SubstationRow) -> Self {
        Self {
            purpose: Purpose::Return,
            sign: "-",
            ohm: row.return_ohm,
            unstated: "The return cables have no resistance (`return_ohm`)",
            rating_a: row.return_rating_a,
            breaker: Breaker::default(),
        }
    }

    fn feeder(&self, id: String, bus: Terminal, on_track: Terminal) -> Feeder {
        let ends = self.purpose.ends(bus, on_track);
        let plain = Feeder::new(id, ends, Make::Ohm(self.ohm.unwrap_or(0.0)));
        Feeder { breaker: self.breaker, rating_a: self.rating_a, ..plain }
    }
}

/// The side on which a feeder meets the track, and what that adds to its id.
struct MarkedSide {
    side: Side,
    mark: &'static str,
}

impl Resolver<'_> {
    pub fn substations(&mut self) {
        let has_none = self.file.substation.rows().is_empty() && self.file.site.rows().is_empty();
        if has_none
            && !["substation", "site"].iter().any(|table| self.names.lost.has_rows_of(table))
        {
            let origin = &self.document.origin;
            let remedy = "add a [[substation]] table";
            self.log.error(origin.says("the study has no substation", remedy));
        }
        self.each_row("substation", &self.file.substation, Self::substation);
    }

    /// It joins the study whatever is wrong with its figures, so that its feeders are checked too.
    fn substation(&mut self, row: &SubstationRow, node: &Node) -> Checked<()> {
        let id = self.names.claim_equipment(&row.id, node).logged(&mut self.log);
        let internal_ohm = self.internal_ohm(row, node).logged(&mut self.log);
        let rating_a = self.rating_a(row, node).logged(&mut self.log);
        report(check_inverter(row, node), &mut self.log);
        self.warn_if_far_from_nominal(row.no_load_v, node);

        let id = id?;
        let buses = ["+", "-"].map(|sign| self.add_bus(format!("{id}{sign}")));
        self.study.substations.push(Substation {
            id,
            no_load_v: row.no_load_v,
            internal_ohm: internal_ohm.unwrap_or(UNKNOWN),
            groups: row.groups.unwrap_or(1),
            inverter: inverter(row),
            rating_a: rating_a.unwrap_or_default(),
            internal_mh: row.internal_mh,
            duty_class: row.duty_class.clone(),
            buses,
            is_proposed: row.proposed,
        });
        Ok(())
    }

    fn warn_if_far_from_nominal(&mut self, no_load_v: f64, node: &Node) {
        let nominal_v = self.study.nominal_v;
        let likely_v = LEAST_NO_LOAD_SHARE * nominal_v..=MOST_NO_LOAD_SHARE * nominal_v;
        if !likely_v.contains(&no_load_v) {
            let cause = format!("`no_load_v` = {no_load_v} is far from the nominal {nominal_v} V");
            self.log.warn(node.at("no_load_v").says(cause, "check both figures"));
        }
    }

    pub fn named_substation(&self, id: &str, at: &Origin) -> Checked<SubstationIndex> {
        let substations = &self.study.substations;
        let found = substations.position(|substation| substation.id == id).ok_or_else(|| {
            let known = substations.iter().map(|substation| substation.id.as_str());
            at.says(format!("unknown substation `{id}`"), suggest(id, known))
        });
        self.names.lost.excuse(id, found)
    }

    pub fn busbar(&mut self, row: &BusbarRow, node: &Node) -> Checked<()> {
        let id = self.names.claim_equipment(&row.id, node)?;
        if id.ends_with(['+', '-']) {
            return Err(node.at("id").says(
                format!("the busbar `{id}` ends in a sign"),
                "rename it; signs mark a substation's busbars",
            ));
        }
        self.add_bus(id);
        Ok(())
    }

    fn add_bus(&mut self, name: String) -> BusIndex {
        let bus = self.study.buses.push_and_get_key(name.clone());
        self.names.buses.insert(name, bus);
        bus
    }

    /// A supply and a return feeder to each place that the substation is `at`.
    pub fn short_form(&mut self, row: &SubstationRow, node: &Node) -> Checked<()> {
        only_with(node, "at", &SHORT_FORM_KEYS)?;
        let places = row.at.iter().map(|text| self.sided_place(text, node.at("at")));
        let places = every(places.collect(), &mut self.log)?;

        self.add_short_form(&row.id, &ShortForm::supply_feeders(row), &places, node)?;
        self.add_short_form(&row.id, &ShortForm::return_feeders(row), &places, node)
    }

    /// Their ids are `ID-out` or `ID-back`, then the track if there are several places, and then
    /// the side if there is a feeder to each.
    fn add_short_form(
        &mut self,
        substation: &str,
        form: &ShortForm,
        places: &[SidedPlace],
        node: &Node,
    ) -> Checked<()> {
        let bus = self.names.bus(&format!("{substation}{}", form.sign), node.at("id"))?;
        if form.ohm.is_none() && !places.is_empty() {
            self.assumptions.note_for(substation, form.unstated);
        }

        let conductor = form.purpose.conductor();
        for &sided in places {
            let mut stem = format!("{substation}-{}", form.purpose.word());
            if places.len() > 1 {
                stem = format!("{stem}-{}", self.study.tracks[sided.place.track].id);
            }
            for MarkedSide { side, mark } in self.sides_to_feed(conductor, sided) {
                let id = self.names.derive_equipment(&format!("{stem}{mark}"), node)?;
                let on_track = Terminal::On(conductor, sided.place, side);
                self.add_feeder(form.feeder(id, Terminal::Bus(bus), on_track));
            }
        }
        Ok(())
    }

    /// At a break with no side given, there is a feeder to each side.
    fn sides_to_feed(&self, conductor: Conductor, sided: SidedPlace) -> Vec<MarkedSide> {
        if sided.side.is_none() && self.names.breaks.contains(conductor, sided.place) {
            vec![
                MarkedSide { side: Side::Lower, mark: "-" },
                MarkedSide { side: Side::Higher, mark: "+" },
            ]
        } else {
            vec![MarkedSide { side: sided.side.unwrap_or(Side::Higher), mark: "" }]
        }
    }
}

fn check_inverter(row: &SubstationRow, node: &Node) -> Checked<()> {
    if row.inverter_v.is_some_and(|inverter_v| inverter_v < row.no_load_v) {
        return Err(node.at("inverter_v").says(
            "`inverter_v` is below `no_load_v`",
            "raise it, or the rectifier would feed its own inverter",
        ));
    }
    Ok(())
}

/// Any of three keys lets a substation take current back.
fn inverter(row: &SubstationRow) -> Option<Inverter> {
    let takes_back = row.reversible || row.inverter_v.is_some() || row.inverter_kw.is_some();
    takes_back.then(|| Inverter {
        start_v: row.inverter_v.unwrap_or(row.no_load_v),
        most_w: row.inverter_kw.map_or(f64::INFINITY, |kw| 1000.0 * kw),
    })
}
