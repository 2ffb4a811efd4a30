//! JavaScript's operators.

use std::cmp::Ordering;

use crate::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

impl Unary {
    pub fn written(symbol: &str) -> Option<Self> {
        let all = [("+", Self::Plus), ("-", Self::Minus), ("!", Self::Not), ("~", Self::Complement)];
        all.into_iter().find(|(written, _)| *written == symbol).map(|(_, operator)| operator)
    }

    pub fn apply(self, value: &Value) -> Value {
        match self {
            Self::Plus => plain(value.to_number()).into(),
            Self::Minus => plain(-value.to_number()).into(),
            Self::Not => (!value.is_truthy()).into(),
            Self::Complement => (!int32(value.to_number())).into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Or,
    And,
    /// `a.b` and `a[b]`.
    Member,
    /// `key in object`.
    In,
    Arithmetic(Arithmetic),
    Compare(Comparison),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal { strict: bool },
    Unequal { strict: bool },
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Binary {
    /// The operator with this symbol, and how tightly it binds.
    pub fn written(symbol: &str) -> Option<(Self, u8)> {
        use {Arithmetic::*, Comparison::*};
        Some(match symbol {
            "||" => (Self::Or, 1),
            "&&" => (Self::And, 2),
            "|" => (Self::Arithmetic(BitOr), 3),
            "^" => (Self::Arithmetic(BitXor), 4),
            "&" => (Self::Arithmetic(BitAnd), 5),
            "==" | "===" => (Self::Compare(Equal { strict: symbol.len() == 3 }), 6),
            "!=" | "!==" => (Self::Compare(Unequal { strict: symbol.len() == 3 }), 6),
            "<" => (Self::Compare(Less), 7),
            "<=" => (Self::Compare(LessOrEqual), 7),
            ">" => (Self::Compare(Greater), 7),
            ">=" => (Self::Compare(GreaterOrEqual), 7),
            "in" => (Self::In, 7),
            "<<" => (Self::Arithmetic(ShiftLeft), 8),
            ">>" => (Self::Arithmetic(ShiftRight), 8),
            ">>>" => (Self::Arithmetic(ShiftRightUnsigned), 8),
            "+" => (Self::Arithmetic(Add), 9),
            "-" => (Self::Arithmetic(Subtract), 9),
            "*" => (Self::Arithmetic(Multiply), 10),
            "/" => (Self::Arithmetic(Divide), 10),
            "%" => (Self::Arithmetic(Remainder), 10),
            _ => return None,
        })
    }

    /// Whether `left` alone is the result.
    pub fn stops_at(self, left: &Value) -> bool {
        matches!(self, Self::Or | Self::And) && left.is_truthy() == (self == Self::Or)
    }

    /// `None` stands for `undefined`, which differs from null here: it is NaN as a number, where null is 0.
    pub fn apply(self, left: Option<Value>, right: Option<Value>) -> Option<Value> {
        let number = |value: &Option<Value>| value.as_ref().map_or(f64::NAN, Value::to_number);
        match self {
            Self::Or | Self::And if self.stops_at(left.as_ref().unwrap_or(&Value::Null)) => left,
            Self::Or | Self::And => right,
            Self::Member => member(&left?, &right?),
            Self::In => Some(left.zip(right).and_then(|(key, object)| member(&object, &key)).is_some().into()),
            Self::Arithmetic(Arithmetic::Add) if left.iter().chain(&right).any(is_text_like) => {
                let text = |value: Option<Value>| value.map_or("undefined".into(), |value| value.to_text());
                Some([text(left), text(right)].concat().into())
            }
            Self::Arithmetic(operator) => Some(operator.apply(number(&left), number(&right)).into()),
            Self::Compare(comparison) => Some(comparison.of_values(left.as_ref(), right.as_ref()).into()),
        }
    }
}

impl Arithmetic {
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        plain(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => a % b,
            Self::BitOr => (int32(a) | int32(b)).into(),
            Self::BitXor => (int32(a) ^ int32(b)).into(),
            Self::BitAnd => (int32(a) & int32(b)).into(),
            Self::ShiftLeft => int32(a).wrapping_shl(int32(b) as u32).into(),
            Self::ShiftRight => int32(a).wrapping_shr(int32(b) as u32).into(),
            Self::ShiftRightUnsigned => (int32(a) as u32).wrapping_shr(int32(b) as u32).into(),
        })
    }
}

impl Comparison {
    #[inline]
    pub fn of_order(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal { .. } => order == Some(Ordering::Equal),
            Self::Unequal { .. } => order != Some(Ordering::Equal),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }

    fn of_values(self, left: Option<&Value>, right: Option<&Value>) -> bool {
        let (Self::Equal { strict } | Self::Unequal { strict }) = self else {
            return self.of_order(left.zip(right).and_then(|(left, right)| order(left, right)));
        };
        let one_undefined = left.is_none() != right.is_none();
        let (left, right) = (left.unwrap_or(&Value::Null), right.unwrap_or(&Value::Null));
        let equal = match strict || left.is_null() || right.is_null() {
            true => strictly_equal(left, right) && !(strict && one_undefined),
            false => order(left, right) == Some(Ordering::Equal),
        };
        equal == matches!(self, Self::Equal { .. })
    }
}

/// `===`, except that dates, lists and objects are equal by their contents.
pub(crate) fn strictly_equal(left: &Value, right: &Value) -> bool {
    left == right && (left.is_valid() || left.is_null())
}

/// The order that `<` sees: by text if both sides are text, and else by number.
pub(crate) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Text(_), Value::Text(_)) => Some(left.compare(right)),
        _ if is_text_like(left) && is_text_like(right) => {
            Some(Value::from(left.to_text()).compare(&right.to_text().into()))
        }
        _ => left.to_number().partial_cmp(&right.to_number()),
    }
}

fn is_text_like(value: &Value) -> bool {
    matches!(value, Value::Text(_) | Value::List(_) | Value::Object(_))
}

pub(crate) fn member(object: &Value, key: &Value) -> Option<Value> {
    let index = key.as_number().filter(|index| *index >= 0.0 && index.fract() == 0.0).map(|index| index as usize);
    let index = index.or_else(|| key.as_str()?.parse().ok());
    match (object, index) {
        (Value::List(items), Some(index)) => items.get(index).cloned(),
        (Value::Text(text), Some(index)) => Some(String::from_utf16_lossy(&[text.encode_utf16().nth(index)?]).into()),
        (Value::List(_) | Value::Text(_), None) if key.as_str() == Some("length") => object.length().map(Into::into),
        _ => object.member(&key.to_text()).cloned(),
    }
}

/// One NaN for all, so that the NaN which stands for null in a column does not pass into a result.
#[inline]
pub(super) fn plain(number: f64) -> f64 {
    if number.is_nan() { f64::NAN } else { number }
}

fn int32(number: f64) -> i32 {
    (number % 4_294_967_296.0) as i64 as i32
}
