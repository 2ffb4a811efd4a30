//! Generated charts: every number in a note equals a plain computation on the rows, however they are stored.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::drawing::*;

/// A value for each position and series.
#[derive(Clone, Debug)]
struct Grid(Vec<Vec<i64>>);

#[derive(Clone, Copy, Debug)]
enum Form {
    StackedBars,
    GroupedBars,
    StackedAreas,
    Lines,
}

/// How the same chart may be written.
#[derive(Clone, Debug)]
struct Variant {
    is_transposed: bool,
    /// Whether each row is split in two, which the chart sums.
    is_split: bool,
    /// Sort keys that shuffle the rows.
    keys: Vec<u32>,
}

impl Grid {
    fn cells(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let positions = self.0.iter().enumerate();
        positions.flat_map(|(at, values)| values.iter().enumerate().map(move |(series, value)| (at, series, *value)))
    }

    fn total(&self, at: usize) -> i64 {
        self.0[at].iter().sum()
    }

    fn series(&self, series: usize) -> Vec<i64> {
        self.0.iter().map(|values| values[series]).collect()
    }

    fn chart(&self, form: Form, variant: &Variant) -> Value {
        let mut rows = Vec::new();
        for (at, series, value) in self.cells() {
            let parts = if variant.is_split { vec![value / 3, value - value / 3] } else { vec![value] };
            rows.extend(parts.into_iter().map(|v| json!({"at": format!("p{at}"), "s": format!("s{series}"), "v": v})));
        }
        let mut shuffled: Vec<_> = variant.keys.iter().zip(rows).collect();
        shuffled.sort_by_key(|(key, _)| **key);

        let (dimension, measure) = if variant.is_transposed { ("y", "x") } else { ("x", "y") };
        let mut encoding = json!({"color": {"field": "s"}});
        encoding[dimension] = json!({"field": "at", "type": "ordinal"});
        encoding[measure] = json!({"field": "v", "type": "quantitative"});
        if variant.is_split {
            encoding[measure]["aggregate"] = "sum".into();
        }
        if let Form::GroupedBars = form {
            encoding[format!("{dimension}Offset")] = json!({"field": "s"});
        }
        let mark = match form {
            Form::StackedBars | Form::GroupedBars => "bar",
            Form::StackedAreas => "area",
            Form::Lines => "line",
        };
        chart_of(mark, shuffled.into_iter().map(|(_, row)| row), encoding)
    }
}

/// An annotation, and what its instances must say.
struct Claim {
    annotation: Value,
    texts: Vec<String>,
}

fn claim(mut annotation: Value, template: &str, texts: impl IntoIterator<Item = String>) -> Claim {
    annotation["text"] = json!({"template": template, "position": "middleMiddle"});
    let mut texts: Vec<_> = texts.into_iter().map(|text| text.replace('-', "−")).collect();
    texts.sort();
    Claim { annotation, texts }
}

fn claims(grid: &Grid, form: Form) -> Vec<Claim> {
    let marks = json!({"type": "marks"});
    let values = || grid.cells().map(|(.., value)| value);
    let rank = |own: i64| 1 + values().filter(|other| *other > own).count();
    let each_series = || (0..grid.0[0].len()).map(|series| (series, grid.series(series)));
    let mut claims = vec![
        claim(
            json!({"target": marks}),
            "{dimension} {series} {measure:d} {rank}",
            grid.cells().map(|(at, series, value)| format!("p{at} s{series} {value} {}", rank(value))),
        ),
        claim(
            json!({"target": {"type": "data-extreme", "op": "max"}}),
            "{measure:d}",
            values().max().map(|most| most.to_string()),
        ),
        claim(
            json!({"target": marks, "groupby": "s"}),
            "{s} {change:d} {sum.v:d} {min.measure:d} {count}",
            each_series().map(|(series, own)| {
                let (change, least) = (own[own.len() - 1] - own[0], own.iter().min().unwrap());
                format!("s{series} {change} {} {least} {}", own.iter().sum::<i64>(), own.len())
            }),
        ),
        claim(
            json!({"target": {"type": "axis", "axis": "measure", "value": {"aggregate": "max", "groupby": "s"}}}),
            "{s} {value:d}",
            each_series().map(|(series, own)| format!("s{series} {}", own.iter().max().unwrap())),
        ),
    ];
    if matches!(form, Form::StackedBars | Form::StackedAreas) {
        claims.extend(claims_of_stacks(grid));
    }
    claims
}

fn claims_of_stacks(grid: &Grid) -> [Claim; 3] {
    let stacks = json!({"type": "marks", "whole": "stack"});
    let last = grid.0.len() - 1;
    [
        claim(json!({"target": stacks}), "{at} {measure:d}", (0..=last).map(|at| format!("p{at} {}", grid.total(at)))),
        claim(
            json!({"target": {"type": "marks"}}),
            "{total:d} {share:.9f}",
            grid.cells()
                .map(|(at, _, value)| format!("{} {:.9}", grid.total(at), value as f64 / grid.total(at) as f64)),
        ),
        claim(
            json!({"target": {"type": "marks"}, "each": false}),
            "{change:d}",
            [(grid.total(last) - grid.total(0)).to_string()],
        ),
    ]
}

fn grids() -> impl Strategy<Value = Grid> {
    let of_size = |(positions, series)| prop::collection::vec(prop::collection::vec(1i64..200, series), positions);
    (2usize..6, 2usize..5).prop_flat_map(of_size).prop_map(Grid)
}

fn forms() -> impl Strategy<Value = Form> {
    prop::sample::select(vec![Form::StackedBars, Form::GroupedBars, Form::StackedAreas, Form::Lines])
}

fn variants() -> impl Strategy<Value = Variant> {
    let parts = (any::<bool>(), any::<bool>(), prop::collection::vec(any::<u32>(), 40));
    parts.prop_map(|(is_transposed, is_split, keys)| Variant { is_transposed, is_split, keys })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..Default::default() })]

    #[test]
    fn notes_state_what_the_rows_say(grid in grids(), form in forms(), variant in variants()) {
        let claims = claims(&grid, form);
        let annotations = claims.iter().map(|claim| claim.annotation.clone()).collect();
        let drawing = draw(&grid.chart(form, &variant), annotations);
        for (index, claim) in claims.iter().enumerate() {
            // The report lists single marks in the order of their rows.
            let mut said: Vec<_> = drawing.of(index).iter().filter_map(|entry| entry.text.clone()).collect();
            said.sort();
            prop_assert_eq!(&said, &claim.texts, "{}", claim.annotation);
        }
    }
}
