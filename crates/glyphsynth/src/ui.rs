//! Everything that the command prints. Results go to standard output, the rest to standard error.
//!
//! File names and users' text may hold terminal escapes, so every message passes through
//! [`printable`]. Colour follows `NO_COLOR` and is dropped when the stream is no terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use clap::error::{ContextKind, ContextValue};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::Outcome;

/// Why standard output could not be written. A closed pipe does not count.
static STDOUT_ERROR: OnceLock<io::Error> = OnceLock::new();

/// Whether standard output carries one of the verb's files.
static STDOUT_TAKEN: AtomicBool = AtomicBool::new(false);

/// If one of `outputs` is standard output, sends every later line to standard error, where it
/// cannot spoil the file. Returns whether it did.
pub fn make_way_for(outputs: impl IntoIterator<Item = impl AsRef<Path>>) -> bool {
    let names = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new);
    let taken = outputs.into_iter().any(|output| names.contains(&output.as_ref()));
    STDOUT_TAKEN.store(taken, Ordering::Relaxed);
    taken
}

/// Prints a line of the result.
pub fn say(message: impl Display) {
    result(Style::new(), "", message);
}

/// Prints a line of the result that starts with a green `label`.
pub fn good(label: &str, message: impl Display) {
    result(AnsiColor::Green.on_default().bold(), label, message);
}

/// Prints a line of the result that starts with a red `label`.
pub fn bad(label: &str, message: impl Display) {
    result(AnsiColor::Red.on_default().bold(), label, message);
}

/// Prints a warning.
pub fn warn(message: impl Display) {
    // With standard error gone, there is nobody left to tell.
    let _ = line(anstream::stderr(), AnsiColor::Yellow.on_default().bold(), "warning:", message);
}

/// A progress bar of `length` steps on standard error. It shows only on a terminal, and goes away
/// when dropped.
pub fn progress(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta:>4} {msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A [`progress`] bar as a function to call with the fraction that is done.
pub fn progress_by_fraction() -> impl FnMut(f64) {
    const STEPS: u64 = 1000;
    let bar = progress(STEPS);
    move |fraction| bar.set_position((fraction * STEPS as f64) as u64)
}

/// Standard output, buffered and unfiltered, for tables and JSON. Flush it when done.
///
/// A closed pipe that reaches [`finish`] as an error ends the program quietly.
pub fn stdout() -> impl Write {
    io::BufWriter::new(io::stdout().lock())
}

/// Whether standard output is a terminal.
pub(crate) fn stdout_is_terminal() -> bool {
    io::stdout().is_terminal()
}

/// Reads as `1 frame` or `2 frames`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text with its control characters spelt out, except for line feeds and tabs.
pub fn printable(text: impl Display) -> String {
    let mut safe = String::new();
    for c in text.to_string().chars() {
        let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if reorders || (c.is_control() && !matches!(c, '\n' | '\t')) {
            safe.extend(c.escape_unicode());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Parses the process's arguments, or exits with help or a usage error.
pub fn parse<T: clap::Parser>() -> T {
    T::try_parse().unwrap_or_else(|mut error| {
        use ContextKind::{InvalidArg, InvalidSubcommand, InvalidValue};
        for kind in [InvalidArg, InvalidSubcommand, InvalidValue] {
            if let Some(ContextValue::String(typed)) = error.get(kind) {
                error.insert(kind, ContextValue::String(printable(typed)));
            }
        }
        error.exit()
    })
}

/// Prints a verb's error, if it had one, and gives the exit status.
pub fn finish(result: anyhow::Result<Outcome>) -> ExitCode {
    let message = match (result, STDOUT_ERROR.get()) {
        (Err(error), _) if is_closed_pipe(&error) => return ExitCode::SUCCESS,
        (Err(error), _) => describe(&error),
        (Ok(_), Some(error)) => files::Error::io("standard output", "write", error).to_string(),
        (Ok(Outcome::Success), None) => return ExitCode::SUCCESS,
        (Ok(Outcome::Failure), None) => return ExitCode::from(1),
    };
    let _ = line(anstream::stderr(), AnsiColor::Red.on_default().bold(), "error:", message);
    ExitCode::from(2)
}

fn result(style: Style, label: &str, message: impl Display) {
    if STDOUT_TAKEN.load(Ordering::Relaxed) {
        let _ = line(anstream::stderr(), style, label, message);
    } else {
        line(anstream::stdout(), style, label, message).unwrap_or_else(note_stdout_error);
    }
}

fn line(mut to: impl Write, style: Style, label: &str, message: impl Display) -> io::Result<()> {
    let message = printable(message);
    let gap = if label.is_empty() || message.is_empty() { "" } else { " " };
    to.write_all(format!("{style}{}{style:#}{gap}{message}\n", printable(label)).as_bytes())
}

/// A reader that has left does not stop the verb, whose files and status still matter.
fn note_stdout_error(error: io::Error) {
    if error.kind() != io::ErrorKind::BrokenPipe {
        let _ = STDOUT_ERROR.set(error);
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        let kind = cause.downcast_ref::<io::Error>().map(io::Error::kind);
        let kind = kind.or_else(|| cause.downcast_ref().and_then(files::Error::io_kind));
        kind == Some(io::ErrorKind::BrokenPipe)
    })
}

/// The error and its causes, leaving out any that an outer message has already quoted.
fn describe(error: &anyhow::Error) -> String {
    error.chain().skip(1).fold(error.to_string(), |message, cause| {
        let cause = cause.to_string();
        if message.contains(&cause) { message } else { format!("{message}: {cause}") }
    })
}
