//! The memory pane: any address, seen in any pixel format.

use egui::{Align2, Color32, DragValue, FontId, Ui, vec2};
use gs::{Block, Buffer, BufferWidth, Command, DrawState, Memory, Picture, Psm, Rect};
use harness::inspect::{Pixel, Texture};

use super::canvas::{Canvas, Image, View};
use super::picture::written;
use super::theme;
use crate::lane::Same;
use crate::state::{Snapshot, State};

const PAGE: Color32 = Color32::from_rgb(255, 150, 60);
const BLOCK: Color32 = Color32::from_rgba_premultiplied(40, 100, 150, 150);
const COLUMN: Color32 = Color32::from_rgba_premultiplied(45, 45, 45, 80);
/// Around a region clamp, at least this many texels show each way.
const SURROUNDINGS: f32 = 192.0;
/// The most pixels that are turned into a picture at once: all of memory, at 32 bits each.
const MAX_PIXELS: u32 = 1 << 20;

/// The buffer of the selected draw that the pane keeps to.
#[derive(Clone, Copy, PartialEq)]
enum Follow {
    Texture,
    Palette,
    Frame,
    Depth,
    Nothing,
}

pub(super) struct MemoryPane {
    canvas: Canvas,
    image: Image<(Same<Snapshot>, Buffer, u32, bool)>,
    follow: Follow,
    buffer: Buffer,
    rows: u32,
    through_clut: bool,
    /// Pages, blocks and columns.
    lines: [bool; 3],
}

impl Default for MemoryPane {
    fn default() -> Self {
        Self {
            canvas: Canvas::default(),
            image: Image::default(),
            follow: Follow::Texture,
            buffer: Buffer::new(Block(0), BufferWidth(10), Psm::Ct32),
            rows: 256,
            through_clut: false,
            lines: [true; 3],
        }
    }
}

impl MemoryPane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State, snapshot: &Same<Snapshot>) {
        let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
        let bound = tape.nearest_draw(cursor).map(|(_, draw)| *draw.state);
        let command = tape.selected(cursor).map(|event| event.command());
        self.toolbar(ui, bound.as_ref(), command);

        let buffer = self.buffer;
        let width = buffer.width.pixels().max(buffer.psm.page_size().0);
        let area = Rect::new(0, 0, width, self.rows.min(MAX_PIXELS / width));
        let palette = bound.filter(|_| self.through_clut && buffer.psm.is_indexed());
        let key = (snapshot.clone(), buffer, area.height, palette.is_some());
        let colour = if palette.is_some() { theme::over_clear } else { theme::opaque };
        let image =
            self.image.get(ui.ctx(), key, || picture(snapshot, buffer, area, palette), colour);

        let home = self.home(bound.as_ref(), image.1);
        let size = theme::above_lines(ui, 2);
        let view = ui.allocate_ui(size, |ui| self.canvas.show(ui, image, home)).inner;
        self.lines(&view);
        if let Some((_, written)) =
            command.as_ref().and_then(written).filter(|(to, _)| *to == buffer)
        {
            view.frame(written, theme::OUTLINE);
        }
        for pixel in lit(state, snapshot) {
            for (x, y) in pixel.aliases(buffer, view.visible()) {
                view.light([x as f32, y as f32]);
            }
        }
        if let Some((x, y)) = view.hovered {
            readout(ui, &snapshot.memory, Pixel { buffer, x, y });
        }
        if let Some((x, y)) = view.clicked {
            state.pick(Some(Pixel { buffer, x, y }));
            // The history will select another command, whose buffers may be others.
            self.follow = Follow::Nothing;
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, bound: Option<&DrawState>, command: Option<Command<'_>>) {
        use Follow::*;
        ui.horizontal(|ui| {
            let choices =
                [(Texture, "Texture"), (Palette, "Palette"), (Frame, "Frame"), (Depth, "Z buffer")];
            ui.label("Follow");
            for (follow, name) in choices {
                if ui.selectable_value(&mut self.follow, follow, name).clicked() {
                    self.canvas.fit();
                }
            }
        });
        if let Some(followed) = bound.and_then(|bound| self.followed(bound, command)) {
            (self.buffer, self.rows) = followed;
        }
        let before = (self.buffer, self.rows);
        ui.horizontal_wrapped(|ui| {
            let Buffer { base, width, psm } = &mut self.buffer;
            let field = DragValue::new(&mut base.0)
                .range(0..=Block::COUNT - 1)
                .hexadecimal(1, false, false);
            ui.add(field.prefix("block 0x")).on_hover_text("In blocks of 256 bytes, as TBP0 is");
            ui.add(DragValue::new(&mut width.0).range(0..=63).speed(0.1).prefix("width "))
                .on_hover_text("In units of 64 pixels, as TBW and FBW are");
            ui.add(DragValue::new(&mut self.rows).range(1..=2048).speed(4).prefix("rows "));
            theme::choose(ui, "psm", psm, Psm::ALL, |psm| psm.to_string());
            ui.add_enabled_ui(psm.is_indexed(), |ui| {
                ui.toggle_value(&mut self.through_clut, "CLUT")
            })
            .inner
            .on_hover_text("Colour indices from the CLUT buffer, and not as greys");
        });
        if (self.buffer, self.rows) != before {
            self.follow = Nothing;
        }
        ui.horizontal_wrapped(|ui| {
            for (on, name) in self.lines.iter_mut().zip(["Pages", "Blocks", "Columns"]) {
                ui.toggle_value(on, name);
            }
            ui.separator();
            self.canvas.controls(ui);
        });
    }

