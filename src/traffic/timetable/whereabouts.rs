//! From a distance into a stage to a place on a track. A train stays on one leg for many slices.

use super::stages::Stage;
use crate::study::{Leg, Place, Service};

/// The stage and the leg on which a train was last. Distances are along the route of its journey.
pub struct Whereabouts {
    stage: usize,
    /// Of the stop that the stage leaves.
    stop_m: f64,
    leg: Leg,
    leg_from_m: f64,
    leg_to_m: f64,
}

impl Whereabouts {
    /// At a distance into a stage of the service.
    pub fn new(service: &Service, stages: &[Stage], stage: usize, into_m: f64) -> Self {
        let [stop, _] = stages[stage].ends(service);
        let route = &service.journeys[stages[stage].journey].route;
        let (leg_from_m, &leg) = route.leg_at(stop.distance_m + into_m);
        let leg_to_m = leg_from_m + leg.length_m();
        Self { stage, stop_m: stop.distance_m, leg, leg_from_m, leg_to_m }
    }

    /// Moves to a distance into a stage, and gives the place there.
    #[inline]
    pub fn go_to(
        &mut self,
        service: &Service,
        stages: &[Stage],
        stage: usize,
        into_m: f64,
    ) -> Place {
        let is_on_the_leg = (self.leg_from_m..self.leg_to_m).contains(&(self.stop_m + into_m));
        if stage != self.stage || !is_on_the_leg {
            *self = Self::new(service, stages, stage, into_m);
        }
        self.leg.place_at(self.stop_m + into_m - self.leg_from_m)
    }
}
