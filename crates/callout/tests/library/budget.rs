//! One budget of memory and work for a whole render.

use callout::{ErrorKind, Format, Limit, Limits, MemoryWorld, Options, Renderer, Result, Spec};
use serde_json::{Value, json};

const MEMORY: u64 = 4 << 20;
const WORK: u64 = 20_000_000;

fn renderer(limit: Limit, most: u64) -> Renderer {
    Renderer::new().with_limits(Limits::default().with(limit, most))
}

fn spec(json: &Value) -> Spec {
    Spec::parse(json.to_string()).unwrap()
}

/// A small plot of the sequence `i`, with more members.
fn view(rows: usize, members: Value) -> Value {
    let mut view = json!({
        "width": 60, "height": 60,
        "data": {"sequence": {"stop": rows, "as": "i"}},
        "mark": "circle",
        "encoding": {"x": {"field": "i", "type": "quantitative", "axis": null}},
    });
    members.as_object().unwrap().iter().for_each(|(key, member)| view[key] = member.clone());
    view
}

fn transformed(rows: usize, transform: Value) -> Value {
    view(rows, json!({ "transform": transform }))
}

fn layers(count: usize, layer: &Value) -> Value {
    json!({"layer": vec![layer; count]})
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, limit: Limit, case: &Value) {
    let Err(error) = result else { panic!("drawn: {case:.300}") };
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(limit.name()), "{error}: {case:.300}");
}

#[test]
fn what_fits_alone_is_refused_in_sum() {
    let lookup = json!({"data": {"sequence": {"stop": 100, "as": "k"}}, "key": "k", "fields": ["k"]});
    let renderer = renderer(Limit::MemoryBytes, MEMORY);
    for one in [
        transformed(10_000, json!([{"calculate": "datum.i * 2", "as": "a"}])),
        transformed(500, json!([{"calculate": "pad('' + datum.i, 400)", "as": "a"}])),
        transformed(3_000, json!([{"fold": ["i", "i", "i"]}])),
        transformed(10, json!([{"calculate": "sequence(1000)", "as": "a"}, {"flatten": ["a"]}])),
        transformed(10_000, json!([{"lookup": "i", "from": lookup}])),
        transformed(10_000, json!([{"window": [{"op": "rank", "as": "a"}]}])),
        view(2_000, json!({"mark": "line"})),
        view(200, json!({"mark": {"type": "text", "text": "word ".repeat(100)}})),
        json!({"data": {"graticule": {"step": [20, 20]}}, "mark": "geoshape", "width": 60, "height": 60}),
    ] {
        renderer.draw(&spec(&one)).unwrap();
        let repeat = json!({"repeat": vec!["a"; 60], "spec": one});
        for many in [layers(60, &one), json!({"vconcat": vec![&one; 60]}), repeat] {
            assert_refused(renderer.draw(&spec(&many)), Limit::MemoryBytes, &many);
        }
    }
}

#[test]
fn layers_that_share_a_table_count_it_once() {
    let mut shared = transformed(2_000, json!([{"calculate": "pad('' + datum.i, 400)", "as": "a"}]));
    shared.as_object_mut().unwrap().remove("mark");
    shared["layer"] = json!(vec![json!({"mark": "circle"}); 20]);
    renderer(Limit::MemoryBytes, MEMORY).draw(&spec(&shared)).unwrap();
}

#[test]
fn work_adds_up_where_memory_does_not() {
    let renderer = renderer(Limit::WorkSteps, WORK);
    for step in [
        json!({"filter": "datum.i >= 0"}),
        json!({"window": [{"op": "rank", "as": "a"}], "sort": [{"field": "i"}]}),
        json!({"joinaggregate": [{"op": "median", "field": "i", "as": "a"}]}),
    ] {
        renderer.draw(&spec(&transformed(20_000, json!([step])))).unwrap();
        let many = transformed(20_000, json!(vec![step; 200]));
        assert_refused(renderer.draw(&spec(&many)), Limit::WorkSteps, &many);
    }
    let backtracking =
        transformed(100, json!([{"filter": r"test(/^(a|a?)+\1b(?=c)/, pad('', 12, 'a') + 'b' + datum.i)"}]));
    assert_refused(renderer.draw(&spec(&backtracking)), Limit::WorkSteps, &backtracking);
}

#[test]
fn data_earns_the_work_that_it_takes() {
    let table: String = (0..20_000).map(|row| format!("{row}\n")).collect();
    let world = MemoryWorld::default().with_file("i.csv", format!("i\n{table}"));
    let renderer = renderer(Limit::WorkSteps, 0).with_world(world);
    renderer.draw(&spec(&view(0, json!({"data": {"url": "i.csv"}})))).unwrap().png().unwrap();
    let generated = view(20_000, json!({}));
    assert_refused(renderer.draw(&spec(&generated)), Limit::WorkSteps, &generated);
}

