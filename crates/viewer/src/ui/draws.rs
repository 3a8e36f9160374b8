//! The list of a frame's commands, and the controls that step through them.

use egui::{DragValue, Ui};
use gs::{Command, Draw};

use super::theme;
use crate::state::State;
use crate::tape::{Cursor, Event, Stride};

#[derive(Default)]
pub(super) struct DrawsPane {
    /// The moment that the list last scrolled to.
    followed: Option<Cursor>,
    offset: f32,
}

impl DrawsPane {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let Some(document) = state.document() else { return };
        let (tape, cursor) = (&document.tape, state.cursor());
        let events = tape.frames[cursor.frame].events.clone();
        if events.is_empty() {
            ui.label("Nothing is sent in this frame.");
            return;
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let (height, room) = (ui.spacing().interact_size.y, ui.available_height());
        let mut list = egui::ScrollArea::vertical().id_salt("draws").auto_shrink(false);
        let marked = state.focus().filter(|focus| focus.frame == cursor.frame).unwrap_or(cursor);
        if self.followed.replace(marked) != Some(marked) {
            let top = marked.events.saturating_sub(events.start + 1) as f32 * height;
            let furthest = (events.len() as f32 * height - room).max(0.0);
            let offset = self.offset.max(top + 3.0 * height - room).min(top - 2.0 * height);
            list = list.vertical_scroll_offset(offset.clamp(0.0, furthest));
        }
        let shown = list.show_rows(ui, height, events.len(), |ui, rows| {
            for index in rows.map(|row| events.start + row) {
                let event = &tape.events[index];
                let mut text = theme::mono(row(event));
                if state.focus().is_some_and(|focus| focus.events == index + 1) {
                    text = text.color(theme::LIT);
                } else if event.draw().is_none() && cursor.events != index + 1 {
                    text = text.weak();
                }
                let button = egui::Button::selectable(
                    cursor.events == index + 1,
                    (text, egui::Atom::grow()),
                );
                if ui.add_sized([ui.available_width(), height], button.truncate()).clicked() {
                    state.go_to(tape.after(index + 1));
                }
            }
        });
        self.offset = shown.state.clamped_offset().y;
    }
}

fn row(event: &Event) -> String {
    let short = |psm: gs::Psm| psm.name().trim_start_matches("PSM");
    let area = |area: gs::Rect| format!("{}x{} at {},{}", area.width, area.height, area.x, area.y);
    let what = match event.command() {
        Command::Draw(draw) => {
            let texture =
                if draw.state.prim.tme() { short(draw.state.tex0.psm()) } else { "plain" };
            return format!(
                "{:>6}  {}, {texture}",
                format!("#{}", event.position.draws),
                primitives(&draw)
            );
        }
        Command::Upload(upload) => {
            format!("upload {} {}", short(upload.buffer.psm), area(upload.area))
        }
        Command::Copy(copy) => format!("copy {} {}", short(copy.destination.psm), area(copy.to)),
        Command::LoadClut(load) => format!("CLUT {} from {:#x}", load.entries(), load.tex0.cbp().0),
        _ => String::new(),
    };
    format!("        {what}")
}

/// Such as `10 triangles`.
pub(super) fn primitives(draw: &Draw<'_>) -> String {
    let count = draw.primitives().len();
    format!("{count} {}{}", shape(draw), if count == 1 { "" } else { "s" })
}

fn shape(draw: &Draw<'_>) -> String {
    format!("{:?}", draw.state.shape()).to_lowercase()
}

/// Such as `Draw 3, triangle 4 of 10`.
pub(super) fn describe(event: Option<&Event>, primitive: Option<usize>) -> String {
    let Some(event) = event else { return "Start".to_owned() };
    let draws = event.position.draws;
    let what = match (event.command(), primitive) {
        (Command::Draw(draw), Some(index)) => {
            let count = draw.primitives().len();
            return format!("Draw {draws}, {} {} of {count}", shape(&draw), index + 1);
        }
        (Command::Draw(draw), None) => return format!("Draw {draws}, {}", primitives(&draw)),
        (Command::Upload(_), _) => "Upload",
        (Command::Copy(_), _) => "Copy",
        _ => "CLUT load",
    };
    if draws == 0 {
        format!("{what} before the first draw")
    } else {
        format!("{what} after draw {draws}")
    }
}

/// The controls for frame, draw and primitive.
pub(super) fn transport(ui: &mut Ui, state: &mut State) {
    let Some(document) = state.document() else { return };
    let (tape, cursor) = (&document.tape, state.cursor());
    if let Some(frame) = counter(ui, state, Stride::Frame, cursor.frame + 1, tape.frames.len()) {
        state.go_to(tape.end_of(frame.saturating_sub(1)));
    }
    let selected = tape.selected(cursor);
    let done = selected.map_or(0, |event| event.position.draws);
    if let Some(draw) = counter(ui, state, Stride::Draw, done as usize, tape.draws() as usize) {
        state.go_to(tape.after(tape.index_of(draw as u64).map_or(0, |index| index + 1)));
    }
    let count = selected.and_then(Event::draw).map_or(0, |draw| draw.primitives().len());
    let now = cursor.primitive.map_or(count, |index| index + 1);
    if let Some(primitive) = counter(ui, state, Stride::Primitive, now, count).filter(|_| count > 0)
    {
        state.go_to(Cursor { primitive: Some(primitive.saturating_sub(1)), ..cursor });
    }

    let events = tape.frames[cursor.frame].events.clone();
    let mut place = cursor.events;
    ui.spacing_mut().slider_width = (ui.available_width() - 8.0).max(40.0);
    let slider = egui::Slider::new(&mut place, events.start..=events.end).show_value(false);
    let response = ui.add(slider.smart_aim(false).trailing_fill(true));
    if response.on_hover_text("Scrub through this frame").changed() {
        state.go_to(Cursor { events: place, primitive: None, ..cursor });
    }
}

/// Arrows around a number, which is returned if the user changes it.
fn counter(
    ui: &mut Ui,
    state: &mut State,
    stride: Stride,
    now: usize,
    last: usize,
) -> Option<usize> {
    ui.label(format!("{stride:?}"));
    let mut number = now;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        if ui.button(theme::mono("◀")).clicked() {
            state.step(stride, false);
        }
        let field =
            DragValue::new(&mut number).range(0..=last).speed(0.2).suffix(format!(" of {last}"));
        // Wide enough for the last number, so that the arrow stays under the pointer.
        let width = 28.0 + 16.0 * last.max(10).to_string().len() as f32;
        ui.add_sized([width, ui.spacing().interact_size.y], field.update_while_editing(false));
        if ui.button(theme::mono("▶")).clicked() {
            state.step(stride, true);
        }
    });
    ui.separator();
    (number != now).then_some(number)
}
