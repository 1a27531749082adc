//! Substations.

use crate::index::BusIndex;

/// Rectifier groups in parallel between two busbars: U = `no_load_v` − I·`internal_ohm`/`groups`.
#[derive(Clone, Debug)]
pub struct Substation {
    pub id: String,
    pub no_load_v: f64,
    /// Of one group.
    pub internal_ohm: f64,
    /// Those in service; none if the substation is out.
    pub groups: u32,
    /// `None` if it takes no current back.
    pub inverter: Option<Inverter>,
    /// The continuous current of one group.
    pub rating_a: Option<f64>,
    /// The inductance of one group.
    pub internal_mh: Option<f64>,
    /// It names the overloads that a group may carry; `None` allows none.
    pub duty_class: Option<String>,
    /// Positive, then negative.
    pub buses: [BusIndex; 2],
    /// A design does without it.
    pub is_proposed: bool,
}

/// What lets a substation take current back.
#[derive(Clone, Copy, Debug)]
pub struct Inverter {
    /// It starts to conduct above this, which is never below the no-load voltage.
    pub start_v: f64,
    /// The most that it takes back; infinite if the study sets no limit.
    pub most_w: f64,
}
