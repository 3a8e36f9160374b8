//! What makes a program an unfair question: things on which right emulators differ.

use std::collections::BTreeSet;

use gs::{Backend, BackendError, Buffer, Command, Draw, Gs, Memory, Page, Path, Rect};

use crate::Specimen;

/// Whether `edited` has a hazard that `before` has not.
pub(crate) fn adds_hazard(before: &Specimen, edited: &Specimen) -> bool {
    !hazards(edited).is_subset(&hazards(before))
}

fn hazards(specimen: &Specimen) -> BTreeSet<String> {
    let mut gs = Gs::new(Lookout {
        shown: pages(specimen.view.frame, specimen.view.area()),
        ..Lookout::default()
    });
    let refused = gs.transfer(Path::Three, specimen.script.encode().as_bytes()).err();
    let warnings: Vec<String> = gs.warnings().iter().map(ToString::to_string).collect();
    let found = gs.into_backend().found.into_iter().map(str::to_owned);
    found.chain(warnings).chain(refused.map(|error| error.to_string())).collect()
}

#[derive(Default)]
struct Lookout {
    found: BTreeSet<&'static str>,
    has_palette: bool,
    /// The pages of the view.
    shown: BTreeSet<Page>,
}

/// The pages that hold `area` of `buffer`.
pub(crate) fn pages(buffer: Buffer, area: Rect) -> BTreeSet<Page> {
    let (across, down) = buffer.psm.block_size();
    let blocks = |range: std::ops::Range<u32>, size: u32| {
        (range.start / size * size..range.end).step_by(size as usize)
    };
    let rows = blocks(area.rows(), down);
    rows.flat_map(|y| {
        blocks(area.columns(), across).map(move |x| buffer.block(x % 2048, y % 2048).page())
    })
    .collect()
}

impl Lookout {
    fn note(&mut self, applies: bool, hazard: &'static str) {
        self.found.extend(applies.then_some(hazard));
    }

    fn draw(&mut self, draw: &Draw<'_>) {
        let state = draw.state;
        let Some(area) = state.reach(draw.vertices) else { return };
        let mut written = pages(state.frame.buffer(), area);
        self.note(area.columns().end > state.frame.fbw().pixels(), "rows that overlap");
        if state.reads_depth() || state.writes_depth() {
            let depth = pages(state.depth_buffer(), area);
            self.note(!depth.is_disjoint(&written), "depth in the frame");
            self.note(!depth.is_disjoint(&self.shown), "depth in view");
            written.extend(depth);
        }
        if state.prim.tme() {
            self.note(state.tex0.psm().is_indexed() && !self.has_palette, "no palette");
            for level in 0..=state.last_level() {
                let ((width, height), buffer) =
                    (state.texture_size(level), state.texture_buffer(level));
                let read = pages(buffer, Rect::new(0, 0, width, height));
                self.note(!read.is_disjoint(&written), "a texture that is drawn to");
                self.note(!read.is_disjoint(&self.shown), "a texture in view");
                self.note(
                    buffer.pages_per_row() == 0 && height > buffer.psm.page_size().1,
                    "no width",
                );
            }
        }
    }
}

impl Backend for Lookout {
    fn load(&mut self, _: &Memory) {}

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => self.draw(draw),
            Command::LoadClut(load) => {
                self.has_palette = true;
                self.note(self.shown.contains(&load.tex0.cbp().page()), "a palette in view");
            }
            Command::Upload(upload) => {
                self.note(
                    upload.area.columns().end > upload.buffer.width.pixels(),
                    "rows that overlap",
                );
            }
            Command::Copy(copy) => {
                let (read, written) =
                    (pages(copy.source, copy.from), pages(copy.destination, copy.to));
                self.note(!read.is_disjoint(&written), "a copy over itself");
                self.note(
                    copy.to.columns().end > copy.destination.width.pixels(),
                    "rows that overlap",
                );
                self.note(
                    copy.source.psm.bits() != copy.destination.psm.bits(),
                    "a copy between sizes",
                );
            }
            _ => {}
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Err("hazards are found without drawing".into())
    }
}
