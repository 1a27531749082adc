//! A few slices of all repeats, on which a search can compare designs. No verdict rests on them.
//!
//! A sample has too little of any one trip to judge it. So its vehicles are named for the stretch
//! that they are on, and a trip is known by how much of its energy it asks for on each.

use super::prepared::Traffic;
use super::slice::{Demand, Halt, Slice};
use crate::error::Result;
use crate::index::TrackIndex;
use crate::study::{Draw, Study};
use std::collections::{BTreeMap, HashMap};

/// Each slice of a sample lasts this long, so that no RMS window and no lasting limit falls within it.
const SLICE_S: f64 = 1.0;
/// Its multiples fall evenly between 0 and 1 with no period, so no headway can keep step with them.
const GOLDEN_SHARE: f64 = 0.618_033_988_749_895;
const STRETCH_M: f64 = 400.0;

#[derive(Clone, Debug)]
pub struct Sample {
    pub traffic: Traffic,
    /// For each of its vehicles, the number of its stretch.
    pub stretch_of: Vec<usize>,
    pub stretch_count: usize,
    /// For each service, each vehicle of a trace and each fixed load.
    pub trips: Vec<Vec<Asked>>,
}

/// What a trip asks for on one stretch.
#[derive(Clone, Copy, Debug)]
pub struct Asked {
    pub stretch: usize,
    pub joules: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stretch {
    /// A fixed load has one to itself.
    OfLoad(u32),
    OfTrack(TrackIndex, i64),
}

/// Numbers the stretches, and the vehicles that stand for those on them.
struct Naming<'a> {
    study: &'a Study,
    stretches: HashMap<Stretch, usize>,
    /// For each stretch, one for each vehicle that it has had at once.
    vehicles: Vec<Vec<u32>>,
    stretch_of: Vec<usize>,
}

impl Traffic {
    /// About `count` slices at even times, and those of each repeat at the times `also_s`.
    /// `None` if the traffic has no more than `most_whole` slices, and so is best run whole.
    pub fn sample(
        &self,
        study: &Study,
        count: usize,
        most_whole: usize,
        also_s: &[f64],
    ) -> Result<Option<Sample>> {
        // Trains that feel the voltage cannot be played alone.
        let mut study = study.clone();
        study.timing.coupled = false;
        let repeats = self.repeats(&study);

        let mut span = Span::default();
        self.play(&study, |slice| span.add(slice))?;
        if span.slices * repeats.len() <= most_whole {
            return Ok(None);
        }

        let mut naming = Naming::new(&study);
        let mut slices = Vec::new();
        for (number, repeat) in repeats.iter().enumerate() {
            let parts = (number..count).step_by(repeats.len());
            let mut wanted_s: Vec<f64> = parts.map(|part| span.time_s(part, count)).collect();
            wanted_s.extend(also_s);
            wanted_s.sort_by(f64::total_cmp);

            repeat.play(&study, |slice| {
                let before = |end_s: f64| wanted_s.partition_point(|time_s| *time_s < end_s);
                for _ in before(slice.time_s)..before(slice.time_s + slice.duration_s) {
                    let demands = naming.renamed(&slice.demands);
                    slices.push(Slice { time_s: 0.0, duration_s: SLICE_S, demands });
                }
            })?;
        }

        // Slices are solved eight at a time, and the slowest way that any of them needs.
        let net_w =
            |slice: &Slice| -> f64 { slice.demands.iter().map(|own| watts(own, &study)).sum() };
        slices.sort_by_cached_key(|slice| net_w(slice) as i64);
        for (number, slice) in slices.iter_mut().enumerate() {
            slice.time_s = number as f64 * SLICE_S;
        }

        let trips = self.trips(&study, &naming)?;
        let names: Vec<String> = naming.stretch_of.iter().map(ToString::to_string).collect();
        Ok(Some(Sample {
            traffic: Self::Sampled { slices: slices.into(), names: names.into() },
            stretch_count: naming.vehicles.len(),
            stretch_of: naming.stretch_of,
            trips,
        }))
    }

