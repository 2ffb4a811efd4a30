//! The worked examples of Algebraic Guide Generation.

use std::collections::HashMap;

use callout_base::Result;
use callout_data::{Column, Env, Value};
use callout_encode::{Categories, Categorize, Freshness, GuideKind, Project};
use serde_json::json;

use crate::{column, guide, labels, learning, numbers};

/// Stencil's `Count`: how often a value has come. Every count up to the highest is significant.
#[derive(Default)]
pub struct Count(HashMap<Value, usize>);

impl Categorize for Count {
    fn categorize(&self, value: &Value) -> Value {
        self.0.get(value).copied().unwrap_or(0).into()
    }

    fn categories(&self) -> Vec<Value> {
        (0..=self.0.values().copied().max().unwrap_or(0)).map(Value::from).collect()
    }

    fn observe(&mut self, values: &Column, _: &Env) -> Result<Freshness> {
        let before = self.categories();
        values.iter().for_each(|value| *self.0.entry(value).or_default() += 1);
        Ok(Freshness::stale_if(self.categories() != before))
    }
}

/// Stencil's `Layout`: each new value takes the next place, whether a row or the guide brings it.
#[derive(Default)]
pub struct Places(Vec<Value>);

impl Project for Places {
    fn project(&self, value: &Value) -> Value {
        self.0.iter().position(|known| known == value).into()
    }

    fn observe(&mut self, values: &Column, _: &Env) -> Result<Freshness> {
        Ok(self.advise(values))
    }

    fn advise(&mut self, values: &Column) -> Freshness {
        let before = self.0.len();
        for value in values.iter() {
            if !self.0.contains(&value) {
                self.0.push(value);
            }
        }
        Freshness::stale_if(self.0.len() > before)
    }
}

/// Sorts scores into grades with terse codes, which the guide spells out.
struct Grade;

impl Categorize for Grade {
    fn categorize(&self, value: &Value) -> Value {
        (value.to_number() / 40.0).floor().into()
    }

    fn categories(&self) -> Vec<Value> {
        [0, 1, 2].map(Value::from).into()
    }

    fn label(&self, category: &Value, _: &dyn Fn(&Value) -> String) -> String {
        ["Low", "Middle", "High"][category.to_number() as usize].into()
    }
}

fn times(factor: f64) -> impl Project {
    move |value: &Value| Value::Number(value.to_number() * factor)
}

/// Sequences (1) to (5): P1, C1, P2, P3 gives pairs of C1's categories and P3's results.
#[test]
fn the_last_categorizer_goes_through_the_later_projections() {
    let scale = json!({"type": "linear", "domain": [0, 100], "range": [0, 1000]});
    let mut mapping = learning(scale).project(times(100.0)).categorize(Grade).project(times(5.0));
    mapping.observe(&column([0.1, 0.9]), &Env::default()).unwrap();
    let axis = guide(&mapping, GuideKind::Axis);
    assert_eq!((labels(&axis), numbers(&axis)), (vec!["Low", "Middle", "High"], vec![0.0, 50.0, 100.0]));
    assert_eq!(mapping.map(&0.9.into()), axis.entries[2].visual);
}

#[test]
fn an_earlier_categorizer_is_not_listed() {
    let mut mapping =
        learning(json!({"type": "point", "range": [0, 2]})).categorize(Grade).categorize(Count::default());
    mapping.observe(&column([1, 2, 99]), &Env::default()).unwrap();
    assert_eq!(labels(&guide(&mapping, GuideKind::Axis)), ["0", "1", "2"]);
}

/// Figures 2 and 3: words along X by `Layout`, and their `Count` along Y.
#[test]
fn stencil_chart() {
    let env = Env::default();
    let mut x = learning(json!({"type": "linear", "range": [0, 30]})).project(Places::default());
    let mut y = learning(json!({"type": "linear", "range": [30, 0]})).categorize(Count::default());
    let words = column(["Zero", "One", "Two", "Three", "Three", "Two", "Three"]);
    for mapping in [&mut x, &mut y] {
        assert_eq!(mapping.observe(&words, &env).unwrap(), Freshness::Stale);
    }
    let (across, up) = (guide(&x, GuideKind::Axis), guide(&y, GuideKind::Axis));
    assert_eq!((labels(&across), numbers(&across)), (vec!["Zero", "One", "Two", "Three"], vec![0.0, 10.0, 20.0, 30.0]));
    assert_eq!(labels(&up), ["0", "1", "2", "3"]);
    assert_eq!(y.map(&"Three".into()), up.entries[3].visual);

    for (word, stale) in [("One", [false, false]), ("Three", [false, true]), ("Four", [true, true])] {
        for mapping in [&mut x, &mut y] {
            mapping.observe(&column([word]), &env).unwrap();
        }
        assert_eq!([x.is_stale(&across), y.is_stale(&up)], stale, "after {word}");
    }
}

#[test]
fn advice_makes_room_for_categories_with_no_rows() {
    let mut mapping = learning(json!({"type": "linear", "range": [0, 20]}))
        .categorize(Categories::declared(["Austria", "Belgium", "Croatia"]))
        .project(Places::default());
    mapping.observe(&column(["Austria"]), &Env::default()).unwrap();
    assert_eq!(numbers(&guide(&mapping, GuideKind::Axis)), [0.0, 10.0, 20.0]);
    assert_eq!(mapping.observe(&column(["Croatia"]), &Env::default()).unwrap(), Freshness::Fresh);
}

#[test]
fn the_identity_over_a_continuous_input_gives_round_inputs() {
    let fahrenheit = |celsius: &Value| Value::Number(celsius.to_number() * 1.8 + 32.0);
    let mut mapping = learning(json!({"type": "linear", "domain": [32, 212], "scheme": "reds"})).project(fahrenheit);
    mapping.observe(&column([0, 37, 100]), &Env::default()).unwrap();
    let legend = guide(&mapping, GuideKind::Gradient);
    assert_eq!(labels(&legend), ["0", "20", "40", "60", "80", "100"]);
    assert_eq!(legend.stops.last().unwrap().visual, mapping.scale().range()[1]);
}
