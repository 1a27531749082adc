//! Short circuits from line to rail, with no traffic.

mod protection;
mod sweep;

use super::Case;
use crate::error::{ErrorKind, Result};
use crate::rules::Check;
use crate::simulation::{Control, Model};
use crate::study::{Make, Place, Study};
use crate::traffic::Traffic;
pub use sweep::Shot;
use sweep::{Sweep, fault_at};

/// One end of the range of a feeder's fault currents.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub amps: f64,
    pub place: Place,
    /// At the first instant, if the study has inductances.
    pub rise_a_per_s: Option<f64>,
}

impl Bound {
    /// i = I·(1 − exp(−t/τ)) with τ = I/(di/dt). This is exact for one loop and an estimate in a mesh.
    pub fn amps_after(&self, seconds: f64) -> Option<f64> {
        Some(-self.amps * (-seconds * self.rise_a_per_s? / self.amps).exp_m1())
    }
}

#[derive(Clone, Debug)]
pub struct Protected {
    pub feeder: usize,
    pub lowest: Bound,
    pub highest: Bound,
    /// `None` if the study has no load, or no solution with it.
    pub peak_load_a: Option<f64>,
    /// The faults of its district, as (place, current through this feeder).
    pub currents_a: Vec<(Place, f64)>,
}

/// A fault that still draws current when every breaker that sees enough has opened.
#[derive(Clone, Debug)]
pub struct Uncleared {
    pub place: Place,
    pub amps: f64,
    /// The breakers that feed it, with their currents.
    pub through: Vec<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub struct FaultStudy {
    pub model: Model,
    pub feeders: Vec<Protected>,
    pub uncleared: Vec<Uncleared>,
    /// The fault with the greatest touch voltage.
    pub worst_touch: Option<Shot>,
    pub checks: Vec<Check>,
}

impl FaultStudy {
    /// The factors on the peak load and on the lowest fault between which a setting must lie.
    pub fn margins(&self) -> [f64; 2] {
        let keys = &self.model.study.faults;
        [
            1.0 + keys.load_margin_percent.unwrap_or(10.0) / 100.0,
            1.0 - keys.fault_margin_percent.unwrap_or(20.0) / 100.0,
        ]
    }

    /// A round setting in the geometric middle of that range, if there is one.
    pub fn suggested_a(&self, feeder: &Protected) -> Option<f64> {
        let (low_a, high_a) =
            (feeder.peak_load_a? * self.margins()[0], feeder.lowest.amps * self.margins()[1]);
        let middle_a = (low_a.max(high_a / 4.0) * high_a).sqrt();
        [100.0, 10.0, 1.0]
            .into_iter()
            .map(|step| (middle_a / step).round() * step)
            .find(|amps| *amps > 0.0 && (low_a..=high_a).contains(amps))
    }
}

fn without_traffic(study: &Study) -> Study {
    let mut study = study.clone();
    (study.point_loads, study.even_loads, study.pipes, study.illustrated) =
        (Vec::new(), Vec::new(), Vec::new(), false);
    study
}

const OHM_PER_MH: f64 = 0.01;

/// At the first instant no current flows, so inductance alone opposes the voltage. With each
/// millihenry as [`OHM_PER_MH`], which keeps the values in the solver's usual range, the currents
/// are rates of rise.
fn inductive(study: &Study) -> Option<Study> {
    let stated =
        study.tracks.iter().map(|t| t.loop_mh_per_km).chain(study.feeders.iter().map(|f| f.mh));
    stated.chain(study.substations.iter().map(|s| s.internal_mh)).flatten().find(|mh| *mh > 0.0)?;
    let mut study = study.insulated().unwrap_or_else(|| study.clone());
    for track in &mut study.tracks {
        let half_per_km = (OHM_PER_MH * track.loop_mh_per_km.unwrap_or(0.0) / 2.0).max(1e-6);
        (track.line_ohm_per_km, track.rail_ohm_per_km, track.joints) =
            (half_per_km, half_per_km, None);
    }
    study.feeders.iter_mut().for_each(|f| {
        (f.make, f.resistor_ohm) = (Make::Ohm(OHM_PER_MH * f.mh.unwrap_or(0.0)), 0.0)
    });
    study.substations.iter_mut().for_each(|substation| {
        substation.internal_ohm = OHM_PER_MH * substation.internal_mh.unwrap_or(0.0)
    });
    study.bonds.iter_mut().for_each(|bond| bond.ohm = 0.0);
    study
        .joints
        .iter_mut()
        .for_each(|joint| (joint.ohm, joint.surveyed_ohm) = (joint.ohm.map(|_| 0.0), 0.0));
    (study.boosters, study.stores, study.faults.ohm) = (Vec::new(), Vec::new(), None);
    Some(study)
}

pub fn analyse(study: &Study, control: Control) -> Result<FaultStudy> {
    let model = Model::new(without_traffic(study), &Traffic::Steady)?;
    let loaded = match Case::run(
        study.clone().unjudged(),
        &Traffic::new(study)?,
        &|done| control(done / 2.0),
        &mut (),
    ) {
        Err(error) if error.kind() == ErrorKind::NoSolution => None,
        case => Some(case?.outcome).filter(|outcome| outcome.is_loaded()),
    };
    let sweep = Sweep::new(&model, &|done| control(0.5 + done / 2.0))?;
    let mut feeders = sweep.protected()?;
    let inductive =
        inductive(&model.study).map(|study| Model::new(study, &Traffic::Steady)).transpose()?;
    let mut probe = inductive.as_ref().map(|model| (model, crate::simulation::Probe::new(model)));
    for feeder in &mut feeders {
        feeder.peak_load_a = loaded.as_ref().map(|outcome| outcome.feeders_a[feeder.feeder].peak());
        for bound in [&mut feeder.lowest, &mut feeder.highest] {
            let rising = probe
                .as_mut()
                .and_then(|(model, probe)| probe.solve(fault_at(&model.study, bound.place)).ok());
            bound.rise_a_per_s =
                rising.map(|record| 1000.0 * OHM_PER_MH * record.feeders_a[feeder.feeder].abs());
        }
    }
    let (uncleared, stages) = protection::uncleared(&model, &sweep)?;
    let worst_touch =
        sweep.shots.iter().flatten().rev().max_by(|a, b| a.touch_v.total_cmp(&b.touch_v)).cloned();
    let lasting = sweep
        .shots
        .iter()
        .flatten()
        .zip(stages)
        .map(|(shot, stages)| (shot.clone(), stages))
        .collect::<Vec<_>>();
    let mut faults = FaultStudy { model, feeders, uncleared, worst_touch, checks: Vec::new() };
    faults.checks = protection::checks(&faults, loaded.as_ref(), &lasting);
    Ok(faults)
}
