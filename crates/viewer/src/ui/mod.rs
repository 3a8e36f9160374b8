//! The panes, and their places in the window. They hold only how things look; the rest is
//! [`State`].

mod browser;
mod canvas;
mod clut;
mod dialogs;
mod draws;
mod fallback;
mod faults;
mod find;
mod history;
mod keys;
mod memory;
mod outline;
mod picture;
mod registers;
#[cfg(test)]
mod tests;
mod text;
mod texture;
mod theme;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, Context, Layout, Panel, RichText, ScrollArea, Ui, Vec2};

use crate::Options;
use crate::lane::Wake;
use crate::state::{Format, State};
use dialogs::{Dialog, Dialogs};

/// The most warnings that are listed.
const MAX_WARNINGS: usize = 4;
/// The points that the bars and a picture of 448 rows take together, at 100%.
const HEIGHT_FOR_A_FRAME: f32 = 595.0;

#[derive(Clone, Copy, PartialEq)]
enum Left {
    Text,
    Faults,
    Draws,
}

#[derive(Clone, Copy, PartialEq)]
enum Right {
    Registers,
    Texture,
    Memory,
}

impl Left {
    const ALL: [(Self, &str); 3] =
        [(Self::Text, "Text"), (Self::Faults, "Faults"), (Self::Draws, "Draws")];
}

impl Right {
    const ALL: [(Self, &str); 3] = [
        (Self::Registers, "Registers"),
        (Self::Texture, "Texture and CLUT"),
        (Self::Memory, "Memory"),
    ];
}

pub(crate) struct App {
    state: State,
    left: Left,
    right: Right,
    text: text::TextPane,
    draws: draws::DrawsPane,
    picture: picture::PicturePane,
    history: history::HistoryPane,
    texture: texture::TexturePane,
    memory: memory::MemoryPane,
    dialogs: Dialogs,
    /// The file of the last frame, once there has been one.
    path: Option<Option<PathBuf>>,
    /// A text field had the keyboard at the end of the last frame.
    typing: bool,
    help: bool,
    quit: bool,
}

impl App {
    /// The size of window that the panes are laid out for, in points.
    pub(crate) const SIZE: Vec2 = Vec2::new(1440.0, 900.0);

