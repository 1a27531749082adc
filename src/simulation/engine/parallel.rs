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
use crate::simulation::readings::{
    ByTimedVoltage, Detail, Known, Records, SliceReader, SliceReadings, TimedVoltage,
};
use crate::simulation::results::RunResults;
use crate::simulation::statistics::Envelope;
use crate::solver::{Failure, Stream};
use crate::traffic::{Halt, Slice, Source};
use rayon::prelude::*;
use std::sync::{Mutex, MutexGuard, PoisonError};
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

    // No thread has work until the first batch is read, so that is short. One thread alone waits for
    // no other, and short batches stay in its cache.
    let most_rounds = if rayon::current_num_threads() == 1 { 1 } else { BATCH_ROUNDS };
    let mut rounds = 1;
    read_batch(model, source, rounds, &mut current)?;
    let crew = Crew {
        model,
        floors_v,
        detail: results.detail,
        least_slices: current.len(),
        idle: Mutex::default(),
        spare: Mutex::default(),
    };
    while !current.is_empty() || !solved.is_empty() {
        go_on(control, source.progress())?;
        results.meet_vehicles(source.names());

        let known = Known {
            records,
            envelope: results.envelope.without_sums(),
            spells: TimedVoltage::ALL.map(|timed| results.spells(timed).worst.clone()),
        };
        rounds = most_rounds.min(2 * rounds);
        let read = || read_batch(model, source, rounds, &mut next);
        let fold = || crew.fold_batch(results, solved, observer);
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
fn read_batch(
    model: &Model,
    source: &mut Source,
    rounds: usize,
    batch: &mut Vec<Slice>,
) -> Halting<()> {
    let threads = rayon::current_num_threads();
    let round_slices = threads * CHUNK_SLICES;
    batch.resize_with(rounds * round_slices, Slice::default);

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

/// What one thread needs. Its memory serves for chunk after chunk.
struct Kit<'a> {
    solver: Stream<'a>,
    reader: SliceReader<'a>,
}

/// What the threads of one pass share.
struct Crew<'a> {
    model: &'a Model,
    floors_v: ByTimedVoltage<f64>,
    detail: Detail,
    /// The pass has at least so many slices.
    least_slices: usize,
    /// Those that no thread is using.
    idle: Mutex<Vec<Kit<'a>>>,
    /// The readings of chunks that have been folded, whose memory is used again.
    spare: Mutex<Vec<Vec<SliceReadings>>>,
}

impl<'a> Crew<'a> {
    /// Every chunk is tried, so that the failure that is reported is the earliest.
    fn solve_batch<'s>(&self, known: &Known, batch: &'s [Slice]) -> Vec<Solved<'s, Chunk>> {
        let chunks = batch.par_chunks(CHUNK_SLICES).with_max_len(1);
        chunks.map(|slices| self.solve_chunk(known, slices)).collect()
    }

    fn solve_chunk<'s>(&self, known: &Known, slices: &'s [Slice]) -> Solved<'s, Chunk> {
        let Model { circuit, network, .. } = self.model;
        let idle = locked(&self.idle).pop();
        let Kit { mut solver, mut reader } = idle.unwrap_or_else(|| Kit {
            solver: Stream::new(circuit, self.least_slices),
            reader: SliceReader::new(self.model, self.floors_v, self.detail),
        });
        solver.forget();
        reader.resume(known);
        reader.spare = locked(&self.spare).pop().unwrap_or_default();

        let mut solver_time = Duration::ZERO;
        for group in slices.chunks(LANES) {
            let started = Instant::now();
            let block = solver.solve(network, group).map_err(|failed| Unsolved {
                slice: &group[failed.index],
                failure: failed.failure,
            })?;
            solver_time += started.elapsed();
            reader.read(group, block);
        }

        let readings = reader.take_readings();
        let envelope = reader.take_envelope();
        locked(&self.idle).push(Kit { solver, reader });
        Ok(Chunk { readings, envelope, solver_time })
    }

    fn fold_batch(
        &self,
        results: &mut RunResults,
        chunks: Vec<Chunk>,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        for chunk in chunks {
            results.envelope.merge(&chunk.envelope);
            results.solver_time += chunk.solver_time;
            for readings in &chunk.readings {
                results.add(self.model, readings);
                observer.see(readings, &results.vehicles)?;
            }
            locked(&self.spare).push(chunk.readings);
        }
        Ok(())
    }
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
