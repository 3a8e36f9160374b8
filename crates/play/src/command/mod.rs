//! Running an emulator as a program of its own.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::num::NonZeroUsize;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{self, Child, Stdio};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, Found, NoPicture, Piece, Player};
use crate::{parallel, pictures};

const LAST_LINES: usize = 12;
const LAST_BYTES: u64 = 4096;
/// An emulator that prints without end is stopped before it fills the disk.
const MAX_LOG: u64 = 256 * files::MIB;

/// An emulator's command line. It is split into words as a shell would, but no shell sees it.
///
/// In any word, `{dump}` stands for the scene as an uncompressed dump. The emulator writes a PNG or
/// BMP to `{png}`, all 4 MiB of memory to `{vram}`, or pictures into `{dir}`.
#[derive(Clone, Debug)]
pub struct Command {
    line: String,
    words: Vec<String>,
    timeout: Duration,
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        // Where backslashes divide paths, they escape nothing.
        let escaped = if MAIN_SEPARATOR == '\\' { line.replace('\\', "\0") } else { line.into() };
        let words = shell_words::split(&escaped).map_err(|_| {
            Error::Usage("the emulator's command has a quote that is not closed".into())
        })?;
        if words.is_empty() {
            return Err(Error::Usage("the emulator's command is empty".into()));
        }
        let words = words.iter().map(|word| word.replace('\0', "\\")).collect();
        Ok(Self { line: line.into(), words, timeout: Self::DEFAULT_TIMEOUT })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line)
    }
}

impl Command {
    /// How long one scene may take, unless [`timeout`](Self::timeout) says otherwise.
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

    /// The program and its arguments, with the placeholders still in them. It is not empty.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Sets how long one scene may take before the emulator and its children are ended.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// What is odd about the command, and will probably fail every scene.
    pub fn warnings(&self) -> Vec<String> {
        let has = |name: &str| self.words.iter().any(|word| word.contains(name));
        let operator =
            self.words.iter().find(|word| ["|", ">", "<", "&&", ";"].contains(&&***word));
        let warnings = [
            (!has("{dump}")).then(|| "the command has no {dump} to read".into()),
            (!["{png}", "{vram}", "{dir}"].into_iter().any(has))
                .then(|| "the command has no {png}, {vram} or {dir} to write".into()),
            operator
                .map(|word| format!("no shell runs the command, so {word} is a plain argument")),
        ];
        warnings.into_iter().flatten().collect()
    }

    /// Output goes to a file: unlike a pipe, that cannot fill up, or be held open by a child.
    fn spawn(&self, scratch: &Scratch, log: &Path) -> Result<Child, files::Error> {
        let unwritable = |error| files::Error::io(log, "write", &error);
        let stdout = File::options().create(true).append(true).open(log).map_err(unwritable)?;
        let stderr = stdout.try_clone().map_err(unwritable)?;
        let mut command = process::Command::new(scratch.fill_in(&self.words[0]));
        command.args(self.words[1..].iter().map(|word| scratch.fill_in(word)));
        command.stdin(Stdio::null()).stdout(stdout).stderr(stderr);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map_err(|error| files::Error::io(&self.words[0], "run", &error))
    }

    /// Waits for the emulator, and says what it did if that was not to end in good order.
    fn wait(
        &self,
        child: &mut Child,
        log: &Path,
        stop: &AtomicBool,
    ) -> Result<Option<String>, Error> {
        let start = Instant::now();
        loop {
            let ended =
                child.try_wait().map_err(|e| files::Error::io(&self.words[0], "await", &e))?;
            if stop.load(Ordering::Relaxed) {
                return Err(Error::Stopped);
            } else if let Some(status) = ended {
                return Ok((!status.success()).then(|| match status.code() {
                    Some(code) => format!("ended with status {code}"),
                    None => format!("crashed with {status}"),
                }));
            } else if start.elapsed() >= self.timeout {
                return Ok(Some(format!("timed out after {} s", self.timeout.as_secs_f64())));
            } else if log.metadata().is_ok_and(|log| log.len() > MAX_LOG) {
                return Ok(Some(format!("printed more than {} MiB", MAX_LOG / files::MIB)));
            }
            // Short runs are not held up, and long ones cost next to nothing.
            let pause = start.elapsed() / 16;
            std::thread::sleep(pause.clamp(Duration::from_micros(500), Duration::from_millis(20)));
        }
    }
}

