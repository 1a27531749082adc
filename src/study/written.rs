//! The parts of a study that are kept as they were written, for the job that reads them.

use super::format::{EconomyKeys, TraceFile};
use super::input::{InputFile, Node};
use super::settings::Setting;
use crate::error::Origin;
use serde::{Deserialize, Serialize};

/// All that a study is read from, beside the files that it names.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub text: String,
    /// Of the file that held the text, if one did.
    pub file_name: Option<String>,
    pub settings: Vec<Setting>,
}

/// The whole study, from which scenarios are made and into which a design is written.
#[derive(Debug)]
pub(crate) struct Source {
    pub recipe: Recipe,
    /// With the rows of its table files in place, and the settings of the base case.
    pub document: Node,
    /// The top-level keys under which those settings have changed anything.
    pub changed_keys: Vec<String>,
}

impl Default for Source {
    fn default() -> Self {
        let document = Node::table(&Origin::default(), []);
        Self { recipe: Recipe::default(), document, changed_keys: Vec::new() }
    }
}

/// The file of a trace, and how the study says to read it.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub file: InputFile,
    pub keys: TraceFile,
}

/// The prices of a study, and where it states them.
#[derive(Clone, Debug)]
pub(crate) struct Economy {
    pub keys: EconomyKeys,
    pub origin: Origin,
}
