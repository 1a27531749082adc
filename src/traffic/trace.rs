//! Rows of a trace, grouped into slices.

use super::resolution::Sampling;
use super::trace_rows::{Row, RowReader};
use super::{Demand, Fidelity, Halt, Slice, trace_origin};
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::notation::short;
use crate::study::{Place, Study};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A vehicle that has no row for this long has left, whatever a shorter gap means.
const LONGEST_GAP_S: f64 = 3600.0;

/// A whole trace in memory, in time order.
#[derive(Clone, Debug)]
pub struct Rows {
    rows: Arc<Vec<Row>>,
    /// If vehicles are held: for each row, until when.
    held_until_s: Option<Arc<Vec<f64>>>,
    names: Vec<String>,
    warnings: Vec<Diagnostic>,
}

impl Rows {
    /// `None` if there are more than `most`.
    pub fn read(study: &Study, most: usize) -> Result<Option<Self>> {
        let mut reader = RowReader::open(study)?;
        let mut rows = Vec::new();
        while let Some(row) = reader.next()? {
            if rows.len() == most {
                return Ok(None);
            }
            rows.push(row);
        }
        rows.sort_by(|a, b| (a.time_s + 0.0).total_cmp(&(b.time_s + 0.0)));
        let RowReader { names, log, .. } = reader;
        Ok(Some(Self { rows: Arc::new(rows), held_until_s: None, names, warnings: log.warnings }))
    }

    /// Each row holds until its vehicle's next one. The last holds for as long as the one before,
    /// if that was held at all.
    pub fn holding(self) -> Self {
        let mut until_s: Vec<f64> = self.rows.iter().map(|row| row.time_s).collect();
        let mut last_rows: Vec<Option<usize>> = vec![None; self.names.len()];
        let mut cleared_s = f64::NEG_INFINITY;
        let mut previous_s = f64::NEG_INFINITY;
        let mut index = 0;
        for slice in self.rows.chunk_by(|a, b| a.time_s == b.time_s) {
            let time_s = slice[0].time_s;
            for row in slice {
                let vehicle = row.demand.map(|demand| demand.vehicle as usize);
                if let Some(last) = vehicle.and_then(|vehicle| last_rows[vehicle].replace(index)) {
                    let last_s = self.rows[last].time_s;
                    if last_s > cleared_s && time_s - last_s < LONGEST_GAP_S {
                        until_s[last] = time_s;
                        until_s[index] += if last_s < previous_s { time_s - last_s } else { 0.0 };
                    }
                }
                index += 1;
            }
            if slice.iter().all(|row| row.demand.is_none()) {
                cleared_s = time_s;
            }
            previous_s = time_s;
        }
        Self { held_until_s: Some(Arc::new(until_s)), ..self }
    }

    pub fn places_if_few(&self) -> Vec<Place> {
        let rows = if self.rows.len() <= super::SHORT_ROWS { &self.rows[..] } else { &[] };
        rows.iter().filter_map(|row| Some(row.demand?.place)).collect()
    }
}

enum Feed<'a> {
    File(Box<RowReader<'a>>),
    Memory(&'a Rows, usize),
}

pub struct TraceSource<'a> {
    study: &'a Study,
    feed: Feed<'a>,
    /// The first row of the next slice.
    ahead: Option<Row>,
    slices: u64,
    last_step_s: f64,
    /// For each vehicle, the last slice that it was in.
    seen_in: Vec<u64>,
    sampling: Sampling,
    /// The vehicles that are held, and until when.
    held: Vec<(f64, Demand)>,
    /// The last time that had no traffic at all.
    cleared_s: f64,
    absent: Option<u32>,
    /// How often each step occurs, by the leading bits of its value.
    steps: BTreeMap<u64, (u64, f64)>,
    /// The longest step and when it starts.
    longest: (f64, f64),
}

impl<'a> TraceSource<'a> {
    pub fn streamed(study: &'a Study) -> Result<Self> {
        Ok(Self::new(study, Feed::File(Box::new(RowReader::open(study)?))))
    }

    pub fn held(study: &'a Study, rows: &'a Rows) -> Self {
        Self::new(study, Feed::Memory(rows, 0))
    }

    fn new(study: &'a Study, feed: Feed<'a>) -> Self {
        let last_step_s = f64::INFINITY;
        Self {
            study,
            feed,
            ahead: None,
            slices: 0,
            last_step_s,
            seen_in: Vec::new(),
            sampling: Sampling::default(),
            held: Vec::new(),
            cleared_s: f64::NEG_INFINITY,
            absent: None,
            steps: BTreeMap::new(),
            longest: (0.0, 0.0),
        }
    }

    fn row(&mut self) -> Result<Option<Row>> {
        match &mut self.feed {
            Feed::File(reader) => reader.next(),
            Feed::Memory(held, next) => {
                Ok(held.rows.get(std::mem::replace(next, *next + 1)).copied())
            }
        }
    }

