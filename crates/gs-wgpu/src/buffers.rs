//! One backend's buffers on the GPU: filling them, running batches on them, and reading them back.

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::mpsc;

use gs::{Memory, Page};
use wgpu::BufferUsages as Usage;

use crate::batch::Batch;
use crate::device::Turn;
use crate::records::ClutVersion;
use crate::table::Table;

const PAGE_BYTES: usize = Memory::BYTES / Page::COUNT;
const CLUT_BYTES: usize = 1024;
/// Every adapter can bind a buffer at a multiple of this, and no record is larger.
const ALIGNMENT: usize = 256;

/// The CLUT buffer as `clut.wgsl` lays it out.
pub(crate) type ClutWords = [u32; CLUT_BYTES / 4];

#[derive(Debug)]
pub(crate) struct Buffers {
    memory: wgpu::Buffer,
    cluts: wgpu::Buffer,
    /// A batch's arrays, one after the other. It grows as needed.
    work: wgpu::Buffer,
    tables: [Table; 3],
    read_back: wgpu::Buffer,
    running: Option<wgpu::SubmissionIndex>,
}

/// What to bring back to the host after a batch.
pub(crate) struct ReadBack<'a> {
    pub(crate) pages: BTreeSet<Page>,
    pub(crate) memory: &'a mut Memory,
    pub(crate) version: ClutVersion,
    pub(crate) clut: &'a mut ClutWords,
}

impl ReadBack<'_> {
    pub(crate) fn bytes(&self) -> u64 {
        (CLUT_BYTES + self.pages.len() * PAGE_BYTES) as u64
    }
}

impl Buffers {
    /// Buffers full of zeros.
    pub(crate) fn new(turn: &Turn<'_>) -> Self {
        let state = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        Self {
            memory: create(turn, "memory", 2 * Memory::BYTES, state),
            cluts: create(turn, "cluts", ClutVersion::COUNT as usize * CLUT_BYTES, state),
            work: create_work(turn, 0),
            tables: std::array::from_fn(|_| Table::new(turn)),
            read_back: create(
                turn,
                "read-back",
                CLUT_BYTES + Memory::BYTES,
                Usage::MAP_READ | Usage::COPY_DST,
            ),
            running: None,
        }
    }

    /// Replaces memory, and the first version of the CLUT buffer. Returns the bytes sent.
    pub(crate) fn load(&self, turn: &Turn<'_>, memory: &Memory, clut: &ClutWords) -> u64 {
        turn.queue.write_buffer(&self.memory, 0, memory.bytes());
        turn.queue.write_buffer(&self.cluts, 0, bytemuck::cast_slice(clut));
        (Memory::BYTES + CLUT_BYTES) as u64
    }

    /// Runs a batch in one submission, and returns the bytes sent. Without a `read_back` it only
    /// waits for the batch before, so that the host plans one while the GPU runs another.
    pub(crate) fn submit(
        &mut self,
        turn: &Turn<'_>,
        batch: &Batch,
        read_back: Option<ReadBack<'_>>,
    ) -> Result<u64, String> {
        let mut encoder = turn.device.create_command_encoder(&Default::default());
        let sent =
            if batch.dispatches.is_empty() { 0 } else { self.encode(turn, batch, &mut encoder)? };
        if let Some(wanted) = &read_back {
            self.encode_read_back(wanted, &mut encoder);
        }
        let submission = turn.queue.submit([encoder.finish()]);
        turn.check()?;
        let submission = submission.ok_or("the work was not accepted")?;
        match (self.running.replace(submission.clone()), read_back) {
            (_, Some(wanted)) => self.finish_read_back(turn, submission, wanted)?,
            (Some(previous), None) => turn.wait_for(previous)?,
            (None, None) => {}
        }
        Ok(sent)
    }

    pub(crate) fn finish(self, turn: &Turn<'_>) -> Result<(), String> {
        self.running.map_or(Ok(()), |submission| turn.wait_for(submission))
    }

