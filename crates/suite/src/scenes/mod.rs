//! The scenes, a file for each part of the GS.

mod addressing;
mod blending;
mod cache;
mod clut_layout;
mod clut_loading;
mod colour;
mod filtering;
mod gif;
mod raster;
mod sampling;
mod text;
mod transfer;
mod visibility;
mod wrap;

use super::Case;
use super::probe::Probe;
use judge::Tolerance;
use program::Program;
use scene::Tier;

/// Bilinear mixing may round down twice, once, or to the nearest. The weights are settled.
const FILTER_ROUNDING: Tolerance = Tolerance::new(2, 0);
/// A free gradient may put U and V a sixteenth of a texel off, which is worth 16 levels each.
const FILTERED_GRADIENT: Tolerance = Tolerance::new(34, 4);
/// Unfiltered, the same freedom costs a whole texel at pixels that land next to a boundary.
const NEAREST_GRADIENT: Tolerance = Tolerance::new(0, 40);

pub(super) fn all() -> Vec<Case> {
    let parts = [
        text::add,
        gif::add,
        transfer::add,
        addressing::add,
        clut_layout::add,
        clut_loading::add,
        cache::add,
        raster::add,
        sampling::add,
        wrap::add,
        filtering::add,
        colour::add,
        visibility::add,
        blending::add,
    ];
    let mut list = List(Vec::new());
    parts.iter().for_each(|add| add(&mut list));
    list.0.iter_mut().for_each(|case| case.edition = 1);
    list.0
}

struct List(Vec<Case>);

impl List {
    /// Adds an exact scene of the core tier.
    fn program(&mut self, name: String, description: String, program: Program) -> &mut Case {
        let (tier, tolerance) = (Tier::Core, Tolerance::EXACT);
        let (edition, lesson, answers) = (crate::EDITION, None, Default::default());
        let case = Case { name, description, tier, edition, lesson, tolerance, program, answers };
        self.0.push_mut(case)
    }

    fn probe(
        &mut self,
        name: impl Into<String>,
        description: impl Into<String>,
        draw: impl FnOnce(&mut Probe),
    ) -> &mut Case {
        let mut probe = Probe::new();
        draw(&mut probe);
        self.program(name.into(), description.into(), probe.finish())
    }
}

impl Case {
    fn within(&mut self, tolerance: Tolerance) -> &mut Self {
        self.tolerance = tolerance;
        self
    }

    fn console(&mut self) -> &mut Self {
        self.tier = Tier::Console;
        self
    }
}
