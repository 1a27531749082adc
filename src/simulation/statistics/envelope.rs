//! Lowest, mean and highest values of all that has a fixed place.

use super::columns::Columns;
use crate::simulation::model::Model;
use crate::soil;

#[derive(Clone, Debug, Default)]
pub struct Envelope {
    /// At each place of the grid. The line has no `positive_sum`.
    pub line_v: Columns,
    pub rail_v: Columns,
    /// At both ends of each coupling, inner over outer.
    pub couplings_v: Columns,
    /// Along each piece of a structure, towards higher chainage.
    pub pieces_a: Columns,
    /// At the points of all pipes.
    pub soil_v: Columns,
    pub pipe_shift_v: Columns,
    /// Across each metered branch.
    pub metered_v: Columns,
    /// In each outlet: what leaves the traction circuit, and what enters the soil.
    pub leaving_a: Columns,
    pub into_earth_a: Columns,
}

impl Envelope {
    pub fn new(model: &Model) -> Self {
        let places = model.grid.len();
        let pipe_points = soil::point_count(&model.pipes);
        Self {
            line_v: Columns { positive_sum: Vec::new(), ..Columns::new(places) },
            rail_v: Columns::new(places),
            couplings_v: Columns::new(2 * model.network.couplings.len()),
            pieces_a: Columns::new(model.network.pieces.len()),
            soil_v: Columns::new(pipe_points),
            pipe_shift_v: Columns::new(pipe_points),
            metered_v: Columns::new(model.metered.len()),
            leaving_a: Columns::new(model.outlets.len()),
            into_earth_a: Columns::new(model.outlets.len()),
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.each_with(other, Columns::merge);
    }

    /// Adds the other's sums, times `times`. Lowest and highest values stay as they are.
    pub fn add_sums(&mut self, other: &Self, times: f64) {
        self.each_with(other, |own, other| own.add_sums(other, times));
    }

    /// With the same lowest and highest values, and nothing summed. Adding to it is quicker than to
    /// a new one, since few values beat those, and merging it back gives the same.
    pub fn without_sums(&self) -> Self {
        let mut copy = self.clone();
        copy.each_with(self, |own, _| own.clear_sums());
        copy
    }

    fn each_with(&mut self, other: &Self, join: impl Fn(&mut Columns, &Columns)) {
        join(&mut self.line_v, &other.line_v);
        join(&mut self.rail_v, &other.rail_v);
        join(&mut self.couplings_v, &other.couplings_v);
        join(&mut self.pieces_a, &other.pieces_a);
        join(&mut self.soil_v, &other.soil_v);
        join(&mut self.pipe_shift_v, &other.pipe_shift_v);
        join(&mut self.metered_v, &other.metered_v);
        join(&mut self.leaving_a, &other.leaving_a);
        join(&mut self.into_earth_a, &other.into_earth_a);
    }
}