#[test]
fn annotations_count() {
    let renderer = renderer(Limit::MemoryBytes, MEMORY);
    let region = json!({"type": "pixel-space", "x": 0, "y": 0, "x2": 60, "y2": 60});
    for annotations in [
        json!([{"target": {"type": "marks"}, "highlight": {}}]),
        json!([{"target": {"type": "data-expr", "expr": "datum.i < 100"}, "text": "word ".repeat(2_000)}]),
        json!(vec![json!({"target": region, "inset": {}}); 40]),
    ] {
        let noted = view(20_000, json!({ "annotations": annotations }));
        assert_refused(renderer.draw(&spec(&noted)), Limit::MemoryBytes, &noted);
    }
}

#[test]
fn a_picture_is_refused_before_it_is_drawn() {
    let canvas = view(3, json!({"width": 1100, "height": 1100}));
    let drawing = renderer(Limit::MemoryBytes, MEMORY).draw(&spec(&canvas)).unwrap();
    assert_refused(drawing.png(), Limit::MemoryBytes, &canvas);
    drawing.svg().unwrap();

    let discs = view(5_000, json!({"width": 500, "height": 500, "mark": {"type": "circle", "size": 250_000}}));
    assert_refused(renderer(Limit::WorkSteps, WORK).draw(&spec(&discs)).unwrap().png(), Limit::WorkSteps, &discs);

    let links = view(5_000, json!({"mark": {"type": "circle", "href": format!("https://example.com/{:x<1000}", "")}}));
    let drawing = renderer(Limit::MemoryBytes, MEMORY).draw(&spec(&links)).unwrap();
    assert_refused(drawing.encode(Format::Pdf), Limit::MemoryBytes, &links);
    assert_refused(drawing.svg(), Limit::MemoryBytes, &links);
    drawing.write(Format::Svg, &mut std::io::sink()).unwrap();
}

#[test]
fn repeated_layouts_and_files_do_not_use_up_the_budget() {
    let note = json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "The last"}]);
    let chart = view(40_000, json!({"width": 400, "annotations": note}));
    let options = Options::from_json(&json!({"width": 200, "adapt": true})).unwrap();
    let limits = Limits::default().with(Limit::MemoryBytes, MEMORY).with(Limit::WorkSteps, WORK);
    let drawing = Renderer::new().with_limits(limits).draw_with(&spec(&chart), &options).unwrap();
    let expected = Renderer::new().draw_with(&spec(&chart), &options).unwrap().svg().unwrap();
    for _ in 0..3 {
        let mut file = Vec::new();
        drawing.write(Format::Svg, &mut file).unwrap();
        assert!(file == expected.as_bytes());
    }
}

#[test]
fn labels_count_by_what_they_ask_for() {
    let noted = |rows, more: Value| {
        let mut note = json!({"target": {"type": "marks"}, "text": "A", "each": true});
        more.as_object().unwrap().iter().for_each(|(key, member)| note[key] = member.clone());
        view(rows, json!({"annotations": [note]}))
    };
    for (limit, most) in [(Limit::MemoryBytes, MEMORY), (Limit::WorkSteps, WORK)] {
        renderer(limit, most).draw(&spec(&noted(100, json!({})))).unwrap();
    }
    for (limit, most, case) in [
        (Limit::MemoryBytes, MEMORY, noted(400, json!({}))),
        (Limit::WorkSteps, WORK, noted(100, json!({"required": true}))),
        (Limit::WorkSteps, WORK, noted(1000, json!({"enclosure": {}}))),
    ] {
        assert_refused(renderer(limit, most).draw(&spec(&case)), limit, &case);
    }
}

#[test]
fn labels_that_cannot_fit_are_counted_in_one_warning() {
    let spread = json!([{"calculate": "datum.i * 7919 % 1000", "as": "y"}]);
    let axis =
        |field: &str, most: i32| json!({"field": field, "type": "quantitative", "scale": {"domain": [-most, most]}});
    let note = json!({"target": {"type": "marks"}, "text": {"field": "i"}, "priority": "i"});
    let members = json!({
        "width": 200, "height": 200, "transform": spread, "mark": {"type": "circle", "size": 1},
        "encoding": {"x": axis("i", 25_000), "y": axis("y", 1000)}, "annotations": [note],
    });
    let report = Renderer::new().draw(&spec(&view(25_000, members))).unwrap().report();
    let shown = report.annotations.iter().filter(|entry| entry.text_box.is_some()).count();
    assert!(shown > 0 && report.annotations.len() == 25_000);
    assert!(matches!(&report.warnings[..], [only] if only.contains(&format!("{} of 25000", 25_000 - shown))));
}
