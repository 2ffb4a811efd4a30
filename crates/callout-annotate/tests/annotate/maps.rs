//! Annotations on maps. Each map here has ten pixels to the degree, from longitude 0 and latitude 0 at its bottom left.

use callout_annotate::{Annotations, Entry, Status, audit, suggest};
use callout_base::{Color, Document, Job};
use callout_scene::{Fonts, Node, Paint, Point, Rect};
use serde_json::{Value, json};

use crate::drawing::{Drawing, draw, lay_out};

fn rectangle([west, south, east, north]: [f64; 4]) -> Value {
    json!([[[west, south], [east, south], [east, north], [west, north], [west, south]]])
}

fn region(name: &str, rate: f64, parts: &[[f64; 4]]) -> Value {
    let geometry =
        json!({"type": "MultiPolygon", "coordinates": parts.iter().copied().map(rectangle).collect::<Value>()});
    json!({"type": "Feature", "properties": {"name": name, "rate": rate}, "geometry": geometry})
}

/// A mainland from 5 to 35 degrees east: two wide regions, and four small ones on the east coast.
fn regions() -> Value {
    json!([
        region("Westmark", 90.0, &[[50.0, 1.0, 52.0, 3.0], [5.0, 5.0, 20.0, 25.0]]),
        region("Midland", 10.0, &[[20.0, 5.0, 33.0, 25.0]]),
        region("Firstshire", 20.0, &[[33.0, 16.0, 35.0, 17.0]]),
        region("Secondshire", 30.0, &[[33.0, 15.0, 35.0, 16.0]]),
        region("Thirdshire", 40.0, &[[33.0, 14.0, 35.0, 15.0]]),
        region("Fourthshire", 5.0, &[[33.0, 13.0, 35.0, 14.0]]),
    ])
}

fn map(layers: Value) -> Value {
    let corners = json!({"type": "MultiPoint", "coordinates": [[0, 0], [60, 30]]});
    let projection = json!({"type": "equirectangular", "precision": 0, "fit": corners});
    json!({"width": 600, "height": 300, "projection": projection, "layer": layers})
}

fn choropleth() -> Value {
    let color = json!({"field": "properties.rate", "type": "quantitative", "scale": {"range": ["#eee", "#013"]}, "legend": null});
    map(json!([{"data": {"values": regions()}, "mark": "geoshape", "encoding": {"color": color}}]))
}

fn base_map() -> Value {
    json!({"data": {"values": regions()}, "mark": {"type": "geoshape", "fill": "#ddd", "stroke": "#777"}})
}

fn towns(mark: Value) -> Value {
    let rows = json!([{"town": "Borderton", "x": 19.2, "y": 20}, {"town": "Inner", "x": 10, "y": 10}, {"town": "Near", "x": 10, "y": 11}]);
    json!({"data": {"values": rows}, "mark": mark, "encoding": {"longitude": {"field": "x"}, "latitude": {"field": "y"}}})
}

fn at(drawing: &Drawing, longitude: f64, latitude: f64) -> Point {
    Point::new(drawing.plots[0].x0 + 10.0 * longitude, drawing.plots[0].y1 - 10.0 * latitude)
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::new(x, y, x + width, y + height)
}

fn named(name: &str) -> Value {
    json!({"type": "marks", "filter": format!("datum.properties.name == '{name}'")})
}

fn all_named() -> Value {
    json!([{"target": {"type": "marks"}, "text": {"field": "properties.name"}}])
}

fn fills(drawing: &Drawing) -> Vec<(Color, f32)> {
    let mut fills = Vec::new();
    drawing.scene.root.walk(|visit| {
        if let Node::Shape(shape) = visit.node
            && let Some(Paint::Color(color)) = shape.style.fill
        {
            fills.push((color, shape.style.opacity));
        }
    });
    fills
}

