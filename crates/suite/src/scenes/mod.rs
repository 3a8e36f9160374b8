//! The scenes, a file for each part of the GS.

mod addressing;
mod blending;
mod cache;
mod clut_layout;
mod clut_loading;
mod colour;
mod fields;
mod filtering;
mod first;
mod gif;
mod pairs;
mod raster;
mod sampling;
mod text;
mod transfer;
mod visibility;
mod wrap;

use std::panic::UnwindSafe;

use super::{Case, Recipe};
use crate::chart::{self, Swatch};
use crate::probe::Probe;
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
    let first_edition = [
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
    first_edition.iter().for_each(|add| add(&mut list));
    list.0.iter_mut().for_each(|case| case.edition = 1);
    let second_edition = [fields::add, pairs::add, first::add];
    second_edition.iter().for_each(|add| add(&mut list));
    list.0
}

struct List(Vec<Case>);

impl List {
    /// Adds an exact scene of the core tier.
    fn program(&mut self, name: String, description: String, program: Program) -> &mut Case {
        self.0.push_mut(Case::new(name, description, Tier::Core, || program))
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

    /// As [`probe`](Self::probe), but nothing is drawn until the scene is wanted.
    fn later(
        &mut self,
        name: impl Into<String>,
        description: impl Into<String>,
        draw: impl FnOnce(&mut Probe) + Send + UnwindSafe + 'static,
    ) -> &mut Case {
        self.0.push_mut(Case::new(name.into(), description.into(), Tier::Core, || {
            let mut probe = Probe::new();
            draw(&mut probe);
            probe.finish()
        }))
    }

    fn chart(
        &mut self,
        name: impl Into<String>,
        description: impl Into<String>,
        swatches: impl Recipe<Vec<Swatch>>,
    ) -> &mut Case {
        self.later(name, description, |p| _ = chart::draw(p, &swatches()))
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
