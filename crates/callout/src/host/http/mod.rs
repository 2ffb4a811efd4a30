//! Fetches http and https URLs, within a timeout, a size and a list of allowed places.

use std::{
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use callout_base::{LoadError, LoadRequest};
use ureq::{Agent, tls::TlsConfig};

use super::base_url::{BaseUrl, resolve};

const MOST_REDIRECTS: usize = 10;
/// How often a render that waits for a fetch looks at its cancel flag.
const CANCEL_POLL: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub(super) struct Client {
    /// `None` allows every URL.
    pub allowed: Option<Vec<BaseUrl>>,
    pub timeout: Duration,
}

impl Default for Client {
    fn default() -> Self {
        Self { allowed: Some(Vec::new()), timeout: Duration::from_secs(30) }
    }
}

impl Client {
    /// The fetch has a thread and an agent of its own, so that a cancelled render can hang up on it.
    pub fn fetch(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        let (agent, (sender, outcome)) = (agent(), mpsc::channel());
        let (client, fetcher, url, most_bytes) =
            (self.clone(), agent.clone(), request.url.to_owned(), request.most_bytes);
        thread::Builder::new()
            .spawn(move || sender.send(client.follow(&fetcher, &url, most_bytes)))
            .map_err(|error| LoadError::Failed(error.to_string()))?;
        while !request.cancel.is_cancelled() {
            match outcome.recv_timeout(CANCEL_POLL) {
                Ok(fetched) => return fetched,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        agent.shutdown();
        Err(LoadError::Failed("the fetch was broken off".into()))
    }

    fn follow(&self, agent: &Agent, text: &str, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
        let started = Instant::now();
        let mut url = resolve(text, None).ok_or_else(|| LoadError::Failed("it is not a valid URL".into()))?;
        // Redirects are followed here and not by the agent, so that each one is checked before it is asked for.
        for redirects in 0..=MOST_REDIRECTS {
            if self.allowed.as_ref().is_some_and(|bases| !bases.iter().any(|base| base.covers(&url))) {
                let subject = if redirects == 0 { "it".into() } else { format!("it redirects to {url}, which") };
                return Err(LoadError::Denied(format!("{subject} is not under an allowed base URL")));
            }
            let time_left = self.timeout.saturating_sub(started.elapsed());
            let request = agent.get(url.as_str()).config().timeout_global(Some(time_left)).build();
            let response = request.call().map_err(|error| match error {
                ureq::Error::Timeout(_) => LoadError::Failed(format!("no answer came within {:?}", self.timeout)),
                error => LoadError::Failed(error.to_string()),
            })?;
            let status = response.status();
            match response.headers().get("location").and_then(|location| location.to_str().ok()) {
                Some(location) if status.is_redirection() => {
                    let invalid = || LoadError::Failed("it redirects to what is not an http or https URL".into());
                    url = resolve(location, Some(&url)).ok_or_else(invalid)?;
                }
                _ if status.is_success() => {
                    let body = response.into_body();
                    let stated_bytes = body.content_length().unwrap_or(0);
                    return super::read_bounded(body.into_reader(), stated_bytes, most_bytes);
                }
                _ => return Err(LoadError::Failed(format!("the server answered {status}"))),
            }
        }
        Err(LoadError::Failed(format!("it redirects more than {MOST_REDIRECTS} times")))
    }
}

fn agent() -> Agent {
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds far faster than AWS-LC")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build())
        .user_agent(concat!("callout/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .build()
        .new_agent()
}
