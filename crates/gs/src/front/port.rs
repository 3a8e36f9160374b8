//! The front end's state, and its way to the backend: primitives wait in a batch.

use super::progress::Transfer;
use super::queue::VertexQueue;
use super::texture::ClutTags;
use super::{MAX_PIXELS_PER_PACKET, checks, work};
use crate::reg::*;
use crate::warning::Warnings;
use crate::{Backend, Command, Draw, DrawState, Profile, Vertex, Warning};

/// Bounds the memory that waiting primitives take. A whole number of any shape fits.
const MAX_BATCH_VERTICES: usize = 3 * 4096;

#[derive(Clone, Debug)]
pub(super) struct FrontEnd {
    pub(super) registers: Registers,
    pub(super) transfer: Transfer,
    pub(super) warnings: Warnings,
    pub(super) queue: VertexQueue,
    pub(super) clut_tags: ClutTags,
    /// The primitives not yet handed over, and their state.
    pub(super) batch: Vec<Vertex>,
    pub(super) state: DrawState,
    /// A register has changed since `state` was taken.
    pub(super) stale: bool,
    /// The pixels that the current packet has asked for.
    pub(super) work: u64,
}

impl FrontEnd {
    pub(super) fn new(profile: Profile) -> Self {
        Self {
            registers: Registers::default(),
            transfer: Transfer::Idle,
            warnings: Warnings::default(),
            queue: VertexQueue::default(),
            clut_tags: ClutTags::default(),
            batch: Vec::new(),
            state: DrawState { profile, ..DrawState::default() },
            stale: true,
            work: 0,
        }
    }
}

/// The front end joined to its backend for the length of one call.
pub(super) struct Port<'a> {
    pub(super) front: &'a mut FrontEnd,
    pub(super) backend: &'a mut dyn Backend,
}

impl<'a> Port<'a> {
    pub(super) fn new(front: &'a mut FrontEnd, backend: &'a mut dyn Backend) -> Self {
        Self { front, backend }
    }

    #[inline(always)]
    pub(super) fn add_primitive<const VERTICES: usize>(&mut self, vertices: [Vertex; VERTICES]) {
        if self.front.stale || self.front.batch.len() >= MAX_BATCH_VERTICES {
            self.begin_draw();
        }
        let FrontEnd { state, batch, .. } = self.front;
        batch.extend(vertices);
        let pixels = work::of_tiny_triangle(&vertices)
            .unwrap_or_else(|| work::pixels(state, &batch[batch.len() - VERTICES..]));
        self.afford(pixels);
    }

    #[inline(never)]
    fn begin_draw(&mut self) {
        let state = DrawState::new(&self.front.registers, self.front.state.profile);
        if state != self.front.state || self.front.batch.len() >= MAX_BATCH_VERTICES {
            self.flush();
            checks::draw(&state, &mut self.front.warnings);
            self.front.state = state;
        }
        self.front.stale = false;
    }

    /// Counts work against the packet's limit. Past that, nothing more is drawn.
    #[inline]
    pub(super) fn afford(&mut self, pixels: u64) -> bool {
        self.front.work += pixels;
        let affordable = self.front.work <= MAX_PIXELS_PER_PACKET;
        if !affordable {
            self.front.batch.clear();
        }
        affordable
    }

    /// Hands over a command, after the primitives that came before it.
    pub(super) fn execute(&mut self, command: Command<'_>) {
        self.flush();
        self.backend.execute(&command);
    }

    pub(super) fn flush(&mut self) {
        let FrontEnd { batch, state, .. } = self.front;
        let drawable =
            state.prim.kind() != PrimKind::Reserved && !state.frame.buffer().psm.is_indexed();
        if drawable && !batch.is_empty() {
            self.backend.execute(&Command::Draw(Draw { state, vertices: batch }));
        }
        batch.clear();
    }

    pub(super) fn warn_if(&mut self, condition: bool, warning: Warning) {
        self.front.warnings.add_if(condition, warning);
    }
}
