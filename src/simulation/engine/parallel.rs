//! Runs slices that are independent of each other on all threads.
//!
//! Three batches are in hand at once: the next is read, the current one is solved, and the one
//! before is folded. Threads take chunks of a fixed size which are folded in order, so results do
//! not depend on the number of threads.

use super::control::{Control, Observer, go_on};
use super::time_order::{Halting, halt_on};
use crate::error::Result;
use crate::lanes::LANES;
use crate::simulation::model::Model;
use crate::simulation::readings::{ByTimedVoltage, Detail, Records, SliceReader, SliceReadings};
use crate::simulation::results::RunResults;
use crate::simulation::statistics::Envelope;
use crate::solver::{Failure, Stream};
use crate::traffic::{Halt, Slice, Source};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// One thread solves this many slices in a row, and sums them before they join the results.
const CHUNK_SLICES: usize = 64;
/// A batch has up to this many rounds, each with a chunk for each thread.
const BATCH_ROUNDS: usize = 4;
/// For each thread. With more, a large network's batches would take much memory for no gain.
const BATCH_DEMANDS: usize = 100_000;

/// Slices that one thread has solved and read.
struct Chunk {
    readings: Vec<SliceReadings>,
    envelope: Envelope,
    solver_time: Duration,
}

/// The first slice of a chunk that has no answer.
struct Unsolved<'a> {
    slice: &'a Slice,
    failure: Failure,
}

type Solved<'a, T> = std::result::Result<T, Unsolved<'a>>;

/// Adds all the source's slices to the results.
pub fn run(
    model: &Model,
    source: &mut Source,
    results: &mut RunResults,
    floors_v: ByTimedVoltage<f64>,
    control: Control,
    observer: &mut dyn Observer,
) -> Halting<()> {
    let mut records = Records::NONE;
    let mut solved = Vec::new();
    let mut current = Vec::new();
    let mut next = Vec::new();

    read_batch(model, source, &mut current)?;
    let crew = Crew {
        model,
        floors_v,
        detail: results.detail,
        least_slices: current.len(),
        idle: Mutex::default(),
    };
    while !current.is_empty() || !solved.is_empty() {
        go_on(control, source.progress())?;
        results.meet_vehicles(source.names());

        let known = Known { records, envelope: results.envelope.without_sums() };
        let read = || read_batch(model, source, &mut next);
        let fold = || fold_batch(model, results, solved, observer);
        let solve = || crew.solve_batch(&known, &current);
        let (was_read, (was_folded, chunks)) = rayon::join(read, || rayon::join(fold, solve));
        was_read?;
        was_folded.map_err(Halt::Failed)?;

        let chunks: Solved<Vec<Chunk>> = chunks.into_iter().collect();
        solved = chunks
            .map_err(|Unsolved { slice, failure }| halt_on(model, source, slice, &failure))?;
        for readings in solved.iter().flat_map(|chunk| &chunk.readings) {
            records.add(readings);
        }
        std::mem::swap(&mut current, &mut next);
    }
    Ok(())
}

/// Refills `batch`, whose memory is used again. It is empty once the source has ended.
fn read_batch(model: &Model, source: &mut Source, batch: &mut Vec<Slice>) -> Halting<()> {
    let threads = rayon::current_num_threads();
    let round_slices = threads * CHUNK_SLICES;
    batch.resize_with(BATCH_ROUNDS * round_slices, Slice::default);

    let mut demands = 0;
    for count in 0..batch.len() {
        let is_full = count % round_slices == 0 && demands > BATCH_DEMANDS * threads;
        if is_full || !source.next(&mut batch[count])? {
            batch.truncate(count);
            break;
        }
        model.coast(&mut batch[count]);
        demands += batch[count].demands.len();
    }
    Ok(())
}

/// The worst of the batches so far, which spares later slices some work and changes no result.
struct Known {
    records: Records,
    /// With nothing summed.
    envelope: Envelope,
}

/// What the threads of one pass share.
struct Crew<'a> {
    model: &'a Model,
    floors_v: ByTimedVoltage<f64>,
    detail: Detail,
    /// The pass has at least so many slices.
    least_slices: usize,
    /// The solvers that no thread is using. Their memory serves for chunk after chunk.
    idle: Mutex<Vec<Stream<'a>>>,
}

impl<'a> Crew<'a> {
    /// Every chunk is tried, so that the failure that is reported is the earliest.
    fn solve_batch<'s>(&self, known: &Known, batch: &'s [Slice]) -> Vec<Solved<'s, Chunk>> {
        let chunks = batch.par_chunks(CHUNK_SLICES).with_max_len(1);
        chunks.map(|slices| self.solve_chunk(known, slices)).collect()
    }

    fn solve_chunk<'s>(&self, known: &Known, slices: &'s [Slice]) -> Solved<'s, Chunk> {
        let Model { circuit, network, .. } = self.model;
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut solver = spare.unwrap_or_else(|| Stream::new(circuit, self.least_slices));
        solver.forget();
        let mut reader =
            SliceReader::new(self.model, self.floors_v, self.detail, known.envelope.clone());
        reader.records = known.records;

        let mut readings = Vec::with_capacity(slices.len());
        let mut solver_time = Duration::ZERO;
        for group in slices.chunks(LANES) {
            let started = Instant::now();
            let block = solver.solve(network, group).map_err(|failed| Unsolved {
                slice: &group[failed.index],
                failure: failed.failure,
            })?;
            solver_time += started.elapsed();
            readings.extend(reader.read(group, block));
        }

        idle().push(solver);
        Ok(Chunk { readings, envelope: reader.envelope, solver_time })
    }
}

fn fold_batch(
    model: &Model,
    results: &mut RunResults,
    chunks: Vec<Chunk>,
    observer: &mut dyn Observer,
) -> Result<()> {
    for chunk in chunks {
        results.envelope.merge(&chunk.envelope);
        results.solver_time += chunk.solver_time;
        for readings in &chunk.readings {
            results.add(model, readings);
            observer.see(readings, &results.vehicles)?;
        }
    }
    Ok(())
}
