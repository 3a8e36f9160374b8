//! A user's own scene files and dumps.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use files::{Encoding, has_extension};
use judge::{Golden, Tolerance};
use scene::{Fonts, Scene, Tier};
use suite::Case;

use crate::{Source, Trial, tolerance};

/// Marks the folder of a report's own dumps and scenes, which are not the user's.
pub const REPORT_MARK: &str = ".glyphsynth-report";

/// What was read.
#[derive(Default)]
pub struct Contents {
    /// The scenes and dumps.
    pub trials: Vec<Trial>,
    /// Every file that they are read from.
    pub inputs: Vec<PathBuf>,
    /// The inputs, but for the goldens.
    pub sources: files::Roles,
    /// What their author should be told.
    pub warnings: Vec<String>,
}

/// Reads each of `paths`: a folder with all below it, a scene file, a dump, or the name of a
/// built-in scene. `encoding` is that of scene files that are not in Unicode.
pub fn read(
    paths: &[impl AsRef<Path>],
    encoding: Option<Encoding>,
) -> Result<Contents, files::Error> {
    let mut reader = Reader { encoding, ..Reader::default() };
    paths.iter().try_for_each(|path| reader.any(path.as_ref()))?;
    let Reader { mut contents, fonts, .. } = reader;
    contents.inputs.extend(fonts.files().map(Path::to_owned));
    fonts.declare(&mut contents.sources);
    Ok(contents)
}

/// The files in and below `folder`, but for those that a report has put there.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>, files::Error> {
    let mut paths = files::list(folder)?;
    let folders: HashSet<_> = paths.iter().filter_map(|path| path.parent()).collect();
    let is_reports = |inner: &&Path| *inner != folder && inner.join(REPORT_MARK).exists();
    let reports: Vec<_> = folders.into_iter().filter(is_reports).map(Path::to_owned).collect();
    paths.retain(|path| !reports.iter().any(|report| path.starts_with(report)));
    Ok(paths)
}

#[derive(Default)]
struct Reader {
    contents: Contents,
    fonts: Fonts,
    encoding: Option<Encoding>,
    /// The file that each golden, and each name, belongs to.
    goldens: HashMap<PathBuf, PathBuf>,
    names: HashMap<String, PathBuf>,
}

impl Reader {
    fn any(&mut self, path: &Path) -> Result<(), files::Error> {
        if path.is_dir() {
            return self.folder(path);
        }
        let file = gs_dump::file_of(path);
        match path.to_str().filter(|_| !file.exists()).and_then(Case::named) {
            Some(case) => self.add(path, Trial::built_in(case)),
            None if !file.exists() && path.extension().is_none() => Err(files::Error::new(
                path,
                "there is no such file, folder or built-in scene; `check --list` names those",
            )),
            None => self.file(file.parent().unwrap_or(file), path),
        }
    }

    fn folder(&mut self, folder: &Path) -> Result<(), files::Error> {
        let before = self.contents.trials.len();
        // Scene files come first, so that a dump of one of them can be told from a rival.
        let mut paths = list(folder)?;
        paths.sort_by_key(|path| !has_extension(path, &["toml"]));
        for path in paths {
            // A zip may hold anything, such as a font. Its golden says that it is meant.
            let is_zipped = has_extension(&path, &["zip"]) && Golden::beside(&path).path().exists();
            let is_named = has_extension(&path, &["toml"]) || gs_dump::name::stem(&path).is_some();
            let opens = || has_extension(&path, &["zip"]) && gs_dump::Reader::open(&path).is_ok();
            if is_named || opens() {
                self.file(folder, &path)?;
            } else if is_zipped && let Err(error) = gs_dump::Reader::open(&path) {
                self.contents.warnings.push(format!("{error}; it is left out"));
            }
        }
        self.contents.trials[before..].sort_by(|a, b| a.path().cmp(&b.path()));
        if self.contents.trials.len() == before {
            let cause = "holds no scene file (.toml) and no dump (.gs, .gs.xz, .gs.zst, .zip)";
            return Err(files::Error::new(folder, cause));
        }
        Ok(())
    }

