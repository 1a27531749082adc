//! A fault at one place after another.

use super::{Bound, Protected};
use crate::error::Result;
use crate::simulation::{Control, Model, Probe, Watch, explain};
use crate::study::{Conductor, Draw, Place, SAME_PLACE_M, Study};
use crate::traffic::{Demand, Slice};
use rayon::prelude::*;

/// One fault with all breakers closed.
#[derive(Clone, Debug)]
pub struct Shot {
    pub place: Place,
    pub section: usize,
    pub fault_a: f64,
    pub feeders_a: Vec<f32>,
    pub touch_v: f64,
    pub touch_at: Place,
}

pub struct Sweep<'a> {
    model: &'a Model,
    /// For each section that is fed, from one end to the other.
    pub shots: Vec<Vec<Shot>>,
}

pub fn fault_at(study: &Study, place: Place) -> Vec<Demand> {
    let draw = Draw::Fault {
        siemens: (1.0 / study.faults.ohm.unwrap_or(0.0).max(1e-8)) as f32,
        arc_v: study.faults.arc_v.unwrap_or(0.0) as f32,
    };
    vec![Demand { vehicle: 0, taper: 0, line: 0, place, draw }]
}

/// A vehicle at a cut is on its higher side, so a fault at a section's end stands just short of it.
fn place_in(model: &Model, section: usize, fraction: f64) -> Place {
    let section = &model.network.sections[section];
    let place = section.place(fraction);
    Place { at_m: place.at_m.min(section.to_m - 1.01 * SAME_PLACE_M).max(section.from_m), ..place }
}

pub fn shoot(model: &Model, probe: &mut Probe, place: Place) -> Result<Shot> {
    let demands = fault_at(&model.study, place);
    let record = probe.solve(demands.clone()).map_err(|failure| {
        explain(model, &Slice { demands, ..Slice::default() }, &["the fault".into()], &failure)
    })?;
    let touch = record.watched[Watch::Touch as usize].0;
    Ok(Shot {
        place,
        section: model.network.section_at(place),
        fault_a: record.vehicles[0].current_a,
        feeders_a: record.feeders_a.iter().map(|amps| *amps as f32).collect(),
        touch_v: touch.map_or(0.0, |peak| peak.value),
        touch_at: touch.map_or(place, |peak| peak.place),
    })
}

impl<'a> Sweep<'a> {
    pub fn new(model: &'a Model, control: Control) -> Result<Self> {
        let count = model.network.sections.len();
        let along = |section: usize| {
            crate::simulation::go_on(control, section as f64 / count as f64)?;
            let (mut probe, steps) = (
                Probe::new(model),
                (model.network.sections[section].length_m() / 100.0).ceil().clamp(2.0, 40.0) as u32,
            );
            let places = (0..=steps)
                .filter(|_| model.is_fed(section))
                .map(|step| place_in(model, section, f64::from(step) / f64::from(steps)));
            places.map(|place| shoot(model, &mut probe, place)).collect::<Result<Vec<_>>>()
        };
        let shots: Vec<_> = (0..count).into_par_iter().map(along).collect();
        Ok(Self { model, shots: shots.into_iter().collect::<Result<_>>()? })
    }

    /// The feeders from a busbar to the line, or where there are none the tie breakers, each with
    /// the range of faults in its district.
    pub fn protected(&self) -> Result<Vec<Protected>> {
        let study = &self.model.study;
        let supplies = |feeder: &usize| {
            study.feeders[*feeder]
                .ends
                .iter()
                .any(|end| matches!(end, crate::study::Terminal::Bus(_)))
        };
        let pairs: Vec<_> = self
            .model
            .districts
            .iter()
            .flat_map(|district| {
                let by_ties = !district.feeders.iter().any(supplies);
                let protects =
                    move |f: &usize| supplies(f) || by_ties && study.feeders[*f].trip_a.is_some();
                district.feeders.iter().copied().filter(protects).map(move |f| (f, district))
            })
            .collect();
        let range = |&(feeder, district): &(usize, &crate::simulation::District)| {
            let inwards = if study.feeders[feeder].ends[1].conductor() == Some(Conductor::Line) {
                1.0
            } else {
                -1.0
            };
            let amps = |shot: &Shot| {
                let amps = f64::from(shot.feeders_a[feeder]);
                if supplies(&feeder) {
                    inwards * self.model.circuit.spans[shot.section].polarity * amps
                } else {
                    amps.abs()
                }
            };
            let shots: Vec<&Shot> =
                district.sections.iter().flat_map(|section| &self.shots[*section]).collect();
            let [Some(lowest), Some(highest)] = [1.0, -1.0].map(|sign| {
                shots.iter().min_by(|a, b| (sign * amps(a)).total_cmp(&(sign * amps(b))))
            }) else {
                return Ok(None);
            };
            // A tie that only leads on to a further district.
            if !supplies(&feeder) && amps(highest) < 1.0 {
                return Ok(None);
            }
            let [lowest, highest] = [(lowest, 1.0), (highest, -1.0)]
                .map(|(start, sign)| self.refine(start, &|shot| sign * amps(shot)));
            let bound =
                |shot: Shot| Bound { amps: amps(&shot), place: shot.place, rise_a_per_s: None };
            let currents_a = shots.iter().map(|shot| (shot.place, amps(shot))).collect();
            Ok(Some(Protected {
                feeder,
                lowest: bound(lowest?),
                highest: bound(highest?),
                peak_load_a: None,
                currents_a,
            }))
        };
        let found: Vec<Result<Option<Protected>>> = pairs.par_iter().map(range).collect();
        let mut feeders: Vec<_> =
            found.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
        feeders.sort_by_key(|protected| protected.feeder);
        Ok(feeders)
    }

    /// In a ring the least current lies between the samples. Halving steps close in on it.
    fn refine(&self, start: &Shot, value: &dyn Fn(&Shot) -> f64) -> Result<Shot> {
        let (network, mut probe, mut best) =
            (&self.model.network, Probe::new(self.model), start.clone());
        let node_at = |shot: &Shot| {
            [0, 1].into_iter().find(|end| {
                (network.sections[shot.section].fraction(shot.place.at_m) - *end as f64).abs()
                    < 1e-3
            })
        };
        let node = node_at(start).map(|end| network.sections[start.section].line[end]);
        let meeting =
            self.shots.iter().flat_map(|shots| shots.first().into_iter().chain(shots.last()));
        let twins = meeting.filter(|shot| {
            node.is_some()
                && node_at(shot).map(|end| network.sections[shot.section].line[end]) == node
        });
        for from in twins.chain(node.is_none().then_some(start)) {
            let (mut own, mut step) =
                (from.clone(), 0.5 / (self.shots[from.section].len() - 1) as f64);
            for _ in 0..8 {
                let fraction = network.sections[from.section].fraction(own.place.at_m);
                for trial in [fraction - step, fraction + step]
                    .into_iter()
                    .filter(|x| (0.0..=1.0).contains(x))
                {
                    let shot =
                        shoot(self.model, &mut probe, place_in(self.model, from.section, trial))?;
                    own = if value(&shot) < value(&own) { shot } else { own };
                }
                step /= 2.0;
            }
            best = if value(&own) < value(&best) { own } else { best };
        }
        Ok(best)
    }
}
