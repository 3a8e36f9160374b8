//! Judging a frame that was drawn at a multiple of the native size.

use gs::{Picture, Rect};
use judge::capture::{crop, keepsake};
use judge::{Tolerance, compare};
use play::Error;
use upscale::{Flaw, Ideal, Scale};

use crate::{Difference, Failure, Notes, Trial};

/// The most of a wrong frame that is kept, so that memory does not grow with the scale.
const WINDOW: (u32, u32) = (640, 384);
/// A frame's count of wrong pixels leaves out those that filtering alone may move this far.
const PLAINLY: Tolerance = Tolerance::new(40, 0);

/// What is wrong with an upscaled frame.
#[derive(Clone, Debug)]
pub struct Upscaled {
    /// One of each kind, the most harmful first. There is at least one.
    pub flaws: Vec<Flaw>,
    /// The pixels that make those flaws, in the same window as the [`Difference`].
    pub diff: Picture,
    /// That window, if it is not the whole frame.
    pub window: Option<Rect>,
}

impl Trial {
    /// What a perfect upscaler would show.
    pub fn ideal(&self, scale: Scale) -> Result<Ideal, Error> {
        let (path, profile) = (self.path().unwrap_or(self.name.as_ref()), self.profiles()[0]);
        Ok(match self.program() {
            Some(program) => Ideal::of_program(program, self.memory(), profile, scale)
                .map_err(|error| files::Error::new(path, error))?,
            None => Ideal::of_dump(path, profile, scale)?,
        })
    }
}

impl Failure {
    /// Judges an upscaler, which is forgiven what any good one may do.
    pub fn of_upscaler(ideal: &Ideal, actual: Picture, notes: &mut Notes) -> Option<Self> {
        let expected = ideal.picture();
        let flaws = match ideal.judge(&actual) {
            Ok(flaws) => flaws,
            Err(mismatch) => {
                let answers = vec![ideal.native().clone()];
                let actual = keepsake(&answers[0], actual).opaque();
                return Some(Self::Misframed(Difference { answers, actual, mismatch }));
            }
        };
        let worst = flaws.first()?.area();
        let mismatch = compare(expected, &actual, PLAINLY)
            .or_else(|| compare(expected, &actual, Tolerance::EXACT))?;
        let scale = expected.width() / ideal.native().width();
        let around = |start: u32, length: u32, most: u32, whole: u32| {
            let (centre, kept) = ((2 * start + length) * scale / 2, most.min(whole));
            (centre.saturating_sub(kept / 2).min(whole - kept), kept)
        };
        let (x, width) = around(worst.x, worst.width, WINDOW.0, expected.width());
        let (y, height) = around(worst.y, worst.height, WINDOW.1, expected.height());
        let window = Rect::new(x, y, width, height);
        let cut =
            |picture: &Picture| crop(picture, window).expect("the window lies within").opaque();
        let is_whole = (width, height) == (expected.width(), expected.height());
        let diff = cut(&ideal.diff_of(&actual, &flaws));
        notes.upscaled = Some(Upscaled { flaws, diff, window: (!is_whole).then_some(window) });
        Some(Self::Wrong(Difference {
            answers: vec![cut(expected)],
            actual: cut(&actual),
            mismatch,
        }))
    }
}
