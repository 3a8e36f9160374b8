//! The faults pane: what each kind of emulator bug does to the scene.

use egui::Ui;
use harness::faults::Kind;

use super::theme;
use crate::state::State;

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    if state.document().is_some_and(|document| document.subject.program().is_none()) {
        ui.label("Faults apply to live text and to scenes, not to dumps.");
        return;
    }
    ui.weak(
        "Draws the scene as an emulator with these faults would. The other panes stay correct.",
    );
    for kind in Kind::all() {
        let chosen = state.faults().iter().copied().find(|fault| fault.kind() == kind);
        let mut on = chosen.is_some();
        if ui.checkbox(&mut on, kind.name()).on_hover_text(kind.explanation()).changed() {
            state.set_fault(kind.typical(), on);
        }
        let Some(mut fault) = chosen else { continue };
        ui.indent(kind.name(), |ui| {
            ui.colored_label(theme::NOTE, kind.symptom());
            for variant in kind.faults() {
                if ui.radio_value(&mut fault, variant, variant.description()).changed() {
                    state.set_fault(fault, true);
                }
            }
            let link = ui.link(format!("Open {}", kind.scene()));
            if link.on_hover_text("Plain text may not show this fault. That scene does.").clicked()
            {
                state.open(kind.scene().into());
            }
        });
    }
}
