//! The window: winit's events in, egui's frames out. It redraws only when egui or a worker asks.

mod painter;
mod screen;

use std::panic;
use std::sync::Arc;
use std::time::Instant;

use egui::{OutputCommand, ViewportId};
use gs_wgpu::quietly;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use crate::Options;
use crate::ui::App;
use screen::Screen;

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no display to connect to, for this reason.
    #[error("there is no display to open a window on ({0})")]
    NoDisplay(String),
    /// No adapter can draw to the window, for this reason.
    #[error(
        "no graphics adapter can draw the window ({0}); `glyphsynth doctor` says what to install"
    )]
    NoAdapter(String),
}

/// Opens the window, and returns when it is closed. It must be called on the main thread, once.
pub fn run(options: Options) -> Result<(), Error> {
    let events = quietly(connect)?;
    let (context, proxy) = (egui::Context::default(), events.create_proxy());
    let app = App::new(&context, options, move || _ = proxy.send_event(Woken));
    let mut handler = Handler { context, app, open: None, failure: None };
    let ended = events.run_app(&mut handler);
    let Handler { app, failure, .. } = handler;
    app.close();
    failure.map_or(ended.map_err(no_display), Err)
}

/// winit panics if a library that it loads is missing, which is for the user to mend, not a bug.
fn connect() -> Result<EventLoop<Woken>, Error> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let built = panic::catch_unwind(|| EventLoop::with_user_event().build());
    panic::set_hook(hook);
    let lack = |_| no_display("a library is missing; on X11, install libxkbcommon-x11");
    built.map_err(lack)?.map_err(no_display)
}

fn no_display(cause: impl ToString) -> Error {
    // winit starts its message with the place in its own source.
    let cause = cause.to_string();
    let words = cause.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    Error::NoDisplay(words.map_or(&*cause, |(_, words)| words).trim_end_matches('.').to_owned())
}

/// A worker has an answer.
struct Woken;

struct Handler {
    context: egui::Context,
    app: App,
    open: Option<Open>,
    failure: Option<Error>,
}

struct Open {
    screen: Screen,
    input: egui_winit::State,
    clipboard: Option<arboard::Clipboard>,
    title: String,
    window: Arc<Window>,
}

impl Open {
    fn new(events: &ActiveEventLoop, context: &egui::Context) -> Result<Self, Error> {
        let mut size = LogicalSize::new(App::SIZE.x, App::SIZE.y);
        if let Some(monitor) = events.primary_monitor().or(events.available_monitors().next()) {
            let room: LogicalSize<f32> = monitor.size().to_logical(monitor.scale_factor());
            size =
                LogicalSize::new(size.width.min(room.width), size.height.min(room.height * 0.92));
        }
        let attributes = Window::default_attributes()
            .with_title("Glyphsynth")
            .with_inner_size(size)
            .with_min_inner_size(LogicalSize::new(800, 480));
        let window = Arc::new(events.create_window(attributes).map_err(no_display)?);
        let screen = quietly(|| Screen::new(events, &window))?;
        let (scale, side) = (Some(window.scale_factor() as f32), Some(screen.max_texture_side()));
        let input =
            egui_winit::State::new(context.clone(), ViewportId::ROOT, &window, scale, None, side);
        let clipboard = arboard::Clipboard::new().ok();
        Ok(Self { screen, input, clipboard, title: String::new(), window })
    }

    /// egui-winit's own clipboard would bring in a second copy of the Wayland toolkit. Without it,
    /// it pastes from a string, which is filled here whenever a shortcut may be on its way.
    fn offer_clipboard(&mut self) {
        if let Some(text) = self.clipboard.as_mut().and_then(|system| system.get_text().ok()) {
            self.input.set_clipboard_text(text);
        }
    }

    fn copy(&mut self, commands: &[OutputCommand]) {
        for command in commands {
            if let (OutputCommand::CopyText(text), Some(system)) = (command, &mut self.clipboard) {
                // Pasting within the window works even if the system refuses.
                let _ = system.set_text(text);
            }
        }
    }
}

impl Handler {
    fn redraw(&mut self, events: &ActiveEventLoop) -> Result<(), Error> {
        let Some(open) = &mut self.open else { return Ok(()) };
        let input = open.input.take_egui_input(&open.window);
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        open.copy(&output.platform_output.commands);
        open.input.handle_platform_output(&open.window, output.platform_output);

        let primitives = self.context.tessellate(output.shapes, output.pixels_per_point);
        open.screen.show(&primitives, &mut output.textures_delta, output.pixels_per_point)?;
        let title = self.app.title();
        if open.title != title {
            open.window.set_title(&title);
            open.title = title;
        }

        let delay = output.viewport_output.get(&ViewportId::ROOT).map(|root| root.repaint_delay);
        let next = delay.and_then(|delay| Instant::now().checked_add(delay));
        events.set_control_flow(next.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        if self.app.wants_to_quit() {
            events.exit();
        }
        Ok(())
    }

    fn request_redraw(&self) {
        self.open.iter().for_each(|open| open.window.request_redraw());
    }

    fn end_on_error(&mut self, events: &ActiveEventLoop, result: Result<(), Error>) {
        if let Err(error) = result {
            self.failure = Some(error);
            events.exit();
        }
    }
}

impl ApplicationHandler<Woken> for Handler {
    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            // A hidden window may not be redrawn, and the deadline would then fire for ever.
            events.set_control_flow(ControlFlow::Wait);
            self.request_redraw();
        }
    }

    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = Open::new(events, &self.context).map(|open| self.open = Some(open));
            self.end_on_error(events, opened);
            self.request_redraw();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, _: Woken) {
        self.request_redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw(events);
                self.end_on_error(events, drawn);
            }
            event => {
                if let WindowEvent::ModifiersChanged(now) = &event
                    && (now.state().control_key() || now.state().super_key())
                    && self.context.text_edit_focused()
                {
                    open.offer_clipboard();
                }
                if open.input.on_window_event(&open.window, &event).repaint {
                    open.window.request_redraw();
                }
            }
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the display is still connected.
        self.open = None;
    }
}
