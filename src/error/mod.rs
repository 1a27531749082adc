//! Errors and warnings that say where, why and what to do.
//!
//! - `wording` helps to phrase a message.
//! - `diagnostic` is one finding, with its place.
//! - `failure` is a job that could not be done.
//! - `log` collects findings until it is known whether there is a failure.
//! - `packed` turns them into bytes.

mod diagnostic;
mod failure;
mod log;
pub(crate) mod packed;
mod wording;

pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Complaint, Origin};
pub(crate) use failure::if_possible;
pub use failure::{Error, ErrorKind, Result};
pub(crate) use log::Log;
pub(crate) use wording::{listed, listed_plain, printable, suggest};
