//! A user's own scene files and dumps.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::trial::{Source, Trial};
use files::has_extension;
use judge::{Golden, Tolerance};
use scene::{Fonts, Scene, Tier};

/// What a folder holds.
#[derive(Default)]
pub struct Contents {
    /// Its scenes and dumps.
    pub trials: Vec<Trial>,
    /// Every file that they are read from.
    pub inputs: Vec<PathBuf>,
    /// The inputs, but for the goldens.
    pub sources: files::Roles,
    /// What their author should be told.
    pub warnings: Vec<String>,
}

/// Reads the scene files and dumps in and below `folder`.
pub fn read(folder: &Path) -> Result<Contents, files::Error> {
    if folder.is_file() {
        return Err(files::Error::new(folder, "is a file; name the folder, and filter by name"));
    }
    let (mut contents, mut fonts) = (Contents::default(), Fonts::new());
    let mut owners = HashMap::new();
    for path in files::list(folder)? {
        let is_scene = has_extension(&path, &["toml"]);
        if !is_scene && !is_dump(&path) {
            continue;
        }
        let golden = Golden::beside(&path);
        if let Some(other) = owners.insert(golden.path().to_owned(), path.clone()) {
            let (golden, other) = (golden.path().display(), other.display());
            let cause = format!("would share the golden {golden} with {other}; rename one");
            return Err(files::Error::new(path, cause));
        }
        contents.inputs.extend([path.clone(), golden.path().to_owned()]);
        contents.sources.input(&path, format!("the input {}", path.display()));
        let name = name_of(folder, golden.path());
        let trial = match is_scene {
            true => scene(name, path, golden, &mut fonts, &mut contents.warnings)?,
            false => dump(name, path, golden)?,
        };
        contents.trials.push(trial);
    }
    if contents.trials.is_empty() {
        let cause = "holds no scene file (.toml) and no dump (.gs, .gs.xz, .gs.zst)";
        return Err(files::Error::new(folder, cause));
    }
    contents.inputs.extend(fonts.files().map(Path::to_owned));
    fonts.declare(&mut contents.sources);
    Ok(contents)
}

fn is_dump(path: &Path) -> bool {
    let packed = has_extension(path, &["xz", "zst"]);
    has_extension(&if packed { path.with_extension("") } else { path.to_owned() }, &["gs"])
}

/// The path from the folder, with forward slashes and no extension.
fn name_of(folder: &Path, golden: &Path) -> String {
    let path = golden.strip_prefix(folder).unwrap_or(golden).with_extension("");
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

fn scene(
    name: String,
    path: PathBuf,
    golden: Golden,
    fonts: &mut Fonts,
    warnings: &mut Vec<String>,
) -> Result<Trial, files::Error> {
    let scene = Scene::open(&path, None)?;
    let program = scene.build(fonts).map_err(|error| files::Error::new(&path, error))?;
    warnings.extend(program.warnings.iter().map(|text| format!("{}: {text}", path.display())));
    let Scene { description, tier, tolerance, profile, .. } = scene;
    let source = Source::Scene { path, golden, program: program.into(), profile };
    Ok(Trial { name, description, tier, tolerance, source })
}

fn dump(name: String, path: PathBuf, golden: Golden) -> Result<Trial, files::Error> {
    // So that a file that is no dump is refused here, and is not held against an emulator.
    gs_dump::Reader::new(files::open(&path)?).map_err(|error| files::Error::new(&path, error))?;
    let (tier, tolerance, source) = (Tier::Core, Tolerance::EXACT, Source::Dump { path, golden });
    Ok(Trial { name, description: String::new(), tier, tolerance, source })
}
