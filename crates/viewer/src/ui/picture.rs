//! The picture pane.

use egui::{Color32, Pos2, RichText, Sense, Ui, UiBuilder};
use gs::{Command, Picture, Rect, Rgba, Vertex};
use harness::inspect::Pixel;

use super::canvas::{Canvas, Image, View};
use super::{outline, theme};
use crate::lane::Same;
use crate::state::{Snapshot, Source, State, Surface};

const GRID: Color32 = Color32::from_rgba_premultiplied(40, 40, 40, 70);
/// Between two pictures, in points.
const GAP: f32 = 6.0;

pub(super) struct PicturePane {
    pub(super) canvas: Canvas,
    pub(super) grid: bool,
    pub(super) alpha: bool,
    pub(super) outlines: bool,
    /// The picture on show, and the one beside it.
    images: [Image<(Same<Picture>, bool)>; 2],
    /// Where the picture's corner was drawn, and the points to a pixel.
    placed: (Pos2, f32),
}

impl Default for PicturePane {
    fn default() -> Self {
        let (canvas, images, placed) = Default::default();
        Self { canvas, grid: false, alpha: false, outlines: true, images, placed }
    }
}

impl PicturePane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State) {
        self.toolbar(ui, state);
        ui.horizontal(|ui| caption(ui, state));
        let (room, _) = ui.allocate_exact_size(theme::above_lines(ui, 1), Sense::hover());
        let hovered = match state.panes() {
            (own, None) => self.pane(ui, state, (0, own), room),
            (own, Some(other)) => {
                // Both must be of one size, as they share their zoom and their pan.
                let width = ((room.width() - GAP) / 2.0).floor().max(0.0);
                let left = room.with_max_x(room.left() + width);
                let right = left.translate(egui::vec2(width + GAP, 0.0));
                let on_left = self.pane(ui, state, (0, own), left);
                on_left.or(self.pane(ui, state, (1, other), right))
            }
        };
        theme::line(ui, theme::mono(hovered.map(|at| readout(state, at)).unwrap_or_default()));
    }

    /// Shows a source in the first or the second pane. Returns the pixel under the pointer.
    fn pane(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        (index, source): (usize, Source),
        room: egui::Rect,
    ) -> Option<(u32, u32)> {
        let ui = &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(room));
        if state.panes().1.is_some() {
            ui.strong(source.name());
        }
        match state.picture(source) {
            Some(Ok(picture)) => return self.picture(ui, state, (index, source), picture),
            Some(Err(why)) => _ = ui.centered_and_justified(|ui| ui.label(why)),
            None if state.is_busy() => _ = ui.centered_and_justified(|ui| ui.weak("Drawing…")),
            None => {}
        }
        None
    }

    fn toolbar(&mut self, ui: &mut Ui, state: &mut State) {
        ui.horizontal_wrapped(|ui| {
            for source in Source::ALL {
                let button = egui::Button::selectable(state.source == source, source.name());
                let lack = state.lacks(source);
                let response = ui.add_enabled(lack.is_none(), button);
                if response.on_disabled_hover_text(lack.unwrap_or_default()).clicked() {
                    state.source = source;
                }
            }
            if state.lacks(Source::Emulator).is_none() {
                ui.toggle_value(&mut state.beside, "Beside")
                    .on_hover_text("The emulator's picture beside ours");
            }
            ui.separator();
            self.canvas.controls(ui);
            ui.separator();
            ui.toggle_value(&mut self.grid, "Grid")
                .on_hover_text("Lines between pixels, from 400%");
            ui.toggle_value(&mut self.alpha, "Alpha")
                .on_hover_text("Alpha as grey: 128 is mid-grey");
            ui.toggle_value(&mut self.outlines, "Outline").on_hover_text("The selected primitives");
            ui.toggle_value(&mut state.follow, "Follow").on_hover_text(
                "While stepping, show a draw's own buffer if it is not on the screen",
            );
        });
    }

    fn picture(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        (index, source): (usize, Source),
        picture: Same<Picture>,
    ) -> Option<(u32, u32)> {
        let alpha = self.alpha && source != Source::Diff;
        let colour =
            |colour: Rgba| if alpha { Color32::from_gray(colour.a) } else { theme::opaque(colour) };
        let (texture, size) =
            self.images[index].get(ui.ctx(), (picture.clone(), alpha), || &*picture, colour);
        let size = size / upscaling(state, &picture) as f32;
        let view = match index {
            0 => self.canvas.show(ui, (texture, size), None),
            _ => self.canvas.show_again(ui, (texture, size)),
        };
        if index == 0 {
            self.placed = (view.place([0.0; 2]), view.scale);
        }
        if self.grid {
            view.grid((1, 1), GRID, 4.0 / ui.pixels_per_point());
        }
        let surface = state.snapshot()?.moment.surface;
        if let Some(snapshot) = state.inspected().filter(|_| self.outlines) {
            // A finished frame is shown clean, unless a pixel has been picked.
            let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
            if cursor != tape.end_of(cursor.frame) || state.focus().is_some() {
                outline_selection(&view, surface, &snapshot);
            }
        }
        if let Some(Pixel { buffer, x, y }) = state.pixel()
            && let Some(mapping) = surface.mapping(buffer)
        {
            view.light(mapping.apply(x as f32, y as f32));
        }
        if let Some((x, y)) = view.clicked {
            state.pick(surface.pixel(x, y));
        }
        view.hovered
    }

    /// Where the middle of a pixel of the picture lies in the window.
    pub(super) fn place_of(&self, x: u32, y: u32) -> Pos2 {
        self.placed.0 + egui::vec2(x as f32 + 0.5, y as f32 + 0.5) * self.placed.1
    }
}

