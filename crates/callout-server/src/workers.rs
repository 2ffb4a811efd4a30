//! The threads that draw.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, SendError, Sender},
    },
    thread,
};

use callout_threads::STACK_BYTES;

type Task = Box<dyn FnOnce() + Send>;

/// They end when this is dropped.
pub struct Workers {
    tasks: Sender<Task>,
    /// How many could be started.
    pub count: usize,
}

impl Workers {
    /// Starts `wanted` threads, or as many as the system allows.
    pub fn start(wanted: usize) -> Self {
        let (tasks, waiting) = mpsc::channel();
        let waiting = Arc::new(Mutex::new(waiting));
        let start = |_: &usize| {
            let waiting = waiting.clone();
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || serve(&waiting)).is_ok()
        };
        Self { tasks, count: (0..wanted).take_while(start).count() }
    }

    /// Gives `task` to a thread. If there is none, this one does it.
    pub fn run(&self, task: impl FnOnce() + Send + 'static) {
        if let Err(SendError(task)) = self.tasks.send(Box::new(task)) {
            survive(task);
        }
    }
}

fn serve(waiting: &Mutex<Receiver<Task>>) {
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    std::iter::from_fn(next).for_each(survive);
}

/// Whoever waits for a task that panics sees it end with no result.
fn survive(task: Task) {
    panic::catch_unwind(AssertUnwindSafe(task)).ok();
}
