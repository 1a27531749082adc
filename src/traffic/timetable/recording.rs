//! The slices of a timetable in memory, so that the many cases of a study run its trains only once.

use super::plan::Plan;
use super::source::TimetableSource;
use crate::study::Study;
use crate::traffic::slice::{Demand, Slice};

/// All repeats together may take this much memory. Beyond it, each pass runs the trains again.
const MOST_BYTES: usize = 100 << 20;
/// A trip may reach into a slice at either end, beyond those that it fills.
const PARTIAL_SLICES: f64 = 2.0;

/// The trains of one repeat, slice after slice.
#[derive(Debug)]
pub struct Recording {
    /// Their vehicles count from the first trip, since the cases may differ in their point loads.
    demands: Vec<Demand>,
    /// Where the demands of each slice start, and where those of the last one end.
    bounds: Vec<usize>,
}

impl Recording {
    /// One for each repeat; none if the trains feel the voltage, or if they might not fit.
    pub fn of_all_repeats(study: &Study, plan: &Plan) -> Vec<Self> {
        let repeats = study.timing.spread.as_ref().map_or(1, |spread| spread.repeats);
        if study.timing.coupled || f64::from(repeats) * most_bytes(study, plan) > MOST_BYTES as f64
        {
            return Vec::new();
        }
        (0..repeats).map(|repeat| Self::new(study, plan, repeat)).collect()
    }

    fn new(study: &Study, plan: &Plan, repeat: u32) -> Self {
        let mut source = TimetableSource::new(study, plan, repeat);
        let mut all = Slice::default();
        let mut bounds = vec![0];
        while source.next(&mut all) {
            bounds.push(all.demands.len());
        }

        let mut demands = all.demands;
        demands.shrink_to_fit();
        for demand in &mut demands {
            demand.vehicle -= study.point_loads.len() as u32;
        }
        Self { demands, bounds }
    }

    /// Adds the trains of the slice with this index, from 0.
    pub fn play(&self, study: &Study, index: usize, demands: &mut Vec<Demand>) {
        let first_train = study.point_loads.len() as u32;
        let trains = &self.demands[self.bounds[index]..self.bounds[index + 1]];
        let renumbered = |train: &Demand| Demand { vehicle: first_train + train.vehicle, ..*train };
        demands.extend(trains.iter().map(renumbered));
    }
}

/// No recording of one repeat takes more.
fn most_bytes(study: &Study, plan: &Plan) -> f64 {
    let slices = plan.slices as f64;
    let mut demands = 0.0;
    for trip in &plan.trips {
        let filled = plan.longest_trip_of_s(study, trip.service) / study.timing.step_s;
        demands += slices.min(filled + PARTIAL_SLICES);
    }
    demands * size_of::<Demand>() as f64 + slices * size_of::<usize>() as f64
}

#[cfg(test)]
mod tests {
    use crate::study::Study;
    use crate::traffic::{Slice, Traffic};

    fn study(traffic: &str, more: &str) -> Study {
        let text = format!(
            "format = 1\nname = 'x'\nnominal_v = 750\n\
             substation = {{ id = 'S', no_load_v = 750, internal_ohm = 0 }}\n\
             track = {{ id = 't', from = 'a', to = 'b', length_m = 3000, \
             line_ohm_per_km = 0.1, rail_ohm_per_km = 0.02 }}\n\
             stock = {{ id = 'x', type = 'tram' }}\n\
             service = {{ id = 's', route = 't', stock = 'x', headway_s = 30 }}\n\
             traffic = {{ start_s = 0, {traffic} }}\n{more}"
        );
        Study::from_toml(&text, "").unwrap()
    }

    /// All that a pass gives, as text.
    fn played(study: &Study, traffic: &Traffic) -> String {
        let mut source = traffic.source(study).unwrap();
        let mut slice = Slice::default();
        let mut text = String::new();
        while matches!(source.next(&mut slice), Ok(true)) {
            text += &format!("{slice:?} {}\n", source.progress());
        }
        text + &format!("{:?}", (source.names(), source.fidelity(), source.warnings()))
    }

    fn recordings(study: &Study) -> usize {
        let held = Traffic::new(study).unwrap().held(study).unwrap();
        held.plan().unwrap().recordings.get().unwrap().len()
    }

    /// The expected slices are those of trains that are run, which is the plain path.
    #[test]
    fn a_recording_plays_what_the_trains_do() {
        let spread = "spread = { repeats = 3, seed = 1, departure_s = 20 }\n";
        let window = "end_s = 400, step_s = 0.7";
        let loaded = study(window, &format!("{spread}load = {{ id = 'L', at = 't@9', kw = 5 }}"));
        let unloaded = study(window, spread);
        assert_eq!(recordings(&loaded), 3);

        let held = Traffic::new(&loaded).unwrap().held(&loaded).unwrap();
        for case in [&loaded, &unloaded] {
            let plain = Traffic::new(case).unwrap();
            for (held, plain) in held.repeats(case).iter().zip(&plain.repeats(case)) {
                assert_eq!(played(case, held), played(case, plain));

                let later = |traffic: &Traffic| traffic.over(case, 380.0, 450.0).unwrap();
                assert_eq!(played(case, &later(held)), played(case, &later(plain)));
            }
        }
    }

    /// Five trains or more in each of 864,000 slices would take over 200 MB.
    #[test]
    fn coupled_trains_and_long_windows_are_not_recorded() {
        assert_eq!(recordings(&study("end_s = 400, coupled = true", "")), 0);
        assert_eq!(recordings(&study("end_s = 86400, step_s = 0.1", "")), 0);
    }
}
