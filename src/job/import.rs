//! A study from a GTFS timetable.

use crate::error::{Diagnostic, Result};
use crate::exchange::gtfs::{self, Request, Sketch};
use crate::notation::clock;
use crate::output::{Bundle, Cell, CsvStyle, Results, Table, row};
use crate::report::terminal;
use crate::study::Study;
use std::fmt;
use std::path::{Path, PathBuf};

/// What to take from a GTFS feed, and what to assume in place of the defaults.
#[derive(Clone, Debug)]
pub struct GtfsImport {
    request: Request,
}

/// A study made from a feed. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Imported {
    sketch: Sketch,
    /// The files that were read, which may not be overwritten.
    inputs: Vec<PathBuf>,
}

impl GtfsImport {
    /// The tram, metro and light rail routes of a zip file or folder, on a date written as YYYY-MM-DD.
    pub fn new(feed: impl Into<PathBuf>, date: impl Into<String>) -> Self {
        Self { request: Request { feed: feed.into(), date: date.into(), ..Request::default() } }
    }

    /// Takes routes of this type, basic or extended, in place of the default ones. It can be repeated.
    #[must_use]
    pub fn route_type(mut self, number: i16) -> Self {
        self.request.route_types.push(number);
        self
    }

    /// Takes only the route with this id or short name. It can be repeated.
    #[must_use]
    pub fn route(mut self, name: String) -> Self {
        self.request.routes.push(name);
        self
    }

    /// Takes only the routes of the agency with this id. It can be repeated.
    #[must_use]
    pub fn agency(mut self, id: String) -> Self {
        self.request.agencies.push(id);
        self
    }

    /// A table of substations with the columns `name`, `lat` and `lon`.
    #[must_use]
    pub fn substations(mut self, file: PathBuf) -> Self {
        self.request.substations = Some(file);
        self
    }

    /// The nominal voltage, in place of the default for the route type.
    #[must_use]
    pub fn nominal_v(mut self, volts: f64) -> Self {
        self.request.nominal_v = Some(volts);
        self
    }

    /// Built-in stock, in place of the default for the route type.
    #[must_use]
    pub fn stock(mut self, id: String) -> Self {
        self.request.stock = Some(id);
        self
    }

    /// Whether the window is the whole day rather than the busiest hour.
    #[must_use]
    pub fn whole_day(mut self, wanted: bool) -> Self {
        self.request.whole_day = wanted;
        self
    }

    /// Reads the feed and drafts the study.
    ///
    /// # Errors
    /// If the feed cannot be read, or has no such routes or no service on the date.
    pub fn read(&self) -> Result<Imported> {
        let request = &self.request;
        let sketch = gtfs::sketch(request)?;
        let inputs = request.substations.iter().chain([&request.feed]).cloned().collect();
        Ok(Imported { sketch, inputs })
    }
}

impl Imported {
    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.sketch.warnings
    }

    /// Writes `study.toml` and its tables into `folder`.
    ///
    /// # Errors
    /// If they cannot be written, or would replace files that an earlier import did not leave just so.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.bundle().write(folder.as_ref(), &self.inputs)
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle().into_results(&self.inputs)
    }

    /// The study as it would be written, with its tables in memory.
    ///
    /// # Errors
    /// If it cannot be read back.
    pub fn study(&self) -> Result<Study> {
        let results = self.results()?;
        let names = self.sketch.tables.iter().map(|(name, _)| *name);
        let tables = names.filter_map(|name| Some((name.into(), results.file(name)?.into())));
        Study::from_toml_and_files(&self.sketch.study, "", tables)
    }

    fn bundle<'a>(&self) -> Bundle<'a> {
        let Sketch { study, figures, tables, .. } = &self.sketch;
        let counts = figures.iter().map(|(what, count)| row![*what, Cell::Exact(*count)]);

        let mut bundle = Bundle::new("import", CsvStyle::default());
        bundle.spare_edits();
        bundle.text("study.toml", study.clone());
        bundle.table("import.csv", Table::new("what, count", counts));
        for (name, table) in tables {
            bundle.table(name, table.clone());
        }
        bundle
    }
}

impl fmt::Display for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Sketch { figures, window_s, .. } = &self.sketch;
        let rows: Vec<_> = figures
            .iter()
            .map(|(what, count)| vec![format!("{count:>7}"), what.to_string()])
            .collect();
        let [start, end] = window_s.map(|time_s| clock(time_s.into()));

        writeln!(f, "{}\n", terminal::aligned(&rows).join("\n"))?;
        write!(
            f,
            "The window is {start} to {end}. The supply is assumed, so the study is a sketch."
        )
    }
}
