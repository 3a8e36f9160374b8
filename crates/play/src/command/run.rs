//! One run of an emulator: the scene goes in, we wait, and the picture comes out.

use std::path::MAIN_SEPARATOR;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use gs::{Memory, Picture};
use ps2_elf::{Missing, Purpose};

use super::output::{self, Output};
use super::process::{self, Process};
use super::route::Route;
use super::scratch::Scratch;
use crate::screenshot::{Framing, read_memory};
use crate::{Cause, Error, Found, NoPicture, Packets, Piece};

/// An emulator that stays open is ended once its program is done, and its screenshot has been the
/// same for this long.
const SETTLED: Duration = Duration::from_millis(500);

/// What a run needs to know of its command.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub(super) words: Vec<String>,
    pub(super) timeout: Duration,
    pub(super) framing: Framing,
}

pub(super) fn for_picture(settings: &Settings, piece: &Piece<'_>, stop: &AtomicBool) -> Found {
    let mut run = Run::new(settings, piece)?;
    if settings.framing.scale > 1 && !run.route.screenshot {
        let cause = "GS memory holds no upscaled frame, so the command must write {png} or {dir}";
        return Err(Error::Usage(cause.into()));
    }
    if run.route.is_bare() && piece.tests_display() {
        return Ok(Err(NoPicture::skipped("it tests the display, which bare packets do not set")));
    }
    let packets = match run.hand_over(Packets::of)? {
        Ok(packets) => packets,
        Err(skipped) => return Ok(Err(skipped)),
    };
    let found = match (run.wait(stop)?, packets.filter(|_| run.route.is_serial())) {
        (ending, Some(packets)) => run.printed(&packets, ending),
        (Ending::Settled(picture), _) => Ok(picture),
        (Ending::Badly(complaint), _) => Err(complaint),
        (Ending::Well, _) => run.saved()?,
    };
    Ok(found.map_err(|nothing| run.with_last_lines(nothing)))
}

pub(super) fn for_memory(
    settings: &Settings,
    piece: &Piece<'_>,
    stop: &AtomicBool,
) -> Found<Memory> {
    let mut run = Run::new(settings, piece)?;
    if let Err(skipped) = run.hand_over(Packets::with_all_memory)? {
        return Ok(Err(skipped));
    }
    let found = match run.wait(stop)? {
        Ending::Badly(complaint) => Err(complaint),
        _ => read_memory(&run.scratch.file("vram")),
    };
    Ok(found.map_err(|nothing| run.with_last_lines(nothing)))
}

enum Ending {
    /// The emulator ended with status 0, or has printed all that we need.
    Well,
    /// It is still open, and has saved this.
    Settled(Picture),
    Badly(NoPicture),
}

struct Run<'a> {
    settings: &'a Settings,
    route: Route,
    piece: &'a Piece<'a>,
    scratch: Scratch,
    /// Standard output, standard error and `{log}`.
    outputs: [Output; 3],
    /// When the screenshot of an emulator that stays open was last read, and what it was.
    last_look: Option<(Instant, Option<Picture>)>,
}

impl<'a> Run<'a> {
    fn new(settings: &'a Settings, piece: &'a Piece<'a>) -> Result<Self, Error> {
        let scratch = Scratch::new(piece, settings.framing.scale)?;
        let outputs = ["stdout", "stderr", "log"].map(|name| Output::new(scratch.file(name)));
        let route = Route::of(&settings.words);
        Ok(Self { settings, route, piece, scratch, outputs, last_look: None })
    }

    /// Writes the scene in each form that the command names, and returns any packets.
    fn hand_over(
        &self,
        packets: fn(&Piece<'a>) -> Found<Packets<'a>>,
    ) -> Found<Option<Packets<'a>>> {
        let Self { route, piece, scratch, .. } = self;
        if route.dump {
            scratch.write_dump(piece)?;
        }
        if !(route.elf || route.gif) {
            return Ok(Ok(None));
        }
        let packets = match packets(piece)? {
            Ok(packets) => packets,
            Err(skipped) => return Ok(Err(skipped)),
        };
        if route.gif {
            scratch.write("gif", packets.bytes())?;
        }
        let purpose = if route.is_serial() { Purpose::Print } else { Purpose::Screenshot };
        match route.elf.then(|| packets.to_elf(purpose)) {
            Some(Ok(elf)) => scratch.write("elf", &elf)?,
            Some(Err(skipped)) => return Ok(Err(skipped)),
            None => {}
        }
        Ok(Ok(Some(packets)))
    }

