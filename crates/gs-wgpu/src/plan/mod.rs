//! Turns commands into few dispatches, without changing their result.
//!
//! Commands gather in a *round*, which runs as up to four dispatches in a fixed order: snapshots,
//! transfers, CLUT loads, draws. A command joins the open round unless that order would let it
//! overtake one that it depends on. Only then is the round closed, and another begun.

mod footprint;
mod queues;
mod reads;
mod region;
mod runs;
mod tiles;

use std::collections::BTreeSet;
use std::ops::Range;

use gs::reg::Csm;
use gs::setup::Primitive;
use gs::{Block, ClutLoad, DrawState, LocalCopy, Page, Rect, Upload};
use shaders::Kernel;

use crate::batch::Batch;
use crate::records::{Bank, ClutVersion, Job, Registers, Transfer, halves};
use queues::{MAX_QUEUE, Queues};
use reads::Reads;
use region::Region;
pub(crate) use runs::runs;
use tiles::Tile;

/// The workgroups that it takes to give each word of the CLUT buffer an invocation.
const CLUT_WORKGROUPS: u32 = 4;

#[derive(Debug, Default)]
pub(crate) struct Planner {
    /// The rounds that are closed, and the records of the open one too.
    pub(crate) batch: Batch,
    /// The pages that closed rounds write to.
    pub(crate) dirty: BTreeSet<Page>,
    /// The CLUT buffer after every load so far.
    pub(crate) clut: ClutVersion,

    snapshots: BTreeSet<Block>,
    transfers: Queues,
    clut_loads: Vec<Job>,
    last_clut_load: Option<ClutLoad>,
    draws: Queues,
    reads: Reads,

    /// Kept from one primitive to the next for their allocations.
    tiles: Vec<Tile>,
    texture: Vec<Region>,
}

impl Planner {
    pub(crate) fn is_full(&self) -> bool {
        self.batch.is_full(self.snapshots.len() + self.transfers.jobs() + self.draws.jobs())
    }

    pub(crate) fn upload(&mut self, upload: &Upload<'_>) {
        let written = Region { buffer: upload.buffer, area: rows_of(upload) };
        if self.is_in_use(written) {
            self.close_round();
        }
        let data = self.batch.add_data(upload.data);
        let item = self.batch.add_transfer(Transfer::upload(upload, data));
        let jobs = written.patches().map(|patch| ([patch.block; 2], Job::at(item, patch.corner)));
        self.enqueue(|planner| &mut planner.transfers, jobs);
    }

    /// A run reads a snapshot, so it may overlap itself, and later commands may overwrite its source.
    pub(crate) fn copy_run(&mut self, copy: &LocalCopy, pixels: Range<u32>) {
        let [read, written] = runs::regions(copy, &pixels);
        let is_stale = |block| self.transfers.writes(block) || self.draws.writes(block);
        if read.patches().any(|patch| is_stale(patch.block)) || self.is_in_use(written) {
            self.close_round();
        }
        self.snapshots.extend(read.patches().map(|patch| patch.block));
        let item = self.batch.add_transfer(Transfer::copy(copy, pixels));
        let patches = written.patches_from(copy.right_to_left, copy.bottom_up);
        let jobs = patches.map(|patch| ([patch.block; 2], Job::at(item, patch.corner)));
        self.enqueue(|planner| &mut planner.transfers, jobs);
    }

    pub(crate) fn load_clut(&mut self, load: &ClutLoad) {
        // A write to the palette would have closed the round, so a repeat changes nothing.
        if self.last_clut_load == Some(*load) {
            return;
        }
        const { assert!(MAX_QUEUE < ClutVersion::COUNT as usize) };
        if self.clut_loads.len() >= MAX_QUEUE {
            self.close_round();
        }
        self.read(&[palette_of(load)]);
        let registers = [load.tex0.0, load.texclut.0].map(halves);
        let item = self.batch.add_data(bytemuck::cast_slice(&registers));
        self.clut_loads.push(Job::at(item, (self.clut.0, self.clut.next().0)));
        (self.clut, self.last_clut_load) = (self.clut.next(), Some(*load));
    }

