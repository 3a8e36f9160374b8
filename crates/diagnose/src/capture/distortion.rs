//! Pictures that are right but for a flip, a shift, or the order of their channels.

use gs::{Picture, Rect, Rgba};

use crate::common;
use crate::evidence::{Evidence, SceneId, Wrong, agrees};
use crate::finding::{Finding, scenes};
use crate::simulate::simulate;
use play::parallel;

const MAX_SHIFT: i32 = 8;
/// Every distortion is tried on this many failing scenes, and only the best on the rest.
const SAMPLE: usize = 12;
/// For R, G and B, the channel of the emulator's picture that holds it.
const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [2, 1, 0], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1]];

#[derive(Clone, Copy)]
struct Distortion {
    order: [usize; 3],
    /// Left to right, and top to bottom.
    flip: (bool, bool),
    /// How far right and down the picture has moved.
    shift: (i32, i32),
}

impl Distortion {
    /// The simplest come first.
    fn all() -> Vec<Self> {
        let range = || -MAX_SHIFT..=MAX_SHIFT;
        let mut shifts: Vec<_> = range().flat_map(|x| range().map(move |y| (x, y))).collect();
        shifts.sort_by_key(|(x, y)| x.abs() + y.abs());
        let flips = [(false, true), (true, false), (true, true)].map(|flip| (flip, (0, 0)));
        let moves = shifts.into_iter().map(|shift| ((false, false), shift)).chain(flips);
        let with_orders = |(flip, shift)| ORDERS.map(|order| Self { order, flip, shift });
        moves.flat_map(with_orders).skip(1).collect()
    }

    /// The part of a picture that a shift has not pushed out.
    fn window(self, picture: &Picture) -> Rect {
        let whole = Rect::new(0, 0, picture.width(), picture.height());
        let kept = |size: u32, shift: i32| -shift..size as i32 - shift;
        let window = whole.clip(kept(whole.width, self.shift.0), kept(whole.height, self.shift.1));
        // Most of it must be left, or any picture would match.
        window.filter(|window| 2 * window.area() > whole.area()).unwrap_or(whole)
    }

    /// What belongs at (`x`, `y`).
    fn pixel(self, picture: &Picture, x: u32, y: u32) -> Rgba {
        let source = |at: u32, size: u32, flip: bool, shift: i32| match flip {
            true => size - 1 - at,
            false => at.saturating_add_signed(shift).min(size - 1),
        };
        let x = source(x, picture.width(), self.flip.0, self.shift.0);
        let y = source(y, picture.height(), self.flip.1, self.shift.1);
        let [r, g, b] = self.order.map(|channel| picture.pixel(x, y).to_array()[channel]);
        Rgba::new(r, g, b, 255)
    }

    fn undo(self, picture: &Picture) -> Wrong {
        let undone =
            Picture::from_fn(picture.width(), picture.height(), |x, y| self.pixel(picture, x, y));
        Wrong { picture: undone, window: self.window(picture) }
    }

    fn mends(self, evidence: &Evidence<'_>, scene: SceneId) -> bool {
        let outcome = evidence.outcome(scene);
        let Some(difference) = outcome.difference() else { return false };
        let (actual, tolerance) = (&difference.actual, outcome.trial.tolerance);
        let window = self.window(actual);
        // A shift must mend the wrong pixels, not just push them out of the window.
        difference.answers.iter().any(|right| {
            agrees(window, |x, y| self.pixel(actual, x, y), right, tolerance)
                && !agrees(window, |x, y| actual.pixel(x, y), right, tolerance)
        })
    }

    /// Whether the distortion would show in a scene's right picture.
    fn shows_in(self, evidence: &Evidence<'_>, scene: SceneId) -> bool {
        let trial = &evidence.outcome(scene).trial;
        simulate(trial, &[], trial.profiles()[0]).is_some_and(|right| {
            let distorted = |x, y| self.pixel(&right, x, y);
            !agrees(self.window(&right), distorted, &right, trial.tolerance)
        })
    }

