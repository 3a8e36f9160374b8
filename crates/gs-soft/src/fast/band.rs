//! Drawing one band of a queue, with the widest vectors that the CPU has.

use std::cell::RefCell;
use std::collections::VecDeque;

use fearless_simd::{Level, Simd};

use super::cache::TextureCache;
use super::kernel;
use super::queue::{Entry, Queue, Run, Setting};
use super::shared::Shared;
use super::stream::Stream;
use super::target::Band;

thread_local! {
    /// Too large to clear for every band.
    static STREAM: RefCell<Box<Stream>> = RefCell::default();
}

/// Threads work inwards from both ends. A band that has a large share of the primitives, as at a
/// horizon, goes to one of the ends so that it is not left until last.
pub(super) fn in_sharing_order<'a>(
    queue: &Queue,
    bands: impl Iterator<Item = Band<'a>>,
) -> impl Iterator<Item = Band<'a>> {
    let weight = |band: &Band<'_>| queue.bin(band.rows.start).len();
    let (mut heavy, light): (Vec<_>, Vec<_>) =
        bands.partition(|band| weight(band) > queue.len() / 6);
    let mut order = VecDeque::from(light);
    heavy.sort_by_key(weight);
    for (band, at_front) in heavy.into_iter().zip([false, true].into_iter().cycle()) {
        if at_front { order.push_front(band) } else { order.push_back(band) }
    }
    order.into_iter()
}

pub(super) fn draw(level: Level, queue: &Queue, textures: &TextureCache, mut band: Band<'_>) {
    // SSE4.2 without AVX2 is too rare to be worth the time that its kernels take to compile, and so
    // is a second stream for AVX-512.
    #[cfg(target_arch = "x86_64")]
    match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
        (Some(flat), Some(simd), _) => draw_with((flat, simd), queue, textures, &mut band),
        (_, Some(simd), _) => draw_with((simd, simd), queue, textures, &mut band),
        (.., simd) => {
            let simd = simd.expect("x86-64 has SSE2");
            draw_with((simd, simd), queue, textures, &mut band);
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    fearless_simd::dispatch!(level, simd => draw_with((simd, simd), queue, textures, &mut band));
}

#[inline(never)]
fn draw_with(
    (flat, simd): (impl Simd, impl Simd),
    queue: &Queue,
    textures: &TextureCache,
    band: &mut Band<'_>,
) {
    let bin = queue.bin(band.rows.start);
    let run = |entry: &Entry| queue.runs[usize::from(entry.run)];
    let alike = |a: &Entry, b: &Entry| {
        a.is_job == b.is_job && (a.run == b.run || run(a).setting == run(b).setting)
    };
    for entries in bin.chunk_by(alike) {
        let Run { setting, wraps } = run(&entries[0]);
        let Setting { state, pipeline, texture } = &queue.settings[usize::from(setting)];
        let shared = Shared::new(state, *pipeline, wraps, texture.map(|index| &textures[index]));
        match entries[0].is_job {
            true => kernel::draw(flat, shared, queue, entries, band),
            false => {
                STREAM.with_borrow_mut(|stream| stream.draw(simd, shared, queue, entries, band))
            }
        }
    }
}
