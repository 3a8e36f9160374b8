//! The fast path. It must equal the plain path bit for bit, and hands that whatever is rare.
//!
//! Draws wait in a [`batch`], with their [`texture`]s decoded, and are then drawn a [`band`] of rows
//! at a time. Flat rectangles become [`job`]s for the [`kernel`], and all else joins the [`stream`].

mod band;
mod batch;
mod cache;
mod clut;
mod copy;
mod fan;
mod footprint;
mod job;
mod kernel;
mod lanes;
mod limbs;
mod output;
mod pages;
mod pieces;
mod pipeline;
mod queue;
mod sampler;
mod shade;
mod shared;
mod stream;
mod target;
#[cfg(test)]
mod tests;
mod texture;
mod unswizzle;
mod upload;
mod workers;
mod wrapping;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::num::NonZeroUsize;

use fearless_simd::Level;

use gs::setup::Primitive;
use gs::{Backend, BackendError, ClutLoad, Command, Draw, Memory};

use crate::{Clut, Plain};
use batch::Batch;
use pages::Pages;
use workers::Workers;

/// The software backend to use: [`Plain`]'s results, with the widest vectors that the CPU has.
#[derive(Clone, Debug)]
pub struct Soft {
    plain: Plain,
    batch: Batch,
    plain_pixels: u64,
}

impl Soft {
    /// A backend whose memory is all zeros, and which draws on the calling thread.
    pub fn new() -> Self {
        Self::with_threads(NonZeroUsize::MIN)
    }

    /// A backend that shares large draws between `threads` threads, the caller's included. The
    /// others start when they are first needed. The result does not depend on their number.
    pub fn with_threads(threads: NonZeroUsize) -> Self {
        Self::with_workers(Workers::new(Level::new(), threads))
    }

    fn with_workers(workers: Workers) -> Self {
        Self { plain: Plain::new(), batch: Batch::new(workers), plain_pixels: 0 }
    }

    /// The CLUT buffer.
    pub fn clut(&self) -> &Clut {
        self.plain.clut()
    }

    /// The pixels that were drawn as slowly as [`Plain`] draws them, since memory was last loaded.
    pub fn plain_pixels(&self) -> u64 {
        self.plain_pixels
    }

    fn draw_plainly(&mut self, draw: &Draw<'_>) {
        let Some(area) = draw.state.reach(draw.vertices) else { return };
        let mut written = Pages::of(draw.state.frame.buffer(), area);
        if draw.state.writes_depth() {
            written.add(&Pages::of(draw.state.depth_buffer(), area));
        }
        self.batch.flush(&mut self.plain.memory);
        self.batch.yield_pages(&written, &mut self.plain.memory);
        self.plain.execute(&Command::Draw(*draw));
        for primitive in draw.primitives().filter_map(|one| Primitive::new(draw.state, one)) {
            let spans = primitive.parts().flat_map(Primitive::spans);
            self.plain_pixels += spans.map(|(_, columns)| columns.len() as u64).sum::<u64>();
        }
    }

    fn load_clut(&mut self, load: &ClutLoad) {
        let area = clut::area(load);
        if self.batch.overwrites(load.buffer(), area) {
            self.batch.flush(&mut self.plain.memory);
        }
        if self.batch.textures.note_load(load, area) {
            self.batch.close();
            clut::load(&mut self.plain.clut, load, &self.plain.memory);
        }
    }
}

impl Default for Soft {
    fn default() -> Self {
        Self::new()
    }
}

impl Backend for Soft {
    fn load(&mut self, memory: &Memory) {
        self.batch.close();
        self.batch.discard();
        self.batch.textures.forget();
        self.plain.load(memory);
        self.plain_pixels = 0;
    }

    fn execute(&mut self, command: &Command<'_>) {
        let Plain { memory, clut, .. } = &mut self.plain;
        match command {
            Command::Draw(draw) => {
                if !self.batch.add(draw, clut, memory) {
                    self.draw_plainly(draw);
                }
            }
            Command::LoadClut(load) => self.load_clut(load),
            Command::Upload(upload) => {
                self.batch.yield_pages(&Pages::of(upload.buffer, upload.area), memory);
                upload::store(self.batch.workers.level(), memory, upload);
            }
            Command::Copy(copy) => {
                if self.batch.overwrites(copy.source, copy.from) {
                    self.batch.flush(memory);
                }
                self.batch.yield_pages(&Pages::of(copy.destination, copy.to), memory);
                if !copy::by_blocks(memory, copy) {
                    self.plain.execute(command);
                }
            }
            _ => {
                self.batch.yield_pages(&Pages::ALL, memory);
                self.plain.execute(command);
            }
        }
    }

    fn end_frame(&mut self) {
        self.batch.flush(&mut self.plain.memory);
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.end_frame();
        self.plain.memory()
    }
}
