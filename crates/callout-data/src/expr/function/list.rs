//! Functions of lists, objects and named tables. Those that search or cut a list take text too.

use std::ops::Range;

use callout_base::Result;

use super::{
    Builtin, Call,
    text::{from_units, units},
};
use crate::{Field, Value, expr::strictly_equal, mixed_order::loose_order, sort_as_vega, source::sequence_length};

pub(super) const ALL: &[(&str, Builtin)] = &[
    ("length", |call| Ok(call.value(0).length().into())),
    ("indexof", |call| Ok(search(call, false))),
    ("lastindexof", |call| Ok(search(call, true))),
    ("slice", |call| {
        Ok(match call.value(0) {
            Value::List(items) => items[slice_range(call, items.len())].to_vec().into(),
            Value::Null => Value::Null,
            other => {
                let units = units(&other.to_text());
                from_units(&units[slice_range(call, units.len())])
            }
        })
    }),
    ("join", |call| {
        let separator = call.text_or(1, ",");
        call.context.admit_bytes(separator.len().saturating_mul(call.list(0).len()))?;
        let text = |item: &Value| if item.is_null() { "".into() } else { item.to_text() };
        Ok(call.list(0).iter().map(text).collect::<Vec<_>>().join(&separator).into())
    }),
    ("reverse", |call| Ok(call.list(0).iter().rev().cloned().collect())),
    ("sort", |call| {
        let mut items = call.list(0).to_vec();
        sort_as_vega(&mut items, |item| item, false);
        Ok(items.into())
    }),
    ("peek", |call| Ok(call.list(0).last().cloned().into())),
    ("pluck", |call| {
        let field = Field::new(&call.text(1));
        Ok(call
            .value(0)
            .as_list()
            .map_or_else(|| field.of(call.value(0)), |rows| rows.iter().map(|row| field.of(row)).collect()))
    }),
    ("extent", |call| {
        let valid = call.list(0).iter().filter(|item| item.is_valid());
        Ok([valid.clone().min_by(|a, b| loose_order(a, b)), valid.max_by(|a, b| loose_order(a, b))]
            .map(|end| end.cloned().into())
            .into_iter()
            .collect())
    }),
    ("span", |call| {
        let (first, last) = ends(call.list(0));
        Ok(Some(last - first).filter(|span| !span.is_nan()).unwrap_or(0.0).into())
    }),
    ("lerp", |call| {
        let (first, last) = ends(call.list(0));
        Ok((first + call.number_or(1, 0.0) * (last - first)).into())
    }),
    ("inrange", |call| {
        let (number, (least, most)) = (call.number(0), sorted_ends(call.list(1)));
        let reaches = |index| call.arguments.get(index).is_none_or(Value::is_truthy);
        Ok(((least < number || least == number && reaches(2)) && (number < most || number == most && reaches(3)))
            .into())
    }),
    ("clampRange", |call| {
        let ((start, end), least, most) = (sorted_ends(call.list(0)), call.number(1), call.number(2));
        let length = (end - start).min(most - least);
        let start = start.max(least).min(most - length);
        Ok(vec![start.into(), Value::from(start + length)].into())
    }),
    ("sequence", |call| {
        let (start, stop) =
            if call.arguments.len() < 2 { (0.0, call.number(0)) } else { (call.number(0), call.number(1)) };
        let step = call.number_or(2, 1.0);
        let length = sequence_length(start, stop, step);
        call.admit_items(length)?;
        Ok((0..length).map(|index| Value::from(start + index as f64 * step)).collect())
    }),
    ("merge", |call| {
        let members =
            call.arguments.iter().flat_map(|object| if let Value::Object(members) = object { &**members } else { &[] });
        Ok(crate::Table::from_columns(
            members.map(|(key, value)| (key.clone(), crate::Column::constant(value.clone(), 1))),
        )
        .row(0))
    }),
    ("data", data),
    ("indata", |call| {
        let column = call.env().named_table(&call.text(0))?.require(&Field::new(&call.text(1)))?;
        call.context.spend(column.len() * 30)?;
        let wanted = call.text(2);
        Ok(Some(column.iter().filter(|value| value.to_text() == wanted).count()).filter(|count| *count > 0).into())
    }),
];

fn data(call: &Call) -> Result<Value> {
    let table = call.env().named_table(&call.text(0))?;
    call.admit_items(table.len().saturating_mul(table.names().len()))?;
    Ok((0..table.len()).map(|row| table.row(row)).collect())
}

fn ends(items: &[Value]) -> (f64, f64) {
    let number = |item: Option<&Value>| item.map_or(f64::NAN, Value::to_number);
    (number(items.first()), number(items.last()))
}

fn sorted_ends(items: &[Value]) -> (f64, f64) {
    let (first, last) = ends(items);
    if first > last { (last, first) } else { (first, last) }
}

/// A negative place counts from the end.
fn slice_range(call: &Call, length: usize) -> Range<usize> {
    let place = |at: f64| length.min(if at <= -1.0 { length as f64 + at.trunc() } else { at } as usize);
    let start = place(call.number_or(1, 0.0));
    start..place(call.number_or(2, f64::INFINITY)).max(start)
}

fn search(call: &Call, backward: bool) -> Value {
    let from = call.number_or(2, if backward { f64::INFINITY } else { 0.0 }) as usize;
    let pick = |places: &mut dyn Iterator<Item = usize>| match backward {
        true => places.take_while(|place| *place <= from).last(),
        false => places.filter(|place| *place >= from).min(),
    };
    let place = match call.value(0) {
        Value::List(items) => pick(&mut (0..items.len()).filter(|index| strictly_equal(&items[*index], call.value(1)))),
        Value::Null => None,
        other => {
            let text = other.to_text();
            let wanted = call.text(1);
            let units_before = |at: usize| text[..at].encode_utf16().count();
            let mut passed = 0;
            let mut starts = text.char_indices().map(|(at, character)| {
                passed += character.len_utf16();
                (at, passed)
            });
            let start = starts.find(|(_, passed)| *passed > from).map_or(text.len(), |(at, _)| at);
            match backward {
                true => text[..text.floor_char_boundary(start + wanted.len())].rfind(&*wanted).map(units_before),
                false => text[start..].find(&*wanted).map(|at| units_before(start + at)),
            }
        }
    };
    place.map_or(Value::from(-1), Value::from)
}
