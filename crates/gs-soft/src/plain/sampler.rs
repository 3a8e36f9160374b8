//! The texture unit: wrapping, texel fetch and filtering.

use gs::reg::{Filter, Texa, Wrap};
use gs::setup::Coordinates;
use gs::{DrawState, Location, Memory, Profile, Psm, Rgba};

use super::lod::{Levels, level_of_detail};
use super::{Clut, Stages, Step};

/// One texel on its way from memory to a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Texel {
    /// Its column and row, before wrapping.
    pub wanted: (i32, i32),
    /// Its column and row, after wrapping.
    pub wrapped: (u32, u32),
    /// Where it lies.
    pub address: Location,
    /// What is stored there: a colour or an index.
    pub value: u32,
    /// For an index, its slot in the CLUT buffer and the entry there.
    pub entry: Option<(u32, u32)>,
    /// The colour, with TEXA applied.
    pub colour: Rgba,
}

/// How one axis of one mipmap level wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Axis {
    /// WMS or WMT.
    pub mode: Wrap,
    /// The level's width or height.
    pub size: u32,
    /// MINU or MINV, halved for each level. As REGION_REPEAT's mask it is cut to the size.
    pub min: u32,
    /// MAXU or MAXV, halved for each level.
    pub max: u32,
}

impl Axis {
    /// The axes across and down.
    #[inline]
    pub fn both(state: &DrawState, level: u8) -> [Self; 2] {
        let (clamp, (width, height)) = (state.clamp, state.texture_size(level));
        let axis = |mode, size: u32, min: u16, max: u16| {
            let kept = if mode == Wrap::RegionRepeat { size - 1 } else { u32::MAX };
            Self { mode, size, min: u32::from(min) >> level & kept, max: u32::from(max) >> level }
        };
        [
            axis(clamp.wms(), width, clamp.minu(), clamp.maxu()),
            axis(clamp.wmt(), height, clamp.minv(), clamp.maxv()),
        ]
    }

    #[inline]
    pub(crate) fn wrap(self, n: i32) -> u32 {
        match self.mode {
            Wrap::Repeat => n as u32 & (self.size - 1),
            Wrap::Clamp => (n.max(0) as u32).min(self.size - 1),
            Wrap::RegionClamp => (n.max(self.min as i32) as u32).min(self.max),
            Wrap::RegionRepeat => n as u32 & self.min | self.max,
        }
    }
}

/// Gives a texel or palette entry of `psm` its eight bits of alpha.
#[inline]
pub(super) fn expand(texa: Texa, psm: Psm, value: u32) -> Rgba {
    let ta0 = if texa.aem() && value == 0 { 0 } else { texa.ta0() };
    match psm.bits() {
        32 => Rgba::from_ct32(value),
        24 => Rgba { a: ta0, ..Rgba::from_ct32(value) },
        _ => Rgba {
            a: if value >> 15 == 1 { texa.ta1() } else { ta0 },
            ..Rgba::from_ct16(value as u16)
        },
    }
}

/// Mixes along u in both rows, then along v, rounding down each time. Measured, but for that
/// order, which is PCSX2's.
#[inline]
pub(super) fn bilinear([a, b, c, d]: [Rgba; 4], (across, down): (u8, u8)) -> Rgba {
    mix(mix(a, b, across), mix(c, d, across), down)
}

/// Goes `sixteenths` of the way from `a` to `b`.
#[inline]
fn mix(a: Rgba, b: Rgba, sixteenths: u8) -> Rgba {
    let [a, b] = [a, b].map(|colour| colour.to_array().map(i32::from));
    Rgba::from(std::array::from_fn(|i| {
        (a[i] + (((b[i] - a[i]) * i32::from(sixteenths)) >> 4)) as u8
    }))
}

pub(super) struct Sampler<'a, S> {
    pub(super) state: &'a DrawState,
    pub(super) memory: &'a Memory,
    pub(super) clut: &'a Clut,
    pub(super) stages: &'a S,
}

impl<S: Stages> Sampler<'_, S> {
    /// The texture's colour at pixel (`x`, `y`).
    pub(super) fn sample(
        &self,
        coordinates: &Coordinates,
        x: u32,
        y: u32,
        tell: &mut impl FnMut(Step),
    ) -> Rgba {
        let (u, v) = coordinates.at(x, y);
        let lod = level_of_detail(self.state, coordinates, x, y);
        let levels = self.stages.levels(self.state, lod);
        tell(Step::Coordinates { u, v, lod, levels });

        let Levels { filter, level, fraction } = levels;
        let colour = self.sample_level(filter, level, u, v, tell);
        match fraction {
            0 => colour,
            _ => mix(colour, self.sample_level(filter, level + 1, u, v, tell), fraction),
        }
    }

    fn sample_level(
        &self,
        filter: Filter,
        level: u8,
        u: i32,
        v: i32,
        tell: &mut impl FnMut(Step),
    ) -> Rgba {
        // Texel n spans n to n + 1, so its centre, which bilinear mixes from, is half a texel in.
        let centre = if filter == Filter::Bilinear { 8 } else { 0 };
        let [u, v] = [u, v].map(|sixteenths| self.position(sixteenths, level, centre));
        let (column, row) = (u >> 4, v >> 4);
        if filter == Filter::Nearest {
            let texel = self.fetch(level, column, row);
            tell(Step::Nearest { level, texel });
            return texel.colour;
        }
        let corners = [(0, 0), (1, 0), (0, 1), (1, 1)];
        let texels = corners.map(|(right, down)| self.fetch(level, column + right, row + down));
        let fractions = (u as u8 & 15, v as u8 & 15);
        let result = self.stages.bilinear(&texels, fractions, &|value| self.decode(value).1);
        tell(Step::Bilinear { level, texels, fractions, result });
        result
    }

    /// A coordinate of level 0 as a place in `level`, less `centre`.
    fn position(&self, sixteenths: i32, level: u8, centre: i32) -> i32 {
        if self.state.profile != Profile::Console {
            return (sixteenths >> level) - centre;
        }
        // Measured: it is a signed 12.4 number, and one that saturates skips the half texel.
        match sixteenths / (1 << level) {
            0x8000.. => 0x7FFF,
            ..=-0x8000 => -0x8000,
            inside => inside - centre,
        }
    }

    fn fetch(&self, level: u8, column: i32, row: i32) -> Texel {
        let [across, down] = Axis::both(self.state, level);
        let (x, y) = (self.stages.wrap(across, column), self.stages.wrap(down, row));
        let address = self.stages.texel_address(self.state.texture_buffer(level), x, y);
        let value = self.stages.read_texel(self.memory, address);
        let (entry, colour) = self.decode(value);
        Texel { wanted: (column, row), wrapped: (x, y), address, value, entry, colour }
    }

    fn decode(&self, value: u32) -> (Option<(u32, u32)>, Rgba) {
        let Self { state, stages, .. } = self;
        if !state.tex0.psm().is_indexed() {
            return (None, stages.expand(state.texa, state.tex0.psm(), value));
        }
        let slot = stages.clut_slot(state, value);
        let entry = stages.read_clut(self.clut, self.memory, state, slot);
        (Some((slot, entry)), stages.expand(state.texa, state.tex0.clut_psm(), entry))
    }
}
