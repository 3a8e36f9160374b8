//! Pictures whose every colour was converted on its way to the file.

use gs::{Memory, Picture, Rect, Rgba};
use judge::capture::Conversion;
use judge::distance;
use play::parallel;
use trial::{Outcome, Trial};

use super::geometry::Distortion;
use crate::evidence::{Evidence, SceneId, Wrong};
use crate::finding::{Finding, scenes};

/// The drawing may be a level off as well, as a GPU's often is.
const SLACK: u8 = 1;
/// A conversion that moves no colour further than this could be mere rounding.
const FAINT: u8 = 3;
/// Fewer colours than this fit some conversion by chance.
const MIN_COLOURS: usize = 4;

/// A conversion, and a flip or swap that came with it.
#[derive(Clone, Copy)]
struct Capture(&'static Conversion, Distortion);

/// Names the conversion that accounts for most failures, if it accounts for more than `to_beat`,
/// and takes it out of the wrong pictures as far as that can be done.
pub(super) fn find_and_undo(
    evidence: &mut Evidence<'_>,
    sample: &[SceneId],
    to_beat: usize,
) -> Option<Vec<Finding>> {
    let with = |way| Conversion::all().iter().map(move |conversion| Capture(conversion, way));
    let all: Vec<_> = Distortion::usual().into_iter().flat_map(with).collect();
    let mended = parallel::map(sample, evidence.jobs(), |&scene| {
        let shot = Shot::of(evidence.outcome(scene));
        all.iter().map(|&at| shot.as_ref().is_some_and(|shot| shot.is_mended_by(at))).collect()
    });
    let count = |&index: &usize| mended.iter().filter(|at: &&Vec<bool>| at[index]).count();
    let capture = all[(0..all.len()).rev().max_by_key(count).filter(|best| count(best) > 0)?];
    let Capture(conversion, distortion) = capture;

    let (failing, passing) = (evidence.failing(), evidence.passing());
    let shot = |scene| Shot::of(evidence.outcome(scene));
    let mended =
        evidence.select(&failing, |at| shot(at).is_some_and(|it| it.is_mended_by(capture)));
    // A capture spares no scene, while a fault of the GS spares most.
    let spared = || {
        let shows = |trial: &Trial| {
            let allowed = FAINT.saturating_add(trial.tolerance.levels);
            frame(trial).is_some_and(|right| is_plain_in(conversion, &right, allowed))
        };
        evidence.select(&passing, |at| shows(&evidence.outcome(at).trial)).len()
    };
    if mended.len() <= to_beat || 4 * mended.len() < failing.len() || 10 * spared() > mended.len() {
        return None;
    }

    let restored =
        parallel::map(&failing, evidence.jobs(), |&at| Some(shot(at)?.restored(capture)));
    for (&scene, picture) in failing.iter().zip(restored) {
        picture.into_iter().for_each(|picture| evidence.correct(scene, picture));
    }
    // Five bits a channel leave this much in doubt, either way of the right level.
    evidence.blur(8);
    let right = failing.iter().filter(|&&scene| evidence.wrong(scene).is_none());
    let right: Vec<_> = right.map(|&scene| evidence.outcome(scene)).collect();
    let sentence =
        format!("Doing that to the right picture gives the emulator's in {}.", scenes(right.len()));
    let finding = |(name, explanation, cure)| Finding {
        evidence: vec![sentence.clone()],
        cure: Some(cure),
        ..Finding::new(name, explanation, right.clone())
    };
    let own = (conversion.name, conversion.explanation.into(), conversion.cure);
    Some(std::iter::once(own).chain(distortion.parts()).map(finding).collect())
}

/// A scene's frame with the alpha that the GS leaves in it, where that can be known.
fn frame(trial: &Trial) -> Option<Picture> {
    let program = trial.program().filter(|program| program.screen.is_none())?;
    let (memory, profile) = (Memory::clone(trial.memory()), trial.profiles()[0]);
    let memory = faults::run(&[], profile, memory, program.packet.as_bytes()).ok()?;
    Some(memory.picture(program.frame, Rect::new(0, 0, program.width, program.height)))
}

fn places(picture: &Picture) -> impl Iterator<Item = (u32, u32)> + use<> {
    Rect::new(0, 0, picture.width(), picture.height()).pixels()
}

/// Whether the conversion moves enough colours further than `faint` to be known by them.
fn is_plain_in(conversion: &Conversion, right: &Picture, faint: u8) -> bool {
    let moved = |pixel: Rgba| distance(conversion.apply(pixel).to_array(), pixel.to_array());
    let mut changed = Vec::new();
    for pixel in places(right).map(|(x, y)| right.pixel(x, y)).filter(|&it| moved(it) > faint) {
        if !changed.contains(&pixel) {
            changed.push(pixel);
        }
        if changed.len() == MIN_COLOURS {
            // The background tells it from a fault that darkens only what is blended.
            return !conversion.is_like_a_fault() || moved(right.pixel(0, 0)) > faint;
        }
    }
    false
}

/// A wrong picture, and the right ones.
struct Shot<'a> {
    outcome: &'a Outcome,
    actual: &'a Picture,
    /// With the alpha that the GS leaves in the frame, or else 0x80.
    answers: Vec<Picture>,
}

