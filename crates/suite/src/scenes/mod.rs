//! The scenes, a file for each part of the GS.

mod addressing;
mod blending;
mod buffers;
mod cache;
mod clut_layout;
mod clut_loading;
mod colour;
mod coverage;
mod display;
mod fields;
mod filtering;
mod first;
mod forms;
mod gif;
mod measured;
mod pages;
mod pairs;
mod raster;
mod sampling;
mod shortcuts;
mod staleness;
mod tags;
mod text;
mod texturing;
mod transfer;
mod transfer_registers;
mod upscale;
mod vertices;
mod visibility;
mod wrap;

use std::panic::UnwindSafe;

use super::{Case, Recipe};
use crate::chart::{self, Swatch};
use crate::probe::Probe;
use crate::rewrite::Rewrite;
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
    let second_edition = [
        tags::add,
        vertices::add,
        transfer_registers::add,
        pages::add,
        buffers::add,
        coverage::add,
        texturing::add,
        staleness::add,
        shortcuts::add,
        fields::add,
        forms::add,
        pairs::add,
        display::add,
        measured::add,
        first::add,
        upscale::add,
    ];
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

    /// Adds an earlier scene again, written in another way.
    fn twin(&mut self, name: String, original: &str, how: &str, rewrites: &'static [Rewrite]) {
        let index = self.0.iter().position(|case| case.name == original).expect("an earlier scene");
        let mut twin = Case::new(name, format!("As {original}, {how}."), Tier::Core, move || {
            let mut program = crate::all()[index].program().clone();
            rewrites.iter().for_each(|rewrite| program.packet = rewrite.apply(&program.packet));
            program
        });
        twin.within(self.0[index].tolerance);
        self.0.push(twin);
    }
}

impl Case {
    /// Allows for `pixels` more that lie, by chance, so near an edge or a texel boundary that a
    /// GPU renderer's nudge of the vertices takes them across.
    fn with_ties(&mut self, pixels: u32) -> &mut Self {
        self.tolerance.pixels += pixels;
        self
    }

    fn within(&mut self, tolerance: Tolerance) -> &mut Self {
        self.tolerance = tolerance;
        self
    }

    fn console(&mut self) -> &mut Self {
        self.tier = Tier::Console;
        self
    }
}
