//! Real text in libpfont's fans, whose margins and region clamps leave only an offset to get wrong.

use gs::reg::Filter;
use gs_text::{Point, Style};
use judge::Tolerance;
use program::Program;
use scene::{Fonts, Scene, Step, TextRun, Tier};

use super::{NIGHT, SCREEN};
use crate::Case;
use crate::scenes::List;

/// Only a check at native size uses this: colour and alpha may each be a sixteenth of a texel off.
const FILTERED: Tolerance = Tolerance::new(40, 4);

pub(super) fn add(list: &mut List) {
    let mut text = |name: &str, about: &str, filter, edit: fn(&mut TextRun)| {
        let about = format!("Text for upscaling in libpfont's fans, {about}.");
        let tolerance = if filter == Filter::Bilinear { FILTERED } else { Tolerance::EXACT };
        let case = Case::new(format!("upscale-fan-{name}"), about, Tier::Upscale, move || {
            program(filter, edit)
        });
        list.0.push_mut(case).within(tolerance);
    };
    text("nearest", "unfiltered", Filter::Nearest, |_| {});
    text("bilinear", "filtered", Filter::Bilinear, |_| {});
    text("between-pixels", "from a pen between pixels", Filter::Bilinear, |run| {
        run.at = Some(Point::new(5.3125, 21.6875));
    });
    text("scaled", "scaled by 0.8 by 1.2", Filter::Bilinear, |run| run.options.scale = [0.8, 1.2]);
    text("slanted", "leaning to the right", Filter::Bilinear, |run| run.options.slant = 0.3);
    text("rotated", "turned by three degrees", Filter::Bilinear, |run| run.options.rotate = 3.0);
}

fn program(filter: Filter, edit: fn(&mut TextRun)) -> Program {
    let mut run = TextRun::new("Help, fjord!");
    run.at = Some(Point::new(5.0, 21.0));
    (run.options.style, run.options.filter) = (Style::Libpfont, Some(filter));
    edit(&mut run);
    let mut scene = Scene::default();
    (scene.canvas, scene.background) = (Some((SCREEN.width, SCREEN.height)), NIGHT);
    scene.steps = vec![Step::Text(run)];
    scene.build(&mut Fonts::new()).expect("the built-in font fits")
}
