//! Writes down what a drawn mark shows, so that no later stage has to work it out.

use callout_base::Result;
use callout_data::{Column, Field, Value};
use callout_encode::{ChannelKind, FieldType};
use callout_scene::{Group, Node};

use super::{Canvas, path};
use crate::{
    Encoded, Mark, MarkKind, MarkPart, Prominence, Terrain,
    chart::{Geometry, Joined, Stacked, Summarized},
    format::{Formatter, Given},
    normalize::{Def, Unit},
    spec::{Channel, Placement},
};

pub fn of(canvas: &Canvas, group: &Group, geometry: Geometry, facet: &[(String, Value)]) -> Result<Mark> {
    let (unit, data) = (canvas.unit, canvas.data);
    let channels: Vec<Encoded> =
        unit.fields().filter_map(|def| encoded(canvas, def).transpose()).collect::<Result<_>>()?;
    // A tick lies across its measure.
    let horizontal =
        unit.orient.is_some_and(|orient| (orient.measure() == Channel::X) != (unit.kind == MarkKind::Tick));
    let measure = measure(unit, &channels, horizontal);
    Ok(Mark {
        path: unit.path.clone(),
        places: data.places.clone(),
        names: data.names.iter().map(|name| (*name).to_owned()).chain(unit.repeat_name.clone()).collect(),
        repeat_name: unit.repeat_name.clone(),
        view: data.plot,
        kind: unit.kind,
        part: unit.part,
        terrain: unit.terrain,
        is_on_map: unit.projection.is_some(),
        prominence: prominence(unit, group),
        horizontal,
        grows: grows(unit, measure),
        measure,
        dimension: dimension(&channels, measure),
        series_keys: series_keys(unit, &channels),
        channels,
        data: data.marks.clone(),
        source: data.source.clone(),
        source_id: data.source_id,
        grain: data.grain.clone(),
        is_clipped: group.clip.is_some(),
        auto_placement: unit.kind == MarkKind::Text && unit.props.placement == Some(Placement::Auto),
        own_series_name: own_series_name(canvas),
        stacked: stacked(unit),
        summarized: summarized(unit),
        joined: joined(unit),
        has_fillers: unit.kind == MarkKind::Area || unit.stack.as_ref().is_some_and(|stack| stack.imputes),
        facet: facet.to_vec(),
        lineage: data.lineage.clone(),
        statistics: data.statistics.clone(),
        geometry,
        derived: Default::default(),
    })
}

fn encoded(canvas: &Canvas, def: &Def) -> Result<Option<Encoded>> {
    let (config, env) = (canvas.config, &canvas.data.env);
    let column = Field::literal(&def.column);
    let values = match canvas.table.column(&column) {
        Some(values) => values,
        None if canvas.table.is_empty() => Column::from_numbers(Vec::new()).into(),
        None => return Ok(None),
    };
    let mut chain = canvas.data.chain(def);
    chain.scale = canvas.scales.scale(canvas.index, def.channel).cloned();

    // The axis of a normalized stack writes shares, so its format is not the field's.
    let share_formatter = chain.is_normalized().then(|| Formatter::for_shares(def, &chain, config, env)).transpose()?;
    let given = if chain.is_normalized() { Given::default() } else { Given::by_guide(def) };
    let formatter = match Formatter::new(def, given, config, env) {
        Err(_) if def.channel.is_invisible() => return Ok(None),
        other => other?,
    };
    let title = def.axis().map(|axis| &axis.title_text).or(def.legend().map(|legend| &legend.title_text));
    let title = title.cloned().flatten().unwrap_or_else(|| def.title(config));
    let planned = canvas.scales.planned(canvas.index, def.channel).filter(|_| !chain.is_normalized());
    Ok(Some(Encoded {
        channel: def.channel,
        field: def.spec.statistic_of.clone().or(def.spec.field.as_ref().map(|name| name.field.clone())),
        field_type: def.field_type,
        chain,
        column,
        values,
        has_own_title: !title.is_blank()
            && (config.general.count_title.is_some() && def.spec.counts_rows()
                || title.0 != [def.default_title(config)]),
        title: if title.is_blank() { def.default_title(config) } else { title.0.join(" ") },
        free_ends: planned.map_or([false; 2], |planned| planned.free_ends()),
        is_descending: def.spec.is_descending(),
        formatter,
        share_formatter,
        dates: Default::default(),
    }))
}

fn measure(unit: &Unit, channels: &[Encoded], horizontal: bool) -> Option<Channel> {
    use Channel::{Color, Fill, FillOpacity, Opacity, Radius, Size, Stroke, StrokeWidth, Theta, X, Y};
    let [along, across] = if horizontal { [X, Y] } else { [Y, X] };
    let usual: &[Channel] = match unit.kind {
        MarkKind::Arc => &[Theta, Radius, Color, Size],
        MarkKind::Geoshape => &[Color, Fill, Opacity, FillOpacity, Stroke, StrokeWidth],
        _ if unit.has_places() => &[Size, Color, Fill, Theta, Opacity, Stroke, StrokeWidth],
        MarkKind::Rect => &[Color, Fill, along, across, Size],
        _ => &[along, across, Theta, Size, Color],
    };
    let built_in = usual.iter().filter_map(|channel| channels.iter().find(|encoded| encoded.channel == *channel));
    let declared = channels.iter().filter(|encoded| matches!(encoded.channel, Channel::Custom(..)));
    let amounts = built_in.chain(declared).filter(|encoded| encoded.field_type == FieldType::Quantitative);
    // Bins divide a chart up; what is counted in them is the measure.
    amounts.min_by_key(|encoded| encoded.chain.bins().is_some()).map(|encoded| encoded.channel)
}