    /// A name, an explanation and a cure for each of its parts.
    fn parts(self) -> Vec<(&'static str, String, &'static str)> {
        let mut parts = Vec::new();
        if self.order != ORDERS[0] {
            let holds = |channel| {
                ['R', 'G', 'B'][self.order.iter().position(|&at| at == channel).unwrap_or(0)]
            };
            let order: String = (0..3).map(holds).collect();
            let cure = "A GS pixel has red in its lowest byte, then green, then blue. Check the \
                        order in which pictures are saved, and textures and palettes read.";
            parts.push(("swapped channels", format!("Colours come as {order}, not RGB."), cure));
        }
        let flip = match self.flip {
            (false, false) => None,
            (false, true) => Some("upside down"),
            (true, false) => Some("mirrored left to right"),
            (true, true) => Some("turned by 180 degrees"),
        };
        let cure =
            "Row 0 is the top and column 0 the left. OpenGL and BMP put the bottom row first.";
        parts.extend(flip.map(|how| ("flipped picture", format!("The picture is {how}."), cure)));
        if self.shift != (0, 0) {
            let (x, y) = self.shift;
            let way = |by: i32, less, more| {
                (by != 0).then(|| format!("{} {}", by.abs(), if by < 0 { less } else { more }))
            };
            let ways: Vec<_> =
                [way(x, "left", "right"), way(y, "up", "down")].into_iter().flatten().collect();
            let cure =
                "Check XYOFFSET, the viewport, and where the displayed rectangle is taken from.";
            parts.push((
                "whole-pixel shift",
                format!("The picture has moved, in pixels, {}.", ways.join(" and ")),
                cure,
            ));
        }
        parts
    }
}

/// If one distortion accounts for most failures, takes it out of every wrong picture, so that
/// other faults can be found behind it.
pub(crate) fn find_and_undo(evidence: &mut Evidence<'_>) -> Vec<Finding> {
    let failing = evidence.failing();
    let sample: Vec<_> =
        failing.iter().copied().step_by(failing.len().div_ceil(SAMPLE).max(1)).collect();
    let all = Distortion::all();
    let count = |at: &Distortion| sample.iter().filter(|&&scene| at.mends(evidence, scene)).count();
    let counts = parallel::map(&all, evidence.jobs(), count);
    let best = all.into_iter().zip(counts).rev().max_by_key(|&(_, count)| count);
    let Some((distortion, 1..)) = best else { return Vec::new() };

    let mended = evidence.select(&failing, |scene| distortion.mends(evidence, scene));
    let passing: Vec<_> = evidence.passing().into_iter().map(|at| evidence.outcome(at)).collect();
    let moves = distortion.flip != (false, false) || distortion.shift != (0, 0);
    // A fault that moves some shapes, or every texture, leaves other scenes where they were.
    let moves_only_some = || {
        let spared = evidence.select(&evidence.passing(), |at| distortion.shows_in(evidence, at));
        mended.len() <= passing.len() || 10 * spared.len() > mended.len()
    };
    if 4 * mended.len() < failing.len() || (moves && moves_only_some()) {
        return Vec::new();
    }
    for scene in failing {
        let undone = evidence.wrong(scene).map(|wrong| distortion.undo(&wrong.picture));
        undone.into_iter().for_each(|undone| evidence.correct(scene, undone));
    }
    let mended: Vec<_> = mended.into_iter().map(|scene| evidence.outcome(scene)).collect();
    let mut sentences = vec![format!("Undoing that makes {} right.", scenes(mended.len()))];
    if passing.len() > mended.len() / 4 {
        sentences.extend(common::shared(&mended, &passing));
    }
    let finding = |(name, explanation, cure)| Finding {
        evidence: sentences.clone(),
        cure: Some(cure),
        ..Finding::new(name, explanation, mended.clone())
    };
    distortion.parts().into_iter().map(finding).collect()
}
