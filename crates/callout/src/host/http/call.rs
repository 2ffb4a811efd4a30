//! One request, straight to its host or through a proxy.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use base64::{Engine, engine::general_purpose::STANDARD};
use callout_base::LoadError;
use percent_encoding::percent_decode_str;
use ureq::{
    Agent, Body, Proxy,
    http::Response,
    unversioned::transport::{Connector, DefaultConnector},
};
use url::{Position, Url};

use super::{forward::Forwarding, proxy, resolver::CarefulResolver, trust};

/// Makes the requests of one fetch. Clones share the connection that is open.
#[derive(Clone, Default)]
pub(super) struct Caller(Arc<Mutex<Line>>);

#[derive(Default)]
enum Line {
    #[default]
    Idle,
    Open(Agent),
    HungUp,
}

pub(super) enum Fault {
    Timeout,
    Other(String),
}

impl Fault {
    pub fn explain(self, timeout: Duration) -> LoadError {
        LoadError::Failed(match self {
            Self::Timeout => format!("no answer came within {timeout:?}"),
            Self::Other(reason) => reason,
        })
    }
}

impl Caller {
    pub fn get(&self, url: &Url, time_left: Duration) -> Result<Response<Body>, Fault> {
        let proxy = proxy::for_url(url, |name| std::env::var(name).ok()).map_err(Fault::Other)?;
        let mut config = Agent::config_builder()
            .user_agent(concat!("callout/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_global(Some(time_left))
            .proxy(None);
        if proxy.iter().chain([url]).any(|url| url.scheme() == "https") {
            config = config.tls_config(trust::tls_config().map_err(Fault::Other)?);
        }
        let target = without_credentials(url);
        let direct = |config| Agent::with_parts(config, DefaultConnector::new(), CarefulResolver);
        let mut request = match &proxy {
            // A proxy is handed a plain request whole. Most refuse to open a tunnel for one.
            Some(proxy) if url.scheme() == "http" => {
                let connector = DefaultConnector::new().chain(Forwarding::to(&target));
                let agent = self.open(Agent::with_parts(config.build(), connector, CarefulResolver))?;
                let address = format!("{}{}", proxy.origin().ascii_serialization(), &url[Position::BeforePath..]);
                let request = agent.get(address).header("host", &url[Position::BeforeHost..Position::AfterPort]);
                basic_credentials(proxy)
                    .into_iter()
                    .fold(request, |request, value| request.header("proxy-authorization", value))
            }
            Some(proxy) => {
                let tunnel = Proxy::new(proxy.as_str()).map_err(|error| Fault::Other(error.to_string()))?;
                self.open(direct(config.proxy(Some(tunnel)).build()))?.get(target.as_str())
            }
            None => self.open(direct(config.build()))?.get(target.as_str()),
        };
        if let Some(credentials) = basic_credentials(url) {
            request = request.header("authorization", credentials);
        }
        request.call().map_err(|error| match (error, &proxy) {
            (ureq::Error::Timeout(_), _) => Fault::Timeout,
            (error, Some(proxy)) => Fault::Other(format!("{error}, through the proxy {}", without_credentials(proxy))),
            (error, None) => Fault::Other(error.to_string()),
        })
    }

    /// Breaks off the request under way, and refuses any more.
    pub fn hang_up(&self) {
        if let Line::Open(agent) = std::mem::replace(&mut *self.line(), Line::HungUp) {
            agent.shutdown();
        }
    }

    fn open(&self, agent: Agent) -> Result<Agent, Fault> {
        let mut line = self.line();
        if matches!(*line, Line::HungUp) {
            return Err(Fault::Other("the fetch was broken off".into()));
        }
        *line = Line::Open(agent.clone());
        Ok(agent)
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn without_credentials(url: &Url) -> Url {
    let mut url = url.clone();
    // These fail only for a URL that has no host, and so no credentials.
    url.set_username("").ok();
    url.set_password(None).ok();
    url
}

/// The header's value for the user and password in `url`, if it has any.
fn basic_credentials(url: &Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    (pair != ":").then(|| format!("Basic {}", STANDARD.encode(percent_decode_str(&pair).collect::<Vec<u8>>())))
}
