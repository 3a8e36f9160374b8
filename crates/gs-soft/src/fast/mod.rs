//! The fast path. It must equal the plain path bit for bit, and hands that whatever is rare.
//!
//! A draw becomes [`job`]s, which wait in a [`batch`] while the state stays the same. The
//! [`kernel`] then shades them a memory column (8x2 pixels) at a time, from decoded [`texture`]s.

mod batch;
mod fan;
mod footprint;
mod job;
mod kernel;
mod lanes;
mod output;
mod pages;
mod pipeline;
mod queue;
mod sampler;
mod shade;
mod target;
#[cfg(test)]
mod tests;
mod texture;
mod upload;
mod workers;
mod wrapping;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::num::NonZeroUsize;

use fearless_simd::Level;
use gs::{Backend, BackendError, Command, Draw, Memory};

use crate::rare::only_plain_knows;
use crate::{Clut, Plain};
use batch::Batch;
use pages::Pages;
use texture::TextureCache;
use workers::Workers;

/// The software backend to use: [`Plain`]'s results, with the widest vectors that the CPU has.
#[derive(Clone, Debug)]
pub struct Soft {
    plain: Plain,
    textures: TextureCache,
    batch: Batch,
    workers: Workers,
}

impl Soft {
    /// A backend whose memory is all zeros, and which draws on the calling thread.
    pub fn new() -> Self {
        Self::with_threads(NonZeroUsize::MIN)
    }

    /// A backend that shares large draws between `threads` threads, the caller's included. The
    /// others start when they are first needed. The result does not depend on their number.
    pub fn with_threads(threads: NonZeroUsize) -> Self {
        Self {
            plain: Plain::new(),
            textures: TextureCache::default(),
            batch: Batch::default(),
            workers: Workers::new(Level::new(), threads),
        }
    }

    /// The CLUT buffer.
    pub fn clut(&self) -> &Clut {
        self.plain.clut()
    }

    fn draw(&mut self, draw: &Draw<'_>) {
        if only_plain_knows(&Command::Draw(*draw)) {
            self.finish();
            return self.draw_plainly(draw);
        }
        if !self.batch.takes(draw.state) {
            self.finish();
            if !self.batch.begin(draw, &self.plain.clut, &mut self.textures) {
                return self.draw_plainly(draw);
            }
        }
        self.batch.add(draw, &mut self.plain.memory, &mut self.textures, &self.workers);
    }

    fn draw_plainly(&mut self, draw: &Draw<'_>) {
        let Some(area) = draw.state.reach(draw.vertices) else { return };
        self.textures.invalidate(&Pages::of(draw.state.frame.buffer(), area));
        if draw.state.writes_depth() {
            self.textures.invalidate(&Pages::of(draw.state.depth_buffer(), area));
        }
        self.plain.execute(&Command::Draw(*draw));
    }

    /// Draws all that is waiting.
    fn finish(&mut self) {
        self.batch.flush(&mut self.plain.memory, &mut self.textures, &self.workers);
        self.batch.end();
    }
}

impl Default for Soft {
    fn default() -> Self {
        Self::new()
    }
}

impl Backend for Soft {
    fn load(&mut self, memory: &Memory) {
        self.batch.end();
        self.textures.invalidate(&Pages::ALL);
        self.plain.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        if let Command::Draw(draw) = command {
            return self.draw(draw);
        }
        self.finish();
        match command {
            Command::Upload(upload) => {
                self.textures.invalidate(&Pages::of(upload.buffer, upload.area));
                match only_plain_knows(command) {
                    true => self.plain.execute(command),
                    false => upload::store(self.workers.level(), &mut self.plain.memory, upload),
                }
            }
            Command::Copy(copy) => {
                self.textures.invalidate(&Pages::of(copy.destination, copy.to));
                self.plain.execute(command);
            }
            _ => self.plain.execute(command),
        }
    }

    fn end_frame(&mut self) {
        self.finish();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.finish();
        self.plain.memory()
    }
}
