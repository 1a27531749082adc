//! A study in other programs' formats.

use crate::error::{Diagnostic, Result};
use crate::exchange::spice;
use crate::limits;
use crate::simulation::{Model, rehearse};
use crate::study::Study;
use crate::traffic::{Slice, Traffic};

impl Study {
    /// The slice that holds `time_s` (the first, for `None`) as an ngspice netlist, in which line
    /// and rails are resistor ladders with pieces of at most `mesh_m`.
    ///
    /// # Errors
    /// If the study is refused, or the time lies outside its traffic.
    pub fn spice_netlist(&self, time_s: Option<f64>, mesh_m: f64) -> Result<String> {
        let length_m: f64 = self.tracks.iter().map(|track| track.length_m()).sum();
        if !(mesh_m > 0.0 && length_m / mesh_m <= limits::PLACES as f64) {
            let remedy = format!("give a length in metres that makes at most {} pieces", limits::PLACES);
            return Err(Diagnostic::new(format!("cannot cut the tracks into pieces of {mesh_m} m"), remedy).into());
        }
        let traffic = Traffic::new(self)?;
        let model = Model::new(self.clone(), &traffic)?;
        rehearse(&model, &traffic, &|_| true)?;
        let (mut source, mut slice) = (traffic.source(self)?, Slice::default());
        let mut first_s = None;
        while source.next(&mut slice).unwrap_or(false) {
            first_s = first_s.or(Some(slice.time_s));
            if time_s.is_none_or(|time_s| (slice.time_s..slice.time_s + slice.duration_s).contains(&(time_s + 1e-9))) {
                return Ok(spice::netlist(&model, &slice, source.names(), mesh_m));
            }
        }
        let cause = format!("the traffic has no slice at {} s", time_s.unwrap_or(0.0));
        Err(Diagnostic::new(cause, format!("give a time from {} to {} s", first_s.unwrap_or(0.0), slice.time_s)).into())
    }
}
