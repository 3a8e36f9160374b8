//! The keys: one table that both acts on them and lists them.

use egui::{Context, Event, Key, Modifiers, Ui};

use super::dialogs::Dialog;
use super::{App, Left, Right};
use crate::state::{Format, Source};
use crate::tape::Stride;

/// Keys that share a line of the list. The action is told which of them was pressed.
struct Binding {
    modifiers: Modifiers,
    keys: &'static [Key],
    label: &'static str,
    meaning: &'static str,
    action: fn(&mut App, usize),
}

const fn bind(
    modifiers: Modifiers,
    keys: &'static [Key],
    label: &'static str,
    meaning: &'static str,
    action: fn(&mut App, usize),
) -> Binding {
    Binding { modifiers, keys, label, meaning, action }
}

const BINDINGS: &[Binding] = {
    use Key::*;
    const PLAIN: Modifiers = Modifiers::NONE;
    const CTRL: Modifiers = Modifiers::COMMAND;
    const ACROSS: &[Key] = &[ArrowLeft, ArrowRight];
    const ARROWS: &[Key] = &[ArrowLeft, ArrowRight, ArrowUp, ArrowDown];
    const DIGITS: &[Key] = &[Num1, Num2, Num3, Num4, Num5, Num6];
    &[
        bind(PLAIN, ACROSS, "Left, Right", "Previous or next draw", |app, i| {
            app.step(Stride::Draw, i)
        }),
        bind(
            PLAIN,
            &[ArrowUp, ArrowDown],
            "Up, Down",
            "Previous or next command, transfers included",
            |app, i| app.step(Stride::Command, i),
        ),
        bind(
            Modifiers::SHIFT,
            ACROSS,
            "Shift+Left, Right",
            "Previous or next primitive",
            |app, i| app.step(Stride::Primitive, i),
        ),
        bind(
            PLAIN,
            &[PageUp, PageDown],
            "Page Up, Page Down",
            "Previous or next frame",
            |app, i| app.step(Stride::Frame, i),
        ),
        bind(
            PLAIN,
            &[P, N],
            "P, N",
            "Previous or next draw with the chosen texture and target",
            |app, i| {
                app.left = Left::Draws;
                app.state.find_next(i == 1);
            },
        ),
        bind(PLAIN, &[Home, End], "Home, End", "The start or the end", App::jump),
        bind(
            PLAIN,
            DIGITS,
            "1 to 6",
            "Software, wgpu, golden, emulator, faulty, diff",
            |app, i| app.state.source = Source::ALL[i],
        ),
        bind(PLAIN, &[Minus, Plus, Equals], "−, +, wheel", "Zoom; drag to pan", |app, i| {
            app.picture.canvas.zoom_by(if i == 0 { -1 } else { 1 })
        }),
        bind(PLAIN, &[Num0], "0", "Fit the picture", |app, _| app.picture.canvas.fit()),
        bind(PLAIN, &[B], "B", "The emulator's picture beside ours", |app, _| {
            app.state.beside ^= true
        }),
        bind(PLAIN, &[G], "G", "Pixel grid", |app, _| app.picture.grid ^= true),
        bind(PLAIN, &[A], "A", "Alpha", |app, _| app.picture.alpha ^= true),
        bind(PLAIN, &[O], "O", "Outline of the selected primitives", |app, _| {
            app.picture.outlines ^= true
        }),
        bind(Modifiers::ALT, ARROWS, "Alt+arrows", "Move the picked pixel", App::move_pixel),
        bind(PLAIN, &[Escape], "Esc", "Leave a text field, or clear the picked pixel", App::back),
        bind(PLAIN, &[T, F, D], "T, F, D", "Text, faults or draws, on the left", |app, i| {
            app.show_left(Left::ALL[i].0)
        }),
        bind(
            PLAIN,
            &[R, X, M],
            "R, X, M",
            "Registers, texture or memory, on the right",
            |app, i| app.right = Right::ALL[i].0,
        ),
        bind(CTRL, &[O], "Ctrl+O", "Open a file; dropping it on the window works too", |app, _| {
            app.dialogs.start(Dialog::Open)
        }),
        bind(CTRL, &[S], "Ctrl+S", "Save a PNG, a dump or a scene file", |app, _| {
            app.dialogs.start(Dialog::Save(Format::Png))
        }),
        bind(PLAIN, &[F5], "F5", "Read the files again", |app, _| app.state.reload()),
        bind(PLAIN, &[F1, Questionmark], "F1, ?", "This list", |app, _| app.help ^= true),
        bind(CTRL, &[Q], "Ctrl+Q", "Quit", |app, _| app.quit = true),
    ]
};

/// Acts on this frame's keys. `typing` says that a text field had the keyboard before it.
pub(super) fn handle(context: &Context, app: &mut App, mut typing: bool) {
    let mut pressed = Vec::new();
    context.input_mut(|input| {
        input.events.retain(|event| {
            let &Event::Key { key, modifiers, pressed: true, .. } = event else { return true };
            // On a slow machine, the keys after Esc can arrive in the same frame.
            if typing && key == Key::Escape {
                typing = false;
                return true;
            }
            let free = |binding: &&Binding| {
                !typing || binding.modifiers.command || matches!(key, Key::F1 | Key::F5)
            };
            // Many layouts need Shift for digits and signs, so it counts only with the arrows.
            let arrow = matches!(key, Key::ArrowLeft | Key::ArrowRight);
            let held = Modifiers { shift: modifiers.shift && arrow, ..modifiers };
            let mut candidates =
                BINDINGS.iter().filter(free).filter(|b| held.matches_exact(b.modifiers));
            let found = candidates
                .find_map(|b| Some((b.action, b.keys.iter().position(|&own| own == key)?)));
            pressed.extend(found);
            found.is_none()
        });
        // The T that opens the text field must not land in it.
        if !pressed.is_empty() && !typing {
            input.events.retain(|event| !matches!(event, Event::Text(_)));
        }
    });
    pressed.into_iter().for_each(|(action, index)| action(app, index));
}

pub(super) fn list(ui: &mut Ui) {
    egui::Grid::new("keys").striped(true).spacing([16.0, 4.0]).show(ui, |ui| {
        for binding in BINDINGS {
            ui.strong(binding.label);
            ui.label(binding.meaning);
            ui.end_row();
        }
    });
}

impl App {
    fn step(&mut self, stride: Stride, forward: usize) {
        self.state.step(stride, forward == 1);
    }

    fn jump(&mut self, to_end: usize) {
        let Some(document) = self.state.document() else { return };
        self.state.go_to(if to_end == 1 { document.tape.end() } else { document.tape.after(0) });
    }

    fn move_pixel(&mut self, arrow: usize) {
        let (right, down) = [(-1, 0), (1, 0), (0, -1), (0, 1)][arrow];
        let Some(mut pixel) = self.state.pixel() else { return };
        pixel.x = pixel.x.saturating_add_signed(right).min(2047);
        pixel.y = pixel.y.saturating_add_signed(down).min(2047);
        self.state.pick(Some(pixel));
    }

    fn back(&mut self, _: usize) {
        if !std::mem::take(&mut self.help) {
            self.state.pick(None);
        }
    }

    fn show_left(&mut self, tab: Left) {
        self.left = tab;
        self.text.grab = tab == Left::Text;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_key_has_two_meanings() {
        let mut seen = Vec::new();
        for binding in super::BINDINGS {
            for key in binding.keys {
                assert!(!seen.contains(&(binding.modifiers, key)), "{key:?}");
                seen.push((binding.modifiers, key));
            }
        }
    }
}
