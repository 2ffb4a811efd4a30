//! Arrow's numbers as 64-bit floats.

use arrow_array::{Array, ArrowPrimitiveType, cast::AsArray, types::*};
use arrow_schema::{DataType, TimeUnit};
use callout_data::SuppliedTable;

/// Adds the array's values to `out`, if they are numbers. A duration is its milliseconds, as between two dates in Vega.
pub fn append(array: &dyn Array, out: &mut Vec<f64>) -> Option<()> {
    match *array.data_type() {
        DataType::Int8 => append_as::<Int8Type>(array, out, f64::from),
        DataType::Int16 => append_as::<Int16Type>(array, out, f64::from),
        DataType::Int32 => append_as::<Int32Type>(array, out, f64::from),
        DataType::Int64 => append_as::<Int64Type>(array, out, |whole| whole as f64),
        DataType::UInt8 => append_as::<UInt8Type>(array, out, f64::from),
        DataType::UInt16 => append_as::<UInt16Type>(array, out, f64::from),
        DataType::UInt32 => append_as::<UInt32Type>(array, out, f64::from),
        DataType::UInt64 => append_as::<UInt64Type>(array, out, |whole| whole as f64),
        DataType::Float16 => append_as::<Float16Type>(array, out, f64::from),
        DataType::Float32 => append_as::<Float32Type>(array, out, f64::from),
        DataType::Float64 => append_as::<Float64Type>(array, out, |number| number),
        DataType::Decimal32(_, scale) => append_as::<Decimal32Type>(array, out, |digits| decimal(digits.into(), scale)),
        DataType::Decimal64(_, scale) => append_as::<Decimal64Type>(array, out, |digits| decimal(digits.into(), scale)),
        DataType::Decimal128(_, scale) => append_as::<Decimal128Type>(array, out, |digits| decimal(digits, scale)),
        DataType::Decimal256(_, scale) => append_as::<Decimal256Type>(array, out, |digits| long_decimal(digits, scale)),
        DataType::Duration(TimeUnit::Second) => append_as::<DurationSecondType>(array, out, |s| s as f64 * 1e3),
        DataType::Duration(TimeUnit::Millisecond) => append_as::<DurationMillisecondType>(array, out, |ms| ms as f64),
        DataType::Duration(TimeUnit::Microsecond) => {
            append_as::<DurationMicrosecondType>(array, out, |us| us as f64 / 1e3)
        }
        DataType::Duration(TimeUnit::Nanosecond) => {
            append_as::<DurationNanosecondType>(array, out, |ns| ns as f64 / 1e6)
        }
        _ => None,
    }
}

/// Adds `convert` of each value to `out`, if the array is of the type `T`.
pub fn append_as<T: ArrowPrimitiveType>(
    array: &dyn Array,
    out: &mut Vec<f64>,
    convert: impl Fn(T::Native) -> f64,
) -> Option<()> {
    let array = array.as_primitive_opt::<T>()?;
    match array.null_count() {
        0 => out.extend(array.values().iter().map(|value| convert(*value))),
        _ => out.extend(array.iter().map(|value| value.map_or(SuppliedTable::MISSING, &convert))),
    }
    Some(())
}

/// The float nearest to a decimal, so that it equals the same number written in a spec.
fn decimal(digits: i128, scale: i8) -> f64 {
    const EXACT_DIGITS: u128 = 1 << f64::MANTISSA_DIGITS;
    const EXACT_POWERS: i8 = 22;
    // One division of two exact floats is rounded once.
    match digits.unsigned_abs() <= EXACT_DIGITS && (0..=EXACT_POWERS).contains(&scale) {
        true => digits as f64 / 10_u128.pow(scale as u32) as f64,
        false => long_decimal(digits, scale),
    }
}

fn long_decimal(digits: impl std::fmt::Display, scale: i8) -> f64 {
    format!("{digits}e{}", -i32::from(scale)).parse().unwrap_or(f64::NAN)
}
