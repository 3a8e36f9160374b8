//! Scenes as files, for tools that we cannot run ourselves.

use std::path::Path;

use gs::{Picture, Psm};
use play::{Packets, Purpose};
use serde_json::{Value, json};
use trial::Trial;

use super::{Check, Error};
use crate::{Program, encode_png};

/// The version of `manifest.json`.
const VERSION: u32 = 1;
/// The size of an export is reckoned from this many of its scenes.
const SAMPLE: usize = 3;

/// The settings under which PCSX2 saves every frame, unscaled and unblurred.
const EXACT_INI: &str = "\
[EmuCore/GS]
ScreenshotSize = 2
deinterlace_mode = 1
pcrtc_antiblur = false
SkipDuplicateFrames = false
";

/// What to export beside each scene's packets and expected picture. By default, plain dumps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// A dump of each scene.
    pub dumps: bool,
    /// The dumps are compressed with zstd.
    pub compress: bool,
    /// A PS2 program for each scene, and one for each tier.
    pub programs: bool,
    /// The programs keep their last frame on the screen, and never exit.
    pub stay: bool,
}

impl Default for Export {
    fn default() -> Self {
        Self { dumps: true, compress: false, programs: false, stay: false }
    }
}

/// Takes a file's path within the folder, and what writes its bytes.
type Sink<'a> = dyn FnMut(&str, &Contents<'_>) -> Result<(), Error> + 'a;
type Contents<'a> = dyn Fn(&mut dyn std::io::Write, &Path) -> Result<(), Error> + 'a;

impl Check {
    /// Writes the chosen scenes into `folder` as dumps, as `docs/emulators.md` describes.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.export_as(folder, Export::default()).map(drop)
    }

    /// Writes the chosen scenes into `folder`, and says which have no program or packets, and why.
    pub fn export_as(&self, folder: impl AsRef<Path>, how: Export) -> Result<Vec<String>, Error> {
        let (folder, chosen) = (folder.as_ref(), self.chosen()?);
        let mut roles = self.roles();
        for trial in &chosen {
            let role = format!("the export of {}", trial.name);
            Paths::of(trial, how).all().for_each(|path| _ = roles.output(folder.join(path), &role));
        }
        let tiers = tiers(&chosen).into_iter().map(|tier| program_of(tier, 0));
        for name in
            tiers.filter(|_| how.programs).chain(["manifest.json", "exact.ini"].map(Into::into))
        {
            roles.output(folder.join(name), "the export");
        }
        roles.check()?;

        files::create_dir(folder)?;
        let scenes = self.each(|trial| {
            write_scene(trial, how, &mut |path, contents| {
                let path = folder.join(path);
                files::create_dir(path.parent().unwrap_or(folder))?;
                let mut output = files::Output::create(&path)?;
                contents(&mut output, &path)?;
                Ok(output.commit()?)
            })
        })?;
        let (scenes, left_out): (Vec<_>, Vec<_>) = scenes.into_iter().unzip();
        let programs = if how.programs { write_tiers(&chosen, how, folder)? } else { Vec::new() };
        files::write(folder.join("exact.ini"), EXACT_INI)?;
        let manifest = json!({ "version": VERSION, "scenes": scenes, "programs": programs });
        files::write(folder.join("manifest.json"), format!("{manifest:#}\n"))?;
        Ok(left_out.into_iter().flatten().collect())
    }

    /// About how many bytes [`export_as`](Self::export_as) would write.
    pub fn export_size(&self, how: Export) -> Result<u64, Error> {
        let chosen = self.chosen()?;
        let sample: Vec<_> = chosen.iter().step_by(chosen.len().div_ceil(SAMPLE).max(1)).collect();
        let mut counter = Counter(0);
        for trial in &sample {
            write_scene(trial, how, &mut |path, contents| contents(&mut counter, path.as_ref()))?;
        }
        Ok(counter.0 * chosen.len() as u64 / sample.len().max(1) as u64)
    }
}

/// Where one scene's files go.
struct Paths {
    dump: Option<String>,
    elf: Option<String>,
    gif: String,
    expected: String,
    alternative: String,
    /// The console's replayer reads only uncompressed dumps.
    console_settings: Option<String>,
}

impl Paths {
    fn of(Trial { name, .. }: &Trial, how: Export) -> Self {
        let is_plain = how.dumps && !how.compress;
        Self {
            dump: how.dumps.then(|| format!("{name}.gs{}", if is_plain { "" } else { ".zst" })),
            elf: how.programs.then(|| format!("{name}.elf")),
            gif: format!("packets/{name}.gif"),
            expected: format!("expected/{name}.png"),
            alternative: format!("expected/{name}.console.png"),
            console_settings: is_plain.then(|| format!("console/{name}/gs-dump-runner-2.txt")),
        }
    }

    fn all(self) -> impl Iterator<Item = String> {
        let some = [self.dump, self.elf, self.console_settings].into_iter().flatten();
        some.chain([self.gif, self.expected, self.alternative])
    }
}