    fn encode(
        &mut self,
        turn: &Turn<'_>,
        batch: &Batch,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<u64, String> {
        // Each dispatch finds its uniform at an offset of its own.
        let mut uniforms = vec![[0; ALIGNMENT / 4]; batch.dispatches.len()];
        for (uniform, dispatch) in uniforms.iter_mut().zip(&batch.dispatches) {
            uniform[0] = dispatch.first_queue;
        }
        let uniforms = bytemuck::cast_slice(&uniforms);
        let bind_group = self.bind(turn, uniforms, batch);

        let mut pass = encoder.begin_compute_pass(&Default::default());
        for (index, dispatch) in batch.dispatches.iter().enumerate() {
            pass.set_pipeline(&turn.pipeline(dispatch.kernel)?);
            pass.set_bind_group(0, &bind_group, &[(index * ALIGNMENT) as u32]);
            pass.dispatch_workgroups(dispatch.workgroups, 1, 1);
        }
        Ok((uniforms.len() + batch.bytes()) as u64)
    }

    /// Sends the uniforms and arrays, and binds everything as the shaders have it.
    fn bind(&mut self, turn: &Turn<'_>, uniforms: &[u8], batch: &Batch) -> wgpu::BindGroup {
        let arrays = batch.arrays();
        let room = |bytes: &[u8]| bytes.len().max(1).next_multiple_of(ALIGNMENT);
        let needed = uniforms.len() + arrays.into_iter().map(room).sum::<usize>();
        if self.work.size() < needed as u64 {
            self.work = create_work(turn, needed);
        }
        let mut end = 0;
        let mut send = |bytes: &[u8], bound: usize| {
            let offset = end;
            end += room(bytes) as u64;
            turn.queue.write_buffer(&self.work, offset, bytes);
            let size = NonZeroU64::new(bound as u64);
            wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.work, offset, size })
        };
        let first = [
            send(uniforms, ALIGNMENT),
            self.memory.as_entire_binding(),
            self.cluts.as_entire_binding(),
        ];
        let arrays = arrays.map(|array| send(array, room(array)));
        let tables = self.tables.iter_mut().zip(batch.tables());
        let tables = tables.map(|(table, records)| table.send(turn, records));
        let resources = first.into_iter().chain(arrays).chain(tables);
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        turn.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: turn.layout,
            entries: &entries,
        })
    }

    /// The read-back buffer gets the CLUT buffer, and then the pages with no gaps.
    fn encode_read_back(&self, wanted: &ReadBack<'_>, encoder: &mut wgpu::CommandEncoder) {
        let mut end = 0;
        let mut copy = |from: &wgpu::Buffer, start: usize, bytes: usize| {
            encoder.copy_buffer_to_buffer(from, start as u64, &self.read_back, end, bytes as u64);
            end += bytes as u64;
        };
        copy(&self.cluts, wanted.version.0 as usize * CLUT_BYTES, CLUT_BYTES);
        for run in runs(&wanted.pages) {
            copy(&self.memory, run.start, run.len());
        }
    }

    fn finish_read_back(
        &self,
        turn: &Turn<'_>,
        submission: wgpu::SubmissionIndex,
        wanted: ReadBack<'_>,
    ) -> Result<(), String> {
        let slice = self.read_back.slice(..wanted.bytes());
        let (sender, receiver) = mpsc::channel();
        slice.map_async(wgpu::MapMode::Read, move |result| _ = sender.send(result));
        turn.wait_for(submission)?;
        if !matches!(receiver.try_recv(), Ok(Ok(()))) {
            return Err("memory could not be read back".into());
        }
        let view = slice.get_mapped_range().map_err(|error| error.to_string())?;
        let mut end = 0;
        let mut take = |into: &mut [u8]| {
            into.copy_from_slice(&view[end..][..into.len()]);
            end += into.len();
        };
        take(bytemuck::cast_slice_mut(wanted.clut));
        runs(&wanted.pages).into_iter().for_each(|run| take(&mut wanted.memory.bytes_mut()[run]));
        drop(view);
        self.read_back.unmap();
        Ok(())
    }
}

fn create(turn: &Turn<'_>, label: &str, bytes: usize, usage: Usage) -> wgpu::Buffer {
    let size = bytes as u64;
    turn.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size,
        usage,
        mapped_at_creation: false,
    })
}

fn create_work(turn: &Turn<'_>, bytes: usize) -> wgpu::Buffer {
    let usage = Usage::UNIFORM | Usage::STORAGE | Usage::COPY_DST;
    create(turn, "work", bytes.max(64 << 10).next_power_of_two(), usage)
}

/// The bytes of each run of neighbouring pages.
fn runs(pages: &BTreeSet<Page>) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for start in pages.iter().map(|page| usize::from(page.0) * PAGE_BYTES) {
        match runs.last_mut() {
            Some(run) if run.end == start => run.end += PAGE_BYTES,
            _ => runs.push(start..start + PAGE_BYTES),
        }
    }
    runs
}
