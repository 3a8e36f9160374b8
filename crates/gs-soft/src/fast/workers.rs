//! What runs the kernel: a level of vector instructions, and some threads.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fearless_simd::Level;
use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// Below this many pixels, waking another thread takes longer than drawing them.
const SHARE_FROM: u64 = 100_000;
/// A frame has no more bands than this.
const MAX_THREADS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Workers {
    level: Level,
    /// The threads besides the caller's.
    helpers: usize,
    pub(super) share_from: u64,
    /// Holds `None` if the system gave no threads.
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Workers {
    pub(super) fn new(level: Level, threads: NonZeroUsize) -> Self {
        let helpers = threads.get().min(MAX_THREADS) - 1;
        Self { level, helpers, share_from: SHARE_FROM, pool: Arc::default() }
    }

    pub(super) fn level(&self) -> Level {
        self.level
    }

    pub(super) fn would_share(&self, pixels: u64) -> bool {
        self.helpers > 0 && pixels >= self.share_from
    }

    /// Does `work` on every item. The caller takes them from the front and the helpers from the
    /// back, so that a band tends to stay in one core's cache from one batch to the next.
    pub(super) fn share<T: Send>(&self, items: impl Iterator<Item = T>, work: impl Fn(T) + Sync) {
        let start = || ThreadPoolBuilder::new().num_threads(self.helpers).build().ok();
        let Some(pool) = self.pool.get_or_init(start) else { return items.for_each(work) };
        let items: Vec<T> = items.collect();
        let helpers = self.helpers.min(items.len().saturating_sub(1));
        let items = Mutex::new(items.into_iter());
        let drain = |take: fn(&mut std::vec::IntoIter<T>) -> Option<T>| {
            let next = || take(&mut items.lock().unwrap_or_else(PoisonError::into_inner));
            std::iter::from_fn(next).for_each(&work);
        };
        pool.in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| drain(DoubleEndedIterator::next_back)));
            drain(Iterator::next);
        });
    }
}
