//! A legend's color ramp, smooth or in blocks.

use std::sync::Arc;

use callout_base::{Color, Result};
use callout_encode::GuideKind;
use callout_scene::{
    Align, Baseline, Fonts, Gradient, GradientShape, Group, GuidePart, Node, Paint, Point, Rect, Role, Shape, Size,
    Stroke, Style, kurbo::Shape as _,
};

use super::{
    LegendSpec, entries, overlap,
    text::{self, Pose},
};
use crate::spec::{LegendType, Overlap, TextProps};

impl LegendSpec<'_> {
    fn ramp_thickness(&self) -> f64 {
        self.props.gradient_thickness.unwrap_or(16.0)
    }

    pub fn ramp_size(&self) -> Size {
        let thickness = self.ramp_thickness();
        if self.is_vertical { Size::new(thickness, self.ramp_length) } else { Size::new(self.ramp_length, thickness) }
    }

    /// The point a `share` of the way along the ramp, and `across` it. A vertical ramp rises.
    fn on_ramp(&self, share: f64, across: f64) -> Point {
        match self.is_vertical {
            true => Point::new(across, (1.0 - share) * self.ramp_length),
            false => Point::new(share * self.ramp_length, across),
        }
    }

    /// The ramp with its labels, and the room that they take.
    pub fn ramp(&self, fonts: &Fonts) -> Result<(Vec<Node>, Rect)> {
        let (props, entries) = (&self.props, &self.guide.entries);
        let thickness = self.ramp_thickness();
        let block = |from: f64, to: f64, fill: Option<Paint>| {
            let outline = props.gradient_stroke_width.filter(|width| *width > 0.0);
            let color = props.gradient_stroke_color.unwrap_or(Some(Color::hex(0xdddddd)));
            let stroke = color.zip(outline).map(|(color, width)| Stroke::new(color, width));
            let is_gradient = self.guide.kind == GuideKind::Gradient || props.legend_type == Some(LegendType::Gradient);
            let opacity = props.gradient_opacity.or(self.mark_opacity().filter(|_| is_gradient));
            let style = Style { fill, stroke, opacity: opacity.unwrap_or(1.0) as f32, ..Style::default() };
            Node::from(Shape {
                path: Rect::from_points(self.on_ramp(from, 0.0), self.on_ramp(to, thickness)).to_path(0.1),
                style,
            })
        };
        let blocks = match self.guide.kind {
            GuideKind::Gradient => {
                let (from, to) = if self.is_vertical { ((0.0, 1.0), (0.0, 0.0)) } else { ((0.0, 0.0), (1.0, 0.0)) };
                let stops =
                    self.guide.stops.iter().filter_map(|stop| Some((stop.fraction, stop.visual.color()?))).collect();
                let gradient = Gradient { shape: GradientShape::Linear { from: from.into(), to: to.into() }, stops };
                vec![block(0.0, 1.0, Some(Paint::Gradient(Arc::new(gradient))))]
            }
            _ => entries
                .iter()
                .map(|entry| block(entry.fraction, entry.fraction_end, entry.visual.color().map(Into::into)))
                .collect(),
        };
        let bar = Group::new(Role::Part(GuidePart::Gradient), blocks);

        let (table, labels) = entries::labelled(entries, props.label_expr.as_ref(), &self.env)?;
        let pose = |entry: &callout_encode::GuideEntry| {
            let slot = usize::from(entry.fraction > 0.0) + usize::from(entry.fraction >= 1.0);
            let limit = props.gradient_label_limit.unwrap_or(0.0);
            match self.is_vertical {
                true => Pose::new(Align::Left, [Baseline::Bottom, Baseline::Middle, Baseline::Top][slot], limit),
                false => Pose::new([Align::Left, Align::Center, Align::Right][slot], Baseline::Top, limit),
            }
        };
        let look = TextProps { align: None, baseline: None, ..props.label.clone() };
        let mut texts = text::set(&look, labels.into_iter().zip(entries.iter().map(pose)), &table, &self.env, fonts)?;
        let across = thickness + props.label_offset.or(props.gradient_label_offset).unwrap_or(2.0);
        texts.iter_mut().zip(entries).for_each(|(text, entry)| text.position = self.on_ramp(entry.fraction, across));
        let boxes: Vec<Rect> = texts.iter().map(|text| text.bounds(fonts)).collect();
        let method = props.label_overlap.as_ref().and_then(|overlap| overlap.value(Overlap::Parity));
        let visible = overlap::visible(&boxes, method, props.label_separation.unwrap_or(0.0));

        let mut room = bar.bounds(fonts).unwrap_or_default();
        let mut nodes = vec![bar.into()];
        for (index, text) in
            texts.into_iter().enumerate().filter(|(index, _)| visible[*index] && boxes[*index].is_finite())
        {
            room = room.union(boxes[index]);
            nodes.push(Group::new(Role::Part(GuidePart::Entry(index)), vec![text.into()]).into());
        }
        Ok((nodes, room))
    }
}
