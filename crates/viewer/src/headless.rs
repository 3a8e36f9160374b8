//! The whole viewer but its window, for this crate's tests and benchmark.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use egui::epaint::{ClippedShape, Shape};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect};

use crate::Options;
use crate::ui::App;

/// Runs the panes on made-up input. Each method returns once the workers have caught up.
pub struct Headless {
    context: egui::Context,
    app: App,
    woken: Receiver<()>,
    shapes: Vec<ClippedShape>,
    time: f64,
}

impl Headless {
    /// Starts as the window would.
    pub fn new(options: Options) -> Self {
        let (context, (wake, woken)) = (egui::Context::default(), channel());
        let app = App::new(&context, options, move || _ = wake.send(()));
        let mut headless = Self { context, app, woken, shapes: Vec::new(), time: 0.0 };
        headless.send(Vec::new());
        headless
    }

    /// Presses a key, named as egui names it.
    pub fn press(&mut self, name: &str) {
        let key = Key::from_name(name).expect("a key's name");
        let modifiers = Modifiers::NONE;
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.send(vec![event(true), event(false)]);
    }

    /// Types into whatever has the keyboard.
    pub fn type_text(&mut self, text: &str) {
        self.send(vec![Event::Text(text.to_owned())]);
    }

    /// Clicks the last piece of text to be drawn that reads `label`.
    pub fn click(&mut self, label: &str) {
        let found = self.labels().into_iter().rfind(|(text, _)| text == label);
        let (_, place) = found.unwrap_or_else(|| panic!("no {label:?} in\n{}", self.text()));
        self.click_at(place.center());
    }

    /// Clicks a pixel of the picture.
    pub fn click_pixel(&mut self, x: u32, y: u32) {
        self.click_at(self.app.place_of(x, y));
    }

    /// Does what dropping a file on the window does.
    pub fn drop_file(&mut self, path: impl Into<PathBuf>) {
        self.app.open(path.into());
        self.send(Vec::new());
    }

    /// The window's title, then every piece of text that shows, a line each.
    pub fn text(&self) -> String {
        let labels = self.labels().into_iter().map(|(text, _)| text + "\n");
        self.app.title() + "\n" + &labels.collect::<String>()
    }

    /// The memory that checkpoints take.
    pub fn checkpoint_bytes(&self) -> usize {
        self.app.state().document().map_or(0, |document| document.tape.checkpoint_bytes())
    }

    /// Whether the panes are content to stay as they are until something happens.
    pub fn is_at_rest(&mut self) -> bool {
        (0..8).any(|_| !self.frame(Vec::new()))
    }

    fn click_at(&mut self, pos: Pos2) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.frame(vec![Event::PointerMoved(pos)]);
        let event = |pressed| Event::PointerButton { pos, button, pressed, modifiers };
        self.send(vec![event(true), event(false)]);
        // Windows and menus take a frame to measure themselves.
        self.is_at_rest();
    }

    fn send(&mut self, events: Vec<Event>) {
        let mut behind = self.frame(events);
        while self.app.state().is_busy() {
            let _ = self.woken.recv_timeout(Duration::from_secs(1));
            behind = self.frame(Vec::new());
        }
        // A result that arrives as a frame ends shows only in the next.
        if behind {
            self.frame(Vec::new());
        }
    }

    /// Returns whether another frame is wanted.
    fn frame(&mut self, events: Vec<Event>) -> bool {
        self.time += 1.0;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, App::SIZE));
        let input = RawInput { screen_rect, events, time: Some(self.time), ..RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        output.textures_delta.clear();
        self.shapes = output.shapes;
        self.context.tessellate(self.shapes.clone(), output.pixels_per_point);
        output.viewport_output.values().any(|viewport| viewport.repaint_delay < Duration::MAX)
    }

    fn labels(&self) -> Vec<(String, Rect)> {
        fn collect(shape: &Shape, clip: Rect, found: &mut Vec<(String, Rect)>) {
            match shape {
                Shape::Vec(shapes) => shapes.iter().for_each(|shape| collect(shape, clip, found)),
                Shape::Text(text) if clip.intersects(text.visual_bounding_rect()) => {
                    found.push((text.galley.text().to_owned(), text.visual_bounding_rect()));
                }
                _ => {}
            }
        }
        let mut found = Vec::new();
        self.shapes
            .iter()
            .for_each(|clipped| collect(&clipped.shape, clipped.clip_rect, &mut found));
        found
    }
}
