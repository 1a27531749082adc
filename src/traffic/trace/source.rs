//! The rows of a trace, grouped into slices. Each lasts until the next, and the last as long as
//! the one before.

use super::presence::{Held, Presence};
use super::reader::{Row, RowReader};
use super::rows::Rows;
use super::steps::Steps;
use crate::error::{self, Diagnostic};
use crate::limits;
use crate::study::Study;
use crate::traffic::fidelity::Fidelity;
use crate::traffic::slice::{Demand, Halt, Slice, origin_of, trace_origin};

/// Where the rows come from.
enum Input<'a> {
    File(Box<RowReader<'a>>),
    Memory { rows: &'a Rows, next: usize },
}

impl Input<'_> {
    #[inline(always)]
    fn next_row(&mut self) -> error::Result<Option<Row>> {
        match self {
            Self::File(reader) => reader.next(),
            Self::Memory { rows, next } => {
                let row = rows.get(*next);
                *next += 1;
                Ok(row)
            }
        }
    }

    /// Of the row that was read last, if vehicles are held.
    fn held_until_s(&self) -> Option<f64> {
        match self {
            Self::File(_) => None,
            Self::Memory { rows, next } => rows.held_until_s(next - 1),
        }
    }
}

pub struct TraceSource<'a> {
    study: &'a Study,
    input: Input<'a>,
    /// The first row of the next slice.
    ahead: Option<Row>,
    presence: Presence,
    steps: Steps,
}

impl<'a> TraceSource<'a> {
    pub fn streamed(study: &'a Study) -> error::Result<Self> {
        let reader = RowReader::open(study)?;
        Ok(Self::new(study, Input::File(Box::new(reader))))
    }

    pub fn held(study: &'a Study, rows: &'a Rows) -> Self {
        Self::new(study, Input::Memory { rows, next: 0 })
    }

    fn new(study: &'a Study, input: Input<'a>) -> Self {
        Self { study, input, ahead: None, presence: Presence::new(), steps: Steps::new() }
    }

    /// Adds the vehicles of the next time to `slice`; false at the end.
    pub fn next(&mut self, slice: &mut Slice) -> Result<bool, Halt> {
        if self.presence.slice == limits::SLICES {
            let cause = format!("the trace is over the limit of {} slices", limits::SLICES);
            return Err(trace_origin(self.study).says(cause, "split it").into());
        }
        if self.presence.slice == 0 {
            self.ahead = Some(self.first_row()?);
        }
        let Some(Row { time_s, .. }) = self.ahead else { return Ok(false) };

        self.presence.slice += 1;
        self.gather(time_s, &mut slice.demands)?;

        if let Some(next) = self.ahead {
            if next.time_s < time_s {
                return Err(Halt::OutOfOrder);
            }
            self.steps.add(time_s, next.time_s);
        }
        slice.time_s = time_s;
        slice.duration_s = self.steps.last_s;
        Ok(true)
    }

    fn first_row(&mut self) -> error::Result<Row> {
        self.input.next_row()?.ok_or_else(|| {
            let remedy = "add some, or remove `trace` from the study";
            trace_origin(self.study).says("the trace has no rows", remedy).into()
        })
    }

    /// Adds the rows of one time, and then the vehicles that are held from earlier times.
    fn gather(&mut self, time_s: f64, demands: &mut Vec<Demand>) -> error::Result<()> {
        let point_loads = demands.len();
        let mut to_hold = Vec::new();
        if let Some(Row { demand: Some(first), .. }) = self.ahead.take() {
            self.admit(time_s, first, demands, &mut to_hold)?;
        }
        while let Some(row) = self.input.next_row()? {
            if row.time_s != time_s {
                self.ahead = Some(row);
                break;
            }
            if let Some(demand) = row.demand {
                self.admit(time_s, demand, demands, &mut to_hold)?;
            }
        }

        if demands.len() == point_loads {
            self.presence.clear(time_s);
        }
        self.presence.add_held(time_s, demands);
        self.presence.hold(to_hold);
        Ok(())
    }

    /// For the row that was read last.
    #[inline(always)]
    fn admit(
        &mut self,
        time_s: f64,
        demand: Demand,
        demands: &mut Vec<Demand>,
        to_hold: &mut Vec<Held>,
    ) -> error::Result<()> {
        if self.presence.meet(time_s, &demand).is_err() {
            return Err(self.duplicate(time_s, demand).into());
        }
        demands.push(demand);
        if let Some(until_s) = self.input.held_until_s() {
            to_hold.push(Held { demand, until_s });
        }
        Ok(())
    }

    fn duplicate(&self, time_s: f64, demand: Demand) -> Diagnostic {
        let name = &self.names()[demand.vehicle as usize];
        origin_of(self.study, &demand).says(
            format!("duplicate row: `{name}` stands twice at {time_s} s"),
            "give each vehicle one row for each time",
        )
    }

    pub fn names(&self) -> &[String] {
        match &self.input {
            Input::File(reader) => &reader.names,
            Input::Memory { rows, .. } => &rows.names,
        }
    }

    pub fn progress(&self) -> f64 {
        match &self.input {
            Input::File(reader) => reader.progress(),
            Input::Memory { rows, next } => (*next as f64 / rows.count().max(1) as f64).min(1.0),
        }
    }

    pub fn fidelity(&self) -> Fidelity {
        Fidelity {
            coarse: self.presence.sampling.coarse(),
            absent: self.presence.absent.map(|vehicle| self.names()[vehicle as usize].clone()),
            ..Fidelity::default()
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = match &self.input {
            Input::File(reader) => reader.log.warnings.clone(),
            Input::Memory { rows, .. } => rows.warnings.clone(),
        };
        if let Some(gap) = self.steps.gap_warning(self.presence.slice, &trace_origin(self.study)) {
            warnings.push(gap);
        }
        warnings
    }
}
