//! Work that leaves the interpreter free, and that Ctrl-C stops.
//!
//! Python runs signal handlers only in its main thread, and only when asked. So long work gets a
//! thread of its own, while the caller waits and asks. No threads are kept between calls: a
//! pool would be without them in a forked child, and hang there.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use seqcmp::Cancel;

use crate::cli::fewer_threads;

/// How often a waiting caller looks for signals.
const TICK: Duration = Duration::from_millis(50);

/// The most output that Python is given at once, so that it soon looks for signals again.
const CHUNK: usize = 1 << 18;

/// Up to this many cells, a pair takes less time than getting the interpreter back may.
const TINY: u64 = 1 << 20;

/// The size of a pair. Even beside one letter, each letter of the other takes a whole vector.
pub(crate) fn cells(query: usize, target: usize) -> u64 {
    (query as u64 + 64).saturating_mul(target as u64 + 64)
}

/// For work on one pair that is over too soon to need stopping.
#[inline]
pub(crate) fn briefly<T: Send>(py: Python, cells: u64, work: impl FnOnce() -> T + Send) -> T {
    if cells <= TINY {
        work()
    } else {
        py.detach(work)
    }
}

/// 0 threads are all cores. A limit on memory may have room for fewer.
pub(crate) fn pool(threads: usize) -> PyResult<ThreadPool> {
    let threads = fewer_threads(threads).unwrap_or(threads);
    built(ThreadPoolBuilder::new().num_threads(threads))
}

/// A pool of the calling thread alone, for a run that takes less time than starting a thread.
/// It may be kept, as it has no thread to lose in a fork.
pub(crate) fn this_thread() -> PyResult<Arc<ThreadPool>> {
    thread_local! {
        static POOL: RefCell<Option<Arc<ThreadPool>>> = const { RefCell::new(None) };
    }
    POOL.with_borrow_mut(|kept| {
        let alone = || built(ThreadPoolBuilder::new().num_threads(1).use_current_thread());
        let pool = kept.take().map_or_else(|| alone().map(Arc::new), Ok)?;
        Ok(Arc::clone(kept.insert(pool)))
    })
}

fn built(builder: ThreadPoolBuilder) -> PyResult<ThreadPool> {
    (builder.build()).map_err(|cause| PyOSError::new_err(format!("cannot start threads: {cause}")))
}

enum Message<T> {
    Output(Vec<u8>),
    Done(PyResult<T>),
}

/// Takes a worker's output to the caller.
pub(crate) struct Pipe<T>(SyncSender<Message<T>>);

impl<T> Write for Pipe<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK)];
        let sent = self.0.send(Message::Output(chunk.to_vec()));
        sent.map_or(Err(io::ErrorKind::BrokenPipe.into()), |()| Ok(chunk.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The sink of work that writes nothing.
pub(crate) fn no_output(_: &[u8]) -> PyResult<()> {
    Ok(())
}

/// For work that owns what it needs. After Ctrl-C it is cancelled and left to end by itself, which
/// takes long if it waits for a file. `sink` is called with what the work writes.
pub(crate) fn owning<T: Send + 'static>(
    py: Python,
    sink: impl FnMut(&[u8]) -> PyResult<()> + Send,
    work: impl FnOnce(&Cancel, &mut Pipe<T>) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (task, messages, cancel) = task(work);
    thread::Builder::new().spawn(task)?;
    py.detach(|| attend(messages, &cancel, sink))
}

/// For work that borrows. After Ctrl-C it is cancelled and waited for.
pub(crate) fn borrowing<T: Send>(
    py: Python,
    work: impl FnOnce(&Cancel) -> PyResult<T> + Send,
) -> PyResult<T> {
    let (task, messages, cancel) = task(|cancel, _| work(cancel));
    py.detach(|| {
        thread::scope(|scope| {
            thread::Builder::new().spawn_scoped(scope, task)?;
            attend(messages, &cancel, no_output)
        })
    })
}

fn task<T: Send>(
    work: impl FnOnce(&Cancel, &mut Pipe<T>) -> PyResult<T> + Send,
) -> (impl FnOnce() + Send, Receiver<Message<T>>, Cancel) {
    let ((sender, messages), cancel) = (sync_channel(4), Cancel::default());
    let (mut pipe, switch) = (Pipe(sender), cancel.clone());
    let task = move || {
        let result = work(&switch, &mut pipe);
        // Sending fails only if the result is not wanted any more.
        pipe.0.send(Message::Done(result)).ok();
    };
    (task, messages, cancel)
}

fn attend<T>(
    messages: Receiver<Message<T>>,
    cancel: &Cancel,
    mut sink: impl FnMut(&[u8]) -> PyResult<()>,
) -> PyResult<T> {
    loop {
        let taken = match messages.recv_timeout(TICK) {
            Ok(Message::Done(result)) => return result,
            Ok(Message::Output(bytes)) => sink(&bytes),
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("seqcmp has a bug: a worker failed"));
            }
        };
        (taken.and_then(|()| Python::attach(|py| py.check_signals())))
            .inspect_err(|_| cancel.cancel())?;
    }
}
