//! Optional keys whose default could make a verdict milder. Each that is left out is listed.

use super::Resolver;
use super::stock::BUILT_IN;
use crate::study::input::Node;

/// A key, what is taken without it, and the key that it goes with, if it does not always apply.
type Omission = (&'static str, &'static str, Option<&'static str>);

const TRACK: &[Omission] = &[
    ("workshop", "no workshop", None),
    ("zone", "the inner zone", None),
    ("formation", "either formation", Some("earth_s_per_km")),
    ("wire_count", "one wire", Some("wire")),
    ("messenger", "no messenger", Some("wire")),
    ("messenger_count", "one messenger", Some("messenger")),
    ("rail_count", "two rails", None),
    ("line_rating_a", "no rating", None),
];

const SUBSTATION: &[Omission] = &[
    ("groups", "one group", None),
    ("reversible", "no current taken back below any `inverter_v`", None),
    ("rating_a", "no rating", None),
    ("duty_class", "no overloads", None),
];

const FEEDER: &[Omission] = &[
    ("resistor_ohm", "no resistor", None),
    ("count", "one cable", Some("length_m")),
    ("rating_a", "any rating of the catalogue", None),
    ("gap_m", "no gap bridged", None),
];

const BOND: &[Omission] = &[("gap_m", "no gap bridged", None)];

const STRUCTURE: &[Omission] = &[
    ("material", "steel", None),
    ("gap_every_m", "no gaps but any `gaps_m`", None),
    ("collector_ohm_per_km", "no collector", None),
];

const PIPE: &[Omission] =
    &[("material", "steel", None), ("touches_rails", "no contact with the rails", None)];

const LIMITER: &[Omission] =
    &[("hold_s", "no least time closed", None), ("polarity", "either polarity", None)];

const STORAGE: &[Omission] = &[("power_kw", "no limit on its power", None)];

const SERVICE: &[Omission] =
    &[("dwell_s", "no dwell but a station's own", None), ("layover_s", "no layover", None)];

const STOCK: &[Omission] = &[
    ("payload_t", "no payload", None),
    ("auxiliaries_kw", "no auxiliaries", None),
    ("rotating_mass_factor", "the usual rotating masses", None),
    ("adhesion", "the usual adhesion", None),
    ("regenerates", "no braking into the line", None),
    ("taper", "the study's taper", None),
];

const FAULTS: &[Omission] = &[
    ("ohm", "no resistance", None),
    ("arc_v", "no arc", None),
    ("load_margin_percent", "10 % above the load", None),
    ("fault_margin_percent", "20 % below the fault", None),
    ("intertrip_s", "no delay in intertripping", Some("intertrip")),
];

/// Each default that a row takes, in words and with its key.
fn defaults(row: &Node, omissions: &[Omission]) -> Option<String> {
    let applies = |(key, _, with): &&Omission| {
        row.get(key).is_none() && with.is_none_or(|with| row.get(with).is_some())
    };
    let words: Vec<_> = omissions
        .iter()
        .filter(applies)
        .map(|(key, taken, _)| format!("{taken} (`{key}`)"))
        .collect();
    (!words.is_empty()).then(|| words.join(", "))
}

impl Resolver<'_> {
    pub fn omissions(&mut self) {
        let document = self.document;
        for (table, noun, omissions) in [
            ("track", "Tracks", TRACK),
            ("substation", "Substations", SUBSTATION),
            ("feeder", "Feeders", FEEDER),
            ("bond", "Bonds", BOND),
            ("structure", "Structures", STRUCTURE),
            ("pipe", "Pipes", PIPE),
            ("limiter", "Limiting devices", LIMITER),
            ("storage", "Stores", STORAGE),
            ("service", "Services", SERVICE),
        ] {
            for row in document.rows(table) {
                self.assume_defaults(noun, row, omissions);
            }
        }

        if !self.study.services.is_empty() {
            self.of_the_timetable();
        }
        if self.study.feeders.iter().any(|feeder| feeder.breaker.is_set())
            || document.get("faults").is_some()
        {
            let mut keys = document.get("faults").cloned().unwrap_or_else(|| document.clone());
            if let Some(groups) = document.get("intertrip") {
                keys.set("intertrip", groups.clone());
            }
            self.assume_defaults("Faults and settings", &keys, FAULTS);
            if self.study.stores.iter().any(|store| !store.is_battery) {
                self.assume("A store behind a converter gives nothing to a fault", None);
            }
        }
        if self.study.feeders.iter().any(|feeder| feeder.breaker.rise_a_per_ms.is_some()) {
            let bare = self.study.feeders.iter().filter(|feeder| feeder.mh.is_none());
            for id in bare.map(|feeder| feeder.id.clone()).collect::<Vec<_>>() {
                self.assume("Feeders with no inductance (`mh`)", Some(&id));
            }
        }
    }

    fn assume_defaults(&mut self, noun: &str, row: &Node, omissions: &[Omission]) {
        if let Some(words) = defaults(row, omissions) {
            let id = row.get("id").and_then(Node::name);
            self.assume(format!("{noun} with {words}"), id.as_deref());
        }
    }

    fn of_the_timetable(&mut self) {
        let document = self.document;
        if self.study.timing.spread.is_none() {
            self.assume("With no `[spread]`, every train keeps to its time", None);
        }
        self.assume("Track is level and straight where no `[[stretch]]` gives `gradient_permille` or `radius_m`", None);

        for (index, row) in document.rows("stock").iter().enumerate() {
            if !self.study.services.iter().any(|service| service.stock == index) {
                continue;
            }
            self.assume_defaults("Stock", row, STOCK);
            let is_built_in =
                |(_, value): &&(String, Node)| value.origin.file.as_deref() == Some(BUILT_IN);
            let taken = row.entries().iter().filter(is_built_in).filter(|(key, _)| key != "id");
            let keys: Vec<_> = taken.map(|(key, _)| format!("`{key}`")).collect();
            if !keys.is_empty() {
                let id = self.study.stock[index].id.clone();
                let kind = self.file.stock.0[index].r#type.as_ref().unwrap_or(&id);
                self.assume(
                    format!("Stock with {} of the built-in {kind}", keys.join(", ")),
                    Some(&id),
                );
            }
        }
    }
}
