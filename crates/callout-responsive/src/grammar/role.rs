//! The roles that a specifier can name, and the actions that each one takes.

use std::{borrow::Cow, fmt};

use callout_base::{Node, Result};
use callout_layout::Channel;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::Action;

/// What kind of element a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    View,
    Layout,
    Data,
    Transform,
    /// A row or column: a facet, or a position channel.
    Trellis(Direction),
    Layer,
    Mark,
    MarkLabel,
    Tooltip,
    Guide(GuideRole, Option<Part>),
    Title(Heading),
    Annotation,
    Emphasis,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Row,
    Column,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GuideRole {
    Axis,
    HAxis,
    VAxis,
    Legend,
    /// The axis or header of a row or column.
    Of(Direction),
}

impl Direction {
    /// The way in which a position or a facet runs.
    pub fn of(channel: Channel) -> Self {
        if matches!(channel, Channel::Y | Channel::YOffset | Channel::Row) { Self::Row } else { Self::Column }
    }

    pub fn facet(self) -> Channel {
        if self == Self::Row { Channel::Row } else { Channel::Column }
    }

    pub fn position(self) -> Channel {
        if self == Self::Row { Channel::Y } else { Channel::X }
    }

    pub fn offset(self) -> Channel {
        if self == Self::Row { Channel::YOffset } else { Channel::XOffset }
    }
}

impl GuideRole {
    /// Whether the guide of `channel` has this role.
    pub fn takes(self, channel: Channel) -> bool {
        match self {
            Self::Legend => channel.has_legend(),
            _ if !(channel.is_xy() || channel.is_offset() || channel.is_facet()) => false,
            Self::Axis => true,
            Self::HAxis => Direction::of(channel) == Direction::Column,
            Self::VAxis => Direction::of(channel) == Direction::Row,
            Self::Of(direction) => Direction::of(channel) == direction,
        }
    }
}

/// A part of an axis, a facet's header or a legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Label,
    Title,
    Tick,
    Grid,
    Domain,
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    /// The title, then the subtitle.
    Any,
    Subtitle,
    Caption,
}

const AXIS_PARTS: &[(&str, Part)] = &[
    ("label", Part::Label),
    ("title", Part::Title),
    ("tick", Part::Tick),
    ("grid", Part::Grid),
    ("domain", Part::Domain),
];
const HEADER_PARTS: &[(&str, Part)] = &[("label", Part::Label), ("title", Part::Title)];
const LEGEND_PARTS: &[(&str, Part)] = &[("label", Part::Label), ("title", Part::Title), ("mark", Part::Symbol)];

/// The roles that stand alone, in their short form.
const ROOTS: &[(&str, Role)] = &[
    ("view", Role::View),
    ("layout", Role::Layout),
    ("data", Role::Data),
    ("transform", Role::Transform),
    ("row", Role::Trellis(Direction::Row)),
    ("column", Role::Trellis(Direction::Column)),
    ("layer", Role::Layer),
    ("mark", Role::Mark),
    ("tooltip", Role::Tooltip),
    ("axis", Role::Guide(GuideRole::Axis, None)),
    ("hAxis", Role::Guide(GuideRole::HAxis, None)),
    ("vAxis", Role::Guide(GuideRole::VAxis, None)),
    ("legend", Role::Guide(GuideRole::Legend, None)),
    ("title", Role::Title(Heading::Any)),
    ("subtitle", Role::Title(Heading::Subtitle)),
    ("caption", Role::Title(Heading::Caption)),
    ("annotation", Role::Annotation),
    ("emphasis", Role::Emphasis),
    ("text", Role::Text),
];

impl Role {
    pub fn parse(node: &Node) -> Result<Self> {
        let name = node.str()?;
        Self::View.descend(name).or_else(|| (name == "view").then_some(Self::View)).ok_or_else(|| {
            let names = Self::names();
            node.error(format!("unknown role \"{name}\""))
                .with_help(format!("use one of {}, or a part such as axis.label", Self::root_names().join(", ")))
                .suggest(name, names.iter().map(|(name, _)| name.as_str()))
        })
    }

