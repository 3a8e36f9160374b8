//! The decoded textures, and the palette that the last one was bound with.

use std::fmt;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use gs::reg::{Tex0, Texa, Wrap};
use gs::{ClutLoad, DrawState, Profile, Rect};

use super::pages::Pages;
use super::texture::{Key, Palette, Texture};
use super::wrapping::Wrapping;
use crate::{Clut, Hardware, Stages};

/// The cache keeps the most recently used textures that fit both limits.
const MAX_TEXTURES: usize = 64;
const MAX_TEXELS: usize = 6 << 20;
/// Up to this size, a second copy of a texture costs less than drawing what waits on the first.
const COPY_UP_TO: u32 = 256 * 256;

#[derive(Default)]
pub(super) struct TextureCache {
    /// Each with the number of the bind that last chose it, or 0 if none may choose it again.
    slots: Vec<(Texture, u64)>,
    binds: u64,
    /// The last load of the CLUT buffer, while its pages stay as they were.
    load: Option<(ClutLoad, Pages)>,
    /// The CLUT buffer as it was last read, and how.
    palette: Option<((Tex0, Texa, Profile), Arc<Palette>)>,
}

/// Only those fields that say where a palette lies and how it is read.
fn palette_fields(tex0: Tex0) -> Tex0 {
    let only = Tex0(0).with_psm(tex0.psm()).with_cbp(tex0.cbp()).with_cpsm(tex0.cpsm());
    only.with_csm(tex0.csm()).with_csa(tex0.csa())
}

impl TextureCache {
    /// Whether `load` may change the CLUT buffer. Games load one palette again and again.
    pub(super) fn note_load(&mut self, load: &ClutLoad, area: Rect) -> bool {
        let mut load = *load;
        load.tex0 = palette_fields(load.tex0);
        let changes = self.load.is_none_or(|(last, _)| last != load);
        if changes {
            (self.load, self.palette) = (Some((load, Pages::of(load.buffer(), area))), None);
        }
        changes
    }

    /// The state's texture, large enough for every texel that `wraps` can give.
    pub(super) fn key(
        &mut self,
        state: &DrawState,
        clut: &Clut,
        wraps: [Wrapping; 2],
        mipmaps: bool,
    ) -> Key {
        let (psm, (width, height)) = (state.tex0.psm(), state.texture_size(0));
        let size = |wrapping: Wrapping| (wrapping.max as u32 + 1).next_power_of_two();
        let last = if mipmaps { state.last_level() } else { 0 };
        Key {
            buffers: std::array::from_fn(|level| state.texture_buffer(last.min(level as u8))),
            levels: last + 1,
            width: size(wraps[0]).max(width).max(psm.block_size().0),
            height: size(wraps[1]).max(height).max(psm.block_size().1),
            period: (state.clamp.wms() == Wrap::Repeat).then_some(width),
            texa: if matches!(psm.bits(), 16 | 24) { state.texa } else { Texa(0) },
            palette: psm.is_indexed().then(|| self.palette(state, clut)),
        }
    }

    fn palette(&mut self, state: &DrawState, clut: &Clut) -> Arc<Palette> {
        let how = (palette_fields(state.tex0), state.texa, state.profile);
        if let Some((_, palette)) = self.palette.as_ref().filter(|(last, _)| *last == how) {
            return palette.clone();
        }
        let (psm, mut palette) = (state.tex0.clut_psm(), [0; 256]);
        for (colour, index) in palette.iter_mut().zip(0..=state.tex0.psm().max_value()) {
            let entry = clut.entry(psm, Hardware.clut_slot(state, index));
            *colour = Hardware.expand(state.texa, psm, entry).to_ct32();
        }
        self.palette.insert((how, Arc::new(palette))).1.clone()
    }

    /// The place of `key`'s texture, or `None` if the draws that wait are in the way.
    pub(super) fn bind(&mut self, key: &Key) -> Option<usize> {
        self.binds += 1;
        let found = self.slots.iter().position(|(texture, used)| *used > 0 && texture.key() == key);
        if let Some(index) = found {
            let (texture, used) = &mut self.slots[index];
            if !texture.is_outdated() {
                *used = self.binds;
                return Some(index);
            }
            if key.width * key.height > COPY_UP_TO {
                return None;
            }
            *used = 0;
        }
        let texels = |slots: &[(Texture, u64)]| {
            slots.iter().map(|slot| slot.0.texels().len()).sum::<usize>()
        };
        let oldest = |slots: &[(Texture, u64)]| {
            let idle =
                |&index: &usize| !slots[index].0.in_use && !slots[index].0.texels().is_empty();
            (0..slots.len()).filter(idle).min_by_key(|&index| slots[index].1)
        };
        let mut room = Vec::new();
        let index = loop {
            let empty = self.slots.iter().position(|slot| slot.0.texels().is_empty());
            let (fits, oldest) = (texels(&self.slots) <= MAX_TEXELS, oldest(&self.slots));
            let spare = oldest.is_some_and(|index| self.slots[index].1 == 0);
            match empty {
                Some(index) if fits => break index,
                None if fits && !spare && self.slots.len() < MAX_TEXTURES => {
                    self.slots.push(Default::default())
                }
                _ => room = std::mem::take(&mut self.slots[oldest?]).0.into_texels(),
            }
        };
        self.slots[index] = (Texture::new(key.clone(), room), self.binds);
        Some(index)
    }

    pub(super) fn invalidate(&mut self, written: &Pages) {
        self.load = self.load.filter(|(_, pages)| !pages.meets(written));
        self.slots.iter_mut().for_each(|(texture, _)| texture.invalidate(written));
    }

    /// Says that no draw waits.
    pub(super) fn release(&mut self) {
        self.slots.iter_mut().for_each(|(texture, _)| texture.release());
    }

    /// Forgets all that came from memory or the CLUT buffer.
    pub(super) fn forget(&mut self) {
        self.invalidate(&Pages::ALL);
        (self.load, self.palette) = (None, None);
    }
}

impl Index<usize> for TextureCache {
    type Output = Texture;

    #[inline]
    fn index(&self, index: usize) -> &Texture {
        &self.slots[index].0
    }
}

impl IndexMut<usize> for TextureCache {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut Texture {
        &mut self.slots[index].0
    }
}

/// A copy needs only the textures that waiting draws read, and the one bound last.
impl Clone for TextureCache {
    fn clone(&self) -> Self {
        let needed = |slot: &(Texture, u64)| match slot.0.in_use || slot.1 == self.binds {
            true => slot.clone(),
            false => Default::default(),
        };
        Self { slots: self.slots.iter().map(needed).collect(), palette: None, ..*self }
    }
}

impl fmt::Debug for TextureCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextureCache({} textures)", self.slots.len())
    }
}
