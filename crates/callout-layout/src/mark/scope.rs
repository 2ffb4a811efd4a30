//! What a mark's expressions can ask about their plot.

use std::sync::{Arc, atomic::Ordering};

use callout_base::{Diagnostic, Result};
use callout_data::{Env, Table, Value};
use callout_encode::{Scale, Visual};

use crate::{
    data::{Model, UnitData},
    scale::Scales,
    spec::Channel,
};

/// Takes a scale and the call's second argument.
type ScaleFunction = fn(&Scale, &Value) -> Value;

/// The unit's environment, with `width`, `height`, and the functions that take a scale's name.
pub fn with_scales(unit: usize, model: &Model, scales: &Scales) -> Env {
    scales.scopes[unit].get_or_init(|| new_scope(unit, model, scales)).clone()
}

fn new_scope(unit: usize, model: &Model, scales: &Scales) -> Env {
    let data = &model.units[unit];
    let mut env = data.env.clone();
    let size = scales.sizes[data.plot];
    env.set_variable("width", size.width);
    env.set_variable("height", size.height);
    let of_channel = |channel: &Channel| {
        let scale = scales.scale(unit, *channel).or_else(|| scales.scale_of_plot(&model.plots[data.plot], *channel));
        Some((channel.name(), scale?.clone()))
    };
    let named: Arc<[_]> =
        Channel::BUILT_IN.iter().filter(|channel| channel.has_scale()).filter_map(of_channel).collect();
    let projection = scales.projection(unit).or_else(|| scales.projection_of_plot(&model.plots[data.plot])).cloned();
    env.set_projection(projection.clone());
    let functions: [(&str, ScaleFunction); 5] = [
        ("scale", |scale, input| value(&scale.map(input))),
        ("invert", |scale, output| scale.invert(output.to_number()).unwrap_or(Value::Null)),
        ("bandwidth", |scale, _| scale.bandwidth().into()),
        ("domain", |scale, _| scale.domain().to_vec().into()),
        ("range", |scale, _| scale.range().iter().map(value).collect::<Vec<_>>().into()),
    ];
    for (function, apply) in functions {
        let named = named.clone();
        let projection = projection.clone();
        let call_count = scales.call_count.clone();
        env.set_function(function, move |arguments| {
            call_count.fetch_add(1, Ordering::Relaxed);
            let name = arguments.first().and_then(Value::as_str).unwrap_or_default();
            match named.iter().find(|(known, _)| *known == name) {
                Some((_, scale)) => Ok(apply(scale, arguments.get(1).unwrap_or(&Value::Null))),
                None if let Some(projection) = projection.as_ref().filter(|_| name.ends_with("projection")) => {
                    let point = arguments.get(1).and_then(callout_data::position);
                    Ok(match function {
                        "scale" => point.and_then(|place| projection.point(place)).into(),
                        "invert" => point.and_then(|pixel| projection.invert(pixel)).into(),
                        _ => Value::Null,
                    })
                }
                None => Err(Diagnostic::spec(format!("this view has no scale called \"{name}\""))),
            }
        });
    }
    env
}

/// The unit's rows, with the `datum` expressions that had to wait for the scales.
pub fn with_late_datums(data: &UnitData, env: &Env) -> Result<Table> {
    let mut table = data.marks.clone();
    for def in data.unit.defs() {
        if let Some(expr) = def.late_datum() {
            table = table.with_column(&def.column, expr.evaluate(&table, env)?);
        }
    }
    Ok(table)
}

fn value(visual: &Visual) -> Value {
    match visual {
        Visual::Number(number) => (*number).into(),
        Visual::Color(color) => crate::spec::css(*color).into(),
        Visual::Text(text) => Value::Text(text.clone()),
        Visual::Dash(lengths) => lengths.iter().copied().map(Value::from).collect::<Vec<_>>().into(),
        _ => Value::Null,
    }
}
