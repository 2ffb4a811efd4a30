//! A legend's properties, and which channels it shows together.

use callout_base::{Diagnostic, Result};
use callout_data::{Env, TimePart};
use callout_encode::{Guide, GuideKind, GuideRequest, Mapping, ScaleKind, TickCount};
use callout_scene::Size;

use super::{TextStyle, describe, entries};
use crate::{
    MarkKind, Side,
    format::{self, Given},
    scale::{self, Member, Scales},
    spec::{Channel, Config, LegendOrient, LegendProps, LegendType, Lines, Orient, Overlap, Switch},
    view::Stage,
};

/// The order in which legends stand. Fill and stroke opacity have none.
const ORDER: [Channel; 8] = [
    Channel::Color,
    Channel::Size,
    Channel::Shape,
    Channel::Fill,
    Channel::Stroke,
    Channel::StrokeDash,
    Channel::StrokeWidth,
    Channel::Opacity,
];

/// The properties of a symbol that a scale can drive. The first that a legend has decides its entries.
const PRIORITY: [Channel; 7] = [
    Channel::Size,
    Channel::Shape,
    Channel::Fill,
    Channel::Stroke,
    Channel::StrokeWidth,
    Channel::StrokeDash,
    Channel::Opacity,
];

/// A facet repeats its units in every cell, so a few stand for them all.
const MOST_COMPARED: usize = 32;

pub struct LegendSpec<'a> {
    pub members: Vec<Member<'a>>,
    pub units: Vec<usize>,
    /// Each property of the symbols that varies, with its mapping. The guide's visuals come in this order.
    pub shown: Vec<(Channel, &'a Mapping)>,
    /// What the spec says, over the config.
    pub props: LegendProps,
    pub title: Lines,
    /// What screen readers say of it, unless it is hidden from them.
    pub description: Option<String>,
    pub guide: Guide,
    pub is_vertical: bool,
    pub ramp_length: f64,
    pub env: Env,
}

/// One or more channels that will share a legend.
struct Draft<'a> {
    members: Vec<Member<'a>>,
    units: Vec<usize>,
    given: LegendProps,
    shown: Vec<(Channel, &'a Mapping)>,
}

impl<'a> LegendSpec<'a> {
    /// The legends of the view with this id.
    pub fn of_view(id: usize, stage: &Stage<'a>, scales: &'a Scales) -> Result<Vec<Self>> {
        let mut shared: Vec<_> = stage.plan.legends.get(&id).into_iter().flatten().collect();
        shared.retain(|guide| ORDER.contains(&guide.channel) || matches!(guide.channel, Channel::Custom(..)));
        shared.sort_by_key(|guide| {
            (guide.units[0], ORDER.iter().position(|channel| *channel == guide.channel).unwrap_or(ORDER.len()))
        });
        let mut drafts: Vec<Draft> = Vec::new();
        for guide in shared {
            let members: Vec<_> = scale::members(stage.model, &guide.units, guide.channel).collect();
            let said = || members.iter().filter_map(|member| member.def.spec.legend.as_ref());
            let is_off = said().next().map_or(stage.config.legend.disable == Some(true), Option::is_none);
            let Some(mapping) = scales.mapping(guide.units[0], guide.channel).filter(|_| !is_off) else { continue };
            let given = said().flatten().fold(LegendProps::default(), |merged, props| merged.or(props));
            let mut shown: Vec<_> = members.iter().filter_map(|member| Some((property(member)?, mapping))).collect();
            shown.dedup_by_key(|(property, _)| *property);
            if shown.is_empty() {
                continue;
            }
            let draft = Draft { members, units: guide.units.clone(), given, shown };
            match drafts.iter_mut().find(|known| known.takes(&draft)) {
                Some(known) => {
                    known.given = known.given.clone().or(&draft.given);
                    known.members.extend(draft.members);
                    known.units.extend(draft.units);
                    known.shown.extend(draft.shown);
                }
                None => drafts.push(draft),
            }
        }
        let complete = |draft: Draft<'a>| {
            let path = draft.members[0].def.spec.path.key("legend");
            let plot = scales.sizes[draft.members[0].data.plot];
            draft.complete(plot, stage.config).map_err(|error| error.at(&path))
        };
        drafts.into_iter().map(complete).collect()
    }

    pub fn orient(&self) -> LegendOrient {
        self.props.orient.unwrap_or(LegendOrient::Side(Side::Right))
    }

    pub fn is_direct(&self) -> bool {
        self.props.legend_type == Some(LegendType::Direct)
    }

    /// What the scale for a symbol's `property` gives an entry, if there is such a scale.
    pub fn visual(&self, entry: usize, property: Channel) -> Option<&callout_encode::Visual> {
        let entry = &self.guide.entries[entry];
        match self.shown.iter().position(|(shown, _)| *shown == property)? {
            0 => Some(&entry.visual),
            other => entry.shared.get(other - 1),
        }
    }
}