    fn file(&mut self, folder: &Path, path: &Path) -> Result<(), files::Error> {
        let file = gs_dump::file_of(path);
        // A dump that is chosen from a zip has its golden beside the zip.
        let golden = Golden::beside(file.with_file_name(path.file_name().unwrap_or_default()));
        self.contents.inputs.extend([file.to_owned(), golden.path().to_owned()]);
        self.contents.sources.input(file, format!("the input {}", file.display()));
        if let Some(other) = self.goldens.get(golden.path()) {
            let scene = self.contents.trials.iter().find(|trial| trial.path() == Some(other));
            if other == path || scene.is_some_and(|scene| is_dump_of(path, scene)) {
                return Ok(());
            }
            let (golden, other) = (golden.path().display(), other.display());
            let cause = format!("would share the golden {golden} with {other}; rename one");
            return Err(files::Error::new(path, cause));
        }
        self.goldens.insert(golden.path().to_owned(), path.to_owned());
        let name = name_of(folder, golden.path());
        let trial = match has_extension(path, &["toml"]) {
            true => self.scene(name, path.to_owned(), golden)?,
            false => self.dump(name, path.to_owned(), golden)?,
        };
        self.add(path, trial)
    }

    fn add(&mut self, path: &Path, trial: Trial) -> Result<(), files::Error> {
        match self.names.insert(trial.name.clone(), path.to_owned()) {
            None => self.contents.trials.push(trial),
            Some(other) if other == path => {}
            Some(other) => {
                let (name, other) = (trial.name, other.display());
                let cause = format!("is called {name}, as {other} is; name the folder above both");
                return Err(files::Error::new(path, cause));
            }
        }
        Ok(())
    }

    fn scene(
        &mut self,
        name: String,
        path: PathBuf,
        golden: Golden,
    ) -> Result<Trial, files::Error> {
        let encoding = legacy_encoding(&path, self.encoding);
        let scene = Scene::open(&path, encoding)?;
        let program = scene.build(&mut self.fonts).map_err(|e| files::Error::new(&path, e))?;
        let warnings = program.warnings.iter().map(|text| format!("{}: {text}", path.display()));
        self.contents.warnings.extend(warnings);
        let Scene { description, tier, tolerance, profile, .. } = scene;
        let source = Source::Scene { path, golden, program: program.into(), profile, encoding };
        Ok(Trial { name, description, tier, tolerance, source })
    }

    fn dump(&mut self, name: String, path: PathBuf, golden: Golden) -> Result<Trial, files::Error> {
        // So that a file that is no dump is refused here, and is not held against an emulator.
        gs_dump::Reader::open(&path)?;
        let stated = tolerance::beside(&golden);
        let mut tolerance = Tolerance::EXACT;
        if stated.exists() {
            tolerance = tolerance::read(&stated)?;
            self.contents.sources.input(&stated, format!("the input, the tolerance of {name}"));
            self.contents.inputs.push(stated);
        }
        let source = Source::Dump { path, golden };
        Ok(Trial { name, description: String::new(), tier: Tier::Core, tolerance, source })
    }
}

/// Whether `path` holds just what `render --dump` or `reduce` writes for the scene.
fn is_dump_of(path: &Path, scene: &Trial) -> bool {
    let (mut wanted, mut found) = (Vec::new(), Vec::new());
    scene.program().is_some_and(|program| program.write_dump(&mut wanted).is_ok())
        && gs_dump::open(path)
            .is_ok_and(|dump| dump.take(wanted.len() as u64 + 1).read_to_end(&mut found).is_ok())
        && found == wanted
}

/// `encoding`, unless the file is plainly UTF-8: a folder may hold some of each.
pub fn legacy_encoding(path: &Path, encoding: Option<Encoding>) -> Option<Encoding> {
    let is_utf8 = |bytes: Vec<u8>| !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();
    encoding.filter(|_| !(path.is_file() && files::read(path, 4 * files::MIB).is_ok_and(is_utf8)))
}

/// The path from the folder, with forward slashes and no extension.
fn name_of(folder: &Path, golden: &Path) -> String {
    let path = golden.strip_prefix(folder).unwrap_or(golden).with_extension("");
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
