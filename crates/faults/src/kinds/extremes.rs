//! The furthest that a real GPU takes each of its traits. No emulator is said to have these:
//! their pictures are the bounds between which a GPU renderer's must lie.

use gs::Rgba;

use super::low_colour::Low;
use super::nudge::Nudge;
use super::rounding::Rounding;
use crate::flaw::{Flaw, Taps};
use crate::{Fault, Kind, Sight, Variant};

/// A GPU keeps 8 bits of a pixel's fraction, and may round a nudge up to the next.
const PARTS: i16 = 128;

static KIND: Kind = Kind {
    name: "extreme",
    explanation: "",
    symptom: "",
    rule: "",
    sight: Sight::Nothing,
    proofs: &[],
    variants: &[
        bound("blend-up", || Box::new(Rounding { bias: |_| 128, filter: None })),
        bound("blend-down", || Box::new(Rounding { bias: |_| -128, filter: None })),
        bound("filter-up", || Box::new(Rounding { bias: |_| 128, filter: Some(filter_up) })),
        bound("filter-down", || Box::new(Rounding { bias: |_| -128, filter: Some(filter_up) })),
        bound("low-colours", || Box::new(Low::Colours)),
        bound("low-texels", || Box::new(Low::Texels)),
        bound("low-alpha", || Box::new(Low::TexelsAndAlpha)),
        bound("up-left", || Box::new(Nudge { by: [1, 1], parts: PARTS, edges: true })),
        bound("up-right", || Box::new(Nudge { by: [-1, 1], parts: PARTS, edges: true })),
        bound("down-left", || Box::new(Nudge { by: [1, -1], parts: PARTS, edges: true })),
        bound("down-right", || Box::new(Nudge { by: [-1, -1], parts: PARTS, edges: true })),
    ],
};

const fn bound(name: &'static str, flaw: fn() -> Box<dyn Flaw>) -> Variant {
    Variant { name, description: name, suspects: &[], flaw }
}

/// The bound with this name.
///
/// # Panics
/// If there is none.
pub fn extreme(name: &str) -> Fault {
    KIND.faults().find(|fault| fault.description() == name).expect("a bound's name is a constant")
}

/// A level above the true mean, but never beyond the texels.
fn filter_up(taps: &Taps<'_>) -> Rgba {
    Rgba::from(std::array::from_fn(|channel| {
        let level = |texel: &gs_soft::Texel| u32::from(texel.colour.to_array()[channel]);
        (taps.mean(level) + 1).min(taps.texels.iter().map(level).fold(0, u32::max)) as u8
    }))
}
