//! The live text pane.

use std::path::PathBuf;

use egui::{DragValue, Id, TextEdit, Ui};
use font::ColorMode;
use gs::reg::Filter;
use gs::{Profile, Rgba};
use gs_text::{Point, Style};
use harness::scene::{Scene, TextRun};

use super::theme;
use crate::state::{Content, State};

/// Where the pen goes when the user first takes it over: about where it is for the built-in font.
const FIRST_PEN: Point = Point::new(4.0, 24.0);

#[derive(Default)]
pub(super) struct TextPane {
    /// The text field should take the keyboard.
    pub(super) grab: bool,
    run: usize,
    /// The font's path, while it is being typed.
    font: Option<String>,
}

impl TextPane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let runs = state.runs().count();
        self.run = self.run.min(runs.saturating_sub(1));
        if runs > 1 {
            theme::choose(ui, "run", &mut self.run, 0..runs, |n| {
                format!("Run {} of {runs}", n + 1)
            });
        }
        match state.runs().nth(self.run) {
            Some(run) => self.text(ui, run),
            None => _ = ui.label("This has no text to edit."),
        }
        if state.path().is_some() && ui.button("Start live text").clicked() {
            state.start_live_text();
            self.grab = true;
        }
        ui.add_space(6.0);
        egui::Grid::new("options").num_columns(2).spacing([8.0, 6.0]).show(ui, |ui| {
            if let Some(run) = state.runs().nth(self.run) {
                self.font(ui, run);
                drawing(ui, run);
                geometry(ui, run);
            }
            if let Content::Scene(scene, _) = &mut state.recipe.content {
                canvas(ui, scene);
            }
            let profiles: Vec<(Profile, &str)> =
                Profile::ALL.iter().map(|&p| (p, p.name())).collect();
            row(ui, "Profile", |ui| theme::tabs(ui, &mut state.recipe.profile, &profiles));
        });
        if let Some(cache) =
            state.document().as_ref().and_then(|d| d.subject.program()).map(|p| &p.cache)
            && cache.glyphs > 0
        {
            ui.add_space(6.0);
            let (glyphs, uploads, evictions) = (cache.glyphs, cache.uploads, cache.evictions);
            ui.weak(format!("Glyphs {glyphs}, uploads {uploads}, evictions {evictions}"));
        }
    }

    fn text(&mut self, ui: &mut Ui, run: &mut TextRun) {
        let id = Id::unique("live text");
        if std::mem::take(&mut self.grab) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::multiline(&mut run.text)
            .id(id)
            .desired_rows(3)
            .font(egui::FontId::monospace(14.0));
        let field = field.desired_width(f32::INFINITY).hint_text(r"Text, with \t and \u{3042}");
        egui::ScrollArea::vertical().id_salt("text").max_height(160.0).show(ui, |ui| ui.add(field));
    }

    fn font(&mut self, ui: &mut Ui, run: &mut TextRun) {
        row(ui, "Font", |ui| {
            let own =
                || run.font.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
            let mut typed = self.font.clone().unwrap_or_else(own);
            let field = TextEdit::singleline(&mut typed).hint_text("built in; or drop a font");
            let response = ui.add(field.desired_width(f32::INFINITY));
            if response.changed() {
                self.font = Some(typed);
            }
            if let Some(typed) = self.font.take_if(|_| !response.has_focus()) {
                run.font = (!typed.trim().is_empty()).then(|| PathBuf::from(typed.trim()));
            }
        });
        if run.font.is_some() {
            let field = DragValue::new(&mut run.open.face).range(0..=255).speed(0.05);
            row(ui, "Face", |ui| _ = ui.add(field).on_hover_text("Which font of an Oni family"));
        } else {
            (run.open.face, run.open.code_page) = (0, None);
        }
    }
}

fn drawing(ui: &mut Ui, run: &mut TextRun) {
    let modes = ColorMode::ALL.map(|mode| (Some(mode), mode.name()));
    row(ui, "Format", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        theme::tabs(ui, &mut run.psm, &[&[(None, "own")], &modes[..]].concat());
    });
    let options = &mut run.options;
    let styles = [(Style::Libpfont, "libpfont"), (Style::Sprite, "sprite")];
    row(ui, "Style", |ui| theme::tabs(ui, &mut options.style, &styles));
    let filters =
        [(None, "usual"), (Some(Filter::Nearest), "nearest"), (Some(Filter::Bilinear), "bilinear")];
    row(ui, "Filter", |ui| theme::tabs(ui, &mut options.filter, &filters));
    row(ui, "Tint", |ui| channels(ui, &mut options.tint, 4));
    row(ui, "", |ui| {
        ui.checkbox(&mut options.kerning, "Kerning");
        ui.checkbox(&mut options.shadow, "Shadow");
    });
}

fn geometry(ui: &mut Ui, run: &mut TextRun) {
    let options = &mut run.options;
    row(ui, "Scale", |ui| {
        let [x, y] = &mut options.scale;
        let linked = x == y;
        if ui.add(DragValue::new(x).speed(0.01).prefix("x ")).changed() && linked {
            *y = *x;
        }
        ui.add(DragValue::new(y).speed(0.01).prefix("y "));
    });
    row(ui, "Slant", |ui| _ = ui.add(DragValue::new(&mut options.slant).speed(0.01)));
    row(ui, "Rotate", |ui| _ = ui.add(DragValue::new(&mut options.rotate).speed(0.5).suffix("°")));
    row(ui, "Pen", |ui| {
        let mut pen = run.at.unwrap_or(FIRST_PEN);
        for (name, place) in [("x ", &mut pen.x), ("y ", &mut pen.y)] {
            let field = DragValue::new(place).speed(1.0 / 16.0).max_decimals(4).prefix(name);
            if ui.add(field).on_hover_text("In sixteenths of a pixel, as the GS has them").changed()
            {
                *place = (*place * 16.0).round() / 16.0;
            }
        }
        let mut automatic = run.at.is_none() && pen == FIRST_PEN;
        ui.checkbox(&mut automatic, "auto");
        run.at = (!automatic).then_some(pen);
    });
}

fn canvas(ui: &mut Ui, scene: &mut Scene) {
    row(ui, "Canvas", |ui| {
        let mut fitted = scene.canvas.is_none();
        let (mut width, mut height) = scene.canvas.unwrap_or((256, 64));
        if !fitted {
            ui.add(DragValue::new(&mut width).range(1..=gs_text::Canvas::MAX_SIDE));
            ui.add(DragValue::new(&mut height).range(1..=gs_text::Canvas::MAX_SIDE));
        }
        ui.checkbox(&mut fitted, "fit the text");
        scene.canvas = (!fitted).then_some((width, height));
    });
    row(ui, "Behind", |ui| channels(ui, &mut scene.background, 3));
}

/// The first `count` channels, in hexadecimal as the command line has them.
fn channels(ui: &mut Ui, colour: &mut Rgba, count: usize) {
    let mut bytes = colour.to_array();
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().interact_size.x = 30.0;
    for (byte, name) in bytes.iter_mut().zip(["R ", "G ", "B ", "A "]).take(count) {
        ui.add(DragValue::new(byte).hexadecimal(2, false, false).prefix(name));
    }
    *colour = bytes.into();
}

fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.label(name);
    ui.horizontal(contents);
    ui.end_row();
}
