//! The work of one submission.

use bytemuck::cast_slice;
use shaders::Kernel;

use crate::primitive::{Plane, Primitive};
use crate::records::{Job, Registers, Transfer};

/// A batch is submitted early once it has this many bytes, which bounds memory.
const MAX_BYTES: usize = 16 << 20;
/// The same for jobs, which keeps a submission well short of a driver's watchdog.
const MAX_JOBS: usize = 1 << 19;
/// The same for dispatches, which bounds the driver's command buffer.
const MAX_DISPATCHES: usize = 2048;

/// Dispatches, and the arrays that they read.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    pub(crate) dispatches: Vec<Dispatch>,
    pub(crate) jobs: Vec<Job>,
    pub(crate) transfers: Vec<Transfer>,
    pub(crate) stream: Vec<u32>,
    pub(crate) registers: Vec<Registers>,
    pub(crate) primitives: Vec<Primitive>,
    pub(crate) planes: Vec<Plane>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dispatch {
    pub(crate) kernel: Kernel,
    pub(crate) first_queue: u32,
    pub(crate) workgroups: u32,
}

impl Batch {
    /// The arrays of `work.wgsl`, in the order of their bindings.
    pub(crate) fn arrays(&self) -> [&[u8]; 3] {
        [cast_slice(&self.jobs), cast_slice(&self.transfers), cast_slice(&self.stream)]
    }

    /// The same for `tables.wgsl`.
    pub(crate) fn tables(&self) -> [&[u8]; 3] {
        [cast_slice(&self.registers), cast_slice(&self.primitives), cast_slice(&self.planes)]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.arrays().into_iter().chain(self.tables()).map(<[u8]>::len).sum()
    }

    /// Whether it is time to submit, counting jobs that are not yet in a dispatch.
    pub(crate) fn is_full(&self, waiting_jobs: usize) -> bool {
        self.bytes() >= MAX_BYTES
            || self.jobs.len() + waiting_jobs >= MAX_JOBS
            || self.dispatches.len() >= MAX_DISPATCHES
    }

    /// Adds a dispatch that gives each queue to a workgroup, unless there is none.
    pub(crate) fn dispatch<Q: IntoIterator<Item = Job>>(
        &mut self,
        kernel: Kernel,
        queues: impl Iterator<Item = Q>,
    ) {
        let head = |queue| {
            let start = self.jobs.len() as u32;
            self.jobs.extend(queue);
            Job { item: start, place: self.jobs.len() as u32 }
        };
        let heads: Vec<Job> = queues.map(head).filter(|head| head.item < head.place).collect();
        if !heads.is_empty() {
            let (first_queue, workgroups) = (self.jobs.len() as u32, heads.len() as u32);
            self.dispatches.push(Dispatch { kernel, first_queue, workgroups });
            self.jobs.extend(heads);
        }
    }

    /// Appends bytes to the stream, and returns their first word.
    pub(crate) fn add_data(&mut self, data: &[u8]) -> u32 {
        let start = self.stream.len();
        self.stream.resize(start + data.len().div_ceil(4), 0);
        bytemuck::cast_slice_mut(&mut self.stream[start..])[..data.len()].copy_from_slice(data);
        start as u32
    }

    pub(crate) fn add_transfer(&mut self, transfer: Transfer) -> u32 {
        self.transfers.push(transfer);
        self.transfers.len() as u32 - 1
    }

    pub(crate) fn add_primitive(
        &mut self,
        registers: Registers,
        primitive: &gs::setup::Primitive,
    ) -> u32 {
        let registers = reuse_or_add(&mut self.registers, registers, 1);
        // The triangles of a fan usually share their planes.
        let store = |plane| reuse_or_add(&mut self.planes, plane, 9);
        self.primitives.push(Primitive::new(primitive, registers, store));
        self.primitives.len() as u32 - 1
    }

    pub(crate) fn clear(&mut self) {
        let Self { dispatches, jobs, transfers, stream, registers, primitives, planes } = self;
        dispatches.clear();
        jobs.clear();
        transfers.clear();
        stream.clear();
        registers.clear();
        primitives.clear();
        planes.clear();
    }
}

/// The index of `item`, which is added unless it is among the last `recent`.
fn reuse_or_add<T: PartialEq>(items: &mut Vec<T>, item: T, recent: usize) -> u32 {
    let found =
        (items.len().saturating_sub(recent)..items.len()).rfind(|&index| items[index] == item);
    found.unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    }) as u32
}
