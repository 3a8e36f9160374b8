//! Charts: grids of small cells, each of which draws the same specimen under other registers.
//!
//! Between two cells only the registers that differ are written, so a cache that misses a change
//! shows. Where alpha or depth is of interest, the grid is drawn again below, and that is made
//! visible.

mod features;
mod specimen;
mod supplies;
mod swatch;

use gs::reg::*;
use gs::{Buffer, BufferWidth, Page, Psm, Rect, Rgba};

use crate::art;
use crate::probe::*;
pub(crate) use features::{Feature, Group, PARTNERS, PRINCIPALS};
use specimen::{DEPTHS, SIDE};
use supplies::Supplies;
use swatch::REGISTERS;
pub(crate) use swatch::{Swatch, field};

/// The cells in a row.
pub(crate) const COLUMNS: u32 = 7;
/// An odd pitch puts the cells at every alignment to blocks, dither matrices and SIMD lanes.
const PITCH: u32 = SIDE + 1;
/// The pages set aside for each frame and Z buffer.
const PAGES: u16 = 12;

/// What one copy of the grid shows.
#[derive(Clone, Copy, PartialEq)]
enum View {
    Colour,
    Alpha,
    Depth,
}

/// Draws a chart of `swatches`, and returns the area that it takes.
pub(crate) fn draw(p: &mut Probe, swatches: &[Swatch]) -> Rect {
    let swatches: Vec<Swatch> = swatches.iter().cloned().map(Swatch::placed).collect();
    let mut views = vec![View::Colour];
    views.extend(swatches.iter().any(|swatch| swatch.shows_alpha).then_some(View::Alpha));
    views.extend(swatches.iter().any(|swatch| !swatch.zbuf().zmsk()).then_some(View::Depth));
    let band = (swatches.len() as u32).div_ceil(COLUMNS) * PITCH + 1;
    // A screenshot of very few rows, or of an odd number, asks too much of an emulator's display.
    let rows = band * views.len() as u32;
    let area = Rect::new(0, 0, 64, rows.next_multiple_of(8).max(SCREEN.height));
    assert!(area.height <= 32 * u32::from(PAGES), "a chart fits its buffers");
    p.display(p.screen(), area);

    let mut cells = Vec::new();
    for (top, &view) in (0..).step_by(band as usize).zip(&views) {
        for (n, swatch) in (0..).zip(&swatches) {
            let (x, y) = (1 + n % COLUMNS * PITCH, top + 1 + n / COLUMNS * PITCH);
            cells.push((view, swatch, Rect::new(x, y, SIDE, SIDE)));
        }
    }
    let mut chart = Chart { p, area, known: [None; 0x50], palette: None };
    let mut supplies = Supplies::default();
    chart.lay_ground(&cells, band, rows);
    swatches.iter().for_each(|swatch| supplies.provide(chart.p, swatch, false));
    for &(_, swatch, cell) in &cells {
        if swatch.refreshes {
            supplies.provide(chart.p, swatch, true);
            chart.palette = None;
        }
        chart.select(swatch, cell);
        specimen::draw(chart.p, swatch, (cell.x, cell.y));
    }
    chart.reveal(&cells);
    if views.contains(&View::Alpha) {
        p.reveal_alpha(Rect::new(0, band, 64, band));
    }
    area
}

type Cell<'a> = (View, &'a Swatch, Rect);

struct Chart<'a> {
    p: &'a mut Probe,
    area: Rect,
    /// What each register is known to hold.
    known: [Option<u64>; 0x50],
    /// The TEX0 and TEXCLUT that last loaded a palette.
    palette: Option<(u64, u64)>,
}

