//! A mark's properties, from the mark itself down to Vega-Lite's defaults.

use callout_base::Color;
use callout_scene::{Align, Baseline, Paint};

use super::Unit;
use crate::{
    MarkKind,
    spec::{Config, MarkProps, Orient, Varying},
};

const DEFAULT_COLOR: Color = Color::hex(0x4c78a8);

fn paint(color: Color) -> Option<Varying<Paint>> {
    Some(Paint::Color(color).into())
}

/// The properties that hold, and whether the mark is filled.
pub fn resolve(kind: MarkKind, own: MarkProps, config: &Config) -> (MarkProps, bool) {
    let styles = own.style.iter().flatten().rev().map(String::as_str).chain([kind.name()]);
    let mut levels = vec![own.clone()];
    levels.extend(styles.filter_map(|name| config.mark_style(name)).cloned());
    levels.extend(config.mark(kind.name()).cloned());
    levels.push(defaults_of_kind(kind));
    levels.extend(config.mark("mark").cloned());
    levels.push(MarkProps {
        color: paint(DEFAULT_COLOR),
        font: config.general.font.clone().map(Into::into),
        line_break: config.general.line_break.clone(),
        ..MarkProps::default()
    });
    let outlined = matches!(kind, MarkKind::Point | MarkKind::Line | MarkKind::Rule);
    let filled = levels.iter().find_map(|level| level.filled).unwrap_or(!outlined);
    let merged =
        levels.into_iter().fold(MarkProps::default(), |merged, level| merged.or(&unalias(level, kind, filled)));
    (merged, filled)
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

    let props = &mut unit.props;
    if is_faint && props.fill_opacity.is_none() {
        props.opacity.get_or_insert(0.7.into());
    }
    if kind.is_symbol() {
        props.size.get_or_insert(30.0.into());
    }
    if kind.is_symbol() || kind == MarkKind::Line {
        props.stroke_width.get_or_insert(2.0.into());
    }
    if (kind.is_symbol() || kind == MarkKind::Bar) && props.fill.is_none() {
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