    pub(crate) fn draw(&mut self, state: &DrawState, primitive: &Primitive) {
        let (mut tiles, mut texture) =
            (std::mem::take(&mut self.tiles), std::mem::take(&mut self.texture));
        tiles.clear();
        tiles.extend(tiles::tiles(state, primitive));
        if !tiles.is_empty() {
            texture.clear();
            footprint::footprint(state, primitive, &mut texture);
            let bank = self.prepare_draw(&tiles, &texture);
            let item = self.batch.add_primitive(Registers::new(state, self.clut, bank), primitive);
            let jobs = tiles.iter().map(|tile| (tile.blocks, Job::at(item, tile.corner)));
            self.enqueue(|planner| &mut planner.draws, jobs);
        }
        (self.tiles, self.texture) = (tiles, texture);
    }

    /// Turns the open round into dispatches. wgpu puts a barrier after each.
    pub(crate) fn close_round(&mut self) {
        let Self { batch, dirty, .. } = self;
        let mut written = |block: Block| _ = dirty.insert(block.page());
        let snapshots = std::mem::take(&mut self.snapshots).into_iter();
        batch.dispatch(
            Kernel::Snapshot,
            snapshots.map(|block| [Job { item: block.0.into(), place: 0 }]),
        );
        self.transfers.dispatch(Kernel::Transfer, batch, &mut written);
        if !self.clut_loads.is_empty() {
            batch.dispatch(Kernel::LoadClut, [self.clut_loads.drain(..)].into_iter());
            batch.dispatches.last_mut().expect("one was just added").workgroups = CLUT_WORKGROUPS;
        }
        self.draws.dispatch(Kernel::Draw, batch, &mut written);
        (self.reads, self.last_clut_load) = (Reads::default(), None);
    }

    /// Whether a transfer to `region` must wait for the open round's draws and CLUT loads.
    fn is_in_use(&self, region: Region) -> bool {
        region.patches().any(|patch| self.draws.writes(patch.block) || self.reads.overlap(&patch))
    }

    /// Notes that `regions` are read, in a new round if this one draws to them.
    fn read(&mut self, regions: &[Region]) {
        while !regions
            .iter()
            .all(|&region| self.reads.add(region, |block| self.draws.writes(block)))
        {
            self.close_round();
        }
    }

    /// Readies a round for a primitive, and says where it must take its texels from.
    fn prepare_draw(&mut self, tiles: &[Tile], texture: &[Region]) -> Bank {
        let spoils = |reads: &Reads| {
            tiles.iter().flat_map(|tile| tile.blocks).any(|block| reads.touch(block))
        };
        if spoils(&self.reads) {
            self.close_round();
        }
        self.read(texture);
        if !spoils(&self.reads) {
            return Bank::Live;
        }
        // It samples what it draws to, and must see the texels as they were before it began.
        self.close_round();
        self.snapshots
            .extend(texture.iter().flat_map(|region| region.patches()).map(|patch| patch.block));
        Bank::Snapshot
    }

    /// Adds one command's jobs, over several rounds if a queue fills up.
    fn enqueue(
        &mut self,
        queues: fn(&mut Self) -> &mut Queues,
        jobs: impl Iterator<Item = ([Block; 2], Job)>,
    ) {
        let mut spilled = false;
        for (blocks, job) in jobs {
            while !queues(self).push(blocks, job) {
                self.close_round();
                spilled = true;
            }
        }
        // What the command reads was noted in the first round only, so none may join the last.
        if spilled {
            self.close_round();
        }
    }
}

/// The rectangle around the pixels that this part of an upload carries.
fn rows_of(upload: &Upload<'_>) -> Rect {
    let Upload { area, first, count, .. } = *upload;
    let (top, bottom) = (first / area.width, (first + count - 1) / area.width);
    match top == bottom {
        true => Rect::new(area.x + first % area.width, area.y + top, count, 1),
        false => Rect::new(area.x, area.y + top, area.width, bottom - top + 1),
    }
}

fn palette_of(load: &ClutLoad) -> Region {
    let area = match (load.tex0.csm(), load.entries()) {
        (Csm::Csm1, 16) => Rect::new(0, 0, 8, 2),
        (Csm::Csm1, _) => Rect::new(0, 0, 16, 16),
        (Csm::Csm2, entries) => {
            Rect::new(16 * u32::from(load.texclut.cou()), load.texclut.cov().into(), entries, 1)
        }
    };
    Region { buffer: load.buffer(), area }
}
