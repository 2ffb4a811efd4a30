//! Data over HTTP.

use serde_json::json;

use crate::{
    origin::Origin,
    sandbox::{Outcome, Sandbox, bars_with},
};

fn draw(url: String, flags: &str) -> Outcome {
    draw_in(&Sandbox::new(), &url, flags, &[])
}

fn draw_in(sandbox: &Sandbox, url: &str, flags: &str, variables: &[(&str, &str)]) -> Outcome {
    sandbox.write_json("chart.json", &bars_with("data", json!({"url": url, "format": {"type": "csv"}})));
    let mut command = sandbox.command(&format!("render chart.json -o - --format svg {flags}"));
    Outcome::of(command.envs(variables.iter().copied()), b"")
}

#[test]
fn a_url_gives_the_picture_that_the_file_gives() {
    let Origin { url, .. } = Origin::start();
    let from_file = draw("rain.csv".into(), "").succeeds().text();
    assert_eq!(draw(format!("{url}/rain.csv"), "").succeeds().text(), from_file);
    assert_eq!(draw(format!("{url}/old/go?../rain.csv"), "").succeeds().text(), from_file);
}

#[test]
fn a_failed_fetch_says_why() {
    let Origin { url, .. } = Origin::start();
    draw(format!("{url}/absent.csv"), "").ends(1, "the server answered 404 Not Found");
    draw(format!("{url}/loop"), "").ends(1, "redirects more than 10 times");
    draw(format!("{url}/go?file:///rain.csv"), "").ends(1, "not an http or https URL");
    draw(format!("{url}/silent.csv"), "--fetch-timeout 0.2").ends(1, "no answer came within 200ms");
    draw(format!("{url}/endless.csv"), "--limit input-bytes=10000").ends(1, "input-bytes limit of 10000");
}

#[test]
fn allowed_base_urls_hold_across_redirects() {
    let (origin, other) = (Origin::start(), Origin::start());
    let (url, flag) = (&origin.url, format!("--allowed-base-url {}/open", origin.url));
    draw(format!("{url}/open/go?rain.csv"), &flag).succeeds();
    for refused in [
        format!("{url}/closed/rain.csv"),
        format!("{url}/open/../closed/rain.csv"),
        format!("{url}/open/go?/closed/rain.csv"),
        format!("{url}/open/go?{}/open/rain.csv", other.url),
        format!("{}/open/rain.csv", other.url),
    ] {
        draw(refused, &flag).ends(1, "is not under an allowed base URL");
    }
    assert!(origin.asked().iter().all(|path| path.starts_with("/open/")) && other.asked().is_empty());
}

#[test]
fn urls_and_redirects_are_read_as_a_browser_reads_them() {
    let origin = Origin::start();
    draw(format!("{}/blå/50%/rain.csv?f[a]=1%&b=ø", origin.url), "").succeeds();
    draw(format!("{}/abroad", origin.url), "").succeeds();
    draw(format!("{}/rain.csv", origin.url.trim_start_matches("http:")), "").succeeds();
    let asked = ["/bl%C3%A5/50%/rain.csv?f[a]=1%&b=%C3%B8", "/abroad", "/Troms%C3%B8%20[1]/100%/rain.csv", "/rain.csv"];
    assert_eq!(origin.asked(), asked);
}

#[test]
fn a_password_is_decoded_and_goes_to_its_own_host_only() {
    let origin = Origin::start();
    let other = Origin::start();
    let url = origin.url.replace("//", "//me:p%40ss%3A@");
    draw(format!("{url}/go?{}/rain.csv", other.url), "").succeeds();
    assert_eq!(origin.header("authorization").as_deref(), Some("Basic bWU6cEBzczo="));
    assert_eq!(other.header("authorization"), None);
}

#[test]
fn http_goes_through_its_own_proxy_as_a_whole_url() {
    let sandbox = Sandbox::new();
    let origin = Origin::start();
    let proxy = Origin::start();
    let url = format!("{}/rain.csv?x=1", origin.url);
    let address = proxy.url.replace("//", "//me:p%40ss%3A@");
    draw_in(&sandbox, &url, "", &[("HTTP_PROXY", &address)]).succeeds();
    assert_eq!(proxy.asked(), [url.as_str()]);
    assert_eq!(proxy.header("host").as_deref(), origin.url.strip_prefix("http://"));
    assert_eq!(proxy.header("proxy-authorization").as_deref(), Some("Basic bWU6cEBzczo="));
    assert!(origin.asked().is_empty());

    draw_in(&sandbox, &url, "", &[("HTTPS_PROXY", &proxy.url)]).succeeds();
    draw_in(&sandbox, &url, "", &[("HTTP_PROXY", &proxy.url), ("NO_PROXY", "a.example, 127.0.0.0/8")]).succeeds();
    assert_eq!((origin.asked().len(), proxy.asked().len()), (2, 1));

    let socks = proxy.url.replace("http", "socks5");
    draw_in(&sandbox, &url, "", &[("ALL_PROXY", &socks)]).ends(1, "ALL_PROXY names a socks5 proxy");
}

#[test]
fn https_trusts_the_certificates_that_the_environment_names() {
    let sandbox = Sandbox::new();
    let (origin, certificate) = Origin::start_secure();
    let proxy = Origin::start();
    sandbox.write("trusted.pem", certificate);
    let url = format!("{}/rain.csv", origin.url);
    draw_in(&sandbox, &url, "", &[]).ends(1, "certificate");
    draw_in(&sandbox, &url, "", &[("SSL_CERT_FILE", "absent.pem")]).ends(1, "SSL_CERT_FILE leads to no certificate");
    draw_in(&sandbox, &url, "", &[("SSL_CERT_FILE", "trusted.pem")]).succeeds();
    draw_in(&sandbox, &url, "", &[("SSL_CERT_FILE", "trusted.pem"), ("https_proxy", &proxy.url)]).succeeds();
    assert_eq!(proxy.asked(), [origin.url.trim_start_matches("https://")]);
}
