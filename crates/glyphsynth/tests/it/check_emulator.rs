//! `check --emulator`, with `simulate` and other real processes as the emulator.

use std::fs;

use harness::faults::Kind;

use crate::check::folder;
use crate::sandbox::Sandbox;

pub(crate) fn stand_in(options: &str) -> String {
    format!("'{}' simulate {{dump}} {options}", env!("CARGO_BIN_EXE_glyphsynth"))
}

fn is_named_first(kind: &str, filters: &[&str]) {
    let sandbox = Sandbox::new();
    let emulator = stand_in(&format!("-o {{png}} --profile console --fault {kind}"));
    let mut args = vec!["check", "--tier", "all", "--emulator", &emulator, "--json", "r"];
    args.extend(filters.iter().flat_map(|glob| ["--filter", glob]));
    let run = sandbox.fails(&args);
    assert!(run.stdout.starts_with(&format!("{kind} (")), "{}", run.stdout);
    let diagnosis = &sandbox.json("r")["diagnosis"];
    assert!(diagnosis[0]["kind"] == kind && diagnosis[1].is_null(), "{}", run.stdout);
}

/// The harness's own tests run each kind on the whole suite, without a process for each scene.
#[test]
fn each_kind_fails_its_scene_and_is_named_first() {
    Kind::all().for_each(|kind| is_named_first(kind.name(), &[kind.scene(), "texture-t[48]"]));
    is_named_first("half-texel", &[]);
}

#[test]
#[ignore = "slow"]
fn each_kind_fails_the_whole_suite_and_is_named_first() {
    Kind::all().for_each(|kind| is_named_first(kind.name(), &[]));
}

#[test]
fn a_right_emulator_may_write_memory_a_picture_or_a_folder() {
    let sandbox = folder();
    sandbox.ok(&["check", "s", "--bless", "--backend", "soft"]);
    for output in ["--vram {vram}", "--output={png}", "-o '{dir}/a frame.png'"] {
        for scenes in [&["--filter", "alias-*"][..], &["s"]] {
            let run = sandbox.ok(&[&["check", "--emulator", &stand_in(output)], scenes].concat());
            assert!(run.stdout.contains("the emulator is right"), "{run:#?}");
        }
    }
}

#[test]
fn a_compressed_dump_reaches_the_emulator_unpacked() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("s")).unwrap();
    let dump = crate::sandbox::testdata("reference/gs/text/atlas_t4_nearest.gs.zst");
    fs::copy(dump, sandbox.path("s/game.gs.zst")).unwrap();
    sandbox.ok(&["check", "s", "--bless", "--backend", "soft"]);
    let replay = stand_in("--backend soft --vram {vram}").replace("simulate", "replay");
    sandbox.ok(&["check", "s", "--emulator", &replay]);
    #[cfg(unix)]
    {
        sandbox.fails(&["check", "s", "--emulator", "cp {dump} seen.gs"]);
        assert!(fs::metadata(sandbox.path("seen.gs")).unwrap().len() > 4 << 20);
    }
}

#[test]
fn known_failures_keep_the_check_green_until_something_changes() {
    let sandbox = Sandbox::new();
    let [faulty, mended] =
        [" --fault depth-range", ""].map(|at| stand_in(&format!("-o {{png}}{at}")));
    let check = |emulator| ["check", "--filter", "depth-[bw]*", "--emulator", emulator];
    let known = |emulator| [&check(emulator)[..], &["--expect-fail", "known.txt"]].concat();

    sandbox.fails(&[&check(&faulty)[..], &["--report", "r"]].concat());
    fs::copy(sandbox.path("r/failures.txt"), sandbox.path("known.txt")).unwrap();
    assert!(sandbox.ok(&known(&faulty)).stdout.contains("2 of 4 scenes failed as expected"));
    assert!(sandbox.fails(&known(&mended)).stdout.contains("depth-beyond-z16: passes now"));

    fs::write(sandbox.path("known.txt"), "\u{FEFF}# Z\r\n\r\n *-beyond-z16\t# soon\r\ngone")
        .unwrap();
    let run = sandbox.fails(&known(&faulty));
    assert!(run.stdout.contains("1 of 4 scenes failed, 1 failed as expected"), "{run:#?}");
    assert!(run.stderr.contains("no scene is named gone"), "{run:#?}");
}

