//! The smallest specimens, as scenes that a person can read and keep.

use std::sync::Arc;

use gs::{Memory, Picture, Profile};
use inspect::{Explanation, Question, Subject};
use program::Program;
use program::script::Script;
use scene::{Fonts, Scene, Tier};

use crate::bake::{Extent, baked};
use crate::{Inquiry, Run, Specimen};

/// A scene whose uploads pass this many bytes is cropped again, to read fewer texels.
const FEW_BYTES: usize = 16 << 10;

/// A scene, and what the emulator made of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The scene, which starts from zeros.
    pub scene: Scene,
    /// Its packet.
    pub program: Program,
    /// What the model draws.
    pub expected: Picture,
    /// What the emulator drew, if it drew anything.
    pub actual: Option<Picture>,
}

/// The smallest scene that the emulator gets wrong, and one much like it that it gets right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smallest {
    /// The one that fails.
    pub failing: Example,
    /// The one that passes, if an experiment found one.
    pub passing: Option<Example>,
    /// How the worst pixel of the failing one should have come about.
    pub history: Option<String>,
}

impl Inquiry<'_> {
    /// `None` if the failure does not survive the making of a scene, or there are no runs left to
    /// tell.
    pub(crate) fn smallest(&mut self, twin: Option<&Run>, summary: &str) -> Option<Smallest> {
        if self.best.specimen.view.screen.is_some() {
            return None;
        }
        for size in [(16, 16), (8, 8)] {
            if baked(&self.best.specimen, self.profile(), Extent::Needed)
                .program()
                .packet
                .as_bytes()
                .len()
                > FEW_BYTES
            {
                self.crop(size);
            }
        }
        let (mut failing, run) = self.example(&self.best.specimen, |run| self.fails(run))?;
        failing.scene.description = summary.to_owned();
        let worst = run.damage.pixels.iter().rev().max_by_key(|at| at.1);
        let history = worst.and_then(|&((x, y), _)| {
            let subject =
                Subject::from_scene("The smallest scene", failing.scene.clone(), &mut Fonts::new())
                    .ok()?;
            Some(Explanation::of(&subject, &Question::new(x, y), |_| {}).ok()?.to_string())
        });
        let passing =
            twin.and_then(|twin| self.example(&twin.specimen, Run::is_right)).map(|at| at.0);
        Some(Smallest { failing, passing, history })
    }

    /// The best run as a scene that the emulator has not been tried on.
    pub fn untried_scene(&self) -> Scene {
        self.scenes(&self.best.specimen, Extent::Needed).swap_remove(0)
    }

    /// The tidy scene, and then the literal one.
    fn scenes(&self, specimen: &Specimen, extent: Extent) -> Vec<Scene> {
        let Specimen { script, view, .. } = baked(specimen, self.profile(), extent);
        let mut literal = Scene::from_script(&script, view.frame, (view.width, view.height));
        literal.profile = self.profile();
        literal.tier =
            if self.leeway.profiles == [Profile::Console] { Tier::Console } else { Tier::Core };
        vec![literal.tidied(), literal]
    }

    /// The most readable scene on which the emulator does as it did on `specimen`.
    fn example(&self, specimen: &Specimen, holds: impl Fn(&Run) -> bool) -> Option<(Example, Run)> {
        let extents =
            [Extent::Needed, Extent::Pages].into_iter().filter(|_| self.lab.runs_left() > 0);
        extents.flat_map(|extent| self.scenes(specimen, extent)).find_map(|mut scene| {
            let program = scene.build(&mut Fonts::new()).ok()?;
            let script = Script::decode(program.packet.as_bytes());
            let specimen = Specimen::new(script, Arc::<Memory>::default(), specimen.view);
            let run = Run::new(specimen.clone(), self.lab.picture(&specimen)?, &self.leeway);
            holds(&run).then_some(())?;
            let actual = run.seen.clone().ok();
            scene.tolerance =
                self.leeway.tolerance(&specimen, actual.as_ref().filter(|_| !run.is_right()));
            Some((Example { scene, program, expected: specimen.draw(self.profile()), actual }, run))
        })
    }
}
