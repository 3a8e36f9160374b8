//! Comparing pictures, and keeping goldens.

use gs::{Picture, Rgba};
use harness::{Blessed, Golden, Tolerance, compare, diff_picture};

/// A grey picture whose second row is brighter by `errors`.
fn picture(errors: [u8; 3]) -> Picture {
    Picture::from_fn(3, 2, |x, y| Rgba::new(100, 100 + errors[x as usize] * y as u8, 100, 255))
}

#[test]
fn a_tolerance_allows_levels_everywhere_and_some_pixels_beyond() {
    let (expected, actual) = (picture([0; 3]), picture([1, 2, 9]));
    let passes =
        |levels, pixels| compare(&expected, &actual, Tolerance::new(levels, pixels)).is_none();
    assert!(passes(9, 0) && passes(2, 1) && passes(0, 3));
    assert!(!passes(8, 0) && !passes(1, 1) && !passes(0, 2));
    let mismatch = compare(&expected, &actual, Tolerance::new(1, 0)).unwrap();
    assert_eq!(mismatch.to_string(), "2 pixels differ, by up to 9; 1,1 is 646664, not 646464");
}

#[test]
fn alpha_is_ignored_and_size_is_not() {
    let clear = Picture::from_fn(3, 2, |_, _| Rgba::new(100, 100, 100, 0));
    assert_eq!(compare(&picture([0; 3]), &clear, Tolerance::EXACT), None);
    let turned = Picture::from_fn(2, 3, |_, _| Rgba::new(100, 100, 100, 0));
    let mismatch = compare(&clear, &turned, Tolerance::new(255, u32::MAX)).unwrap();
    assert_eq!(mismatch.to_string(), "the picture is 2x3, not 3x2");
    assert_eq!(diff_picture(&clear, &turned).pixel(2, 2), Rgba::new(255, 0, 255, 255));
}

#[test]
fn a_diff_lights_up_even_one_level() {
    let diff = diff_picture(&picture([0; 3]), &picture([0, 1, 0]));
    assert!(diff.pixel(0, 1).r < 128 && diff.pixel(1, 1).r == 255);
}

#[test]
fn blessing_writes_only_what_changed_and_orphans_are_found() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("v1.2.gs.zst");
    let golden = Golden::beside(&source);
    assert_eq!(golden.path(), folder.path().join("v1.2.png"));
    let outcomes = [[0; 3], [0; 3], [1; 3]].map(|errors| golden.bless(&picture(errors)).unwrap());
    assert_eq!(outcomes, [Blessed::New, Blessed::Unchanged, Blessed::Changed]);
    assert_eq!(golden.read().unwrap(), picture([1; 3]));
    assert_eq!(Golden::orphans(folder.path()).unwrap(), [golden.path()]);
    files::write(source, "").unwrap();
    assert!(Golden::orphans(folder.path()).unwrap().is_empty());
}
