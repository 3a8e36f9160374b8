//! A finding's pair of smallest scenes, one that fails and one that passes.

use std::fmt::{self, Write};

use diagnose::{Example, Smallest};
use judge::diff_picture;

use super::Page;
use crate::check::report::examples;
use crate::check::report::markup::escaped;

impl Page<'_> {
    /// `origin` is the scene that was shrunk.
    pub(super) fn write_smallest(&mut self, origin: &str, smallest: &Smallest) -> fmt::Result {
        let Smallest { failing, passing, history, .. } = smallest;
        self.write_example(
            "The smallest scene that fails",
            &format!("{origin}-fails"),
            failing,
            None,
        )?;
        if let Some(passing) = passing {
            let name = format!("{origin}-passes");
            self.write_example("The nearest one that passes", &name, passing, Some(failing))?;
        }
        history.iter().try_for_each(|history| {
            writeln!(
                self,
                "<details class=\"smallest\"><summary>How the wrong pixel should have come \
                 about</summary><pre>{}</pre></details>",
                escaped(history.trim_end())
            )
        })
    }

    /// The lines that `other` lacks are marked.
    fn write_example(
        &mut self,
        title: &str,
        name: &str,
        example: &Example,
        other: Option<&Example>,
    ) -> fmt::Result {
        let open = if other.is_none() { " open" } else { "" };
        writeln!(self, "<details class=\"smallest\"{open}><summary>{title}</summary>")?;
        let Example { expected, actual, .. } = example;
        match actual {
            Some(actual) => {
                let diff = diff_picture(expected, actual);
                self.write_pictures(&[
                    ("expected", expected),
                    ("actual", actual),
                    ("difference", &diff),
                ])?;
            }
            None => self.write_pictures(&[("expected", expected)])?,
        }
        let other = other.map(|other| other.scene.to_toml(""));
        write!(self, "<pre class=\"source\">")?;
        for line in example.scene.to_toml("").lines() {
            match other.as_ref().is_some_and(|other| other.lines().all(|it| it != line)) {
                true => writeln!(self, "<mark>{}</mark>", escaped(line))?,
                false => writeln!(self, "{}", escaped(line))?,
            }
        }
        writeln!(self, "</pre>")?;
        if let Some([scene, golden, dump]) = self.attach(name, example) {
            writeln!(
                self,
                "<p>Download <a download href=\"{scene}\">the scene file</a>, <a download \
                 href=\"{golden}\">its golden</a> or <a download href=\"{dump}\">the dump</a></p>"
            )?;
        }
        writeln!(self, "</details>")
    }

    fn attach(&mut self, name: &str, example: &Example) -> Option<[String; 3]> {
        let (files, mut dump) = (self.attachments.as_mut()?, Vec::new());
        example.program.write_dump(&mut dump).ok()?;
        let ([scene, golden], dump) = (examples::files(example), files.pack(&dump).ok()?);
        Some(files.add(name, [scene, golden, ("gs.zst", dump)]))
    }
}
