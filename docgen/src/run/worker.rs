//! Runs a document's code on a thread that can be left behind. The interpreter keeps its own time
//! limit, but cannot look at the clock inside one huge multiplication.

use std::cell::RefCell;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

const GRACE: Duration = Duration::from_secs(5);
const STACK: usize = 8 << 20;

type Job = Box<dyn FnOnce() + Send>;

thread_local! {
    /// Kept for the next job, which then finds the allocator's pages in the cache.
    static IDLE: RefCell<Option<Sender<Job>>> = const { RefCell::new(None) };
}

fn hire() -> Result<Sender<Job>, String> {
    let (sender, jobs) = mpsc::channel::<Job>();
    let worker =
        thread::Builder::new().stack_size(STACK).spawn(|| jobs.into_iter().for_each(|job| job()));
    worker.and(Ok(sender)).map_err(|error| format!("cannot start a thread: {error}"))
}

/// Gives `hear` what the job tells. Fails if the job says nothing for well over `time_limit`.
pub(crate) fn supervise<T: Send + 'static>(
    time_limit: Duration,
    job: impl FnOnce(&mut dyn FnMut(T)) + Send + 'static,
    mut hear: impl FnMut(T),
) -> Result<(), String> {
    let worker = IDLE.take().map_or_else(hire, Ok)?;
    let (sender, news) = mpsc::channel();
    // If the worker has gone, so has the job, and the channel says so.
    let _ = worker.send(Box::new(move || {
        job(&mut |message| drop(sender.send(Some(message))));
        drop(sender.send(None));
    }));
    loop {
        match news.recv_timeout(time_limit.saturating_add(GRACE)) {
            Ok(Some(message)) => hear(message),
            Ok(None) => {
                IDLE.set(Some(worker));
                return Ok(());
            }
            Err(RecvTimeoutError::Timeout) => {
                return Err(format!("no result within {time_limit:?}"));
            }
            Err(RecvTimeoutError::Disconnected) => return Err("the interpreter crashed".into()),
        }
    }
}