    /// The buffer to follow, and its rows.
    fn followed(&self, bound: &DrawState, command: Option<Command<'_>>) -> Option<(Buffer, u32)> {
        let rows = bound.scissor.area().rows().end.max(1);
        Some(match (self.follow, command) {
            (Follow::Nothing, _) => return None,
            (Follow::Palette, Some(Command::LoadClut(load))) => (load.buffer(), 32),
            (Follow::Palette, _) => {
                (Buffer::new(bound.tex0.cbp(), BufferWidth(1), bound.tex0.clut_psm()), 32)
            }
            (Follow::Texture, _) if bound.prim.tme() => {
                (bound.tex0.buffer(), bound.texture_size(0).1)
            }
            (Follow::Depth, _) => (bound.depth_buffer(), rows),
            (Follow::Frame | Follow::Texture, _) => (bound.frame.buffer(), rows),
        })
    }

    /// A texture's glyphs would be too small to read if all of it were fitted.
    fn home(&self, bound: Option<&DrawState>, size: egui::Vec2) -> Option<egui::Rect> {
        let bound = bound.filter(|bound| bound.prim.tme() && bound.tex0.buffer() == self.buffer)?;
        let Rect { x, y, width, height } = super::texture::region(bound, 0)?;
        let centre = egui::pos2((x + width / 2) as f32, (y + height / 2) as f32);
        let room = vec2(width as f32, height as f32).max(egui::Vec2::splat(SURROUNDINGS));
        Some(egui::Rect::from_center_size(centre, room.min(size)))
    }

    fn lines(&self, view: &View) {
        let psm = self.buffer.psm;
        let grids =
            [(psm.page_size(), PAGE), (psm.block_size(), BLOCK), (psm.column_size(), COLUMN)];
        for ((size, colour), _) in grids.into_iter().zip(self.lines).filter(|(_, on)| *on).rev() {
            view.grid(size, colour, 8.0);
        }
        // Blocks are labelled once that hides little of them; until then, each page with its first.
        let roomy = |(width, height): (u32, u32)| width.min(height) as f32 * view.scale >= 56.0;
        let labelled =
            grids.into_iter().zip(self.lines).take(2).rfind(|&((size, _), on)| on && roomy(size));
        let Some((((width, height), colour), _)) = labelled else { return };
        let seen = view.visible();
        for y in (seen.y / height * height..seen.rows().end).step_by(height as usize) {
            for x in (seen.x / width * width..seen.columns().end).step_by(width as usize) {
                let text = format!("{:#x}", self.buffer.block(x, y).0);
                let corner = view.place([x as f32, (y + height) as f32]) + vec2(2.0, -1.0);
                let galley =
                    view.painter.layout_no_wrap(text, FontId::monospace(9.0), colour.to_opaque());
                let place = Align2::LEFT_BOTTOM.anchor_size(corner, galley.size());
                view.painter.rect_filled(place, 0, Color32::from_black_alpha(190));
                view.painter.galley(place.min, galley, colour);
            }
        }
    }
}

fn picture(snapshot: &Snapshot, buffer: Buffer, area: Rect, palette: Option<DrawState>) -> Picture {
    let Some(mut state) = palette else { return snapshot.memory.picture(buffer, area) };
    state.tex0 = state.tex0.with_buffer(buffer);
    let mut texture = Texture::new(&state, 0, &snapshot.clut);
    texture.size = (area.width, area.height);
    texture.picture(&snapshot.memory)
}

/// The picked pixel, and the texels that made it.
fn lit(state: &State, snapshot: &Snapshot) -> Vec<Pixel> {
    let entry =
        state.entry_at(snapshot).and_then(|entry| Some((entry.primitive?.1, &entry.texels)));
    let texels = entry.into_iter().flat_map(|(bound, texels)| {
        texels.iter().map(move |(level, texel)| Pixel {
            buffer: bound.texture_buffer(*level),
            x: texel.wrapped.0,
            y: texel.wrapped.1,
        })
    });
    texels.chain(state.pixel()).collect()
}

fn readout(ui: &mut Ui, memory: &Memory, pixel: Pixel) {
    let Pixel { buffer, x, y } = pixel;
    let mut text = format!("{x},{y}  {:#x}", memory.read(pixel.location()));
    if !buffer.psm.is_indexed() && !buffer.psm.is_depth() {
        text += &format!("  {}", theme::numbers(memory.colour(buffer, x, y)));
    }
    theme::line(ui, theme::mono(text));
    theme::line(ui, theme::mono(pixel.location().to_string()));
}
