//! The texture pane: what the selected draw samples.

use std::collections::HashSet;

use egui::{Color32, Ui, pos2, vec2};
use gs::reg::Wrap;
use gs::{Draw, DrawState, Rect, Rgba};
use gs_soft::Axis;
use harness::inspect::{Pixel, Texture, describe_buffer, texel_coordinates};

use super::canvas::{Canvas, Image, View};
use super::picture::written;
use super::{clut, outline, theme};
use crate::lane::Same;
use crate::state::{Snapshot, State};

/// Following a primitive shows at least this many texels each way.
const SURROUNDINGS: f32 = 56.0;
/// The most commands that are searched for other region clamps.
const MAX_LOOK_BACK: usize = 8192;

#[derive(Clone, Copy, Default, PartialEq)]
enum Channels {
    #[default]
    Both,
    Colour,
    Alpha,
    Values,
}

#[derive(Default)]
pub(super) struct TexturePane {
    canvas: Canvas,
    image: Image<(Same<Snapshot>, u8, Channels)>,
    channels: Channels,
    level: u8,
    whole: bool,
    hide_cells: bool,
}

impl TexturePane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State, snapshot: &Same<Snapshot>) {
        let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
        let nearest = tape.nearest_draw(cursor);
        let bound = nearest.map(|(_, draw)| draw.state).filter(|state| state.prim.tme());
        let texels = state.entry_at(snapshot).map(|entry| entry.texels.clone()).unwrap_or_default();
        let slots: Vec<u32> = texels.iter().filter_map(|(_, texel)| Some(texel.entry?.0)).collect();
        egui::Panel::bottom("clut")
            .frame(egui::Frame::NONE)
            .show(ui, |ui| clut::show(ui, &snapshot.clut, bound, &slots));

        let Some(((number, _), bound)) = nearest.zip(bound) else {
            let why = nearest.map(|(number, _)| format!("Draw {number} has no texture: TME is 0."));
            ui.label(why.unwrap_or_else(|| "There is no draw.".to_owned()));
            return;
        };
        self.level = self.level.min(bound.last_level());
        let texture = Texture::new(bound, self.level, &snapshot.clut);
        self.toolbar(ui, bound);
        let whose = if tape.selected_draw(cursor).is_some() {
            String::new()
        } else {
            format!("For draw {number}: ")
        };
        let (width, height) = texture.size;
        theme::line(
            ui,
            egui::RichText::new(format!(
                "{whose}{width}x{height}, {}",
                describe_buffer(texture.buffer)
            ))
            .weak(),
        );

        let size = theme::above_lines(ui, 2);
        let view = ui.allocate_ui(size, |ui| self.picture(ui, snapshot, bound, &texture)).inner;
        for (_, texel) in texels.iter().filter(|(level, _)| *level == self.level) {
            view.light([texel.wrapped.0 as f32, texel.wrapped.1 as f32]);
        }
        let pixel = |(x, y)| Pixel { buffer: texture.buffer, x, y };
        if let Some(pixel) = view.hovered.map(pixel) {
            let value = snapshot.memory.read(pixel.location());
            let colour = theme::numbers(texture.colour(value));
            theme::line(ui, theme::mono(format!("{},{}  {value:#x}  {colour}", pixel.x, pixel.y)));
            theme::line(ui, theme::mono(pixel.location().to_string()));
        }
        if let Some(pixel) = view.clicked.map(pixel) {
            state.pick(Some(pixel));
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, bound: &DrawState) {
        use Channels::*;
        ui.horizontal_wrapped(|ui| {
            let names = [(Both, "RGBA"), (Colour, "RGB"), (Alpha, "Alpha"), (Values, "Stored")];
            let name = |channels| {
                names.iter().find(|(own, _)| *own == channels).map_or("", |n| n.1).to_owned()
            };
            theme::choose(ui, "channels", &mut self.channels, names.map(|(own, _)| own), name);
            let mut cells = !self.hide_cells;
            ui.toggle_value(&mut cells, "Cells")
                .on_hover_text("The glyph cache's cells, and the region clamp");
            self.hide_cells = !cells;
            if ui
                .toggle_value(&mut self.whole, "Whole")
                .on_hover_text("Fit all of it, not the part in use")
                .changed()
            {
                self.canvas.fit();
            }
            self.canvas.controls(ui);
            if bound.last_level() > 0 {
                ui.add(
                    egui::DragValue::new(&mut self.level)
                        .range(0..=bound.last_level())
                        .prefix("level "),
                );
            }
        });
    }

