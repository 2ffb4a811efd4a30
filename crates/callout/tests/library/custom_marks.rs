//! The example marks. To accept a changed picture, run its example with the picture's path.

#[path = "../../examples/coffee_cups/mark.rs"]
mod coffee_cups;
#[path = "../../examples/word_cloud/mark.rs"]
mod word_cloud;

use std::path::Path;

use callout::{
    MemoryWorld, Renderer, Spec,
    golden::{Suite, Tolerance},
};
use serde_json::{Value, json};

fn renderer() -> Renderer {
    let files = MemoryWorld::default().with_file("notes.csv", include_str!("../../examples/word_cloud/notes.csv"));
    Renderer::new().with_world(files).with_mark(word_cloud::WordCloud).with_mark(coffee_cups::CoffeeCup)
}

fn draw(mut spec: Value) -> callout::Result<callout::Drawing> {
    spec["data"] = json!({"url": "notes.csv"});
    renderer().draw(&Spec::parse(spec.to_string())?)
}

#[test]
fn the_examples_draw_their_golden_pictures() {
    for name in ["coffee_cups", "word_cloud"] {
        let suite = Suite::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name)).unwrap();
        let verdict = suite.cases()[0].check(&renderer(), Tolerance::default(), env!("CARGO_TARGET_TMPDIR"));
        assert!(verdict.passed(), "{name}: {verdict:?}");
    }
}

#[test]
fn a_custom_mark_is_aggregated_and_layered() {
    let cups = json!({"mark": "coffeeCup", "encoding": {"drinkLevel": {"aggregate": "sum", "field": "mentions"}}});
    let counts = json!({"mark": "text", "encoding": {"text": {"aggregate": "count"}, "y": {"value": 5}}});
    let drawing = draw(json!({"encoding": {"x": {"field": "family"}}, "layer": [cups, counts]})).unwrap();
    let svg = drawing.svg().unwrap();
    assert!(drawing.warnings().is_empty());
    assert_eq!(svg.matches(">Sweet<").count(), 1, "the layers share one axis");
    assert!(svg.contains(">Sum of mentions<") && svg.contains(">17<"));
}

#[test]
fn a_custom_mark_is_faceted() {
    let encoding = json!({"text": {"field": "note"}, "column": {"field": "family"}});
    let drawing = draw(json!({"mark": "wordCloud", "width": 200, "height": 200, "encoding": encoding})).unwrap();
    assert!(drawing.warnings().is_empty());
    assert_eq!(drawing.svg().unwrap().matches(">jasmine<").count(), 1);
}

#[test]
fn a_word_with_no_room_is_a_warning() {
    let spec = json!({"mark": "wordCloud", "width": 90, "height": 20, "encoding": {"text": {"field": "note"}}});
    assert!(draw(spec).unwrap().warnings()[0].to_string().contains("no room for \"citrus\""));
}

#[test]
fn a_definition_is_checked_against_its_channel() {
    let error = draw(json!({"mark": "coffeeCup", "encoding": {"drinkLevel": {"value": "full"}}})).err().unwrap();
    assert!(error.to_string().contains("/encoding/drinkLevel"), "{error}");
}
