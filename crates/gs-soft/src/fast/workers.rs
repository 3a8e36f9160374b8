//! What runs the kernel: a level of vector instructions, and some threads.
//!
//! A sleeping thread can take longer to wake than a batch takes to draw, above all in a virtual
//! machine. So the caller never sleeps, and offers a short batch only to helpers that have shown up.

use std::num::NonZeroUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use fearless_simd::Level;
use rayon_core::{ThreadPool, ThreadPoolBuilder, Yield};

/// Below this many pixels, waking another thread takes longer than drawing them.
const SHARE_FROM: u64 = 100_000;
/// From this many, a helper will have woken long before the end.
const COUNT_ON_FROM: u64 = 250_000;
/// How long the caller spins for the last item, before it lets other programs run.
const PATIENCE: Duration = Duration::from_micros(300);
/// A frame has no more bands than this.
const MAX_THREADS: usize = 64;

#[derive(Debug)]
pub(super) struct Workers {
    level: Level,
    /// The threads besides the caller's.
    helpers: usize,
    /// Share every batch, and with every helper, whether or not that pays.
    always_share: bool,
    /// Holds `None` if the system gave no threads.
    pool: OnceLock<Option<ThreadPool>>,
}

/// A clone starts threads of its own, so that a helper has one caller to answer.
impl Clone for Workers {
    fn clone(&self) -> Self {
        Self { pool: OnceLock::new(), ..*self }
    }
}

impl Workers {
    pub(super) fn new(level: Level, threads: NonZeroUsize) -> Self {
        let helpers = threads.get().min(MAX_THREADS) - 1;
        Self { level, helpers, always_share: false, pool: OnceLock::new() }
    }

    #[cfg(test)]
    pub(super) fn always_sharing(self) -> Self {
        Self { always_share: true, ..self }
    }

    pub(super) fn level(&self) -> Level {
        self.level
    }

    pub(super) fn would_share(&self, pixels: u64) -> bool {
        self.helpers > 0 && (pixels >= SHARE_FROM || self.always_share)
    }

    /// Does `work` on every item, which takes as long as so many `pixels` of text.
    ///
    /// The caller takes them from the front and the helpers from the
    /// back, so that a band tends to stay in one core's cache from one batch to the next.
    pub(super) fn share<T: Send>(
        &self,
        pixels: u64,
        items: impl Iterator<Item = T>,
        work: impl Fn(T) + Sync,
    ) {
        let start = || ThreadPoolBuilder::new().num_threads(self.helpers).build().ok();
        let Some(pool) = self.pool.get_or_init(start) else { return items.for_each(work) };
        let items: Vec<T> = items.collect();
        let helpers = self.helpers.min(items.len().saturating_sub(1));
        let items = Mutex::new(items.into_iter());
        let left = || items.lock().unwrap_or_else(PoisonError::into_inner);
        let (first, last) = (|| left().next(), || left().next_back());
        let counted_on = if pixels >= COUNT_ON_FROM { helpers } else { 0 };
        let call = Call::new(pool, helpers - counted_on);
        call.0.waiting.fetch_add(counted_on, Relaxed);
        while self.always_share && call.0.waiting.load(Relaxed) < helpers {
            thread::yield_now();
        }
        // Each helper at work holds a clone, and lets go of it even in a panic.
        let busy = Arc::new(());
        pool.in_place_scope(|scope| {
            while let Some(item) = first() {
                for _ in 0..call.0.waiting.swap(0, Relaxed) {
                    let (busy, work) = (busy.clone(), &work);
                    scope.spawn(move |_| {
                        std::iter::from_fn(last).for_each(work);
                        drop(busy);
                    });
                }
                work(item);
            }
            let since = Instant::now();
            while Arc::strong_count(&busy) > 1 {
                if since.elapsed() < PATIENCE {
                    std::hint::spin_loop()
                } else {
                    thread::yield_now()
                }
            }
        });
    }
}

/// Wakes some helpers, and keeps them awake until it is dropped.
struct Call(Arc<Answers>);

#[derive(Default)]
struct Answers {
    /// The helpers that are awake and have been given no work.
    waiting: AtomicUsize,
    over: AtomicBool,
}

impl Call {
    fn new(pool: &ThreadPool, helpers: usize) -> Self {
        let answers = Arc::<Answers>::default();
        for answers in std::iter::repeat_n(answers.clone(), helpers) {
            pool.spawn(move || {
                answers.waiting.fetch_add(1, Relaxed);
                while !answers.over.load(Relaxed) {
                    if rayon_core::yield_now() == Some(Yield::Idle) {
                        thread::yield_now();
                    }
                }
            });
        }
        Self(answers)
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.0.over.store(true, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::Barrier;

    use super::*;

    fn workers(threads: usize) -> Workers {
        Workers::new(Level::new(), NonZeroUsize::new(threads).unwrap())
    }

    #[test]
    fn each_item_is_done_once_whenever_the_helpers_show_up() {
        for workers in [2, 3, 8].map(workers) {
            for count in 0..300 {
                let mut items = vec![0; count];
                let pixels = count as u64 % 2 * COUNT_ON_FROM;
                workers.share(pixels, items.iter_mut(), |item| *item += 1);
                assert_eq!(items, vec![1; count]);
            }
        }
    }

    #[test]
    fn the_caller_does_not_wait_for_a_helper_that_never_wakes() {
        let (workers, asleep) = (workers(2), Arc::new(Barrier::new(2)));
        workers.share(0, [(); 2].into_iter(), drop);
        let helper = asleep.clone();
        workers.pool.get().unwrap().as_ref().unwrap().spawn(move || {
            helper.wait();
            helper.wait();
        });
        asleep.wait();
        let mut items = [0; 10];
        workers.share(0, items.iter_mut(), |item| *item += 1);
        asleep.wait();
        assert_eq!(items, [1; 10]);
    }

    #[test]
    fn a_panic_on_either_thread_reaches_the_caller() {
        let workers = workers(2).always_sharing();
        for failing in [0, 1] {
            // Neither item ends until both have begun, so each thread has one.
            let both = Barrier::new(2);
            let work = |item| {
                both.wait();
                assert_ne!(item, failing);
            };
            assert!(catch_unwind(AssertUnwindSafe(|| workers.share(0, 0..2, work))).is_err());
        }
    }
}
