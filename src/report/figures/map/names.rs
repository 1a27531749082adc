//! Substations, and then stations, get their names wherever these cover nothing.

use super::frame::Frame;
use super::plane::{distance, part_way};
use crate::design::supply::Bought;
use crate::report::draw::{
    Align, Canvas, Colour, GREY, INK, Legend, PAPER, Symbol, WIDTH, Xy, fitted, text_width,
};
use crate::study::Study;
use std::collections::HashSet;

/// A network with more stations than this shows none.
const MOST_STATIONS: usize = 70;
/// The radius of the blank disc that sets a station's dot off from its track.
const STATION_HALO_PX: f64 = 4.0;

const NAME_TEXT_PX: f64 = 10.5;
const NAME_HEIGHT_PX: f64 = 12.0;
const LONGEST_NAME_PX: f64 = 110.0;

/// How far a name stands from its point: at a corner, to one side, and above or below.
const DIAGONAL_GAP_PX: f64 = 8.0;
const SIDE_GAP_PX: f64 = 10.0;
const VERTICAL_GAP_PX: f64 = 11.0;

/// What a name keeps clear: around a symbol's centre, beside all else, and at the page's edge.
const SYMBOL_CLEARANCE_PX: f64 = 6.0;
const SIDE_CLEARANCE_PX: f64 = 4.0;
const EDGE_CLEARANCE_PX: f64 = 2.0;

/// Tracks are noted as the squares of this size that they cross.
const TILE_PX: f64 = 4.0;
/// A straight piece of track is followed pixel by pixel, in no more steps than this.
const MOST_STEPS: f64 = 2000.0;

/// A substation or a station on the page.
struct Site<'a> {
    name: &'a str,
    at: Xy,
}

/// Draws the symbols of substations and stations, and those of their names that find room.
/// A substation that is `bought` has a symbol of its own.
pub fn draw(
    study: &Study,
    frame: &Frame,
    mut occupied: Occupied,
    bought: &[Bought],
    canvas: &mut Canvas,
    legend: &mut Legend,
) {
    let substations = substations(study, frame);
    let stations = stations(study, frame, &substations);

    for site in &substations {
        occupied.add_symbol(site.at);
    }
    for site in &substations {
        draw_name(site, INK, &mut occupied, canvas);
    }
    for site in &stations {
        draw_name(site, GREY, &mut occupied, canvas);
    }

    for site in &stations {
        canvas.circle(site.at, STATION_HALO_PX, PAPER, None);
        Symbol::Dot(GREY).draw(canvas, site.at);
        legend.add(Symbol::Dot(GREY), "Station");
    }
    for site in substations.iter().filter(|site| bought.iter().all(|new| new.id != site.name)) {
        Symbol::Square(PAPER).draw(canvas, site.at);
        legend.add(Symbol::Square(PAPER), "Substation");
    }
}

/// Those in service, each where its return connects.
fn substations<'a>(study: &'a Study, frame: &Frame) -> Vec<Site<'a>> {
    let mut sites = Vec::new();
    for (substation, place) in study.substations.iter().zip(&frame.layout.substations) {
        if let Some(place) = *place {
            sites.push(Site { name: &substation.id, at: frame.place_px(place) });
        }
    }
    sites
}

/// Those that do not share their name with a substation.
fn stations<'a>(study: &'a Study, frame: &Frame, substations: &[Site]) -> Vec<Site<'a>> {
    if study.stations.len() > MOST_STATIONS {
        return Vec::new();
    }
    let mut sites = Vec::new();
    for station in &study.stations {
        if substations.iter().all(|site| site.name != station.name)
            && let Some(place) = station.places.first()
        {
            sites.push(Site { name: &station.name, at: frame.place_px(*place) });
        }
    }
    sites
}

/// In the first free place around its site, or not at all.
fn draw_name(site: &Site, colour: Colour, occupied: &mut Occupied, canvas: &mut Canvas) {
    let name = fitted(site.name, LONGEST_NAME_PX, NAME_TEXT_PX);
    let places = places_for_name(site.at, text_width(&name, NAME_TEXT_PX));
    if let Some(free) = places.into_iter().find(|place| occupied.is_free(place)) {
        let start = (free.left, free.top + NAME_HEIGHT_PX / 2.0);
        canvas.styled_text(&name, start, Align::Start, NAME_TEXT_PX, colour);
        occupied.taken.push(free);
    }
}

/// In the order in which they are tried.
fn places_for_name((x, y): Xy, width: f64) -> [Rectangle; 8] {
    let above = -DIAGONAL_GAP_PX - NAME_HEIGHT_PX;
    let level = -NAME_HEIGHT_PX / 2.0;
    let offsets = [
        (DIAGONAL_GAP_PX, above),
        (DIAGONAL_GAP_PX, DIAGONAL_GAP_PX),
        (-DIAGONAL_GAP_PX - width, above),
        (-DIAGONAL_GAP_PX - width, DIAGONAL_GAP_PX),
        (SIDE_GAP_PX, level),
        (-SIDE_GAP_PX - width, level),
        (-width / 2.0, -VERTICAL_GAP_PX - NAME_HEIGHT_PX),
        (-width / 2.0, VERTICAL_GAP_PX),
    ];
    offsets.map(|(dx, dy)| Rectangle {
        left: x + dx,
        top: y + dy,
        right: x + dx + width,
        bottom: y + dy + NAME_HEIGHT_PX,
    })
}

struct Rectangle {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Rectangle {
    fn is_clear_of(&self, other: &Self) -> bool {
        self.right + SIDE_CLEARANCE_PX <= other.left
            || self.left >= other.right + SIDE_CLEARANCE_PX
            || self.bottom <= other.top
            || self.top >= other.bottom
    }
}

/// A square of the page.
#[derive(PartialEq, Eq, Hash)]
struct Tile {
    column: i32,
    row: i32,
}

impl Tile {
    fn holding((x, y): Xy) -> Self {
        Self { column: (x / TILE_PX).floor() as i32, row: (y / TILE_PX).floor() as i32 }
    }
}

/// What a name must not cover.
#[derive(Default)]
pub struct Occupied {
    tracks: HashSet<Tile>,
    /// Symbols and other names.
    taken: Vec<Rectangle>,
}

impl Occupied {
    pub fn add_track(&mut self, path: &[Xy]) {
        for piece in path.windows(2) {
            let steps = distance(piece[0], piece[1]).ceil().min(MOST_STEPS);
            for step in 0..=steps as u32 {
                let share = f64::from(step) / steps.max(1.0);
                self.tracks.insert(Tile::holding(part_way(piece[0], piece[1], share)));
            }
        }
    }

    pub fn add_symbol(&mut self, (x, y): Xy) {
        self.taken.push(Rectangle {
            left: x - SYMBOL_CLEARANCE_PX,
            top: y - SYMBOL_CLEARANCE_PX,
            right: x + SYMBOL_CLEARANCE_PX,
            bottom: y + SYMBOL_CLEARANCE_PX,
        });
    }

    fn is_free(&self, place: &Rectangle) -> bool {
        let is_on_page = place.left > EDGE_CLEARANCE_PX && place.right < WIDTH - EDGE_CLEARANCE_PX;
        is_on_page
            && !self.has_track_in(place)
            && self.taken.iter().all(|other| place.is_clear_of(other))
    }

    fn has_track_in(&self, place: &Rectangle) -> bool {
        let first = Tile::holding((place.left, place.top));
        let last = Tile::holding((place.right, place.bottom));
        (first.column..=last.column).any(|column| {
            (first.row..=last.row).any(|row| self.tracks.contains(&Tile { column, row }))
        })
    }
}
