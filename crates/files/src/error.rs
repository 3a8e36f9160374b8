//! An error that names its file.

use std::path::{Path, PathBuf};
use std::{fmt, io};

type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Something wrong with a file. Reads as `menu.pf: cannot read it: no such file`.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    cause: Cause,
}

impl Error {
    /// Attaches a file's name to any error or message.
    pub fn new(path: impl AsRef<Path>, cause: impl Into<Cause>) -> Self {
        Self { path: path.as_ref().to_owned(), cause: cause.into() }
    }

    /// The system's refusal to do `action`, a verb such as "read".
    pub fn io(path: impl AsRef<Path>, action: &str, error: &io::Error) -> Self {
        let message = format!("cannot {action} it: {}", reason(error));
        Self::new(path, io::Error::new(error.kind(), message))
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &(dyn std::error::Error + Send + Sync) {
        &*self.cause
    }

    /// The kind of the system's error, if that was the cause.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.cause.downcast_ref::<io::Error>().map(io::Error::kind)
    }
}

/// The system's own words, without the error number.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(text.clone(), |(words, _)| words.to_lowercase())
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for Error {}
