//! Everything but flat rectangles: a stream of pixels that goes through one stage after another.
//!
//! A small triangle fills a quarter of the columns that it touches, and depth hides many of its
//! pixels. So those that are left are packed together, from primitive after primitive, and the
//! costly stages run with every lane in use. Each stage is a short loop of its own, which chooses
//! by the state once and needs no copy for each mix of states.
//!
//! [`triangles`] are set up eight at a time, and anything else has its [`planes`]. [`scan`] finds
//! their columns, and [`sift`] tests depth and packs the pixels, which are then interpolated. When
//! enough have gathered, [`texturing`] colours them, and [`spread`] writes them to their columns.

mod console;
mod corners;
mod detail;
mod doubles;
mod gradient;
mod ideal;
mod outlines;
mod packing;
mod perspective;
mod pixels;
mod planes;
mod scan;
mod sift;
mod spread;
mod taps;
mod texturing;
mod triangles;
mod walk;

use fearless_simd::Simd;
use gs::setup::Primitive;
use gs::{Profile, Shape, Vertex};

use super::lanes::{is_common, prefetch, stage};
use super::output::Output;
use super::pipeline::Pipeline;
use super::queue::{Entry, Queue};
use super::shared::Shared;
use super::target::Band;
use console::Console;
use corners::GROUP;
use ideal::Ideal;
use outlines::Outlines;
use pixels::{Columns, Pixels, tag};
use scan::{Line, Spots};
use texturing::Scratch;
use triangles::{Triangles, set_up};

/// Room for the pixels on their way. It is empty between calls.
#[derive(Default)]
pub(super) struct Stream {
    ideal: Ideal,
    console: Console,
    stages: Stages,
}

#[derive(Default)]
struct Stages {
    outlines: Outlines,
    spots: Spots,
    columns: Columns,
    pixels: Pixels,
    scratch: Scratch,
}

impl Stream {
    /// Draws the part that lies in `band` of some primitives that differ only in their wraps.
    pub(super) fn draw<S: Simd>(
        &mut self,
        simd: S,
        mut shared: Shared<'_>,
        queue: &Queue,
        entries: &[Entry],
        band: &mut Band<'_>,
    ) {
        let (Self { ideal, console, stages }, state, shared) = (self, shared.state, &mut shared);
        if is_common!(S) && state.shape() == Shape::Triangle && !state.antialiases() {
            match state.profile {
                Profile::Console => {
                    stages.draw_triangles(simd, shared, console, (queue, entries), band)
                }
                _ => stages.draw_triangles(simd, shared, ideal, (queue, entries), band),
            }
        } else {
            for entry in entries {
                if queue.wraps(entry) != shared.wraps {
                    stages.finish(simd, shared, band);
                    shared.wraps = queue.wraps(entry);
                }
                let vertices = &queue.vertices[entry.index as usize..][..state.shape().vertices()];
                stages.draw_any(simd, shared, vertices, band);
            }
        }
        stages.finish(simd, shared, band);
    }
}

impl Stages {
    #[inline(never)]
    fn draw_triangles<S: Simd>(
        &mut self,
        simd: S,
        shared: &mut Shared<'_>,
        triangles: &mut impl Triangles,
        (queue, entries): (&Queue, &[Entry]),
        band: &mut Band<'_>,
    ) {
        let vertices = |entry: &Entry| {
            queue.vertices[entry.index as usize..].first_chunk().expect("three vertices")
        };
        let (area, mut run) = (band.cut(shared.state.scissor.area()), entries[0].run);
        let mut coming = entries.iter().skip(GROUP);
        for entries in entries.chunks(GROUP) {
            for entry in coming.by_ref().take(GROUP) {
                prefetch(simd, &queue.vertices, entry.index as usize);
                prefetch(simd, &queue.vertices, entry.index as usize + 2);
            }
            let mut group = [vertices(&entries[0]); GROUP];
            group.iter_mut().zip(entries).for_each(|(lane, entry)| *lane = vertices(entry));
            let tame =
                stage!(simd, set_up(simd, shared, (&group, area), &mut self.outlines, triangles));
            stage!(simd, {
                for (lane, entry) in (0..GROUP).zip(entries) {
                    if std::mem::replace(&mut run, entry.run) != run
                        && queue.wraps(entry) != shared.wraps
                    {
                        self.drain(simd, shared, triangles, band);
                        self.finish(simd, shared, band);
                        shared.wraps = queue.wraps(entry);
                    }
                    if tame >> lane & 1 == 1 {
                        let (bounds, lines) =
                            (self.outlines.bounds(lane), self.outlines.lines(lane));
                        self.spots.scan(simd, (shared.state, band), bounds, lines, lane as u32);
                    } else {
                        self.drain(simd, shared, triangles, band);
                        self.draw_any(simd, shared, group[lane], band);
                    }
                }
            });
            self.drain(simd, shared, triangles, band);
        }
    }

