//! One texture, followed from draw to draw until a texel that has been used is replaced.

use gs::reg::{Tex0, Texa};
use gs::{Block, DrawState, Memory, Picture, Rect};

use super::super::alias::blocks;
use super::super::{Position, Texture};

/// The most sets of registers that are listed for one picture.
const MAX_USES: usize = 16;

/// Draws that read a texture through the same registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    /// The first draw's registers.
    pub(super) state: DrawState,
    pub(super) level: u8,
    pub(super) first: Position,
    pub(super) draws: u64,
}

impl Use {
    pub(super) fn new(state: &DrawState, level: u8, first: Position) -> Self {
        Self { state: *state, level, first, draws: 1 }
    }

    fn registers(&self) -> (Tex0, Texa, u8, Block) {
        // CLD says when to load, not what is drawn.
        let tex0 = self.state.tex0.with_cld(gs::reg::Cld::Keep);
        (tex0, self.state.texa, self.level, self.state.texture_buffer(self.level).base)
    }
}

/// Every draw with one picture.
#[derive(Clone, Debug, Default)]
pub(super) struct Uses {
    pub(super) listed: Vec<Use>,
    pub(super) draws: u64,
}

impl Uses {
    fn add(&mut self, new: Use) {
        let room = self.listed.len() < MAX_USES;
        match self.listed.iter_mut().find(|old| old.registers() == new.registers()) {
            Some(old) => old.draws += new.draws,
            None if room => self.listed.push(new),
            None => {}
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.draws += other.draws;
        other.listed.iter().for_each(|&new| self.add(new));
        self.listed.sort_by_key(|listed| listed.first.draws);
    }
}

#[derive(Clone)]
pub(super) struct Watched {
    pub(super) texture: Texture,
    pub(super) uses: Uses,
    last_draw: u64,
    /// Each block's texels, its address, and its words when last seen. Comparing those is much
    /// quicker than reading the texels.
    blocks: Vec<(Rect, Block, [u32; Block::WORDS])>,
    /// Row by row.
    values: Vec<u32>,
    used: Vec<bool>,
}

impl Watched {
    pub(super) fn new(texture: &Texture, memory: &Memory) -> Self {
        let (buffer, (width, height)) = (texture.buffer, texture.size);
        let area = Rect::new(0, 0, width, height);
        let block = |texels: Rect| {
            let block = buffer.block(texels.x, texels.y);
            let (width, height) = (texels.width.min(width), texels.height.min(height));
            (Rect { width, height, ..texels }, block, *words(memory, block))
        };
        Self {
            texture: texture.clone(),
            uses: Uses::default(),
            last_draw: 0,
            blocks: blocks(buffer, area).map(block).collect(),
            values: area.pixels().map(|(x, y)| memory.read(buffer.locate(x, y))).collect(),
            used: vec![false; area.area() as usize],
        }
    }

    /// Catches up with memory. If that loses a texel that was used (or, with `every_change`, any
    /// texel), returns the texture as it was and starts a new one.
    pub(super) fn refresh(&mut self, memory: &Memory, every_change: bool) -> Option<Self> {
        let (buffer, width) = (self.texture.buffer, self.texture.size.0);
        let mut changes = Vec::new();
        for (texels, block, seen) in &mut self.blocks {
            if seen != words(memory, *block) {
                *seen = *words(memory, *block);
                let read = |(x, y)| ((y * width + x) as usize, memory.read(buffer.locate(x, y)));
                changes.extend(texels.pixels().map(read).filter(|&(i, new)| self.values[i] != new));
            }
        }
        let lost = changes.iter().any(|&(index, _)| every_change || self.used[index]);
        let finished = lost.then(|| self.clone());
        if lost {
            self.used.fill(false);
            self.uses = Uses::default();
        }
        changes.into_iter().for_each(|(index, value)| self.values[index] = value);
        finished
    }

    /// Notes that a draw can read these texels.
    pub(super) fn mark(&mut self, texels: Rect) {
        for y in texels.rows() {
            let start = (y * self.texture.size.0 + texels.x) as usize;
            self.used[start..][..texels.width as usize].fill(true);
        }
    }

    pub(super) fn note(&mut self, draw: Use) {
        self.last_draw = draw.first.draws;
        self.uses.draws += 1;
        self.uses.add(draw);
    }

    pub(super) fn picture(&self) -> Picture {
        let (width, height) = self.texture.size;
        Picture::from_fn(width, height, |x, y| {
            self.texture.colour(self.values[(y * width + x) as usize])
        })
    }

    pub(super) fn texels(&self) -> u64 {
        self.values.len() as u64
    }

    /// No two textures tie in this or in [`last_use`](Self::last_use), so their order is fixed.
    pub(super) fn first_use(&self) -> Option<(u64, u8)> {
        self.uses.listed.first().map(|first| (first.first.draws, first.level))
    }

    pub(super) fn last_use(&self) -> (u64, Option<(u64, u8)>) {
        (self.last_draw, self.first_use())
    }
}

fn words(memory: &Memory, block: Block) -> &[u32; Block::WORDS] {
    &memory.words().as_chunks().0[usize::from(block.0)]
}
