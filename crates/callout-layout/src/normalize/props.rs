//! A mark's properties, from the mark itself down to Vega-Lite's defaults.

use callout_base::Color;
use callout_scene::{Align, Baseline, Paint};

use super::Unit;
use crate::{
    MarkKind,
    spec::{Channel, Config, MarkProps, Orient, Varying},
};

const DEFAULT_COLOR: Color = Color::hex(0x4c78a8);

fn paint(color: Color) -> Option<Varying<Paint>> {
    Some(Paint::Color(color).into())
}

/// The properties that hold, and whether the mark is filled.
pub fn resolve(kind: MarkKind, mut own: MarkProps, config: &Config) -> (MarkProps, bool) {
    let mut general = config.mark("mark").cloned().unwrap_or_default();
    if matches!(own.color, Some(Varying::Fixed(None))) {
        own.color = general.color.clone().or(paint(DEFAULT_COLOR));
    }
    // Vega has its own sizes for these, which win over what the config says of all marks.
    if kind.is_symbol() {
        general.size = None;
    }
    let names = own.style.iter().flatten().rev().map(String::as_str).chain([kind.name()]);
    let styles: Vec<&MarkProps> = names.filter_map(|name| config.mark_style(name)).collect();
    let mut levels = vec![own.clone()];
    levels.extend(styles.iter().map(|style| MarkProps { fill: None, stroke: None, ..(*style).clone() }));
    levels.extend(config.mark(kind.name()).cloned());
    levels.push(defaults_of_kind(kind));
    levels.push(general);
    levels.push(MarkProps {
        color: paint(DEFAULT_COLOR),
        font: config.general.font.clone().map(Into::into),
        line_break: config.general.line_break.clone(),
        ..MarkProps::default()
    });
    // As in Vega-Lite, a style's `fill` and `stroke` hold only where nothing else gives one, not even a default.
    let weak = |style: &&MarkProps| MarkProps {
        fill: style.fill.clone().filter(|_| !has_clear_fill(kind)),
        stroke: style.stroke.clone(),
        ..MarkProps::default()
    };
    levels.extend(styles.iter().map(weak));
    let outlined = matches!(kind, MarkKind::Point | MarkKind::Line | MarkKind::Rule);
    let filled = levels.iter().find_map(|level| level.filled).unwrap_or(!outlined);
    let merged =
        levels.into_iter().fold(MarkProps::default(), |merged, level| merged.or(&unalias(level, kind, filled)));
    (merged, filled)
}

/// Whether a mark that is given no fill has a transparent one.
fn has_clear_fill(kind: MarkKind) -> bool {
    kind.is_symbol() || matches!(kind, MarkKind::Bar | MarkKind::Geoshape)
}

/// Moves each property that is another name for something to its main name, so that levels merge rightly.
fn unalias(mut level: MarkProps, kind: MarkKind, filled: bool) -> MarkProps {
    fn fill_in<T: Clone>(main: &mut Option<T>, alias: &Option<T>) {
        *main = main.take().or_else(|| alias.clone());
    }
    fill_in(if filled { &mut level.fill } else { &mut level.stroke }, &level.color);
    fill_in(&mut level.radius, &level.outer_radius);
    fill_in(&mut level.radius2, &level.inner_radius);
    fill_in(&mut level.theta, &level.start_angle);
    fill_in(&mut level.theta2, &level.end_angle);
    match kind {
        MarkKind::Line | MarkKind::Rule => fill_in(&mut level.stroke_width, &level.size),
        MarkKind::Text => fill_in(&mut level.font_size, &level.size),
        _ => {}
    }
    level
}

fn defaults_of_kind(kind: MarkKind) -> MarkProps {
    let none = MarkProps::default();
    let banded = |spacing| MarkProps {
        bin_spacing: Some(spacing),
        continuous_band_size: Some(5.0),
        min_band_size: Some(0.25),
        time_unit_band_position: Some(0.5),
        ..MarkProps::default()
    };
    match kind {
        MarkKind::Bar => banded(1.0),
        MarkKind::Rect => banded(0.0),
        MarkKind::Tick => MarkProps { thickness: Some(1.0), ..banded(0.0) },
        MarkKind::Rule | MarkKind::Text => MarkProps { color: paint(Color::BLACK), ..none },
        _ => none,
    }
}

/// Adds the defaults that depend on the encoding, and those of Vega's own styles.
pub fn complete(unit: &mut Unit) {
    let kind = unit.kind;
    let is_faint = (kind.is_symbol() || kind == MarkKind::Tick) && (unit.summary.is_some() || !unit.is_aggregated());
    let is_ranged = unit.orient.is_some_and(|orient| unit.secondary(orient.measure()).is_some());
    // A channel that has only conditions takes the place of Vega's styles, even where none holds.
    let is_free = |channel| unit.channel(channel).is_none();
    let is_size_free = is_free(Channel::Size);
    let is_width_free = is_free(Channel::StrokeWidth) && (is_size_free || kind != MarkKind::Line);

    let props = &mut unit.props;
    if is_faint && props.fill_opacity.is_none() {
        props.opacity.get_or_insert(0.7.into());
    }
    if kind.is_symbol() && is_size_free {
        props.size.get_or_insert(30.0.into());
    }
    if (kind.is_symbol() || kind == MarkKind::Line) && is_width_free {
        props.stroke_width.get_or_insert(2.0.into());
    }
    if has_clear_fill(kind) && props.fill.is_none() {
        props.fill = paint(Color::TRANSPARENT);
    }
    if kind == MarkKind::Text {
        props.align.get_or_insert(Align::Center.into());
        props.baseline.get_or_insert(Baseline::Middle.into());
    }
    if let (MarkKind::Bar, Some(orient), Some(radius)) = (kind, unit.orient, props.corner_radius_end.clone()) {
        let radius = Some(radius);
        match orient {
            _ if is_ranged => props.corner_radius = radius,
            Orient::Vertical => {
                (props.corner_radius_top_left, props.corner_radius_top_right) = (radius.clone(), radius)
            }
            Orient::Horizontal => {
                (props.corner_radius_top_right, props.corner_radius_bottom_right) = (radius.clone(), radius)
            }
        }
    }
}
