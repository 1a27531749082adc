//! The files of one job, in memory.

use super::bundle::Bundle;
use super::csv_style::CsvStyle;
use super::names::last_part;
use super::result_table::ResultTable;
use crate::error::{Diagnostic, Error, Result, suggest};
use crate::packing::{pack, unpack};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path, PathBuf};

/// Packed results are kept, so a change to [`Held`] needs a new label, and a reader for this one.
const LABEL: &str = "railvolt results 1";

/// All the files that a job would write, in memory.
#[derive(Clone)]
pub struct Results {
    held: Held,
}

#[derive(Clone, Serialize, Deserialize)]
struct Held {
    job: String,
    has_decimal_comma: bool,
    spares_edits: bool,
    /// The paths that writing must not replace.
    inputs: Vec<String>,
    files: BTreeMap<String, HeldFile>,
}

#[derive(Clone, Serialize, Deserialize)]
struct HeldFile {
    bytes: Vec<u8>,
    /// Of a table: whether each column holds any text.
    text_columns: Option<Vec<bool>>,
}

impl Bundle<'_> {
    /// `inputs` are as for [`Bundle::write`].
    pub fn into_results(self, inputs: &[PathBuf]) -> Result<Results> {
        let mut files = BTreeMap::new();
        for file in self.files.into_values() {
            let mut bytes = Vec::new();
            let written = file.content.write_to(&mut bytes);
            written.map_err(|error| Error::output(Path::new(&file.name), error))?;
            files.insert(file.name, HeldFile { bytes, text_columns: file.content.text_columns() });
        }

        let held = Held {
            job: self.job,
            has_decimal_comma: self.style.european,
            spares_edits: self.spares_edits,
            inputs: inputs.iter().map(|path| path.to_string_lossy().into()).collect(),
            files,
        };
        Ok(Results { held })
    }
}

impl Results {
    /// The name of each table: that of its file without `.csv`, such as `series/vehicles`.
    pub fn table_names(&self) -> impl Iterator<Item = &str> {
        let tables = self.held.files.iter().filter(|(_, file)| file.text_columns.is_some());
        tables.filter_map(|(name, _)| name.strip_suffix(".csv"))
    }

    /// The table of this name. Its folder may be left out, if no other table then has the name.
    ///
    /// # Errors
    /// If the job has no such table.
    pub fn table(&self, name: &str) -> Result<ResultTable> {
        let file = self.find("table", name, ".csv", self.table_names().collect())?;
        let text_columns = file.text_columns.as_deref().unwrap_or_default();
        let table = ResultTable::from_csv(&file.bytes, text_columns, self.style());
        table.map_err(|error| Error::output(Path::new(name), error))
    }

    /// The name of each figure: that of its file without `.svg`.
    pub fn figure_names(&self) -> impl Iterator<Item = &str> {
        self.held.files.keys().filter_map(|name| name.strip_suffix(".svg"))
    }

    /// The figure of this name, as SVG.
    ///
    /// # Errors
    /// If the job has no such figure.
    pub fn figure(&self, name: &str) -> Result<String> {
        let file = self.find("figure", name, ".svg", self.figure_names().collect())?;
        Ok(String::from_utf8_lossy(&file.bytes).into())
    }

    /// Any file by its whole name, such as `report.html` or `summary.json`.
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        self.held.files.get(name).map(|file| file.bytes.as_slice())
    }

    /// Writes the files into `folder`. A study among them names its inputs by absolute paths.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let mut bundle = Bundle::new(&self.held.job, self.style());
        bundle.spares_edits = self.held.spares_edits;
        for (name, file) in &self.held.files {
            bundle.text(name, file.bytes.clone());
        }
        let inputs: Vec<PathBuf> = self.held.inputs.iter().map(PathBuf::from).collect();
        bundle.write(folder.as_ref(), &inputs)
    }

    /// The results as bytes, for another process or machine.
    ///
    /// # Errors
    /// If they cannot be encoded.
    pub fn pack(&self) -> Result<Vec<u8>> {
        pack(LABEL, &self.held)
    }

    /// The results that [`Results::pack`] was called on.
    ///
    /// # Errors
    /// If the bytes are not those of results.
    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let held: Held = unpack(LABEL, bytes)?;
        if let Some(name) =
            held.files.keys().chain([&held.job]).find(|name| leaves_its_folder(name))
        {
            let cause =
                format!("the results have a file `{name}`, which lies outside their folder");
            return Err(Diagnostic::new(cause, "run the job again").into());
        }
        Ok(Self { held })
    }

    fn style(&self) -> CsvStyle {
        CsvStyle { european: self.held.has_decimal_comma }
    }

    /// `known` are the names of all files of that `kind`, without their `ending`.
    fn find(&self, kind: &str, name: &str, ending: &str, known: Vec<&str>) -> Result<&HeldFile> {
        let name = name.strip_suffix(ending).unwrap_or(name);
        let in_folders: Vec<&str> =
            known.iter().copied().filter(|own| last_part(own) == name).collect();
        let whole_name = match in_folders[..] {
            [only] => only,
            _ => name,
        };

        self.held.files.get(&format!("{whole_name}{ending}")).ok_or_else(|| {
            let has_series = known.iter().any(|own| own.starts_with("series/"));
            let remedy = if name.starts_with("series/") && !has_series {
                "ask the run for its series".into()
            } else {
                suggest(name, known)
            };
            Diagnostic::new(format!("the results have no {kind} `{name}`"), remedy).into()
        })
    }
}

fn leaves_its_folder(name: &str) -> bool {
    Path::new(name).components().any(|part| !matches!(part, Component::Normal(_)))
}

impl fmt::Debug for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.held.files.keys()).finish()
    }
}