    /// The role that a dotted `path` names under this one.
    pub fn descend(self, path: &str) -> Option<Self> {
        let path = if self == Self::View { path.strip_prefix("view.").unwrap_or(path) } else { path };
        path.split('.').try_fold(self, |role, step| {
            role.children().into_iter().find(|(name, _)| *name == step).map(|(_, child)| child)
        })
    }

    /// The roles directly under this one.
    pub fn children(self) -> Vec<(&'static str, Self)> {
        let parts = |guide, parts: &[(&'static str, Part)]| {
            parts.iter().map(|(name, part)| (*name, Self::Guide(guide, Some(*part)))).collect()
        };
        match self {
            Self::View => ROOTS.iter().copied().filter(|(_, role)| *role != Self::View).collect(),
            Self::Layout => vec![("row", Self::Trellis(Direction::Row)), ("column", Self::Trellis(Direction::Column))],
            Self::Data => vec![("transform", Self::Transform)],
            Self::Layer => vec![("mark", Self::Mark), ("transform", Self::Transform), ("label", Self::MarkLabel)],
            Self::Mark => vec![("label", Self::MarkLabel), ("tooltip", Self::Tooltip)],
            Self::Trellis(direction) => parts(GuideRole::Of(direction), HEADER_PARTS),
            Self::Guide(GuideRole::Legend, None) => parts(GuideRole::Legend, LEGEND_PARTS),
            Self::Guide(guide, None) => parts(guide, AXIS_PARTS),
            _ => Vec::new(),
        }
    }

    fn root_names() -> Vec<&'static str> {
        ROOTS.iter().map(|(name, _)| *name).collect()
    }

    /// Every spelling of every role, the shortest first.
    fn names() -> Vec<(String, Self)> {
        let mut names: Vec<_> = ROOTS.iter().map(|(name, role)| (name.to_string(), *role)).collect();
        let mut next = 0;
        while let Some((parent, role)) = names.get(next).cloned() {
            names.extend(role.children().into_iter().map(|(name, child)| (format!("{parent}.{name}"), child)));
            next += 1;
        }
        names.sort_by_key(|(name, _)| name.len());
        names
    }

    /// The actions that mean something for this role.
    pub fn actions(self) -> &'static [Action] {
        use Action::{Add, Duplicate, Modify, Remove, Replace, Reposition, Swap, Transpose};
        match self {
            Self::View => &[Modify, Transpose, Add, Remove, Replace, Swap],
            Self::Layout => &[Modify, Transpose, Replace, Swap],
            Self::Data => &[Add, Remove, Replace],
            Self::Transform => &[Modify, Add, Remove],
            Self::Trellis(_) => &[Modify, Transpose, Add, Remove, Replace, Swap],
            Self::Layer | Self::Mark => &Action::ALL,
            Self::MarkLabel | Self::Annotation => &[Modify, Reposition, Transpose, Add, Duplicate, Remove, Replace],
            Self::Tooltip => &[Modify, Reposition, Add, Remove],
            Self::Guide(GuideRole::Legend, None) => &[Modify, Reposition, Transpose, Add, Remove, Replace],
            Self::Guide(_, None) => &[Modify, Reposition, Transpose, Add, Duplicate, Remove, Replace],
            Self::Guide(GuideRole::Legend, Some(Part::Label)) => &[Modify, Reposition, Add, Remove, Replace],
            Self::Guide(_, Some(Part::Label)) => &[Modify, Reposition, Transpose, Add, Remove, Replace],
            Self::Guide(_, Some(Part::Title)) => &[Modify, Reposition, Add, Remove],
            Self::Guide(_, Some(_)) => &[Modify, Add, Remove],
            Self::Title(_) => &[Modify, Reposition, Add, Duplicate, Remove, Replace],
            Self::Emphasis => &[Modify, Reposition, Add, Duplicate, Remove],
            Self::Text => &[Modify],
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Self::names();
        f.write_str(names.iter().find(|(_, role)| role == self).map_or("", |(name, _)| name))
    }
}

impl JsonSchema for Role {
    fn schema_name() -> Cow<'static, str> {
        "CiceroRole".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let names: Vec<_> = Self::names().into_iter().map(|(name, _)| name).collect();
        json_schema!({"description": "A kind of element. A dot leads to a part of it.", "enum": names})
    }
}
