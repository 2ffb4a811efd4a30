//! A renderer is reusable, shareable and closed by default.

use std::thread;

use callout::{Drawing, Error, ErrorKind, Options, Origin, Renderer, Rules, Spec};
use serde_json::json;

fn dots(count: u32) -> Spec {
    Spec::from(json!({
        "data": {"sequence": {"start": 0, "stop": count, "as": "n"}},
        "mark": "circle",
        "encoding": {"x": {"field": "n", "type": "quantitative"}},
        "annotations": [{"target": {"type": "data-extreme", "op": "max", "field": "n"}, "text": "Last"}]
    }))
}

#[test]
fn threads_that_share_a_renderer_get_the_bytes_that_a_fresh_one_gives() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Renderer, Spec, Options, Drawing, Error)>();

    let png = |renderer: &Renderer, count| renderer.draw(&dots(count)).unwrap().png().unwrap();
    let shared = &Renderer::new();
    thread::scope(|scope| {
        for count in [3, 30, 300] {
            scope.spawn(move || assert!((0..2).all(|_| png(shared, count) == png(&Renderer::new(), count))));
        }
    });
}

#[test]
fn a_new_renderer_reads_no_file() {
    let spec = dots(1).with_data_url(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")).unwrap();
    let error = Renderer::new().draw(&spec).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Data);
    assert!(error.message().contains("reading files is not allowed"), "{error}");
}

#[test]
fn cancelling_stops_the_encoding_too() {
    let options = Options::default();
    let drawing = Renderer::new().draw_with(&dots(3), &options).unwrap();
    options.cancel.cancel();
    assert_eq!(drawing.png().unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_fault_in_the_given_config_is_not_blamed_on_the_spec() {
    let mut options = Options::default();
    options.config = Some(json!({"axis": {"labelExpr": "1 +"}}));
    let error = Renderer::new().draw_with(&dots(3), &options).unwrap_err();
    assert_eq!((error.origin(), error.path().as_deref()), (Origin::Options, Some("/config/axis/labelExpr")));
}

#[test]
fn a_theme_that_the_spec_asks_vega_embed_for_is_used_or_warned_of() {
    let asking = |theme: &str| {
        let mut spec = dots(3).to_json();
        spec["usermeta"] = json!({"embedOptions": {"theme": theme}});
        Spec::from(spec)
    };
    let draw = |spec: &Spec, theme: Option<&str>| {
        let mut options = Options::default();
        options.theme = theme.map(|name| name.parse().unwrap());
        Renderer::new().draw_with(spec, &options).unwrap()
    };
    let svg = |spec: &Spec, theme| draw(spec, theme).svg().unwrap();
    assert_eq!(svg(&asking("dark"), None), svg(&dots(3), Some("dark")));
    assert_eq!(svg(&asking("dark"), Some("print")), svg(&dots(3), Some("print")));
    assert_eq!(svg(&asking("ggplot2"), None), svg(&dots(3), Some("ggplot2")));
    assert_ne!(svg(&asking("ggplot2"), None), svg(&dots(3), None));
    assert_eq!(draw(&asking("gloomy"), None).warnings()[0].path().as_deref(), Some("/usermeta/embedOptions/theme"));
}

#[test]
fn the_path_of_the_whole_spec_is_the_empty_pointer() {
    assert_eq!(Renderer::new().draw(&json!({}).into()).unwrap_err().path().as_deref(), Some(""));
}

#[test]
fn vegas_themes_keep_their_names_but_for_dark() {
    let renamed: Vec<_> = callout::Theme::of_vega().filter(|(name, theme)| *name != theme.name()).collect();
    assert_eq!(renamed, [("dark", "vega-dark".parse().unwrap())]);
    assert_eq!(renamed[0].1.config()["background"], "#333");
    assert_eq!(callout::Theme::of_vega().count(), 14);
}

#[test]
fn the_locales_that_the_spec_asks_vega_embed_for_give_way_to_the_options() {
    let spec = Spec::from(json!({
        "data": {"values": [{}]},
        "mark": {"type": "text", "text": {"expr": "format(150000, '$,.2f') + ' ' + utcFormat(0, '%B')"}},
        "usermeta": {"embedOptions": {
            "formatLocale": {"decimal": ",", "thousands": ".", "grouping": [3], "currency": ["", " €"]},
            "timeFormatLocale": "fr-FR"
        }}
    }));
    assert!(Renderer::new().draw(&spec).unwrap().svg().unwrap().contains(">150.000,00 € janvier<"));
    let mut options = Options::default();
    options.format_locale = Some("en-GB".into());
    assert!(Renderer::new().draw_with(&spec, &options).unwrap().svg().unwrap().contains(">£150,000.00 janvier<"));
}

#[test]
fn a_warning_about_the_text_of_rules_has_its_line_there() {
    let mut options = Options::default();
    options.rules = Some(Rules::parse("{\"name\": \"a\", \"transformations\": [],\n\"name\": \"b\"}").unwrap());
    let warnings = Renderer::new().draw_with(&dots(3), &options).unwrap().warnings();
    let twice = warnings.iter().find(|warning| warning.message().contains("given twice")).unwrap();
    assert_eq!((twice.origin(), twice.location().map(|at| at.line)), (Origin::Rules, Some(2)));
}
