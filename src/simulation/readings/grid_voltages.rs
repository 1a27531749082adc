//! Line voltage and rail potential at the places of the grid.

use crate::index::SectionIndex;
use crate::lanes::{LANES, Lanes, in_lane, one_turn_at_a_time, widest};
use crate::simulation::model::Model;
use crate::solver::Block;
use std::cell::OnceCell;

/// At the points of some sections that follow each other.
pub struct Points<T = Lanes> {
    /// Against the rails, in the sense of the district's polarity.
    pub line_v: Vec<T>,
    /// Against earth.
    pub rail_v: Vec<T>,
}

impl Points {
    pub fn zeros(count: usize) -> Self {
        Self { line_v: vec![Lanes::ZERO; count], rail_v: vec![Lanes::ZERO; count] }
    }

    /// Fills in one section. `first` is the number of the first of all these points.
    #[inline(always)]
    pub fn fill(&mut self, first: usize, model: &Model, block: &Block, section: SectionIndex) {
        let Model { grid, circuit, .. } = model;
        let state = block.span(circuit, section);
        let polarity = state.span.polarity;
        let [&line_from_v, &line_to_v] = state.line_ends_v;
        let [&rail_from_v, &rail_to_v] = state.rail_ends_v;

        let points = grid.by_section[section].clone();
        let own = points.start - first..points.end - first;
        let places = grid.fractions[points.clone()].iter().zip(&grid.weights[points]);
        let values = self.line_v[own.clone()].iter_mut().zip(&mut self.rail_v[own]);
        let is_loaded = !state.is_unloaded();
        for ((line_v, rail_v), (&x, &[a, b])) in values.zip(places) {
            one_turn_at_a_time();
            // Without loads the line's potential is straight, and that of the rails a blend of their ends.
            let mut potential_v = line_from_v + (line_to_v - line_from_v) * x;
            let mut under_v = a * rail_from_v + b * rail_to_v;
            if is_loaded {
                potential_v -= state.line_sag_v(x.into());
                under_v += state.rail_rise_v(x.into(), [a.into(), b.into()]);
            }
            *line_v = polarity * (potential_v - under_v);
            *rail_v = under_v;
        }
    }
}

/// On the whole grid. Most slices need none of it, so it is worked out when it is first asked for.
pub struct WholeGrid<'a> {
    model: &'a Model,
    block: &'a Block,
    in_lanes: OnceCell<Points>,
    by_lane: [OnceCell<Points<f64>>; LANES],
}

impl<'a> WholeGrid<'a> {
    pub fn new(model: &'a Model, block: &'a Block) -> Self {
        Self { model, block, in_lanes: OnceCell::new(), by_lane: Default::default() }
    }

    pub fn in_lanes(&self) -> &Points {
        self.in_lanes.get_or_init(|| {
            let mut points = Points::zeros(self.model.grid.len());
            widest!({
                for section in self.model.circuit.spans.keys() {
                    points.fill(0, self.model, self.block, section);
                }
            });
            points
        })
    }

    pub fn in_lane(&self, lane: usize) -> &Points<f64> {
        self.by_lane[lane].get_or_init(|| {
            let Points { line_v, rail_v } = self.in_lanes();
            Points { line_v: in_lane(line_v, lane), rail_v: in_lane(rail_v, lane) }
        })
    }
}

impl Points<f64> {
    /// A copy that is precise enough for a figure: line voltage, then rail potential.
    pub fn snapshot(&self) -> [Vec<f32>; 2] {
        let rounded = |values: &[f64]| values.iter().map(|volts| *volts as f32).collect();
        [rounded(&self.line_v), rounded(&self.rail_v)]
    }
}
