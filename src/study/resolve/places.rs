//! Chainages, places and terminals, from the text that names them.

use super::errors::follows_an_error;
use super::keys::Checked;
use super::resolver::Resolver;
use crate::error::{Diagnostic, Origin};
use crate::index::TrackIndex;
use crate::study::input::{CHAINAGE_KEY, Node, Notation};
use crate::study::{Conductor, Leg, Place, Side, Structure, Terminal};

/// The shortest part of a track that a row may name: a millimetre, less a margin for rounding.
const LEAST_EXTENT_M: f64 = 0.999e-3;

/// A place, with the side of a break if the study gives one.
#[derive(Clone, Copy)]
pub struct SidedPlace {
    pub place: Place,
    pub side: Option<Side>,
}

/// The text of a place, with its final sign taken off. No other sign is a side.
struct Signed<'a> {
    rest: &'a str,
    side: Option<Side>,
}

impl<'a> Signed<'a> {
    fn split(text: &'a str) -> Self {
        if let Some(rest) = text.strip_suffix('-') {
            Self { rest, side: Some(Side::Lower) }
        } else if let Some(rest) = text.strip_suffix('+') {
            Self { rest, side: Some(Side::Higher) }
        } else {
            Self { rest: text, side: None }
        }
    }
}

/// The chainage of a place, or `malformed` .
fn chainage_m(text: &str, malformed: impl Fn() -> Diagnostic) -> Checked<f64> {
    Notation::TOML.read(CHAINAGE_KEY, text).map_err(|_| malformed())
}

impl Resolver<'_> {
    /// A chainage, if it is on the track.
    pub fn chainage(&self, track: TrackIndex, at_m: f64, at: &Origin) -> Checked<f64> {
        let track = &self.study.tracks[track];
        track.holds(at_m).ok_or_else(|| at.complains(track.misses(at_m)))
    }

    /// The part of a track between a row's `from_m` and `to_m`, which default to its ends.
    /// It runs forwards.
    pub fn extent(
        &self,
        track: TrackIndex,
        from_m: Option<f64>,
        to_m: Option<f64>,
        node: &Node,
    ) -> Checked<Leg> {
        let whole = &self.study.tracks[track];
        let from_m = self.chainage(track, from_m.unwrap_or(whole.start_m), node.at("from_m"))?;
        let to_m = self.chainage(track, to_m.unwrap_or(whole.end_m), node.at("to_m"))?;
        if to_m - from_m < LEAST_EXTENT_M {
            let cause = format!("`to_m` ({to_m}) is not beyond `from_m` ({from_m})");
            return Err(node.at("to_m").says(cause, "give the lower chainage as `from_m`"));
        }
        Ok(Leg { track, from_m, to_m })
    }

    /// `TRACK@METRES`.
    pub fn place(&self, text: &str, at: &Origin) -> Checked<Place> {
        let malformed = || {
            at.says(
                format!("`{text}` is not a place"),
                "write TRACK@METRES, as in `up@1800` or `up@1+800`; in a cell, put `|` between \
                 several",
            )
        };
        let (id, metres) = text.split_once('@').ok_or_else(malformed)?;
        let at_m = chainage_m(metres, malformed)?;

        let track = self.names.track(id, at)?;
        Ok(Place { track, at_m: self.chainage(track, at_m, at)? })
    }

    pub fn places(&self, texts: &[String], at: &Origin) -> Checked<Vec<Place>> {
        texts.iter().map(|text| self.place(text, at)).collect()
    }

    /// `TRACK@METRES`, perhaps followed by `-` or `+`.
    pub fn sided_place(&self, text: &str, at: &Origin) -> Checked<SidedPlace> {
        let Signed { rest, side } = Signed::split(text);
        Ok(SidedPlace { place: self.place(rest, at)?, side })
    }

    /// The terminals `from` and `to` of a row. If both are wrong, both are reported.
    pub fn ends(&mut self, from: &str, to: &str, node: &Node) -> Checked<[Terminal; 2]> {
        let first = self.terminal(from, node.at("from"));
        let second = self.terminal(to, node.at("to"));
        match (first, second) {
            (Ok(first), Ok(second)) if first == second => {
                let cause = format!("both ends are at `{to}`");
                Err(node.at("to").says(cause, "connect two different terminals"))
            }
            (Ok(first), Ok(second)) => Ok([first, second]),
            (Err(first), Err(second)) if first != follows_an_error() => {
                self.log.error(first);
                Err(second)
            }
            (_, Err(found)) | (Err(found), _) => Err(found),
        }
    }

    pub fn terminal(&self, text: &str, at: &Origin) -> Checked<Terminal> {
        match text.split_once(':') {
            Some(("line", name)) => self.on_track(Conductor::Line, name, text, at),
            Some(("rail", name)) => self.on_track(Conductor::Rail, name, text, at),
            Some(("structure", name)) => self.on_structure(name, text, at),
            Some(("bus", name)) => self.names.bus(name, at).map(Terminal::Bus),
            None if text == "earth" => Ok(Terminal::Earth),
            _ => Err(at.says(
                format!("`{text}` is not a terminal"),
                "write `line:TRACK@METRES`, `rail:TRACK@METRES`, `line:JUNCTION`, \
                 `rail:JUNCTION`, `bus:ID+`, `bus:ID-`, `bus:BUSBAR`, `structure:ID@METRES` or \
                 `earth`",
            )),
        }
    }

    /// `name` is what follows the colon in `text`: a place or a junction.
    fn on_track(
        &self,
        conductor: Conductor,
        name: &str,
        text: &str,
        at: &Origin,
    ) -> Checked<Terminal> {
        if name.contains('@') {
            self.unambiguous(conductor, self.sided_place(name, at)?, text, at)
        } else {
            Ok(Terminal::Junction(conductor, self.names.junction(name, at)?))
        }
    }

    /// `name` is what follows the colon in `text`: `ID@METRES`, perhaps with a side.
    fn on_structure(&self, name: &str, text: &str, at: &Origin) -> Checked<Terminal> {
        let malformed =
            || at.says(format!("`{text}` is not a terminal"), "write `structure:ID@METRES`");
        let Signed { rest, side } = Signed::split(name);
        let (id, metres) = rest.rsplit_once('@').ok_or_else(malformed)?;
        let at_m = chainage_m(metres, malformed)?;

        let index = self.names.structures.find("structure", id, at)?;
        let Structure { tracks, from_m, to_m, .. } = &self.study.structures[index];
        if !(*from_m..=*to_m).contains(&at_m) {
            return Err(at.says(
                format!("{at_m} m is off the structure `{id}`"),
                format!("give a chainage from {from_m} to {to_m} m"),
            ));
        }

        let place = Place { track: tracks[0], at_m };
        self.unambiguous(Conductor::Structure(index), SidedPlace { place, side }, text, at)
    }

    /// A terminal exactly at a break must name its side.
    pub fn unambiguous(
        &self,
        conductor: Conductor,
        SidedPlace { place, side }: SidedPlace,
        text: &str,
        at: &Origin,
    ) -> Checked<Terminal> {
        if side.is_none() && self.names.breaks.contains(conductor, place) {
            let what = match conductor {
                Conductor::Line => "an insulator",
                Conductor::Rail => "a joint",
                Conductor::Structure(_) => "a gap",
            };
            return Err(at.says(
                format!("`{text}` is ambiguous: {what} lies exactly there"),
                format!("write `{text}-` for the side of lower chainage, or `{text}+`"),
            ));
        }
        Ok(Terminal::On(conductor, place, side.unwrap_or(Side::Higher)))
    }
}
