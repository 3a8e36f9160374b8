//! `cargo xtask bless`: makes the software model's pictures the goldens.

use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail};
use glyphsynth::{Outcome, ui};
use harness::scene::{Fonts, Scene};
use harness::{Blessed, Golden};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the scenes whose names, such as eviction/one-page, contain one of these
    #[arg(value_name = "NAME")]
    filters: Vec<String>,
    /// The folder of scenes [default: testdata/scenes]
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let folder = args.dir.unwrap_or_else(|| crate::root().join("testdata").join("scenes"));
    files::guard_inputs();
    let (scenes, siblings): (Vec<_>, Vec<_>) =
        Scene::files_in(&folder)?.into_iter().partition(|(path, _)| {
            let name = name(path, &folder);
            args.filters.is_empty() || args.filters.iter().any(|filter| name.contains(filter))
        });
    if scenes.is_empty() {
        bail!(files::Error::new(&folder, "no scene file matches"));
    }

    // All are drawn before any is written, so that one broken scene changes nothing.
    let mut fonts = Fonts::new();
    let pictures = scenes.iter().map(|(path, _)| draw(path, &mut fonts));
    let pictures = pictures.collect::<anyhow::Result<Vec<_>>>()?;
    let mut roles = files::Roles::new();
    for (path, golden) in &siblings {
        // Built only to learn its fonts' files. If it is broken, that is not this run's concern.
        let _ = Scene::open(path, None).map(|scene| scene.build(&mut fonts));
        roles.input(golden.path(), format!("the golden of {}", path.display()));
    }
    for (path, golden) in &scenes {
        roles.output(golden.path(), format!("the golden of {}", path.display()));
    }
    for (path, _) in scenes.iter().chain(&siblings) {
        roles.input(path, format!("the input {}", path.display()));
    }
    fonts.declare(&mut roles);
    roles.check()?;
    let (_, goldens): (Vec<_>, Vec<Golden>) = scenes.into_iter().unzip();

    let mut unchanged = 0;
    for (golden, picture) in goldens.iter().zip(&pictures) {
        match golden.bless(picture)? {
            Blessed::New => ui::good("new", name(golden.path(), &folder)),
            Blessed::Changed => ui::good("changed", name(golden.path(), &folder)),
            Blessed::Unchanged => unchanged += 1,
        }
    }
    for orphan in Golden::orphans(&folder)? {
        ui::bad("orphan", format_args!("{} has no scene; delete it", name(&orphan, &folder)));
    }
    let (total, written) = (goldens.len(), goldens.len() - unchanged);
    ui::say(format_args!("{written} of {total} goldens written in {}", folder.display()));
    Ok(Outcome::Success)
}

fn draw(path: &Path, fonts: &mut Fonts) -> anyhow::Result<gs::Picture> {
    let scene = Scene::open(path, None)?;
    let program = scene.build(fonts).map_err(|error| files::Error::new(path, error))?;
    let picture = program.run(gs_soft::Soft::new(), scene.profile);
    picture.map_err(|error| anyhow!(files::Error::new(path, error)))
}

fn name(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/")
}