impl Player for Command {
    fn play(&self, piece: &Piece<'_>, stop: &AtomicBool) -> Found {
        let scratch = Scratch::new(piece)?;
        let log = scratch.folder.path().join("log");
        let mut child = self.spawn(&scratch, &log)?;
        let complaint = self.wait(&mut child, &log, stop);
        end_with_children(&mut child);
        let found = match (complaint?, scratch.output()) {
            (Some(complaint), _) => Err(format!("the emulator {complaint}").into()),
            (None, None) => Err("the emulator wrote no picture".to_owned().into()),
            (None, Some(path)) => pictures::read(&path, piece)?,
        };
        // The folder is about to go, so its name would only mislead.
        let prefix = format!("{}{MAIN_SEPARATOR}", scratch.folder.path().display());
        Ok(found.map_err(|NoPicture { reason, .. }| NoPicture {
            reason: reason.replace(&prefix, ""),
            log: last_lines(&log).unwrap_or_default(),
        }))
    }

    fn play_all(&self, pieces: &[Piece<'_>], jobs: NonZeroUsize, stop: &AtomicBool) -> Vec<Found> {
        parallel::map(pieces, jobs, |piece| self.play(piece, stop))
    }
}

/// Errors mean that there was nothing left to end.
fn end_with_children(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    #[cfg(windows)]
    if let Ok(None) = child.try_wait() {
        let id = child.id().to_string();
        let _ = process::Command::new("taskkill").args(["/T", "/F", "/PID", &id]).output();
    }
    let _ = child.kill();
    let _ = child.wait();
}

fn last_lines(log: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(log)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LAST_BYTES)))?;
    file.take(LAST_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.trim_end().lines().collect();
    Ok(lines[lines.len().saturating_sub(LAST_LINES)..].join("\n"))
}

/// A new folder for each scene, so that no picture can be left from another.
struct Scratch {
    folder: tempfile::TempDir,
    /// What `{dump}`, `{vram}`, `{png}` and `{dir}` stand for.
    places: [(&'static str, PathBuf); 4],
}

impl Scratch {
    fn new(piece: &Piece<'_>) -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("glyphsynth-").tempdir();
        let folder =
            folder.map_err(|error| files::Error::io(std::env::temp_dir(), "write in", &error))?;
        let file = |extension| folder.path().join(piece.file_stem()).with_extension(extension);
        let (dump, dir) = (file("gs"), folder.path().join("frames"));
        let output =
            File::create(&dump).map_err(|error| files::Error::io(&dump, "write", &error))?;
        piece.write_dump(&dump, output)?;
        files::create_dir(&dir)?;
        let places =
            [("{dump}", dump), ("{vram}", file("vram")), ("{png}", file("png")), ("{dir}", dir)];
        Ok(Self { folder, places })
    }

    fn fill_in(&self, mut word: &str) -> OsString {
        let mut filled = OsString::new();
        while let Some(first) = word.chars().next() {
            let place = self.places.iter().find(|(name, _)| word.starts_with(name));
            let length = place.map_or(first.len_utf8(), |(name, _)| name.len());
            filled.push(place.map_or(word[..length].as_ref(), |(_, path)| path.as_os_str()));
            word = &word[length..];
        }
        filled
    }

    /// Memory says most, so it comes first.
    fn output(&self) -> Option<PathBuf> {
        let [_, (_, vram), (_, png), (_, dir)] = &self.places;
        [vram, png].into_iter().find(|path| path.exists()).cloned().or_else(|| {
            let mut paths = files::list(dir).ok()?;
            paths.retain(|path| pictures::is_output(path));
            pictures::last(&paths).map(Path::to_owned)
        })
    }
}
