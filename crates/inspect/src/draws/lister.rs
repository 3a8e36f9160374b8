//! A backend that makes a row of each command that is asked for.

use std::collections::HashSet;
use std::ops::ControlFlow;

use gs::{
    Backend, BackendError, Block, Buffer, ClutLoad, Command, Draw, Memory, Psm, Rect, Upload,
};
use gs_soft::{Hardware, Soft, Stages};

use super::extent::Extent;
use super::lettering::{Bleeds, Lettering};
use super::options::Listing;
use super::row::Row;
use crate::Position;

/// Palettes are placed in the CLUT buffer by rows of 16 entries.
const CLUT_ROWS: usize = 32;

pub(super) struct Lister<'a> {
    options: &'a Listing,
    each: &'a mut dyn FnMut(&Row) -> ControlFlow<()>,
    soft: Soft,
    pub(super) position: Position,
    /// The frame of the latest command.
    pub(super) last_frame: u64,
    /// An upload whose next part may follow, and the pixel that that would start at.
    upload: Option<(Row, Extent, u32)>,
    palettes: [Option<Block>; CLUT_ROWS],
    /// The buffers that have been drawn to or displayed.
    pub(super) frames: HashSet<Block>,
    pub(super) bleeds: Bleeds,
    pub(super) stopped: bool,
}

impl<'a> Lister<'a> {
    pub(super) fn new(
        options: &'a Listing,
        each: &'a mut dyn FnMut(&Row) -> ControlFlow<()>,
    ) -> Self {
        let (last_frame, upload, palettes, frames, bleeds, stopped) = Default::default();
        let (soft, position) = (Soft::new(), Position::START);
        Self {
            options,
            each,
            soft,
            position,
            last_frame,
            upload,
            palettes,
            frames,
            bleeds,
            stopped,
        }
    }

    /// Whether nothing that follows would be listed.
    pub(super) fn is_done(&self) -> bool {
        let (Listing { frames, draws, .. }, at) = (self.options, self.position);
        self.stopped || frames.end_before(at.frame) || draws.end_before(at.draws)
    }

    pub(super) fn end_upload(&mut self) {
        if let Some((row, extent, _)) = self.upload.take() {
            self.emit(row, extent);
        }
    }

    fn wants(&self, command: &Command<'_>) -> bool {
        // A transfer goes with the draw after it, which it prepares.
        let is_draw = matches!(command, Command::Draw(_));
        self.options.frames.contains(self.position.frame)
            && self.options.draws.contains(self.position.draws + u64::from(!is_draw))
            && self.options.search.matches(command)
            && (is_draw || !self.options.text_only)
    }

    fn start(&self, target: Buffer, source: Option<(Buffer, Rect)>) -> (Row, Extent) {
        let (state, vertices, bounds, pixels, palette, is_text) = Default::default();
        let position = self.position;
        let row =
            Row { position, state, vertices, bounds, pixels, target, source, palette, is_text };
        (row, Extent::looking_for(self.options.pixel))
    }

    fn emit(&mut self, row: Row, Extent { bounds, pixels, has_wanted, .. }: Extent) {
        // A texture has a pixel of those coordinates too, but not the one that is meant.
        let reaches = has_wanted && self.frames.contains(&row.target.base);
        if !self.stopped && (reaches || self.options.pixel.is_none()) {
            self.stopped = (self.each)(&Row { bounds, pixels, ..row }).is_break();
        }
    }

    fn draw(&mut self, draw: &Draw<'_>) {
        let state = draw.state;
        let (width, height) = state.texture_size(0);
        let texture = (state.texture_buffer(0), Rect::new(0, 0, width, height));
        let (mut row, mut extent) =
            self.start(state.frame.buffer(), state.prim.tme().then_some(texture));
        extent.add_draw(draw);
        if self.options.pixel.is_some() && !extent.has_wanted {
            return;
        }
        (row.state, row.vertices) = (Some(*state), draw.vertices.len());
        if state.prim.tme() && state.tex0.psm().is_indexed() {
            let first = Hardware.clut_slot(state, 0) as usize / 16;
            row.palette = self.palettes[first % clut_rows(state.tex0.clut_psm())];
        }
        if let Some(lettering) = Lettering::of(draw, &mut self.soft).filter(|_| extent.pixels > 0) {
            row.is_text = lettering.is_text;
            if row.is_text || !self.options.text_only {
                lettering.note_bleeds(self.position.draws, &mut self.bleeds);
            }
        }
        if row.is_text || !self.options.text_only {
            self.emit(row, extent);
        }
    }

    fn upload(&mut self, upload: &Upload<'_>) {
        let earlier = self.upload.take().map(|(row, extent, _)| (row, extent));
        let (row, mut extent) = earlier.unwrap_or_else(|| self.start(upload.buffer, None));
        extent.add_upload(upload);
        self.upload = Some((row, extent, upload.first + upload.count));
    }

    fn note_palette(&mut self, load: &ClutLoad) {
        for (_, slot) in load.slots().step_by(16) {
            self.palettes[slot as usize / 16] = Some(load.tex0.cbp());
        }
    }
}

/// Entries of 32 bits take both halves of the CLUT buffer.
fn clut_rows(psm: Psm) -> usize {
    if psm == Psm::Ct32 { CLUT_ROWS / 2 } else { CLUT_ROWS }
}

impl Backend for Lister<'_> {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        if self.is_done() {
            return;
        }
        self.position.advance(command);
        self.last_frame = self.position.frame;
        let next = self.upload.as_ref().map(|&(.., next)| next);
        if !matches!(command, Command::Upload(upload) if Some(upload.first) == next) {
            self.end_upload();
        }
        if let Command::Draw(draw) = command {
            self.frames.insert(draw.state.frame.buffer().base);
        }
        match command {
            Command::LoadClut(load) => self.note_palette(load),
            _ if !self.wants(command) => {}
            Command::Draw(draw) => self.draw(draw),
            Command::Upload(upload) => self.upload(upload),
            Command::Copy(copy) => {
                let (row, mut extent) =
                    self.start(copy.destination, Some((copy.source, copy.from)));
                extent.add_rect(copy.to);
                self.emit(row, extent);
            }
            _ => {}
        }
        self.soft.execute(command);
    }

    fn end_frame(&mut self) {
        self.end_upload();
        self.position.frame += 1;
        self.soft.end_frame();
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}
