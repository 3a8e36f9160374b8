//! Takes commands, and hands each to the native picture, the planes and the ledger.

use gs::{Backend, Buffer, Command, Draw, DrawState, Memory, Psm, Rect, Vertex};
use gs_soft::{Axis, Hardware, Soft, Stages};
use judge::distance;

use super::figure::{Figure, Form, extent, figures};
use super::ledger::Ledger;
use super::mapping::{self, Ramp};
use super::palette;
use super::planes::{Planes, Sampling, memory};
use super::screen::Screen;
use super::state::{filter, has_holes, hides, writes_colour};
use crate::Scale;
use crate::piece::{Cell, Piece, Side};
use crate::sheet::{Footing, Sheet};

/// A change of fewer levels than this leaves no ink: it is what 16-bit colour and dither can do.
const INK: u8 = 12;
/// Far more than any one figure has.
const MAX_PENDING_VERTICES: usize = 3 << 14;

#[derive(Clone, Debug)]
pub(crate) struct Easel {
    scale: Scale,
    native: Soft,
    planes: Planes,
    ledger: Ledger,
    /// A draw may end in the middle of a glyph, so vertices wait for the state to change.
    state: DrawState,
    pending: Vec<Vertex>,
}

impl Easel {
    pub(crate) fn new(scale: Scale) -> Self {
        let (native, planes) = (Soft::new(), Planes::new(scale, Memory::new()));
        let (state, pending) = Default::default();
        Self { scale, native, planes, ledger: Ledger::new(), state, pending }
    }

    pub(crate) fn scale(&self) -> Scale {
        self.scale
    }

    pub(crate) fn load(&mut self, memory: &Memory) {
        self.native.load(memory);
        (self.planes, self.ledger) = (Planes::new(self.scale, memory.clone()), Ledger::new());
        self.pending.clear();
    }

    pub(crate) fn execute(&mut self, command: &Command<'_>) {
        if let Command::Draw(draw) = command {
            if *draw.state != self.state || self.pending.len() > MAX_PENDING_VERTICES {
                self.flush();
                self.state = *draw.state;
            }
            return self.pending.extend(draw.vertices);
        }
        self.flush();
        self.native.execute(command);
        match *command {
            Command::Upload(upload) => {
                self.ledger.upload(&upload);
                self.planes.upload(&upload);
            }
            Command::Copy(copy) => {
                self.ledger.copy(&copy);
                self.planes.other(Command::Copy(copy));
            }
            Command::LoadClut(load) => {
                palette::read_back(&load, &self.ledger, memory(&mut self.native), &mut self.planes);
                self.planes.other(Command::LoadClut(load));
            }
            other => unimplemented!("{other:?} is newer than this version of the upscaler"),
        }
    }

    pub(crate) fn end_frame(&mut self) {
        self.flush();
        self.ledger.prune();
    }

    pub(crate) fn native_memory(&mut self) -> &Memory {
        self.flush();
        memory(&mut self.native)
    }

    /// What `screen` shows now. It is cheaper if it is known to be the `last` time.
    pub(crate) fn sheet(&mut self, screen: &Screen, last: bool) -> Sheet {
        self.end_frame();
        let view = screen.view(memory(&mut self.native));
        let mut ideal = view.canvas(self.scale);
        self.planes.each(last, |phase, memory| view.weave(&mut ideal, self.scale, phase, memory));
        view.into_sheet(ideal, self.scale, &self.ledger)
    }

    fn flush(&mut self) {
        let (state, vertices) = (self.state, std::mem::take(&mut self.pending));
        figures(&state, &vertices).for_each(|figure| self.draw(&figure));
    }

    fn draw(&mut self, figure: &Figure<'_>) {
        let sampling = match (figure.form, figure.area()) {
            (Form::Upright { .. }, None) => return,
            (Form::Upright { turned }, Some(area)) => self.upright(figure, turned, area),
            (Form::Tilted, Some(area)) if area.width.max(area.height) <= Piece::GLYPH_SIZE => {
                self.tilted(figure, area)
            }
            (form, _) => {
                self.draw_natively(figure);
                self.mark(figure, hides(figure.state), |_, _, _| Footing::Loose);
                match form {
                    Form::Thin => Sampling::Native,
                    // Uncentred, a flat shape's edges meet those of the quads beside it.
                    _ => Sampling::Geometry { centred: form != Form::Plain },
                }
            }
        };
        self.planes.draw(figure.state, figure.vertices, sampling);
    }

    fn upright(&mut self, figure: &Figure<'_>, turned: bool, area: Rect) -> Sampling {
        let (state, ramps) = (figure.state, Ramp::both(figure, turned));
        if !state.prim.tme() {
            let lead = ramps.map(|ramp| (ramp.span.0.ceil() - ramp.span.0) as f32);
            self.draw_piece(figure, area, None, lead);
            return Sampling::Native;
        }
        let filter = filter(state);
        let cell =
            Cell { texels: ramps.map(|ramp| ramp.texels(filter)), psm: state.tex0.psm(), filter };
        let (clamp, offset) = mapping::confine(state, &cell.texels);
        let drawn = self.source(state, &cell).is_some();
        if drawn {
            self.blit(figure, ramps, cell, area);
        } else {
            let mut lead = [0.0; 2];
            for ramp in ramps.into_iter().filter(|ramp| ramp.is_blocky(filter)) {
                lead[ramp.axis] = ramp.lead() as f32;
            }
            self.draw_piece(figure, area, Some(cell), lead);
        }
        Sampling::Cell { gradient: mapping::gradient(ramps, filter, drawn), clamp, offset }
    }

