//! The ways in which a command ends.

use crate::ErrorKind;

/// The exit status.
#[derive(Clone, Copy)]
pub enum Status {
    Done = 0,
    /// Done, and a check fails.
    CheckFails = 1,
    /// The input or the call was refused.
    Refused = 2,
    /// There is no solution, or the results could not be written.
    NoResults = 3,
    /// As a shell reports Ctrl-C: 128 and the number of the signal.
    Interrupted = 130,
}

/// Why a command ended early.
pub enum Stop {
    Job(crate::Error),
    Refused(String),
    Unwritten(String),
}

impl From<crate::Error> for Stop {
    fn from(error: crate::Error) -> Self {
        Self::Job(error)
    }
}

impl Stop {
    pub fn messages(&self) -> Vec<String> {
        match self {
            Self::Job(error) => error.diagnostics().iter().map(ToString::to_string).collect(),
            Self::Refused(message) | Self::Unwritten(message) => vec![message.clone()],
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Job(error) => match error.kind() {
                ErrorKind::Input => Status::Refused,
                ErrorKind::Interrupted => Status::Interrupted,
                _ => Status::NoResults,
            },
            Self::Refused(_) => Status::Refused,
            Self::Unwritten(_) => Status::NoResults,
        }
    }
}
