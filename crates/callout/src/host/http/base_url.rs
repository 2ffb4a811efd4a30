//! The places under which URLs may be fetched.

use std::{fmt, str::FromStr};

use percent_encoding::percent_decode_str;
use url::Url;

/// An origin and a folder, such as `https://example.com/data/`, under which URLs may be fetched.
///
/// It matches whole path segments: `https://example.com/data` covers `/data/a.csv`, but not `/database`.
/// `https://*.example.com/` covers that host and those under it, and `https:` alone covers every host.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BaseUrl(Reach);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Reach {
    Scheme(String),
    Folder(Url),
}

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
        let reach = match text.to_ascii_lowercase().strip_suffix(':') {
            Some(scheme @ ("http" | "https")) => Some(Reach::Scheme(scheme.into())),
            _ => resolve(text, None).map(Reach::Folder),
        };
        reach.map(Self).ok_or_else(|| InvalidBaseUrl(text.into()))
    }
}

impl BaseUrl {
    pub(super) fn covers(&self, url: &Url) -> bool {
        match &self.0 {
            Reach::Scheme(scheme) => url.scheme() == scheme,
            Reach::Folder(base) => covers_origin(base, url) && covers_path(base, url),
        }
    }
}

fn covers_origin(base: &Url, url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default();
    let pattern = base.host_str().unwrap_or_default();
    let covers_host = pattern.strip_prefix("*.").map_or(host == pattern, |domain| is_within(host, domain));
    covers_host && base.scheme() == url.scheme() && base.port() == url.port()
}

/// Whether `host` is `domain` or lies under it.
pub(super) fn is_within(host: &str, domain: &str) -> bool {
    host.strip_suffix(domain).is_some_and(|front| front.is_empty() || front.ends_with('.'))
}

fn covers_path(base: &Url, url: &Url) -> bool {
    let decoded = |segment| percent_decode_str(segment).collect::<Vec<u8>>();
    let mut segments = url.path().split('/').map(decoded);
    let mut folders = base.path().trim_end_matches('/').split('/').map(decoded);
    // Some servers take these for a step up after we have compared the path.
    let may_climb = |segment: Vec<u8>| segment.split(|byte| b"/\\;".contains(byte)).any(|part| part == b"..");
    folders.all(|folder| segments.next() == Some(folder)) && !segments.any(may_climb)
}

/// An http or https URL as a browser reads it. This form is both what is checked and what is fetched.
pub(super) fn resolve(text: &str, against: Option<&Url>) -> Option<Url> {
    let mut url = Url::options().base_url(against).parse(text).ok()?;
    url.set_fragment(None);
    matches!(url.scheme(), "http" | "https").then_some(url)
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

    #[test]
    fn a_base_may_be_a_scheme_or_have_a_wildcard() {
        let covers = |base: &str, url| base.parse::<BaseUrl>().unwrap().covers(&resolve(url, None).unwrap());
        assert!(covers("https:", "https://data.example/a.csv"));
        assert!(!covers("https:", "http://data.example/a.csv"));
        assert!(covers("https://*.data.example/", "https://data.example/a.csv"));
        assert!(covers("https://*.data.example/", "https://eu.cdn.data.example/a.csv"));
        assert!(!covers("https://*.data.example/", "https://bigdata.example/a.csv"));
    }
}
