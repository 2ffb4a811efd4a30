//! Runs a render on other threads, so that the caller's own can watch for Ctrl-C.
//!
//! Rayon's global pool will not do, since the child of a `fork` inherits it without its threads. Each render borrows
//! a whole pool instead, which also keeps a short one from waiting behind a long one.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{
        Mutex,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use callout::Cancel;
use callout_threads::STACK_BYTES;
use rayon::{ThreadPool, ThreadPoolBuilder};

const MOST_THREADS: usize = 8;
const MOST_IDLE_POOLS: usize = 4;
const WATCH_INTERVAL: Duration = Duration::from_millis(30);
/// How long a cancelled render gets to remove its temporary file. After that it ends unwatched.
const GRACE: Duration = Duration::from_millis(500);

/// Only ever taken with `try_lock`: after a `fork` it may be held by a thread that no longer exists.
static IDLE_POOLS: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

/// Why work gave no result.
#[derive(Debug, PartialEq)]
pub enum Stopped<E> {
    /// The watcher gave this error.
    Interrupted(E),
    /// The work panicked.
    Broken(String),
}

/// Does `work`, and calls `watch` on this thread while it lasts. If that fails, `cancel` is set.
///
/// If no thread can be started, this one does the work, unwatched.
pub fn run<T: Send + 'static, E>(
    work: impl FnOnce() -> T + Send + 'static,
    cancel: &Cancel,
    watch: impl FnMut() -> Result<(), E>,
) -> Result<T, Stopped<E>> {
    run_on(Pool::borrow(), work, cancel, watch)
}

fn run_on<T: Send + 'static, E>(
    pool: Option<Pool>,
    work: impl FnOnce() -> T + Send + 'static,
    cancel: &Cancel,
    mut watch: impl FnMut() -> Result<(), E>,
) -> Result<T, Stopped<E>> {
    let Some(pool) = pool else {
        callout_threads::work_alone();
        return catch_panic(work).map_err(Stopped::Broken);
    };
    let (sender, outcome) = mpsc::channel();
    // After an interruption nobody may be listening.
    pool.threads.spawn(move || drop(sender.send(catch_panic(work))));
    loop {
        match outcome.recv_timeout(WATCH_INTERVAL) {
            Ok(result) => {
                pool.give_back();
                return result.map_err(Stopped::Broken);
            }
            Err(RecvTimeoutError::Disconnected) => return Err(Stopped::Broken("its thread ended".into())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(interruption) = watch() {
            cancel.cancel();
            drop(outcome.recv_timeout(GRACE));
            return Err(Stopped::Interrupted(interruption));
        }
    }
}

/// The result of `work`, or the message of its panic.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("it panicked").to_owned()
    })
}

struct Pool {
    threads: ThreadPool,
    /// The process that has those threads.
    process: u32,
}

impl Pool {
    fn borrow() -> Option<Self> {
        let process = std::process::id();
        while let Some(pool) = IDLE_POOLS.try_lock().ok().and_then(|mut idle| idle.pop()) {
            if pool.process == process {
                return Some(pool);
            }
            // Dropping the parent's pool would take locks that its threads may have held at the `fork`.
            std::mem::forget(pool);
        }
        let builder = ThreadPoolBuilder::new().num_threads(thread_count()).stack_size(STACK_BYTES);
        let threads = builder.thread_name(|_| "callout".into()).build().ok()?;
        Some(Self { threads, process })
    }

    fn give_back(self) {
        if let Ok(mut idle) = IDLE_POOLS.try_lock()
            && idle.len() < MOST_IDLE_POOLS
        {
            idle.push(self);
        }
    }
}

fn thread_count() -> usize {
    let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    chosen.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn undisturbed<T: Send + 'static>(work: fn() -> T) -> Result<T, Stopped<()>> {
        run(work, &Cancel::default(), || Ok(()))
    }

    #[test]
    fn a_panic_is_an_error_and_the_next_work_runs() {
        assert_eq!(undisturbed(|| -> u8 { panic!("broken") }), Err(Stopped::Broken("broken".into())));
        assert_eq!(undisturbed(|| 7), Ok(7));
    }

    #[test]
    fn with_no_pool_the_caller_does_all_the_work() {
        let id = || thread::current().id();
        let outcome = run_on(None, move || rayon::join(id, id), &Cancel::default(), || Ok::<(), ()>(()));
        assert_eq!(outcome, Ok((id(), id())));
    }

    #[test]
    fn an_interruption_cancels_the_work() {
        let cancel = Cancel::default();
        let flag = cancel.clone();
        let until_cancelled = move || {
            while !flag.is_cancelled() {
                thread::yield_now();
            }
        };
        assert_eq!(run(until_cancelled, &cancel, || Err("Ctrl-C")), Err(Stopped::Interrupted("Ctrl-C")));
        assert!(cancel.is_cancelled());
    }
}
