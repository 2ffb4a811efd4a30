//! Giving a spec other data.

use callout::{ErrorKind, MemoryWorld, Renderer, Spec};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Serialize)]
struct Row {
    word: &'static str,
}

fn words_of(data: Value) -> Value {
    json!({"data": data, "mark": "text", "encoding": {"text": {"field": "word"}}})
}

fn inline(word: &str) -> Value {
    json!({"values": [{"word": word}]})
}

fn svg(spec: &Spec) -> String {
    let world = MemoryWorld::default().with_file("words.csv", "word\nfiled");
    Renderer::new().with_world(world).draw(spec).unwrap().svg().unwrap()
}

#[test]
fn rows_of_rust_values_draw_as_inline_rows_do() {
    let spec = Spec::from(words_of(json!({"url": "absent.csv"}))).with_rows([Row { word: "new" }]).unwrap();
    assert_eq!(spec.to_json(), words_of(inline("new")));
    assert_eq!(svg(&spec), svg(&words_of(inline("new")).into()));
}

#[test]
fn a_named_dataset_can_be_supplied() {
    let spec = Spec::from(words_of(json!({"name": "words"}))).with_dataset("words", [Row { word: "named" }]).unwrap();
    assert!(svg(&spec).contains(">named<"));
}

#[test]
fn new_data_reaches_the_layers_that_shared_the_old_and_no_others() {
    let layers = json!([words_of(inline("own")), words_of(inline("old"))]);
    let spec = Spec::from(json!({"layer": layers, "data": inline("old")})).with_data_url("words.csv").unwrap();
    let svg = svg(&spec);
    assert_eq!([">own<", ">old<", ">filed<"].map(|word| svg.contains(word)), [true, false, true]);

    let error = Spec::from(json!({"layer": layers})).with_data_url("words.csv").unwrap_err();
    assert!(error.message().contains("no one source"));
}

#[test]
fn a_spec_that_is_no_object_is_an_error_at_each_step() {
    for json in [json!(null), json!([]), json!("bar")] {
        assert_eq!(Spec::from(json.clone()).with_data_url("words.csv").unwrap_err().kind(), ErrorKind::Spec);
        assert_eq!(Renderer::new().draw(&json.into()).unwrap_err().kind(), ErrorKind::Spec);
    }
}

#[test]
fn images_on_the_web_are_fetched_side_by_side() {
    /// No load ends until three are under way.
    struct Meeting(std::sync::Barrier);

    impl callout::World for Meeting {
        fn load(&self, _: &callout::LoadRequest<'_>) -> Result<Vec<u8>, callout::LoadError> {
            self.0.wait();
            Ok("<svg xmlns='http://www.w3.org/2000/svg' width='4' height='4'/>".into())
        }
    }
    let spec = callout::Spec::from(serde_json::json!({
        "data": {"values": ["https://logos.example/a", "https://logos.example/b", "https://logos.example/c"]},
        "mark": "image",
        "encoding": {"x": {"field": "data"}, "url": {"field": "data"}}
    }));
    let drawing = callout::Renderer::new().with_world(Meeting(std::sync::Barrier::new(3))).draw(&spec).unwrap();
    assert_eq!(drawing.svg().unwrap().matches("<use ").count(), 3);
}
