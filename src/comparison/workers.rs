//! Runs work on a thread pool, and hands the results back in order.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc};
use std::thread;

use rayon::ThreadPool;

use crate::Error;
use crate::engine::kernel::Level;

/// The vector instructions in use: `scalar`, `sse`, `neon`, `avx2` or `avx512`.
///
/// Fails if `SEQCMP_SIMD` holds anything else. All other functions then ignore the variable.
pub fn vector_level() -> Result<&'static str, Error> {
    Level::chosen().map(Level::name).map_err(Error::Environment)
}

/// Windows under way at once. Each is parallel within; the others fill its serial moments.
const IN_FLIGHT: usize = 3;

/// The caller's pool, or else rayon's current one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Pool(pub(super) Option<Arc<ThreadPool>>);

impl Pool {
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Whether the caller can wait for results while the pool works ahead. One thread means one,
    /// and a worker that waited might be the very one that the work needs.
    fn works_ahead(&self) -> bool {
        let threads = (self.0.as_deref())
            .map_or_else(rayon::current_num_threads, ThreadPool::current_num_threads);
        threads > 1 && rayon::current_thread_index().is_none()
    }
}

type Task<T> = Box<dyn FnOnce() -> T + Send>;

enum Slot<T> {
    Waiting(Task<T>),
    Started(mpsc::Receiver<thread::Result<T>>),
}

/// Results to come, in order. A caller that takes none holds the work back.
pub(super) struct Queue<T> {
    pub(super) pool: Pool,
    pending: VecDeque<Slot<T>>,
}

impl<T: Send + 'static> Queue<T> {
    pub(super) fn new(pool: Pool) -> Self {
        Self {
            pool,
            pending: VecDeque::new(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    fn room(&self) -> usize {
        if self.pool.works_ahead() {
            IN_FLIGHT
        } else {
            1
        }
    }

    pub(super) fn has_room(&self) -> bool {
        self.pending.len() < self.room()
    }

    pub(super) fn push(&mut self, task: impl FnOnce() -> T + Send + 'static) {
        self.pending.push_back(Slot::Waiting(Box::new(task)));
        self.start_due();
    }

    /// Puts a task before all others. It starts when a result is next asked for.
    pub(super) fn push_front(&mut self, task: impl FnOnce() -> T + Send + 'static) {
        self.pending.push_front(Slot::Waiting(Box::new(task)));
    }

    fn start_due(&mut self) {
        let room = self.room();
        for slot in self.pending.iter_mut().take(room) {
            if matches!(slot, Slot::Started(_)) {
                continue;
            }
            let (sender, receiver) = mpsc::sync_channel(1);
            if let Slot::Waiting(task) = std::mem::replace(slot, Slot::Started(receiver)) {
                // Sending fails only if the result is not wanted any more.
                let task = move || drop(sender.send(catch_unwind(AssertUnwindSafe(task))));
                match &self.pool.0 {
                    _ if room == 1 => self.pool.install(task),
                    Some(pool) => pool.spawn_fifo(task),
                    None => rayon::spawn_fifo(task),
                }
            }
        }
    }

    /// Waits for the first result. A panic of its worker goes on here.
    pub(super) fn pop(&mut self) -> Option<T> {
        self.start_due();
        let Slot::Started(receiver) = self.pending.pop_front()? else {
            unreachable!("the first task is always due");
        };
        let result = receiver.recv().expect("every task sends its result");
        Some(result.unwrap_or_else(|panic| resume_unwind(panic)))
    }
}
