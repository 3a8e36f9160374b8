//! Which glyph goes to which cell, and when.

use font::Font;
use gs::reg::{Address, Clamp, Tex0, TrxPos};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Job, one_glyph, reference};

/// The corner of each glyph's cell.
fn cells(job: &Job<'_>) -> Vec<(u16, u16)> {
    job.writes(Address::CLAMP_1)
        .into_iter()
        .skip(1)
        .map(|v| (Clamp(v).minu(), Clamp(v).minv()))
        .collect()
}

#[test]
fn pages_are_arranged_by_their_largest_divisor_up_to_the_root() {
    let font = one_glyph(0, [32, 40], [1.0; 2], [0, 30, 0, 9, 9, 0, 9]);
    for (pages, across) in [(1, 1), (6, 2), (7, 1), (9, 3), (12, 3), (16, 4)] {
        let job = Job::new(&font, "A").with(|job| job.canvas.cache_pages = Some(pages));
        let grid = job.paint().unwrap().1.grids[0];
        assert_eq!(grid.buffer().pages_per_row(), across);
        assert_eq!(grid.cells().len() as u32, (across * 128 / 40) * (pages / across * 128 / 44));
        let last = |address| *job.writes(address).last().unwrap();
        assert!(grid.is_bound(Tex0(last(Address::TEX0_1)), Clamp(last(Address::CLAMP_1))));
    }
}

#[test]
fn cells_fill_row_by_row_and_the_least_recently_used_goes_first() {
    // Two pages of PSMCT32 hold 2x2 cells of 32x32.
    let font = reference("ct32.pf");
    let job = Job::new(&font, "abcdaeb").with(|job| job.canvas.cache_pages = Some(2));
    let [c0, c1, c2, c3] = [(0, 0), (32, 0), (0, 32), (32, 32)];
    assert_eq!(cells(&job), [c0, c1, c2, c3, c0, c1, c2]);
    let uploads =
        job.writes(Address::TRXPOS).into_iter().map(|v| (TrxPos(v).dsax(), TrxPos(v).dsay()));
    assert_eq!(uploads.collect::<Vec<_>>(), [c0, c1, c2, c3, c1, c2]);
    assert_eq!(job.paint().unwrap().1.evictions, 2);
}

#[test]
fn another_cell_size_starts_the_cache_again_at_cell_zero() {
    let font = reference("blocks.pf");
    let job = Job::new(&font, "AB住B");
    assert_eq!(cells(&job), [(0, 0), (40, 0), (0, 0), (0, 0)]);
    let used = job.paint().unwrap().1;
    assert_eq!((used.uploads, used.evictions, used.grids.len()), (4, 0, 2));
}

#[test]
fn a_palette_is_sent_once_while_it_stays_in_use() {
    assert_eq!(Job::new(Font::builtin(), "abcabc").writes(Address::TRXDIR).len(), 1 + 3);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_size_of_the_cache_never_shows_in_the_picture(
        name in prop::sample::select(&["blocks.pf", "t8.pf", "ct16.pf", "odd-ct24.pf"][..]),
        text in "[A-Za-z0-9 ★住佺♥\n]{20,70}",
        pages in 1..5u32,
        scale in 0.4..1.4,
    ) {
        let font = reference(name);
        let job = Job::new(&font, &text).with(|job| job.options.scale = [scale; 2]);
        let cramped = job.clone().with(|job| job.canvas.cache_pages = Some(pages));
        prop_assert_eq!(cramped.picture(), job.picture());
    }
}
