//! The ways in which games put a cell of a texture on the screen.

use gs::Rect;
use gs::reg::{Clamp, Filter, PrimKind, Tex1, Uv, Wrap};

use crate::probe::{BILINEAR, BLENDED, Edges, NEUTRAL, Probe, edges, moved, xy};

/// Where a quad's corners lie against its pixels and texels. All but [`Inset`](Self::Inset) give
/// the same picture on the GS.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Convention {
    Edge,
    Centre,
    Offset,
    Short,
    Inset,
    Clamped,
}

impl Convention {
    pub(super) fn name(self) -> &'static str {
        ["edge", "centre", "offset", "short", "inset", "clamped"][self as usize]
    }

    pub(super) fn about(self) -> &'static str {
        match self {
            Self::Edge => "with corners on whole pixels and whole texels",
            Self::Centre => "with half a texel added to every coordinate",
            Self::Offset => "with half a pixel taken from every vertex",
            Self::Short => "that end just past their last pixel",
            Self::Inset => "that run from the first texel's centre to the last one's",
            Self::Clamped => "with half a texel added, and a region clamp",
        }
    }

    /// The filters under which the GS shows nothing but the cell, whatever its rounding.
    pub(super) fn filters(self) -> &'static [Filter] {
        match self {
            Self::Edge => &[Filter::Nearest],
            Self::Inset => &[Filter::Bilinear],
            _ => &[Filter::Nearest, Filter::Bilinear],
        }
    }

    /// The vertices and the coordinates that show `cell` in `area`.
    pub(super) fn corners(self, area: Rect, cell: Rect) -> (Edges, Edges) {
        let (to, from) = (edges(area), edges(cell));
        let less = |[left, top, right, bottom]: Edges, by| [left, top, right - by, bottom - by];
        match self {
            Self::Edge => (to, from),
            Self::Centre | Self::Clamped => (to, moved(from, 8, 8)),
            Self::Offset => (moved(to, -8, -8), from),
            Self::Short => (less(to, 15), less(moved(from, 8, 8), 15)),
            Self::Inset => (to, less(moved(from, 8, 8), 16)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Quad {
    /// A sprite or a strip.
    pub(super) kind: PrimKind,
    pub(super) convention: Convention,
    pub(super) filter: Filter,
}

impl Quad {
    pub(super) fn sprite(convention: Convention, filter: Filter) -> Self {
        Self { kind: PrimKind::Sprite, convention, filter }
    }

    /// Sprites or strips in each of `conventions`, with each of its filters.
    pub(super) fn each(kind: PrimKind, conventions: &[Convention]) -> impl Iterator<Item = Self> {
        conventions.iter().flat_map(move |&convention| {
            convention.filters().iter().map(move |&filter| Self { kind, convention, filter })
        })
    }

    /// Its part of a scene's name, such as `strip-centre-nearest`, and of its description.
    pub(super) fn words(self) -> (String, String) {
        let shape = if self.kind == PrimKind::Sprite { "sprite" } else { "strip" };
        let (filter, filtered) = match self.filter {
            Filter::Nearest => ("nearest", "unfiltered"),
            Filter::Bilinear => ("bilinear", "filtered"),
        };
        let (name, about) = (self.convention.name(), self.convention.about());
        (format!("{shape}-{name}-{filter}"), format!("{filtered} {shape}s {about}"))
    }

    /// Blends `cell` of the current texture into `area`.
    pub(super) fn draw(self, p: &mut Probe, area: Rect, cell: Rect) {
        p.set(if self.filter == Filter::Bilinear { BILINEAR } else { Tex1(0) });
        if self.convention == Convention::Clamped {
            let [left, top, right, bottom] = edges(cell).map(|edge| edge as u16 / 16);
            let region = Clamp(0).with_wms(Wrap::RegionClamp).with_wmt(Wrap::RegionClamp);
            p.set(region.with_minu(left).with_maxu(right - 1).with_minv(top).with_maxv(bottom - 1));
        }
        let (to, from) = self.convention.corners(area, cell);
        p.begin(BLENDED.with_kind(self.kind), NEUTRAL);
        if self.kind == PrimKind::Sprite {
            return p.mapped(to, from);
        }
        for (x, y) in [(0, 1), (2, 1), (0, 3), (2, 3)] {
            p.set(Uv::at(from[x] as u16, from[y] as u16)).set(xy(to[x], to[y]));
        }
    }
}