    fn picture(
        &mut self,
        ui: &mut Ui,
        snapshot: &Same<Snapshot>,
        bound: &DrawState,
        texture: &Texture,
    ) -> View {
        let (channels, level, (width, height)) = (self.channels, self.level, texture.size);
        let picture = || match channels {
            Channels::Values => {
                snapshot.memory.picture(texture.buffer, Rect::new(0, 0, width, height))
            }
            _ => texture.picture(&snapshot.memory),
        };
        let colour = |colour: Rgba| match channels {
            Channels::Both if bound.tex0.tcc() => theme::over_clear(colour),
            Channels::Alpha => Color32::from_gray(colour.a),
            _ => theme::opaque(colour),
        };
        let image = self.image.get(ui.ctx(), (snapshot.clone(), level, channels), picture, colour);

        let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
        let draw = tape.selected_draw(cursor);
        let upload = tape.selected(cursor).and_then(|event| written(&event.command()));
        let upload = upload.filter(|(buffer, _)| *buffer == texture.buffer).map(|(_, area)| area);
        let home = home(draw, upload.or(region(bound, level)), level, image.1);
        let view = self.canvas.show(ui, image, home.filter(|_| !self.whole));
        if !self.hide_cells {
            cells(snapshot, bound, level)
                .into_iter()
                .for_each(|cell| view.frame(cell, theme::CELL));
            region(bound, level).into_iter().for_each(|region| view.frame(region, theme::NOTE));
        }
        upload.into_iter().for_each(|area| view.frame(area, theme::OUTLINE));
        if let Some(draw) = draw {
            outline::primitives(&view, &draw, |vertices| corners(&draw, vertices, level).collect());
        }
        view
    }
}

fn corners(draw: &Draw<'_>, vertices: &[gs::Vertex], level: u8) -> impl Iterator<Item = [f32; 2]> {
    let scale = f64::from(1u32 << level);
    texel_coordinates(draw.state, vertices)
        .map(move |(u, v)| [(u / scale) as f32, (v / scale) as f32])
}

/// The part of the texture that is in use, with its surroundings.
fn home(
    draw: Option<Draw<'_>>,
    area: Option<Rect>,
    level: u8,
    size: egui::Vec2,
) -> Option<egui::Rect> {
    let ends = |area: Rect| {
        [[area.x, area.y], [area.columns().end, area.rows().end]].map(|c| c.map(|n| n as f32))
    };
    let places: Vec<[f32; 2]> = match (area, &draw) {
        (Some(area), _) => ends(area).to_vec(),
        (_, Some(draw)) => {
            draw.primitives().flat_map(|vertices| corners(draw, vertices, level)).collect()
        }
        _ => return None,
    };
    let used =
        egui::Rect::from_points(&places.iter().map(|&[x, y]| pos2(x, y)).collect::<Vec<_>>());
    let inside = egui::Rect::from_min_size(egui::Pos2::ZERO, size).expand(2.0).contains_rect(used);
    let room = (used.size() + vec2(8.0, 8.0)).max(egui::Vec2::splat(SURROUNDINGS)).min(size);
    (inside && used.is_finite()).then(|| egui::Rect::from_center_size(used.center(), room))
}

/// The region that both axes are clamped to, if they are.
pub(super) fn region(state: &DrawState, level: u8) -> Option<Rect> {
    let [across, down] = Axis::both(state, level).map(|axis| {
        let size = (axis.max + 1).checked_sub(axis.min)?;
        (axis.mode == Wrap::RegionClamp).then_some((axis.min, size))
    });
    across.zip(down).map(|((x, width), (y, height))| Rect::new(x, y, width, height))
}

/// A scene knows how its glyph cache is cut. In a dump, the region clamps so far give it away.
fn cells(snapshot: &Snapshot, bound: &DrawState, level: u8) -> HashSet<Rect> {
    let document = &snapshot.moment.document;
    let mut grids = document.subject.program().into_iter().flat_map(|program| &program.cache.grids);
    if let Some(grid) = grids.find(|grid| grid.is_bound(bound.tex0, bound.clamp)) {
        return grid.cells().collect();
    }
    let recent =
        document.tape.events[..snapshot.moment.cursor.events].iter().rev().take(MAX_LOOK_BACK);
    let draws = recent.filter_map(|event| event.draw()).map(|draw| draw.state);
    let alike =
        draws.filter(|state| state.prim.tme() && state.tex0.buffer() == bound.tex0.buffer());
    alike.filter_map(|state| region(state, level)).collect()
}
