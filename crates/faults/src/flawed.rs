//! How several flaws share the stages of the plain path.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use gs::reg::{Alpha, Tex0, Texa};
use gs::setup::Primitive;
use gs::{Buffer, ClutLoad, Command, DrawState, Location, Memory, Psm, Rect, Rgba, Vertex};
use gs_soft::{Axis, Clut, Hardware, Levels, Stages, Texel};

use crate::flaw::{Flaw, Taps};
use crate::pages::Pages;

/// The plain path's stages under a set of flaws.
pub(super) struct Flawed<'a> {
    flaws: Vec<Box<dyn Flaw>>,
    /// The places in `flaws` of those that affect the command under way.
    active: Vec<usize>,
    /// The only pixels that need be drawn.
    window: Option<Rect>,
    stop: Option<&'a AtomicBool>,
    written: &'a mut Pages,
}

/// Whether `flaw`'s stages can change what `command` does.
pub(super) fn affects(flaw: &dyn Flaw, command: &Command<'_>) -> bool {
    match command {
        Command::Draw(draw) => flaw.affects(draw.state),
        Command::LoadClut(load) => flaw.affects_load(load),
        _ => false,
    }
}

impl<'a> Flawed<'a> {
    pub(super) fn new(
        flaws: Vec<Box<dyn Flaw>>,
        window: Option<Rect>,
        stop: Option<&'a AtomicBool>,
        written: &'a mut Pages,
    ) -> Self {
        Self { flaws, active: Vec::new(), window, stop, written }
    }

    fn active(&self) -> impl Iterator<Item = &dyn Flaw> {
        self.active.iter().map(|&at| self.flaws[at].as_ref())
    }

    fn first<T>(&self, stage: impl Fn(&dyn Flaw) -> Option<T>) -> Option<T> {
        self.active().find_map(stage)
    }

    /// The part of `area` that is to be drawn.
    fn visible(&self, area: Rect) -> Option<Rect> {
        let Some(window) = self.window else { return Some(area) };
        let signed = |range: std::ops::Range<u32>| range.start as i32..range.end as i32;
        window.clip(signed(area.columns()), signed(area.rows()))
    }
}

impl Stages for Flawed<'_> {
    fn before(&mut self, command: &Command<'_>, memory: &Memory) {
        self.written.add(command);
        self.active.clear();
        for (at, flaw) in self.flaws.iter_mut().enumerate() {
            flaw.observe(command, memory);
            if affects(flaw.as_ref(), command) {
                self.active.push(at);
            }
        }
    }

    fn palette_address(&self, load: &ClutLoad, index: u32) -> Location {
        self.first(|flaw| flaw.palette_address(load, index))
            .unwrap_or_else(|| Hardware.palette_address(load, index))
    }

    fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
        let is_stopped = self.stop.is_some_and(|stop| stop.load(Relaxed));
        if is_stopped || (self.window.is_some() && self.visible(state.reach(vertices)?).is_none()) {
            return None;
        }
        let (mut state, mut vertices) = (*state, vertices.to_vec());
        self.active().for_each(|flaw| flaw.before_set_up(&mut state, &mut vertices));
        let mut primitive = Hardware.set_up(&state, &vertices)?;
        self.active().for_each(|flaw| flaw.after_set_up(&state, &vertices, &mut primitive));
        primitive.bounds = self.visible(primitive.bounds)?;
        Some(primitive)
    }

    fn levels(&self, state: &DrawState, lod: i32) -> Levels {
        let mut levels = Hardware.levels(state, lod);
        self.active().for_each(|flaw| flaw.levels(state, lod, &mut levels));
        levels
    }

    fn wrap(&self, axis: Axis, mut n: i32) -> u32 {
        self.active().for_each(|flaw| flaw.texel_number(&mut n));
        Hardware.wrap(axis, n)
    }

    fn texel_address(&self, mut buffer: Buffer, mut x: u32, mut y: u32) -> Location {
        self.active().for_each(|flaw| flaw.texel(&mut buffer, &mut x, &mut y));
        Hardware.texel_address(buffer, x, y)
    }

    fn read_texel(&self, memory: &Memory, address: Location) -> u32 {
        self.first(|flaw| flaw.read_texel(address))
            .unwrap_or_else(|| Hardware.read_texel(memory, address))
    }

    fn clut_slot(&self, state: &DrawState, index: u32) -> u32 {
        self.first(|flaw| flaw.clut_slot(state, index))
            .unwrap_or_else(|| Hardware.clut_slot(state, index))
    }

    fn read_clut(&self, clut: &Clut, memory: &Memory, state: &DrawState, slot: u32) -> u32 {
        self.first(|flaw| flaw.read_clut(state, slot))
            .unwrap_or_else(|| Hardware.read_clut(clut, memory, state, slot))
    }

    fn expand(&self, texa: Texa, psm: Psm, value: u32) -> Rgba {
        let mut colour = Hardware.expand(texa, psm, value);
        self.active().for_each(|flaw| flaw.expanded(&mut colour));
        colour
    }

    fn bilinear(
        &self,
        texels: &[Texel; 4],
        fractions: (u8, u8),
        decode: &dyn Fn(u32) -> Rgba,
    ) -> Rgba {
        self.first(|flaw| flaw.bilinear(&Taps { texels, fractions, decode }))
            .unwrap_or_else(|| Hardware.bilinear(texels, fractions, decode))
    }

    fn texture_function(&self, tex0: Tex0, mut texel: Rgba, vertex: Rgba) -> Rgba {
        self.active().for_each(|flaw| flaw.texel_colour(&mut texel));
        let mut colour = self
            .first(|flaw| flaw.texture_function(tex0, texel, vertex))
            .unwrap_or_else(|| Hardware.texture_function(tex0, texel, vertex));
        self.active().for_each(|flaw| flaw.textured(&mut colour));
        colour
    }

    fn depth(&self, psm: Psm, z: u32) -> u32 {
        self.first(|flaw| flaw.depth(psm, z)).unwrap_or_else(|| Hardware.depth(psm, z))
    }

    fn blend(&self, alpha: Alpha, source: Rgba, destination: Rgba) -> [i32; 3] {
        self.first(|flaw| flaw.blend(alpha, source, destination))
            .unwrap_or_else(|| Hardware.blend(alpha, source, destination))
    }
}
