//! Which proxy the environment names for a URL, by curl's rules.

use std::net::IpAddr;

use ipnet::IpNet;
use url::Url;

use super::base_url::is_within;

/// The proxy for `url`, if there is one. `variable` reads the environment.
pub(super) fn for_url(url: &Url, variable: impl Fn(&str) -> Option<String>) -> Result<Option<Url>, String> {
    // The name in lower case wins. An empty value is no value.
    let setting = |name: &str| {
        let names = [name.to_owned(), name.to_ascii_uppercase()];
        names.into_iter().find_map(|name| Some((variable(&name).filter(|value| !value.trim().is_empty())?, name)))
    };
    let Some((address, name)) = setting(&format!("{}_proxy", url.scheme())).or_else(|| setting("all_proxy")) else {
        return Ok(None);
    };
    if setting("no_proxy").is_some_and(|(list, _)| list.split([',', ' ', '\t']).any(|entry| exempts(entry, url))) {
        return Ok(None);
    }
    let address = address.trim();
    let address = if address.contains("://") { address.into() } else { format!("http://{address}") };
    // The message leaves the value out, since it may hold a password.
    let proxy = Url::parse(&address).map_err(|error| format!("{name} is not a valid URL: {error}"))?;
    match proxy.scheme() {
        "http" | "https" => Ok(Some(proxy)),
        other => Err(format!("{name} names a {other} proxy, and only http and https proxies are supported")),
    }
}

/// Whether one entry of `NO_PROXY` covers `url`: a domain, an address or a range of them, or `*`.
fn exempts(entry: &str, url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default().trim_end_matches('.');
    let address = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    if let Some(range) = entry.parse::<IpNet>().ok().or_else(|| address(entry).map(IpNet::from)) {
        return address(host).is_some_and(|address| range.contains(&address));
    }
    if let Some((name, port)) = entry.rsplit_once(':') {
        return port.parse().ok() == url.port_or_known_default() && exempts(name, url);
    }
    let domain = entry.trim_start_matches('*').trim_matches('.').to_ascii_lowercase();
    entry == "*" || (!domain.is_empty() && address(host).is_none() && is_within(host, &domain))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn proxy(url: &str, variables: &[(&str, &str)]) -> Result<Option<String>, String> {
        let variable =
            |name: &str| variables.iter().find(|(known, _)| *known == name).map(|(_, value)| value.to_string());
        Ok(for_url(&url.parse().unwrap(), variable)?.map(String::from))
    }

    #[test]
    fn each_scheme_has_its_own_variable() {
        let variables = [("HTTPS_PROXY", "safe.example:81"), ("ALL_PROXY", "http://any.example"), ("http_proxy", "")];
        assert_eq!(proxy("https://a.example", &variables), Ok(Some("http://safe.example:81/".into())));
        assert_eq!(proxy("http://a.example", &variables), Ok(Some("http://any.example/".into())));
        assert_eq!(proxy("http://a.example", &variables[..1]), Ok(None));
    }

    #[test]
    fn no_proxy_takes_domains_ranges_and_ports() {
        let list = "a.example, .B.example  10.0.0.0/8,::1, fd00::/8 ,c.example:8080,";
        let is_direct = |url: &str| proxy(url, &[("HTTP_PROXY", "p.example"), ("NO_PROXY", list)]) == Ok(None);
        for url in ["a.example", "x.a.example", "b.example", "10.2.3.4", "[::1]:9", "[fd00::7]", "c.example:8080"] {
            assert!(is_direct(&format!("http://{url}")), "{url}");
        }
        for url in ["http://data.example", "http://11.0.0.1", "http://c.example", "http://[::2]"] {
            assert!(!is_direct(url), "{url}");
        }
    }
}
