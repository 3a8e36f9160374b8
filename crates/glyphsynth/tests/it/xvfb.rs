//! A virtual X display, with a keyboard and a pointer, whose pixels can be read.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use gs::{Picture, Rgba};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(180);

/// A process that ends with the test.
pub(crate) struct Running(pub(crate) Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub(crate) struct Xvfb {
    /// The value for `DISPLAY`.
    pub(crate) display: String,
    _server: Running,
    folder: tempfile::TempDir,
}

impl Xvfb {
    /// `None`, after a loud message, if the tools are missing. In CI that fails.
    pub(crate) fn start() -> Option<Self> {
        for (tool, harmless) in [("Xvfb", "-help"), ("xdotool", "version")] {
            if Command::new(tool).arg(harmless).output().is_err() {
                assert!(std::env::var_os("CI").is_none(), "the window test needs {tool}");
                // Straight to the stream, which the test runner does not capture.
                _ = writeln!(std::io::stderr(), "SKIPPED the window test: install {tool}");
                return None;
            }
        }
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("Xvfb");
        // The server picks a free display, and prints its number once it is ready.
        command.args(["-displayfd", "1", "-screen", "0", "1440x1000x24", "-nolisten", "tcp"]);
        command.args(["-noreset", "-nocursor", "-r", "-fbdir"]).arg(folder.path());
        let mut server =
            Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Some(Self { display: format!(":{}", number.trim()), _server: server, folder })
    }

    /// Runs xdotool, and returns what it prints.
    pub(crate) fn xdotool(&self, args: &[&str]) -> String {
        let output = Command::new("xdotool").args(args).env("DISPLAY", &self.display).output();
        String::from_utf8_lossy(&output.unwrap().stdout).trim().to_owned()
    }

    /// The screen, from the XWD file in which the server keeps it.
    pub(crate) fn screen(&self) -> Picture {
        let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]);
        let (header, width, height, row, colours) =
            (field(0), field(4), field(5), field(12), field(19));
        Picture::from_fn(width, height, |x, y| {
            let pixel = &file[(header + 12 * colours + y * row + 4 * x) as usize..];
            Rgba::new(pixel[2], pixel[1], pixel[0], 255)
        })
    }

    /// Waits until `look` finds something. A failure leaves a screenshot.
    #[track_caller]
    pub(crate) fn wait_for<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            if let Some(found) = look() {
                return found;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        let screenshot = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("window.png");
        harness::write_png(&screenshot, &self.screen()).unwrap();
        panic!("{what} never came: see {}", screenshot.display());
    }
}
