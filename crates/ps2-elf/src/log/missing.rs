//! Why a log has no picture of a scene. None of these is a drawing fault.

/// Why a log has no picture of a scene.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Missing {
    /// The log has no line of any program.
    #[error("the program never ran, or its serial output is not shown")]
    NeverRan,
    /// A program ran, but did not come to this scene.
    #[error("the program ran, but did not come to this scene")]
    NotReached,
    /// The log is of other packets under the same name.
    #[error("the log is of another version of this scene; export the program again")]
    OtherVersion,
    /// The program fell silent while doing this.
    #[error("the program stopped while {0}")]
    Stopped(&'static str),
    /// The packets never left for the GS.
    #[error("the program's DMA to the GIF never ended")]
    Stalled,
    /// Pixels do not come back from the GS as they are, in this way.
    #[error("read-back is broken: {0}")]
    ReadBack(&'static str),
    /// The line that starts with the pixel of this number is missing, or fails its check.
    #[error("the log is damaged: the line with pixel {0} is missing or garbled")]
    Damaged(u32),
}
