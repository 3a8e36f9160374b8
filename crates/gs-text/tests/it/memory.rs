//! Frame, CLUT and cache within 4 MiB.

use font::Font;
use gs::{Picture, Rgba};
use gs_text::{Canvas, Error, Point};

use crate::support::{Job, one_glyph};

fn ink(picture: &Picture) -> usize {
    let background = Rgba { a: 255, ..Canvas::DEFAULT_BACKGROUND }.to_array();
    picture.bytes().chunks(4).filter(|&pixel| pixel != background).count()
}

#[test]
fn the_cache_gives_way_to_a_large_frame_and_never_lies_under_it() {
    let small = ink(&Job::new(Font::builtin(), "Hello").picture());
    // 376 pages end at the menu's CLUT; 377 pass it; 510 leave one page of cache.
    for (width, height) in [(512, 1504), (832, 928), (1920, 544)] {
        let job =
            Job::new(Font::builtin(), "Hello").with(|j| j.canvas = Canvas::new(width, height));
        assert_eq!(ink(&job.picture()), small, "{width}x{height}");
    }
}

#[test]
fn a_canvas_that_cannot_fit_is_refused() {
    let paint = |text, width, height| {
        Job::new(Font::builtin(), text).with(|j| j.canvas = Canvas::new(width, height)).paint()
    };
    for (width, height) in [(0, 1), (1, 0), (2049, 1), (1, u32::MAX)] {
        assert_eq!(paint("A", width, height).unwrap_err(), Error::CanvasSize(width, height));
    }
    assert!(matches!(paint("A", 1024, 1024), Err(Error::Memory { frame: 512, cache: 2, .. })));
    assert!(matches!(paint("", 2048, 2048), Err(Error::Memory { frame: 2048, cache: 0, .. })));
    paint("", 1024, 1024).unwrap();
}

#[test]
fn the_cache_grows_for_a_large_glyph_in_every_format_and_style() {
    for (mode, [width, height]) in
        [[1022, 1022], [700, 30], [30, 700], [500, 90], [300, 300]].into_iter().enumerate()
    {
        let font = one_glyph(mode, [width, height], [1.0; 2], [0, 0, 0, width, 0, -height, width]);
        let job = Job::new(&font, "A").with(|job| job.at = Point::new(1.0, 1.0));
        let job = job.with(|job| job.canvas = Canvas::new(width as u32 + 2, 702));
        let area = width as usize * height.min(701) as usize;
        assert_eq!((ink(&job.picture()), ink(&job.sprites().picture())), (area, area));
    }
}

#[test]
fn a_glyph_that_cannot_fit_is_named() {
    let metrics = [0, 9, 0, 9, 9, 0, 9];
    for (mode, size) in [(0, [1023, 8]), (0, [8, 1023]), (4, [1022, 1022])] {
        let font = one_glyph(mode, size, [1.0; 2], metrics);
        let error = Job::new(&font, "A").paint().unwrap_err();
        assert!(matches!(error, Error::GlyphTooLarge(..)), "{error}");
        assert!(error.to_string().contains("U+0041"));
    }
    let font = one_glyph(4, [100, 100], [1.0; 2], metrics);
    let job = Job::new(&font, "A").with(|job| job.canvas.cache_pages = Some(2));
    assert!(matches!(job.paint(), Err(Error::CacheTooSmall(_, _, 2))));
}
