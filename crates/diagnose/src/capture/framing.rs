//! Pictures that were resized or padded on their way to the file.

use gs::Picture;

use crate::finding::{Finding, scenes};
use judge::{Mismatch, distance};
use trial::{Difference, Outcome, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Framing {
    Stretched,
    Upscaled,
    Bordered,
    Cropped,
}

/// One finding for all such pictures, named after the commonest case.
pub(crate) fn find(outcomes: &[Outcome]) -> Option<Finding> {
    let misframed: Vec<_> = outcomes.iter().filter(|at| at.status() == Status::Misframed).collect();
    let pairs = misframed.iter().filter_map(|outcome| outcome.difference());
    let cases: Vec<_> = pairs.map(|at| (classify(at), at)).collect();
    let share = |framing| cases.iter().filter(|case| case.0 == framing).count();
    let all = [Framing::Cropped, Framing::Bordered, Framing::Upscaled, Framing::Stretched];
    let framing = all.into_iter().max_by_key(|&framing| share(framing))?;
    let (_, example) = cases.iter().find(|case| case.0 == framing)?;

    let (name, explanation, cure) = match framing {
        Framing::Stretched => (
            "stretched frame",
            "The frame was resized to another shape, usually 4:3, before it was saved.",
            "Save the displayed rectangle pixel for pixel. For pcsx2-gsrunner, pass `-ini \
             exact.ini` (`glyphsynth export` writes it), which sets ScreenshotSize = 2; \
             test_run_dumps.py cannot pass it.",
        ),
        Framing::Upscaled => (
            "upscaled frame",
            "The frame was drawn or saved at a multiple of its size.",
            "To judge upscaled text, add `--upscale N`, for a whole N from 2 to 8. Otherwise \
             render at native resolution, without supersampling (`-upscale 1` for \
             pcsx2-gsrunner), and save the frame unscaled.",
        ),
        Framing::Bordered => (
            "bordered frame",
            "The picture has a border, and no frame of the right size could be found in it.",
            "Turn off scaling, and say where the frame is with `--crop X,Y,W,H`. Or save only the \
             rectangle that DISPLAY describes (ScreenshotSize = 2 in PCSX2), or write memory to \
             {vram}.",
        ),
        Framing::Cropped => (
            "cropped frame",
            "The picture is smaller than the frame: it was cropped, shrunk, or is one field.",
            "Turn off cropping and deinterlacing, and save the whole rectangle that DISPLAY \
             describes, or write memory to {vram}.",
        ),
    };
    let [(width, height), (wide, high)] = sizes(example);
    let mut evidence = vec![format!(
        "{} came at the wrong size, such as {wide}x{high} for {width}x{height}, and could not be \
         judged.",
        scenes(misframed.len()),
    )];
    evidence.extend(misframed.iter().find_map(|outcome| scale_to_ask_for(outcome)));
    Some(Finding { evidence, cure: Some(cure), ..Finding::new(name, explanation, misframed) })
}

/// The size that was expected, and the size that came, of which only a small copy may be kept.
fn sizes(difference: &Difference) -> [(u32, u32); 2] {
    match difference.mismatch {
        Mismatch::Size { expected, actual } => [expected, actual],
        _ => [&difference.answers[0], &difference.actual].map(|at| (at.width(), at.height())),
    }
}

/// The flag that would fit a picture of a whole multiple of the native size.
fn scale_to_ask_for(outcome: &Outcome) -> Option<String> {
    let [expected, (wide, high)] = sizes(outcome.difference()?);
    // With `--upscale`, what is expected is larger than the native frame.
    let native = outcome.trial.program().and_then(|program| program.display().size());
    let (width, height) = native.unwrap_or(expected);
    match (1..=8).find(|scale| (scale * width, scale * height) == (wide, high))? {
        1 => Some(
            "That is the native size: have the emulator upscale, or leave out `--upscale`.".into(),
        ),
        scale => Some(format!(
            "That is {scale} times the native size: run again with `--upscale {scale}`."
        )),
    }
}

fn classify(difference: &Difference) -> Framing {
    let (expected, actual) = (&difference.answers[0], &difference.actual);
    let [(width, height), (wide, high)] = sizes(difference);
    // Resizing keeps a picture's corners roughly as they were; a border replaces some.
    let corners = |picture: &Picture| {
        let (right, bottom) = (picture.width() - 1, picture.height() - 1);
        [(right, 0), (0, bottom), (right, bottom)].map(|(x, y)| picture.pixel(x, y).to_array())
    };
    let differs = |&(a, b): &([u8; 4], [u8; 4])| distance(a, b) > 8;
    let new_corners = corners(expected).into_iter().zip(corners(actual)).filter(differs).count();
    let is_four_to_three = (3 * wide).abs_diff(4 * high) < 4;
    if wide <= width && high <= height && !is_four_to_three {
        Framing::Cropped
    } else if new_corners >= 2 && wide >= width && high >= height {
        Framing::Bordered
    } else if u64::from(wide) * u64::from(height) == u64::from(high) * u64::from(width) {
        Framing::Upscaled
    } else {
        Framing::Stretched
    }
}
