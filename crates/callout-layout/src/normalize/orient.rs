//! Which way a mark runs.

use callout_encode::FieldType;

use super::{Def, Unit};
use crate::{
    MarkKind,
    spec::{Channel, Orient},
};

pub fn infer(unit: &Unit) -> Option<Orient> {
    match unit.kind {
        MarkKind::Bar if is_range(unit, Channel::X) && is_range(unit, Channel::Y) => of_bars(unit),
        MarkKind::Bar | MarkKind::Text => of_bars(unit).or_else(|| of_range(unit)).or_else(|| of_measure(unit)),
        MarkKind::Rule if is_range(unit, Channel::X) && is_range(unit, Channel::Y) => None,
        MarkKind::Rule => of_range(unit).or_else(|| of_lone_rule(unit)).or_else(|| of_measure(unit)),
        MarkKind::Area => of_range(unit).or_else(|| of_measure(unit)),
        MarkKind::Line | MarkKind::Trail | MarkKind::Tick => of_measure(unit),
        _ => None,
    }
}

fn is_prebinned(unit: &Unit, channel: Channel) -> bool {
    unit.field(channel).is_some_and(|def| def.prebinned().is_some())
}

fn is_range(unit: &Unit, channel: Channel) -> bool {
    unit.secondary(channel).is_some() && !is_prebinned(unit, channel)
}

/// Bars rise from bins, and from the field that is not aggregated.
fn of_bars(unit: &Unit) -> Option<Orient> {
    let rises = |orient: &Orient| {
        let (dimension, measure) = (unit.field(orient.dimension()), unit.field(orient.measure()));
        dimension.is_some_and(|def| {
            def.prebinned().is_some() || (!def.is_aggregated() && measure.is_some_and(Def::is_aggregated))
        })
    };
    let is_ranged = unit.channel(Channel::X2).or(unit.channel(Channel::Y2)).is_some();
    [Orient::Vertical, Orient::Horizontal].into_iter().find(rises).or(unit.props.orient.filter(|_| is_ranged))
}

/// A mark runs along its range, unless that range is a bin.
fn of_range(unit: &Unit) -> Option<Orient> {
    let orient =
        [Orient::Vertical, Orient::Horizontal].into_iter().find(|orient| unit.secondary(orient.measure()).is_some())?;
    Some(if is_prebinned(unit, orient.measure()) { orient.turned() } else { orient })
}

fn of_lone_rule(unit: &Unit) -> Option<Orient> {
    match (unit.channel(Channel::X), unit.channel(Channel::Y)) {
        (Some(_), None) => Some(Orient::Vertical),
        (None, Some(_)) => Some(Orient::Horizontal),
        _ => None,
    }
}

fn of_measure(unit: &Unit) -> Option<Orient> {
    let both = |test: fn(&Def) -> bool| [Channel::X, Channel::Y].map(|channel| unit.def(channel).is_some_and(test));
    // A tick lies across its measure.
    let along = |orient: Orient| Some(if unit.kind == MarkKind::Tick { orient.turned() } else { orient });
    unit.props.orient.or(match (both(Def::is_measure), both(|def| def.field_type == FieldType::Temporal)) {
        ([true, false], _) => along(Orient::Horizontal),
        ([false, true], _) => along(Orient::Vertical),
        ([true, true], _) | (_, [true, false]) => Some(Orient::Vertical),
        (_, [false, true]) => Some(Orient::Horizontal),
        _ => None,
    })
}