/// How many times larger than ours an upscaling emulator's picture is. It is shown at our size.
fn upscaling(state: &State, picture: &Picture) -> u32 {
    let Some(ours) = state.snapshot().map(|snapshot| snapshot.picture.clone()) else { return 1 };
    let factor = (picture.width() / ours.width().max(1)).max(1);
    let scaled = (ours.width() * factor, ours.height() * factor);
    if scaled == (picture.width(), picture.height()) { factor } else { 1 }
}

fn outline_selection(view: &View, surface: Surface, snapshot: &Snapshot) -> Option<()> {
    let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
    if let Some(draw) = tape.selected_draw(cursor) {
        let mapping = surface.mapping(draw.state.frame.buffer())?;
        // The GS samples a pixel at whole coordinates. Half a pixel on, that is the middle of its
        // square here, so a pixel is drawn just if its middle lies inside the outline.
        let place = |vertex: &Vertex| {
            let (x, y) = draw.state.window(vertex);
            mapping.apply(x as f32 / 16.0 + 0.5, y as f32 / 16.0 + 0.5)
        };
        outline::primitives(view, &draw, |vertices| vertices.iter().map(place).collect());
        return Some(());
    }
    let (buffer, area) = written(&tape.selected(cursor)?.command())?;
    let mapping = surface.mapping(buffer)?;
    let corner = |x: u32, y: u32| view.place(mapping.apply(x as f32, y as f32));
    let rect = [corner(area.x, area.y), corner(area.columns().end, area.rows().end)];
    view.painter.rect_stroke(rect.into(), 0, (1.0, theme::OUTLINE), egui::StrokeKind::Inside);
    Some(())
}

/// What an upload or a copy writes.
pub(super) fn written(command: &Command<'_>) -> Option<(gs::Buffer, Rect)> {
    match command {
        Command::Upload(upload) => Some((upload.buffer, upload.area)),
        Command::Copy(copy) => Some((copy.destination, copy.to)),
        _ => None,
    }
}

/// Says what is on show, and how it compares.
fn caption(ui: &mut Ui, state: &mut State) {
    let Some(snapshot) = state.snapshot() else { return };
    if state.source == Source::Software {
        let size = format!("{}x{}", snapshot.picture.width(), snapshot.picture.height());
        theme::line(
            ui,
            RichText::new(format!("{}; showing {size}", snapshot.moment.surface.describe())).weak(),
        );
        return;
    }
    let mut pair = state.pair();
    if state.source == Source::Diff {
        let choices =
            Source::ALL.into_iter().filter(|&s| s != Source::Diff && state.lacks(s).is_none());
        let name = |source: Source| source.name().to_owned();
        let first = theme::choose(ui, "expected", &mut pair[0], choices.clone(), name);
        ui.label("against");
        if theme::choose(ui, "actual", &mut pair[1], choices, name) || first {
            state.pair = Some(pair);
        }
    } else {
        ui.weak(format!("{} against {}:", pair[0].name(), pair[1].name()));
    }
    let tape = &snapshot.moment.document.tape;
    let finished = snapshot.moment.cursor.events == tape.events.len();
    if pair[0].follows_cursor() != pair[1].follows_cursor() && !finished {
        ui.colored_label(theme::NOTE, "(stopped part-way: press End)");
    }
    match state.mismatch() {
        Some(None) => _ = ui.colored_label(theme::GOOD, "identical"),
        Some(Some(mismatch)) => {
            _ = theme::line(ui, RichText::new(mismatch.to_string()).color(theme::BAD))
        }
        None => {}
    }
}

/// The values under the pointer.
fn readout(state: &State, (x, y): (u32, u32)) -> String {
    let mut sources =
        if state.source == Source::Software { vec![state.source] } else { state.pair().to_vec() };
    sources.extend(state.panes().1.filter(|beside| !sources.contains(beside)));
    let mut text = format!("{x},{y}");
    for source in sources {
        let Some(Ok(picture)) = state.picture(source) else { continue };
        let [x, y] = [x, y].map(|place| place * upscaling(state, &picture));
        if x < picture.width() && y < picture.height() {
            text += &format!("  {} {}", source.name(), theme::numbers(picture.pixel(x, y)));
        }
    }
    let pixel = state.snapshot().and_then(|snapshot| snapshot.moment.surface.pixel(x, y));
    match pixel.filter(|_| state.source == Source::Software) {
        Some(pixel) => format!("{text}  {}", pixel.location()),
        None => text,
    }
}