    /// Takes in the spots of the triangles that are set up.
    #[inline(never)]
    fn drain<S: Simd>(
        &mut self,
        simd: S,
        shared: &Shared<'_>,
        triangles: &impl Triangles,
        band: &mut Band<'_>,
    ) {
        let pipeline = shared.pipeline;
        while self.spots.len() > 0 {
            let Self { spots, columns, pixels, .. } = self;
            let new = spots.take(simd, columns, band);
            macro_rules! test {
                ($pipeline:expr) => {
                    stage!(simd, {
                        let output = Output::new(simd, $pipeline, shared.state);
                        sift::test(output, triangles, (columns, new.clone()), band.depth.columns)
                    })
                };
            }
            match (pipeline.uses_depth(), pipeline.narrow_depth) {
                (true, false) => test!(Pipeline { narrow_depth: false, ..pipeline }),
                (true, true) => test!(Pipeline { narrow_depth: true, ..pipeline }),
                (false, _) => {}
            }
            stage!(simd, {
                let mut at = pixels.len;
                let ends = sift::pack(simd, (columns, new), pixels);
                while at < pixels.len {
                    let triangle = tag(pixels.places.0.as_flattened()[at]);
                    triangles.interpolate(
                        pipeline,
                        triangle,
                        pixels.places.from(simd, at),
                        pixels,
                        at,
                    );
                    at = ends[triangle].min(at + 16);
                }
            });
            self.finish_if_full(simd, shared, band);
        }
    }

    #[inline(never)]
    fn draw_any<S: Simd>(
        &mut self,
        simd: S,
        shared: &Shared<'_>,
        vertices: &[Vertex],
        band: &mut Band<'_>,
    ) {
        let Some(primitive) = Primitive::new(shared.state, vertices) else { return };
        for part in primitive.parts() {
            let (bounds, lines) = (band.cut(part.bounds), Line::sides(part.four_edges()));
            stage!(simd, self.spots.scan(simd, (shared.state, band), bounds, lines, 0));
            while self.spots.len() > 0 {
                let Self { spots, columns, pixels, .. } = self;
                let (new, first) = (spots.take(simd, columns, band), pixels.len);
                stage!(simd, {
                    if shared.pipeline.uses_depth() {
                        let output = Output::new(simd, shared.pipeline, shared.state);
                        sift::test(output, part, (columns, new.clone()), band.depth.columns);
                    }
                    sift::pack(simd, (columns, new), pixels);
                });
                planes::interpolate(simd, shared, part, pixels, first);
                self.finish_if_full(simd, shared, band);
            }
        }
    }

    #[inline(always)]
    fn finish_if_full<S: Simd>(&mut self, simd: S, shared: &Shared<'_>, band: &mut Band<'_>) {
        if self.columns.len == Columns::MAX {
            self.finish(simd, shared, band);
        }
    }

    #[inline(never)]
    fn finish<S: Simd>(&mut self, simd: S, shared: &Shared<'_>, band: &mut Band<'_>) {
        if self.pixels.len > 0 {
            texturing::run(simd, shared, &mut self.pixels, &mut self.scratch);
            spread::run(simd, shared, &self.columns, &self.pixels.colour, band);
        }
        (self.columns.len, self.columns.live, self.columns.on_edge, self.pixels.len) = (0, 0, 0, 0);
    }
}
