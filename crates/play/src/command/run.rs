//! One run of an emulator: the scene goes in, we wait, and the picture comes out.

use std::path::MAIN_SEPARATOR;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use gs::Picture;
use ps2_elf::{Missing, Purpose};

use super::output::{self, Output};
use super::process::{self, Process};
use super::route::Route;
use super::scratch::Scratch;
use crate::screenshot::Framing;
use crate::{Cause, Error, Found, NoPicture, Packets, Piece};

/// An emulator that stays open is ended once its program is done, and its screenshot has been the
/// same for this long.
const SETTLED: Duration = Duration::from_millis(500);

pub(super) fn run(
    words: &[String],
    timeout: Duration,
    framing: Framing,
    piece: &Piece<'_>,
    stop: &AtomicBool,
) -> Found {
    let route = Route::of(words);
    if framing.scale > 1 && !route.screenshot {
        let cause = "GS memory holds no upscaled frame, so the command must write {png} or {dir}";
        return Err(Error::Usage(cause.into()));
    }
    let scratch = Scratch::new(piece, framing.scale)?;
    let packets = match hand_over(route, piece, &scratch)? {
        Ok(packets) => packets,
        Err(skipped) => return Ok(Err(skipped)),
    };
    let outputs = ["stdout", "stderr", "log"].map(|name| Output::new(scratch.file(name)));
    let mut run = Run { route, framing, piece, scratch, outputs, last_look: None };

    let mut process = run.spawn(words)?;
    let ending = run.wait(&mut process, &words[0], timeout, stop)?;
    process.is_done = !matches!(&ending, Ending::Badly(it) if it.cause != Cause::Crashed);
    drop(process);

    let found = match (ending, packets.filter(|_| route.is_serial())) {
        (ending, Some(packets)) => run.printed(&packets, ending),
        (Ending::Settled(picture), _) => Ok(picture),
        (Ending::Badly(complaint), _) => Err(complaint),
        (Ending::Well, _) => run.saved()?,
    };
    Ok(found.map_err(|nothing| run.with_last_lines(nothing)))
}

/// Writes the scene in each form that the command names, and returns its packets if it needed them.
fn hand_over<'a>(
    route: Route,
    piece: &Piece<'a>,
    scratch: &Scratch,
) -> Result<Result<Option<Packets<'a>>, NoPicture>, Error> {
    if route.is_bare() && piece.tests_display() {
        return Ok(Err(NoPicture::skipped("it tests the display, which bare packets do not set")));
    }
    if route.dump || !(route.elf || route.gif) {
        scratch.write_dump(piece)?;
    }
    if !(route.elf || route.gif) {
        return Ok(Ok(None));
    }
    let packets = match Packets::of(piece)? {
        Ok(packets) => packets,
        Err(skipped) => return Ok(Err(skipped)),
    };
    if route.gif {
        scratch.write("gif", packets.bytes())?;
    }
    if route.elf {
        match packets.to_elf(if route.is_serial() { Purpose::Print } else { Purpose::Screenshot }) {
            Ok(elf) => scratch.write("elf", &elf)?,
            Err(skipped) => return Ok(Err(skipped)),
        }
    }
    Ok(Ok(Some(packets)))
}

enum Ending {
    /// The emulator ended with status 0, or has printed all that we need.
    Well,
    /// It is still open, and has saved this.
    Settled(Picture),
    Badly(NoPicture),
}

struct Run<'a> {
    route: Route,
    framing: Framing,
    piece: &'a Piece<'a>,
    scratch: Scratch,
    /// Standard output, standard error and `{log}`.
    outputs: [Output; 3],
    /// When the screenshot of an emulator that stays open was last read, and what it was.
    last_look: Option<(Instant, Option<Picture>)>,
}

impl Run<'_> {
    fn spawn(&self, words: &[String]) -> Result<Process, Error> {
        // The streams are kept apart only where one could break into the other's pixels.
        let stderr = &self.outputs[usize::from(self.route.is_serial())];
        let mut command = Command::new(self.scratch.fill_in(&words[0]));
        command.args(words[1..].iter().map(|word| self.scratch.fill_in(word)));
        command.stdin(Stdio::null()).stdout(self.outputs[0].create()?).stderr(stderr.create()?);
        let process = Process::spawn(&mut command, self.scratch.folder());
        Ok(process.map_err(|error| files::Error::io(&words[0], "run", &error))?)
    }

    fn wait(
        &mut self,
        process: &mut Process,
        name: &str,
        timeout: Duration,
        stop: &AtomicBool,
    ) -> Result<Ending, Error> {
        let start = Instant::now();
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
            Some(path) => self.framing.read(&path, self.piece),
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
