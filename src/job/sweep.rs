//! Every combination of some values.

use super::brief::{Brief, warnings_of};
use super::options::{Chapter, Options};
use crate::assessment::Scope;
use crate::design::what_if::{Combinations, SweepPoint, Swept, Vary};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::tables::what_if::Points;
use crate::report::{chapters, terminal, wording};
use crate::rules::Verdict;
use crate::study::Study;
use crate::study::settings::Setting;
use std::fmt;
use std::path::Path;

/// The checks of a study at each combination of some values. `Display` gives the summary that the
/// command prints.
#[derive(Debug)]
pub struct Sweep {
    study: Study,
    swept: Swept,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Checks the study with every combination of the values, in the cases that a run with these
    /// options would take in. A point that has no solution fails.
    ///
    /// # Errors
    /// If the study is refused with any of the values.
    pub fn sweep(&self, varied: &[Vary], options: &Options) -> Result<Sweep> {
        let combinations = Combinations::of(varied)?;
        let scope = scope_of_a_point(self, options)?;
        check_are_run(varied.iter().map(|vary| &vary.path), self, scope)?;
        let swept = options.install(|control| Swept::run(self, combinations, scope, control))?;
        Ok(Sweep::new(self, swept, options))
    }

    /// The study at each point of that sweep, for those who spread it over several machines. Each
    /// goes to [`Study::assess_point`], and the outcomes to [`Study::gather_sweep`].
    ///
    /// # Errors
    /// As for [`Study::sweep`].
    pub fn sweep_points(&self, varied: &[Vary]) -> Result<Vec<Self>> {
        let combinations = Combinations::of(varied)?;
        (0..combinations.count()).map(|point| combinations.study_at(self, point)).collect()
    }

    /// Checks the study as one point of a sweep.
    ///
    /// # Errors
    /// If the options are refused.
    pub fn assess_point(&self, options: &Options) -> Result<SweepPoint> {
        let scope = scope_of_a_point(self, options)?;
        options.install(|control| SweepPoint::assess(self, None, scope, control))
    }

    /// The sweep of these points, which are in the order of [`Study::sweep_points`].
    ///
    /// # Errors
    /// As for [`Study::sweep`], and unless there is one point for each combination.
    pub fn gather_sweep(
        &self,
        varied: &[Vary],
        points: Vec<SweepPoint>,
        options: &Options,
    ) -> Result<Sweep> {
        let combinations = Combinations::of(varied)?;
        let scope = scope_of_a_point(self, options)?;
        check_are_run(varied.iter().map(|vary| &vary.path), self, scope)?;
        let swept =
            options.install(|control| Swept::gather(self, combinations, points, control))?;
        Ok(Sweep::new(self, swept, options))
    }
}

/// The cases that the chapters ask for.
pub(super) fn scope_of_a_point(study: &Study, options: &Options) -> Result<Scope> {
    if options.wants(Chapter::Sizing) {
        let cause = "a sizing has no checks that a sweep or a limit could take in";
        return Err(Diagnostic::new(cause, "size first, and vary the study that it writes").into());
    }
    options.scope(study)
}

/// A key of cases that are not run would pass at any value.
pub(super) fn check_are_run<'a>(
    paths: impl IntoIterator<Item = &'a String>,
    study: &Study,
    scope: Scope,
) -> Result<()> {
    for path in paths {
        let setting = Setting::new(path, "", false);
        let is_of_this = study.scenario_id().is_some_and(|id| setting.path_within(id).is_some());
        let remedy = match path.split('.').next() {
            Some("scenario") if !scope.scenarios && !is_of_this => {
                "choose its scenario; or sweep with `--all-scenarios`, or search without `--normal-only`"
            }
            Some("outages" | "outage") if !scope.outages => "take them in, as by `--with outages`",
            Some("faults") if !scope.faults => "take them in, as by `--with faults`",
            _ => continue,
        };
        let cause = format!("`{path}` belongs to cases that this job leaves out");
        return Err(Diagnostic::new(cause, remedy).into());
    }
    Ok(())
}

impl Sweep {
    fn new(study: &Study, swept: Swept, options: &Options) -> Self {
        Self { study: study.clone(), warnings: warnings_of(&swept.points), swept, csv: options.csv }
    }

    /// The worst verdict of all points.
    pub fn verdict(&self) -> Verdict {
        self.points().iter().map(SweepPoint::verdict).max().unwrap_or(Verdict::NotAssessed)
    }

    /// One for each combination. The last key changes fastest.
    pub fn points(&self) -> &[SweepPoint] {
        &self.swept.points
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes `sweep.csv`, the figures and the report into `folder`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.bundle().write(folder.as_ref(), &self.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle().into_results(&self.study.files.paths())
    }

    fn bundle<'a>(&self) -> Bundle<'a> {
        let brief = Brief {
            job: "sweep",
            kind: "Parameter study",
            study: &self.study,
            verdict: self.verdict(),
            conclusions: wording::what_if::of_sweep(&self.swept),
            warnings: &self.warnings,
            csv: self.csv,
        };
        brief.bundle(&chapters::what_if::of_sweep(&self.swept))
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdicts = Points::of_sweep(&self.swept).verdicts_in_words();
        writeln!(f, "{}: sweep\n", printable(&self.study.name))?;
        writeln!(f, "{}\n", terminal::table_in_words(&verdicts))?;
        write!(f, "{}", terminal::sentences(&wording::what_if::of_sweep(&self.swept)))
    }
}
