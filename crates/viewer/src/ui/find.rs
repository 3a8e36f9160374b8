//! The controls that run to the next draw with a given texture or target.

use egui::{Key, TextEdit, TextStyle, Ui};

use super::theme;
use crate::state::State;

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    let [texture, target] = state.selected_buffers();
    let rows = [
        ("Texture", &mut state.find.texture, texture, "Previous", false),
        ("Target", &mut state.find.target, target, "Next", true),
    ];
    let mut run = None;
    egui::Grid::new("find").show(ui, |ui| {
        for (name, typed, selected, button, forward) in rows {
            ui.label(format!("{name} at"));
            let field = TextEdit::singleline(typed).hint_text("any").font(TextStyle::Monospace);
            let field = ui.add_sized([60.0, ui.spacing().interact_size.y], field);
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                run = Some(true);
            }
            if ui.button("This").on_hover_text("Take it from the selected draw").clicked() {
                *typed = selected;
            }
            if ui.button(button).on_hover_text("Run to the draw that has both").clicked() {
                run = Some(forward);
            }
            ui.end_row();
        }
    });
    run.into_iter().for_each(|forward| state.find_next(forward));
    if let Some(note) = state.find.note {
        ui.colored_label(theme::NOTE, note);
    }
    ui.separator();
}
