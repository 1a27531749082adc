//! One finding: where it is, what is wrong, and what to do about it.

use super::wording::printable;
use std::fmt;
use std::sync::Arc;

/// The file and line that a value came from.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub file: Option<Arc<str>>,
    /// Counted from 1; 0 stands for the whole file.
    pub line: u64,
}

impl Origin {
    pub fn file(name: impl AsRef<str>) -> Self {
        Self { file: Some(name.as_ref().into()), line: 0 }
    }

    pub fn at_line(&self, line: u64) -> Self {
        Self { file: self.file.clone(), line }
    }

    pub fn says(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic { origin: self.clone(), cause: cause.into(), remedy: remedy.into() }
    }

    pub fn complains(&self, complaint: Complaint) -> Diagnostic {
        self.says(complaint.cause, complaint.remedy)
    }
}

/// A cause and a remedy, from code that does not know where in the input it is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Complaint {
    pub cause: String,
    pub remedy: String,
}

impl Complaint {
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into() }
    }
}

/// One finding about the input or the run: its place, its cause and its remedy.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub(super) origin: Origin,
    cause: String,
    remedy: String,
}

impl Diagnostic {
    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// A finding that concerns no file.
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Origin::default().says(cause, remedy)
    }

    /// The file concerned, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.origin.file.as_deref()
    }

    /// The line in that file, counted from 1.
    pub fn line(&self) -> Option<u64> {
        (self.origin.line > 0).then_some(self.origin.line)
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(formatter, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(formatter, "{}: ", printable(file))?,
            _ => {}
        }
        write!(formatter, "{}\n  help: {}", printable(&self.cause), printable(&self.remedy))
    }
}