fn dimension(channels: &[Encoded], measure: Option<Channel>) -> Option<Channel> {
    let has = |channel: &Channel| channels.iter().any(|encoded| encoded.channel == *channel);
    let usual = [Channel::X, Channel::Y, Channel::Color, Channel::Fill];
    usual.into_iter().filter(|channel| Some(*channel) != measure).find(has)
}

fn grows(unit: &Unit, measure: Option<Channel>) -> bool {
    let Some(measure) = measure.filter(|measure| measure.is_xy()) else { return false };
    match unit.kind {
        _ if unit.part.is_some_and(MarkPart::is_summary) => false,
        MarkKind::Bar | MarkKind::Area => true,
        // The stem of a lollipop.
        MarkKind::Rule => unit.orient.is_some_and(|orient| orient.measure() == measure),
        MarkKind::Custom => unit.custom.as_ref().is_some_and(|mark| mark.fills_bands()),
        _ => false,
    }
}

fn series_keys(unit: &Unit, channels: &[Encoded]) -> Vec<usize> {
    let splits_paths = |encoded: &Encoded| {
        unit.series_fields().any(|def| def.channel == encoded.channel && def.column == encoded.column.name())
    };
    let is_key = |encoded: &Encoded| match encoded.channel {
        // The order of stacked areas splits them, but is no name for them.
        Channel::Order | Channel::Key => false,
        _ if unit.kind.is_path() => splits_paths(encoded),
        _ if encoded.is_aggregated() => false,
        Channel::Detail => true,
        channel if channel.is_offset() => encoded.is_stepped(),
        channel => channel.has_legend() && channel.kind() != ChannelKind::Text && encoded.is_stepped(),
    };
    let mut keys: Vec<usize> = Vec::new();
    for (index, encoded) in channels.iter().enumerate().filter(|(_, encoded)| is_key(encoded)) {
        if keys.iter().all(|known| channels[*known].column != encoded.column) {
            keys.push(index);
        }
    }
    keys
}

fn own_series_name(canvas: &Canvas) -> Option<String> {
    let def = canvas.unit.defs().find(|def| !def.is_field() && def.channel.has_legend())?;
    let values = canvas.table.named(&def.column).filter(|values| !values.is_empty())?;
    Some(values.get(0).to_string())
}

fn stacked(unit: &Unit) -> Option<Stacked> {
    let stack = unit.stack.as_ref()?;
    Some(Stacked {
        groups: stack.keys(unit),
        starts: Field::literal(&unit.field(stack.channel)?.beside("start")),
        ends: Field::literal(&unit.field(stack.channel)?.beside("end")),
        offset: stack.offset,
    })
}

fn summarized(unit: &Unit) -> Option<Summarized> {
    let summary = unit.summary.as_ref()?;
    let ends = summary.end_columns()?.map(|name| Field::literal(&name));
    Some(Summarized { field: summary.field.field.clone(), ends })
}

fn joined(unit: &Unit) -> Option<Joined> {
    let is_on_line = matches!(unit.kind, MarkKind::Line | MarkKind::Trail) || unit.part == Some(MarkPart::Overlay);
    let keys = unit.order_keys();
    if !is_on_line || unit.stack.is_some() {
        None
    } else if keys.is_empty() {
        (path::is_unsorted(unit) || unit.has_places()).then_some(Joined::AsRows)
    } else {
        Some(Joined::ByKeys(keys))
    }
}

fn prominence(unit: &Unit, group: &Group) -> Prominence {
    let has = |channel| unit.field(channel).is_some();
    match (unit.kind, unit.part) {
        _ if unit.is_detail => Prominence::Detail,
        _ if group.children.iter().all(is_unseen) => Prominence::Unseen,
        (MarkKind::Geoshape, _) if unit.terrain != Some(Terrain::Features) => Prominence::Backdrop,
        (MarkKind::Geoshape, _) if unit.fields().all(|def| def.channel.is_invisible()) => Prominence::BaseMap,
        (MarkKind::Rule | MarkKind::Rect, _) if unit.has_places() => Prominence::Line,
        (MarkKind::Text, _) => Prominence::Text,
        (_, Some(MarkPart::Outliers)) => Prominence::Outliers,
        (MarkKind::Rule, _) => Prominence::Reference,
        (_, Some(MarkPart::Median | MarkPart::Ticks | MarkPart::Borders | MarkPart::Band)) => Prominence::Reference,
        // A rect that spans the plot is a shaded period.
        (MarkKind::Rect, _) if !(has(Channel::X) && has(Channel::Y)) => Prominence::Reference,
        (MarkKind::Area, _) if has(Channel::X2) || has(Channel::Y2) => Prominence::Range,
        (MarkKind::Area, _) => Prominence::Area,
        (MarkKind::Line | MarkKind::Trail, _) => Prominence::Line,
        _ => Prominence::Items,
    }
}

fn is_unseen(node: &Node) -> bool {
    match node {
        Node::Symbols(symbols) => symbols.styles.opacity.values().iter().all(|opacity| *opacity <= 0.0),
        Node::Rects(rects) => rects.styles.opacity.values().iter().all(|opacity| *opacity <= 0.0),
        Node::Shape(shape) => shape.style.opacity <= 0.0,
        Node::Group(group) => group.children.iter().all(is_unseen),
        Node::Text(_) | Node::Image(_) => false,
    }
}