    /// A trace must be [held](Self::held) if it is out of order.
    fn play(&self, study: &Study, mut see: impl FnMut(&Slice)) -> Result<()> {
        let mut source = self.source(study)?;
        let mut slice = Slice::default();
        loop {
            match source.next(&mut slice) {
                Ok(true) => see(&slice),
                Ok(false) => return Ok(()),
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::OutOfOrder) => {
                    let cause = "the trace is out of time order, and too long to be held";
                    return Err(study.origin.says(cause, "sort it by time").into());
                }
            }
        }
    }

    /// Of the stretches that the sample has. A service that runs in the window counts with whole trips.
    fn trips(&self, study: &Study, naming: &Naming) -> Result<Vec<Vec<Asked>>> {
        let is_a_train = |demand: &Demand| {
            self.plan().is_some() && demand.vehicle as usize >= study.point_loads.len()
        };
        let trip_of = |demand: &Demand| match is_a_train(demand) {
            true => study.point_loads.len() as u32 + demand.line,
            false => demand.vehicle,
        };

        let mut trips: BTreeMap<u32, BTreeMap<usize, f64>> = BTreeMap::new();
        self.play(study, |slice| {
            for demand in &slice.demands {
                trips.entry(trip_of(demand)).or_default();
            }
        })?;

        // A window that is too long to be widened has hardly a trip that it cuts.
        let whole = self.with_whole_trips(study).unwrap_or_else(|_| self.clone());
        whole.play(study, |slice| {
            for demand in &slice.demands {
                let watts = watts(demand, study);
                if watts > 0.0
                    && let Some(trip) = trips.get_mut(&trip_of(demand))
                    && let Some(stretch) = naming.stretches.get(&naming.stretch(demand))
                {
                    *trip.entry(*stretch).or_default() += watts * slice.duration_s;
                }
            }
        })?;

        let asked = |(stretch, joules)| Asked { stretch, joules };
        Ok(trips.into_values().map(|trip| trip.into_iter().map(asked).collect()).collect())
    }
}

/// At the nominal voltage.
fn watts(demand: &Demand, study: &Study) -> f64 {
    match demand.draw {
        Draw::Kw(kw) => 1000.0 * kw,
        Draw::Amps(amps) => amps * study.nominal_v,
        _ => 0.0,
    }
}

impl<'a> Naming<'a> {
    fn new(study: &'a Study) -> Self {
        Self { study, stretches: HashMap::new(), vehicles: Vec::new(), stretch_of: Vec::new() }
    }

    fn stretch(&self, demand: &Demand) -> Stretch {
        if (demand.vehicle as usize) < self.study.point_loads.len() {
            return Stretch::OfLoad(demand.vehicle);
        }
        Stretch::OfTrack(demand.place.track, (demand.place.at_m / STRETCH_M).floor() as i64)
    }

    /// The fixed loads come first in the first slice, and so keep their numbers.
    fn renamed(&mut self, demands: &[Demand]) -> Vec<Demand> {
        let mut taken: HashMap<usize, usize> = HashMap::new();
        let mut renamed = Vec::new();
        for demand in demands {
            let next = self.stretches.len();
            let stretch = *self.stretches.entry(self.stretch(demand)).or_insert(next);
            self.vehicles.resize(self.stretches.len(), Vec::new());

            let rank = taken.entry(stretch).or_default();
            if *rank == self.vehicles[stretch].len() {
                self.vehicles[stretch].push(self.stretch_of.len() as u32);
                self.stretch_of.push(stretch);
            }
            renamed.push(Demand { vehicle: self.vehicles[stretch][*rank], ..*demand });
            *rank += 1;
        }
        renamed
    }
}

/// The time that one repeat covers.
#[derive(Default)]
struct Span {
    slices: usize,
    start_s: f64,
    end_s: f64,
}

impl Span {
    fn add(&mut self, slice: &Slice) {
        if self.slices == 0 {
            self.start_s = slice.time_s;
        }
        self.slices += 1;
        self.end_s = slice.time_s + slice.duration_s;
    }

    /// A time within one of `count` equal parts.
    fn time_s(&self, part: usize, count: usize) -> f64 {
        let within = (part as f64 * GOLDEN_SHARE).fract();
        self.start_s + (part as f64 + within) / count as f64 * (self.end_s - self.start_s)
    }
}
