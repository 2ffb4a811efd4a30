//! The steps from a field's values to what a channel shows: bin or time unit, aggregate, stack, scale.

use std::sync::Arc;

use callout_data::{Bins, Column, Op, StackOffset, TimeUnit, Value, Zone};
use callout_encode::Scale;

use crate::{normalize::Def, spec::Aggregate};

/// A channel's mapping chain, with its steps in the order in which they run.
///
/// The rows, the axis or legend, and the words of notes all follow this one record.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Chain {
    /// What sorts the field's values into intervals.
    pub cut: Option<Cut>,
    /// What makes one value of many rows.
    pub aggregation: Option<Aggregation>,
    /// How the values are laid end to end, if they are.
    pub stack: Option<StackOffset>,
    /// The last step. Positions are pixels from the plot's top left.
    pub scale: Option<Arc<Scale>>,
}

/// A step that sorts values into intervals, each named by its start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// Numbers, into bins of one width.
    Bins(Bins),
    /// Dates, into calendar periods.
    Period(TimeUnit),
}

/// A step that makes one value of a group's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregation {
    /// An operation such as `sum`. `argmin` and `argmax` take the value of the row that they pick.
    Op(Op),
    /// A statistic of a box plot, an error bar or an error band.
    Summary,
}

impl Cut {
    /// The cut that `def` asks for. `bins` are those that were chosen for it.
    pub(crate) fn of(def: &Def, bins: Option<&Bins>) -> Option<Self> {
        bins.copied().map(Self::Bins).or(def.time_unit().map(Self::Period))
    }

    /// The start and the end of each value's interval.
    pub(crate) fn apply(self, values: &Column, zone: &Zone) -> (Column, Column) {
        match self {
            Self::Bins(bins) => bins.apply(values),
            Self::Period(unit) => unit.resolve(values.extent()).apply(values, zone),
        }
    }

    /// The start of the interval that holds `value`.
    pub fn start_of(self, value: &Value, zone: &Zone) -> Value {
        let number = value.number_or_nan();
        match self {
            _ if number.is_nan() => Value::Null,
            Self::Bins(bins) => Value::Number(bins.floor(number)),
            Self::Period(unit) => Value::Date(unit.floor(number, zone)),
        }
    }
}

impl Aggregation {
    pub(crate) fn of(def: &Def) -> Option<Self> {
        match &def.spec.aggregate {
            Some(Aggregate::Op(op) | Aggregate::Arg { op, .. }) => Some(Self::Op(*op)),
            None => def.spec.statistic_of.as_ref().map(|_| Self::Summary),
        }
    }
}

impl Chain {
    /// The bins that the values are sorted into.
    pub fn bins(&self) -> Option<&Bins> {
        match &self.cut {
            Some(Cut::Bins(bins)) => Some(bins),
            _ => None,
        }
    }

    /// The unit that dates are cut to, unless the data comes in it.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        match self.cut {
            Some(Cut::Period(unit)) if !unit.binned && unit.parts().next().is_some() => Some(unit),
            _ => None,
        }
    }

    /// Whether the scale shows each value's share of its stack.
    pub fn is_normalized(&self) -> bool {
        self.stack == Some(StackOffset::Normalize)
    }
}
