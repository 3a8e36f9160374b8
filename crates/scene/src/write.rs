//! Writes a scene file.

use std::fmt::Display;
use std::path::{Component, Path, PathBuf};

use gs_text::Options;
use toml_writer::ToTomlValue;

use super::value::{FILTERS, STYLES, TIERS, hex, name_of, psm_name};
use super::{Scene, Step, TextRun, VERSION, write_raw};

pub(super) fn scene(scene: &Scene, folder: &Path) -> String {
    let mut out = Lines::default();
    out.put("version", Some(VERSION));
    out.settings(scene);
    match &scene.steps[..] {
        [Step::Text(run)] => out.text_run(run, folder),
        steps => out.steps(steps, folder),
    }
    out.0
}

#[derive(Default)]
struct Lines(String);

impl Lines {
    fn put(&mut self, key: &str, value: Option<impl Display>) {
        self.0.extend(value.map(|value| format!("{key} = {value}\n")));
    }

    fn quote(&mut self, key: &str, value: Option<impl Display>) {
        self.put(key, value.map(|value| value.to_string().to_toml_value()));
    }

    fn settings(&mut self, scene: &Scene) {
        let usual = Scene::default();
        self.quote("description", unless(&scene.description, &usual.description));
        self.quote("tier", unless(scene.tier, usual.tier).map(|tier| name_of(TIERS, tier)));
        let tolerance = unless(scene.tolerance, usual.tolerance);
        let table =
            tolerance.map(|t| format!("{{ levels = {}, pixels = {} }}", t.levels, t.pixels));
        self.put("tolerance", table);
        self.quote("profile", unless(scene.profile, scene.tier.profile()));
        self.quote("canvas", scene.canvas.map(|(width, height)| format!("{width}x{height}")));
        self.quote("frame", unless(scene.frame, usual.frame).map(psm_name));
        self.quote("background", unless(scene.background, usual.background).map(hex));
        self.put("cache-pages", scene.cache_pages);
        let show = |(page, width): (gs::Page, gs::BufferWidth)| {
            format!("{{ page = {}, width = {} }}", page.0, width.0)
        };
        self.put("show", scene.show.map(show));
    }

    fn steps(&mut self, mut steps: &[Step], folder: &Path) {
        while let Some(step) = steps.first() {
            self.0 += "\n[[step]]\n";
            let used = match step {
                Step::Text(run) => {
                    self.text_run(run, folder);
                    1
                }
                _ => write_raw::step(&mut self.0, steps),
            };
            steps = &steps[used..];
        }
    }

    fn text_run(&mut self, run: &TextRun, folder: &Path) {
        self.quote("text", Some(&run.text));
        self.quote("font", run.font.as_ref().map(|font| relative(font, folder)));
        self.put("face", unless(run.open.face, 0));
        self.quote("code-page", run.open.code_page);
        self.quote("encoding", run.open.encoding);
        self.put("allow-outside-pages", unless(run.open.allow_outside_pages, false));
        self.quote("psm", run.psm);

        let (options, usual) = (run.options, Options::default());
        self.quote("draw", unless(options.style, usual.style).map(|style| name_of(STYLES, style)));
        self.quote("filter", options.filter.map(|filter| name_of(FILTERS, filter)));
        self.put("scale", unless(options.scale, usual.scale).map(|scale| format!("{scale:?}")));
        self.put("slant", unless(options.slant, usual.slant).map(|slant| format!("{slant:?}")));
        self.put("rotate", unless(options.rotate, usual.rotate).map(|turn| format!("{turn:?}")));
        self.quote("tint", unless(options.tint, usual.tint).map(hex));
        self.put("at", run.at.map(|at| format!("{:?}", [at.x, at.y])));
        self.put("shadow", unless(options.shadow, usual.shadow));
        self.put("kerning", unless(options.kerning, usual.kerning));
    }
}

fn unless<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}

/// The way from `folder` to `file`, with forward slashes. Absolute if they share only the root.
fn relative(file: &Path, folder: &Path) -> String {
    // Links are resolved in folders, where they change what `..` means. The file keeps its name.
    let resolve = |folder: &Path| {
        let folder = Path::new(".").join(folder);
        folder.canonicalize().or_else(|_| std::path::absolute(&folder)).unwrap_or(folder)
    };
    let (from, to) = (resolve(folder), resolve(super::folder_of(file)));
    let to = to.join(file.file_name().unwrap_or_default());
    let shared: Vec<_> =
        from.components().zip(to.components()).take_while(|(a, b)| a == b).collect();
    let way = if shared.iter().any(|(part, _)| matches!(part, Component::Normal(_))) {
        let up = from.components().skip(shared.len()).map(|_| Component::ParentDir);
        up.chain(to.components().skip(shared.len())).collect::<PathBuf>()
    } else {
        std::path::absolute(file).unwrap_or(to.clone())
    };
    way.to_string_lossy().replace('\\', "/")
}
