//! The terminal: output that survives a closed pipe, a progress bar, and Ctrl-C.

use super::status::{Status, Stop};
use crate::{Diagnostic, Options};
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, Write};
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A job that is done sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
/// The bar counts the whole of a job as this many steps.
const BAR_STEPS: u64 = 1000;
const BAR_TEMPLATE: &str = "{bar:40} {percent:>3} %  {eta} left";

static IS_WRITING: AtomicBool = AtomicBool::new(false);

/// Ctrl-C ends the program at once, except while results are moved into place.
pub fn handle_interrupts() {
    // Without a handler the default still ends the program.
    let _ = ctrlc::set_handler(|| {
        if !IS_WRITING.load(Ordering::SeqCst) {
            complain("\ninterrupted; earlier results are untouched");
            process::exit(Status::Interrupted as i32);
        }
    });
}

/// From here on the job finishes, so that the results are all old or all new.
pub fn start_writing() {
    IS_WRITING.store(true, Ordering::SeqCst);
}

/// Prints a line. A reader that has gone away, as `head` does, is no failure.
pub fn print(text: impl Display) -> Result<(), Stop> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Stop::Unwritten(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to standard error, if it can.
pub fn complain(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

pub fn warn(warnings: &[Diagnostic]) {
    for warning in warnings {
        complain(format_args!("warning: {warning}"));
    }
}

/// Does a job, with a bar on the terminal if it takes a while.
pub fn with_progress<T>(options: Options, job: impl FnOnce(&Options) -> T) -> T {
    let style =
        ProgressStyle::with_template(BAR_TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(BAR_STEPS).with_style(style);
    let started = Instant::now();

    let shared_bar = bar.clone();
    let options = options.progress(move |share_done| {
        if started.elapsed() > BAR_DELAY {
            shared_bar.set_position((share_done * BAR_STEPS as f64) as u64);
        }
        // The job is to go on.
        true
    });

    let result = job(&options);
    bar.finish_and_clear();
    result
}

/// Standard output, which remembers that its reader has gone away.
#[derive(Default)]
pub struct Output {
    pub is_closed: bool,
}

impl Output {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        if let Err(error) = &result
            && error.kind() == io::ErrorKind::BrokenPipe
        {
            self.is_closed = true;
        }
        result
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(io::stdout().flush())
    }
}
