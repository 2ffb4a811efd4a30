//! What the recommender proposes.

use callout_base::Job;
use callout_responsive::{Preferences, Recommendation, Strategy, adapt};
use serde_json::{Value, json};

use crate::{charts::*, support::*};

pub fn recommend(spec: &Value, wish: impl FnOnce(&mut Preferences)) -> Vec<Recommendation> {
    let (job, mut preferences) = (Job::default(), Preferences::new(360.0));
    wish(&mut preferences);
    adapt(&document(spec, &job), &preferences, &Pipeline::default(), &job).unwrap()
}

/// The best design, which must be sound and use `strategy`.
#[track_caller]
fn best(spec: &Value, strategy: Strategy) -> Drawn {
    let best = recommend(spec, |_| {}).remove(0);
    assert!(best.faults.is_empty() && best.strategies.contains(&strategy), "{:?} {:?}", best.strategies, best.faults);
    draw(best.document.to_value(), &Job::default()).unwrap()
}

fn long_names() -> Value {
    let rows = (0..12).map(|i| json!({"item": format!("Department number {i}"), "price": 10 + i * 5}));
    with(bars(), json!({"width": 900, "data": {"values": rows.collect::<Vec<_>>()}}))
}

fn wordy() -> Value {
    let note = |item: &str| {
        on_item(
            item,
            json!(format!(
                "{item} has a story that takes a good many words to tell, and each of them matters to the reader"
            )),
        )
    };
    with(
        points(),
        json!({"width": 900, "height": 300, "annotations": (["Apparel", "Books", "Comics", "Denim"].map(note))}),
    )
}

#[test]
fn designs_are_ranked_and_differ_and_their_rules_make_them() {
    let designs = recommend(&wordy(), |_| {});
    assert_eq!(designs.len(), 3);
    assert!(designs.is_sorted_by_key(|design| design.costs.total));
    assert!(designs.windows(2).all(|pair| pair[0].strategies != pair[1].strategies));
    for design in designs {
        let again =
            attempt(&wordy(), design.rules.json()["transformations"].as_array().unwrap(), Default::default()).unwrap();
        assert_eq!((again.spec, again.scene.width), (design.document.to_value(), 360.0));
    }
}

#[test]
fn long_names_turn_the_chart() {
    assert!(best(&long_names(), Strategy::Transpose).chart.marks[0].horizontal);
}

#[test]
fn a_legend_leaves_the_side() {
    assert!(best(&with(points(), json!({"width": 600})), Strategy::MoveLegend).plot().width() > 290.0);
}

#[test]
fn many_words_go_under_the_chart() {
    assert!(best(&wordy(), Strategy::ExternalizeNotes).caption().contains("3. Denim has a story"));
}

#[test]
fn a_row_of_facets_wraps() {
    let mut spec = points();
    spec["encoding"]["column"] = json!({"field": "item"});
    assert!(best(&spec, Strategy::RewrapFacets).plot().width() > 100.0);
}

#[test]
fn crowded_ticks_thin_and_small_text_grows() {
    let mut spec = with(points(), json!({"width": 900}));
    spec["encoding"]["x"]["axis"] = json!({"tickCount": 40, "labelFontSize": 7, "format": ".3f"});
    let drawn = best(&spec, Strategy::FewerTicks);
    assert!(drawn.labels("x").len() <= 10 && drawn.texts().iter().all(|text| text.size >= 9.0));
}

#[test]
fn avoided_strategies_are_never_used() {
    let avoid = [Strategy::Transpose, Strategy::ExternalizeNotes, Strategy::MoveLegend];
    for spec in [long_names(), wordy()] {
        let designs = recommend(&spec, |wish| (wish.avoid, wish.count) = (avoid.to_vec(), 10));
        assert!(designs.iter().flat_map(|design| &design.strategies).all(|strategy| !avoid.contains(strategy)));
    }
}

#[test]
fn only_the_data_that_the_caller_allows_is_omitted() {
    let rows = |design: &Recommendation| draw(design.document.to_value(), &Job::default()).unwrap().items(0).len();
    assert!(recommend(&long_names(), |wish| wish.count = 10).iter().all(|design| rows(design) == 12));
    let designs = recommend(&long_names(), |wish| (wish.omit, wish.count) = (Some(json!({"price": {"<": 30}})), 10));
    assert!(designs.iter().any(|design| design.strategies.contains(&Strategy::OmitData)));
    assert!(
        designs
            .iter()
            .all(|design| rows(design) == if design.strategies.contains(&Strategy::OmitData) { 8 } else { 12 })
    );
}

#[test]
fn what_cannot_be_mended_is_reported() {
    let best = recommend(&long_names(), |wish| (wish.width, wish.height) = (120.0, Some(60.0))).remove(0);
    assert!(!best.faults.is_empty() && best.costs.total >= 3.0);
}

#[test]
fn a_thumbnail_with_no_room_for_notes_says_that_it_left_them_out() {
    let best = recommend(&wordy(), |wish| (wish.width, wish.height) = (200.0, Some(140.0))).remove(0);
    assert!(best.strategies.contains(&Strategy::DropNotes));
    assert!(!best.faults.is_empty() && best.faults.iter().all(|fault| fault.contains("is left out")));
}

#[test]
fn parts_that_share_an_axis_stay_side_by_side() {
    let part = |axis: Value| {
        let encoding = json!({"y": {"field": "item", "axis": axis}, "x": {"field": "price", "type": "quantitative"}});
        json!({"data": bars()["data"], "width": 400, "mark": "bar", "encoding": encoding})
    };
    let designs = recommend(&json!({"hconcat": [part(json!({})), part(Value::Null)]}), |_| {});
    assert!(designs.iter().all(|design| !design.strategies.contains(&Strategy::RewrapFacets)));
}

