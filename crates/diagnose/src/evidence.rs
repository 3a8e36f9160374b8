//! The emulator's pictures, and how a simulated one is held against them.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use gs::{Picture, Rect, Rgba};
use judge::{Tolerance, distance};
use play::parallel;
use trial::{Failure, Outcome};

/// The place of a scene among those that gave a picture of the right size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SceneId(usize);

/// A wrong picture, and the part of it that can be trusted.
pub(crate) struct Wrong {
    pub(crate) picture: Picture,
    pub(crate) window: Rect,
    /// The levels that its capture may have cost, beyond what could be undone.
    pub(crate) blur: u8,
}

impl Wrong {
    pub(crate) fn matches(&self, other: &Picture, tolerance: Tolerance) -> bool {
        if (other.width(), other.height()) != (self.picture.width(), self.picture.height()) {
            return false;
        }
        let tolerance =
            Tolerance::new(tolerance.levels.saturating_add(self.blur), tolerance.pixels);
        agrees(self.window, |x, y| self.picture.pixel(x, y), other, tolerance)
    }
}

/// Whether `pixel` gives what `picture` has within `window`. It stops as soon as that is known.
pub(crate) fn agrees(
    window: Rect,
    pixel: impl Fn(u32, u32) -> Rgba,
    picture: &Picture,
    tolerance: Tolerance,
) -> bool {
    let far = |&(x, y): &(u32, u32)| {
        distance(pixel(x, y).to_array(), picture.pixel(x, y).to_array()) > tolerance.levels
    };
    window.pixels().filter(far).nth(tolerance.pixels as usize).is_none()
}

pub(crate) struct Evidence<'a> {
    outcomes: Vec<&'a Outcome>,
    /// `None` where the picture is right.
    wrong: Vec<Option<Wrong>>,
    by_name: HashMap<&'a str, SceneId>,
    jobs: NonZeroUsize,
}

impl<'a> Evidence<'a> {
    pub(crate) fn new(outcomes: &'a [Outcome], jobs: NonZeroUsize) -> Self {
        let judged = |at: &&Outcome| matches!(at.failure, None | Some(Failure::Wrong(_)));
        let outcomes: Vec<&Outcome> = outcomes.iter().filter(judged).collect();
        let wrong = outcomes.iter().map(|outcome| {
            let picture = outcome.difference()?.actual.clone();
            Some(Wrong {
                window: Rect::new(0, 0, picture.width(), picture.height()),
                picture,
                blur: 0,
            })
        });
        // A user's scene that has a probe's name is not that probe.
        let probes = outcomes.iter().enumerate().filter(|(_, at)| at.trial.path().is_none());
        Self {
            wrong: wrong.collect(),
            by_name: probes.map(|(index, outcome)| (outcome.name(), SceneId(index))).collect(),
            outcomes,
            jobs,
        }
    }

    pub(crate) fn scenes(&self) -> impl Iterator<Item = SceneId> + use<> {
        (0..self.outcomes.len()).map(SceneId)
    }

    pub(crate) fn failing(&self) -> Vec<SceneId> {
        self.scenes().filter(|&scene| self.wrong(scene).is_some()).collect()
    }

    pub(crate) fn passing(&self) -> Vec<SceneId> {
        self.scenes().filter(|&scene| self.wrong(scene).is_none()).collect()
    }

    pub(crate) fn named(&self, name: &str) -> Option<SceneId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn outcome(&self, scene: SceneId) -> &'a Outcome {
        self.outcomes[scene.0]
    }

    pub(crate) fn wrong(&self, scene: SceneId) -> Option<&Wrong> {
        self.wrong[scene.0].as_ref()
    }

    /// Puts a corrected picture in the place of the emulator's. It may then be right.
    pub(crate) fn correct(&mut self, scene: SceneId, corrected: Wrong) {
        self.wrong[scene.0] = (!self.is_right(scene, &corrected)).then_some(corrected);
    }

    /// Says that each picture that is still wrong may be `levels` off by its capture.
    pub(crate) fn blur(&mut self, levels: u8) {
        self.wrong.iter_mut().flatten().for_each(|wrong| wrong.blur = levels);
    }

    /// The most that any is.
    pub(crate) fn most_blur(&self) -> u8 {
        self.wrong.iter().flatten().map(|wrong| wrong.blur).max().unwrap_or(0)
    }

    /// Whether `picture` would have passed in a scene that failed.
    pub(crate) fn is_right(&self, scene: SceneId, picture: &Wrong) -> bool {
        let outcome = self.outcome(scene);
        let mut answers = outcome.difference().into_iter().flat_map(|wrong| &wrong.answers);
        answers.any(|answer| picture.matches(answer, outcome.trial.tolerance))
    }

    /// Those of `scenes` that pass `test`, which is run on several at once.
    pub(crate) fn select(
        &self,
        scenes: &[SceneId],
        test: impl Fn(SceneId) -> bool + Sync,
    ) -> Vec<SceneId> {
        let kept = parallel::map(scenes, self.jobs, |&scene| test(scene).then_some(scene));
        kept.into_iter().flatten().collect()
    }

    pub(crate) fn jobs(&self) -> NonZeroUsize {
        self.jobs
    }
}
