//! Keeps the drivers' false alarms from our users.
//!
//! While they start, Mesa and the libraries under it look for displays and cards that we do not
//! need, and complain straight to standard error.

/// Runs `start`, and passes on whatever the process meanwhile prints to standard error, except for
/// the known noise. With `GLYPHSYNTH_DRIVER_LOG` set, nothing is held back.
pub fn quietly<T>(start: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "linux")]
    let _filter = std::env::var_os("GLYPHSYNTH_DRIVER_LOG").is_none().then(linux::Filter::new);
    start()
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::io::{self, BufRead, BufReader, Seek, Write};
    use std::os::fd::{AsFd, OwnedFd};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    use rustix::fs::{MemfdFlags, memfd_create};
    use rustix::stdio::dup2_stderr;

    /// How the lines to drop begin.
    const NOISE: &[&str] = &[
        "error: XDG_RUNTIME_DIR",
        "WARNING: lavapipe is not a conformant",
        "libEGL warning:",
        "MESA: error:",
        "MESA: warning:",
        "MESA-INTEL: warning:",
        "MESA-LOADER:",
        "pci id for fd",
        "Authorization required",
        "No protocol specified",
        "vulkan: No DRI3 support",
        "Note: you can probably enable DRI3",
    ];

    /// Standard error goes to `captured` until this is dropped.
    pub(super) struct Filter {
        original: OwnedFd,
        captured: File,
        _only_one: MutexGuard<'static, ()>,
    }

    impl Filter {
        pub(super) fn new() -> io::Result<Self> {
            static ONLY_ONE: Mutex<()> = Mutex::new(());
            let _only_one = ONLY_ONE.lock().unwrap_or_else(PoisonError::into_inner);
            let original = io::stderr().as_fd().try_clone_to_owned()?;
            let captured = File::from(memfd_create("stderr", MemfdFlags::CLOEXEC)?);
            dup2_stderr(&captured)?;
            Ok(Self { original, captured, _only_one })
        }

        fn restore(&mut self) -> io::Result<()> {
            dup2_stderr(&self.original)?;
            self.captured.rewind()?;
            for line in BufReader::new(&self.captured).split(b'\n') {
                let line = line?;
                if !line.is_empty() && !NOISE.iter().any(|noise| line.starts_with(noise.as_bytes()))
                {
                    io::stderr().write_all(&[&line[..], b"\n"].concat())?;
                }
            }
            Ok(())
        }
    }

    impl Drop for Filter {
        fn drop(&mut self) {
            // With standard error gone, there is nobody left to tell.
            let _ = self.restore();
        }
    }
}
