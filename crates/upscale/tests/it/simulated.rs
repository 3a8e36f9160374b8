//! The upscale tier under simulated upscalers, whose flaws follow from how each one samples.

use scene::Tier;
use suite::Case;
use upscale::{Kind, Scale};

use crate::renderer::{Renderer, enlarged, smoothed};
use crate::support::{ideal, kinds, scale};

/// What samples that start at the native one do to a scene.
fn with_plain_samples(name: &str) -> Option<Kind> {
    let has = |word: &str| name.contains(word);
    let stays_in_cell = ["-edge-", "offset-nearest", "-inset-", "-clamped-", "-margin-", "-fan-"];
    match () {
        () if stays_in_cell.into_iter().any(has) || has("gutter-sprite-offset") => None,
        () if has("upscale-box-") => Some(Kind::Seam),
        () if has("-short-") || has("-gutter-") => Some(Kind::Clipped),
        () => Some(Kind::Bleed),
    }
}

fn check(case: &Case, scale: Scale) {
    let (name, program) = (case.name(), case.program());
    let ideal = ideal(program, scale);
    let at = format!("{name} at {scale}x");
    assert_eq!(ideal.skip_reason(), None, "{at}");
    for good in
        [ideal.picture(), &enlarged(ideal.native(), scale), &smoothed(ideal.native(), scale)]
    {
        assert_eq!(kinds(&ideal, good), [], "{at}");
    }
    // The simulation draws in parts, so it cannot draw from its own frames.
    if name.ends_with("off-screen") {
        return;
    }
    let found = |renderer: Renderer| kinds(&ideal, &renderer.draw(program, scale));
    assert_eq!(found(Renderer::CAREFUL), [], "{at}");

    let plain = Vec::from_iter(with_plain_samples(name));
    // A filtered sample a quarter of a pixel out sees a quarter of the wrong texel: too little.
    let is_slight = scale.get() == 2 && name.ends_with("bilinear");
    for renderer in [Renderer::PLAIN, Renderer::HALF_PIXEL] {
        let found = found(renderer);
        assert!(found == plain || (is_slight && found.is_empty()), "{at}, {renderer:?}: {found:?}");
    }
    // Keeping to the cell cures all but a quad that ends short.
    let rounded = if name.contains("-short") { plain } else { Vec::new() };
    assert_eq!(found(Renderer::ROUND_SPRITE), rounded, "{at}");

    if !name.contains("-flat-") {
        let pixels =
            [[1.0, 0.0], [0.0, -1.0], [-2.0, 1.0]][(name.len() + scale.get() as usize) % 3];
        assert_eq!(found(Renderer { pixels, ..Renderer::CAREFUL }), [Kind::Shifted], "{at}");
    }
    // A plain tile looks the same with its texture moved.
    if !name.contains("upscale-box-") && !name.contains("-fan-") {
        let found = found(Renderer { texels: [-1.0, 0.0], ..Renderer::CAREFUL });
        assert!(found.contains(&Kind::Shifted) && !found.contains(&Kind::Wrong), "{at}: {found:?}");
    }
}

fn tier() -> impl Iterator<Item = &'static Case> {
    suite::all().iter().filter(|case| case.tier() == Tier::Upscale)
}

#[test]
fn each_scene_shows_just_the_flaws_of_each_upscaler() {
    assert!(tier().count() > 40);
    let scales = [2, 3, 4, 2, 3, 5, 2, 3, 4, 2, 3, 6, 2, 3, 4, 2, 3, 7, 2, 3, 4, 2, 8];
    tier().zip(scales.into_iter().cycle()).for_each(|(case, times)| check(case, scale(times)));
}

#[test]
#[ignore = "takes a minute"]
fn and_so_at_every_scale() {
    tier().for_each(|case| Scale::all().for_each(|scale| check(case, scale)));
}
