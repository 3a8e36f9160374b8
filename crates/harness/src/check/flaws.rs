//! The findings of an upscaled check: one for each kind of flaw.

use diagnose::Finding;
use judge::Mismatch;
use trial::Outcome;
use upscale::{Flaw, Kind, Scale};

const MAX_EVIDENCE: usize = 4;

/// The most harmful kind comes first, and within it the scene where it is most widespread.
pub(super) fn findings(outcomes: &[Outcome], scale: Scale) -> Vec<Finding> {
    let finding = |&kind: &Kind| {
        let shown =
            outcomes.iter().filter_map(|outcome| Some((outcome, flaw(outcome, kind.name())?)));
        let mut shown: Vec<_> = shown.collect();
        shown.sort_by_key(|(outcome, flaw)| (outcome.listed, std::cmp::Reverse(flaw.count())));
        shown.first()?;
        let sentence =
            |(outcome, flaw): &(&Outcome, &Flaw)| format!("In {}, {flaw}.", outcome.name());
        let evidence = shown.iter().take(MAX_EVIDENCE).map(sentence).collect();
        let scenes = shown.iter().map(|(outcome, _)| outcome.name().to_owned()).collect();
        Some(Finding::stated(kind.name(), kind.explanation(), evidence, Some(kind.cure()), scenes))
    };
    wrong_scale(outcomes, scale).into_iter().chain(Kind::ALL.iter().filter_map(finding)).collect()
}

fn wrong_scale(outcomes: &[Outcome], scale: Scale) -> Option<Finding> {
    let sizes = outcomes.iter().filter_map(|outcome| match outcome.difference()?.mismatch {
        Mismatch::Size { expected, actual } => Some((outcome, expected, actual)),
        _ => None,
    });
    let (first, (width, height), (wide, high)) = sizes.clone().next()?;
    let (native_width, native_height) = (width / scale.get(), height / scale.get());
    let times = wide / native_width.max(1);
    let guess = match times {
        _ if (wide, high) != (times * native_width, times * native_height) => String::new(),
        1 => " That is its native size.".into(),
        _ => format!(" That is {times} times its native size."),
    };
    Some(Finding::stated(
        "wrong scale",
        format!("The frames are not {scale} times their native size, so they were not judged."),
        vec![format!("{} came at {wide}x{high}, not {width}x{height}.{guess}", first.name())],
        Some(
            "Give the emulator the scale that --upscale names; {scale} in its command stands for \
             it. Save the displayed rectangle at that size, unstretched, or name it with --crop.",
        ),
        sizes.map(|(outcome, ..)| outcome.name().to_owned()).collect(),
    ))
}

/// The scene's flaw of the kind with this name.
pub(super) fn flaw<'a>(outcome: &'a Outcome, name: &str) -> Option<&'a Flaw> {
    outcome.notes.upscaled.as_ref()?.flaws.iter().find(|flaw| flaw.kind().name() == name)
}
