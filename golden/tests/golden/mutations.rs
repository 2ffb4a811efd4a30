//! Damaged specs give a picture or an error, and never a panic or a hang.
//!
//! The seed is fixed. For a longer search, set `PROPTEST_CASES` and `PROPTEST_RNG_SEED`.

use std::{env, sync::mpsc, thread, time::Duration};

use callout::{ErrorKind, Format, Limit, Limits, Options, Spec};
use callout_golden::{renderer, suite};
use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};
use serde_json::{Value, json};

/// Far more than any chart here takes, even unoptimized on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Debug)]
enum Change {
    Remove,
    Replace(Value),
    /// Puts in a value that some golden spec has under the same key, which tends to be valid and unforeseen.
    Borrow(Index),
    /// Adds a member that some golden spec has in an object under the same key.
    Graft(Index),
    Multiply(f64),
}

fn change() -> impl Strategy<Value = Change> {
    let odd = json!([
        null, true, false, 0, -1, 0.5, 1e-300, 1e9, -1e9, 1e308, "", " ", "0", "<&\"\u{0}\n>", "\u{5d0}\u{4e2d}\u{1f600}",
        "datum.x / 0", "log", "temporal", "ordinal", [], [[]], [null], [0, 0], [1e308, -1e308], {}, {"expr": "0 / 0"}
    ]);
    let odd: Vec<Value> = odd.as_array().into_iter().flatten().cloned().chain(["W".repeat(10_000).into()]).collect();
    prop_oneof![
        1 => Just(Change::Remove),
        3 => select(odd).prop_map(Change::Replace),
        2 => any::<Index>().prop_map(Change::Borrow),
        3 => any::<Index>().prop_map(Change::Graft),
        1 => select(vec![0.0, -1.0, 1e-9, 0.1, 7.0, 1e12]).prop_map(Change::Multiply),
    ]
}

/// A value within a spec, with the nearest key above it.
struct Place<'a> {
    pointer: String,
    key: &'a str,
    value: &'a Value,
}

/// Only the first items of a long list are taken, or inline data would draw all the damage.
fn places<'a>(value: &'a Value, pointer: &str, key: &'a str) -> Vec<Place<'a>> {
    let members = value.as_object().into_iter().flatten().map(|(key, child)| (key.clone(), key.as_str(), child));
    let items = value.as_array().into_iter().flatten().take(4).enumerate().map(|(i, item)| (i.to_string(), key, item));
    let within = members.chain(items).flat_map(|(step, key, child)| places(child, &format!("{pointer}/{step}"), key));
    [Place { pointer: pointer.into(), key, value }].into_iter().chain(within).collect()
}

fn apply(spec: &mut Value, at: Index, change: &Change, donors: &[Place]) -> Option<()> {
    let original = spec.clone();
    let suits = |place: &Place| match change {
        Change::Graft(_) => place.value.is_object(),
        Change::Multiply(_) => place.value.is_number(),
        _ => !place.pointer.is_empty(),
    };
    let suitable: Vec<Place> = places(&original, "", "").into_iter().filter(suits).collect();
    let place = pick(&at, &suitable)?;
    let alike = donors.iter().filter(|donor| donor.key == place.key).map(|donor| donor.value);
    let target = spec.pointer_mut(&place.pointer)?;
    match change {
        Change::Replace(value) => *target = value.clone(),
        Change::Multiply(factor) => *target = json!(target.as_f64()? * factor),
        Change::Borrow(which) => *target = (*pick(which, &alike.collect::<Vec<_>>())?).clone(),
        Change::Graft(which) => {
            let (key, value) = *pick(which, &alike.filter_map(Value::as_object).flatten().collect::<Vec<_>>())?;
            target[key] = value.clone();
        }
        Change::Remove => {
            let (parent, step) = place.pointer.rsplit_once('/')?;
            match spec.pointer_mut(parent)? {
                Value::Array(items) => items.remove(step.parse().ok()?),
                members => members.as_object_mut()?.shift_remove(step)?,
            };
        }
    }
    Some(())
}

fn pick<'a, T>(index: &Index, items: &'a [T]) -> Option<&'a T> {
    (!items.is_empty()).then(|| index.get(items))
}

/// Draws and encodes on another thread, so that a hang is a failure too.
fn survive(text: Vec<u8>, options: &Options) -> Result<(), TestCaseError> {
    let limits = Limits::default().with(Limit::ImagePixels, 4_000_000).with(Limit::GeneratedRows, 50_000);
    let (renderer, options, shown) =
        (renderer().with_limits(limits), options.clone(), String::from_utf8_lossy(&text).into_owned());
    let (sender, outcome) = mpsc::channel();
    let draw = move || {
        let drawing = renderer.draw_with(&Spec::parse(text)?, &options)?;
        [Format::Svg, Format::Png].into_iter().try_for_each(|format| drawing.encode(format).map(drop))
    };
    thread::Builder::new().stack_size(8 << 20).spawn(move || sender.send(draw()))?;
    match outcome.recv_timeout(PATIENCE) {
        Ok(Ok(())) => {}
        Ok(Err(error)) => prop_assert!(!error.message().is_empty() && error.kind() != ErrorKind::Cancelled),
        Err(mpsc::RecvTimeoutError::Timeout) => prop_assert!(false, "no end to drawing {shown}"),
        Err(mpsc::RecvTimeoutError::Disconnected) => prop_assert!(false, "a panic in drawing {shown}"),
    }
    Ok(())
}

fn runner(cases: u32) -> TestRunner {
    let mut config = Config { failure_persistence: None, max_shrink_iters: 12, ..Config::default() };
    if env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    TestRunner::new(config)
}

/// The recommender draws a spec dozens of times, which is too slow to do here.
fn golden_specs() -> Vec<(Spec, Options)> {
    suite().cases().iter().map(|case| case.load().unwrap()).filter(|(_, options)| !options.adapt).collect()
}

#[test]
fn changed_values_cause_no_panic() {
    let golden = golden_specs();
    let trees: Vec<Value> = golden.iter().map(|(spec, _)| spec.to_json()).collect();
    let donors: Vec<Place> = trees.iter().flat_map(|tree| places(tree, "", "")).collect();
    let strategy = (0..golden.len(), prop::collection::vec((any::<Index>(), change()), 1..4));
    let result = runner(300).run(&strategy, |(which, changes)| {
        let mut spec = trees[which].clone();
        for (at, change) in &changes {
            apply(&mut spec, *at, change, &donors);
        }
        survive(spec.to_string().into_bytes(), &golden[which].1)
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn changed_bytes_cause_no_panic() {
    let golden = golden_specs();
    let byte = prop_oneof![any::<u8>(), select(b"{}[]\",:\\/*-.0e".to_vec())];
    let strategy = (0..golden.len(), any::<Index>(), 0..12_usize, prop::collection::vec(byte, 0..3));
    let result = runner(100).run(&strategy, |(which, at, removed, inserted)| {
        let mut text = golden[which].0.text().as_bytes().to_vec();
        let start = at.index(text.len());
        text.splice(start..text.len().min(start + removed), inserted);
        survive(text, &golden[which].1)
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}