#[test]
fn a_label_stands_at_the_middle_of_the_largest_part_in_a_color_that_reads() {
    let drawing = draw(&choropleth(), all_named());
    let west = drawing.of(0)[0];
    assert!((rect(west.text_box.unwrap()).center() - at(&drawing, 12.5, 15.0)).hypot() < 1.0);
    assert_eq!(west.connector, None);
    let ink = |words| drawing.texts(words)[0].0.style.fill.clone().unwrap();
    assert_eq!(ink("Westmark"), Color::WHITE.into());
    assert!(matches!(ink("Midland"), Paint::Color(color) if color.r < 80));
    assert_eq!(audit(&drawing.scene, &drawing.report, &Fonts::default()), []);
}

#[test]
fn small_neighbors_form_a_column_at_sea_in_their_order() {
    let drawing = draw(&choropleth(), all_named());
    let column: Vec<&Entry> = drawing.of(0)[2..].to_vec();
    let boxes: Vec<Rect> = column.iter().map(|entry| rect(entry.text_box.unwrap())).collect();
    assert!(boxes.iter().all(|own| (own.x0 - boxes[0].x0).abs() < 0.02 && own.x0 > at(&drawing, 35.0, 0.0).x));
    assert!(boxes.windows(2).all(|pair| pair[0].y1 <= pair[1].y0));
    for entry in column {
        let [x, y] = entry.connector.as_ref().unwrap()[0];
        assert!(rect(entry.target_box.unwrap()).contains(Point::new(x, y)));
    }
}

#[test]
fn the_search_around_a_vast_region_ends() {
    let sliver = json!({"type": "Polygon", "coordinates": [[[0, 0], [0, 1e10], [1, 1e10], [1, 0], [0, 0]]]});
    let spec = json!({
        "data": {"values": [sliver]},
        "projection": {"type": "identity", "scale": 1, "translate": [50, 0]},
        "mark": {"type": "geoshape", "clip": false},
    });
    let drawing = draw(&spec, json!([{"target": {"type": "marks"}, "text": "Sliver"}]));
    assert!(drawing.scene.height > 1e9);
    assert_eq!(drawing.texts("Sliver").len(), 1);
}

#[test]
fn a_map_without_sea_puts_its_labels_in_the_margin() {
    let mut spec = choropleth();
    spec["projection"]["fit"]["coordinates"] = json!([[5, 5], [35, 25]]);
    spec["width"] = 300.into();
    spec["height"] = 200.into();
    let drawing = draw(&spec, all_named());
    for entry in &drawing.of(0)[2..] {
        let own = rect(entry.text_box.unwrap());
        assert!(entry.status == Status::Placed && own.x0 > drawing.plots[0].x1 && own.x1 < drawing.scene.width);
    }
}

#[test]
fn an_extreme_ranks_regions_by_their_color_and_its_note_goes_to_sea() {
    let note = |op| json!({"target": {"type": "data-extreme", "op": op}, "text": {"template": "{properties.name}: {measure}"}});
    let drawing = draw(&choropleth(), json!([note("max"), note("min")]));
    assert_eq!([0, 1].map(|index| drawing.only(index).text.clone().unwrap()), ["Westmark: 90", "Fourthshire: 5"]);
    assert!(rect(drawing.only(1).text_box.unwrap()).x0 > at(&drawing, 35.0, 0.0).x);
    assert!(drawing.only(1).connector.is_some());
}

#[test]
fn a_place_is_labelled_on_the_land_but_off_borders_and_other_places() {
    let by_note = draw(
        &map(json!([base_map(), towns(json!("circle"))])),
        json!([{"target": {"type": "marks"}, "text": {"field": "town"}}]),
    );
    let mut words = towns(json!({"type": "text", "placement": "auto"}));
    words["encoding"]["text"] = json!({"field": "town"});
    let by_mark = draw(&map(json!([base_map(), towns(json!("circle")), words])), json!([]));
    assert_eq!(by_note.of(0).len(), 3);
    for drawing in [by_note, by_mark] {
        let label = |town| drawing.texts(town)[0].1;
        let border = at(&drawing, 20.0, 20.0);
        assert!(label("Borderton").x1 < border.x && label("Borderton").inflate(15.0, 15.0).contains(border));
        assert!(!label("Inner").inflate(2.0, 2.0).contains(at(&drawing, 10.0, 11.0)));
    }
}

