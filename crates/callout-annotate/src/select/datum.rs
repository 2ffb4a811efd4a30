//! The values behind marks, as annotations name them.

use std::sync::Arc;

use callout_base::Diagnostic;
use callout_data::{Column, Field, Op, Value};
use callout_layout::{Aggregation, Channel, Encoded, Mark, Statistic};

use super::{Lookup, MarkItem, Stage, reason::as_reason};
use crate::grammar::{ChannelName, Name};

/// One mark that a target picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    pub item: MarkItem,
    /// The source row for whose sake it was picked, if aggregation hid what the target asked for.
    pub source_row: Option<u32>,
    /// The value of a box or a range that is meant, which is then its measure.
    pub statistic: Option<Statistic>,
}

impl Pick {
    pub fn of(item: MarkItem) -> Self {
        Self { item, source_row: None, statistic: None }
    }
}

/// What a text, a priority or a link reads its values from.
#[derive(Clone, Debug, Default)]
pub enum Datum {
    #[default]
    None,
    Item(Pick),
    /// The items of a stack or a series, in reading order.
    Items(Arc<[MarkItem]>),
    /// The values of an axis, a point in space or a legend entry.
    Values(Arc<Values>),
}

#[derive(Debug)]
pub struct Values {
    pub named: Vec<NamedValue>,
    /// The group that an aggregate was taken over, if it has a `groupby`.
    pub group: Option<ValueGroup>,
}

#[derive(Clone, Debug)]
pub struct ValueGroup {
    /// The words of its fields, as one name.
    pub name: String,
    pub items: Vec<MarkItem>,
}

/// A value with its words in the chart's own format.
#[derive(Clone, Debug)]
pub struct NamedValue {
    pub name: String,
    /// The channel that shows it.
    pub channel: Option<Channel>,
    pub value: Value,
    pub words: String,
}

impl Datum {
    pub fn of_values(named: Vec<NamedValue>) -> Self {
        Self::Values(Values { named, group: None }.into())
    }

    /// The marks that it is made of.
    pub fn picks(&self) -> impl Iterator<Item = Pick> {
        let (one, many): (_, &[MarkItem]) = match self {
            Self::Item(pick) => (Some(*pick), &[]),
            Self::Items(items) => (None, items),
            Self::None | Self::Values(_) => (None, &[]),
        };
        one.into_iter().chain(many.iter().copied().map(Pick::of))
    }

    /// The group that an aggregate was taken over.
    pub fn group(&self) -> Option<&ValueGroup> {
        if let Self::Values(values) = self { values.group.as_ref() } else { None }
    }
}

/// The field on the channel that `name` means in this mark.
pub fn encoding<'a>(mark: &'a Mark, name: &ChannelName) -> Option<&'a Encoded> {
    match name {
        ChannelName::Measure => mark.measure(),
        ChannelName::Dimension => mark.dimension(),
        name => mark.channels.iter().find(|encoded| name.is(encoded.channel)),
    }
}

impl Stage<'_> {
    pub fn source_rows(&self, of: MarkItem) -> Vec<u32> {
        self.mark(of).source_rows(self.row(of))
    }

    pub fn encoded_value(&self, of: MarkItem, encoded: &Encoded) -> Value {
        encoded.values.get(self.row(of))
    }

    /// A mark's value of `field`. One that aggregation dropped is read from the row that was singled out, or else
    /// from the first that feeds it.
    pub fn field_value(&self, pick: Pick, field: &Field) -> Option<Value> {
        let mark = self.mark(pick.item);
        if let Some(column) = mark.datums().column(field) {
            return Some(column.get(self.row(pick.item)));
        }
        let column = mark.source.column(field)?;
        let row = self.singled_row(pick).or_else(|| self.source_rows(pick.item).first().copied());
        Some(row.map_or(Value::Null, |row| column.get(row as usize)))
    }

    /// The source row that the target singled out, or that the mark shows because its measure is a `min` or a `max`.
    pub fn singled_row(&self, pick: Pick) -> Option<u32> {
        pick.source_row.or_else(|| {
            let mark = self.mark(pick.item);
            let measure = mark.measure()?;
            matches!(measure.chain.aggregation, Some(Aggregation::Op(Op::Min | Op::Max))).then_some(())?;
            let column = mark.source.column(measure.field.as_ref()?)?;
            let shown = mark.value(self.row(pick.item));
            self.source_rows(pick.item).into_iter().find(|row| column.get(*row as usize).number_or_nan() == shown)
        })
    }

    /// The fault of naming a field that a mark's data lacks.
    pub fn no_field(&self, mark: usize, name: &str) -> Diagnostic {
        let mark = &self.chart.marks[mark];
        let known = mark.source.names().chain(mark.datums().names());
        Diagnostic::spec(format!("no field \"{name}\" in the data")).suggest(name, known)
    }

    /// For each row of a mark, its value of a field or channel to group by.
    pub fn group_column(&self, index: usize, name: &Name) -> Lookup<Arc<Column>> {
        let mark = &self.chart.marks[index];
        let encoded = || mark.encoding_of(&name.field).or_else(|| encoding(mark, &name.channel));
        if let Some(column) = mark.datums().column(&name.field).or_else(|| Some(encoded()?.values.clone())) {
            return Ok(column);
        }
        if let Some(source) = mark.source.column(&name.field) {
            let dropped = || format!("the marks cannot be grouped by \"{}\", which the aggregation dropped", name.text);
            return one_value_a_row(mark, &source).ok_or_else(dropped);
        }
        // Without such a channel a layer is a single series, which only its color tells from the next.
        let value = match name.channel {
            ChannelName::BuiltIn(Channel::Color) => {
                self.items(index).next().map_or(Value::Null, |(_, item)| format!("{:?}", item.color).into())
            }
            ChannelName::BuiltIn(Channel::Shape | Channel::Detail | Channel::StrokeDash) | ChannelName::Dimension => {
                Value::Null
            }
            _ => return Err(as_reason(&self.no_field(index, &name.text))),
        };
        Ok(Column::constant(value, mark.data.len()).into())
    }
}

/// A source column with one value for each row of the mark, if the rows that feed each agree in it.
fn one_value_a_row(mark: &Mark, source: &Column) -> Option<Arc<Column>> {
    let mut values: Vec<Option<Value>> = vec![None; mark.data.len()];
    for (source_row, row) in mark.feeds().iter().enumerate() {
        let Some(row) = row else { continue };
        let value = source.get(source_row);
        if *values[*row as usize].get_or_insert_with(|| value.clone()) != value {
            return None;
        }
    }
    Some(Column::from_values(values.into_iter().map(Option::unwrap_or_default)).into())
}
