//! What a release has promised. Add to these lists; a change to a line breaks somebody's program.

use std::{io::Write, path::Path};

use callout::{golden::*, *};
use serde_json::{Map, Value, json};

/// Compiles only while each function keeps its signature.
macro_rules! signatures {
    ($($function:expr => $signature:ty;)*) => { $(let _: $signature = $function;)* };
}

#[expect(clippy::type_complexity, reason = "the signatures are spelled out on purpose")]
const _: fn() = || {
    signatures! {
        Spec::parse => fn(String) -> Result<Spec>;
        Spec::parse_within => fn(Vec<u8>, &Limits) -> Result<Spec>;
        Spec::from => fn(Value) -> Spec;
        Spec::with_rows => fn(Spec, Vec<Value>) -> Result<Spec>;
        Spec::with_dataset => fn(Spec, &str, Vec<Value>) -> Result<Spec>;
        Spec::with_data_url => fn(Spec, &str) -> Result<Spec>;
        Spec::to_json => fn(&Spec) -> Value;
        Spec::text => fn(&Spec) -> &str;
        Rules::parse => fn(String) -> Result<Rules>;
        Rules::from => fn(Value) -> Rules;
        Rules::text => fn(&Rules) -> &str;
        Options::from_json => fn(&Value) -> Result<Options>;
        Theme::name => fn(Theme) -> &'static str;
        Theme::config => fn(Theme) -> Value;
        Format::of_path => fn(String) -> Option<Format>;
        Format::extension => fn(Format) -> &'static str;
        Format::media_type => fn(Format) -> &'static str;
        Cancel::cancel => fn(&Cancel);
        Cancel::is_cancelled => fn(&Cancel) -> bool;
        Limits::with => fn(Limits, Limit, u64) -> Limits;
        Limits::get => fn(&Limits, Limit) -> u64;

        Renderer::with_world => fn(Renderer, MemoryWorld) -> Renderer;
        Renderer::with_limits => fn(Renderer, Limits) -> Renderer;
        Renderer::with_progress => fn(Renderer, fn(Progress<'_>)) -> Renderer;
        Renderer::limits => fn(&Renderer) -> &Limits;
        Renderer::draw => fn(&Renderer, &Spec) -> Result<Drawing>;
        Renderer::draw_with => fn(&Renderer, &Spec, &Options) -> Result<Drawing>;
        Renderer::transform => fn(&Renderer, &Spec, &Options) -> Result<(Spec, Vec<Warning>)>;
        Renderer::suggest => fn(&Renderer, &Spec, &Options, usize) -> Result<Vec<Suggestion>>;
        Renderer::adapt => fn(&Renderer, &Spec, &Options, &Preferences) -> Result<Vec<Adaptation>>;

        HostWorld::with_files => fn(HostWorld, String) -> HostWorld;
        HostWorld::with_files_within => fn(HostWorld, String) -> HostWorld;
        HostWorld::with_font_dir => fn(HostWorld, String) -> HostWorld;
        HostWorld::with_system_fonts => fn(HostWorld) -> HostWorld;
        HostWorld::load => fn(&HostWorld, &LoadRequest<'_>) -> Result<Vec<u8>, LoadError>;
        HostWorld::font => fn(&HostWorld, &FontRequest<'_>) -> Option<FontData>;
        MemoryWorld::with_file => fn(MemoryWorld, String, Vec<u8>) -> MemoryWorld;

        Drawing::report => fn(&Drawing) -> Report;
        Drawing::warnings => fn(&Drawing) -> Vec<Warning>;
        Drawing::rules => fn(&Drawing) -> &[Rules];
        Drawing::png => fn(&Drawing) -> Result<Vec<u8>>;
        Drawing::svg => fn(&Drawing) -> Result<String>;
        Drawing::encode => fn(&Drawing, Format) -> Result<Vec<u8>>;
        Drawing::write => fn(&Drawing, Format, &mut dyn Write) -> Result<()>;
        Drawing::save => fn(&Drawing, String) -> Result<()>;
        Adaptation::rules => fn(&Adaptation) -> Rules;
        Adaptation::strategies => fn(&Adaptation) -> &[Strategy];
        Adaptation::costs => fn(&Adaptation) -> &Costs;
        Adaptation::size => fn(&Adaptation) -> (f64, f64);
        Adaptation::faults => fn(&Adaptation) -> &[String];
        Adaptation::warnings => fn(&Adaptation) -> Vec<Warning>;
        Adaptation::draw => fn(&Adaptation) -> Result<Drawing>;

        Error::kind => fn(&Error) -> ErrorKind;
        Error::message => fn(&Error) -> &str;
        Error::origin => fn(&Error) -> Origin;
        Error::path => fn(&Error) -> Option<String>;
        Error::location => fn(&Error) -> Option<Location>;
        Error::help => fn(&Error) -> Option<&str>;
        schema => fn() -> Value;

        Suite::open => fn(String) -> Result<Suite>;
        Suite::cases => fn(&Suite) -> &[Case];
        Case::name => fn(&Case) -> &str;
        Case::load => fn(&Case) -> Result<(Spec, Options)>;
        Case::check => fn(&Case, &Renderer, Tolerance, &'static Path) -> Verdict;
        Case::update => fn(&Case, &Renderer, Tolerance) -> Verdict;
        Verdict::passed => fn(&Verdict) -> bool;
        Tolerance::new => fn(u8, f64) -> Tolerance;
        Picture::from_png => fn(&[u8]) -> Result<Picture>;
        Picture::from_jpeg => fn(&[u8]) -> Result<Picture>;
        Picture::to_png => fn(&Picture) -> Result<Vec<u8>>;
        Picture::size => fn(&Picture) -> (u32, u32);
        Picture::pixel => fn(&Picture, u32, u32) -> Option<[u8; 4]>;
        Picture::compare => fn(&Picture, &Picture, Tolerance) -> Comparison;
        Picture::difference => fn(&Picture, &Picture, Tolerance) -> Result<Picture>;
        Comparison::matches => fn(&Comparison) -> bool;
        Comparison::differing_pixels => fn(&Comparison) -> u64;
        Comparison::percent => fn(&Comparison) -> f64;
    }
};

#[track_caller]
fn assert_has<'a>(found: impl IntoIterator<Item = &'a str>, promised: &str) {
    let found: Vec<_> = found.into_iter().collect();
    let missing: Vec<_> = promised.split_whitespace().filter(|name| !found.contains(name)).collect();
    assert!(missing.is_empty(), "{missing:?} are not among {found:?}");
}

/// The keys of an object, or of all the objects in a list.
fn keys(json: &Value) -> Vec<&str> {
    let objects = json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice);
    objects.iter().filter_map(Value::as_object).flat_map(Map::keys).map(String::as_str).collect()
}

fn peak(annotations: Value) -> Spec {
    let rows: Vec<_> = (0..21_i32).map(|t| json!({"t": t, "v": 10 - (t - 10).abs(), "name": "North"})).collect();
    let along = |field| json!({"field": field, "type": "quantitative"});
    let encoding = json!({"x": along("t"), "y": along("v"), "color": {"field": "name", "legend": {"type": "direct"}}});
    json!({"width": 500, "data": {"values": rows}, "mark": "line", "encoding": encoding, "annotations": annotations})
        .into()
}

#[test]
fn the_report_keeps_its_keys() {
    let at = |index: u32| json!({"type": "data-index", "index": index});
    let spec = peak(json!([
        {"id": "top", "target": at(10), "text": ["One", "Two"], "connector": {}, "enclosure": [{}, {}], "glyph": {}},
        {"target": at(3), "inset": {}, "indicator": {}},
        {"target": at(99), "text": "Lost"},
    ]));
    let report = json!(Renderer::new().draw(&spec).unwrap().report());
    assert_has(keys(&report), "width height warnings annotations labels");
    assert_has(
        keys(&report["annotations"]),
        "annotation path id status reason rows targetBox text textBox connector enclosure enclosureBox indicator \
         glyphBox insetBox more",
    );
    assert_has(keys(&report["annotations"][0]["more"]), "effect box text points");
    assert_has(keys(&report["labels"]), "kind path status text textBox");
    let statuses = [Status::Placed, Status::Overlapping, Status::Hidden, Status::NoTarget];
    assert_eq!(json!(statuses), json!(["placed", "overlapping", "hidden", "no-target"]));
    assert_eq!(json!(serde_json::from_value::<Report>(report.clone()).unwrap()), report);
}

#[test]
fn options_errors_suggestions_and_adaptations_keep_their_keys() {
    let options = Options::from_json(&json!({
        "width": 300, "height": 200, "scale": 1, "ppi": 72, "quality": 90, "outline_text": false, "background": "white",
        "theme": "dark", "config": {}, "params": {}, "timezone": "UTC", "now": "2024-03-01", "format_locale": "de-DE",
        "time_format_locale": "de-DE", "rules": {"transformations": []}, "paper": false, "adapt": false, "suggest": 0,
    }));
    let (renderer, spec, options) = (Renderer::new(), peak(json!([])), options.unwrap());
    assert_has(keys(&json!(renderer.suggest(&spec, &options, 1).unwrap())), "kind score annotation");
    let adaptations = json!(renderer.adapt(&spec, &options, &Preferences::default()).unwrap());
    assert_has(keys(&adaptations), "rules strategies costs width height faults");
    assert_has(keys(&adaptations[0]["costs"]), "total overlap density legibility message departure");
    let error = renderer.draw(&r#"{"mark": "baar"}"#.parse().unwrap()).unwrap_err();
    assert_has(keys(&json!(error)), "message kind origin path line column help");
}

#[test]
fn themes_and_strategies_keep_their_names() {
    assert_has(Theme::ALL.iter().map(|theme| theme.name()), "dark editorial minimal print");
    assert_has(
        Strategy::ALL.iter().map(|strategy| strategy.name()),
        "resize transpose move-legend fewer-ticks wrap-notes move-notes externalize-notes rewrap-facets omit-data \
         serialize-labels wrap-labels rotate-labels resize-text resize-marks trim-margins drop-titles drop-notes",
    );
}
