//! Draws an axis and its grid.

use callout_base::{Color, Result};
use callout_data::Table;
use callout_encode::Scale;
use callout_scene::{
    Align, Baseline, BezPath, Fonts, Group, GuidePart, LineCap, Node, Paint, Point, Rect, Role, Shape, Size, Stroke,
    Style, Vec2, union,
};

use super::{
    AxisSpec, entries, overlap,
    text::{self, Pose},
    usual::{
        AXIS_LABEL_LIMIT as LABEL_LIMIT, AXIS_LABEL_PADDING, AXIS_TITLE_PADDING, GRID_COLOR, LINE_COLOR, TICK_SIZE,
    },
};
use crate::{
    Side, Tick,
    spec::{Anchor, LineProps, Lines, Overlap, TickBand, evaluate_or, fixed},
};

pub struct DrawnAxis {
    pub group: Group,
    /// The room that it takes, relative to the plot.
    pub bounds: Rect,
    /// Their label boxes are relative to the group.
    pub ticks: Vec<Tick>,
}

impl AxisSpec<'_> {
    /// The point `along` the axis and `outward` from it.
    fn point(&self, along: f64, outward: f64) -> Point {
        let across = outward * self.side.outward();
        if self.side.is_horizontal() { Point::new(along, across) } else { Point::new(across, along) }
    }

    /// Where the axis starts, beside a plot of `size`.
    fn origin(&self, size: Size) -> Vec2 {
        let edge = match self.side {
            Side::Bottom => size.height,
            Side::Right => size.width,
            _ => 0.0,
        };
        self.point(self.props.position.unwrap_or(0.0), edge + self.props.offset.unwrap_or(0.0)).to_vec2()
    }

    /// Lines lie on the middle of a pixel, so that they are crisp.
    fn group(&self, index: usize, size: Size, parts: Vec<Node>) -> Group {
        let nudge = self.props.translate.unwrap_or(0.5);
        Group::new(Role::Axis(index), parts).at(self.origin(size) + Vec2::new(nudge, nudge))
    }

    fn tick_offset(&self) -> f64 {
        if self.props.tick_band == Some(TickBand::Extent) { 0.0 } else { self.props.tick_offset.unwrap_or(0.0) }
    }

    /// Each tick's place along the axis, with its row among the entries.
    fn tick_positions(&self) -> Vec<(usize, f64)> {
        let (scale, props) = (self.mapping.scale(), &self.props);
        let (share, has_extra) = match props.tick_band {
            Some(TickBand::Extent) => (1.0, true),
            Some(TickBand::Center) => (0.5, false),
            None => (props.band_position.unwrap_or(0.5), props.tick_extra == Some(true)),
        };
        let starts = || self.guide.entries.iter().map(|entry| entry.visual.number().unwrap_or(f64::NAN)).enumerate();
        let ticks = starts().map(|(row, start)| (row, start + share * scale.bandwidth()));
        let place = |at: f64| {
            if props.tick_round == Some(false) {
                at + self.tick_offset()
            } else {
                (at + self.tick_offset() + 0.5).floor()
            }
        };
        ticks
            .chain(starts().take(usize::from(has_extra)))
            .map(|(row, at)| (row, place(at)))
            .filter(|(_, at)| at.is_finite())
            .collect()
    }

    /// The ticks, and their labels.
    pub fn ticks(&self) -> Result<(Vec<Tick>, Vec<Lines>)> {
        let labels = entries::labels(&self.datums, self.props.label_expr.as_ref(), &self.env)?;
        let middle = self.mapping.scale().bandwidth() / 2.0;
        let ticks = self.guide.entries.iter().zip(&labels).map(|(entry, label)| {
            let position = entry.visual.number().unwrap_or(f64::NAN) + middle;
            Tick { value: entry.value.clone(), position, label: label.0.join(" "), label_box: None }
        });
        Ok((ticks.collect(), labels))
    }

    /// `across` is the scale of the other axis, whose range the lines span.
    pub fn grid(&self, index: usize, size: Size, across: Option<&Scale>) -> Result<Option<Group>> {
        if self.props.has_grid != Some(true) {
            return Ok(None);
        }
        let (origin, depth) = if self.side.is_horizontal() {
            (self.origin(size).y, size.height)
        } else {
            (self.origin(size).x, size.width)
        };
        let (start, end) = across.and_then(Scale::range_extent).unwrap_or((0.0, depth));
        let mut ends = [start, end].map(|end| (end - origin) * self.side.outward());
        // As in Vega, dashes start at an axis at the side, and end at one above or below.
        ends.sort_by(|a, b| if self.side.is_horizontal() { a.total_cmp(b) } else { b.total_cmp(a) });
        let lines =
            self.tick_positions().into_iter().map(|(row, at)| (row, self.point(at, ends[0]), self.point(at, ends[1])));
        let grid = self.lines(GuidePart::Grid, &self.props.grid, GRID_COLOR, lines, &self.datums)?;
        let mut group = self.group(index, size, vec![grid.into()]);
        // The grid stays with the marks when the axis is moved along itself.
        group.offset -= self.point(self.props.position.unwrap_or(0.0), 0.0).to_vec2();
        group.meta.is_hidden_from_readers = true;
        Ok(Some(group))
    }

    pub fn draw(&self, index: usize, size: Size, fonts: &Fonts) -> Result<DrawnAxis> {
        let props = &self.props;
        let (start, end) = self.mapping.scale().range_extent().unwrap_or_default();
        let table = &self.datums;
        let (mut ticks, labels) = self.ticks()?;
        let has_ticks = props.has_ticks != Some(false);
        let tick_sizes =
            evaluate_or(&props.tick_size, TICK_SIZE, table, &self.env)?.map(|size| if has_ticks { size } else { 0.0 });
        let (mut parts, mut boxes) = (Vec::<Node>::new(), Vec::new());
        if has_ticks {
            let lines = self
                .tick_positions()
                .into_iter()
                .map(|(row, at)| (row, self.point(at, 0.0), self.point(at, *tick_sizes.get(row))));
            let strokes = self.lines(GuidePart::Ticks, &props.tick, LINE_COLOR, lines, table)?;
            boxes.extend(strokes.bounds(fonts));
            parts.push(strokes.into());
        }
        if props.has_labels != Some(false) {
            let labels = self.labels(labels, &mut ticks, &tick_sizes, table, fonts)?;
            boxes.extend(ticks.iter().filter_map(|tick| tick.label_box));
            // Vega gives the extra tick an empty label at the axis's start, and makes room for it.
            if self.tick_positions().len() > ticks.len() && !self.side.is_horizontal() {
                let half = fixed(&props.label.font_size).unwrap_or(0.0) / 2.0;
                boxes.push(Rect::new(0.0, -half, 0.0, half));
            }
            parts.push(labels.into());
        }
        if props.has_domain != Some(false) {
            let line = [(0, self.point(start, 0.0), self.point(end, 0.0))];
            parts.push(
                self.lines(GuidePart::Domain, &props.domain, LINE_COLOR, line.into_iter(), &Table::with_len(1))?.into(),
            );
        }

        let reach = union(boxes.iter().copied()).map_or(f64::NEG_INFINITY, |all| match self.side {
            Side::Top => -all.y0,
            Side::Bottom => all.y1,
            Side::Left => -all.x0,
            Side::Right => all.x1,
        });
        let extent = reach.min(props.max_extent.unwrap_or(200.0)).max(props.min_extent.unwrap_or(0.0));
        let mut bounds = boxes
            .into_iter()
            .fold(Rect::from_points(self.point(0.0, 0.0), self.point((end - start).abs(), extent)), |a, b| a.union(b));
        if !self.title.is_blank() {
            let title = self.title(extent, [start, end], fonts)?;
            bounds = bounds.union(title.bounds(fonts));
            parts.push(Group::new(Role::Part(GuidePart::Title), vec![title.into()]).into());
        }
        let mut group = self.group(index, size, parts);
        group.meta.label = self.description.clone();
        group.meta.is_hidden_from_readers = self.description.is_none();
        Ok(DrawnAxis { group, bounds: bounds + self.origin(size), ticks })
    }

    /// Sets the labels that have room, and gives their ticks a box.
    fn labels(
        &self,
        labels: Vec<Lines>,
        ticks: &mut [Tick],
        tick_sizes: &callout_scene::Attr<f64>,
        table: &Table,
        fonts: &Fonts,
    ) -> Result<Group> {
        let (props, is_horizontal) = (&self.props, self.side.is_horizontal());
        let (start, end) = self.mapping.scale().range_extent().unwrap_or_default();
        let (low, high) = (start.min(end), start.max(end));
        let threshold = props.label_flush.as_ref().and_then(|flush| flush.value(1.0));
        // -1 for a label that is flush with the low end, 1 for the high end.
        let flush = |at: f64| match (threshold, (at - low).abs(), (high - at).abs()) {
            (Some(threshold), before, after) if before < after && before <= threshold => -1,
            (Some(threshold), _, after) if after <= threshold => 1,
            _ => 0,
        };
        let flushes: Vec<i8> =
            ticks.iter().map(|tick| flush(tick.position - self.mapping.scale().bandwidth() / 2.0)).collect();
        let pose = |flush: &i8| {
            let slot = (flush + 1) as usize;
            let (align, baseline) = (
                [Align::Left, Align::Center, Align::Right][slot],
                [Baseline::Top, Baseline::Middle, Baseline::Bottom][slot],
            );
            match self.side {
                Side::Top => Pose::new(align, Baseline::Bottom, LABEL_LIMIT),
                Side::Bottom => Pose::new(align, Baseline::Top, LABEL_LIMIT),
                Side::Left => Pose::new(Align::Right, baseline, LABEL_LIMIT),
                Side::Right => Pose::new(Align::Left, baseline, LABEL_LIMIT),
            }
        };
        let mut texts =
            text::set(&props.label, labels.into_iter().zip(flushes.iter().map(pose)), table, &self.env, fonts)?;
        let paddings = evaluate_or(&props.label_padding, AXIS_LABEL_PADDING, table, &self.env)?;
        let offsets = evaluate_or(&props.label_offset, 0.0, table, &self.env)?;
        let is_aligned = if is_horizontal { props.label.align.is_some() } else { props.label.baseline.is_some() };
        let flush_offset = props.label_flush_offset.filter(|_| !is_aligned).unwrap_or(0.0);
        // A conditional tick size moves no label, so that they stay in line.
        let tick_size =
            if props.tick_size.as_ref().is_some_and(|size| size.fixed().is_none()) && props.has_ticks != Some(false) {
                TICK_SIZE
            } else {
                *tick_sizes.values().first().unwrap_or(&0.0)
            };
        for (row, text) in texts.iter_mut().enumerate() {
            text.position =
                self.point(ticks[row].position + self.tick_offset() + offsets.get(row), tick_size + paddings.get(row));
            text.offset += self.point(f64::from(flushes[row]) * flush_offset, 0.0).to_vec2();
        }
        let boxes: Vec<Rect> = texts.iter().map(|text| text.bounds(fonts)).collect();
        let method = props.label_overlap.as_ref().and_then(|overlap| overlap.value(Overlap::Parity));
        let visible = overlap::visible(&boxes, method, props.label_separation.unwrap_or(0.0));
        let slack = props
            .label_bound
            .as_ref()
            .filter(|_| method.is_some())
            .and_then(|bound| bound.value(1.0))
            .unwrap_or(f64::INFINITY);
        let mut shown = Vec::new();
        for (row, text) in texts.into_iter().enumerate() {
            let (from, to) =
                if is_horizontal { (boxes[row].x0, boxes[row].x1) } else { (boxes[row].y0, boxes[row].y1) };
            if visible[row] && text.position.is_finite() && from >= low - slack && to <= high + slack {
                ticks[row].label_box = Some(boxes[row]);
                shown.extend(text.lines.iter().any(|line| !line.is_empty()).then(|| text.into()));
            }
        }
        Ok(Group::new(Role::Part(GuidePart::Labels), shown))
    }

    fn title(&self, extent: f64, [start, end]: [f64; 2], fonts: &Fonts) -> Result<callout_scene::Text> {
        let props = &self.props;
        let anchor = props.title_anchor.unwrap_or(Anchor::Middle);
        let baseline = if self.side == Side::Bottom { Baseline::Top } else { Baseline::Bottom };
        let angle = if self.side.is_horizontal() { 0.0 } else { 90.0 * self.side.outward() };
        let pose = Pose { angle, ..Pose::new(anchor.align(), baseline, 0.0) };
        let mut title = text::set_one(&props.title, self.title.clone(), pose, &self.env, fonts)?;
        let lines = if self.side == Side::Bottom { 0.0 } else { text::extra_height(&title) };
        let auto = self.point(
            start + (end - start) * anchor.share(),
            extent + lines + props.title_padding.unwrap_or(AXIS_TITLE_PADDING),
        );
        title.position = Point::new(props.title_x.unwrap_or(auto.x), props.title_y.unwrap_or(auto.y));
        Ok(title)
    }

    /// Straight lines, each styled as its row of `table` asks. Like lines share one path.
    fn lines(
        &self,
        part: GuidePart,
        props: &LineProps,
        color: Color,
        lines: impl Iterator<Item = (usize, Point, Point)>,
        table: &Table,
    ) -> Result<Group> {
        let env = &self.env;
        let colors = props.color.clone().unwrap_or(Paint::from(color).into()).evaluate(table, env)?;
        let (widths, opacities) =
            (evaluate_or(&props.width, 1.0, table, env)?, evaluate_or(&props.opacity, 1.0, table, env)?);
        let dashes = evaluate_or(&props.dash, Default::default(), table, env)?;
        let dash_offsets = evaluate_or(&props.dash_offset, 0.0, table, env)?;
        let cap = fixed(&props.cap).unwrap_or(LineCap::Butt);
        let mut shapes: Vec<Shape> = Vec::new();
        for (row, from, to) in lines {
            let stroke = colors.get(row).clone().map(|paint| Stroke {
                dash: dashes.get(row).clone(),
                dash_offset: *dash_offsets.get(row),
                cap,
                ..Stroke::new(paint, *widths.get(row))
            });
            let style = Style { stroke, opacity: *opacities.get(row) as f32, ..Style::default() };
            if shapes.last().is_none_or(|last| last.style != style) {
                shapes.push(Shape { path: BezPath::new(), style });
            }
            if let Some(shape) = shapes.last_mut() {
                shape.path.move_to(from);
                shape.path.line_to(to);
            }
        }
        Ok(Group::new(Role::Part(part), shapes.into_iter().map(Into::into).collect()))
    }
}
