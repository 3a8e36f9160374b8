//! The command that a report shows, to run a scene again as it was run now.

use std::env;
use std::path::Path;

use harness::BackendChoice;

use super::args::{Args, Stated};

/// Every word that bears on one scene's result. The report adds the choice of scene.
pub(super) fn words(args: &Args, backend: Option<BackendChoice>) -> Vec<String> {
    let tolerance = args.tolerance.map(|stated| match stated {
        Stated::Fixed(tolerance) => format!("{},{}", tolerance.levels, tolerance.pixels),
        Stated::Proposed => "proposed".into(),
    });
    let allowed: Vec<_> = args.allowances().map(|allowance| allowance.name()).collect();
    let options = [
        ("--emulator", args.emulator.as_ref().map(ToString::to_string)),
        ("--timeout", args.timeout.map(|time| time.as_secs_f64().to_string())),
        ("--actual", args.actual.as_deref().map(argument)),
        ("--upscale", args.upscale.map(|scale| scale.to_string())),
        ("--allow", Some(allowed.join(",")).filter(|names| !names.is_empty())),
        ("--crop", args.crop.map(|at| format!("{},{},{},{}", at.x, at.y, at.width, at.height))),
        ("--backend", backend.map(|choice| choice.to_string())),
        ("--encoding", args.encoding.map(|encoding| encoding.to_string())),
        ("--tolerance", tolerance),
    ];
    let mut words = program();
    words.push("check".into());
    words.extend(args.paths.iter().map(|path| argument(path)));
    for (option, value) in options.into_iter().chain(args.scenes.random_options()) {
        words.extend(value.into_iter().flat_map(|value| [option.to_owned(), value]));
    }
    words
}

/// `glyphsynth` if a shell would find this very program so, and otherwise what started it.
fn program() -> Vec<String> {
    let own = env::current_exe().and_then(|path| path.canonicalize()).ok();
    let name = format!("glyphsynth{}", env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH").unwrap_or_default();
    let found =
        env::split_paths(&folders).find_map(|folder| folder.join(&name).canonicalize().ok());
    let is_xtask = own.as_deref().and_then(Path::file_stem).is_some_and(|stem| stem == "xtask");
    match env::args_os().next() {
        _ if is_xtask && env::var_os("CARGO").is_some() => vec!["cargo".into(), "xtask".into()],
        Some(typed) if found.is_none() || found != own => vec![argument(typed.as_ref())],
        _ => vec!["glyphsynth".into()],
    }
}

/// A path that cannot be taken for an option.
fn argument(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.starts_with('-') { format!("./{text}") } else { text.into_owned() }
}
