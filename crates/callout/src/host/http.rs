//! Fetches http and https URLs, within a timeout, a size and a list of allowed places.

use std::{
    fmt,
    str::FromStr,
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use callout_base::LoadError;
use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use ureq::{Agent, tls::TlsConfig};

const MOST_REDIRECTS: usize = 10;
/// What people write in URLs although RFC 3986 does not allow it.
const NEEDS_ESCAPE: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');

/// An origin and a folder, such as `https://example.com/data/`, under which URLs may be fetched.
///
/// It matches whole path segments: `https://example.com/data` covers `/data/a.csv`, but not `/database`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseUrl(Uri<String>);

/// The text is not an http or https URL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidBaseUrl(String);

impl fmt::Display for InvalidBaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\" is not an http or https URL", self.0)
    }
}

impl std::error::Error for InvalidBaseUrl {}

impl FromStr for BaseUrl {
    type Err = InvalidBaseUrl;

    fn from_str(text: &str) -> Result<Self, InvalidBaseUrl> {
        resolve(text, None).map(Self).ok_or_else(|| InvalidBaseUrl(text.into()))
    }
}

impl BaseUrl {
    fn covers(&self, url: &Uri<String>) -> bool {
        let origin = |url: &Uri<String>| format!("{}://{}", url.scheme(), url.authority().map_or("", |a| a.as_str()));
        let folder = self.0.path().as_str().trim_end_matches('/');
        let Some(rest) = url.path().as_str().strip_prefix(folder) else { return false };
        // Some servers take these for a step up after we have compared the path.
        let may_climb = ["..%2F", "..%5C", "..;"].iter().any(|step| rest.contains(step));
        origin(&self.0) == origin(url) && (rest.is_empty() || rest.starts_with('/')) && !may_climb
    }
}

/// The normal form of an http or https URL, which is both what is checked and what is fetched.
fn resolve(text: &str, against: Option<&Uri<String>>) -> Option<Uri<String>> {
    let escaped = utf8_percent_encode(text, NEEDS_ESCAPE).to_string();
    let url = match against {
        Some(base) => UriRef::parse(escaped).ok()?.resolve_against(base).ok()?,
        None => Uri::parse(escaped).ok()?,
    };
    let url = url.strip_fragment().normalize();
    let has_host = url.authority().is_some_and(|authority| !authority.host().is_empty());
    (has_host && matches!(url.scheme().as_str(), "http" | "https")).then_some(url)
}

#[derive(Clone)]
pub(super) struct Client {
    /// `None` allows every URL.
    pub allowed: Option<Vec<BaseUrl>>,
    pub timeout: Duration,
    agent: Arc<OnceLock<Agent>>,
}

impl Default for Client {
    fn default() -> Self {
        Self { allowed: Some(Vec::new()), timeout: Duration::from_secs(30), agent: Arc::default() }
    }
}

impl Client {
    pub fn fetch(&self, text: &str, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
        let started = Instant::now();
        let mut url = resolve(text, None).ok_or_else(|| LoadError::Failed("it is not a valid URL".into()))?;
        // Redirects are followed here and not by the agent, so that each one is checked before it is asked for.
        for redirects in 0..=MOST_REDIRECTS {
            if self.allowed.as_ref().is_some_and(|bases| !bases.iter().any(|base| base.covers(&url))) {
                let subject = if redirects == 0 { "it".into() } else { format!("it redirects to {url}, which") };
                return Err(LoadError::Denied(format!("{subject} is not under an allowed base URL")));
            }
            let time_left = self.timeout.saturating_sub(started.elapsed());
            let request = self.agent().get(url.as_str()).config().timeout_global(Some(time_left)).build();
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

    fn agent(&self) -> &Agent {
        self.agent.get_or_init(|| {
            #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds far faster than AWS-LC")]
            let crypto = Arc::new(rustls::crypto::ring::default_provider());
            Agent::config_builder()
                .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build())
                .user_agent(concat!("callout/", env!("CARGO_PKG_VERSION")))
                .http_status_as_error(false)
                .max_redirects(0)
                .build()
                .new_agent()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_base_covers_only_its_own_origin_and_folder() {
        let base: BaseUrl = "https://data.example/open".parse().unwrap();
        let covers = |url| resolve(url, None).is_some_and(|url| base.covers(&url));
        assert!(covers("https://data.example/open/a.csv"));
        assert!(covers("HTTPS://DATA.example:443/open/b/../my file.csv?x=1#top"));
        assert!(!covers("http://data.example/open/a.csv"));
        assert!(!covers("https://data.example:8443/open/a.csv"));
        assert!(!covers("https://data.example.other.example/open/a.csv"));
        assert!(!covers("https://data.example@other.example/open/a.csv"));
        assert!(!covers("https://data.example/opener/a.csv"));
        assert!(!covers("https://data.example/open/../closed/a.csv"));
        assert!(!covers("https://data.example/open/%2e%2e/closed/a.csv"));
        assert!(!covers("https://data.example/open/..%2fclosed/a.csv"));
        assert!(!covers("https://data.example/open/..\\closed/a.csv"));
    }
}
