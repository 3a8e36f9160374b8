//! What can be wrong with a font.

/// Why a font could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A field of a binary file is cut short or holds an impossible value. Reads as
    /// `block count at 0x58: needs 4 bytes, 2 left`.
    #[error("{field} at {offset:#x}: {problem}")]
    Field {
        /// The field's name.
        field: &'static str,
        /// Where it starts, in bytes.
        offset: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// A line of a text descriptor is malformed or holds an impossible value.
    #[error("line {line}: {problem}")]
    Line {
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] files::Error),
    /// The request does not suit the font, or the font is past a limit.
    #[error("{0}")]
    Unsuitable(String),
    /// Another error, with the file or the part of it where that arose.
    #[error("{place}: {cause}")]
    Within {
        /// A file's name, or a part such as "block 2".
        place: String,
        /// What went wrong there.
        cause: Box<Error>,
    },
}

impl Error {
    pub(crate) fn within(self, place: impl ToString) -> Self {
        Self::Within { place: place.to_string(), cause: Box::new(self) }
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
