//! The example marks. To accept a changed picture, run its example with the picture's path.

#[path = "../../examples/coffee_cups/mark.rs"]
mod coffee_cups;
#[path = "../../examples/word_cloud/mark.rs"]
mod word_cloud;

use std::path::Path;

use callout::{
    MemoryWorld, Renderer, Spec,
    golden::{Picture, Suite, Tolerance},
    mark::{Channel, Color, CustomItem, CustomMark, Declaration, MarkContext, Shape, Text},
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

/// A bar from the zero of y, named by a field that no channel shows.
struct Post;

const Y: Channel<f64> = Channel::y("y");

impl CustomMark for Post {
    fn name(&self) -> &str {
        "post"
    }

    fn channels(&self) -> Vec<Declaration> {
        vec![Y.declaration()]
    }

    fn draw(&self, context: &MarkContext) -> callout::Result<Vec<CustomItem>> {
        let names = context.field("name").ok_or_else(|| context.error("a post needs a name"))?;
        let (top, zero) = (context.values(&Y)?[0].unwrap(), context.map(&Y, 0).unwrap());
        let lying = Shape::rect([0.0, 0.0, zero - top, 10.0], 0.0).fill(Color::BLACK);
        let name = Text::new(names[0].as_str().unwrap(), 9.0, Color::BLACK).italic().right_aligned();
        let item = CustomItem::new(0).with_shape(lying.rotate(90.0).translate([10.0, top]));
        Ok(vec![item.with_text(name.translate([90.0, 20.0]))])
    }
}

#[test]
fn a_mark_reads_fields_and_scales_and_can_refuse() {
    let draw = |row: Value| {
        let y = json!({"field": "v", "type": "quantitative", "scale": {"domain": [-50, 50]}, "axis": null});
        let spec = json!({
            "width": 100, "height": 100, "padding": 0, "autosize": "none", "view": {"stroke": null},
            "data": {"values": [row]}, "mark": "post", "encoding": {"y": y}
        });
        Renderer::new().with_mark(Post).draw(&spec.into())
    };
    let drawing = draw(json!({"v": 30, "name": "North"})).unwrap();
    assert!(drawing.svg().unwrap().contains(">North<"));
    let picture = Picture::from_png(&drawing.png().unwrap()).unwrap();
    assert_eq!([18, 22, 48, 52].map(|y| picture.pixel(5, y).unwrap()[0]), [255, 0, 0, 255]);
    assert_eq!(draw(json!({"v": 30})).unwrap_err().message(), "a post needs a name");
}

/// Each row's name, and nothing for a row that has none.
struct Names;

const HREF: Channel<String> = Channel::text("href");

impl CustomMark for Names {
    fn name(&self) -> &str {
        "names"
    }

    fn channels(&self) -> Vec<Declaration> {
        vec![HREF.declaration()]
    }

    fn draw(&self, context: &MarkContext) -> callout::Result<Vec<CustomItem>> {
        let names = context.field("name").ok_or_else(|| context.error("no names"))?;
        let items = names.iter().enumerate().map(|(row, name)| match name.as_str() {
            Some(name) => CustomItem::new(row).with_text(Text::new(name, 9.0, Color::BLACK)),
            None => CustomItem::new(row),
        });
        Ok(items.collect())
    }
}

#[test]
fn an_empty_item_does_not_shift_the_links_of_the_next() {
    let rows = json!([{"name": null, "url": "#none"}, {"name": "Ann", "url": "#ann"}, {"name": "Bo", "url": "#bo"}]);
    let spec = json!({"data": {"values": rows}, "mark": "names", "encoding": {"href": {"field": "url"}}});
    let svg = Renderer::new().with_mark(Names).draw(&spec.into()).unwrap().svg().unwrap();
    let link_around = |words: &str| {
        let link = svg.split("<a ").skip(1).find(|link| link.split("</a>").next().unwrap().contains(words)).unwrap();
        link.split("href=\"").nth(1).unwrap().split('"').next().unwrap()
    };
    assert_eq!([link_around(">Ann<"), link_around(">Bo<")], ["#ann", "#bo"]);
}

#[test]
fn notes_on_a_custom_mark_have_the_slots_of_its_measure() {
    let rows = json!([{"k": "b", "v": 30}, {"k": "a", "v": 5}, {"k": "a", "v": 15}, {"k": "c", "v": 10}]);
    let level = json!({"aggregate": "sum", "field": "v"});
    let each = json!({"target": {"type": "marks"}, "text": {"template": "{k}: {v}, rank {rank}"}});
    let all = json!({"target": {"type": "marks"}, "each": false, "text": {"template": "{sum.v} in {count}, {percentChange}"}});
    let spec = json!({
        "data": {"values": rows}, "mark": "coffeeCup", "encoding": {"x": {"field": "k"}, "drinkLevel": level},
        "annotations": [each, all],
    });
    let report = renderer().draw(&spec.into()).unwrap().report();
    let mut texts: Vec<_> = report.annotations.into_iter().filter_map(|entry| entry.text).collect();
    texts.sort();
    assert_eq!(texts, ["60 in 3, −50%", "a: 20, rank 2", "b: 30, rank 1", "c: 10, rank 3"]);
}

/// A mark may share its work among threads. This test fails by not compiling.
#[test]
fn the_context_can_be_shared_among_threads() {
    fn assert_shared<T: Send + Sync>() {}
    assert_shared::<callout::mark::MarkContext<'static>>();
}
