//! First charts for a table that has none yet.

use callout_data::Groups;
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    data::{Heading, Kind},
    shapes,
};

/// As many as the usual scheme has colors.
const MOST_COLORS: usize = 10;
const MOST_BARS: usize = 40;
/// With more bars than this, their names are easier to read beside them.
const MOST_COLUMNS: usize = 12;

#[derive(Serialize)]
pub struct Starter {
    name: &'static str,
    /// A spec without its data.
    spec: Value,
}

/// The charts that suit some columns, the most fitting first.
pub fn of(columns: &[Heading]) -> Vec<Starter> {
    if let Some(geometries) = columns.iter().find(|column| holds_shapes(column)) {
        return vec![map(geometries)];
    }
    // A column with no name is the row numbers that a data frame writes.
    let named = || columns.iter().filter(|column| !column.name.trim().is_empty());
    let of_kind = |kind: Kind| named().filter(move |column| column.kind == kind);
    let time = of_kind(Kind::Date).chain(of_kind(Kind::Year)).next();
    let amounts: Vec<&Heading> = of_kind(Kind::Number).collect();
    let groups = || of_kind(Kind::Text).filter(|column| (2..=MOST_COLORS).contains(&distinct(&[column])));
    let category = of_kind(Kind::Text).chain(of_kind(Kind::Year)).find(|column| distinct(&[column]) <= MOST_BARS);

    let line = time.zip(amounts.first()).map(|(time, amount)| line(time, amount, groups().next()));
    let bars = category
        .map(|category| bars(category, amounts.first().copied(), groups().find(|group| group.name != category.name)));
    let scatter = amounts.get(..2).map(|pair| scatter(pair[0], pair[1], groups().next()));
    let histogram = amounts.first().map(|amount| histogram(amount));
    // Many rows of several amounts are single cases, whose sums would say little.
    let are_cases = category.is_some_and(|category| category.values.len() > 4 * distinct(&[category]));
    let ranked = if are_cases { [line, scatter, bars, histogram] } else { [line, bars, scatter, histogram] };
    ranked.into_iter().flatten().collect()
}

fn holds_shapes(column: &Heading) -> bool {
    let is_shape = |row| shapes::geometry_type(&column.values.get(row)).is_some();
    column.name == "geometry" && (0..column.values.len()).any(is_shape)
}

/// How many different rows some columns have.
fn distinct(columns: &[&Heading]) -> usize {
    Groups::by(columns[0].values.len(), columns.iter().map(|column| &*column.values)).len()
}

fn repeats(columns: &[&Heading]) -> bool {
    distinct(columns) < columns[0].values.len()
}

fn channel(column: &Heading, field_type: &str) -> Value {
    let mut field = String::new();
    for letter in column.name.chars() {
        field.extend(".[]\\'\"".contains(letter).then_some('\\'));
        field.push(letter);
    }
    let mut channel = json!({"field": field, "type": field_type});
    if field != column.name {
        channel["title"] = column.name.as_str().into();
    }
    channel
}

fn starter(name: &'static str, mark: Value, mut encoding: Value, color: Option<&Heading>) -> Starter {
    if let Some(color) = color {
        encoding["color"] = channel(color, "nominal");
    }
    Starter { name, spec: json!({"width": 480, "height": 300, "mark": mark, "encoding": encoding}) }
}

fn map(geometries: &Heading) -> Starter {
    let mut starter =
        starter("Map", json!({"type": "geoshape", "fill": "#c9d6e4", "stroke": "white"}), json!({}), None);
    // A region far from Greenwich would lean, and one across the antimeridian would lie at both edges.
    if let Some(middle) = shapes::middle_longitude(&geometries.values) {
        starter.spec["projection"] = json!({"type": "equalEarth", "rotate": [-middle.round() as i64, 0]});
    }
    starter
}

fn line(time: &Heading, amount: &Heading, group: Option<&Heading>) -> Starter {
    let group = group.filter(|_| repeats(&[time]));
    let mut x = channel(time, if time.kind == Kind::Year { "quantitative" } else { "temporal" });
    if time.kind == Kind::Year {
        x["axis"] = json!({"format": "d", "tickMinStep": 1});
        x["scale"] = json!({"zero": false, "nice": false});
    }
    let mut y = channel(amount, "quantitative");
    if repeats(&[time].into_iter().chain(group).collect::<Vec<_>>()) {
        y["aggregate"] = "mean".into();
    }
    starter("Line", "line".into(), json!({"x": x, "y": y}), group)
}

fn bars(category: &Heading, amount: Option<&Heading>, group: Option<&Heading>) -> Starter {
    let group = group.filter(|_| repeats(&[category]));
    let mut dimension = channel(category, "nominal");
    dimension["sort"] = Value::Null;
    let mut measure = amount.map_or(json!({"aggregate": "count"}), |amount| channel(amount, "quantitative"));
    if amount.is_some() && repeats(&[category].into_iter().chain(group).collect::<Vec<_>>()) {
        measure["aggregate"] = "sum".into();
    }
    let count = distinct(&[category]);
    let longest = category.values.distinct().values.iter().map(|name| name.to_text().chars().count()).max();
    if count > MOST_COLUMNS || count * longest.unwrap_or(0) > 80 {
        let mut starter = starter("Bars", "bar".into(), json!({"y": dimension, "x": measure}), group);
        starter.spec["height"] = json!({"step": 22});
        return starter;
    }
    dimension["axis"] = json!({"labelAngle": 0});
    starter("Bars", "bar".into(), json!({"x": dimension, "y": measure}), group)
}

fn scatter(across: &Heading, up: &Heading, group: Option<&Heading>) -> Starter {
    let [x, y] = [across, up].map(|amount| {
        let mut channel = channel(amount, "quantitative");
        channel["scale"] = json!({"zero": false});
        channel
    });
    starter("Points", json!({"type": "circle", "size": 50}), json!({"x": x, "y": y}), group)
}

fn histogram(amount: &Heading) -> Starter {
    let mut x = channel(amount, "quantitative");
    x["bin"] = true.into();
    starter("Histogram", "bar".into(), json!({"x": x, "y": {"aggregate": "count"}}), None)
}
