//! Sets a guide's labels and titles.

use callout_base::{Color, Result};
use callout_data::{Env, Table};
use callout_scene::{Align, Baseline, Font, Fonts, Paint, Stroke, Style, Text, Vec2};

use crate::spec::{Config, Italic, Lines, TextProps, Weight, evaluate, evaluate_or};

/// Vega's named text styles, which `config.style` can change.
#[derive(Clone, Copy)]
pub enum TextStyle {
    GuideLabel,
    GuideTitle,
    GroupTitle,
    GroupSubtitle,
}

impl TextStyle {
    pub fn props(self, config: &Config) -> TextProps {
        let (name, size, weight) = match self {
            Self::GuideLabel => ("guide-label", 10.0, 400),
            Self::GuideTitle => ("guide-title", 11.0, 700),
            Self::GroupTitle => ("group-title", 13.0, 700),
            Self::GroupSubtitle => ("group-subtitle", 12.0, 400),
        };
        let defaults = TextProps {
            font_size: Some(size.into()),
            font_weight: Some(Weight(weight).into()),
            ..TextProps::default()
        };
        config.text_style(name).or(&defaults)
    }
}

/// How a text stands unless its properties say otherwise.
#[derive(Clone, Copy)]
pub struct Pose {
    pub align: Align,
    pub baseline: Baseline,
    pub angle: f64,
    pub limit: f64,
}

impl Pose {
    pub fn new(align: Align, baseline: Baseline, limit: f64) -> Self {
        Self { align, baseline, angle: 0.0, limit }
    }
}

/// A text at the origin for each row of `table`, which holds what conditions and expressions see.
pub fn set(
    props: &TextProps,
    labels: impl IntoIterator<Item = (Lines, Pose)>,
    table: &Table,
    env: &Env,
    fonts: &Fonts,
) -> Result<Vec<Text>> {
    let (aligns, baselines) = (evaluate(&props.align, table, env)?, evaluate(&props.baseline, table, env)?);
    let (angles, limits) = (evaluate(&props.angle, table, env)?, evaluate(&props.limit, table, env)?);
    let line_heights = evaluate(&props.line_height, table, env)?;
    let colors = evaluate(&props.color.clone().or(Some(Paint::from(Color::BLACK).into())), table, env)?;
    let opacities = evaluate_or(&props.opacity, 1.0, table, env)?;
    let sizes = evaluate_or(&props.font_size, 11.0, table, env)?;
    let families = evaluate_or(&props.font, Font::sans(0.0).family, table, env)?;
    let weights = evaluate_or(&props.font_weight, Weight(400), table, env)?;
    let italics = evaluate_or(&props.font_style, Italic(false), table, env)?;
    let styled = &props.styled;
    let stroke = styled.stroke.clone().map(|paint| Stroke {
        opacity: styled.stroke_opacity.unwrap_or(1.0) as f32,
        ..Stroke::new(paint, styled.stroke_width.unwrap_or(1.0))
    });
    let text = |(row, (lines, pose)): (usize, (Lines, Pose))| {
        let font = Font {
            family: families.get(row).clone(),
            size: *sizes.get(row),
            weight: weights.get(row).0,
            italic: italics.get(row).0,
        };
        let limit = limits.get(row).unwrap_or(pose.limit);
        let whole_lines = lines.broken_at(styled.line_break.as_deref());
        let mut lines: Vec<_> =
            whole_lines.iter().map(|line| fonts.truncate(line, &font, limit, "\u{2026}").into_owned()).collect();
        lines.resize(lines.len().max(1), String::new());
        let plain = Text::new(lines, font, Color::BLACK);
        Text {
            angle: angles.get(row).unwrap_or(pose.angle),
            align: aligns.get(row).unwrap_or(pose.align),
            baseline: baselines.get(row).unwrap_or(pose.baseline),
            line_height: line_heights.get(row).unwrap_or(plain.line_height),
            offset: Vec2::new(styled.dx.unwrap_or(0.0), styled.dy.unwrap_or(0.0)),
            style: Style {
                fill: colors.get(row).clone(),
                fill_opacity: styled.fill_opacity.unwrap_or(1.0) as f32,
                stroke: stroke.clone(),
                opacity: *opacities.get(row) as f32,
                ..Style::default()
            },
            ..plain
        }
    };
    Ok(labels.into_iter().enumerate().map(text).collect())
}

pub fn set_one(props: &TextProps, lines: Lines, pose: Pose, env: &Env, fonts: &Fonts) -> Result<Text> {
    Ok(set(props, [(lines, pose)], &Table::with_len(1), env, fonts)?.remove(0))
}

/// How much taller a text is than its first line.
pub fn extra_height(text: &Text) -> f64 {
    text.line_height * text.lines.len().saturating_sub(1) as f64
}
