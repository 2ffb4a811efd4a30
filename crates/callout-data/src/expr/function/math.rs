//! Functions of numbers, and the distributions.

use super::{Builtin, Call, Sampler};
use crate::{Value, round, stats::normal};

type OfOneNumber = fn(f64) -> f64;

pub(super) const OF_ONE_NUMBER: &[(&str, OfOneNumber)] = &[
    ("abs", f64::abs),
    ("acos", libm::acos),
    ("asin", libm::asin),
    ("atan", libm::atan),
    ("ceil", f64::ceil),
    ("cos", libm::cos),
    ("exp", libm::exp),
    ("floor", f64::floor),
    ("log", libm::log),
    ("round", round),
    ("sin", libm::sin),
    ("sqrt", f64::sqrt),
    ("tan", libm::tan),
];

pub(super) const SAMPLERS: &[(&str, Sampler)] = &[
    ("random", |_, random| random.uniform()),
    ("sampleNormal", |call, random| unstandardize(call, 0, random.normal())),
    ("sampleLogNormal", |call, random| libm::exp(unstandardize(call, 0, random.normal()))),
    ("sampleUniform", |call, random| within(uniform_range(call, 0), random.uniform())),
];

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("isNaN", |call| Ok(matches!(call.value(0), Value::Number(n) | Value::Date(n) if n.is_nan()).into())),
    ("isFinite", |call| Ok(call.value(0).as_number().is_some_and(f64::is_finite).into())),
    ("atan2", |call| Ok(libm::atan2(call.number(0), call.number(1)).into())),
    ("pow", |call| Ok(libm::pow(call.number(0), call.number(1)).into())),
    ("hypot", |call| Ok(fold(call, 0.0, libm::hypot))),
    ("max", |call| Ok(fold(call, f64::NEG_INFINITY, greater))),
    ("min", |call| Ok(fold(call, f64::INFINITY, lesser))),
    ("clamp", |call| Ok(greater(call.number(1), lesser(call.number(2), call.number(0))).into())),
    ("bandspace", |call| {
        let space = call.number_or(0, 0.0) - call.number_or(1, 0.0) + 2.0 * call.number_or(2, 0.0);
        Ok(if call.value(0).is_truthy() { if space > 0.0 { space } else { 1.0 } } else { 0.0 }.into())
    }),
    ("densityNormal", |call| Ok((normal::density(standardize(call, call.number(0))) / deviation(call)).into())),
    ("cumulativeNormal", |call| Ok(normal::cumulative(standardize(call, call.number(0))).into())),
    ("quantileNormal", |call| Ok(unstandardize(call, 1, normal::quantile(call.number(0))).into())),
    ("densityLogNormal", |call| {
        let x = call.number(0);
        let density = normal::density(standardize(call, libm::log(x))) / (deviation(call) * x);
        Ok(if x <= 0.0 { 0.0 } else { density }.into())
    }),
    ("cumulativeLogNormal", |call| Ok(normal::cumulative(standardize(call, libm::log(call.number(0)))).into())),
    ("quantileLogNormal", |call| Ok(libm::exp(unstandardize(call, 1, normal::quantile(call.number(0)))).into())),
    ("densityUniform", |call| {
        let (least, most) = uniform_range(call, 1);
        Ok(if (least..=most).contains(&call.number(0)) { 1.0 / (most - least) } else { 0.0 }.into())
    }),
    ("cumulativeUniform", |call| {
        let (least, most) = uniform_range(call, 1);
        Ok(((call.number(0) - least) / (most - least)).clamp(0.0, 1.0).into())
    }),
    ("quantileUniform", |call| {
        let share = Some(call.number(0)).filter(|share| (0.0..=1.0).contains(share));
        Ok(within(uniform_range(call, 1), share.unwrap_or(f64::NAN)).into())
    }),
];

fn fold(call: &Call, start: f64, combine: fn(f64, f64) -> f64) -> Value {
    (0..call.arguments.len()).map(|index| call.number(index)).fold(start, combine).into()
}

/// Unlike `f64::max`, JavaScript's lets NaN win.
fn greater(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

fn lesser(a: f64, b: f64) -> f64 {
    -greater(-a, -b)
}

fn deviation(call: &Call) -> f64 {
    call.number_or(2, 1.0)
}

fn standardize(call: &Call, x: f64) -> f64 {
    (x - call.number_or(1, 0.0)) / deviation(call)
}

/// `z` for the mean and the deviation that the arguments give from `first` on.
fn unstandardize(call: &Call, first: usize, z: f64) -> f64 {
    call.number_or(first, 0.0) + call.number_or(first + 1, 1.0) * z
}

/// One bound alone is the upper one.
fn uniform_range(call: &Call, first: usize) -> (f64, f64) {
    match call.given(first + 1) {
        Some(most) => (call.number_or(first, 0.0), most.to_number()),
        None => (0.0, call.number_or(first, 1.0)),
    }
}

fn within((least, most): (f64, f64), share: f64) -> f64 {
    least + share * (most - least)
}
