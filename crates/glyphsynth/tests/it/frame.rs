//! What every verb shares: version, completions, colour and pipes.

use crate::sandbox::{Run, Sandbox};

#[test]
fn the_version_is_the_package_version() {
    let run = Sandbox::new().ok(&["--version"]);
    assert_eq!(run.stdout.trim(), concat!("glyphsynth ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn every_shell_gets_completions_and_no_file_is_made() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "PowerShell", "elvish"] {
        assert!(sandbox.ok(&["completions", shell]).stdout.contains("completions"));
        assert!(!sandbox.path(shell).exists());
    }
    sandbox.refuses(&["completions", "csh"], &["csh", "bash"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for args in [&["completions", "bash"][..], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(Sandbox::new().command(args).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    }
}

#[test]
fn no_color_outranks_forced_colour() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["completions", "csh"]);
    command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
    assert!(Run::of(&mut command).stderr.contains('\x1b'));
    assert!(!Run::of(command.env("NO_COLOR", "1")).stderr.contains('\x1b'));
}

#[test]
fn a_usage_error_spells_out_terminal_escapes() {
    Sandbox::new().refuses(&["\x1b[2J"], &["\\u{1b}[2J"]);
}
