//! The trains of a study as a trace.

use super::options::Options;
use crate::assessment::Repeat;
use crate::error::Result;
use crate::exchange::trace::TraceWriter;
use crate::simulation::{Detail, Model, simulate};
use crate::study::Study;
use crate::traffic::Traffic;
use std::io::Write;

impl Study {
    /// Writes what the trains of the study's services ask for, as a trace that reproduces the run.
    /// With a random spread it is that of the repeat given, counted from 1.
    ///
    /// # Errors
    /// As for [`Study::run`], and if the study has no services or `sink` fails.
    pub fn write_trace(
        &self,
        sink: impl Write + Send,
        repeat: usize,
        options: &Options,
    ) -> Result<()> {
        if self.services.is_empty() {
            let cause = "the study has no services to make a trace of";
            return Err(self.origin.says(cause, "add a [[service]] table").into());
        }

        Repeat::Number(repeat).check(self)?;

        options.install(|control| {
            let traffic = &Traffic::new(self)?.repeats(self)[repeat - 1];

            let mut writer = TraceWriter::new(self, sink);
            let model = Model::new(self.clone(), traffic)?;
            simulate(&model, traffic, Detail::Verdicts, control, &mut writer)?;
            writer.finish()
        })
    }
}
