//! What the model meets and cannot vouch for.

use std::fmt;

/// Something was asked for that is not modelled, or whose result on a console is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// Never given: PRIM.AA1 is modelled.
    Antialiasing,
    /// PRIM.FIX.
    FixedInterpolators,
    /// The named field holds a value that the hardware reserves.
    Reserved(&'static str),
    /// FRAME.PSM is PSMT8 or PSMT4.
    IndexedFrame,
    /// A CSM2 palette whose entries are not PSMCT16.
    Csm2Format,
    /// In `ideal`, a copy between formats whose pixels differ in size.
    CopyBetweenSizes,
    /// In `ideal`, a copy whose DIR has it read pixels that it has already written.
    CopyOverItself,
    /// A read circuit is set to a format that cannot be displayed.
    DisplayFormat,
    /// EXTWRITE, which writes the displayed picture back to memory.
    FeedbackWrite,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Antialiasing => "AA1 (edge antialiasing) is in use",
            Self::FixedInterpolators => "PRIM.FIX is not modelled: attributes are interpolated",
            Self::Reserved(field) => {
                return write!(f, "{field} holds a reserved value: the result is a guess");
            }
            Self::IndexedFrame => {
                "drawing with FRAME.PSM = PSMT8 or PSMT4 is not modelled: it is skipped"
            }
            Self::Csm2Format => "CSM2 is only defined for PSMCT16 palettes: the result is a guess",
            Self::CopyBetweenSizes => {
                "a local copy between pixels of different sizes cuts each value or pads it with \
                 zeros: the console profile keeps the destination's other bits"
            }
            Self::CopyOverItself => {
                "a local copy that overruns its own source (see TRXPOS.DIR) reads it all first: \
                 the console profile moves 128 pixels at a time"
            }
            Self::DisplayFormat => {
                "DISPFB.PSM is not a colour format, which is not modelled: the picture is a guess"
            }
            Self::FeedbackWrite => "EXTWRITE (feedback write) is not modelled: nothing is written",
        })
    }
}

/// Each warning once, in the order first met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    #[inline]
    pub(crate) fn add_if(&mut self, condition: bool, warning: Warning) {
        if condition && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    pub(crate) fn as_slice(&self) -> &[Warning] {
        &self.0
    }
}
