//! Maps a column of a million rows through each family of scale.

use callout_base::Node;
use callout_data::{Column, Env};
use callout_encode::{Domain, Scale, ScaleDef};
use criterion::{Criterion, criterion_group, criterion_main};
use serde_json::{Value as Json, json};

const ROWS: u32 = 1_000_000;

fn scale(definition: &Json, column: &Column) -> Scale {
    let env = Env::default();
    let def = ScaleDef::read(&Node::root(definition, env.job()), &env).unwrap();
    let kind = def.kind.unwrap();
    Scale::builder(kind, &def).build(&Domain::of(kind, column), &env).unwrap()
}

fn columns(criterion: &mut Criterion) {
    let scattered = |row: u32| row.wrapping_mul(2_654_435_761) >> 8;
    let amounts = Column::from_numbers((0..ROWS).map(|row| f64::from(scattered(row) + 1)).collect());
    let names = "abcdefghij".chars().map(|name| name.to_string().into()).collect();
    let categories = Column::from_codes(names, (0..ROWS).map(|row| scattered(row) % 10).collect());
    let mut group = criterion.benchmark_group("encode");
    for (kind, column) in [("linear", &amounts), ("log", &amounts), ("band", &categories)] {
        let scale = scale(&json!({"type": kind, "range": [0, 600]}), column);
        group.bench_function(format!("{kind} position"), |b| b.iter(|| scale.positions_as(column, |x| x as f32)));
    }
    for (kind, column) in [("linear", &amounts), ("ordinal", &categories)] {
        let scale = scale(&json!({"type": kind, "scheme": "viridis"}), column);
        group.bench_function(format!("{kind} color"), |b| b.iter(|| scale.visuals(column)));
    }
}

criterion_group!(benches, columns);
criterion_main!(benches);
