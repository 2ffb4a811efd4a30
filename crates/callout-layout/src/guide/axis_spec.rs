//! An axis's properties: what its layers say, then the config, then Vega-Lite's defaults.

use callout_base::{JsonPath, Result};
use callout_data::{Env, Table, TimePart, TimeUnit};
use callout_encode::{Guide, GuideKind, GuideRequest, Mapping, ScaleKind, TickCount};
use callout_scene::{Align, Baseline};

use super::{TextStyle, describe, entries};
use crate::{
    Axis, MarkKind, Side, Tick,
    format::{self, Given},
    mark,
    normalize::Def,
    scale::{self, Member, Scales},
    spec::{AxisProps, Channel, Config, Format, Lines, Overlap, Sort, Switch, TextProps, fixed, unless_null},
    view::Stage,
};

pub struct AxisSpec<'a> {
    pub channel: Channel,
    pub side: Side,
    /// The side that it would have if it were alone.
    wanted_side: Side,
    /// The objects in the spec that have its properties.
    sites: Vec<JsonPath>,
    pub props: AxisProps,
    pub title: Lines,
    /// What screen readers say of it, unless it is hidden from them.
    pub description: Option<String>,
    pub mapping: &'a Mapping,
    pub guide: Guide,
    /// The guide's entries as `datum`s.
    pub datums: Table,
    pub env: Env,
}

impl<'a> AxisSpec<'a> {
    /// A plot's axes along one channel.
    pub fn of_plot(plot: usize, channel: Channel, stage: &Stage, scales: &'a Scales) -> Result<Vec<Self>> {
        let mut axes: Vec<Self> = Vec::new();
        for shared in stage.plan.axes[plot].iter().filter(|shared| shared.channel == channel) {
            let members: Vec<_> = scale::members(stage.model, &shared.units, shared.channel).collect();
            let Some(mapping) = scales.mapping(shared.units[0], shared.channel) else { continue };
            let size = scales.sizes[plot];
            let length = if shared.channel == Channel::X { size.width } else { size.height };
            let earlier: Vec<_> = axes.iter().map(|axis| axis.wanted_side).collect();
            let env = mark::with_scales(shared.units[0], stage.model, scales);
            let axis = Self::new(&members, mapping, length, &earlier, env, stage.config);
            axes.extend(axis.map_err(|error| error.at(&members[0].def.spec.path.key("axis")))?);
        }
        for axis in
            axes.iter_mut().filter(|axis| axis.side.is_horizontal() && !axis.mapping.scale().kind().is_discrete())
        {
            axis.props.label_separation = axis.props.label_separation.or(stage.room.label_separation);
        }
        Ok(axes)
    }

