//! Slices that have been solved in turn, and wait to be read as one block.

use super::control::Observer;
use crate::error::Result;
use crate::index::ByStore;
use crate::lanes::LANES;
use crate::simulation::model::Model;
use crate::simulation::readings::{SliceReader, StoreReading};
use crate::simulation::results::RunResults;
use crate::solver::{Block, Solution};
use crate::traffic::Slice;

/// Each list has an entry for each slice that waits.
pub struct Backlog<'a> {
    model: &'a Model,
    pub reader: SliceReader<'a>,
    block: Block,
    slices: Vec<Slice>,
    solutions: Vec<Solution>,
    stores: Vec<ByStore<StoreReading>>,
}

impl<'a> Backlog<'a> {
    pub fn new(model: &'a Model, reader: SliceReader<'a>) -> Self {
        let block = Block::new(&model.circuit);
        Self { model, reader, block, slices: Vec::new(), solutions: Vec::new(), stores: Vec::new() }
    }

    pub fn push(&mut self, slice: &Slice, solution: &Solution, stores: ByStore<StoreReading>) {
        self.slices.push(slice.clone());
        self.solutions.push(solution.clone());
        self.stores.push(stores);
    }

    pub fn is_full(&self) -> bool {
        self.slices.len() == LANES
    }

    /// Reads all that wait, and adds them to the results.
    pub fn clear(&mut self, results: &mut RunResults, observer: &mut dyn Observer) -> Result<()> {
        if self.slices.is_empty() {
            return Ok(());
        }
        let Model { circuit, network, .. } = self.model;
        self.block.hold(circuit, network, &self.slices, &self.solutions);
        self.reader.read(&self.slices, &self.block);
        let all = self.reader.take_readings();
        self.slices.clear();
        self.solutions.clear();

        for (mut readings, stores) in all.into_iter().zip(self.stores.drain(..)) {
            readings.add_stores(stores);
            results.add(self.model, &readings);
            observer.see(&readings, &results.vehicles)?;
        }
        Ok(())
    }
}
