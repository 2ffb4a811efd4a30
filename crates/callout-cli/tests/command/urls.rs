//! Data over HTTP.

use serde_json::json;

use crate::{
    origin::Origin,
    sandbox::{Outcome, Sandbox, bars_with},
};

fn draw(url: String, flags: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &bars_with("data", json!({"url": url, "format": {"type": "csv"}})));
    sandbox.run(&format!("render chart.json -o - --format svg {flags}"))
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
