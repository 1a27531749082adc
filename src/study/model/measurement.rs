//! Probes, and the logs that a run is compared with.

use super::terminal::Side;
use super::track::Place;
use crate::error::Origin;
use crate::index::{FeederIndex, SubstationIndex};
use crate::study::format::MeasurementRow;
use crate::study::input::InputFile;

/// A place at which line voltage and rail potential are read in every slice.
#[derive(Clone, Debug)]
pub struct Probe {
    /// `None` if it only serves a measurement.
    pub id: Option<String>,
    pub place: Place,
    pub side: Side,
}

/// What a logger was connected to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logged {
    /// By its position among the study's probes.
    Probe(usize),
    Substation(SubstationIndex),
    Feeder(FeederIndex),
}

/// The file of a log, and how the study says to read it. Its rows are read by the job.
#[derive(Clone, Debug)]
pub struct Measurement {
    pub origin: Origin,
    pub logged: Logged,
    pub file: InputFile,
    pub keys: MeasurementRow,
}
