//! The backend: plans commands, submits them a frame at a time, and mirrors memory on request.

use gs::setup::Primitive;
use gs::{Backend, BackendError, Command, Memory, Page};

use crate::buffers::{Buffers, CLUT_BYTES, ClutWords, PAGE_BYTES, ReadBack};
use crate::plan::Planner;
use crate::{Device, Error};

/// The GPU backend. Memory starts as zeros.
#[derive(Debug)]
pub struct Gpu {
    device: Device,
    /// After a failure there is nothing left to trust, until the next load.
    buffers: Result<Buffers, Error>,
    planner: Planner,
    /// Memory and the CLUT buffer as they were last read back.
    memory: Memory,
    clut: ClutWords,
    /// No command has come since then.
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
        (self.planner, self.up_to_date) = (Planner::default(), true);
        self.counters.bytes_sent += (Memory::BYTES + CLUT_BYTES) as u64;
        let kept = self.buffers.as_ref().ok().cloned();
        self.buffers = self.device.turn(|turn| {
            let buffers = kept.unwrap_or_else(|| Buffers::new(turn));
            buffers.load(turn, memory, &self.clut);
            Ok(buffers)
        });
    }

    /// All of memory and the CLUT buffer's halfwords, fresh from the GPU.
    ///
    /// [`memory`](Backend::memory) reads back only the pages that commands should have written to,
    /// so it would miss a shader's stray write.
    pub fn read_everything(&mut self) -> Result<(&Memory, [u16; 512]), Error> {
        self.planner.dirty.extend((0..Page::COUNT as u16).map(Page));
        self.submit(true);
        let clut = std::array::from_fn(|n| (self.clut[n % 256] >> (n / 256 * 16)) as u16);
        Ok((self.mirror()?, clut))
    }

    fn mirror(&self) -> Result<&Memory, Error> {
        self.buffers.as_ref().map(|_| &self.memory).map_err(Error::clone)
    }

    fn submit_if_full(&mut self) {
        if self.planner.is_full() {
            self.submit(false);
        }
    }

    fn submit(&mut self, read_back: bool) {
        self.planner.close_round();
        let Self { device, planner, memory, clut, counters, .. } = self;
        if let Ok(buffers) = &mut self.buffers
            && (read_back || !planner.batch.dispatches.is_empty())
        {
            let wanted = read_back.then_some(ReadBack {
                pages: &planner.dirty,
                memory,
                version: planner.clut,
                clut,
            });
            match device.turn(|turn| buffers.submit(turn, &planner.batch, wanted)) {
                Ok(sent) => counters.bytes_sent += sent as u64,
                Err(error) => self.buffers = Err(error),
            }
            counters.submissions += 1;
            counters.dispatches += planner.batch.dispatches.len() as u64;
        }
        planner.batch.clear();
        if read_back {
            counters.bytes_read += (CLUT_BYTES + planner.dirty.len() * PAGE_BYTES) as u64;
            planner.dirty.clear();
            self.up_to_date = true;
        }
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
            Command::Copy(copy) => self.planner.copy(copy),
            Command::LoadClut(load) => self.planner.load_clut(load),
            Command::Draw(draw) => {
                for primitive in
                    draw.primitives().filter_map(|vertices| Primitive::new(draw.state, vertices))
                {
                    self.planner.draw(draw.state, &primitive);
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
        if !self.up_to_date {
            self.submit(true);
        }
        Ok(self.mirror()?)
    }
}
