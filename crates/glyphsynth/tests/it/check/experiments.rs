//! What the diagnosis adds to a check: suspects, the smallest scenes, a budget, and allowances.

use std::fs;

use super::words;
use crate::check_emulator::stand_in;
use crate::sandbox::Sandbox;

#[test]
fn a_finding_has_its_suspects_everywhere_and_a_smallest_scene_that_fails_again() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o {png} --mutant TEX0.CPSM:bit1=1");
    let check = |options| [&words(options)[..], &["--emulator", &emulator]].concat();
    let run = sandbox.fails(&check(
        "check texture-t4 texture-ct32 --experiments 80 --report r --json j --markdown m",
    ));
    assert_eq!(sandbox.json("j")["diagnosis"][0]["suspects"][0], "TEX0.CPSM");
    for text in [run.stdout, sandbox.text("m"), sandbox.text("r/index.html")] {
        assert!(text.contains("TEX0.CPSM"), "{text}");
    }
    let pair = "check r/attachments/texture-t4-fails.toml r/attachments/texture-t4-passes.toml --experiments 0";
    let again = sandbox.fails(&check(pair));
    assert!(again.stdout.contains("1 of 2 scenes failed") && again.stdout.contains("-fails: "));
}

#[cfg(unix)]
#[test]
fn experiments_keep_to_their_budget_and_a_green_job_makes_none() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o \"$2\" --mutant TEX0.CPSM:bit1=1").replace("{dump}", "\"$1\"");
    fs::write(sandbox.path("emu.sh"), format!("echo >> runs; {emulator}")).unwrap();
    fs::write(sandbox.path("known"), "texture-t4").unwrap();
    for (options, allowed) in
        [("--experiments 0", 1..=1), ("--experiments 5", 2..=6), ("--expect-fail known", 1..=1)]
    {
        fs::write(sandbox.path("runs"), "").unwrap();
        let mut check =
            sandbox.command(&["check", "texture-t4", "--emulator", "sh emu.sh {dump} {png}"]);
        check.args(words(options)).output().unwrap();
        assert!(allowed.contains(&sandbox.text("runs").len()), "{options}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_during_the_experiments_leaves_a_report_of_what_is_known() {
    let sandbox = Sandbox::new();
    let emulator = stand_in("-o \"$2\" --mutant TEX0.CPSM:bit1=1").replace("{dump}", "\"$1\"");
    let script = format!("mkdir once || {{ kill -INT $PPID; exec sleep 600; }}; {emulator}");
    fs::write(sandbox.path("emu.sh"), script).unwrap();
    let check = [
        "check",
        "texture-t4",
        "--json",
        "j",
        "--timeout",
        "600",
        "--emulator",
        "sh emu.sh {dump} {png}",
    ];
    assert!(sandbox.fails(&check).stdout.contains("was interrupted"));
    assert_eq!(sandbox.json("j")["diagnosis"][0]["scene"], "texture-t4");
}

#[test]
fn the_first_tier_says_what_to_implement_next() {
    let emulator = stand_in("-o {png} --fault nibble-order");
    let check = words(
        "check --tier first --filter *-[nh][ie]* --filter *sprite --experiments 0 --emulator",
    );
    let run = Sandbox::new().fails(&[&check[..], &[&emulator]].concat());
    let first = run.stdout.lines().find(|line| line.starts_with("first-")).unwrap();
    let next = format!("Next to implement, for {} (step", first.split(':').next().unwrap());
    assert!(run.stdout.contains(&next), "{run:#?}");
}

#[test]
fn a_random_failure_is_shrunk_and_saved_as_a_scene() {
    let sandbox = Sandbox::new();
    let [wrong, right] =
        [" --mutant RGBAQ.R:bit6=0", ""].map(|it| stand_in(&format!("-o {{png}}{it}")));
    let check = words("check --tier random --seed 3 --count 1 --experiments 80 --emulator");
    assert!(
        sandbox.fails(&[&check[..], &[&wrong]].concat()).stdout.contains("saved random-failures")
    );
    sandbox.fails(&["check", "random-failures", "--experiments", "0", "--emulator", &wrong]);
    sandbox.ok(&["check", "random-failures", "--emulator", &right]);
}

#[test]
fn allow_passes_its_own_kind_of_difference_and_no_other() {
    let sandbox = Sandbox::new();
    let [slight, grave] =
        ["low-colour", "nibble-order"].map(|it| stand_in(&format!("-o {{png}} --fault {it}")));
    let scenes = [harness::faults::Kind::named("low-colour").unwrap().scene(), "texture-t4"];
    let check = |emulator, allow| {
        [&["check", "--experiments", "0", "--allow", allow, "--emulator", emulator], &scenes[..]]
            .concat()
    };
    sandbox.fails(&check(&slight, "float-z"));
    assert!(
        sandbox
            .ok(&check(&slight, "float-z,low-colour"))
            .stdout
            .contains("only by --allow low-colour")
    );
    sandbox.fails(&check(&grave, "gpu"));
    sandbox.refuses(&check(&grave, "bugs"), &["rounding", "gpu"]);
}