    /// `earlier` are the sides that the plot's other axes on the same channel wanted.
    fn new(
        members: &[Member],
        mapping: &'a Mapping,
        length: f64,
        earlier: &[Side],
        env: Env,
        config: &Config,
    ) -> Result<Option<Self>> {
        let (first, kind) = (members[0], mapping.scale().kind());
        let channel = first.def.channel;
        let said = || members.iter().filter_map(|member| member.def.spec.axis.as_ref());
        let mut given = said().flatten().fold(AxisProps::default(), |merged, props| merged.or(props));
        // Only the config can take a line's color away.
        for line in [&mut given.domain, &mut given.grid, &mut given.tick] {
            line.color = unless_null(line.color.take());
        }
        let usual = if channel == Channel::X { Side::Bottom } else { Side::Left };
        let usual = configured(channel, usual, kind, &given, config)
            .orient
            .filter(|side| side.is_horizontal() == usual.is_horizontal())
            .unwrap_or(usual);
        let on = |side: Side| earlier.iter().filter(|earlier| **earlier == side).count();
        let side = given.orient.unwrap_or(if on(usual) > on(usual.opposite()) { usual.opposite() } else { usual });
        let wanted_side = given.orient.unwrap_or(usual);
        let configured = configured(channel, side, kind, &given, config);
        if said().next().map_or(configured.disable == Some(true), Option::is_none) {
            return Ok(None);
        }
        let title =
            entries::title(members, |def| def.axis()?.title_text.as_ref(), configured.title_text.as_ref(), config);
        let has_grid = (!earlier.is_empty()).then_some(false);
        let props = given.or(&AxisProps { has_grid, ..AxisProps::default() }).or(&configured);
        let mut props = members.iter().fold(props, |props, member| {
            let defaults = defaults(member.def, member.data.unit.kind, kind, length, &props);
            props.or(&defaults)
        });
        if let Some(angle) = fixed(&props.label.angle) {
            let (align, baseline) = label_alignment(angle, side);
            props.label.align = props.label.align.or(align.map(Into::into));
            props.label.baseline = props.label.baseline.or(baseline.map(Into::into));
        }
        // An axis sets the angles of its texts itself.
        props.label = props.label.over_style(&TextProps { angle: None, ..TextStyle::GuideLabel.props(config) });
        props.title = props.title.over_style(&TextProps { angle: None, ..TextStyle::GuideTitle.props(config) });

        let given = Given { format: props.format.as_ref(), kind: props.format_type };
        let mut formats = members.iter().map(|member| {
            let given = if member.def.has_bin_labels() { Given::default() } else { given };
            let format = format::infer(member.def, given, Some(&member.data.chain(member.def)), true, config);
            if member.def.has_bin_labels() { callout_encode::Format::default() } else { format }
        });
        let mut request = GuideRequest::new(GuideKind::Axis);
        request.format =
            formats.clone().find(|format| format.specifier.is_some()).or(formats.next()).unwrap_or_default();
        (request.count, request.min_step) = (props.tick_count, props.tick_min_step);
        request.values = entries::listed(&props.values, first.def, &env)?;
        let guide = mapping.guide(&request, &env)?;
        let description = props.aria.or(config.general.aria).unwrap_or(true).then(|| {
            let values = || describe::values(mapping.scale(), first.def, given, config, &env);
            props.description.clone().unwrap_or_else(|| describe::axis(channel, &title, kind, &values()))
        });
        let sites = members.iter().map(|member| member.def.guide_site()).collect();
        let datums = entries::datums(&guide.entries);
        Ok(Some(Self { channel, side, wanted_side, sites, props, title, description, mapping, guide, datums, env }))
    }

    /// Its record, as an axis of the plot `view`.
    pub fn record(&self, view: usize, ticks: Vec<Tick>) -> Axis {
        let scale = self.mapping.scale().clone();
        let title = self.title.0.join(" ");
        Axis {
            view,
            channel: self.channel,
            side: self.side,
            scale,
            ticks,
            title,
            sites: self.sites.clone(),
            held: Default::default(),
        }
    }

    pub fn is_in_front(&self) -> bool {
        self.props.zindex.is_some_and(|zindex| zindex > 0.0)
    }
}

/// The properties of the axis that `def` would have on its own.
pub fn axis_props(def: &Def, mark: MarkKind, kind: ScaleKind, config: &Config) -> AxisProps {
    let given = def.axis().cloned().unwrap_or_default();
    let usual = if def.channel == Channel::X { Side::Bottom } else { Side::Left };
    let side = given.orient.unwrap_or(usual);
    let configured = configured(def.channel, side, kind, &given, config);
    let props = given.or(&configured);
    let defaults = AxisProps { orient: Some(side), ..defaults(def, mark, kind, 0.0, &props) };
    props.or(&defaults)
}

/// What the axis's styles and the parts of the config that match it say, the most specific first.
fn configured(channel: Channel, side: Side, kind: ScaleKind, given: &AxisProps, config: &Config) -> AxisProps {
    // Vega's own config for bands wins over what is said of all axes.
    let band_offset = (kind == ScaleKind::Band).then_some(-0.5);
    if !config.has_axes() && given.style.is_none() {
        return AxisProps { tick_offset: band_offset, ..AxisProps::default() };
    }
    let types: &[&str] = match kind {
        ScaleKind::Band => &["Band", "Discrete"],
        ScaleKind::Point => &["Point", "Discrete"],
        _ if kind.is_temporal() => &["Temporal"],
        _ => &["Quantitative"],
    };
    let axis = if channel == Channel::X { "axisX" } else { "axisY" };
    let by_type = [axis, "axis"].into_iter().flat_map(|prefix| types.iter().map(move |name| format!("{prefix}{name}")));
    let mut merged = by_type.filter_map(|key| config.axis(&key)).fold(AxisProps::default(), AxisProps::or);
    merged.tick_offset = merged.tick_offset.or(band_offset);
    let general = [&format!("axis{side:?}"), axis, "axis"].map(|key| config.axis(key));
    let merged = general.into_iter().flatten().fold(merged, AxisProps::or);
    let styles = |props: &AxisProps| {
        let named = props.style.iter().flatten().rev().filter_map(|name| config.axis_style(name));
        named.fold(AxisProps::default(), AxisProps::or)
    };
    styles(given).or(&merged).or(&styles(&merged))
}

