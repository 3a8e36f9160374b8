//! The folder that a reduction leaves.

use std::io::Read;
use std::path::{Path, PathBuf};

use files::{Error, Output};
use inspect::Subject;
use judge::{diff_picture, encode_png};
use scene::{Fonts, Scene};
use serde_json::json;

use crate::reduction::Smallest;
use crate::{Culprit, Reduction, Symptom, page};

/// The version of `result.json`.
const VERSION: u32 = 1;

/// Every file that a reduction may write.
pub const FILES: [&str; 10] = [
    "reduced.gs",
    "reduced.toml",
    "reduced.png",
    "passing.toml",
    "passing.png",
    "expected.png",
    "actual.png",
    "difference.png",
    "index.html",
    "result.json",
];

impl Reduction {
    /// Writes it into `folder`, all or nothing, and returns the files.
    pub fn write(&self, subject: &Subject, folder: &Path) -> Result<Vec<PathBuf>, Error> {
        files::create_dir(folder)?;
        let mut contents = self.culprit.as_ref().map(|it| it.files(folder)).unwrap_or_default();
        let mut outputs = Vec::new();
        if let Some(culprit) = &self.culprit {
            let path = folder.join("reduced.gs");
            let written = culprit.write_dump(subject, outputs.push_mut(Output::create(&path)?))?;
            written.map_err(|error| Error::io(path, "write", &error))?;
        }
        let mut names: Vec<&str> = self
            .culprit
            .iter()
            .map(|_| "reduced.gs")
            .chain(contents.iter().map(|it| it.0))
            .collect();
        contents.push(("index.html", page::html(self, &names).into_bytes()));
        contents.push(("result.json", format!("{:#}\n", self.to_json(&names)).into_bytes()));
        for (name, bytes) in &contents {
            outputs.push_mut(Output::create(folder.join(name))?).append(bytes)?;
        }
        Output::commit_all(outputs)?;
        names.extend(["index.html", "result.json"]);
        Ok(names.into_iter().map(|name| folder.join(name)).collect())
    }

    fn to_json(&self, files: &[&str]) -> serde_json::Value {
        let culprit = self.culprit.as_ref();
        let origin = culprit.and_then(|it| it.origin.as_ref());
        json!({
            "version": VERSION,
            "source": self.source,
            "differs": self.differs(),
            "symptom": culprit.map(|it| if it.symptom == Symptom::Picture { "wrong picture" } else { "no picture" }),
            "message": self.headline(),
            "frame": origin.map(|it| it.frame),
            "draw": origin.map(|it| it.draw),
            "step": origin.map(|it| it.what),
            "suspects": culprit.map_or(&[][..], |it| &it.suspects),
            "explanation": culprit.map(|it| &it.summary),
            "evidence": culprit.map_or(&[][..], |it| &it.evidence),
            "vertices": culprit.and_then(Culprit::vertices),
            "original_texels": culprit.map(Culprit::has_original_texels),
            "runs": self.runs,
            "deterministic": !self.is_erratic,
            "interrupted": self.was_stopped,
            "notes": self.notes,
            "files": files,
        })
    }
}

impl Culprit {
    fn files(&self, folder: &Path) -> Vec<(&'static str, Vec<u8>)> {
        let mut files = vec![("expected.png", encode_png(&self.expected))];
        if let Some(actual) = &self.actual {
            files.push(("actual.png", encode_png(actual)));
            files.push(("difference.png", encode_png(&diff_picture(&self.expected, actual))));
        }
        let passing = self.passing.as_ref().map(|it| &it.scene);
        for (scene, [text, golden]) in [
            (self.scene(), ["reduced.toml", "reduced.png"]),
            (passing, ["passing.toml", "passing.png"]),
        ] {
            if let Some((scene, picture)) = scene.and_then(|scene| Some((scene, draw(scene)?))) {
                files.extend([
                    (text, scene.to_toml(folder).into_bytes()),
                    (golden, encode_png(&picture)),
                ]);
            }
        }
        files
    }

    /// The outer error is the original's, and the inner one the output's.
    fn write_dump(
        &self,
        subject: &Subject,
        output: &mut Output,
    ) -> Result<std::io::Result<()>, Error> {
        Ok(match &self.smallest {
            Smallest::Scene(example) => example.program.write_dump(output),
            Smallest::Program(it, _) => it.program().write_dump_from(it.memory(), output),
            Smallest::Whole => std::io::copy(subject.dump(|_| {})?.by_ref(), output).map(drop),
        })
    }
}

fn draw(scene: &Scene) -> Option<gs::Picture> {
    scene.build(&mut Fonts::new()).ok()?.run(gs_soft::Soft::new(), scene.profile).ok()
}
