//! Why a check could not be made. A scene that fails is no error.

/// Why a check could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A scene, dump, golden or list cannot be read, or an output cannot be written.
    #[error(transparent)]
    File(#[from] files::Error),
    /// The backend cannot be opened.
    #[error(transparent)]
    NoGpu(#[from] crate::NoGpu),
    /// A filter, shard or command makes no sense; the message says why.
    #[error("{0}")]
    Usage(String),
    /// The flag given to `Check::stop_on` was set.
    #[error("interrupted")]
    Stopped,
}
