//! The charts that the tests change. All their data is invented.

use serde_json::{Value, json};

/// `spec` with more top-level members.
pub fn with(mut spec: Value, more: Value) -> Value {
    spec.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    spec
}

pub fn bars() -> Value {
    json!({
        "width": 300, "height": 200,
        "data": {"values": [
            {"item": "Apparel", "price": 30, "stock": 5, "kind": "wear"},
            {"item": "Books", "price": 55, "stock": 9, "kind": "read"},
            {"item": "Comics", "price": 10, "stock": 2, "kind": "read"},
            {"item": "Denim", "price": 80, "stock": 7, "kind": "wear"},
        ]},
        "mark": "bar",
        "encoding": {
            "x": {"field": "item", "type": "nominal"},
            "y": {"field": "price", "type": "quantitative", "axis": {"values": [0, 20, 40, 80]}},
        },
    })
}

pub fn on_item(item: &str, text: Value) -> Value {
    json!({"target": {"type": "data-expr", "expr": format!("datum.item == '{item}'")}, "text": text})
}

pub fn noted(annotations: Value) -> Value {
    with(bars(), json!({"annotations": annotations}))
}

/// Bars under a layer of text marks that give their prices.
pub fn labelled() -> Value {
    let text =
        json!({"mark": {"type": "text", "dy": -6}, "encoding": {"text": {"field": "price", "type": "quantitative"}}});
    let mut spec = with(bars(), json!({"layer": [{"mark": "bar"}, text]}));
    spec.as_object_mut().unwrap().remove("mark");
    spec
}

pub fn points() -> Value {
    with(
        bars(),
        json!({"mark": {"type": "circle", "size": 130}, "encoding": {
            "x": {"field": "stock", "type": "quantitative"},
            "y": {"field": "price", "type": "quantitative"},
            "color": {"field": "kind", "type": "nominal"},
        }}),
    )
}

/// Horizontal bars in a column for each plan, colored by plan.
pub fn budget() -> Value {
    let rows = [("Roads", 40, 25), ("Schools", 30, 50), ("Water", 12, 18)].into_iter().flat_map(|(area, old, new)| {
        [json!({"area": area, "plan": "Old", "sum": old}), json!({"area": area, "plan": "New", "sum": new})]
    });
    json!({
        "width": 150,
        "data": {"values": rows.collect::<Vec<_>>()},
        "mark": "bar",
        "encoding": {
            "column": {"field": "plan", "header": {"labelFontWeight": "bold", "labelFontSize": 14}},
            "y": {"field": "area"},
            "x": {"field": "sum", "type": "quantitative"},
            "color": {"field": "plan", "legend": null},
        },
    })
}

/// The paper's Bond Yields chart in small: actual growth as an area and a line, and a line for each forecast.
pub fn forecasts() -> Value {
    let actual = [(2010, 5.3), (2011, 4.3), (2012, 3.6), (2013, 3.4)]
        .map(|(year, growth)| json!({"year": year, "growth": growth}));
    let forecast = (2010..2014).flat_map(|made| {
        (0..4).map(move |ahead| json!({"year": made + ahead, "forecasted_year": made, "growth": 4.4 - f64::from(made - 2010) * 0.35 + f64::from(ahead) * 0.1}))
    });
    let on_line = |made: i32, words: &str| {
        let target = json!({"type": "data-expr", "expr": format!("datum.forecasted_year == {made} && datum.year == {}", made + 2)});
        json!({"target": target, "text": {"text": [format!("{made} forecast"), words], "position": "lowerRight"}})
    };
    let is_actual = json!([{"filter": "!isValid(datum.forecasted_year)"}]);
    json!({
        "width": 600, "height": 400,
        "data": {"values": actual.into_iter().chain(forecast).collect::<Vec<_>>()},
        "encoding": {
            "x": {"field": "year", "type": "quantitative", "scale": {"zero": false, "domainMax": 2018}, "axis": {"format": "d"}},
            "y": {"field": "growth", "type": "quantitative", "scale": {"domain": [3, 5.5]}, "axis": {"values": [3, 4, 5, 5.5]}},
        },
        "layer": [
            {"transform": is_actual, "mark": {"type": "area", "clip": true, "opacity": 0.1}},
            {"transform": is_actual, "mark": "line"},
            {
                "transform": [{"filter": "isValid(datum.forecasted_year)"}],
                "mark": "line",
                "encoding": {"detail": {"field": "forecasted_year"}},
                "annotations": [
                    on_line(2010, "Hope"),
                    {"target": {"type": "data-extreme", "op": "last", "groupby": "forecasted_year"}, "text": {"field": "forecasted_year", "format": "d"}},
                    on_line(2013, "Doubt"),
                ],
            },
        ],
    })
}
