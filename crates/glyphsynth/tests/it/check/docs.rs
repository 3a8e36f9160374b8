//! Every command that the README and the docs show, typed into a shell in the order of its page.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::words;
use crate::sandbox::{Run, Sandbox, testdata};

/// Stands before the real binary, to keep whole tiers and the GPU from taking minutes. With
/// `PARSE_ONLY`, `--help` ends the verb once it has accepted the other arguments.
const GLYPHSYNTH: &str = r#"#!/bin/sh
[ -n "$PARSE_ONLY" ] && exec "$REAL" "$@" --help
case "$1: $* " in *" --shard"*) ;; check:* | export:*) set -- "$@" --shard 1/500 ;; esac
case "$1: $* " in
    *" --backend"* | *" --experiments"* | *" --loops"*) ;;
    check:*" --emulator"* | check:*" --actual"*) set -- "$@" --experiments 0 ;;
    check:* | render:* | replay:*) set -- "$@" --backend soft ;;
esac
exec "$REAL" "$@"
"#;

/// The reader's emulator, under any name. It is right if given a dump, and otherwise fails.
const EMULATOR: &str = r#"#!/bin/sh
for word; do
    case $word in *.gs) dump=$word ;; *.png) out="-o$word" ;; *.vram) out="--vram=$word" ;; esac
done
exec "$REAL" simulate "$dump" "$out"
"#;

/// Words that mean a window, a GPU, or a file that only the reader can have made.
const NOT_IN_CI: &[&str] =
    &[" view", " doctor", ".ttf", ".otf", " --actual ", "--backend wgpu", "--backend both"];
/// The verbs that only `cargo xtask` has. They need the checkout, and have tests of their own.
const TASKS: &[&str] = &["bench", "bless", "conformance", "mutate"];

/// A command, and the lines that the page shows it to print.
struct Shown {
    line: String,
    /// It stands in a sentence or a table, where it may have placeholders such as `DIR`.
    is_inline: bool,
    output: Vec<String>,
}

fn commands_in(page: &str) -> Vec<Shown> {
    let command = |text: &str, is_inline: bool| {
        let line = text.replacen("cargo xtask ", "glyphsynth ", 1);
        let is_ours = match words(&line)[..] {
            ["glyphsynth", verb, ref rest @ ..] => {
                !TASKS.contains(&verb) && (!is_inline || !rest.is_empty())
            }
            ["mkdir", ..] => !is_inline,
            _ => false,
        };
        is_ours.then_some(Shown { line, is_inline, output: Vec::new() })
    };
    let (mut shown, mut is_fenced, mut is_output) = (Vec::<Shown>::new(), false, false);
    for line in page.replace("\\\n", " ").lines() {
        if line.trim_start().starts_with("```") {
            (is_fenced, is_output) = (!is_fenced, false);
        } else if let Some(typed) = line.trim_start().strip_prefix("$ ") {
            is_output = command(typed, false).map(|it| shown.push(it)).is_some() && is_fenced;
        } else if let Some(last) = shown.last_mut().filter(|_| is_output) {
            last.output.push(line.to_owned());
        } else if is_fenced || line.starts_with("    ") {
            shown.extend(command(line.trim(), false));
        } else {
            shown.extend(line.split('`').skip(1).step_by(2).filter_map(|span| command(span, true)));
        }
    }
    shown
}

/// The files that the docs take a reader to have already.
fn readers_files() -> Sandbox {
    let sandbox = Sandbox::new();
    let hello = "version = 1\ntext = 'Hello'\n";
    let step = |n: usize| {
        format!("[[step]]\ntext = 'A'\nat = [8, 20]\ndraw = '{}'\n", ["libpfont", "sprite"][n % 2])
    };
    let game = (0..140)
        .map(step)
        .fold("version = 1\ncanvas = '640x448'\n".to_owned(), |all, it| all + &it);
    fs::create_dir(sandbox.path("my-scenes")).unwrap();
    for (name, text) in [
        ("fox.toml", hello),
        ("my-scenes/title.toml", hello),
        ("menu.txt", "A"),
        ("game.toml", &game),
    ] {
        fs::write(sandbox.path(name), text).unwrap();
    }
    fs::copy(testdata("fonts/small.pf"), sandbox.path("menu.pf")).unwrap();
    sandbox.ok(&words("render --scene game.toml --backend soft -o game.png --dump game.gs"));
    // Dumps are known by their contents.
    for name in ["game.gs.zst", "menu.gs.zst"] {
        fs::hard_link(sandbox.path("game.gs"), sandbox.path(name)).unwrap();
    }
    sandbox
}

