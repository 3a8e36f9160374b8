//! The backend: plans commands, submits them a frame at a time, and mirrors memory on request.

use gs::setup::Primitive;
use gs::{Backend, BackendError, Command, Memory, Page};

use crate::buffers::{Buffers, ClutWords, ReadBack};
use crate::plan::{Planner, runs};
use crate::{Device, Error};

/// The GPU backend. Memory starts as zeros.
#[derive(Debug)]
pub struct Gpu {
    device: Device,
    /// After a failure there is nothing left to trust, until the next load.
    buffers: Result<Buffers, Error>,
    planner: Planner,
    /// Memory and the CLUT buffer as they were last loaded or read back.
    memory: Memory,
    clut: ClutWords,
    /// The GPU has yet to be sent those two.
    unsent: bool,
    /// No command has come since.
    up_to_date: bool,
    counters: Counters,
}

/// What a backend has asked of its GPU. Unlike time, these are the same on every adapter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Command buffers submitted.
    pub submissions: u64,
    /// Compute dispatches, each followed by a barrier.
    pub dispatches: u64,
    /// Bytes sent to the GPU.
    pub bytes_sent: u64,
    /// Bytes read back.
    pub bytes_read: u64,
}

impl Gpu {
    /// A backend with its own memory on `device`. A failure is kept for [`memory`](Backend::memory)
    /// to report.
    pub fn new(device: &Device) -> Self {
        Self {
            device: device.clone(),
            buffers: device.turn(|turn| Ok(Buffers::new(turn))),
            planner: Planner::default(),
            memory: Memory::new(),
            clut: [0; _],
            unsent: false,
            up_to_date: true,
            counters: Counters::default(),
        }
    }

    /// The device that it runs on.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The totals since it was made.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// As [`load`](Backend::load), with a CLUT buffer of the given halfwords.
    pub fn resume(&mut self, memory: &Memory, clut: &[u16; 512]) {
        self.memory.clone_from(memory);
        self.clut = std::array::from_fn(|n| u32::from(clut[n]) | u32::from(clut[n + 256]) << 16);
        (self.planner, self.unsent, self.up_to_date) = (Planner::default(), true, true);
        if self.buffers.is_err() {
            self.buffers = self.device.turn(|turn| Ok(Buffers::new(turn)));
        }
    }

    /// The CLUT buffer's halfwords after every command so far.
    pub fn clut(&mut self) -> Result<[u16; 512], Error> {
        self.read_back()?;
        Ok(std::array::from_fn(|n| (self.clut[n % 256] >> (n / 256 * 16)) as u16))
    }

    /// All of memory, fresh from the GPU. [`memory`](Backend::memory) reads back only the pages
    /// that commands should have written to, so it would miss a shader's stray write.
    pub fn whole_memory(&mut self) -> Result<&Memory, Error> {
        self.planner.dirty.extend((0..Page::COUNT as u16).map(Page));
        self.up_to_date = false;
        self.read_back()
    }

    fn read_back(&mut self) -> Result<&Memory, Error> {
        if !std::mem::replace(&mut self.up_to_date, true) {
            self.submit(true);
        }
        self.buffers.as_ref().map(|_| &self.memory).map_err(Error::clone)
    }

    fn submit_if_full(&mut self) {
        if self.planner.is_full() {
            self.submit(false);
        }
    }

    fn submit(&mut self, read_back: bool) {
        self.planner.close_round();
        if (read_back || !self.planner.batch.dispatches.is_empty())
            && let Err(error) = self.run_batch(read_back)
        {
            self.release(error);
        }
        self.planner.batch.clear();
    }

    /// Frees the buffers in a turn of its own, once the GPU has done with them. A process that
    /// ended with work still running could crash in the driver.
    fn release(&mut self, reason: Error) {
        if let Ok(buffers) = std::mem::replace(&mut self.buffers, Err(reason)) {
            // Nothing more is wanted of them, so a failure changes nothing.
            let _ = self.device.turn(|turn| buffers.finish(turn));
        }
    }

    fn run_batch(&mut self, read_back: bool) -> Result<(), Error> {
        let Self { device, buffers, planner, memory, clut, unsent, counters, .. } = self;
        let buffers = buffers.as_mut().map_err(|error| error.clone())?;
        counters.submissions += 1;
        counters.dispatches += planner.batch.dispatches.len() as u64;
        device.turn(|turn| {
            if std::mem::take(unsent) {
                counters.bytes_sent += buffers.load(turn, memory, clut);
            }
            let wanted = read_back.then(|| {
                let pages = std::mem::take(&mut planner.dirty);
                ReadBack { pages, memory, version: planner.clut, clut }
            });
            counters.bytes_read += wanted.as_ref().map_or(0, ReadBack::bytes);
            counters.bytes_sent += buffers.submit(turn, &planner.batch, wanted)?;
            Ok(())
        })
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        self.release(self.device.adapter().failure("the backend is gone"));
    }
}

impl Backend for Gpu {
    fn load(&mut self, memory: &Memory) {
        self.resume(memory, &[0; 512]);
    }

    fn execute(&mut self, command: &Command<'_>) {
        if self.buffers.is_err() {
            return;
        }
        self.up_to_date = false;
        match command {
            Command::Upload(upload) => self.planner.upload(upload),
            Command::Copy(copy) => {
                for pixels in runs(copy) {
                    self.planner.copy_run(copy, pixels);
                    self.submit_if_full();
                }
            }
            Command::LoadClut(load) => self.planner.load_clut(load),
            Command::Draw(draw) => {
                for primitive in
                    draw.primitives().filter_map(|vertices| Primitive::new(draw.state, vertices))
                {
                    primitive.parts().for_each(|part| self.planner.draw(draw.state, part));
                    self.submit_if_full();
                }
            }
            other => unimplemented!("{other:?} is newer than this version of gs-wgpu"),
        }
        self.submit_if_full();
    }

    fn end_frame(&mut self) {
        self.submit(false);
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        Ok(self.read_back()?)
    }
}