/// The property of a legend's symbols that shows a member's channel.
fn property(Member { data, def }: &Member) -> Option<Channel> {
    let unit = data.unit;
    Some(match (def.channel, unit.kind) {
        (Channel::Color, MarkKind::Trail) => Channel::Stroke,
        (Channel::Size, MarkKind::Trail) => Channel::StrokeWidth,
        (Channel::Color, _) if unit.filled => Channel::Fill,
        (Channel::Color, _) => Channel::Stroke,
        (Channel::Custom(..), _) => match unit.declaration(def.channel)?.output {
            callout_encode::OutputKind::Color => Channel::Fill,
            callout_encode::OutputKind::Number => Channel::Size,
            callout_encode::OutputKind::Dash => Channel::StrokeDash,
            _ => Channel::Shape,
        },
        (channel, _) => channel,
    })
}

impl<'a> Draft<'a> {
    /// Whether `other` shows the same field through other properties, in the same place.
    fn takes(&self, other: &Self) -> bool {
        let (own, theirs) = (self.shown[0].1.scale(), other.shown[0].1.scale());
        let (def, other_def) = (self.members[0].def, other.members[0].def);
        let is_same = match own.kind().is_discrete() || theirs.kind().is_discrete() {
            true => {
                own.domain().len() == theirs.domain().len()
                    && own.domain().iter().all(|value| theirs.index_of(value).is_some())
            }
            false => true,
        };
        let is_same_field = def.column == other_def.column || (!def.is_field() && !other_def.is_field());
        let is_apart = self.given.orient.zip(other.given.orient).is_some_and(|(a, b)| a != b);
        let is_taken = self.members.iter().any(|member| member.def.channel == other_def.channel);
        is_same_field && is_same && !is_apart && !is_taken && self.has_rows_of(other) && other.has_rows_of(self)
    }

    /// Whether this legend's domain comes from all the tables that `other`'s does, or the spec lists it.
    fn has_rows_of(&self, other: &Self) -> bool {
        let rows = |Member { data, def }: &Member| {
            let is_listed = def.scale().is_some_and(|scale| scale.domain.is_some());
            let groups = || data.unit.fields().filter(|def| data.unit.is_aggregated() && !def.is_aggregated()).count();
            (!is_listed).then(|| (data.origin.map(std::ptr::from_ref), data.unit.invalid(), groups()))
        };
        let is_same_unit = |member: &Member| {
            self.members.iter().any(|own| std::ptr::eq(own.data, member.data) || rows(own) == rows(member))
        };
        other.members.iter().take(MOST_COMPARED).all(is_same_unit)
    }

