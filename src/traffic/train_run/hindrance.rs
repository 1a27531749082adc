//! Why a train cannot run, and what the user can do about it.

use crate::error::Diagnostic;
use crate::study::{Place, Route, Service, Study, Train};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hindrance {
    pub cause: Cause,
    /// Along the route.
    pub distance_m: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    SharpCurve,
    Runaway,
    Stall,
    StallCoasting,
}

impl Cause {
    pub fn at(self, distance_m: f64) -> Hindrance {
        Hindrance { cause: self, distance_m }
    }

    fn what_the_train_does(self) -> &'static str {
        match self {
            Self::SharpCurve => "meets a curve too sharp for its curve formula",
            Self::Runaway => "cannot hold its braking on the gradient",
            Self::Stall => "stalls",
            Self::StallCoasting => "stalls while coasting",
        }
    }

    fn remedy(self, train: &Train) -> String {
        match self {
            Self::SharpCurve => "choose `curves = \"gauge\"` for its stock".into(),
            Self::Runaway => {
                "give it stronger brakes or more adhesion, or check the gradient".into()
            }
            Self::Stall => format!(
                "it can start on {:.1} ‰ at most; give it more effort or adhesion, or less load",
                train.ruling_gradient_permille()
            ),
            Self::StallCoasting => "keep the power on for longer with `coast_after_m`".into(),
        }
    }
}

impl Hindrance {
    pub fn moved_by(self, metres: f64) -> Self {
        self.cause.at(self.distance_m + metres)
    }

    pub fn explain(
        self,
        study: &Study,
        service: &Service,
        route: &Route,
        train: &Train,
    ) -> Diagnostic {
        let place = route.place_at(self.distance_m);
        let label = study.label(Place { at_m: place.at_m.round(), ..place });
        let does = self.cause.what_the_train_does();

        let cause = format!("the train of `{}` {does} at {label}", service.id);
        service.origin.says(cause, self.cause.remedy(train))
    }
}
