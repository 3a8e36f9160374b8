//! The pictures to choose from, and the difference between two of them.

use gs::Picture;
use harness::{Mismatch, Tolerance, compare, diff_picture};

use super::workers::Drawn;
use super::{Reference, State};
use crate::lane::Same;

/// Where a picture comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Software,
    Wgpu,
    Golden,
    Emulator,
    Faulty,
    Diff,
}

impl Source {
    pub(crate) const ALL: [Self; 6] =
        [Self::Software, Self::Wgpu, Self::Golden, Self::Emulator, Self::Faulty, Self::Diff];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Software => "Software",
            Self::Wgpu => "wgpu",
            Self::Golden => "Golden",
            Self::Emulator => "Emulator",
            Self::Faulty => "Faulty",
            Self::Diff => "Diff",
        }
    }

    /// Whether its picture changes as the user steps. The others show the finished scene.
    pub(crate) fn follows_cursor(self) -> bool {
        matches!(self, Self::Software | Self::Wgpu)
    }
}

pub(super) struct Comparison {
    of: [Same<Picture>; 2],
    diff: Same<Picture>,
    mismatch: Option<Mismatch>,
}

impl State {
    /// The golden of the scene or dump, unless it has been edited since.
    pub(super) fn golden(&self) -> Option<&Reference> {
        let (content, golden) = self.golden.as_ref()?;
        (*content == self.recipe.content).then_some(golden)
    }

    /// What the user must do to get a picture from `source`, if anything.
    pub(crate) fn lacks(&self, source: Source) -> Option<&'static str> {
        match source {
            Source::Golden if self.golden().is_none_or(|golden| golden.picture.is_none()) => {
                Some("There is no golden: it is NAME.png beside an unedited scene file or dump.")
            }
            Source::Emulator if self.actual.picture.is_none() => {
                Some("Drop your emulator's picture on the window, or start with --actual PICTURE.")
            }
            Source::Faulty if self.faults.is_empty() => {
                Some("Switch a fault on in the Faults tab.")
            }
            _ => None,
        }
    }

    /// The picture from `source`, or why there is none. `None` while it is being drawn.
    pub(crate) fn picture(&self, source: Source) -> Option<Drawn> {
        if let Some(cure) = self.lacks(source) {
            return Some(Err(cure.to_owned()));
        }
        match source {
            Source::Software => self.snapshot.as_ref().map(|shot| Ok(shot.picture.clone())),
            Source::Wgpu => self.on_gpu.clone(),
            Source::Golden => self.golden()?.picture.clone().map(Ok),
            Source::Emulator => self.actual.picture.clone().map(Ok),
            Source::Faulty => self.faulty.clone(),
            Source::Diff => {
                let failed = self.pair().into_iter().find_map(|one| self.picture(one)?.err());
                failed.map(Err).or_else(|| Some(Ok(self.comparison.as_ref()?.diff.clone())))
            }
        }
    }

    /// What is on show, and what is beside it.
    pub(crate) fn panes(&self) -> (Source, Option<Source>) {
        match self.source {
            own if !self.beside || self.actual.picture.is_none() => (own, None),
            Source::Emulator => (self.pair()[0], Some(Source::Emulator)),
            own => (own, Some(Source::Emulator)),
        }
    }

    /// What the diff compares: the expected picture, then the one under suspicion.
    pub(crate) fn pair(&self) -> [Source; 2] {
        use Source::*;
        let has = |source| self.lacks(source).is_none();
        let reference = if has(Golden) { Golden } else { Software };
        match self.source {
            Faulty => [Software, Faulty],
            Emulator => [reference, Emulator],
            Golden => [Golden, Software],
            Wgpu => [Software, Wgpu],
            _ => self.pair.unwrap_or(match (has(Faulty), has(Emulator), has(Golden)) {
                (true, ..) => [Software, Faulty],
                (_, true, _) => [reference, Emulator],
                (.., true) => [Golden, Software],
                _ => [Software, Wgpu],
            }),
        }
    }

    pub(super) fn needs(&self, source: Source) -> bool {
        self.source != Source::Software && self.pair().contains(&source)
    }

    pub(super) fn compare(&mut self) {
        // Two pictures of different moments would differ for no reason.
        if self.workers.are_busy() && self.comparison.is_some() {
            return;
        }
        let [one, two] = self.pair().map(|source| self.picture(source).and_then(Result::ok));
        let Some(of) = one.zip(two).map(<[_; 2]>::from).filter(|_| self.source != Source::Software)
        else {
            self.comparison = None;
            return;
        };
        if !self.workers.are_busy() && self.comparison.as_ref().is_none_or(|old| old.of != of) {
            let diff = Same::new(diff_picture(&of[0], &of[1]));
            let mismatch = compare(&of[0], &of[1], Tolerance::EXACT);
            self.comparison = Some(Comparison { of, diff, mismatch });
        }
    }

    /// How the [`pair`](Self::pair) differ, once that is known. `Some(None)` means not at all.
    pub(crate) fn mismatch(&self) -> Option<Option<Mismatch>> {
        self.comparison.as_ref().map(|comparison| comparison.mismatch)
    }
}