fn write_script(path: PathBuf, text: &str) {
    fs::write(&path, text).unwrap();
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
}

/// What is wrong with the command, if anything.
fn type_in(shown: &Shown, folder: &Path, bin: &Path) -> Option<String> {
    let line = &shown.line;
    let emulator =
        line.split_once("--emulator ").and_then(|(_, rest)| rest.split_whitespace().next());
    let emulator = emulator.map(|name| name.trim_matches(['\'', '"']));
    let is_placeholder =
        |word: &str| word.len() < 12 && word.chars().all(|c| c.is_ascii_uppercase());
    if shown.is_inline
        && words(line).into_iter().any(|word| is_placeholder(word) || word.contains("..."))
    {
        return None;
    }
    let parse_only = NOT_IN_CI.iter().any(|word| line.contains(word))
        || emulator.is_some_and(|name| name.contains('/'))
        || (shown.is_inline && emulator.is_none());
    if let Some(name) = emulator.filter(|name| !parse_only && !bin.join(name).exists()) {
        symlink("emulator", bin.join(name)).unwrap();
    }

    let mut shell = Command::new("bash");
    shell.args(["-c", line]).current_dir(folder).env("REAL", env!("CARGO_BIN_EXE_glyphsynth"));
    shell.env("PATH", format!("{}:{}", bin.display(), std::env::var("PATH").unwrap()));
    let run = Run::of(shell.env("PARSE_ONLY", if parse_only { "yes" } else { "" }));
    // The stand-in may well fail a check. The command must not be refused.
    if run.status != Some(0) && (run.status != Some(1) || emulator.is_none()) {
        return Some(format!("`{line}` gave {:?}: {}", run.status, run.stderr));
    }
    let printed = words(&run.stdout).join(" ");
    let is_missing = |it: &&String| !it.contains("...") && !printed.contains(&words(it).join(" "));
    let missing =
        shown.output.iter().find(is_missing).filter(|_| !parse_only && emulator.is_none());
    missing.map(|missing| format!("`{line}` does not print `{missing}`"))
}

#[test]
fn every_command_in_the_docs_works_as_typed() {
    let root = PathBuf::from(testdata(".."));
    let mut pages = files::list(root.join("docs")).unwrap();
    pages.retain(|page| files::has_extension(page, &["md"]));
    pages.push(root.join("README.md"));

    let (files, tools) = (readers_files(), Sandbox::new());
    write_script(tools.path("glyphsynth"), GLYPHSYNTH);
    write_script(tools.path("emulator"), EMULATOR);
    let (mut faults, mut count) = (Vec::new(), 0);
    for page in pages {
        let (sandbox, commands) =
            (Sandbox::new(), commands_in(&fs::read_to_string(&page).unwrap()));
        let mut copy = Command::new("cp");
        copy.arg("-R").args([files.path("."), root.join("docs"), root.join("testdata")]);
        assert!(commands.is_empty() || copy.arg(sandbox.path("")).status().unwrap().success());
        count += commands.len();
        let wrong =
            commands.iter().filter_map(|it| type_in(it, &sandbox.path(""), &tools.path("")));
        faults
            .extend(wrong.map(|fault| format!("{}: {fault}", page.file_name().unwrap().display())));
    }
    assert!(faults.is_empty() && count > 40, "of {count} commands:\n{}", faults.join("\n"));
}
