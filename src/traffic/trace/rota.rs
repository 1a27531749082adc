//! The order in which vehicles come round. A row most often names the vehicle that came at that
//! turn in the slice before, on the same track, and then needs no look-up.

use crate::index::TrackIndex;

/// The cells of a row that hold names, as they were saved.
#[derive(Clone, Copy, Default)]
pub struct NameCells<'a> {
    pub vehicle: &'a [u8],
    pub track: &'a [u8],
    pub stock: &'a [u8],
}

/// What those cells stand for.
#[derive(Clone, Copy)]
pub struct Named {
    pub vehicle: u32,
    pub track: TrackIndex,
    pub taper: u32,
}

/// The last row of one vehicle.
struct Turn {
    vehicle_cell: Vec<u8>,
    track_cell: Vec<u8>,
    stock_cell: Vec<u8>,
    named: Named,
    /// The vehicle of the row after it.
    follower: u32,
}

#[derive(Default)]
pub struct Rota {
    /// By vehicle.
    turns: Vec<Option<Turn>>,
    /// The vehicle of the last row.
    last: u32,
}

impl Rota {
    /// What the cells stand for, if they are the very ones that the next in turn had last time.
    #[inline(always)]
    pub fn expected(&self, cells: NameCells) -> Option<Named> {
        let turn = self.turn(self.turn(self.last)?.follower)?;
        let is_as_before = is_same(&turn.vehicle_cell, cells.vehicle)
            && is_same(&turn.track_cell, cells.track)
            && is_same(&turn.stock_cell, cells.stock);
        is_as_before.then_some(turn.named)
    }

    /// Takes note of a row that was as expected.
    #[inline]
    pub fn move_on(&mut self, named: Named) {
        self.last = named.vehicle;
    }

    /// Takes note of a row whose names had to be looked up.
    pub fn note(&mut self, cells: NameCells, named: Named) {
        let vehicle = named.vehicle as usize;
        if vehicle >= self.turns.len() {
            self.turns.resize_with(vehicle + 1, || None);
        }

        let turn = self.turns[vehicle].get_or_insert_with(|| Turn {
            vehicle_cell: Vec::new(),
            track_cell: Vec::new(),
            stock_cell: Vec::new(),
            named,
            follower: named.vehicle,
        });
        cells.vehicle.clone_into(&mut turn.vehicle_cell);
        cells.track.clone_into(&mut turn.track_cell);
        cells.stock.clone_into(&mut turn.stock_cell);
        turn.named = named;

        if let Some(Some(before)) = self.turns.get_mut(self.last as usize) {
            before.follower = named.vehicle;
        }
        self.last = named.vehicle;
    }

    #[inline]
    fn turn(&self, vehicle: u32) -> Option<&Turn> {
        self.turns.get(vehicle as usize)?.as_ref()
    }
}

/// Names are so short that a loop is quicker than the call that `==` makes.
#[inline]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a == b)
}
