//! The commands that stand in for vl-convert's.

use serde_json::json;

use crate::{
    flags::showing,
    origin::Origin,
    sandbox::{Outcome, RAIN, Sandbox, bars_with},
};

fn draw(sandbox: &Sandbox, url: &str, flags: &str) -> Outcome {
    sandbox.write_json("spec.json", &bars_with("data", json!({"url": url})));
    sandbox.run(&format!("vl2svg -i spec.json {flags}"))
}

#[test]
fn a_list_of_allowed_urls_shuts_out_all_files() {
    let sandbox = Sandbox::new();
    let origin = Origin::start();
    let path = sandbox.path("rain.csv").display().to_string();
    for flags in [format!("-a {}", origin.url), "--allowed-base-urls net".into()] {
        draw(&sandbox, &format!("{}/rain.csv", origin.url), &flags).succeeds();
        for file in ["rain.csv", "absent.csv", &path, &format!("file://{path}")] {
            draw(&sandbox, file, &flags).ends(1, "lies in no allowed folder");
        }
        draw(&sandbox, "absent.csv", &format!("{flags} --data rain.csv")).succeeds();
    }
    draw(&sandbox, &format!("{}/rain.csv", origin.url), "--allowed-base-urls none").ends(1, "not under an allowed");
    draw(&sandbox, "rain.csv", "--allowed-base-urls all").succeeds();
    draw(&sandbox, "rain.csv", "").succeeds();
}

#[test]
fn an_allowed_folder_cannot_be_left() {
    let sandbox = Sandbox::new();
    sandbox.write("open/rain.csv", RAIN);
    draw(&sandbox, "open/rain.csv", "--allowed-base-urls open").succeeds();
    draw(&sandbox, "rain.csv", "--allowed-base-urls open --base-url open").succeeds();
    draw(&sandbox, "open/../rain.csv", "--allowed-base-urls open").ends(1, "lies in no allowed folder");
    draw(&sandbox, "rain.csv", "--allowed-base-urls absent").ends(2, "neither a URL nor a folder");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(sandbox.path("rain.csv"), sandbox.path("open/link.csv")).unwrap();
        draw(&sandbox, "open/link.csv", "--allowed-base-urls open").ends(1, "lies outside");
    }
}

#[test]
fn relative_urls_follow_the_base_url() {
    let sandbox = Sandbox::new();
    let origin = Origin::start();
    draw(&sandbox, "data/rain.csv", &format!("--base-url {}/v1", origin.url)).succeeds();
    assert_eq!(origin.asked(), ["/v1/data/rain.csv"]);
    draw(&sandbox, "rain.csv", "--base-url disabled").ends(1, "relative URLs are disabled");
}

#[test]
fn flags_that_change_no_picture_are_passed_over_on_either_side_of_the_command() {
    let sandbox = Sandbox::new();
    let plain = sandbox.run("vl2svg -i chart.json").succeeds().text();
    let before = "--vlc-config disabled --max-v8-heap-size-mb 512 --gc-after-conversion --subset-fonts=false";
    let after = "-v 5.21 -w --bundle --google-font Inter:400 --google-font Lato --log-format json --missing-fonts warn";
    assert_eq!(sandbox.run(&format!("{before} vl2svg -i chart.json {after}")).succeeds().text(), plain);
    sandbox.run("vl2jpeg -i chart.json -s -q 0").succeeds();
}

#[test]
fn a_flag_wins_over_a_variable_and_that_over_the_config_file() {
    let sandbox = Sandbox::new();
    sandbox.write_json("spec.json", &showing("format(1234.5, ',.1f')"));
    let file = r##"{"num_workers": 4, "default_format_locale": "de-DE", // a comment
        "themes": {"house": {"background": "#abcdef"}}, "default_theme": "house", "allowed_base_urls": []}"##;
    sandbox.write("settings.jsonc", file);
    let svg = |flags: &str, variables: &[(&str, &str)]| {
        let mut command = sandbox.command(&format!("vl2svg -i spec.json --vlc-config settings.jsonc {flags}"));
        Outcome::of(command.envs(variables.iter().copied()), b"").succeeds().text()
    };
    assert!(svg("", &[]).contains(">1.234,5<") && svg("", &[]).contains("#abcdef"));
    let swiss = [("VLC_DEFAULT_FORMAT_LOCALE", "de-CH")];
    assert!(svg("", &swiss).contains("1&apos;234,5") || svg("", &swiss).contains("1'234,5"));
    assert!(svg("--default-format-locale null", &swiss).contains(">1,234.5<"));
    assert!(!svg("--theme excel", &[]).contains("#abcdef"));
    assert!(!svg("--embed-local-fonts", &[]).contains("<text"));
    sandbox.run("vl2svg -i chart.json --vlc-config settings.jsonc").ends(1, "lies in no allowed folder");
    sandbox.run("vl2svg -i chart.json --theme house").ends(2, "unknown theme");
}

#[test]
fn a_missing_font_can_be_an_error_or_pass_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &bars_with("config", json!({"font": "Unheard Of"})));
    sandbox.run("vl2svg -i chart.json --no-system-fonts --missing-fonts error").ends(1, "Unheard Of");
    assert_eq!(sandbox.run("vl2svg -i chart.json --no-system-fonts --log-level error").succeeds().stderr, "");
}

#[test]
fn the_zone_is_that_of_tz() {
    let sandbox = Sandbox::new();
    sandbox.write_json("spec.json", &showing("hours(utc(2024, 2, 1, 23))"));
    let draw = |zone, flags| Outcome::of(sandbox.command(&format!("vl2svg -i spec.json {flags}")).env("TZ", zone), b"");
    for zone in ["Asia/Tokyo", ":Asia/Tokyo", "/usr/share/zoneinfo/Asia/Tokyo", "JST-9"] {
        assert!(draw(zone, "").succeeds().text().contains(">8<"), "{zone}");
    }
    assert!(draw("Asia/Tokyo", "--timezone Europe/Oslo").text().contains(">0<"));
    assert!(draw("Nowhere/Near", "").ends(0, "UTC stands in").text().contains(">23<"));
}

#[test]
fn themes_are_listed_and_shown() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("ls-themes").text().lines().any(|name| name == "fivethirtyeight"));
    assert_eq!(sandbox.run("cat-theme vega-dark").json()["background"], "#333");
}
