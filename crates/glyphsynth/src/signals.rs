//! Ctrl-C, SIGTERM and SIGHUP: no verb leaves a temporary file, and a long one can stop in order.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::TERM_SIGNALS;

/// `timeout`, and a terminal that closes, send one signal twice. That is not a user insisting.
const ECHO: Duration = Duration::from_millis(500);

/// The flag that the verb watches, and how long it may take to end once that is set.
static STOP: OnceLock<(Arc<AtomicBool>, Duration)> = OnceLock::new();

/// From now on, a signal ends every emulator and removes every unfinished output before it ends the process.
pub(crate) fn install() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Without a listener the signals act as they always do, which is no reason to refuse work.
        let (ready, wait) = mpsc::channel();
        let _ = thread::Builder::new().spawn(move || {
            let signals = arrivals();
            let _ = ready.send(());
            signals.map(answer)
        });
        let _ = wait.recv();
    });
}

/// A flag that the first signal sets, instead of ending the process.
///
/// The verb then has `grace` to end its emulators, save what it has and return. After that, or at a
/// second signal, the process ends as [`install`] says.
pub(crate) fn stop_flag(grace: Duration) -> Arc<AtomicBool> {
    install();
    Arc::clone(&STOP.get_or_init(|| (Arc::default(), grace)).0)
}

fn answer(signals: impl Iterator<Item = c_int>) {
    let mut first: Option<Instant> = None;
    for signal in signals {
        match (STOP.get(), first) {
            (Some((flag, grace)), None) => {
                flag.store(true, Ordering::Relaxed);
                first = Some(Instant::now());
                let _ = thread::Builder::new().spawn(move || {
                    thread::sleep(*grace);
                    end(signal)
                });
            }
            (_, Some(first)) if first.elapsed() < ECHO => {}
            _ => end(signal),
        }
    }
}

/// Dying of the signal itself tells a shell to leave the loop or script that we are part of.
fn end(signal: c_int) -> ! {
    play::abandon_runs();
    files::abandon_outputs();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

#[cfg(unix)]
fn arrivals() -> std::io::Result<impl Iterator<Item = c_int>> {
    let hang_up = (!is_under_nohup()).then_some(&signal_hook::consts::SIGHUP);
    let mut signals = signal_hook::iterator::Signals::new(TERM_SIGNALS.iter().chain(hang_up))?;
    Ok(std::iter::from_fn(move || signals.forever().next()))
}

/// Windows has no way to wait for a signal.
#[cfg(not(unix))]
fn arrivals() -> std::io::Result<impl Iterator<Item = c_int>> {
    let last = Arc::new(std::sync::atomic::AtomicUsize::new(0));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register_usize(signal, Arc::clone(&last), signal as usize)?;
    }
    let poll = move || {
        thread::sleep(Duration::from_millis(50));
        last.swap(0, Ordering::Relaxed) as c_int
    };
    Ok(std::iter::repeat_with(poll).filter(|&signal| signal != 0))
}

/// Whether SIGHUP is to be ignored. Only Linux tells safe code; elsewhere, `nohup` shows in that it
/// leaves us no terminal.
#[cfg(unix)]
fn is_under_nohup() -> bool {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal_hook::consts::SIGHUP - 1) & 1 == 1,
        None => !std::io::stdout().is_terminal() && !std::io::stderr().is_terminal(),
    }
}
