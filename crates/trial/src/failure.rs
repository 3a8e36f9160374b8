//! Whether a picture of a scene is right, and how not.

use gs::{Picture, Profile};
use gs_soft::Soft;
use judge::{Mismatch, Tolerance, compare, distance};
use play::{Error, NoPicture};

use crate::{Notes, Source, Trial};

/// How a scene failed.
#[derive(Clone, Debug)]
pub enum Failure {
    /// The picture is out of tolerance.
    Wrong(Difference),
    /// The picture has another size.
    Misframed(Difference),
    /// The picture is what the model draws, and the golden is not.
    Stale(Difference),
    /// The emulator gave nothing to judge.
    NoPicture(NoPicture),
    /// Something that is no emulator's doing, such as a missing golden.
    Other(String),
}

/// A wrong picture beside the right ones.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The expected picture, then what the other profiles draw.
    pub answers: Vec<Picture>,
    /// What was drawn.
    pub actual: Picture,
    /// How that differs from the expected picture.
    pub mismatch: Mismatch,
}

impl Difference {
    /// The sum of every pixel's error, in levels.
    pub fn total(&self) -> u64 {
        total_error(&self.answers[0], &self.actual).unwrap_or(0)
    }
}

impl Failure {
    /// A user's scene whose golden has yet to be made.
    pub fn no_golden(trial: &Trial) -> Result<Self, Error> {
        let golden = trial.golden()?.path().display();
        Ok(Self::Other(format!("there is no golden {golden}; make it with --bless")))
    }

    /// Judges one of our own backends, from which nothing less than the same bits will do.
    pub fn of_backend(
        trial: &Trial,
        expected: Picture,
        actual: Picture,
    ) -> Result<Option<Self>, Error> {
        let Some(mismatch) = compare(&expected, &actual, Tolerance::EXACT) else { return Ok(None) };
        let is_stale = trial.path().is_some() && trial.draw_golden()? == actual;
        let difference = Difference { answers: vec![expected], actual, mismatch };
        Ok(Some(if is_stale { Self::Stale(difference) } else { Self::Wrong(difference) }))
    }

    /// Judges an emulator, which may follow either profile within the tolerance.
    pub fn of_emulator(
        trial: &Trial,
        expected: Picture,
        actual: Picture,
        notes: &mut Notes,
    ) -> Result<Option<Self>, Error> {
        let matches = |answer: &Picture| compare(answer, &actual, trial.tolerance).is_none();
        if matches(&expected) {
            return Ok(None);
        }
        let model = trial.answers()?;
        let answers = if model[0] == expected {
            if model.iter().any(matches) {
                return Ok(None);
            }
            model
        } else if is_from_elsewhere(trial, &expected, &model[0])? {
            vec![expected]
        } else {
            notes.stale_golden = true;
            if model.iter().any(matches) {
                return Ok(Some(Self::Stale(between(trial, vec![expected], actual))));
            }
            // Both are off. The emulator answers only for its distance from the nearer.
            let far = |answer| total_error(answer, &actual).unwrap_or(u64::MAX);
            if far(&model[0]) <= far(&expected) { model } else { vec![expected] }
        };
        let difference = between(trial, answers, actual);
        Ok(Some(match difference.mismatch {
            Mismatch::Size { .. } => Self::Misframed(difference),
            _ => Self::Wrong(difference),
        }))
    }
}

/// Whether a golden that the model did not draw is a fair picture of the scene all the same, as a
/// capture from a console would be.
fn is_from_elsewhere(trial: &Trial, golden: &Picture, model: &Picture) -> Result<bool, Error> {
    let shows = |drawn: &Picture| compare(drawn, golden, trial.tolerance).is_none();
    let is_dump = matches!(trial.source, Source::Dump { .. });
    Ok(shows(model) || (is_dump && shows(&trial.draw(Soft::new(), Profile::Console)?)))
}

fn between(trial: &Trial, answers: Vec<Picture>, actual: Picture) -> Difference {
    let mismatch =
        compare(&answers[0], &actual, trial.tolerance).expect("they are known to differ");
    let actual = judge::capture::keepsake(&answers[0], actual).opaque();
    Difference { answers, actual, mismatch }
}

/// `None` if the sizes differ.
fn total_error(a: &Picture, b: &Picture) -> Option<u64> {
    let pairs = a.bytes().as_chunks().0.iter().zip(b.bytes().as_chunks().0);
    ((a.width(), a.height()) == (b.width(), b.height()))
        .then(|| pairs.map(|(&a, &b)| u64::from(distance(a, b))).sum())
}
