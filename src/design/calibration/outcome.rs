//! A whole calibration, and the study with the fitted values.

use super::descent::{Misfit, descend};
use super::estimate::{Estimate, estimates};
use super::parameter::{Fit, Parameter};
use super::problem::Problem;
use super::timekeeping;
use super::uncertainty::USUAL_ACCURACY_PERCENT;
use crate::assessment::{Measured, Progress};
use crate::error::{Diagnostic, Result, listed_plain};
use crate::logs::Logs;
use crate::simulation::Control;
use crate::study::Study;
use crate::study::edit::{Edited, Editor};

/// How the sentences begin that a calibration adds to page one of the study's reports.
const MARK: &str = "Calibration: ";
const MOST_PATHS_NAMED: usize = 12;

#[derive(Debug)]
pub struct Calibrated {
    pub estimates: Vec<Estimate>,
    /// With the values that are determined. The other keys are as they were.
    pub fitted: Edited,
    /// That study beside the logs.
    pub measured: Measured,
    /// Its χ² for each degree of freedom.
    pub misfit: f64,
    /// Whether that is within chance.
    pub agrees: bool,
    /// Whether it would be, with the undetermined keys at the values that fit best.
    pub could_agree: bool,
    /// What the intervals rest on.
    pub assumptions: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Calibrated {
    pub fn new(study: &Study, fit: &Fit, control: Control) -> Result<Self> {
        check_has_logs(study)?;
        let parameters = fit.parameters(study)?;
        let logs = Logs::read(study, control)?;
        let mut problem = Problem::new(study, &logs.all, &parameters, fit.traffic_percent)?;
        let progress = Progress::new(control, &[3.0, 3.0, 1.0]);

        let mut best =
            descend(&problem, &parameters, vec![0.0; parameters.len()], &progress.part(0))?;
        let second = progress.part(1);
        problem.causes.of_timekeeping =
            timekeeping::causes(&problem, &parameters, &best.position, &second)?;
        if !problem.causes.of_timekeeping.is_empty() {
            best = descend(&problem, &parameters, best.position.x, &second)?;
        }
        let mut estimates = estimates(&parameters, &best)?;
        fit_the_determined_alone(
            &problem,
            &parameters,
            &best.position.x,
            &mut estimates,
            &progress.part(2),
        )?;

        let values = estimates.iter().filter_map(|own| Some((&own.path, own.fitted?.value)));
        let fitted = study.set_all(values.clone())?;
        let recording = problem.record(fitted.clone(), control)?;
        let misfit = Misfit::new(&problem, problem.moments_of(&recording)?)?;
        let count = values.count();
        let agrees = misfit.is_by_chance(count);

        let noted = fitted.set("report.assumed", page_one(study, &estimates, agrees))?;
        Ok(Self {
            fitted: Editor::new(&noted)?.finish(),
            misfit: misfit.reduced(count),
            agrees,
            could_agree: best.position.misfit.is_by_chance(count),
            assumptions: assumptions(study, fit),
            warnings: [fitted.warnings, logs.warnings].concat(),
            measured: Measured::unjudged(logs.all, recording),
            estimates,
        })
    }
}

fn check_has_logs(study: &Study) -> Result<()> {
    if study.scenario.is_some() {
        let cause = "logs are of normal service, so a scenario cannot be fitted to them";
        return Err(study.origin.says(cause, "calibrate the base case").into());
    }
    if study.measurements.is_empty() {
        return Err(study
            .origin
            .says("the study has no logs", "add a [[measurement]] table")
            .into());
    }
    Ok(())
}

/// The undetermined keys go back to what the study gave. So that it still fits, the others follow them,
/// as long as it then agrees with the logs and all stay within their intervals.
fn fit_the_determined_alone(
    problem: &Problem,
    parameters: &[Parameter],
    x: &[f64],
    estimates: &mut [Estimate],
    control: Control,
) -> Result<()> {
    let determined: Vec<usize> =
        (0..x.len()).filter(|own| estimates[*own].fitted.is_some()).collect();
    if determined.is_empty() || determined.len() == x.len() {
        return Ok(());
    }
    let fewer: Vec<Parameter> = determined.iter().map(|own| parameters[*own].clone()).collect();
    let best = descend(problem, &fewer, determined.iter().map(|own| x[*own]).collect(), control)?;
    if !best.position.misfit.is_by_chance(fewer.len()) {
        return Ok(());
    }

    let moved = determined
        .iter()
        .zip(&best.position.x)
        .map(|(own, x)| estimates[*own].fitted?.moved_to(parameters[*own].value(*x)));
    let moved: Option<Vec<_>> = moved.collect();
    for (own, fitted) in determined.into_iter().zip(moved.unwrap_or_default()) {
        estimates[own].fitted = Some(fitted);
    }
    Ok(())
}

/// The study's `assumed` as TOML, with what this calibration has to say in place of an earlier one's.
fn page_one(study: &Study, estimates: &[Estimate], agrees: bool) -> toml_edit::Array {
    let own = study.report.assumed.iter().filter(|sentence| !sentence.starts_with(MARK));
    let mut sentences: Vec<String> = own.cloned().collect();

    for (is_fitted, words) in [(true, "fitted to the logs"), (false, "not determined by the logs")]
    {
        let kind = estimates.iter().filter(|own| own.fitted.is_some() == is_fitted);
        let paths = listed_plain(kind.map(|own| &own.path), MOST_PATHS_NAMED);
        if !paths.is_empty() {
            sentences.push(format!("{MARK}{words}: {paths}."));
        }
    }
    if !agrees {
        sentences.push(format!("{MARK}this study does not agree with its logs."));
    }
    sentences.into_iter().collect()
}

fn assumptions(study: &Study, fit: &Fit) -> Vec<String> {
    let mut sentences = vec![
        "The keys that are not fitted are right.".to_string(),
        format!(
            "The real traffic was within {} % of the study's, and ran in the same way.",
            fit.traffic_percent
        ),
    ];
    let unstated = study.measurements.iter().filter(|own| own.keys.accuracy_percent.is_none());
    let ids = listed_plain(unstated.map(|own| &own.keys.id), MOST_PATHS_NAMED);
    if !ids.is_empty() {
        sentences.push(format!(
            "These loggers are within {USUAL_ACCURACY_PERCENT} % (`accuracy_percent`): {ids}."
        ));
    }
    sentences
}
