//! The table from each measure to its measurement, with its unit and the side that is allowed.

use super::evidence::Evidence;
use super::finding::{Finding, Sense};
use super::{
    conductance, cross_bonds, joints, line_drop, line_voltage, pipes, rail_drop, ratings,
    stray_current, structure_shift, touch_voltage, vehicle_supply,
};
use crate::simulation::Leakage;
use crate::study::format::Formation;
use crate::study::rule_set::{Limit, Measure, Rule};

/// `None` if the study holds nothing of the kind that the rule is about.
/// `cells` is the leakage of the run, for the measures that are read off it.
pub fn measure(
    evidence: Evidence,
    cells: &[Leakage],
    rule: &Rule,
    limit: Option<&Limit>,
) -> Option<Finding> {
    let study = &evidence.model.study;
    let results = evidence.results;
    let stray = evidence.stray();

    match rule.measure {
        Measure::MinVoltage => Some(line_voltage::lowest(results)),
        Measure::MaxVoltage => Some(line_voltage::highest(evidence, limit)),
        Measure::MeanLineDrop => Some(line_drop::mean(evidence)),
        Measure::PeakLineDrop => Some(line_drop::peak(evidence)),
        Measure::MeanUsefulVoltage => Some(vehicle_supply::mean_useful_voltage(evidence, limit)),
        Measure::PowerServed => Some(vehicle_supply::power_served(results, limit)),

        Measure::SubstationLoading => Some(ratings::substations(evidence, rule)),
        Measure::FeederLoading => Some(ratings::feeders(evidence, rule)),
        Measure::LineLoading => Some(ratings::contact_line(evidence, rule)),

        Measure::TouchVoltage => Some(touch_voltage::of_rails(evidence, limit)),
        Measure::WorkshopTouchVoltage => touch_voltage::in_workshops(evidence, limit),
        Measure::StructureTouchVoltage => touch_voltage::at_structures(evidence, limit),

        Measure::InnerDrop => Some(rail_drop::in_the_inner_zone(evidence)),
        Measure::TotalDrop => Some(rail_drop::total(evidence)),
        Measure::OuterGradient => Some(rail_drop::outer_gradient(evidence)),
        Measure::GapDrop => rail_drop::across_gaps(evidence),

        Measure::JointIncrease => Some(joints::resistance_increase(study, rule)),
        Measure::SingleJoint => joints::worst_single(study, rule),
        Measure::CrossBondSpacing => cross_bonds::spacing(study, rule),
        Measure::CrossBondSection => cross_bonds::section(study, rule),

        Measure::StrayPerLength => Some(stray_current::per_length(stray, cells, limit)),
        Measure::ConductanceOpen => conductance::of_track(stray, cells, Formation::Open, rule),
        Measure::ConductanceClosed => conductance::of_track(stray, cells, Formation::Closed, rule),
        Measure::StructureShift => structure_shift::greatest_shift(stray),
        Measure::PipeContact => pipes::contact(study),
        Measure::PipeDensity => pipes::density(stray, limit),
        Measure::PipeShift => pipes::shift(stray, rule, limit),
    }
}

impl Measure {
    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::MinVoltage | Self::MaxVoltage | Self::MeanUsefulVoltage => "V",
            Self::TouchVoltage | Self::WorkshopTouchVoltage | Self::StructureTouchVoltage => "V",
            Self::InnerDrop | Self::TotalDrop => "V",
            Self::OuterGradient => "V/km",
            Self::StrayPerLength => "mA/m",
            Self::PowerServed | Self::MeanLineDrop | Self::PeakLineDrop => "%",
            Self::SubstationLoading | Self::FeederLoading | Self::LineLoading => "%",
            Self::JointIncrease => "%",
            Self::GapDrop => "mV/m",
            Self::SingleJoint => "m",
            Self::CrossBondSpacing => "joints",
            Self::CrossBondSection => "mm²",
            Self::PipeContact => "pipes",
            Self::PipeDensity => "mA/dm²",
            Self::PipeShift | Self::StructureShift => "mV",
            Self::ConductanceOpen | Self::ConductanceClosed => "S/km",
        }
    }

    pub(super) fn sense(self) -> Sense {
        match self {
            Self::MinVoltage
            | Self::MeanUsefulVoltage
            | Self::PowerServed
            | Self::CrossBondSection => Sense::AtLeast,
            _ => Sense::AtMost,
        }
    }

    /// It is taken from a second run, with the rails insulated from earth.
    pub(crate) fn needs_insulated_rails(self) -> bool {
        matches!(self, Self::InnerDrop | Self::OuterGradient | Self::GapDrop | Self::TotalDrop)
    }

    /// It is taken from the leakage of each cell of track, which all such rules share.
    pub(super) fn is_read_off_leakage(self) -> bool {
        matches!(self, Self::StrayPerLength | Self::ConductanceOpen | Self::ConductanceClosed)
    }

    /// Better insulation of the rails would lower it.
    pub(crate) fn follows_leakage(self) -> bool {
        matches!(
            self,
            Self::StrayPerLength
                | Self::StructureShift
                | Self::PipeShift
                | Self::PipeDensity
                | Self::ConductanceOpen
                | Self::ConductanceClosed
        )
    }
}
