//! A bounded number of renders, behind a bounded queue, each with a deadline.

use std::{sync::Arc, time::Duration};

use callout::Cancel;
use tokio::sync::{Semaphore, oneshot};

use crate::{Config, failure::Failure, workers::Workers};

pub struct Pool {
    threads: Workers,
    workers: Arc<Semaphore>,
    /// One place for each request that is drawn or waits.
    places: Arc<Semaphore>,
    worker_count: usize,
    place_count: usize,
    deadline: Duration,
}

/// Stops the work when its request ends for any reason: an answer, the deadline, or a client that hung up.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Pool {
    pub fn new(config: &Config) -> Self {
        let threads = Workers::start(config.workers.get());
        let worker_count = threads.count.max(1);
        let place_count = worker_count.saturating_add(config.queue).min(Semaphore::MAX_PERMITS);
        let (workers, places) = (Arc::new(Semaphore::new(worker_count)), Arc::new(Semaphore::new(place_count)));
        Self { threads, workers, places, worker_count, place_count, deadline: config.deadline }
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Cancel) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let place = self.places.clone().try_acquire_owned().map_err(|_| Failure::Overloaded)?;
        let guard = CancelOnDrop(Cancel::default());
        let cancel = guard.0.clone();
        let wait_and_work = async {
            let worker = self.workers.clone().acquire_owned().await;
            // The permits go with the work, so that a cancelled render counts until it has really stopped.
            let (sender, outcome) = oneshot::channel();
            self.threads.run(move || {
                let result = work(cancel);
                drop((place, worker));
                // The client may have gone.
                sender.send(result).ok();
            });
            outcome.await.map_err(|_| Failure::Panic)?
        };
        tokio::time::timeout(self.deadline, wait_and_work).await.map_err(|_| Failure::Deadline(self.deadline))?
    }

    pub fn running(&self) -> usize {
        self.worker_count - self.workers.available_permits()
    }

    pub fn waiting(&self) -> usize {
        (self.place_count - self.places.available_permits()).saturating_sub(self.running())
    }

    pub fn is_full(&self) -> bool {
        self.places.available_permits() == 0
    }
}
