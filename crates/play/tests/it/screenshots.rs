use gs::{Rect, Rgba};
use judge::capture::{find_frame, keepsake, resize};
use play::Pictures;

use super::*;

const BLACK: Rgba = Rgba::new(0, 0, 0, 255);

type Surround = fn(u32, u32) -> Rgba;

/// A title bar with lettering, a grey window, and a desktop at the right and below.
fn window(x: u32, y: u32) -> Rgba {
    match (x, y) {
        (230.., _) | (_, 150..) => noise(x, y),
        (_, ..12) => Rgba::new(20, 60, if (x * y) % 7 == 3 { 255 } else { 120 }, 255),
        _ => Rgba::new(200, 200, 200, 255),
    }
}

fn noise(x: u32, y: u32) -> Rgba {
    Rgba::from_ct32((x * 7919 + y * 104_729).wrapping_mul(0x9E37_79B1) | 0xFF << 24)
}

fn within(frame: &Picture, left: u32, top: u32, surround: Surround) -> (Picture, Rect) {
    let area = Rect::new(left, top, frame.width(), frame.height());
    let pixel =
        |x, y| if area.contains(x, y) { frame.pixel(x - left, y - top) } else { surround(x, y) };
    (Picture::from_fn(256, 192, pixel), area)
}

fn changed(frame: &Picture, pixel: impl Fn(u32, u32) -> Rgba) -> Picture {
    Picture::from_fn(frame.width(), frame.height(), pixel)
}

fn frames() -> impl Iterator<Item = (&'static str, &'static Picture)> {
    let all = suite::cases().iter().step_by(9).map(|case| (case.name(), case.expected()));
    all.filter(|(_, frame)| frame.width() <= 128 && frame.height() <= 96)
}

#[test]
fn a_right_frame_is_found_in_any_surround() {
    let surrounds: [(u32, u32, Surround); 4] =
        [(3, 27, |_, _| BLACK), (0, 0, |_, _| BLACK), (41, 20, window), (70, 33, noise)];
    for (name, frame) in frames() {
        for (left, top, surround) in surrounds {
            let (shot, _) = within(frame, left, top, surround);
            let found = find_frame(frame, &shot).and_then(|at| judge::capture::crop(&shot, at));
            assert_eq!(found.as_ref(), Some(frame), "{name} at {left},{top}");
        }
    }
}

#[test]
fn a_wrong_frame_is_found_by_its_outline() {
    for (name, right) in
        frames().filter(|(_, frame)| judge::distance(frame.pixel(0, 0).to_array(), [0; 4]) > 32)
    {
        let shifted = changed(right, |x, y| right.pixel(x.saturating_sub(1), y));
        for wrong in [shifted, changed(right, noise)] {
            let (shot, area) = within(&wrong, 41, 20, window);
            assert_eq!(find_frame(right, &shot), Some(area), "{name}");
        }
    }
}

#[test]
fn text_on_black_is_found_in_a_black_border() {
    let ink = |x, y| Rect::new(20, 10, 24, 9).contains(x, y);
    let text = Picture::from_fn(64, 32, |x, y| if ink(x, y) { noise(x, y) } else { BLACK });
    let (shot, area) = within(&text, 17, 90, |_, _| BLACK);
    assert_eq!(find_frame(&text, &shot), Some(area));
    let garbled = changed(&text, |x, y| if ink(x, y) { noise(y, x) } else { BLACK });
    let (shot, area) = within(&garbled, 96, 80, |_, _| BLACK);
    assert_eq!(find_frame(&text, &shot), Some(area));
}

#[test]
fn a_resized_frame_is_not_taken_for_a_bordered_one() {
    for (name, frame) in frames() {
        let (width, height) = (frame.width(), frame.height());
        for size in [(2 * width, 2 * height), (width, height + 16), (320, 240)] {
            assert_eq!(find_frame(frame, &resize(frame, size.0, size.1)), None, "{name} {size:?}");
        }
    }
}

#[test]
fn what_is_kept_of_a_screenshot_does_not_grow_with_the_screen() {
    let frame = case("texture-t4").expected();
    assert!(keepsake(frame, resize(frame, 1920, 1080)).bytes().len() <= 4 << 16);
    assert_eq!(keepsake(frame, resize(frame, 128, 64)), resize(frame, 128, 64));
}

#[test]
fn a_crop_and_a_scale_say_what_is_judged() {
    let (folder, right) = (tempfile::tempdir().unwrap(), case("texture-t4"));
    let doubled = resize(right.expected(), 128, 64);
    let (shot, area) = within(&doubled, 9, 14, window);
    save(folder.path().join("a.png"), judge::encode_png(&shot));
    let pieces = [piece("of another name", right)];
    let pictures = || Pictures::list(&folder.path().join("a.png"), &pieces).unwrap();

    assert_eq!(play(&pictures().scale(2), &pieces[0]).unwrap(), doubled);
    assert_eq!(play::parse_crop("9, 14,128,64"), Ok(area));
    assert_eq!(play(&pictures().crop(area), &pieces[0]).unwrap(), doubled);
    let outside = play(&pictures().crop(Rect { x: 200, ..area }), &pieces[0]).unwrap_err();
    assert!(outside.reason.contains("is 256x192, so the crop"), "{outside:?}");
    for bad in ["", "1,2,3", "1,2,0,4", "-1,2,3,4", "1,2,3,99999999999"] {
        assert!(play::parse_crop(bad).is_err(), "{bad}");
    }
}

#[test]
fn tga_and_ppm_are_read() {
    let (folder, right) = (tempfile::tempdir().unwrap(), case("texture-t4"));
    let pixels = right.expected().bytes().as_chunks::<4>().0;
    let rgb = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]);
    let bgr_from_below = pixels.rchunks(64).flatten().flat_map(|&[r, g, b, _]| [b, g, r]);
    let tga = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 64, 0, 32, 0, 24, 0].into_iter();
    save(folder.path().join("a.tga"), tga.chain(bgr_from_below).collect::<Vec<_>>());
    save(
        folder.path().join("b.ppm"),
        "P6\n# x\n64 32\n255\n".bytes().chain(rgb).collect::<Vec<_>>(),
    );
    let pieces = [piece("a", right), piece("b", right)];
    let pictures = Pictures::list(folder.path(), &pieces).unwrap();
    assert!(pieces.iter().all(|piece| &play(&pictures, piece).unwrap() == right.expected()));
}