impl<'a> Shot<'a> {
    fn of(outcome: &'a Outcome) -> Option<Self> {
        let difference = outcome.difference()?;
        let size = |picture: &Picture| (picture.width(), picture.height());
        let frame = frame(&outcome.trial).filter(|frame| size(frame) == size(&difference.actual));
        let alpha = |x, y| frame.as_ref().map_or(0x80, |frame| frame.pixel(x, y).a);
        let with_alpha = |right: &Picture| {
            Picture::from_fn(right.width(), right.height(), |x, y| Rgba {
                a: alpha(x, y),
                ..right.pixel(x, y)
            })
        };
        let answers = difference.answers.iter().map(with_alpha).collect();
        Some(Self { outcome, actual: &difference.actual, answers })
    }

    /// The places where the emulator's picture is not what the capture makes of `right`.
    fn misfits(
        &self,
        Capture(conversion, distortion): Capture,
        right: &Picture,
        levels: u8,
    ) -> impl Iterator<Item = (u32, u32)> {
        let mut last = None;
        places(right).filter(move |&(x, y)| {
            let pair = (right.pixel(x, y), distortion.pixel(self.actual, x, y));
            let fits = last == Some(pair) || conversion.explains(pair.0, pair.1, levels);
            last = fits.then_some(pair);
            !fits
        })
    }

    fn is_mended_by(&self, capture: Capture) -> bool {
        let tolerance = self.outcome.trial.tolerance;
        self.answers.iter().any(|right| {
            let mut misfits = self.misfits(capture, right, tolerance.levels.saturating_add(SLACK));
            misfits.nth(tolerance.pixels as usize).is_none() && is_plain_in(capture.0, right, FAINT)
        })
    }

    /// The right picture wherever the capture accounts for a pixel, and its best guess elsewhere.
    fn restored(&self, capture: Capture) -> Wrong {
        let Capture(conversion, distortion) = capture;
        let levels = self.outcome.trial.tolerance.levels.saturating_add(SLACK);
        let nearest =
            self.answers.iter().min_by_key(|it| self.misfits(capture, it, levels).count());
        let right = nearest.unwrap_or(self.actual);
        let picture = Picture::from_fn(right.width(), right.height(), |x, y| {
            let (right, captured) = (right.pixel(x, y), distortion.pixel(self.actual, x, y));
            let fits = conversion.explains(right, captured, levels);
            if fits { Rgba { a: 255, ..right } } else { conversion.undo(captured, right) }
        });
        Wrong { window: distortion.window(&picture), picture, blur: 0 }
    }
}
