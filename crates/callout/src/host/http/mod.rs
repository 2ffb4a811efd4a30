//! Fetches http and https URLs, within a timeout, a size and a list of allowed places.

mod base_url;
mod call;
mod forward;
mod proxy;
mod resolver;
mod trust;

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use callout_base::{LoadError, LoadRequest};
use percent_encoding::{CONTROLS, percent_encode};

pub use self::base_url::{BaseUrl, InvalidBaseUrl};
use self::{base_url::resolve, call::Caller};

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
    /// The fetch has a thread of its own, if one can start, so that a cancelled render can hang up on it.
    pub fn fetch(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        let (sender, outcome) = mpsc::channel();
        let caller = Caller::default();
        let fetch = {
            let client = self.clone();
            let caller = caller.clone();
            let url = request.url.to_owned();
            let most_bytes = request.most_bytes;
            move || sender.send(client.follow(&caller, &url, most_bytes))
        };
        if thread::Builder::new().spawn(fetch).is_err() {
            return self.follow(&caller, request.url, request.most_bytes);
        }
        while !request.cancel.is_cancelled() {
            match outcome.recv_timeout(CANCEL_POLL) {
                Ok(fetched) => return fetched,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        caller.hang_up();
        Err(LoadError::Failed("the fetch was broken off".into()))
    }

    fn follow(&self, caller: &Caller, text: &str, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
        let started = Instant::now();
        let mut url = resolve(text, None).ok_or_else(|| LoadError::Failed("it is not a valid URL".into()))?;
        // Redirects are followed here and not by the agent, so that each one is checked before it is asked for.
        for redirects in 0..=MOST_REDIRECTS {
            if self.allowed.as_ref().is_some_and(|bases| !bases.iter().any(|base| base.covers(&url))) {
                let shown = call::without_credentials(&url);
                let subject = if redirects == 0 { "it".into() } else { format!("it redirects to {shown}, which") };
                return Err(LoadError::Denied(format!("{subject} is not under an allowed base URL")));
            }
            let time_left = self.timeout.saturating_sub(started.elapsed());
            let response = caller.get(&url, time_left).map_err(|fault| fault.explain(self.timeout))?;
            let status = response.status();
            // Servers write UTF-8 here, though HTTP allows only ASCII.
            let location = response.headers().get("location");
            match location.map(|location| percent_encode(location.as_bytes(), CONTROLS).to_string()) {
                Some(location) if status.is_redirection() => {
                    let invalid = || LoadError::Failed("it redirects to what is not an http or https URL".into());
                    url = resolve(&location, Some(&url)).ok_or_else(invalid)?;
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
