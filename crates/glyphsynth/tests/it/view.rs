//! `view`: the real window, on a virtual display.

use gs::{Picture, Profile, Rect, Rgba};
use harness::scene::{Fonts, Scene, TextRun};

use crate::sandbox::{Run, Sandbox};
use crate::xvfb::{Running, Xvfb};

/// The ring around a picked pixel, its texels and their CLUT entries.
const LIT: Rgba = Rgba::new(255, 64, 224, 255);
/// The colour of an error message.
const ERROR: Rgba = Rgba::new(255, 120, 110, 255);

struct Window {
    process: Running,
    id: String,
    x: Xvfb,
    sandbox: Sandbox,
}

/// Where a picture appears on the screen.
#[derive(Clone, Copy, Debug)]
struct Shown {
    left: u32,
    top: u32,
    zoom: u32,
}

impl Window {
    fn open(subject: &str, scale: &str) -> Option<Self> {
        let (x, sandbox) = (Xvfb::start()?, Sandbox::new());
        let mut command = sandbox.command(&["view", subject]);
        command.env("DISPLAY", &x.display).env("WINIT_X11_SCALE_FACTOR", scale);
        // Without this variable, Mesa's search for Wayland complains.
        command.env_remove("XDG_RUNTIME_DIR").env_remove("GLYPHSYNTH_DRIVER_LOG");
        command.stderr(std::fs::File::create(sandbox.path("stderr")).unwrap());
        command.env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        let mut process = Running(command.spawn().unwrap());
        let id = x.wait_for("the window", || {
            assert_eq!(process.0.try_wait().unwrap(), None, "the viewer ended");
            let found = x.xdotool(&["search", "--onlyvisible", "--name", " - Glyphsynth$"]);
            (!found.is_empty()).then_some(found)
        });
        // There is no window manager to do it.
        x.xdotool(&["windowfocus", "--sync", &id]);
        Some(Self { process, id, x, sandbox })
    }

    fn keys(&self, keys: &[&str]) {
        self.x.xdotool(&[&["key"], keys].concat());
    }

    #[track_caller]
    fn wait_for_title(&self, words: &str) {
        let title = || self.x.xdotool(&["getwindowname", &self.id]);
        self.x.wait_for(&format!("the title {words:?}"), || title().contains(words).then_some(()));
    }

    /// Waits until the screen holds `picture`, enlarged crisply and with nothing drawn over it.
    #[track_caller]
    fn wait_for_picture(&self, what: &str, picture: &Picture) -> Shown {
        self.x.wait_for(what, || find(&self.x.screen(), picture))
    }

    /// The pixels of a colour in some columns of the screen.
    fn count(&self, colour: Rgba, columns: std::ops::Range<u32>) -> usize {
        let screen = self.x.screen();
        let area = Rect::new(columns.start, 0, columns.len() as u32, screen.height());
        area.pixels().filter(|&(x, y)| screen.pixel(x, y) == colour).count()
    }
}

/// The picture's first row is all background, and longer than any swatch of that colour.
fn find(screen: &Picture, picture: &Picture) -> Option<Shown> {
    let run = |x, y| {
        (x..screen.width()).take_while(|&x| screen.pixel(x, y) == picture.pixel(0, 0)).count()
    };
    let mut places = Rect::new(0, 0, screen.width(), screen.height()).pixels();
    let (left, top) = places.find(|&(x, y)| run(x, y) >= 2 * picture.width() as usize)?;
    let zoom = run(left, top) as u32 / picture.width();
    let area = Rect::new(left, top, picture.width() * zoom, picture.height() * zoom);
    let right = |(x, y)| {
        y < screen.height()
            && screen.pixel(x, y) == picture.pixel((x - left) / zoom, (y - top) / zoom)
    };
    area.pixels().all(right).then_some(Shown { left, top, zoom })
}

/// `text`, on a canvas that would fit `whole`.
fn draw(text: &str, whole: &str) -> Picture {
    let build = |text, canvas| {
        let mut scene = Scene::text(TextRun::new(text));
        scene.canvas = canvas;
        scene.build(&mut Fonts::new()).unwrap()
    };
    let whole = build(whole, None);
    let program = build(text, Some((whole.width, whole.height)));
    program.run(gs_soft::Soft::new(), Profile::Ideal).unwrap()
}

#[test]
fn typing_stepping_and_clicking_a_pixel() {
    let Some(mut window) = Window::open("He", "1") else { return };
    window.wait_for_picture("the first text", &draw("He", "He"));

    window.x.xdotool(&["type", "lp"]);
    let help = draw("Help", "Help");
    window.wait_for_picture("the typed text", &help);

    window.keys(&["Escape", "o", "Left", "Left"]);
    window.wait_for_title("Draw 3, 10 triangles");
    window.wait_for_picture("the first two glyphs", &draw("He", "Help"));
    window.keys(&["End", "2"]);
    window.wait_for_title("Draw 5, 10 triangles");
    let shown = window.wait_for_picture("the wgpu backend's picture", &help);

    let right_panel = 1020..1440;
    assert_eq!(window.count(LIT, right_panel.clone()), 0);
    let mut pixels = Rect::new(0, 0, help.width(), help.height()).pixels();
    let (x, y) = pixels.find(|&(x, y)| x < 10 && help.pixel(x, y).r == 255).unwrap();
    let middle = |edge: u32, n: u32| (edge + n * shown.zoom + shown.zoom / 2).to_string();
    window.x.xdotool(&["mousemove", &middle(shown.left, x), &middle(shown.top, y), "click", "1"]);
    window.wait_for_title(&format!("pixel {x},{y}"));
    window.x.wait_for("the ring around the pixel", || {
        let ring = window
            .x
            .screen()
            .pixel(shown.left + x * shown.zoom - 1, shown.top + y * shown.zoom + 2);
        (ring == LIT).then_some(())
    });
    window.x.wait_for("the lit texels", || {
        (window.count(LIT, right_panel.clone()) > 200).then_some(())
    });

    window.keys(&["ctrl+q"]);
    let status = window.x.wait_for("the end", || window.process.0.try_wait().unwrap());
    assert!(status.success(), "{status}");
    assert_eq!(std::fs::read_to_string(window.sandbox.path("stderr")).unwrap(), "");
}

#[test]
fn a_bad_file_is_reported_in_a_window_that_stays_crisp_at_any_scale() {
    let Some(window) = Window::open("absent.gs", "1.25") else { return };
    window.x.wait_for("the error", || (window.count(ERROR, 0..1440) > 0).then_some(()));

    std::fs::write(window.sandbox.path("ok.toml"), "version = 1\ntext = 'ok'").unwrap();
    window.keys(&["ctrl+o"]);
    // The dialog dims everything behind it.
    window.x.wait_for("the dialog", || (window.count(ERROR, 0..1440) == 0).then_some(()));
    window.x.xdotool(&["type", "ok.toml"]);
    window.keys(&["Return"]);
    window.wait_for_title("ok.toml");
    window.wait_for_picture("the scene", &draw("ok", "ok"));
}

#[test]
fn with_no_display_it_says_what_to_use() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["view", "Hello"]);
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(name);
    }
    let run = Run::of(&mut command);
    assert_eq!(run.status, Some(2), "{run:#?}");
    for words in ["no display", "`render`", "`check --report`"] {
        assert!(run.stderr.contains(words), "{run:#?}");
    }
    assert!(!run.stderr.contains(".rs"), "{run:#?}");
}
