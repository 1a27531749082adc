//! A square grid of double-track streets. Street 7 has the tracks `u7` and `d7`.

use fastrand::Rng;

/// The keys of a tramway's track, and those of its substation.
pub const TRACK_KEYS: &str =
    "line_ohm_per_km = 0.12\nrail_ohm_per_km = 0.018\nearth_s_per_km = 0.5";
pub const SUBSTATION_KEYS: &str = "internal_ohm = 0.025\nfeeder_ohm = 0.003\nreturn_ohm = 0.002";

const NO_LOAD_V: [u32; 3] = [810, 820, 825];

/// Between two junctions, which are numbered row by row.
#[derive(Clone, Copy, PartialEq)]
pub struct Street {
    pub from: usize,
    pub to: usize,
}

/// Connections between the two tracks of a street.
pub struct Links {
    table: &'static str,
    every_m: f64,
    ohm: f64,
}

pub const CROSS_BONDS: Links = Links { table: "cross_bond", every_m: 250.0, ohm: 0.0004 };
pub const TIES: Links = Links { table: "tie", every_m: 500.0, ohm: 0.001 };

pub struct Grid {
    pub streets: Vec<Street>,
    pub street_m: f64,
}

impl Grid {
    /// With `side` junctions along one side.
    pub fn new(side: usize, street_m: f64) -> Self {
        let mut streets = Vec::new();
        for from in 0..side * side {
            if from % side + 1 < side {
                streets.push(Street { from, to: from + 1 });
            }
            if from + side < side * side {
                streets.push(Street { from, to: from + side });
            }
        }
        Self { streets, street_m }
    }

    /// The tables for both tracks of a street, and for what links them.
    pub fn tracks(&self, street: usize, keys: &str, links: &[Links]) -> String {
        let Street { from, to } = self.streets[street];
        let length_m = self.street_m;

        let mut text = String::new();
        for way in ["u", "d"] {
            text += &format!(
                "[[track]]\nid = \"{way}{street}\"\nfrom = \"J{from}\"\nto = \"J{to}\"\n\
                 length_m = {length_m}\n{keys}\n"
            );
        }
        for Links { table, every_m, ohm } in links {
            let last_m = length_m - every_m;
            text += &format!(
                "[[{table}]]\ntracks = [\"u{street}\", \"d{street}\"]\nevery_m = {every_m}\n\
                 from_m = {every_m}\nto_m = {last_m}\nohm = {ohm}\n"
            );
        }
        text
    }

    /// The table for a substation in the middle of a street.
    pub fn substation(&self, street: usize, keys: &str, random: &mut Rng) -> String {
        let volts = NO_LOAD_V[random.usize(0..NO_LOAD_V.len())];
        let at_m = self.street_m / 2.0;
        format!(
            "[[substation]]\nid = \"S{street}\"\nno_load_v = {volts}\n\
             at = \"u{street}@{at_m}\"\n{keys}\n"
        )
    }
}
