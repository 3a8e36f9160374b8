//! Real text, through the glyph cache.

use font::ColorMode;
use gs::Rgba;
use gs::reg::Filter;
use gs_text::{Point, Style};

use super::List;
use crate::probe::BACKDROP;
use judge::Tolerance;
use scene::{Fonts, Scene, Step, TextRun};

/// As `FILTERED_GRADIENT`, with room for colour and alpha to be off together.
const FILTERED_TEXT: Tolerance = Tolerance::new(40, 4);
/// PSMCT24 glyphs have hard edges, at which the console's shortfall is worth more than that.
const FILTERED_HARD_TEXT: Tolerance = Tolerance::new(40, 8);

pub(super) fn add(list: &mut List) {
    for (style, name, shapes) in
        [(Style::Libpfont, "fan", "libpfont's fans"), (Style::Sprite, "sprite", "sprites")]
    {
        let mut text = |detail: &str, about: &str, filter, edit: &dyn Fn(&mut TextRun)| {
            let mut run = TextRun::new("Sphinx!");
            run.at = Some(Point::new(4.0, 22.0));
            (run.options.style, run.options.filter) = (style, Some(filter));
            edit(&mut run);
            let about = format!("Text drawn as {shapes}, {about}.");
            add_scene(list, format!("text-{name}-{detail}"), about, vec![run], None);
        };
        for &mode in ColorMode::ALL.iter() {
            let format = format!("in PSM{}", mode.to_string().to_uppercase());
            let mut styled = |detail, about, filter, scale| {
                let edit = |run: &mut TextRun| (run.psm, run.options.scale) = (Some(mode), scale);
                text(&format!("{mode}-{detail}"), &format!("{format}, {about}"), filter, &edit);
            };
            styled("nearest", "unfiltered", Filter::Nearest, [1.0, 1.0]);
            styled("bilinear", "filtered at texel centres", Filter::Bilinear, [1.0, 1.0]);
            styled("scaled", "filtered and scaled by 1.2 by 0.8", Filter::Bilinear, [1.2, 0.8]);
        }
        text("doubled", "unfiltered at twice the size", Filter::Nearest, &|run| {
            (run.text, run.at) = ("Rex".into(), Some(Point::new(4.0, 31.0)));
            run.options.scale = [2.0, 2.0];
        });
        text("between-pixels", "from a pen between pixels", Filter::Bilinear, &|run| {
            run.at = Some(Point::new(4.3125, 22.1875));
        });
        text("slanted", "leaning to the right", Filter::Bilinear, &|run| run.options.slant = 0.3);
        text("rotated", "turned by five degrees", Filter::Bilinear, &|run| {
            run.options.rotate = 5.0;
        });
        text("tinted", "in a translucent orange", Filter::Nearest, &|run| {
            run.options.tint = Rgba::new(0x90, 0x50, 0x18, 0x60);
        });
    }
    add_cache_scenes(list);
}

fn add_cache_scenes(list: &mut List) {
    let run = |text: &str, mode, x| {
        let mut run = TextRun::new(text);
        (run.psm, run.at) = (Some(mode), Some(Point::new(x, 22.0)));
        run.options.style = Style::Sprite;
        run
    };
    let about = "A glyph cache of two cells, which are overwritten between the letters.";
    let runs = vec![run("Quartz", ColorMode::Ct32, 4.0)];
    add_scene(list, "text-eviction".into(), about.into(), runs, Some(1));

    let about = "Latin, Greek and Cyrillic in three formats, which take turns in one cache.";
    let runs = vec![
        run("Ag", ColorMode::T4, 4.0),
        run("Ωλ", ColorMode::T8, 32.0),
        run("Жя", ColorMode::Ct16, 60.0),
    ];
    add_scene(list, "text-three-formats".into(), about.into(), runs, None);
}

fn add_scene(list: &mut List, name: String, about: String, runs: Vec<TextRun>, pages: Option<u32>) {
    let filtered = runs.iter().any(|run| run.options.filter == Some(Filter::Bilinear));
    let is_hard = runs.iter().any(|run| run.psm == Some(ColorMode::Ct24));
    let mut scene = Scene::default();
    (scene.canvas, scene.background, scene.cache_pages) = (Some((96, 32)), BACKDROP, pages);
    scene.steps = runs.into_iter().map(Step::Text).collect();
    let program = scene.build(&mut Fonts::new()).expect("the built-in font fits");
    let tolerance = match (filtered, is_hard) {
        (true, true) => FILTERED_HARD_TEXT,
        (true, false) => FILTERED_TEXT,
        (false, _) => Tolerance::EXACT,
    };
    list.program(name, about, program).within(tolerance);
}
