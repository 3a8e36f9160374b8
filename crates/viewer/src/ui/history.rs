//! The pixel pane: everything that reached the picked pixel, and the working of one of them.

use egui::{RichText, Ui};
use harness::inspect::{Entry, History, Pixel, describe_buffer};

use super::theme::{self, mono};
use crate::lane::Same;
use crate::state::{State, moment_of};
use crate::tape::Tape;

#[derive(Default)]
pub(super) struct HistoryPane {
    /// The history and entry that the list last scrolled to.
    followed: Option<(Same<History>, usize)>,
}

impl HistoryPane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let (Some(history), Some(document)) = (state.history().cloned(), state.document()) else {
            let hint = match state.pixel() {
                Some(_) => "Tracing…",
                None => "Click a pixel of the picture, the texture or memory for its history.",
            };
            ui.centered_and_justified(|ui| ui.weak(hint));
            return;
        };
        let tape = &document.tape;
        heading(ui, state, &history);
        let focused =
            history.entries.iter().rposition(|e| Some(moment_of(tape, e)) == state.focus());
        let latest = || history.entries.iter().rposition(|e| state.has_run(moment_of(tape, e)));
        let chosen = focused.or_else(latest);

        self.entries(ui, state, tape, &history, chosen);
        ui.separator();
        match chosen {
            Some(index) => {
                let area = egui::ScrollArea::both().id_salt("working").auto_shrink(false);
                area.show(ui, |ui| working(ui, &history.entries[index]));
            }
            None => _ = ui.label(format!("{} Nothing has reached it since.", history.opening())),
        }
    }

    /// A strip of the entries, each with the colour that it left.
    fn entries(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        tape: &Tape,
        history: &Same<History>,
        chosen: Option<usize>,
    ) {
        let now = chosen.map(|index| (history.clone(), index));
        let scroll = std::mem::replace(&mut self.followed, now.clone()) != now;
        let strip = |ui: &mut Ui| {
            let mut frame = 1;
            ui.weak("Before").on_hover_text(history.opening());
            value_swatch(ui, history.pixel, history.first_value());
            for (index, entry) in history.entries.iter().enumerate() {
                if std::mem::replace(&mut frame, entry.position.frame) != frame {
                    ui.separator();
                    ui.weak(format!("Frame {frame}"));
                }
                let moment = moment_of(tape, entry);
                let title = RichText::new(entry.title.split(',').next().unwrap_or_default());
                let title = if state.has_run(moment) { title } else { title.weak().italics() };
                let response = ui.selectable_label(chosen == Some(index), title);
                value_swatch(ui, history.pixel, entry.after);
                if scroll && chosen == Some(index) {
                    response.scroll_to_me(Some(egui::Align::Center));
                }
                if response.double_clicked() {
                    state.go_to(moment);
                } else if response.clicked() {
                    state.focus_on(Some(moment));
                }
                response.on_hover_text(format!("{}\nDouble-click to step there.", entry.title));
            }
        };
        egui::ScrollArea::horizontal().id_salt("entries").show(ui, |ui| ui.horizontal(strip));
    }
}

fn heading(ui: &mut Ui, state: &mut State, history: &History) {
    let Pixel { buffer, x, y } = history.pixel;
    ui.horizontal(|ui| {
        ui.label(RichText::new(format!("Pixel {x},{y}")).color(theme::LIT).strong());
        if ui.button("Copy").on_hover_text("The whole history, as `explain` prints it").clicked() {
            ui.ctx().copy_text(history.to_string());
        }
        if ui.button("Clear").clicked() {
            state.pick(None);
        }
        let place = format!("{}: {}", describe_buffer(buffer), history.pixel.location());
        theme::line(ui, RichText::new(place).weak());
    });
}

fn value_swatch(ui: &mut Ui, pixel: Pixel, value: u32) {
    let colour = match pixel.buffer.psm.bits() {
        32 | 24 => gs::Rgba::from_ct32(value),
        16 => gs::Rgba::from_ct16(value as u16),
        _ => gs::Rgba::from([(value * 255 / pixel.buffer.psm.max_value()) as u8; 4]),
    };
    theme::swatch(ui, gs::Rgba { a: 0x80, ..colour });
}

fn working(ui: &mut Ui, entry: &Entry) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 0.0;
    ui.label(mono(&entry.title).strong());
    for line in &entry.lines {
        ui.horizontal(|ui| {
            let colour = if line.label == "Texel" { theme::LIT } else { theme::NOTE };
            ui.label(mono(format!("{:<11}", line.label)).color(colour));
            ui.monospace(&line.text);
            line.colour.into_iter().for_each(|colour| theme::swatch(ui, colour));
        });
    }
}
