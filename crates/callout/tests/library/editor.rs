//! What the editor is told about a chart. All data is invented.

use callout::{Cancel, Limits, Options, Renderer, Spec, editor};
use serde_json::{Value, json};

fn ask_with(spec: &Value, options: &Options, question: Value) -> Value {
    let question = serde_json::from_value(question).unwrap();
    editor::answer(&Renderer::new(), &Spec::from(spec.clone()), options, &question).unwrap()
}

fn ask(spec: &Value, question: Value) -> Value {
    ask_with(spec, &Options::default(), question)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn picture(spec: &Value) -> Value {
    ask(spec, json!({"about": "picture"}))
}

fn thing(spec: &Value, name: &str) -> Value {
    let things = &picture(spec)["things"];
    let names: Vec<&Value> = list(things).iter().map(|thing| &thing["name"]).collect();
    list(things).iter().find(|thing| thing["name"] == name).unwrap_or_else(|| panic!("no {name} in {names:?}")).clone()
}

fn topics(spec: &Value, pointer: &Value) -> Value {
    ask(spec, json!({"about": "choices", "pointer": pointer}))
}

/// The target of the first choice for the thing of that name.
fn target(spec: &Value, name: &str) -> Value {
    topics(spec, &thing(spec, name)["pointer"])[0]["choices"][0]["annotation"]["target"].clone()
}

fn by_keys(expr: &str) -> Value {
    json!({"type": "data-expr", "expr": expr})
}

/// The sales of two shops in four months.
fn shops(mark: &str, encoding: Value) -> Value {
    let sales = [("North", [31, 64, 42, 48]), ("O'Hare", [18, 12, 37, 25])];
    let row = |shop, month: usize, sold| json!({"shop": shop, "day": format!("2024-0{}-01", month + 1), "sold": sold});
    let rows: Vec<Value> =
        sales.iter().flat_map(|(shop, sold)| (0..4).map(move |month| row(shop, month, sold[month]))).collect();
    json!({"width": 400, "height": 260, "data": {"values": rows}, "mark": mark, "encoding": encoding})
}

fn by_shop(mark: &str, channel: &str) -> Value {
    let [x, y] = [json!({"field": "day", "type": "temporal"}), json!({"field": "sold", "type": "quantitative"})];
    shops(mark, json!({"x": x, "y": y, channel: {"field": "shop"}}))
}

fn stacks() -> Value {
    let x = json!({"field": "day", "timeUnit": "month", "type": "ordinal"});
    shops("bar", json!({"x": x, "y": {"field": "sold", "aggregate": "sum"}, "color": {"field": "shop"}}))
}

fn towns() -> Value {
    let rows = [("Alder", 2, 14), ("Birch", 5, 9), ("Cedar", 5, 11), ("Elm", 9, 4)];
    let rows = rows.map(|(town, km, rent)| json!({"town name": town, "km": km, "rent": rent}));
    let encoding =
        json!({"x": {"field": "km", "type": "quantitative"}, "y": {"field": "rent", "type": "quantitative"}});
    json!({"data": {"values": rows}, "mark": "point", "encoding": encoding})
}

#[test]
fn a_mark_is_named_by_its_part_in_the_data_and_else_by_its_keys() {
    let lines = by_shop("line", "color");
    assert_eq!(target(&lines, "North, Feb 2024: 64"), json!({"type": "data-extreme", "op": "max"}));
    assert_eq!(target(&lines, "O'Hare, Feb 2024: 12"), json!({"type": "data-extreme", "op": "min"}));
    assert_eq!(
        target(&lines, "O'Hare, Mar 2024: 37"),
        json!({"type": "data-extreme", "op": "max", "filter": "datum.shop == \"O'Hare\""})
    );
    assert_eq!(target(&lines, "North, Apr 2024: 48")["op"], "last");
    assert_eq!(
        target(&lines, "North, Mar 2024: 42"),
        by_keys("time(datum.day) == time('2024-03-01') && datum.shop == 'North'")
    );
    assert_eq!(target(&towns(), "Birch: 9"), by_keys("datum['town name'] == 'Birch'"));
}

#[test]
fn a_region_of_a_map_goes_by_its_name() {
    let square = |(west, name, rate): (i32, &str, i32)| {
        let ring = [[west, 0], [west, 5], [west + 5, 5], [west + 5, 0], [west, 0]];
        json!({"type": "Feature", "properties": {"name": name, "rate": rate}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features = [(0, "Westmark", 3), (5, "Midmark", 4), (10, "Eastmark", 9)].map(square);
    let color = json!({"field": "properties.rate", "type": "quantitative"});
    let map = json!({"data": {"values": features}, "mark": "geoshape", "encoding": {"color": color}});
    assert_eq!(target(&map, "Eastmark: 9"), json!({"type": "data-extreme", "op": "max"}));
    let naming = &topics(&map, &thing(&map, "Midmark: 4")["pointer"])[0]["choices"][0];
    assert_eq!(naming["words"], json!(["Midmark"]));
    assert_eq!(naming["annotation"]["target"], by_keys("datum.properties.name == 'Midmark'"));
}

#[test]
fn the_keys_of_an_aggregate_are_its_period_or_its_bin() {
    assert_eq!(
        target(&stacks(), "North, Mar: 42"),
        by_keys("timeFormat(datum.day, '%m') == '03' && datum.shop == 'North'")
    );
    assert_eq!(target(&stacks(), "The stack of Mar"), json!({"type": "data-extreme", "op": "max", "whole": "stack"}));
    let histogram = shops("bar", json!({"x": {"field": "sold", "bin": {"step": 10}}, "y": {"aggregate": "count"}}));
    assert_eq!(target(&histogram, "40 – 50: 2"), by_keys("datum.sold >= 40 && datum.sold < 50"));
}

#[test]
fn a_target_means_one_cell_one_layer_and_one_view() {
    let cells = by_shop("line", "row");
    assert_eq!(target(&cells, "North, Feb 2024: 64")["scope"], "chart");
    assert_eq!(target(&cells, "O'Hare, Mar 2024: 37")["filter"], "datum.shop == \"O'Hare\"");

    let y = |aggregate| json!({"y": {"field": "sold", "aggregate": aggregate}});
    let layers = json!([{"mark": "bar", "encoding": y("sum")}, {"mark": "point", "encoding": y("min")}]);
    let layered = json!({"encoding": {"x": {"field": "shop"}}, "layer": layers});
    let both = json!({"data": stacks()["data"], "hconcat": [towns(), layered]});
    let topic = &topics(&both, &thing(&both, "North: 31")["pointer"])[0];
    assert_eq!(topic["view"], "/hconcat/1");
    assert_eq!(topic["choices"][0]["annotation"]["target"], json!({"type": "data-extreme", "op": "max", "layer": 1}));
}

#[test]
fn every_choice_draws_the_words_of_its_preview() {
    let pie = shops("arc", json!({"theta": {"field": "sold", "aggregate": "sum"}, "color": {"field": "shop"}}));
    let boxes = shops("boxplot", json!({"y": {"field": "shop"}, "x": {"field": "sold", "type": "quantitative"}}));
    for spec in [by_shop("line", "color"), by_shop("area", "color"), stacks(), towns(), pie, boxes] {
        let mut pointers: Vec<Value> = list(&picture(&spec)["things"]).iter().map(|it| it["pointer"].clone()).collect();
        pointers.dedup_by_key(|pointer| pointer["kind"].clone());
        pointers.push(json!({"kind": "range", "from": [60, 20], "to": [260, 220]}));
        pointers.push(json!({"kind": "place", "at": [120, 30]}));
        let all: Vec<Value> = pointers.iter().flat_map(|pointer| list(&topics(&spec, pointer)).to_vec()).collect();
        let mut choices: Vec<&Value> = all.iter().flat_map(|topic| list(&topic["choices"])).collect();
        choices.sort_by_key(|choice| choice["annotation"].to_string());
        choices.dedup();
        assert!(choices.len() > 6, "{spec}");
        for choice in choices {
            let mut noted = spec.clone();
            noted["annotations"] = json!([choice["annotation"]]);
            let report = Renderer::new().draw(&noted.into()).unwrap().report();
            let said: Vec<_> = report.annotations.iter().filter_map(|entry| entry.text.as_ref()).take(3).collect();
            assert_eq!(json!(said), choice["words"], "{choice}");
            assert!(report.annotations.iter().all(|entry| entry.status != callout::Status::NoTarget), "{choice}");
        }
    }
}

#[test]
fn a_brush_ends_at_dates_of_the_data_and_at_round_numbers() {
    let lines = by_shop("line", "color");
    let near = |name, shift: f64| {
        let anchor = thing(&lines, name)["anchor"].clone();
        json!([anchor[0].as_f64().unwrap() + shift, anchor[1].as_f64().unwrap() + 0.7])
    };
    let brush =
        json!({"kind": "range", "from": near("O'Hare, Apr 2024: 25", -30.0), "to": near("North, Feb 2024: 64", 9.0)});
    let ranges = |topic: &Value| topic["choices"][0]["annotation"]["target"]["range"].clone();
    let found: Vec<Value> = list(&topics(&lines, &brush)).iter().map(ranges).collect();
    assert_eq!(found, [json!(["2024-02-01", "2024-04-01"]), json!([25, 64])]);
}

#[test]
fn things_lie_where_the_picture_has_them_when_a_note_makes_it_grow() {
    let mut spec = towns();
    let text = json!({"text": "Far out", "position": "upperLeft", "dx": -150, "dy": -60});
    spec["annotations"] = json!([{"target": {"type": "data-extreme", "op": "max"}, "text": text}]);
    let picture = picture(&spec);
    let anchor = &thing(&spec, "Alder: 14")["anchor"];
    let target = &picture["report"]["annotations"][0]["targetBox"];
    for axis in 0..2 {
        let number = |list: &Value, index: usize| list[index].as_f64().unwrap();
        let middle = number(target, axis) + number(target, axis + 2) / 2.0;
        assert!((number(anchor, axis) + number(&picture["origin"], axis) - middle).abs() < 0.2);
    }
}

#[test]
fn a_crowd_is_thinned_but_keeps_its_peak() {
    let spec = json!({
        "width": 200, "height": 100, "mark": "line",
        "data": {"sequence": {"start": 0, "stop": 5000, "as": "step"}},
        "transform": [{"calculate": "datum.step == 2501 ? 100.5 : datum.step % 101", "as": "level"}],
        "encoding": {"x": {"field": "step", "type": "quantitative"}, "y": {"field": "level", "type": "quantitative"}},
    });
    let things = &picture(&spec)["things"];
    assert!(list(things).len() < 1000);
    assert!(list(things).iter().any(|thing| thing["name"] == "2,501: 100.5" && thing["salient"] == true));
}

#[test]
fn a_drag_records_the_least_that_gives_its_result() {
    let noted = |text: Value| {
        let mut spec = towns();
        spec["annotations"] = json!([{"target": by_keys("datum.rent == 9"), "text": text}]);
        spec
    };
    let middle = |text: &Value| {
        let report = Renderer::new().draw(&noted(text.clone()).into()).unwrap().report();
        let [x, y, width, height] = report.annotations[0].text_box.unwrap();
        [x + width / 2.0, y + height / 2.0]
    };
    // The text after a drag from where `from` stands to where `to` does.
    let dragged = |from: &Value, to: &Value| {
        let by = [0, 1].map(|axis| middle(to)[axis] - middle(from)[axis] + 0.3);
        let drag = json!({"about": "move", "path": "/annotations/0", "instance": 0, "by": by, "slack": 5});
        let mut edit = ask(&noted(from.clone()), drag);
        edit["text"]["text"] = "Birch".into();
        edit["text"].as_object_mut().unwrap().retain(|_, value| !value.is_null());
        (edit["text"].clone(), edit["connector"] == true)
    };
    let free = json!({"text": "Birch"});
    let below = json!({"text": "Birch", "sides": ["bottom"]});
    let centered = json!({"text": "Birch", "position": "middleMiddle"});
    let far = json!({"text": "Birch", "position": "lowerLeft", "dx": -50, "dy": 60});
    assert_eq!(dragged(&free, &below), (below.clone(), false));
    assert_eq!(dragged(&below, &centered), (centered, false));
    assert_eq!(dragged(&far, &free), (free.clone(), false));
    assert_eq!(dragged(&free, &far), (far, true));
}

#[test]
fn a_note_lands_where_it_is_dropped_although_its_move_changes_the_layout() {
    let mut spec = shops("bar", json!({"x": {"field": "day"}, "y": {"field": "sold", "aggregate": "sum"}}));
    spec["annotations"] = json!([
        {"target": {"type": "data-extreme", "op": "max"}, "text": {"title": "Best", "text": "month"}},
        {"indicator": {"value": {"aggregate": "mean"}}, "text": {"text": "The average"}},
    ]);
    for (index, by) in
        [(0, [0.0, 30.0]), (0, [90.0, -10.0]), (1, [150.0, 30.0]), (1, [330.0, 0.0]), (1, [-40.0, -50.0])]
    {
        // From the top left of its target. A place within the bar stretches a little with it.
        let place = |spec: &Value| {
            let report = Renderer::new().draw(&spec.clone().into()).unwrap().report();
            let [text, target] =
                [report.annotations[index].text_box, report.annotations[index].target_box].map(Option::unwrap);
            [0, 1].map(|axis| text[axis] + text[axis + 2] / 2.0 - target[axis])
        };
        let edit = ask(
            &spec,
            json!({"about": "move", "path": format!("/annotations/{index}"), "instance": 0, "by": by, "slack": 1}),
        );
        let mut moved = spec.clone();
        let annotation = &mut moved["annotations"][index];
        annotation["text"].as_object_mut().unwrap().extend(edit["text"].as_object().unwrap().clone());
        if edit["connector"] == true {
            annotation["connector"] = json!({});
        }
        let miss = [0, 1].map(|axis| place(&moved)[axis] - place(&spec)[axis] - by[axis]);
        assert!(miss[0].hypot(miss[1]) < 4.0, "{by:?} missed by {miss:?}: {edit}");
    }
}

#[test]
fn the_label_of_a_rule_can_be_dropped_on_a_bar_which_it_would_slide_off() {
    let rows: Vec<Value> =
        [20, 20, 90, 20, 90].iter().enumerate().map(|(day, sold)| json!({"day": day, "sold": sold})).collect();
    let mut spec = shops("bar", json!({"x": {"field": "day"}, "y": {"field": "sold", "type": "quantitative"}}));
    spec["data"] = json!({"values": rows});
    spec["annotations"] = json!([{"indicator": {"value": 50}, "text": {"text": "The target"}}]);
    let left =
        |spec: &Value| Renderer::new().draw(&spec.clone().into()).unwrap().report().annotations[0].text_box.unwrap()[0];
    let goal = thing(&spec, "4: 90")["anchor"][0].as_f64().unwrap() - 45.0;
    let drag =
        json!({"about": "move", "path": "/annotations/0", "instance": 0, "by": [goal - left(&spec), 0], "slack": 1});
    let edit = ask(&spec, drag);
    spec["annotations"][0]["text"].as_object_mut().unwrap().extend(edit["text"].as_object().unwrap().clone());
    assert!((left(&spec) - goal).abs() < 2.0, "{edit}");
}

#[test]
fn one_label_of_a_set_is_dragged_alone_and_keeps_its_look() {
    let split = |mut spec: Value, annotation: Value| {
        spec["annotations"] = json!([annotation]);
        let drag =
            json!({"about": "move", "path": "/annotations/0", "instance": 1, "alone": true, "by": [0, 40], "slack": 5});
        ask(&spec, drag)["split"].clone()
    };
    let names =
        json!({"target": {"type": "marks", "filter": "datum.km < 6 || datum.km > 8"}, "text": {"field": "town name"}});
    let birch = split(towns(), names.clone());
    assert_eq!(birch["rest"], "(datum.km < 6 || datum.km > 8) && !(datum['town name'] == 'Birch')");
    assert_eq!(birch["annotation"]["target"]["filter"], "datum['town name'] == 'Birch'");
    assert_eq!(birch["annotation"]["style"], json!({"fontSize": 11}));

    let lines = json!({"target": {"type": "marks", "whole": "series"}, "text": {"template": "{series}"}});
    assert_eq!(split(by_shop("line", "color"), lines)["rest"], "!(datum.shop == \"O'Hare\")");
    let mut referred_to = names;
    referred_to["id"] = "names".into();
    assert_eq!(split(towns(), referred_to), Value::Null);
}

#[test]
fn slots_come_with_their_words() {
    let mut spec = stacks();
    spec["annotations"] = json!([{"target": {"type": "data-extreme", "op": "max"}, "text": "Best"}]);
    let slots = ask(&spec, json!({"about": "slots", "path": "/annotations/0"}));
    for (slot, words) in [("{sold}", "64"), ("{shop}", "North"), ("{total}", "76"), ("{share}", "84%")] {
        assert!(list(&slots).contains(&json!({"slot": slot, "words": words})), "{slots}");
    }
}

#[test]
fn a_note_is_traced_through_the_rules_that_change_it_and_remove_another() {
    let mut spec = towns();
    spec["annotations"] = json!([{"id": "aside", "text": "Aside"}, {"text": "Kept"}, {"id": "top", "target": {"type": "data-extreme", "op": "max"}, "text": "Top"}]);
    let shrink =
        json!({"specifier": {"role": "annotation", "id": "top"}, "action": "modify", "option": {"fontSize": 9}});
    let remove = json!({"specifier": {"role": "annotation", "id": "aside"}, "action": "remove"});
    let mut options = Options::default();
    options.rules = Some(json!({"transformations": [remove, shrink]}).into());
    let picture = ask_with(&spec, &options, json!({"about": "picture"}));
    assert_eq!(picture["sources"], json!({"/annotations/0": "/annotations/1", "/annotations/1": "/annotations/2"}));
}

fn read(name: &str, text: &str) -> Value {
    editor::read_file(name, text.into(), &Limits::default(), Cancel::default())
}

#[test]
fn a_files_columns_are_read_as_people_write_them() {
    let file =
        read("a.csv", "Year;day;price;code;name\n2021;25.03.2024;1,5;A1;x\n2022;26.03.2024;NA;B2;7\n2023;;2,5;C3;z");
    let kinds: Vec<&Value> = list(&file["table"]["columns"]).iter().map(|column| &column["kind"]).collect();
    assert_eq!(kinds, ["year", "date", "number", "text", "text"]);
    assert_eq!(file["table"]["rows"][0][1], "25.03.2024");
    assert_eq!(read("a.csv", "a\n1\n2\n#DIV/0!\n4")["table"]["columns"][0]["kind"], "number");
    assert_eq!(read("a.json", "// mine\n[{\"a\": 1}]")["format"], json!({"type": "json"}));
    assert_eq!(read("a.csv", "a,b\n")["error"]["message"], "a.csv has no rows");
}

#[test]
fn a_file_of_shapes_has_a_row_for_each_and_starts_as_a_map() {
    let ring = json!([[170, 0], [-176, 0], [-176, 9], [170, 0]]);
    let feature = json!({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]}});
    let island = json!({"type": "Polygon", "arcs": [[0]]});
    let objects = json!({"isles": {"type": "GeometryCollection", "geometries": [island, island]}, "land": island});
    for shapes in [
        json!({"type": "FeatureCollection", "features": [feature, feature]}),
        json!({"type": "Topology", "objects": objects, "arcs": [ring]}),
    ] {
        let file = read("isles.json", &shapes.to_string());
        assert_eq!(file["table"]["count"], 2);
        assert!(list(&file["table"]["rows"][0]).contains(&json!("Polygon")), "{}", file["table"]);
        let mut spec = file["table"]["starters"][0]["spec"].clone();
        assert_eq!(spec["mark"]["type"], "geoshape");
        assert_eq!(spec["projection"]["rotate"], json!([-170, 0]));
        spec["data"] = json!({"values": file["text"], "format": file["format"]});
        assert_eq!(picture(&spec)["warnings"], json!([]));
    }
}

#[test]
fn every_first_chart_of_a_file_draws_without_a_warning() {
    for (text, first) in [
        ("day,shop,sold\n2024-01-01,A,3\n2024-01-01,B,4\n2024-02-01,A,5\n2024-02-01,B,2", "Line"),
        ("year,sold\n2021,3\n2022,5", "Line"),
        (",pet,weight [kg.]\n0,Cat,4\n1,Dog,19", "Bars"),
        ("pet\nCat\nDog\nCat", "Bars"),
        ("km,rent\n2,14\n5,9", "Points"),
        ("rent\n14\n9", "Histogram"),
    ] {
        let starters = &read("a.csv", text)["table"]["starters"];
        assert_eq!(starters[0]["name"], first);
        for starter in list(starters) {
            let mut spec = starter["spec"].clone();
            spec["data"] = json!({"values": text, "format": {"type": "csv"}});
            assert_eq!(picture(&spec)["warnings"], json!([]), "{spec}");
        }
    }
}
