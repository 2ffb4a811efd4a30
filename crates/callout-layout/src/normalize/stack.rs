//! Whether a mark stacks, and along which channel.

use callout_data::{Field, StackOffset, Value};

use super::{Def, Unit};
use crate::{MarkKind, spec::Channel};

#[derive(Clone, Debug)]
pub struct Stacking {
    pub channel: Channel,
    pub offset: StackOffset,
    /// The channels that tell one stack from another.
    pub groups: Vec<Channel>,
    /// The columns that tell the pieces of one stack apart.
    pub pieces: Vec<String>,
    /// Whether the last piece lies at the base.
    pub descending: bool,
    /// A column and the order of its values, if the color domain gives one.
    pub listed_order: Option<(String, Vec<Value>)>,
    /// Whether series get a zero where they have no row, so that paths meet.
    pub imputes: bool,
}

impl Stacking {
    /// The columns that tell one of `unit`'s stacks from another.
    pub fn keys(&self, unit: &Unit) -> Vec<Field> {
        self.groups.iter().filter_map(|channel| unit.field(*channel)).map(|def| Field::literal(&def.column)).collect()
    }

    /// `descending` is what an `order` with no field says.
    pub fn infer(unit: &Unit, descending: Option<bool>) -> Option<Self> {
        if matches!(unit.kind, MarkKind::Image | MarkKind::Rect | MarkKind::Trail | MarkKind::Custom) {
            return None;
        }
        let def = stacked(unit, Channel::X).or_else(|| stacked(unit, Channel::Theta))?;
        let by_default = matches!(unit.kind, MarkKind::Bar | MarkKind::Area | MarkKind::Arc);
        let offset = def.spec.stack.unwrap_or(by_default.then_some(StackOffset::Zero))?;
        let dimension = def.channel.across();
        let groups = [Some(dimension), dimension.offset()].into_iter().flatten();
        let groups: Vec<_> =
            groups.filter_map(|channel| unit.field(channel)).filter(|other| other.column != def.column).collect();
        let splits = |other: &&Def| {
            let is_grouped = groups.iter().any(|group| group.column == other.column);
            !other.channel.is_position()
                && !other.channel.is_geo()
                && other.channel != Channel::Tooltip
                && !other.is_aggregated()
                && !is_grouped
        };
        let pieces: Vec<_> = unit.fields().filter(splits).map(|piece| piece.column.clone()).collect();
        if unit.secondary(def.channel).is_some() || (unit.is_aggregated() && pieces.is_empty()) {
            return None;
        }
        Some(Self {
            channel: def.channel,
            offset,
            groups: groups.iter().map(|group| group.channel).collect(),
            pieces,
            descending: descending.unwrap_or(def.channel == Channel::Y),
            listed_order: None,
            imputes: unit.kind.is_path() && !matches!(def.spec.impute, Some(None)),
        })
    }
}

/// The field that would stack, of `first` and the channel across from it.
fn stacked(unit: &Unit, first: Channel) -> Option<&Def> {
    let along = unit.orient.filter(|_| first == Channel::X && matches!(unit.kind, MarkKind::Bar | MarkKind::Area));
    let along = along.map(|orient| orient.measure());
    let asks = |def: &&Def| matches!(def.spec.stack, Some(Some(_)));
    match (unit.field(first), unit.field(first.across())) {
        (Some(a), Some(b)) if a.is_measure() && b.is_measure() => {
            [a, b].into_iter().find(asks).or_else(|| match (a.is_aggregated(), b.is_aggregated()) {
                (true, false) => Some(a),
                (false, true) => Some(b),
                _ => unit.field(along?),
            })
        }
        (Some(a), Some(b)) => [a, b].into_iter().find(|def| def.is_measure()),
        (a, b) => a.or(b).filter(|def| def.is_measure() && along.is_none_or(|along| along == def.channel)),
    }
}
