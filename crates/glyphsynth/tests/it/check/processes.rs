//! Emulators that hang, and signals.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::words;
use crate::sandbox::{Run, Sandbox};

fn soon(mut condition: impl FnMut() -> bool) -> bool {
    (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    })
}

fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
}

/// Runs `scenes` on a shell script, and returns how each counts.
fn statuses(script: &str, scenes: &str) -> (Run, Vec<String>) {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("emu.sh"), script).unwrap();
    let options = format!("check --edition 1 --jobs 2 --json r --junit j {scenes} --emulator");
    let run = sandbox.fails(&[&words(&options)[..], &["sh emu.sh {dump} {png}"]].concat());
    assert!(sandbox.text("j").contains("<failure"));
    let status = |scene: &serde_json::Value| scene["status"].as_str().unwrap().to_owned();
    (run, sandbox.json("r")["scenes"].as_array().unwrap().iter().map(status).collect())
}

#[test]
fn an_emulator_that_hangs_on_everything_is_given_up_on() {
    let from_the_start = ("exec sleep 60", "--timeout 0.05");
    let after_one = ("mkdir once && exit; exec sleep 60", "--timeout 0.5");
    for (script, timeout) in [from_the_start, after_one] {
        let (run, statuses) = statuses(script, timeout);
        assert!(statuses.iter().filter(|&status| status != "skipped").count() < 12, "{run:#?}");
        assert!(run.stdout.contains("Gave up") && run.stdout.contains("--timeout"), "{run:#?}");
    }
}

#[test]
fn one_that_hangs_on_a_family_of_scenes_is_not() {
    let script = "case $1 in *text-fan*) exec sleep 60;; esac";
    let scenes = "--timeout 0.5 --experiments 0 --filter text-fan-t4-* --filter text-fan-t8-* --filter clut-*";
    let (run, statuses) = statuses(script, scenes);
    assert!(statuses.iter().all(|status| status == "failed"), "{run:#?}");
}

#[test]
fn every_signal_ends_the_emulator_and_leaves_no_file() {
    for signal in ["INT", "TERM", "HUP"] {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("tmp")).unwrap();
        let emulator = "sh -c 'echo $$ > new; mv new pid; exec sleep 600' {dump} {png}";
        let mut check = sandbox.command(&words("check -j 1 --json tmp/r --emulator"));
        check.arg(emulator).env("TMPDIR", sandbox.path("tmp")).stderr(Stdio::null());
        let mut check = check.spawn().unwrap();
        assert!(soon(|| sandbox.path("pid").exists()));
        send(signal, &check);
        // `timeout` sends its signal twice, and that is not a user who insists.
        send("TERM", &check);
        assert_eq!(check.wait().unwrap().code(), Some(2), "{signal}");
        let probe = format!("kill -0 {}", sandbox.text("pid"));
        assert!(!Command::new("sh").args(["-c", &probe]).output().unwrap().status.success());
        assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0, "{signal}");
    }
}

#[test]
fn a_verb_with_no_stop_flag_dies_of_the_signal_and_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;
    let sandbox = Sandbox::new();
    let entries = || fs::read_dir(sandbox.path("")).unwrap().count();
    // Nobody reads the pipe, so the verb waits with its other output begun.
    let mut verb = sandbox.command(&words("render A --backend soft -o a.png --dump /dev/stdout"));
    let mut verb = verb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut pipe = verb.stdout.take().unwrap();
    std::io::Read::read_exact(&mut pipe, &mut [0]).unwrap();
    assert_eq!(entries(), 1);
    send("TERM", &verb);
    assert_eq!((verb.wait().unwrap().signal(), entries()), (Some(15), 0));
}
