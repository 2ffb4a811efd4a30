//! The places under which URLs may be fetched.

use std::{fmt, str::FromStr};

use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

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
    pub(super) fn covers(&self, url: &Uri<String>) -> bool {
        let origin = |url: &Uri<String>| format!("{}://{}", url.scheme(), url.authority().map_or("", |a| a.as_str()));
        let folder = self.0.path().as_str().trim_end_matches('/');
        let Some(rest) = url.path().as_str().strip_prefix(folder) else { return false };
        // Some servers take these for a step up after we have compared the path.
        let may_climb = ["..%2F", "..%5C", "..;"].iter().any(|step| rest.contains(step));
        origin(&self.0) == origin(url) && (rest.is_empty() || rest.starts_with('/')) && !may_climb
    }
}

/// The normal form of an http or https URL, which is both what is checked and what is fetched.
pub(super) fn resolve(text: &str, against: Option<&Uri<String>>) -> Option<Uri<String>> {
    let escaped = utf8_percent_encode(text, NEEDS_ESCAPE).to_string();
    let url = match against {
        Some(base) => UriRef::parse(escaped).ok()?.resolve_against(base).ok()?,
        None => Uri::parse(escaped).ok()?,
    };
    let url = url.strip_fragment().normalize();
    let has_host = url.authority().is_some_and(|authority| !authority.host().is_empty());
    (has_host && matches!(url.scheme().as_str(), "http" | "https")).then_some(url)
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