    /// `wake` is called from other threads, when a frame should be drawn.
    pub(crate) fn new(
        context: &Context,
        options: Options,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        theme::install(context);
        fallback::install(context);
        Self {
            state: State::new(options, &(Arc::new(wake) as Wake)),
            left: Left::Text,
            right: Right::Texture,
            text: Default::default(),
            draws: Default::default(),
            picture: Default::default(),
            history: Default::default(),
            texture: Default::default(),
            memory: Default::default(),
            dialogs: Dialogs::default(),
            path: None,
            typing: false,
            help: false,
            quit: false,
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        for file in context.input_mut(|input| std::mem::take(&mut input.raw.dropped_files)) {
            self.open(file.path().to_owned());
        }
        if !self.dialogs.is_open() && !egui::Popup::is_any_open(&context) {
            keys::handle(&context, self, self.typing);
        }
        self.state.update();
        self.notice_new_file();

        let room = ui.available_size();
        Panel::top("bar").show(ui, |ui| self.bar(ui));
        self.messages(ui);
        let left = Panel::left("left").default_size(290.0).size_range(200.0..=room.x * 0.3);
        left.resizable(true).show(ui, |ui| self.left_panel(ui));
        let right = Panel::right("right").default_size(420.0).size_range(200.0..=room.x * 0.5);
        right.resizable(true).show(ui, |ui| self.right_panel(ui));
        let spare = (room.y - HEIGHT_FOR_A_FRAME).clamp(room.y * 0.25, room.y * 0.34);
        let bottom = Panel::bottom("pixel").default_size(spare).size_range(60.0..=room.y * 0.75);
        bottom.resizable(true).show(ui, |ui| {
            ui.set_min_size(ui.available_size());
            self.history.show(ui, &mut self.state);
        });
        egui::CentralPanel::default().show(ui, |ui| self.picture.show(ui, &mut self.state));

        self.dialogs.show(&context, &mut self.state);
        let keys =
            egui::Window::new("Keys").open(&mut self.help).collapsible(false).resizable(false);
        keys.anchor(egui::Align2::CENTER_CENTER, Vec2::ZERO).show(&context, keys::list);
        self.typing = context.text_edit_focused();
        // The panes may have changed a choice.
        if self.state.update() {
            context.request_repaint();
        }
    }

    /// Live text starts in the text field, and a file in the list of draws.
    fn notice_new_file(&mut self) {
        let Some(document) = self.state.document() else { return };
        let path = document.path().map(PathBuf::from);
        if self.path.as_ref() != Some(&path) {
            if self.left != Left::Faults {
                self.left = if path.is_some() { Left::Draws } else { Left::Text };
            }
            self.text.grab = path.is_none() && !self.dialogs.is_open();
            self.picture.canvas.fit();
            self.path = Some(path);
        }
    }

    fn bar(&mut self, ui: &mut Ui) {
        ui.add_space(2.0);
        ui.horizontal(|ui| {
            if ui.button("Open…").clicked() {
                self.dialogs.start(Dialog::Open);
            }
            if ui.button("Save…").clicked() {
                self.dialogs.start(Dialog::Save(Format::Png));
            }
            ui.toggle_value(&mut self.help, "Keys (F1)");
            ui.separator();
            match self.state.loading() {
                Some(fraction) => {
                    if ui.button("Cancel").clicked() {
                        self.state.cancel();
                    }
                    let text = format!("Loading {}: {:.0}%", self.name(), fraction * 100.0);
                    ui.add(egui::ProgressBar::new(fraction).text(text));
                }
                None => draws::transport(ui, &mut self.state),
            }
        });
        ui.add_space(1.0);
    }

    /// Errors and warnings, along the bottom so that the panes above stay where they are.
    fn messages(&mut self, ui: &mut Ui) {
        Panel::bottom("messages").show(ui, |ui| {
            let mut quiet = true;
            for (message, colour) in
                [(&mut self.state.error, theme::BAD), (&mut self.dialogs.saved, theme::GOOD)]
            {
                let Some(text) = message.clone() else { continue };
                quiet = false;
                ui.horizontal_wrapped(|ui| {
                    message.take_if(|_| ui.small_button("Dismiss").clicked());
                    ui.colored_label(colour, text);
                });
            }
            if let Some(refusal) = &self.state.refusal {
                quiet = false;
                ui.colored_label(theme::BAD, refusal);
            }
            let document = self.state.document();
            let warnings = document.as_ref().map_or(&[][..], |document| &document.tape.warnings);
            for warning in warnings.iter().take(MAX_WARNINGS) {
                theme::line(ui, RichText::new(format!("Warning: {warning}")).color(theme::NOTE));
            }
            if let more @ 1.. = warnings.len().saturating_sub(MAX_WARNINGS) {
                ui.weak(format!("and {more} more warnings"));
            }
            if quiet && warnings.is_empty() {
                let about = document.as_ref().map(|document| document.describe());
                theme::line(ui, RichText::new(about.unwrap_or_default()).weak());
            }
        });
    }

    fn left_panel(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        theme::tabs(ui, &mut self.left, &Left::ALL);
        ui.separator();
        let area = |id| ScrollArea::vertical().id_salt(id).auto_shrink(false);
        match self.left {
            Left::Text => _ = area("options").show(ui, |ui| self.text.show(ui, &mut self.state)),
            Left::Faults => _ = area("faults").show(ui, |ui| faults::show(ui, &mut self.state)),
            Left::Draws => {
                find::show(ui, &mut self.state);
                self.draws.show(ui, &mut self.state);
            }
        }
    }

    fn right_panel(&mut self, ui: &mut Ui) {
        ui.set_min_width(ui.available_width());
        ui.add_space(4.0);
        theme::tabs(ui, &mut self.right, &Right::ALL);
        ui.separator();
        let Some(snapshot) = self.state.inspected() else { return };
        let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
        ui.horizontal(|ui| {
            ui.strong(draws::describe(tape.selected(cursor), cursor.primitive));
            if self.state.focus().is_some() {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    theme::line(ui, RichText::new("from the pixel's history").color(theme::LIT));
                });
            }
        });
        match self.right {
            Right::Registers => {
                let area = ScrollArea::vertical().id_salt("registers").auto_shrink(false);
                area.show(ui, |ui| registers::show(ui, &snapshot));
            }
            Right::Texture => self.texture.show(ui, &mut self.state, &snapshot),
            Right::Memory => self.memory.show(ui, &mut self.state, &snapshot),
        }
    }

    fn name(&self) -> String {
        let file = self.state.path().map(|path| path.file_name().unwrap_or(path.as_os_str()));
        file.map_or("Live text".into(), |name| name.to_string_lossy().into_owned())
    }

    /// Such as `menu.gs: Draw 3, 10 triangles: pixel 4,5 - Glyphsynth`.
    pub(crate) fn title(&self) -> String {
        let mut title = self.name().replace(char::is_control, " ");
        if let Some(snapshot) = self.state.snapshot().filter(|_| self.state.loading().is_none()) {
            let (tape, cursor) = (&snapshot.moment.document.tape, snapshot.moment.cursor);
            title += &format!(": {}", draws::describe(tape.selected(cursor), cursor.primitive));
        }
        if let Some(history) = self.state.history() {
            title += &format!(": pixel {},{}", history.pixel.x, history.pixel.y);
        }
        title + " - Glyphsynth"
    }

    pub(crate) fn open(&mut self, path: PathBuf) {
        self.state.open(path);
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    pub(crate) fn place_of(&self, x: u32, y: u32) -> egui::Pos2 {
        self.picture.place_of(x, y)
    }

    pub(crate) fn wants_to_quit(&self) -> bool {
        self.quit
    }

    pub(crate) fn close(self) {
        self.state.close();
    }
}
