//! What a server may do, and how much of it.

use std::{fmt, num::NonZeroUsize, thread, time::Duration};

use callout::{Limit, Limits, Renderer};

/// A server's settings.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// Draws every chart. Its world says which files and URLs a spec may read: by default, none.
    /// Build on the default one, whose limits are lower than the library's.
    pub renderer: Renderer,
    /// How many charts are drawn at once. The default is the number of cores.
    pub workers: NonZeroUsize,
    /// How many requests may wait for a worker. The default is 128.
    pub queue: usize,
    /// How long a request may wait and draw before its work is cancelled. The default is 30 seconds.
    pub deadline: Duration,
    /// The most bytes in a request's body. The default is 32 MiB.
    pub body_bytes: usize,
    /// How long a client may take to send its headers, to send its body, or to take more of an answer.
    /// The default is 20 seconds.
    pub client_timeout: Duration,
    /// How many connections may be open at once; more wait to be accepted. The default is 1,000.
    pub connections: NonZeroUsize,
    /// The bearer token that requests must carry, if any. Health checks and the editor's page need none.
    pub token: Option<String>,
    /// The origins, such as `https://app.example.com`, whose pages may call the server. `*` is any. The default is none.
    pub cors_origins: Vec<String>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            renderer: Renderer::new().with_limits(default_limits()),
            workers: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            queue: 128,
            deadline: Duration::from_secs(30),
            body_bytes: 32 << 20,
            client_timeout: Duration::from_secs(20),
            connections: const { NonZeroUsize::new(1000).unwrap() },
            token: None,
            cors_origins: Vec::new(),
        }
    }
}

/// It leaves the token out.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").field("workers", &self.workers).field("queue", &self.queue).finish_non_exhaustive()
    }
}

/// The library's limits, with those that decide a render's memory lowered, since many renders share one process.
fn default_limits() -> Limits {
    Limits::default()
        .with(Limit::InputBytes, 64 << 20)
        .with(Limit::Rows, 2_000_000)
        .with(Limit::GeneratedRows, 1_000_000)
        .with(Limit::ImagePixels, 25_000_000)
        .with(Limit::MemoryBytes, 384 << 20)
}