#[cfg(unix)]
mod misbehaving {
    use std::process::Command;
    use std::time::Duration;

    use super::*;

    /// Runs three scenes on a shell script, which gets the dump and the picture as `$1` and `$2`.
    fn run(sandbox: &Sandbox, script: &str, options: &[&str]) -> serde_json::Value {
        fs::write(sandbox.path("emu.sh"), script).unwrap();
        let check = ["check", "--filter", "size-*", "--emulator", "sh emu.sh {dump} {png}"];
        let run = sandbox.fails(&[&check[..], &["--json", "r.json"], options].concat());
        assert!(!run.stdout.contains('\x1B'));
        sandbox.json("r.json")["scenes"].clone()
    }

    /// Waits a little for the processes whose ids are in `pids` to go.
    fn all_end(sandbox: &Sandbox) -> bool {
        let is_alive = |pid: &str| {
            let state =
                Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
            !state.is_empty() && !state.trim_ascii().starts_with(b"Z")
        };
        soon(|| !sandbox.text("pids").lines().any(is_alive))
    }

    fn soon(condition: impl Fn() -> bool) -> bool {
        (0..1000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            condition()
        })
    }

    #[test]
    fn a_crash_fails_its_scene_with_the_last_lines_and_the_run_goes_on() {
        let emulator = stand_in("-o \"$2\"").replace("{dump}", "\"$1\"");
        let crash = r"seq 100; printf '\033[2J\377boom\n' >&2; kill -SEGV $$";
        let script = format!("case $1 in *oblong.gs) {crash};; esac; {emulator}");
        let scenes = run(&Sandbox::new(), &script, &[]);
        let statuses = [0, 1, 2].map(|index| scenes[index]["status"].as_str().unwrap());
        assert_eq!(statuses, ["passed", "failed", "passed"]);
        assert!(scenes[1]["message"].as_str().unwrap().contains("SIGSEGV"));
        let log = scenes[1]["log"].as_str().unwrap();
        assert!(log.starts_with("90\n") && log.ends_with("boom"), "{log}");
    }

    #[test]
    fn a_bad_status_no_output_and_a_damaged_one_each_say_so() {
        for (script, words) in [
            ("exit 3", "status 3"),
            ("cat", "wrote no picture"),
            ("echo text > $2", "size-tiny.png: is not a PNG"),
            ("mkfifo $2", "not a regular file"),
        ] {
            let scenes = run(&Sandbox::new(), script, &[]);
            assert!(scenes[0]["message"].as_str().unwrap().contains(words), "{scenes:#}");
        }
    }

    #[test]
    fn a_time_out_ends_the_emulator_and_its_children() {
        let sandbox = Sandbox::new();
        let script = "trap '' TERM; sleep 600 & echo $! >> pids; echo $$ >> pids; wait";
        let scenes = run(&sandbox, script, &["--timeout", "0.5", "--jobs", "3"]);
        assert_eq!(scenes[2]["message"], "the emulator timed out after 0.5 s");
        assert!(all_end(&sandbox));
    }

    #[test]
    fn a_child_that_keeps_the_output_open_holds_nothing_up() {
        let sandbox = Sandbox::new();
        let scenes = run(&sandbox, "sleep 600 & echo $! >> pids", &[]);
        assert_eq!(scenes[0]["message"], "the emulator wrote no picture");
        assert!(all_end(&sandbox));
    }

    #[test]
    fn no_shell_sees_the_command_or_a_scenes_name() {
        let sandbox = folder();
        fs::rename(sandbox.path("s/yo.gs"), sandbox.path("s/$(touch a);{png}.gs")).unwrap();
        sandbox.ok(&["check", "s", "--bless", "--backend", "soft"]);
        let run = sandbox.fails(&["check", "s", "--emulator", "echo {dump} {png} $HOME > b"]);
        assert!(run.stdout.contains("$HOME > b") && run.stderr.contains("no shell"), "{run:#?}");
        assert!(!sandbox.path("a").exists() && !sandbox.path("b").exists());
    }
}
