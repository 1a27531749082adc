//! The traffic of a study, of whichever kind, ready to be played any number of times.

use super::slice::{Slice, trace_origin};
use super::timetable::{Plan, Window};
use super::trace::Rows;
use crate::error::Result;
use crate::limits::UNSORTED_ROWS;
use crate::study::format::Gaps;
use crate::study::{Place, Study};
use std::sync::{Arc, OnceLock};

/// A trace of no more rows is held in memory, and its places become places of the profile.
const SHORT_ROWS: usize = 4000;
/// A trace whose file is smaller than this is held in memory if many runs are to share it.
const SHARED_BYTES: u64 = 100 << 20;

#[derive(Clone, Debug)]
pub enum Traffic {
    /// Fixed loads alone.
    Steady,
    /// A trace that is read from its file as the run goes.
    /// If it proves to be out of time order, the sorted rows are kept here for later passes.
    Streamed(Arc<OnceLock<Rows>>),
    /// A trace in memory.
    Held(Rows),
    /// The number of the repeat chooses the random spread.
    Timetable { plan: Arc<Plan>, repeat: u32 },
    /// A few slices that stand for a whole run, with the names of all its vehicles.
    Sampled { slices: Arc<[Slice]>, names: Arc<[String]> },
}

impl Traffic {
    pub fn new(study: &Study) -> Result<Self> {
        if !study.services.is_empty() {
            return Ok(Self::Timetable { plan: Arc::new(Plan::new(study)?), repeat: 0 });
        }
        let Some(trace) = &study.trace else { return Ok(Self::Steady) };
        if trace.keys.gaps == Some(Gaps::Hold) {
            return Self::holding(study);
        }

        Ok(match Rows::read(study, SHORT_ROWS)? {
            Some(rows) => Self::Held(rows),
            None => Self::Streamed(Arc::default()),
        })
    }

    /// The study's trace, with each vehicle staying as it was from one of its rows to the next.
    pub fn holding(study: &Study) -> Result<Self> {
        let rows = Rows::read(study, UNSORTED_ROWS)?.ok_or_else(|| {
            trace_origin(study).says(
                format!(
                    "a trace whose vehicles are held is over the limit of {UNSORTED_ROWS} rows"
                ),
                "log all vehicles at the same times, and add `gaps = \"gone\"`",
            )
        })?;
        Ok(Self::Held(rows.holding()))
    }

    /// The same timetable in another window. Other traffic stays as it is.
    pub fn over(&self, study: &Study, start_s: f64, end_s: f64) -> Result<Self> {
        let Self::Timetable { plan, repeat } = self else { return Ok(self.clone()) };
        let moved = plan.within(study, Window { start_s, end_s })?;
        Ok(Self::Timetable { plan: Arc::new(moved), repeat: *repeat })
    }

    /// The timetable over a stretch of time and a margin on either side.
    pub fn around(&self, study: &Study, [start_s, end_s]: [f64; 2], margin_s: f64) -> Result<Self> {
        let wider = Window { start_s, end_s }.widened(&study.timing, margin_s);
        self.over(study, wider.start_s, wider.end_s)
    }

    /// The timetable in a window so much wider that it holds the whole of each trip of its own.
    pub fn with_whole_trips(&self, study: &Study) -> Result<Self> {
        let Self::Timetable { plan, repeat } = self else { return Ok(self.clone()) };
        Ok(Self::Timetable { plan: plan.with_whole_trips(study)?, repeat: *repeat })
    }

    /// The same, held in memory if it is of moderate length, for many runs to share.
    pub fn held(self, study: &Study) -> Result<Self> {
        if let Some(plan) = self.plan() {
            plan.hold(study);
        } else if study.trace.as_ref().is_some_and(|trace| trace.file.bytes < SHARED_BYTES) {
            self.sorted(study)?;
        }
        Ok(self)
    }

    /// Reads a streamed trace into memory, in time order.
    pub fn sorted(&self, study: &Study) -> Result<&Self> {
        let Self::Streamed(sorted) = self else { return Ok(self) };
        let rows = Rows::read(study, UNSORTED_ROWS)?.ok_or_else(|| {
            let cause = format!(
                "the trace is out of time order and over the limit of {UNSORTED_ROWS} rows"
            );
            trace_origin(study).says(cause, "sort it by time")
        })?;
        sorted.get_or_init(|| rows);
        Ok(self)
    }

    pub fn plan(&self) -> Option<&Plan> {
        if let Self::Timetable { plan, .. } = self { Some(plan) } else { None }
    }

    /// The traffic of each repeat of the random spread; without a spread there is one.
    pub fn repeats(&self, study: &Study) -> Vec<Self> {
        let (Self::Timetable { plan, .. }, Some(spread)) = (self, &study.timing.spread) else {
            return vec![self.clone()];
        };
        (0..spread.repeats).map(|repeat| Self::Timetable { plan: plan.clone(), repeat }).collect()
    }

    /// Places that vehicles are known to stand at, and that profiles should therefore include.
    pub fn known_places(&self) -> Vec<Place> {
        match self {
            Self::Held(rows) if rows.count() <= SHORT_ROWS => rows.places(),
            _ => Vec::new(),
        }
    }
}