fn defaults(def: &Def, mark: MarkKind, kind: ScaleKind, length: f64, props: &AxisProps) -> AxisProps {
    let is_x = def.channel == Channel::X;
    let unit = def.time_unit().filter(|_| def.is_field());
    let is_cyclic = |unit: TimeUnit| {
        let parts = [TimePart::Month, TimePart::Hours, TimePart::Day, TimePart::Quarter];
        unit.parts().count() == 1 && parts.into_iter().any(|part| unit.has(part))
    };
    let counts_ticks =
        props.values.is_none() && !kind.is_discrete() && kind != ScaleKind::Log && !unit.is_some_and(is_cyclic);
    let tick_spacing = if def.binning().is_some() { 10.0 } else { 40.0 };
    let is_sorted = matches!(def.spec.sort, Some(Sort::ByField { .. } | Sort::ByChannel { .. } | Sort::Listed(_)));
    let may_thin = def.field_type.is_continuous() || (unit.is_some() && !is_sorted);
    let overlap = if matches!(kind, ScaleKind::Log | ScaleKind::Symlog) { Overlap::Greedy } else { Overlap::Parity };
    let is_whole = props.format.as_ref().or(def.spec.format.as_ref()) == Some(&Format::Specifier("d".into()));
    let is_cell = mark == MarkKind::Rect && (def.field_type.is_discrete() || def.bin().is_some());
    let mut defaults = AxisProps {
        has_grid: Some(!kind.is_discrete() && def.is_field() && def.bin().is_none()),
        label_flush: (is_x && def.field_type.is_continuous()).then_some(Switch::On(None)),
        label_overlap: may_thin.then_some(Switch::On(Some(overlap))),
        tick_count: counts_ticks.then(|| TickCount::About((length / tick_spacing).ceil())),
        tick_min_step: if is_whole {
            Some(1.0)
        } else {
            unit.filter(|unit| unit.parts().next().is_some()).map(scale::unit_duration)
        },
        zindex: Some(if is_cell { 1.0 } else { 0.0 }),
        ..AxisProps::default()
    };
    defaults.label.angle = (is_x && def.field_type.is_discrete() && unit.is_none()).then(|| 270.0.into());
    defaults
}

/// How a label at `angle` must be aligned to point away from the plot. `None` leaves an axis free to flush it.
pub fn label_alignment(angle: f64, side: Side) -> (Option<Align>, Option<Baseline>) {
    let angle = angle.rem_euclid(360.0);
    let baseline = |is_top| Some(if is_top { Baseline::Top } else { Baseline::Bottom });
    let align = |is_left| Some(if is_left { Align::Left } else { Align::Right });
    let is_steep = (45.0 < angle && angle < 135.0) || (225.0 < angle && angle < 315.0);
    let is_upright = angle <= 45.0 || 315.0 <= angle;
    if side.is_horizontal() {
        let is_bottom = side == Side::Bottom;
        let align = if angle % 180.0 == 0.0 { None } else { align((angle < 180.0) == is_bottom) };
        (align, if is_steep { Some(Baseline::Middle) } else { baseline(is_upright == is_bottom) })
    } else {
        let is_left = side == Side::Left;
        let align =
            if angle % 180.0 == 90.0 { Some(Align::Center) } else { align((90.0 < angle && angle < 270.0) == is_left) };
        (align, if is_steep { baseline((angle < 180.0) == is_left) } else { None })
    }
}