impl Chart<'_> {
    /// Frames of 32 and 24 bits are the screen. Others are shown as textures at the end.
    fn frame(&self, psm: Psm) -> Buffer {
        let format = Psm::ALL.iter().position(|&own| own == psm).unwrap_or(0) as u16;
        match psm {
            Psm::Ct32 | Psm::Ct24 => Buffer { psm, ..self.p.screen() },
            _ => Buffer::new(Page(344 + PAGES * format).block(), BufferWidth(1), psm),
        }
    }

    /// Writes the registers that `swatch` reads, if they hold something else.
    fn select(&mut self, swatch: &Swatch, cell: Rect) {
        let (frame, zbuf, tex0) = (swatch.frame(), swatch.zbuf(), swatch.tex0());
        let wanted = (tex0.0, swatch.get(Address::TEXCLUT));
        let loads = swatch.prim().tme()
            && tex0.psm().is_indexed()
            && self.palette.replace(wanted) != Some(wanted);
        for address in REGISTERS.into_iter().filter(|&address| swatch.reads(address)) {
            let value = match address {
                Address::FRAME_1 => frame.with_buffer(self.frame(frame.psm())).0,
                Address::ZBUF_1 if swatch.uses_depth() => {
                    let layout = [0, 1, 2].iter().filter(|&&code| zbuf.psm() as u8 > code).count();
                    let layout = layout as u16 + 4 * u16::from(frame.psm().is_depth());
                    zbuf.with_zbp(Page(240 + PAGES * layout)).0
                }
                Address::ZBUF_1 => zbuf.with_zbp(DEPTH).0,
                Address::SCISSOR_1 => match Scissor(swatch.get(address)).scax1() {
                    2047 => Scissor::around(self.area).0,
                    last => Scissor::around(self.area).with_scax1(cell.x as u16 + last).0,
                },
                _ => swatch.get(address),
            };
            let target = address.in_context(swatch.prim().ctxt());
            let known = self.known[usize::from(target.0)].replace(value);
            if known != Some(value) || (loads && address == Address::TEX0_1) {
                self.p.write(target, value);
            }
            if known.is_none() && target == Address::FRAME_2 {
                self.p.set_in(Context::Two, XyOffset(0));
            }
        }
    }

    /// Plain sprites, on the frame and the Z buffer of `swatch`.
    fn select_buffers(&mut self, swatch: &Swatch, cell: Rect, depth: &str) {
        let mut plain = Swatch::new();
        plain.put(swatch.frame().with_fbmsk(0));
        plain.put(swatch.zbuf());
        self.select(&plain.with(depth), cell);
    }

    /// Noise, whose alphas lie on both sides of 0x80, and stripes of three depths: behind both
    /// halves, level with the upper, and in front of both.
    fn lay_ground(&mut self, cells: &[Cell<'_>], band: u32, rows: u32) {
        let is_deep = |&&(view, swatch, _): &&Cell<'_>| view == View::Depth || swatch.uses_depth();
        for &(_, swatch, cell) in cells.iter().filter(is_deep) {
            self.select_buffers(swatch, cell, "ZBUF.ZMSK=0");
            for (x, width, z) in [(0, 4, 0x2000), (4, 2, DEPTHS[0]), (6, 2, 0x6000)] {
                self.p.corners(edges(Rect { x: cell.x + x, width, ..cell }), z);
            }
        }
        let screen = self.p.screen();
        self.p.paint(screen, self.area, |x, y| {
            match x % PITCH == 0 || (y % band).is_multiple_of(PITCH) || y >= rows {
                true => BACKDROP.to_ct32(),
                false => art::noise(3, ((y % band) << 8) | x),
            }
        });
        for &(_, swatch, cell) in cells {
            let frame = self.frame(swatch.frame().psm());
            if frame.base != screen.base {
                self.p.paint(frame, cell, |x, y| art::noise(4, y << 8 | x));
            }
        }
    }

    /// Paints the depths, brings every frame to the screen, and leaves every feature off.
    fn reveal(&mut self, cells: &[Cell<'_>]) {
        for &(_, swatch, cell) in cells.iter().filter(|cell| cell.0 == View::Depth) {
            self.select_buffers(swatch, cell, "ZBUF.ZMSK=1 TEST.ZTST=GEQUAL");
            for (z, grey) in [(0x7000, 0xF0), (0x5800, 0xA0), (0x4000, 0x50), (0x2800, 0)] {
                self.p.set(Rgbaq::new(Rgba::new(grey, grey, grey, 0x80), 1.0));
                self.p.corners(edges(cell), z);
            }
        }
        let mut shown = Swatch::new().with("PRIM.TME=1 TEXA.TA0=0");
        for &(_, swatch, cell) in cells {
            let frame = self.frame(swatch.frame().psm());
            if frame.base != self.p.screen().base {
                shown.put(tex0(frame, 64, 512));
                self.p.write(Address::TEXFLUSH, 0);
                self.select(&shown, cell);
                self.p.mapped(edges(cell), moved(edges(cell), 4, 4));
            }
        }
        self.select(&Swatch::new(), self.area);
    }
}
