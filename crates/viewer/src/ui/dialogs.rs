//! The dialogs that open and save files. A system's own would need libraries that it may not have.

use std::path::{Path, PathBuf};

use egui::{Context, Id, Key, Modal, TextEdit, Ui};

use super::browser::Browser;
use super::theme;
use crate::state::{Format, State};

const FIELD: &str = "path";

#[derive(Default)]
pub(super) struct Dialogs {
    open: Option<Dialog>,
    /// The field has been given the keyboard, and its cursor put at the end.
    shown: bool,
    path: String,
    browser: Browser,
    /// The last attempt's error.
    error: Option<String>,
    /// The file that the user has been warned will be replaced.
    warned: Option<PathBuf>,
    /// What was last saved, to say so.
    pub(super) saved: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialog {
    Open,
    Save(Format),
}

impl Dialogs {
    pub(super) fn start(&mut self, dialog: Dialog) {
        let path = if dialog == Dialog::Open { "" } else { "view.png" };
        *self = Self { open: Some(dialog), path: path.to_owned(), ..Self::default() };
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn show(&mut self, context: &Context, state: &mut State) {
        let Some(dialog) = self.open else { return };
        let modal = Modal::new(Id::unique("file")).show(context, |ui| {
            ui.set_width(460.0);
            match dialog {
                Dialog::Open => self.open(ui, state),
                Dialog::Save(format) => self.save(ui, state, format),
            }
        });
        if modal.should_close() {
            self.open = None;
        }
    }

    fn open(&mut self, ui: &mut Ui, state: &mut State) {
        ui.heading("Open");
        ui.label("A scene file, a built-in scene, a dump, a font or an emulator's picture.");
        let typed = self.path.clone();
        let clicked = self.browser.show(ui, &mut self.path).map(PathBuf::from);
        self.shown &= self.path == typed;
        if let Some(path) = self.ask(ui, "Open").or(clicked) {
            state.open(path);
            self.open = None;
        }
    }

    fn save(&mut self, ui: &mut Ui, state: &State, format: Format) {
        ui.heading("Save");
        let mut format = Format::of(Path::new(self.path.trim())).unwrap_or(format);
        ui.horizontal(|ui| {
            for choice in Format::ALL {
                let button = egui::Button::selectable(format == choice, choice.name());
                if ui.add_enabled(state.can_save(choice), button).clicked() {
                    format = choice;
                    self.path = Path::new(&self.path)
                        .with_extension(choice.extension())
                        .display()
                        .to_string();
                }
            }
        });
        self.open = Some(Dialog::Save(format));
        self.warned.take_if(|warned| warned != Path::new(self.path.trim()));
        if let Some(warned) = &self.warned {
            ui.colored_label(theme::NOTE, format!("{} exists.", warned.display()));
        }
        let Some(path) = self.ask(ui, if self.warned.is_some() { "Replace" } else { "Save" })
        else {
            return;
        };
        if path.is_file() && self.warned.replace(path.clone()).is_none() {
            return;
        }
        match state.save(format, &path) {
            Ok(()) => (self.open, self.saved) = (None, Some(format!("Saved {}", path.display()))),
            Err(error) => self.error = Some(error.to_string()),
        }
    }

    /// The path field and the buttons. Returns the path once it is confirmed.
    fn ask(&mut self, ui: &mut Ui, action: &str) -> Option<PathBuf> {
        if !self.shown {
            // With no cursor stored, the field puts it at the end.
            egui::text_edit::TextEditState::default().store(ui.ctx(), Id::unique(FIELD));
        }
        let field = TextEdit::singleline(&mut self.path).id(Id::unique(FIELD));
        let field = ui.add(field.desired_width(f32::INFINITY));
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if !std::mem::replace(&mut self.shown, true) || ui.memory(|m| m.focused().is_none()) {
            field.request_focus();
        }
        if let Ok(folder) = std::env::current_dir() {
            theme::line(ui, egui::RichText::new(format!("From {}", folder.display())).weak());
        }
        if let Some(error) = &self.error {
            ui.colored_label(theme::BAD, error);
        }
        let buttons = |ui: &mut Ui| {
            let confirmed = ui.button(action).clicked();
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            confirmed
        };
        let confirmed = ui.horizontal(buttons).inner || entered;
        (confirmed && !self.path.trim().is_empty()).then(|| self.path.trim().into())
    }
}