#[test]
fn data_space_takes_degrees() {
    let space = |mut target: Value| {
        target["type"] = "data-space".into();
        json!({"target": target, "text": "Here"})
    };
    let targets = [
        json!({"longitude": 40, "latitude": 20}),
        json!({"x": 40, "y": 20}),
        json!({"longitude": 10, "longitude2": 90, "latitude": 10, "latitude2": 20}),
        json!({"longitude": 100, "latitude": 20}),
    ];
    let drawing = draw(&choropleth(), targets.map(space).into());
    let target = |index| rect(drawing.only(index).target_box.unwrap());
    assert_eq!([target(0).origin(), target(1).origin()], [at(&drawing, 40.0, 20.0); 2]);
    assert_eq!(target(2), Rect::from_points(at(&drawing, 10.0, 10.0), at(&drawing, 60.0, 20.0)));
    assert_eq!(drawing.only(3).reason.as_deref(), Some("longitude 100, latitude 20 is not on the map"));

    let no_map = draw(&crate::drawing::chart("point"), json!([space(json!({"longitude": 40, "latitude": 20}))]));
    assert_eq!(no_map.only(0).status, Status::NoTarget);
}

#[test]
fn a_highlight_mutes_other_regions_and_spares_the_map_under_places() {
    let opacities = |drawing: &Drawing| fills(drawing).into_iter().map(|(_, opacity)| opacity).collect::<Vec<_>>();
    let twice = map(json!([base_map(), base_map()]));
    let region = draw(&twice, json!([{"target": named("Midland"), "highlight": true}]));
    assert_eq!(opacities(&region), [[0.25, 1.0, 0.25, 0.25, 0.25, 0.25]; 2].concat());
    let town = json!({"type": "marks", "filter": "datum.town == 'Inner'"});
    let place = draw(&map(json!([base_map(), towns(json!("circle"))])), json!([{"target": town, "highlight": true}]));
    assert_eq!(opacities(&place), [1.0; 6]);
}

#[test]
fn an_enclosure_takes_in_near_islands_and_an_inset_stands_at_sea() {
    let islands = region("Isles", 1.0, &[[10.0, 10.0, 14.0, 14.0], [15.0, 11.0, 17.0, 13.0], [55.0, 1.0, 56.0, 2.0]]);
    let spec = map(json!([{"data": {"values": [islands]}, "mark": "geoshape"}]));
    let enclosed = draw(&spec, json!([{"target": named("Isles"), "enclosure": {"padding": 0}}]));
    let wanted = Rect::from_points(at(&enclosed, 10.0, 10.0), at(&enclosed, 17.0, 14.0));
    assert_eq!(rect(enclosed.only(0).enclosure_box.unwrap()), wanted);

    let magnified = draw(&choropleth(), json!([{"target": named("Secondshire"), "inset": true}]));
    assert!(rect(magnified.only(0).inset_box.unwrap()).x0 > at(&magnified, 35.0, 0.0).x);
}

#[test]
fn the_extremes_of_a_map_are_suggested_by_name() {
    let job = Job::default();
    let chart = lay_out(&Document::from_value(choropleth()), &job).unwrap();
    let found = suggest(&chart, &Annotations::default(), 3, &job).unwrap();
    let texts: Vec<_> = found.iter().map(|suggestion| suggestion.text.as_str()).collect();
    assert_eq!(texts, ["Highest rate\nWestmark: 90", "Lowest rate\nFourthshire: 5"]);
}

#[test]
fn an_enormous_curve_is_labelled_in_bounded_memory() {
    for radius in [1e12, 1e19, 1e150] {
        let point = json!({"type": "Point", "coordinates": [3, 4]});
        let map = json!({"data": {"values": [point]}, "mark": "geoshape", "projection": {"pointRadius": radius}});
        let pie = json!({"data": {"values": [{}]}, "mark": {"type": "arc", "radius": radius}});
        for chart in [map, pie] {
            assert_eq!(draw(&chart, json!([{"target": {"type": "marks"}, "text": "A"}])).of(0).len(), 1);
        }
    }
}
