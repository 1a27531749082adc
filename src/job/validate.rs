//! Checks a study without solving it.

use super::options::Options;
use crate::design::supply::{check_references, with_everything};
use crate::error::{Diagnostic, ErrorKind, Log, Result};
use crate::logs::Logs;
use crate::simulation::{Control, Model, rehearse};
use crate::study::Study;
use crate::traffic::Traffic;

impl Study {
    /// Checks all that can be checked without solving, the whole trace, the logs and each scenario
    /// included, and gives the warnings.
    ///
    /// # Errors
    /// The input errors that [`Study::run`] would end with.
    pub fn validate(&self, options: &Options) -> Result<Vec<Diagnostic>> {
        // What is on offer is checked by building it. A study with no substation has nothing else.
        if self.substations.is_empty() {
            let stoutest = with_everything(self)?;
            check_references(self)?;
            let mut log = Log::default();
            for warning in self.warnings.iter().cloned().chain(stoutest.validate(options)?) {
                log.warn(warning);
            }
            return Ok(log.warnings);
        }

        let mut warnings = self.warnings_of_cases(options)?;
        if !self.offers.all.is_empty() {
            // The other jobs take a study that names its proposed substations.
            match check_references(self) {
                Ok(()) => drop(with_everything(self)?),
                Err(error) => warnings.extend(error.diagnostics().iter().cloned()),
            }
        }
        Ok(warnings)
    }

    fn warnings_of_cases(&self, options: &Options) -> Result<Vec<Diagnostic>> {
        options.install(|control| {
            let mut warnings = warnings_of_rehearsal(self, control)?;
            if self.scenario.is_some() {
                return Ok(warnings);
            }

            let mut log = Log::default();
            for id in self.scenario_ids() {
                match self.scenario(id).and_then(|study| warnings_of_rehearsal(&study, control)) {
                    Ok(mut of_scenario) => {
                        of_scenario.retain(|warning| !warnings.contains(warning));
                        warnings.extend(of_scenario);
                    }
                    Err(error) if error.kind() == ErrorKind::Input => log.errors_of(&error),
                    Err(error) => return Err(error),
                }
            }
            log.check()?;
            Ok(warnings)
        })
    }
}

/// Builds the model and goes through the traffic, and gathers what looks odd on the way.
fn warnings_of_rehearsal(study: &Study, control: Control) -> Result<Vec<Diagnostic>> {
    let traffic = Traffic::new(study)?;
    let model = Model::new(study.clone(), &traffic)?;

    let mut warnings = study.warnings.clone();
    warnings.extend(model.warnings());
    warnings.extend(rehearse(&model, &traffic, control)?);
    warnings.extend(Logs::read(study, control)?.warnings);
    Ok(warnings)
}
