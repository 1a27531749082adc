//! What can be logged, and where a run has the same.

use crate::simulation::SliceReadings;
use crate::study::Logged;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Current,
    BusbarVoltage,
    LineVoltage,
    RailPotential,
}

impl Quantity {
    /// Those that a logger there may have recorded.
    pub fn all_of(logged: Logged) -> &'static [Self] {
        match logged {
            Logged::Probe(_) => &[Self::LineVoltage, Self::RailPotential],
            Logged::Substation(_) => &[Self::Current, Self::BusbarVoltage],
            Logged::Feeder(_) => &[Self::Current],
        }
    }

    /// Its column in a log, which is that of a run's own series.
    pub fn key(self) -> &'static str {
        match self {
            Self::Current => "current_a",
            Self::BusbarVoltage => "voltage_v",
            Self::LineVoltage => "line_v",
            Self::RailPotential => "rail_v",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Current => "Current",
            Self::BusbarVoltage => "Busbar voltage",
            Self::LineVoltage => "Line voltage",
            Self::RailPotential => "Rail potential",
        }
    }

    pub fn unit(self) -> &'static str {
        if self == Self::Current { "A" } else { "V" }
    }

    /// With no load it is the no-load voltage. The others are then zero, and have either sign.
    pub fn is_a_supply_voltage(self) -> bool {
        matches!(self, Self::BusbarVoltage | Self::LineVoltage)
    }

    /// Line that is not fed has no voltage.
    pub(super) fn in_slice(self, logged: Logged, slice: &SliceReadings) -> f64 {
        match (logged, self) {
            (Logged::Probe(probe), Self::RailPotential) => slice.probes[probe].rail_v,
            (Logged::Probe(probe), _) => slice.probes[probe].line_v.unwrap_or(0.0),
            (Logged::Substation(index), Self::Current) => slice.substations[index].amps,
            (Logged::Substation(index), _) => slice.substations[index].volts,
            (Logged::Feeder(index), _) => slice.feeders_a[index],
        }
    }
}
