//! Reads request bodies within a size, a time, and a budget of memory that all requests share.

use std::{sync::Arc, time::Duration};

use axum::body::{Body, HttpBody};
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::{Config, failure::Failure};

/// How many of the largest bodies may be in memory for each worker.
const BODIES_PER_WORKER: usize = 4;
const LEAST_BUDGET: usize = 64 << 20;

pub struct BodyReader {
    most_bytes: usize,
    timeout: Duration,
    budget: Arc<Semaphore>,
}

/// A body's share of the budget, which is given back when this is dropped.
pub type Share = Option<OwnedSemaphorePermit>;

impl BodyReader {
    pub fn new(config: &Config) -> Self {
        let budget = config.body_bytes.saturating_mul(BODIES_PER_WORKER).saturating_mul(config.workers.get());
        let budget = Arc::new(Semaphore::new(budget.clamp(LEAST_BUDGET, Semaphore::MAX_PERMITS)));
        Self { most_bytes: config.body_bytes, timeout: config.client_timeout, budget }
    }

    pub async fn read(&self, body: Body) -> Result<(Vec<u8>, Share), Failure> {
        if body.size_hint().lower() > self.most_bytes as u64 {
            return Err(Failure::TooLarge(self.most_bytes));
        }
        tokio::time::timeout(self.timeout, self.collect(body)).await.map_err(|_| Failure::SlowClient)?
    }

    /// Bytes are charged as they come, so a client cannot reserve memory that it does not send.
    async fn collect(&self, mut body: Body) -> Result<(Vec<u8>, Share), Failure> {
        let (mut bytes, mut share): (Vec<u8>, Share) = (Vec::new(), None);
        while let Some(frame) = body.frame().await {
            let Ok(chunk) = frame.map_err(|_| Failure::Unreadable)?.into_data() else { continue };
            if bytes.len() + chunk.len() > self.most_bytes {
                return Err(Failure::TooLarge(self.most_bytes));
            }
            let more = self.budget.clone().try_acquire_many_owned(chunk.len() as u32);
            let more = more.map_err(|_| Failure::Overloaded)?;
            match &mut share {
                Some(share) => share.merge(more),
                None => share = Some(more),
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok((bytes, share))
    }
}
