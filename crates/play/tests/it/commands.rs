//! Shell scripts stand in for emulators.

use play::{Cause, Command, Error, Packets, Purpose};
use tempfile::TempDir;

use super::*;

const NAME: &str = "texture-t4";

/// A folder with the scene's right `serial` output, `right.png`, and programs and packets.
struct Bench(TempDir);

impl Bench {
    fn new() -> Self {
        let (folder, packets) =
            (tempfile::tempdir().unwrap(), Packets::of(&scene()).unwrap().unwrap());
        for (name, purpose) in [("print", Purpose::Print), ("screenshot", Purpose::Screenshot)] {
            let elf = packets.to_elf(purpose).unwrap();
            save(folder.path().join(format!("{name}.txt")), serial(&elf));
            save(folder.path().join(format!("{name}.elf")), elf);
        }
        save(folder.path().join("right.png"), judge::encode_png(case(NAME).expected()));
        save(folder.path().join("right.gif"), case(NAME).program().packet.as_bytes());
        Self(folder)
    }

    fn command(&self, script: &str, arguments: &str) -> Command {
        let folder = self.0.path().to_str().unwrap();
        let script = format!("cd {}; {script}", play::shell::quote(folder));
        format!("sh -c {} sh {arguments}", play::shell::quote(&script)).parse().unwrap()
    }

    fn play(&self, script: &str, arguments: &str) -> Result<Picture, NoPicture> {
        play(&self.command(script, arguments), &scene())
    }
}

fn scene() -> Piece<'static> {
    piece(NAME, case(NAME))
}

#[test]
fn each_way_in_and_out_gives_the_picture() {
    let bench = Bench::new();
    for (script, arguments) in [
        ("cmp $1 print.elf && cat print.txt", "{elf}"),
        ("sed 's/^/[ee] /' print.txt >&2; echo bye", "{elf}"),
        ("cat print.txt >$2; echo hello", "{elf} {log}"),
        // Those that stay open are ended, and a crash on the way out is too late to matter.
        ("cat print.txt; exec sleep 600", "{elf}"),
        ("cat print.txt >$2; exec sleep 600", "{elf} {log}"),
        ("cat print.txt; kill -SEGV $$", "{elf}"),
        ("cmp $1 screenshot.elf && cp right.png $2", "{elf} {png}"),
        ("cat screenshot.txt; cp right.png $2/1.png; exec sleep 600", "{elf} {dir}"),
        ("cmp $1 right.gif && test $3 = x1{x} && cp right.png $2.bmp", "{gif} {png} x{scale}{x}"),
    ] {
        let found = bench.play(script, arguments);
        assert!(found.as_ref().is_ok_and(|it| it == case(NAME).expected()), "{script}: {found:?}");
    }
}

#[test]
fn a_program_that_gives_no_picture_says_why() {
    let bench = Bench::new();
    for (script, cause, words) in [
        ("echo no BIOS", Cause::NeverRan, "never ran"),
        ("echo no BIOS; exit 3", Cause::Crashed, "status 3, and the program never ran"),
        ("sed '/read/q' print.txt", Cause::ReadBack, "read-back is broken"),
        ("sed '/scene/q' print.txt; kill -ABRT $$", Cause::Crashed, "while sending packets"),
        ("sed 12d print.txt", Cause::Other, "damaged"),
    ] {
        let nothing = bench.play(script, "{elf}").unwrap_err();
        assert!(nothing.cause == cause && nothing.reason.contains(words), "{script}: {nothing:?}");
        assert!(!nothing.log.is_empty() && !nothing.log.contains(" px "), "{nothing:?}");
    }
}

#[test]
fn a_route_that_cannot_carry_a_scene_says_so() {
    let (bench, stop) = (Bench::new(), AtomicBool::new(false));
    let mut program = case(NAME).program().clone();
    program.screen = Some(program.display());
    let piece = Piece::new(NAME, Content::Program(&program, suite::unused_memory()));
    let command = bench.command("head -c 4194304 /dev/zero >$2", "{gif} {vram}");
    assert_eq!(play(&command, &piece).unwrap_err().cause, Cause::Skipped);
    assert!(play(&command, &piece.through_any_display()).is_ok());
    assert!(matches!(command.memory(&piece, &stop), Some(Ok(Ok(_)))));
    assert!(matches!(command.scale(2).play(&scene(), &stop), Err(Error::Usage(_))));

    let upscaled = bench.command("test $1 = 3 && cp right.png $2", "{scale} {png} {dump}").scale(3);
    assert!(play(&upscaled, &scene()).is_ok() && upscaled.memory(&piece, &stop).is_none());
}

#[test]
fn odd_commands_are_warned_of() {
    let warnings = |line: &str| line.parse::<Command>().unwrap().warnings().join("; ");
    for fine in ["e {dump} {png}", "e {elf}", "e {elf} {log}", "e {elf} {dir}", "e {gif} {vram}"] {
        assert_eq!(warnings(fine), "");
    }
    assert!(warnings("e {png}").contains("to read") && warnings("e {gif}").contains("to write"));
    assert!(warnings("e {gif} {png}").contains("write {vram}"));
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_outlives_a_run_however_it_ends() {
    use std::sync::atomic::Ordering::Relaxed;

    // `timeout` leaves the process group, and `setsid` the session too.
    let child = |wrapper| format!("{wrapper} sh -c 'echo $$ >>ids; exec sleep 600' &");
    let children = [child(""), child("timeout 600"), child("setsid")];
    for (count, end, stops) in [(2, "exit 1", false), (3, "sleep 600", true), (3, "yes", false)] {
        let (bench, stop) = (Bench::new(), AtomicBool::new(false));
        let wait = format!("until test $(wc -l <ids) = {count}; do sleep 0.01; done");
        let script = format!(": >ids; {} {wait}; {end}", children[..count].concat());
        let ids = || fs::read_to_string(bench.0.path().join("ids")).unwrap_or_default();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                stop.store(eventually(|| ids().lines().count() == count) && stops, Relaxed)
            });
            let found = bench.command(&script, "{gif} {vram}").play(&scene(), &stop);
            assert!(if stops {
                matches!(found, Err(Error::Stopped))
            } else {
                found.unwrap().is_err()
            });
        });
        // A zombie has no command line.
        let has_ended =
            |id: &str| fs::read(format!("/proc/{id}/cmdline")).unwrap_or_default().is_empty();
        assert!(eventually(|| ids().lines().all(has_ended)), "after `{end}`");
    }
}

#[cfg(target_os = "linux")]
fn eventually(condition: impl Fn() -> bool) -> bool {
    use std::time::{Duration, Instant};

    let start = Instant::now();
    while !condition() && start.elapsed() < Duration::from_secs(30) {
        std::thread::sleep(Duration::from_millis(10));
    }
    condition()
}