    fn complete(mut self, plot: Size, config: &Config) -> Result<LegendSpec<'a>> {
        self.shown.sort_by_key(|(property, _)| PRIORITY.iter().position(|known| known == property));
        self.shown.dedup_by_key(|(property, _)| *property);
        let Member { data, def } = self.members[0];
        // Only the config can take the outline's color away.
        self.given.gradient_stroke_color = self.given.gradient_stroke_color.filter(Option::is_some);
        let own_direction = self.given.direction;
        let mut props = self.given.or(&config.legend);
        let scale_kind = self.shown[0].1.scale().kind();
        let is_cyclic = def.time_unit().is_some_and(|unit| {
            unit.parts().count() == 1
                && [TimePart::Quarter, TimePart::Month, TimePart::Day].into_iter().any(|part| unit.has(part))
        });
        let is_colors = self.shown.iter().all(|(property, _)| property.is_color());
        let kind = match props.legend_type {
            Some(LegendType::Symbol | LegendType::Direct) => GuideKind::Symbols,
            None if is_cyclic || self.shown.len() > 1 => GuideKind::Symbols,
            _ if is_colors => GuideKind::for_colors(scale_kind),
            _ => GuideKind::Symbols,
        };
        if props.legend_type == Some(LegendType::Gradient) && kind == GuideKind::Symbols {
            let warning = Diagnostic::spec("only colors on a continuous scale make a gradient, so symbols are drawn");
            data.env.job().warn(warning.at(&def.spec.path.key("legend")));
        }
        let is_ramp = kind == GuideKind::Gradient;
        let orient = props.orient.unwrap_or(LegendOrient::Side(Side::Right));
        let is_above_or_below = matches!(orient, LegendOrient::Side(side) if side.is_horizontal());
        let lies_flat = is_above_or_below || (is_ramp && matches!(orient, LegendOrient::Corner { .. }));
        // As in Vega-Lite, `gradientDirection` turns symbols too, and the config's `direction` sizes no ramp.
        let by_kind = props.gradient_direction.or(props.symbol_direction.filter(|_| kind == GuideKind::Symbols));
        let stands =
            |direction: Option<Orient>| direction.or(by_kind).map_or(!lies_flat, |way| way == Orient::Vertical);
        let is_vertical = stands(props.direction);
        let within = |length: f64, least: Option<f64>, most: Option<f64>, default| {
            length.min(most.unwrap_or(super::usual::RAMP_LENGTH)).max(least.unwrap_or(default))
        };
        let ramp_length = props.gradient_length.unwrap_or(match stands(own_direction) {
            _ if !is_ramp => super::usual::RAMP_LENGTH,
            true => within(plot.height, props.gradient_vertical_min, props.gradient_vertical_max, 64.0),
            false => within(
                if is_above_or_below { plot.width } else { 0.0 },
                props.gradient_horizontal_min,
                props.gradient_horizontal_max,
                100.0,
            ),
        });
        let is_uneven =
            matches!(scale_kind, ScaleKind::Quantile | ScaleKind::Threshold | ScaleKind::Log | ScaleKind::Symlog);
        props.label_overlap.get_or_insert(Switch::On(is_uneven.then_some(Overlap::Greedy)));
        props.label = props.label.over_style(&TextStyle::GuideLabel.props(config));
        props.title = props.title.over_style(&TextStyle::GuideTitle.props(config));

        let env = data.env.clone();
        let mut request = GuideRequest::new(kind);
        if !def.has_bin_labels() {
            request.format = format::infer(
                def,
                Given { format: props.format.as_ref(), kind: props.format_type },
                Some(&data.chain(def)),
                false,
                config,
            );
        }
        request.count = props.tick_count.or(is_ramp.then(|| TickCount::for_gradient(ramp_length)));
        request.min_step = props.tick_min_step;
        request.values = entries::listed(&props.values, def, &env)?;
        request.limit = Some(props.symbol_limit.unwrap_or(30))
            .filter(|limit| *limit > 0 && props.legend_type != Some(LegendType::Direct));
        request.sized = self.shown[0].0 == Channel::Size;
        let others: Vec<_> = self.shown[1..].iter().map(|(_, mapping)| *mapping).collect();
        let guide = self.shown[0].1.combined_guide(&others, &request, &env)?;
        let own_title = |def: &'a crate::normalize::Def| def.legend()?.title_text.as_ref();
        let title = entries::title(&self.members, own_title, config.legend.title_text.as_ref(), config);
        let description = props.aria.or(config.general.aria).unwrap_or(true).then(|| {
            let given = Given { format: props.format.as_ref(), kind: props.format_type };
            let values = describe::values(self.shown[0].1.scale(), def, given, config, &env);
            let properties = self.shown.iter().map(|(property, _)| *property);
            props.description.clone().unwrap_or_else(|| describe::legend(kind, &title, properties, &values))
        });
        Ok(LegendSpec {
            description,
            members: self.members,
            units: self.units,
            shown: self.shown,
            props,
            title,
            guide,
            is_vertical,
            ramp_length,
            env,
        })
    }
}
