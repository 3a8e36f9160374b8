//! Work that must not hold up the window. Each lane is a thread that answers the latest question.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread::{self, JoinHandle};

/// Tells the window that there is something new to show.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// Progress is reported in this many steps, each of which wakes the window.
const STEPS: f64 = 100.0;

#[derive(Default)]
struct Shared {
    latest: AtomicU64,
    progress: AtomicU64,
}

/// The worker's side of one question.
pub(crate) struct Job {
    serial: u64,
    shared: Arc<Shared>,
    wake: Wake,
}

impl Job {
    /// Whether no other question has come since.
    pub(crate) fn is_wanted(&self) -> bool {
        self.shared.latest.load(Relaxed) == self.serial
    }

    /// Notes the fraction that is done, and returns [`is_wanted`](Self::is_wanted).
    pub(crate) fn report(&self, fraction: f64) -> bool {
        let step = (fraction * STEPS) as u64;
        if self.shared.progress.swap(step, Relaxed) != step {
            (self.wake)();
        }
        self.is_wanted()
    }

    /// A job that nobody watches or cancels.
    #[cfg(test)]
    pub(crate) fn alone() -> Self {
        Self { serial: 0, shared: Arc::default(), wake: Arc::new(|| {}) }
    }
}

pub(crate) struct Lane<Q, A> {
    /// How many answers have been taken in.
    pub(crate) heard: u64,
    asked: Option<Q>,
    busy: bool,
    shared: Arc<Shared>,
    questions: Sender<(u64, Q)>,
    answers: Receiver<(u64, Option<A>)>,
    thread: JoinHandle<()>,
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Lane<Q, A> {
    /// `work` may give up, with `None`, on a job that is no longer wanted.
    pub(crate) fn new(
        wake: &Wake,
        mut work: impl FnMut(Q, &Job) -> Option<A> + Send + 'static,
    ) -> Self {
        let ((questions, inbox), (outbox, answers)) = (channel::<(u64, Q)>(), channel());
        let shared = Arc::<Shared>::default();
        let mut job = Job { serial: 0, shared: shared.clone(), wake: wake.clone() };
        let thread = thread::spawn(move || {
            for (serial, question) in inbox {
                job.serial = serial;
                if job.report(0.0) && outbox.send((serial, work(question, &job))).is_ok() {
                    (job.wake)();
                }
            }
        });
        Self { heard: 0, asked: None, busy: false, shared, questions, answers, thread }
    }

    /// Asks, unless that was the last question. `None` withdraws it.
    pub(crate) fn ask(&mut self, question: Option<Q>) {
        if self.asked != question {
            let serial = self.shared.latest.fetch_add(1, Relaxed) + 1;
            self.asked.clone_from(&question);
            self.busy = question.is_some_and(|new| self.questions.send((serial, new)).is_ok());
        }
    }

    /// The newest answer since the last call. While the lane is still busy, it is to an earlier
    /// question.
    pub(crate) fn poll(&mut self) -> Option<A> {
        let mut newest = None;
        loop {
            match self.answers.try_recv() {
                Ok((serial, answer)) => {
                    self.busy &= serial != self.shared.latest.load(Relaxed);
                    self.heard += 1;
                    newest = answer.or(newest);
                }
                Err(error) => {
                    self.busy &= error == TryRecvError::Empty;
                    return newest.filter(|_| self.asked.is_some());
                }
            }
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.busy
    }

    /// The fraction that is done, while the lane is busy.
    pub(crate) fn progress(&self) -> Option<f32> {
        self.busy.then(|| (self.shared.progress.load(Relaxed) as f64 / STEPS) as f32)
    }

    /// Ends the thread, and waits for it.
    pub(crate) fn join(mut self) {
        self.ask(None);
        drop(self.questions);
        // A panic has been reported already.
        let _ = self.thread.join();
    }
}

/// A shared value that equals only itself, which is cheap to ask.
pub(crate) struct Same<T>(pub(crate) Arc<T>);

impl<T> Same<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn asking_never_waits_and_a_new_question_cancels_the_old() {
        let (started, running) = channel();
        let mut lane = Lane::new(&(Arc::new(|| {}) as Wake), move |endless: bool, job| {
            if endless {
                job.report(0.5);
                started.send(()).unwrap();
                while job.is_wanted() {
                    thread::yield_now();
                }
            }
            (!endless).then_some("done")
        });
        lane.ask(Some(true));
        running.recv().unwrap();
        assert_eq!((lane.poll(), lane.progress()), (None, Some(0.5)));

        lane.ask(Some(false));
        let answer = std::iter::repeat_with(|| lane.poll()).flatten().next();
        assert_eq!((answer, lane.is_busy()), (Some("done"), false));
    }
}
