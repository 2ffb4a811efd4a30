//! Any Arrow array value by value, for the types that have no faster way: booleans, lists, structs and what is in them.

use arrow_array::{AnyDictionaryArray, Array, ArrayRef, StructArray, cast::AsArray};
use arrow_schema::DataType;
use callout_data::Value;

use super::{numbers, times};

/// Each row's value, unless the type has no meaning in a chart.
pub fn of(array: &dyn Array) -> Option<Vec<Value>> {
    match array.data_type() {
        DataType::Null => Some(vec![Value::Null; array.len()]),
        DataType::Boolean => Some(array.as_boolean().iter().map(Value::from).collect()),
        DataType::List(_) => lists(array.as_list::<i32>().iter()),
        DataType::LargeList(_) => lists(array.as_list::<i64>().iter()),
        DataType::ListView(_) => lists(array.as_list_view::<i32>().iter()),
        DataType::LargeListView(_) => lists(array.as_list_view::<i64>().iter()),
        DataType::FixedSizeList(..) => lists(array.as_fixed_size_list().iter()),
        DataType::Struct(_) => objects(array.as_struct()),
        DataType::Dictionary(..) => categories(array.as_any_dictionary()),
        _ if let Some(texts) = texts(array) => Some(texts.map(Value::from).collect()),
        _ => finite_numbers(array).or_else(|| times::texts(array)),
    }
}

/// Each row's text, if the array holds text.
pub fn texts(array: &dyn Array) -> Option<Box<dyn Iterator<Item = Option<&str>> + '_>> {
    match array.data_type() {
        DataType::Utf8 => Some(Box::new(array.as_string::<i32>().iter())),
        DataType::LargeUtf8 => Some(Box::new(array.as_string::<i64>().iter())),
        DataType::Utf8View => Some(Box::new(array.as_string_view().iter())),
        _ => None,
    }
}

/// Each row's index in the dictionary, or `None` for null.
pub fn keys(array: &dyn AnyDictionaryArray) -> impl Iterator<Item = Option<usize>> {
    // Arrow will not normalize the keys of an empty dictionary, all of whose rows are null.
    let keys = if array.values().is_empty() { Vec::new() } else { array.normalized_keys() };
    let nulls = array.keys().nulls();
    (0..array.len()).map(move |row| keys.get(row).copied().filter(|_| nulls.is_none_or(|nulls| nulls.is_valid(row))))
}

fn finite_numbers(array: &dyn Array) -> Option<Vec<Value>> {
    let mut all = Vec::new();
    numbers::append(array, &mut all)?;
    Some(all.into_iter().map(|number| number.is_finite().then_some(number).into()).collect())
}

fn categories(array: &dyn AnyDictionaryArray) -> Option<Vec<Value>> {
    let categories = of(array.values())?;
    Some(keys(array).map(|key| key.map(|key| categories[key].clone()).into()).collect())
}

fn lists(rows: impl Iterator<Item = Option<ArrayRef>>) -> Option<Vec<Value>> {
    rows.map(|items| items.map_or(Some(Value::Null), |items| of(&items).map(Value::from))).collect()
}

fn objects(array: &StructArray) -> Option<Vec<Value>> {
    let names: Vec<std::sync::Arc<str>> = array.fields().iter().map(|field| field.name().as_str().into()).collect();
    let columns: Vec<_> = array.columns().iter().map(|column| of(column)).collect::<Option<_>>()?;
    let object = |row: usize| Value::object(names.iter().cloned().zip(columns.iter().map(|cells| cells[row].clone())));
    Some((0..array.len()).map(|row| array.is_valid(row).then(|| object(row)).into()).collect())
}
