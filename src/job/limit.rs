//! The value of a key at which a study stops passing.

use super::brief::{Brief, warnings_of};
use super::options::Options;
use super::sweep::{check_are_run, scope_of_a_point};
use crate::design::what_if::{self, Range, Search};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, terminal, wording};
use crate::rules::Verdict;
use crate::study::Study;
use std::fmt;
use std::path::Path;

/// Where the verdict first stops being a pass. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Limit {
    study: Study,
    search: Search,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Scans a range from its start up to the first value that does not pass, and halves the last
    /// step. Each value is checked in normal service, in the scenarios and in the outages of the
    /// study's `[outages]`, unless the options say [`Options::normal_only`].
    ///
    /// # Errors
    /// If the ends are not two numbers, or the study is refused with either.
    pub fn find_limit(&self, range: &Range, options: &Options) -> Result<Limit> {
        let mut scope = scope_of_a_point(self, options)?;
        if !options.normal_only {
            scope.scenarios |= self.scenario.is_none() && !self.scenarios.is_empty();
            scope.outages |= self.outage_keys.is_some();
        }
        check_are_run([&range.path], self, scope)?;

        let search = options.install(|control| what_if::search(self, range, scope, control))?;
        let warnings = warnings_of(search.tried.iter().map(|tried| &tried.point));
        Ok(Limit { study: self.clone(), search, csv: options.csv, warnings })
    }
}

impl Limit {
    /// That at the start of the range. It is a pass if there is a [`Limit::last_pass`].
    pub fn verdict(&self) -> Verdict {
        self.search.tried[0].point.verdict()
    }

    /// The furthest value up to which all that were tried pass; `None` if the start does not.
    pub fn last_pass(&self) -> Option<f64> {
        self.search.last_pass().map(|passed| passed.value)
    }

    /// The next value, which fails or is incomplete; `None` if the whole range passes.
    pub fn first_fail(&self) -> Option<f64> {
        self.search.first_fail().map(|failed| failed.value)
    }

    /// The id of the rule that keeps that value from passing.
    pub fn rule(&self) -> Option<&str> {
        Some(&self.search.first_fail()?.point.governing()?.rule)
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes `limit.csv`, the figures and the report into `folder`.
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
            job: "limit",
            kind: "Limit of one key",
            study: &self.study,
            verdict: self.verdict(),
            conclusions: wording::what_if::of_search(&self.search),
            warnings: &self.warnings,
            csv: self.csv,
        };
        brief.bundle(&chapters::what_if::of_search(&self.search))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: limit\n", printable(&self.study.name))?;
        write!(f, "{}", terminal::sentences(&wording::what_if::of_search(&self.search)))
    }
}