    /// Runs the emulator, and ends it with all that it started.
    fn wait(&mut self, stop: &AtomicBool) -> Result<Ending, Error> {
        let mut process = self.spawn()?;
        let ending = self.watch(&mut process, stop)?;
        process.is_done = !matches!(&ending, Ending::Badly(how) if how.cause != Cause::Crashed);
        Ok(ending)
    }

    fn spawn(&self) -> Result<Process, Error> {
        let words = &self.settings.words;
        // The streams are kept apart only where one could break into the other's pixels.
        let stderr = &self.outputs[usize::from(self.route.is_serial())];
        let mut command = Command::new(self.scratch.fill_in(&words[0]));
        command.args(words[1..].iter().map(|word| self.scratch.fill_in(word)));
        command.stdin(Stdio::null()).stdout(self.outputs[0].create()?).stderr(stderr.create()?);
        let process = Process::spawn(&mut command, self.scratch.folder());
        Ok(process.map_err(|error| files::Error::io(&words[0], "run", &error))?)
    }

    fn watch(&mut self, process: &mut Process, stop: &AtomicBool) -> Result<Ending, Error> {
        let (start, timeout, name) =
            (Instant::now(), self.settings.timeout, &self.settings.words[0]);
        let badly =
            |cause, what| Ok(Ending::Badly(NoPicture::new(cause, format!("the emulator {what}"))));
        loop {
            let status =
                process.status().map_err(|error| files::Error::io(name, "await", &error))?;
            if self.route.elf {
                self.outputs.iter_mut().for_each(Output::catch_up);
            }
            let is_done = self.outputs.iter().any(|output| output.log.has_ended());
            if stop.load(Ordering::Relaxed) {
                return Err(Error::Stopped);
            } else if is_done && self.route.is_serial() || status.is_some_and(|it| it.success()) {
                return Ok(Ending::Well);
            } else if let Some(status) = status {
                return badly(Cause::Crashed, process::describe(status));
            } else if is_done && let Some(picture) = self.settled()? {
                return Ok(Ending::Settled(picture));
            } else if start.elapsed() >= timeout {
                return badly(
                    Cause::TimedOut,
                    format!("timed out after {} s", timeout.as_secs_f64()),
                );
            } else if self.outputs.iter().any(Output::is_too_long) {
                let limit = output::MAX_BYTES / files::MIB;
                return badly(Cause::Other, format!("printed more than {limit} MiB"));
            }
            // Short runs are not held up, and long ones cost next to nothing.
            let pause = start.elapsed() / 16;
            std::thread::sleep(pause.clamp(Duration::from_micros(500), Duration::from_millis(20)));
        }
    }

    fn settled(&mut self) -> Result<Option<Picture>, Error> {
        if self.last_look.as_ref().is_some_and(|(when, _)| when.elapsed() < SETTLED) {
            return Ok(None);
        }
        let now = self.saved()?.ok();
        let before = self.last_look.replace((Instant::now(), now.clone()));
        Ok(now.filter(|now| before.is_some_and(|(_, before)| before.as_ref() == Some(now))))
    }

    fn saved(&self) -> Found {
        match self.scratch.picture() {
            Some(path) => self.settings.framing.read(&path, self.piece),
            None => Ok(Err("the emulator wrote no picture".to_owned().into())),
        }
    }

    fn printed(&mut self, packets: &Packets<'_>, ending: Ending) -> Result<Picture, NoPicture> {
        self.outputs.iter_mut().for_each(|output| output.log.feed(b"\n"));
        let logs = self.outputs.iter().map(|output| &output.log);
        let furthest = logs.max_by_key(|log| (log.has_ended(), log.has_started()));
        let picture = furthest.map_or(Err(Missing::NeverRan), |log| log.picture(&packets.scene()));
        match (ending, picture) {
            (Ending::Badly(how), Err(missing)) => {
                let reason = format!("{}, and {missing}", how.reason);
                Err(NoPicture { reason, ..how })
            }
            (_, picture) => Ok(picture?),
        }
    }

    fn with_last_lines(&self, nothing: NoPicture) -> NoPicture {
        // The folder is about to go, so its name would only mislead.
        let prefix = format!("{}{MAIN_SEPARATOR}", self.scratch.folder().display());
        let lines: Vec<_> = self.outputs.iter().flat_map(Output::last_lines).collect();
        NoPicture { reason: nothing.reason.replace(&prefix, ""), log: lines.join("\n"), ..nothing }
    }
}