#[test]
fn a_text_that_is_printed_twice_in_one_place_is_no_fault() {
    let encoding = json!({"y": {"field": "kind"}, "text": {"field": "kind"}});
    best(&json!({"data": bars()["data"], "width": 600, "mark": "text", "encoding": encoding}), Strategy::Resize);
}

fn on_a_phone(spec: &Value) -> (Recommendation, Drawn) {
    let best = recommend(spec, |wish| wish.width = 320.0).remove(0);
    let drawn = draw(best.document.to_value(), &Job::default()).unwrap();
    (best, drawn)
}

#[test]
fn a_chart_that_fits_is_left_alone() {
    let spec = with(points(), json!({"width": 100, "height": 300}));
    let (best, drawn) = on_a_phone(&spec);
    assert_eq!((best.strategies, drawn.scene.width), (vec![Strategy::Resize], 320.0));
    assert_eq!(drawn.plot().size(), (100.0, 300.0).into());
}

#[test]
fn a_design_has_the_faults_of_its_audit() {
    let mut spec = with(bars(), json!({"width": 600}));
    spec["encoding"]["x"]["axis"] = json!({"labelColor": "#f4f4f4"});
    let (best, _) = on_a_phone(&spec);
    assert!(best.faults.iter().any(|fault| fault.contains("contrast")), "{:?}", best.faults);
}

#[test]
fn names_that_find_no_room_are_reported() {
    let rows = (0..80).map(|i| json!({"item": format!("Item {i:02}"), "price": i}));
    let spec = with(bars(), json!({"width": 1200, "data": {"values": rows.collect::<Vec<_>>()}}));
    let best = recommend(&spec, |wish| wish.avoid = vec![Strategy::Transpose]).remove(0);
    assert!(best.faults.iter().any(|fault| fault.starts_with("the category \"Item")), "{:?}", best.faults);
}

#[test]
fn bars_of_a_fixed_size_narrow() {
    let (best, drawn) = on_a_phone(&with(bars(), json!({"width": 800, "mark": {"type": "bar", "size": 150}})));
    assert_eq!(best.faults, [""; 0]);
    assert!(drawn.items(0).windows(2).all(|pair| pair[0].bounds.intersect(pair[1].bounds).area() == 0.0));
}

#[test]
fn notes_and_rules_keep_clear_of_long_names() {
    let notes = json!([
        {"target": {"type": "data-extreme", "op": "min"}, "text": "It was merged with another, so it spent little", "connector": {}},
        {"indicator": {"value": {"aggregate": "mean"}}, "text": "Average"},
    ]);
    let (best, drawn) = on_a_phone(&with(long_names(), json!({"annotations": notes})));
    assert_eq!(best.faults, [""; 0]);
    assert!(drawn.text("Department number 0").bounds.x1 < drawn.plot().x0);
    assert!(drawn.note("Average").text_box.is_some());
}

#[test]
fn labels_at_the_ends_of_lines_keep_their_order() {
    let ends = [("AAPL", 223), ("AMZN", 129), ("GOOG", 560), ("MSFT", 29)];
    let rows =
        ends.iter().flat_map(|(name, end)| (0..6).map(move |t| json!({"name": name, "t": t, "v": end * (t + 1) / 6})));
    let label = json!({"transform": [{"filter": "datum.t == 5"}], "mark": {"type": "text", "align": "left", "dx": 4}, "encoding": {"text": {"field": "name"}}});
    let encoding = json!({
        "x": {"field": "t", "type": "quantitative"}, "y": {"field": "v", "type": "quantitative"},
        "color": {"field": "name", "legend": null},
    });
    let spec =
        json!({"data": {"values": rows.collect::<Vec<_>>()}, "encoding": encoding, "layer": [{"mark": "line"}, label]});
    let (_, drawn) = on_a_phone(&spec);
    assert!(["GOOG", "AAPL", "AMZN", "MSFT"].map(|name| drawn.text(name).bounds.y0).is_sorted());
}

#[test]
fn a_two_way_facet_is_rewrapped() {
    let rows = (0..10).map(|i| json!({"kind": i % 2, "item": format!("Shop {}", i / 2), "price": i, "stock": i}));
    let mut spec = with(points(), json!({"data": {"values": rows.collect::<Vec<_>>()}, "width": 150, "height": 100}));
    spec["encoding"]["row"] = json!({"field": "kind"});
    spec["encoding"]["column"] = json!({"field": "item"});
    let best = recommend(&spec, |wish| wish.avoid = vec![Strategy::TransposeFacets]).remove(0);
    assert!(best.faults.is_empty() && best.strategies.contains(&Strategy::RewrapFacets), "{:?}", best.faults);
}

#[test]
fn a_rare_strategy_costs_more_and_a_shortened_note_is_reported() {
    let note = on_item("Denim", json!({"title": "Dearest", "text": "It has been so for years"}));
    let designs = recommend(&with(noted(json!([note])), json!({"width": 700})), |wish| wish.count = 20);
    let using = |strategy| designs.iter().find(|design| design.strategies.contains(&strategy)).unwrap();
    assert!(using(Strategy::InternalizeLabels).costs.popularity > designs[0].costs.popularity);
    assert!(using(Strategy::ShortenNotes).faults.iter().any(|fault| fault.contains("Dearest")));
}

#[test]
fn long_numbers_are_shortened() {
    let mut spec =
        with(points(), json!({"width": 700, "transform": [{"calculate": "datum.price * 1e8", "as": "price"}]}));
    spec["encoding"]["y"]["axis"] = json!({"values": [0, 5e8, 8e9]});
    assert_eq!(best(&spec, Strategy::ShortenNumbers).labels("y"), ["0", "500M", "8B"]);
}
