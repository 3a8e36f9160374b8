//! An emulator's process, which takes all that it started with it when it ends.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::family::Family;

/// The runs under way, by their folders. `None` once they have been abandoned.
fn runs() -> MutexGuard<'static, Option<Vec<(PathBuf, Family)>>> {
    static RUNS: Mutex<Option<Vec<(PathBuf, Family)>>> = Mutex::new(Some(Vec::new()));
    RUNS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends every emulator under way, removes its files, and lets no other start. It is for a program
/// that is about to exit without waiting for its threads.
pub fn abandon_runs() {
    for (folder, family) in runs().take().into_iter().flatten() {
        family.end(true);
        let _ = std::fs::remove_dir_all(folder);
    }
}

/// Dropping it ends the process and its descendants.
pub(super) struct Process {
    child: Child,
    folder: PathBuf,
    /// It has done its work, so a server that it left for other runs to share is spared.
    pub(super) is_done: bool,
}

impl Process {
    /// Starts `command`, whose files are in `folder`.
    pub(super) fn spawn(command: &mut Command, folder: &Path) -> io::Result<Self> {
        let mut runs = runs();
        let runs = runs.as_mut().ok_or(io::ErrorKind::Interrupted)?;
        let (child, family) = Family::spawn(command, folder)?;
        runs.push((folder.to_owned(), family));
        Ok(Self { child, folder: folder.to_owned(), is_done: false })
    }

    pub(super) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }
}

impl Drop for Process {
    /// Errors mean that there was nothing left to end.
    fn drop(&mut self) {
        // The lock is held throughout, so that a program cannot exit half-way through this.
        if let Some(runs) = &mut *runs() {
            let own = runs.extract_if(.., |(folder, _)| *folder == self.folder);
            own.for_each(|(_, family)| family.end(!self.is_done));
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// What a process did that ended with `status`.
pub(super) fn describe(status: ExitStatus) -> String {
    match status.code() {
        // Windows gives the code of the exception, whose top bit is set.
        Some(code @ ..-1) => exception(code.cast_unsigned()),
        Some(code) => format!("ended with status {code}"),
        None => format!("crashed with {status}"),
    }
}

fn exception(code: u32) -> String {
    let name = match code {
        0x8000_0003 => " (breakpoint)",
        0xC000_0005 => " (access violation)",
        0xC000_001D => " (illegal instruction)",
        0xC000_0094 => " (division by zero)",
        0xC000_00FD => " (stack overflow)",
        0xC000_0135 => " (a DLL was not found)",
        0xC000_0374 => " (heap corruption)",
        0xC000_0409 => " (abort, or a stack buffer overrun)",
        0xE06D_7363 => " (a C++ exception that nothing caught)",
        _ => "",
    };
    format!("crashed with exception {code:#010X}{name}")
}

#[test]
fn a_windows_exception_is_named() {
    let words = exception((-1_073_741_819_i32).cast_unsigned());
    assert_eq!(words, "crashed with exception 0xC0000005 (access violation)");
}