    pub fn next(&mut self, slice: &mut Slice) -> std::result::Result<bool, Halt> {
        let origin = || trace_origin(self.study);
        if self.slices == limits::SLICES {
            return Err(origin()
                .says(
                    format!("the trace is over the limit of {} slices", limits::SLICES),
                    "split it",
                )
                .into());
        }
        if self.slices == 0 {
            let empty = origin()
                .says("the trace has no rows", "add some, or remove `trace` from the study");
            self.ahead = Some(self.row()?.ok_or(empty)?);
        }
        let Some(Row { time_s, .. }) = self.ahead else { return Ok(false) };
        self.slices += 1;
        let first = slice.demands.len();
        let mut to_hold = Vec::new();
        while let Some(row) = self.ahead.filter(|row| row.time_s == time_s) {
            if let Some(demand) = row.demand {
                self.meet(time_s, &demand)?;
                slice.demands.push(demand);
                to_hold.extend(self.held_until_s().map(|until_s| (until_s, demand)));
            }
            self.ahead = self.row()?;
        }
        if slice.demands.len() == first {
            self.cleared_s = time_s;
            self.held.clear();
        }

        const ROUNDING_S: f64 = 1e-6;
        self.held.retain(|(until_s, demand)| {
            *until_s > time_s + ROUNDING_S && self.seen_in[demand.vehicle as usize] != self.slices
        });
        for (_, demand) in &self.held {
            self.seen_in[demand.vehicle as usize] = self.slices;
            slice.demands.push(*demand);
        }
        self.held.extend(to_hold);

        match self.ahead {
            Some(next) if next.time_s < time_s => return Err(Halt::OutOfOrder),
            Some(next) => self.note_step(time_s, next.time_s - time_s),
            None => {}
        }
        (slice.time_s, slice.duration_s) = (time_s, self.last_step_s);
        Ok(true)
    }

    /// Takes note of a vehicle's row.
    fn meet(&mut self, time_s: f64, demand: &Demand) -> std::result::Result<(), Diagnostic> {
        let vehicle = demand.vehicle as usize;
        self.seen_in.resize(self.seen_in.len().max(vehicle + 1), 0);
        let last_in = std::mem::replace(&mut self.seen_in[vehicle], self.slices);
        if last_in == self.slices {
            let cause =
                format!("duplicate row: `{}` stands twice at {time_s} s", self.names()[vehicle]);
            let origin = super::origin_of(self.study, demand);
            return Err(origin.says(cause, "give each vehicle one row for each time"));
        }

        let was_there = last_in + 1 == self.slices;
        let is_recent = |last_s: f64| last_s > self.cleared_s && time_s - last_s < LONGEST_GAP_S;
        if !was_there && self.sampling.last_s(demand.vehicle).is_some_and(is_recent) {
            self.absent.get_or_insert(demand.vehicle);
        }
        self.sampling.add(time_s, demand, was_there);
        Ok(())
    }

    /// Of the row that was read last, if vehicles are held.
    fn held_until_s(&self) -> Option<f64> {
        let Feed::Memory(rows, next) = &self.feed else { return None };
        Some(rows.held_until_s.as_ref()?[next - 1])
    }

    pub fn fidelity(&self) -> Fidelity {
        Fidelity {
            coarse: self.sampling.coarse(),
            absent: self.absent.map(|vehicle| self.names()[vehicle as usize].clone()),
            ..Fidelity::default()
        }
    }

    fn note_step(&mut self, time_s: f64, step_s: f64) {
        self.last_step_s = step_s;
        self.steps.entry(step_s.to_bits() >> 44).or_insert((0, step_s)).0 += 1;
        if step_s > self.longest.0 {
            self.longest = (step_s, time_s);
        }
    }

    pub fn names(&self) -> &[String] {
        match &self.feed {
            Feed::File(reader) => &reader.names,
            Feed::Memory(held, _) => &held.names,
        }
    }

    pub fn progress(&self) -> f64 {
        match &self.feed {
            Feed::File(reader) => reader.progress(),
            Feed::Memory(held, next) => (*next as f64 / held.rows.len().max(1) as f64).min(1.0),
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = match &self.feed {
            Feed::File(reader) => reader.log.warnings.clone(),
            Feed::Memory(held, _) => held.warnings.clone(),
        };
        let mut below = 0;
        let median = self.steps.values().find(|step| {
            below += step.0;
            2 * below + 1 >= self.slices
        });
        if let Some(&(_, median_s)) = median.filter(|median| self.longest.0 > 10.000_001 * median.1)
        {
            let [step, start, median] =
                [self.longest.0, self.longest.1, median_s].map(|s| short(s, 3));
            warnings.push(trace_origin(self.study).says(
                format!("the slice at {start} s lasts {step} s, over ten times the median step of {median} s, and its vehicles draw all that time"),
                "if there is no traffic in the gap, add a row with a time and nothing else where the gap starts",
            ));
        }
        warnings
    }
}
