//! The suite as files, for tools that we cannot run ourselves.

use std::path::Path;

use gs::Psm;
use serde_json::{Value, json};

use super::{Check, Error};
use crate::write_png;
use suite::Case;
use trial::Source;

/// The version of `manifest.json`.
const VERSION: u32 = 1;

/// The settings under which PCSX2 saves every frame, unscaled and unblurred.
const EXACT_INI: &str = "\
[EmuCore/GS]
ScreenshotSize = 2
deinterlace_mode = 1
pcrtc_antiblur = false
SkipDuplicateFrames = false
";

impl Check {
    /// Writes the chosen scenes of the suite into `folder`, as `docs/emulators.md` describes.
    pub fn export(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        self.chosen()?;
        files::create_dir(folder)?;
        files::create_dir(folder.join("expected"))?;
        let scenes = self.each(|trial| match trial.source {
            Source::BuiltIn(case) => Ok(export(case, folder)?),
            _ => Err(Error::Usage("only the built-in suite can be exported".into())),
        })?;
        files::write(folder.join("exact.ini"), EXACT_INI)?;
        let manifest = json!({ "version": VERSION, "scenes": scenes });
        Ok(files::write(folder.join("manifest.json"), format!("{manifest:#}\n"))?)
    }
}

/// Writes one scene's files, and returns its entry in the manifest.
fn export(case: &Case, folder: &Path) -> Result<Value, files::Error> {
    let (name, program) = (case.name(), case.program());
    let dump = format!("{name}.gs");
    let mut output = files::Output::create(folder.join(&dump))?;
    case.write_dump(&mut output).map_err(|e| files::Error::io(folder.join(&dump), "write", &e))?;
    output.commit()?;

    let expected = format!("expected/{name}.png");
    write_png(folder.join(&expected), case.expected())?;
    let other = case.answers().iter().find(|&answer| answer != case.expected());
    let alternative = other.map(|picture| {
        let path = format!("expected/{name}.console.png");
        write_png(folder.join(&path), picture).map(|()| path)
    });

    let settings = format!("console/{name}/gs-dump-runner-2.txt");
    files::create_dir(folder.join("console").join(name))?;
    files::write(folder.join(&settings), console_settings(case))?;

    Ok(json!({
        "name": name,
        "description": case.description(),
        "tier": case.tier().name(),
        "tolerance": { "levels": case.tolerance().levels, "pixels": case.tolerance().pixels },
        "frame": {
            "fbp": program.frame.base.page().0,
            "fbw": program.frame.width.0,
            "psm": program.frame.psm.name(),
            "width": program.width,
            "height": program.height,
        },
        "dump": dump,
        "expected": expected,
        "alternative": alternative.transpose()?,
        "console_settings": settings,
    }))
}

/// Tells `gs-dump-runner-2` to save the frame at the first vsync.
fn console_settings(case: &Case) -> String {
    let (name, program) = (case.name(), case.program());
    let (frame, width, height) = (program.frame, program.width, program.height);
    // The suite's frames are all PSMCT32 or PSMCT24, which lies the same way.
    assert!(matches!(frame.psm, Psm::Ct32 | Psm::Ct24));
    format!(
        "mode: vsync\nnum: 1\nbwpx: {}\npsm: PSM_32\nblock: {}\nx: 0\ny: 0\nwidth: {width}\n\
         height: {height}\nfilename_dump: {name}.gs\nfilename_save: {name}.bmp\n",
        frame.width.pixels(),
        frame.base.0,
    )
}