    /// A slanted edge has no native pixels to keep to, and its samples may already fall anywhere
    /// between the vertices, so finer ones can reach no other texel.
    fn tilted(&mut self, figure: &Figure<'_>, area: Rect) -> Sampling {
        let state = figure.state;
        let texels = [0, 1].map(|axis| {
            let (least, most) = extent(figure.corners().map(|corner| corner.texel[axis]));
            least.floor() as i32..=most.ceil() as i32 - 1
        });
        let cell = Cell { texels, psm: state.tex0.psm(), filter: filter(state) };
        match self.source(state, &cell) {
            None => self.draw_piece(figure, area, Some(cell), [0.0; 2]),
            Some(footing) => {
                self.draw_natively(figure);
                self.mark(figure, hides(state), |_, _, _| footing.max(Footing::Loose));
            }
        }
        Sampling::Geometry { centred: true }
    }

    /// Draws from what was drawn before. Pieces come along if that is one texel for one pixel.
    fn blit(&mut self, figure: &Figure<'_>, ramps: [Ramp; 2], cell: Cell, area: Rect) {
        let state = figure.state;
        self.draw_natively(figure);
        let drift = |ramp: Ramp| (ramp.step() - 1.0).abs() * (ramp.span.1 - ramp.span.0);
        if ramps[0].axis != 0 || ramps.into_iter().any(|ramp| drift(ramp) > 0.25) {
            let footing = self.source(state, &cell).unwrap_or_default().max(Footing::Loose);
            return self.mark(figure, hides(state), |_, _, _| footing);
        }
        let by =
            ramps.map(|ramp| (ramp.span.0.ceil() - ramp.at(ramp.span.0.ceil()).floor()) as i32);
        let carried = self.ledger.carried(state.texture_buffer(0), by, area);
        self.mark(figure, hides(state), |ledger, x, y| {
            texel_footing(ledger, state, x as i32 - by[0], y as i32 - by[1]).unwrap_or_default()
        });
        self.ledger.add_carried(state.frame.buffer(), carried);
    }

    /// The worst footing at a cell's corners and middle, if any of those was drawn.
    fn source(&self, state: &DrawState, cell: &Cell) -> Option<Footing> {
        let [columns, rows] = cell.texels.clone().map(|range| {
            let (first, last) = range.into_inner();
            [first, first.midpoint(last), last]
        });
        let places = rows.into_iter().flat_map(|v| columns.map(|u| (u, v)));
        places.filter_map(|(u, v)| texel_footing(&self.ledger, state, u, v)).max()
    }

    fn draw_piece(&mut self, figure: &Figure<'_>, area: Rect, cell: Option<Cell>, lead: [f32; 2]) {
        let frame = figure.state.frame.buffer();
        let before = memory(&mut self.native).picture(frame, area);
        self.draw_natively(figure);
        let after = memory(&mut self.native).picture(frame, area);
        let change = |(x, y)| distance(before.pixel(x, y).to_array(), after.pixel(x, y).to_array());
        let whole = Rect::new(0, 0, area.width, area.height);
        let changes = whole.pixels().map(change);
        let (contrast, inked) = changes.fold((0, 0), |(most, inked), levels| {
            (levels.max(most), inked + u64::from(levels >= INK))
        });
        let rim =
            |side: Side| side.band(whole, 0, 1).pixels().map(|at| change(at) >= INK).collect();

        let opaque = hides(figure.state) && !has_holes(figure.state);
        self.mark(figure, opaque, |_, _, _| Footing::Firm);
        if writes_colour(figure.state) {
            let (upright, rims) = (figure.form != Form::Tilted, Side::ALL.map(rim));
            let solid = inked * 8 >= area.area() * 7;
            let under = before.pixel(area.width / 2, area.height / 2);
            let piece = Piece { area, upright, cell, lead, contrast, under, opaque, solid, rims };
            self.ledger.add(frame, piece);
        }
    }

    fn draw_natively(&mut self, figure: &Figure<'_>) {
        self.native.execute(&Command::Draw(Draw::new(figure.state, figure.vertices)));
    }

    /// Enters each pixel that `figure` covers in the ledger.
    fn mark(
        &mut self,
        figure: &Figure<'_>,
        hides: bool,
        footing: impl Fn(&Ledger, u32, u32) -> Footing,
    ) {
        let state = figure.state;
        let mut frame: Buffer = state.frame.buffer();
        if frame.psm == Psm::Ct32 && state.frame.fbmsk() >> 24 == 0xFF {
            frame.psm = Psm::Ct24;
        }
        let skips_lines = state.scanmsk.skips(0) || state.scanmsk.skips(1);
        let least = if skips_lines { Footing::Void } else { Footing::Firm };
        for vertices in Draw::new(state, figure.vertices).primitives() {
            let Some((bounds, edges)) = gs::setup::coverage(state, vertices) else { continue };
            bounds.pixels().for_each(|(x, y)| {
                if edges.iter().all(|edge| edge.at(x, y) >= 0) {
                    let footing = footing(&self.ledger, x, y).max(least);
                    self.ledger.paint(frame, x, y, footing, hides);
                }
            });
        }
    }
}

fn texel_footing(ledger: &Ledger, state: &DrawState, u: i32, v: i32) -> Option<Footing> {
    let [across, down] = Axis::both(state, 0);
    ledger.drawn(state.texture_buffer(0), Hardware.wrap(across, u), Hardware.wrap(down, v))
}