fn purpose(how: Export) -> Purpose {
    if how.stay { Purpose::Show } else { Purpose::Print }
}

/// Writes one scene's files. Returns its entry in the manifest, and why any was left out.
fn write_scene(
    trial: &Trial,
    how: Export,
    sink: &mut Sink<'_>,
) -> Result<(Value, Option<String>), Error> {
    let (paths, piece) = (Paths::of(trial, how), trial.piece());
    let expected = trial.expected()?.map_or_else(|| trial.draw_golden(), Ok)?;
    // A golden that the model did not draw has no counterpart in another profile.
    let answers = Some(trial.answers()?).filter(|answers| answers.first() == Some(&expected));
    let other = answers.into_iter().flatten().find(|answer| *answer != expected);
    let packets = Packets::of(&piece)?;
    let elf = packets.as_ref().ok().filter(|_| how.programs).map(|it| it.to_elf(purpose(how)));
    let left_out = packets.as_ref().err().or(elf.as_ref().and_then(|elf| elf.as_ref().err()));
    let left_out =
        left_out.map(|why| format!("{} is not exported in every form: {}", trial.name, why.reason));

    if let Some(path) = &paths.dump {
        sink(path, &|output, to| piece.write_dump_as_named(to, output))?;
    }
    let mut write = |path: Option<String>, bytes: Option<&[u8]>| {
        let Some((path, bytes)) = path.zip(bytes) else { return Ok(None) };
        let failed = |to: &Path, error| files::Error::io(to, "write", &error).into();
        sink(&path, &|output, to| output.write_all(bytes).map_err(|error| failed(to, error)))?;
        Ok::<_, Error>(Some(path))
    };
    let bare = packets.as_ref().ok().filter(|_| !piece.tests_display()).map(Packets::bytes);
    let settings = trial.program().and_then(|program| console_settings(&trial.name, program));
    let entry = json!({
        "name": trial.name,
        "description": trial.description,
        "tier": trial.tier.name(),
        "tolerance": { "levels": trial.tolerance.levels, "pixels": trial.tolerance.pixels },
        "frame": frame(trial, &expected),
        "dump": paths.dump,
        "elf": write(paths.elf, elf.and_then(Result::ok).as_deref())?,
        "gif": write(Some(paths.gif), bare)?,
        "expected": write(Some(paths.expected), Some(&encode_png(&expected)))?,
        "alternative": write(Some(paths.alternative), other.as_ref().map(encode_png).as_deref())?,
        "console_settings": write(paths.console_settings, settings.as_ref().map(String::as_bytes))?,
    });
    Ok((entry, left_out))
}

/// A dump has no one frame: its picture is whatever it displays last.
fn frame(trial: &Trial, expected: &Picture) -> Value {
    let frame = trial.program().map(|program| program.frame);
    json!({
        "fbp": frame.map(|frame| frame.base.page().0),
        "fbw": frame.map(|frame| frame.width.0),
        "psm": frame.map(|frame| frame.psm.name()),
        "width": expected.width(),
        "height": expected.height(),
    })
}

fn tiers(chosen: &[&Trial]) -> Vec<&'static str> {
    let mut names: Vec<_> = chosen.iter().map(|trial| trial.tier.name()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

fn program_of(tier: &str, part: usize) -> String {
    if part == 0 { format!("all-{tier}.elf") } else { format!("all-{tier}-{}.elf", part + 1) }
}

/// Writes the programs that play a whole tier, and returns their entries in the manifest.
fn write_tiers(chosen: &[&Trial], how: Export, folder: &Path) -> Result<Vec<Value>, Error> {
    let mut entries = Vec::new();
    for tier in tiers(chosen) {
        let mut all = Vec::new();
        for trial in chosen.iter().filter(|trial| trial.tier.name() == tier) {
            let packets = Packets::of(&trial.piece())?.ok();
            all.extend(packets.filter(|packets| packets.to_elf(purpose(how)).is_ok()));
        }
        for (part, elf) in Packets::to_programs(&all, purpose(how)).into_iter().enumerate() {
            let path = program_of(tier, part);
            files::write(folder.join(&path), elf)?;
            entries.push(json!({ "tier": tier, "elf": path }));
        }
    }
    Ok(entries)
}

/// Tells `gs-dump-runner-2` to save the frame at the first vsync, if that is the whole picture.
fn console_settings(name: &str, program: &Program) -> Option<String> {
    let Program { frame, width, height, .. } = program;
    let name = name.rsplit('/').next()?;
    // PSMCT24 lies as PSMCT32 does.
    (matches!(frame.psm, Psm::Ct32 | Psm::Ct24) && program.screen.is_none()).then(|| {
        format!(
            "mode: vsync\nnum: 1\nbwpx: {}\npsm: PSM_32\nblock: {}\nx: 0\ny: 0\nwidth: {width}\n\
             height: {height}\nfilename_dump: {name}.gs\nfilename_save: {name}.bmp\n",
            frame.width.pixels(),
            frame.base.0,
        )
    })
}

/// Counts the bytes that are written to it.
struct Counter(u64);

impl std::io::Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
