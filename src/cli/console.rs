//! The terminal: output that survives a closed pipe, a progress bar, and Ctrl-C.

use super::Stop;
use indicatif::{ProgressBar, ProgressStyle};
use railvolt::{Diagnostic, Options};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const INTERRUPTED: u8 = 130;

static WRITING: AtomicBool = AtomicBool::new(false);

/// Ctrl-C ends the program at once, except while results are moved into place.
pub fn handle_interrupts() {
    // Without a handler the default still ends the program.
    let _ = ctrlc::set_handler(|| {
        if !WRITING.load(Ordering::SeqCst) {
            complain("\ninterrupted; earlier results are untouched");
            std::process::exit(INTERRUPTED.into());
        }
    });
}

/// From here on the job finishes, so that the results are all old or all new.
pub fn start_writing() {
    WRITING.store(true, Ordering::SeqCst);
}

/// A reader that has gone away, as `head` does, is no failure.
pub fn print(text: impl std::fmt::Display) -> Result<(), Stop> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Stop::Unwritten(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn complain(text: impl std::fmt::Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

pub fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| complain(format_args!("warning: {warning}")));
}

/// Does a job, with a bar on the terminal once it has taken half a second.
pub fn with_progress<T>(options: Options, job: impl FnOnce(&Options) -> T) -> T {
    let style = ProgressStyle::with_template("{bar:40} {percent:>3} %  {eta} left");
    let (bar, started) = (
        ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        Instant::now(),
    );
    let shown = bar.clone();
    let result = job(&options.progress(move |done| {
        if started.elapsed() > Duration::from_millis(500) {
            shown.set_position((done * 1000.0) as u64);
        }
        true
    }));
    bar.finish_and_clear();
    result
}

/// Standard output, which remembers that its reader has gone away.
#[derive(Default)]
pub struct Output {
    pub closed: bool,
}

impl Output {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.closed |= error.kind() == io::ErrorKind::BrokenPipe)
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
