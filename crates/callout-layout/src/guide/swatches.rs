//! A legend's symbols and their labels.

use callout_base::{Color, Read, Result};
use callout_scene::{
    Align, Attr, Baseline, Fonts, Group, GuidePart, Node, Paint, Point, Rect, Role, Stroke, Style, SymbolShape,
    Symbols, kurbo::Shape as _, union,
};

use super::{
    LegendSpec, entries,
    text::{self, Pose},
};
use crate::{
    MarkKind,
    data::UnitData,
    mark::Encodable,
    normalize::Unit,
    scale::Member,
    spec::{Channel, GridAlign, fixed, read_value},
    view::Grid,
};

const BASE_STROKE: Color = Color::hex(0x888888);

impl LegendSpec<'_> {
    /// The entries in their rows and columns, and the room that they take.
    pub fn swatches(&self, fonts: &Fonts) -> Result<(Vec<Node>, Rect)> {
        let props = &self.props;
        let (table, labels) = entries::labelled(&self.guide.entries, props.label_expr.as_ref(), &self.env)?;
        let pose = Pose::new(Align::Left, Baseline::Middle, super::usual::LEGEND_LABEL_LIMIT);
        let texts = text::set(&props.label, labels.into_iter().map(|lines| (lines, pose)), &table, &self.env, fonts)?;
        let symbols: Vec<Symbols> = (0..texts.len()).map(|entry| self.symbol(entry)).collect();
        let room = |(symbol, text): (&Symbols, &callout_scene::Text)| {
            (f64::from(*symbol.size.get(0)).sqrt() + f64::from(*symbol.styles.stroke_width.get(0)))
                .ceil()
                .max(text.font.size)
        };
        let rooms: Vec<f64> = symbols.iter().zip(&texts).map(room).collect();
        let widest = rooms.iter().copied().fold(0.0, f64::max);
        let columns = props.columns.unwrap_or(usize::from(self.is_vertical));

        let mut cells = Vec::new();
        for (index, (mut symbol, mut text)) in symbols.into_iter().zip(texts).enumerate() {
            let width = if columns > 0 { widest } else { rooms[index] };
            let middle = props.clip_height.unwrap_or(rooms[index]) / 2.0;
            let indent = props.symbol_offset.unwrap_or(0.0);
            symbol.x = vec![(indent + width / 2.0) as f32];
            symbol.y = vec![middle as f32];
            text.position =
                Point::new(indent + width + props.label_offset.unwrap_or(super::usual::LEGEND_LABEL_OFFSET), middle);
            let mut group = Group::new(Role::Part(GuidePart::Entry(index)), Vec::new());
            let mut bounds = symbol.bounds().map_or(text.bounds(fonts), |symbol| symbol.union(text.bounds(fonts)));
            let mut swatch = Group::new(Role::None, vec![symbol.into()]);
            if let Some(height) = props.clip_height {
                swatch.clip = Some(Rect::new(0.0, 0.0, bounds.x1, height).to_path(0.1));
                (bounds.y0, bounds.y1) = (0.0, height);
            }
            group.opacity = self.selection_opacity(index) as f32;
            group.children = vec![swatch.into(), text.into()];
            cells.push((group, bounds));
        }
        if self.is_vertical && columns > 1 {
            // Entries run down each column in turn.
            let rows = cells.len().div_ceil(columns);
            let mut numbered: Vec<_> = cells.into_iter().enumerate().collect();
            numbered.sort_by_key(|(index, _)| index % rows);
            cells = numbered.into_iter().map(|(_, cell)| cell).collect();
        }
        let align = props.grid_align.unwrap_or(GridAlign::Each);
        let padding = [props.column_padding.unwrap_or(10.0), props.row_padding.unwrap_or(2.0)];
        let grid = Grid { columns, align: [align; 2], padding, center: [false, true] };
        let offsets = grid.arrange(&cells.iter().map(|(_, bounds)| *bounds).collect::<Vec<_>>());
        let room = union(cells.iter().zip(&offsets).map(|((_, bounds), offset)| *bounds + *offset)).unwrap_or_default();
        Ok((cells.into_iter().zip(offsets).map(|((group, _), offset)| group.at(offset).into()).collect(), room))
    }

    /// A symbol that looks like the marks, but for the properties that the legend explains.
    fn symbol(&self, entry: usize) -> Symbols {
        let (props, unit) = (&self.props, self.members[0].data.unit);
        let is_scaled = |property| self.visual(entry, property).is_some();
        // Symbols that stand in for a color ramp show its colors at full strength.
        let is_ramp = self.members[0].def.channel.is_color()
            && self.shown.len() > 1
            && self.shown.iter().all(|(_, mapping)| mapping.scale().kind().is_continuous());
        let opacity = props.symbol_opacity.or(self.mark_opacity().filter(|_| !is_ramp));
        let (fill, is_varied) = self.mark_paint(unit, Channel::Fill);
        let fill = match (self.visual(entry, Channel::Fill), &props.symbol_fill) {
            (Some(visual), _) => Paint::of(visual),
            (None, None) if is_varied => props.symbol_base_fill.clone().or(Some(Color::BLACK.into())),
            (None, own) => fill.or(own.clone()).or(props.symbol_base_fill.clone()),
        };
        let is_filled = fill.as_ref().is_some_and(|fill| *fill != Color::TRANSPARENT.into());
        // A transparent outline still takes room. In Vega-Lite, the colored symbols of opaque marks get one when they
        // show another channel too.
        let is_outlined = self.shown.len() > 1 && self.mark_opacity().is_none();
        let base_stroke = match is_filled {
            _ if is_scaled(Channel::Fill) && !is_outlined => None,
            true => Some(Color::TRANSPARENT.into()),
            false => props.symbol_base_stroke.clone().or(Some(BASE_STROKE.into())),
        };
        let stroke = match self.visual(entry, Channel::Stroke) {
            Some(visual) => Paint::of(visual),
            None => props.symbol_stroke.clone().or(self.mark_paint(unit, Channel::Stroke).0).or(base_stroke),
        };
        let number = |property| self.visual(entry, property).map(|visual| visual.number().unwrap_or(0.0));
        let configured = &unit.configured;
        let width = number(Channel::StrokeWidth)
            .or(props.symbol_stroke_width)
            .or(fixed(&configured.stroke_width))
            .unwrap_or(1.5);
        let dash = self.visual(entry, Channel::StrokeDash).and_then(Encodable::of).or(props.symbol_dash.clone());
        let stroke = stroke.map(|paint| Stroke {
            dash: dash.or(fixed(&configured.stroke_dash)).unwrap_or_default(),
            dash_offset: props.symbol_dash_offset.unwrap_or(0.0),
            opacity: fixed(&configured.stroke_opacity).unwrap_or(1.0) as f32,
            ..Stroke::new(paint, width)
        });
        let fill_opacity =
            opacity.filter(|_| is_varied && !is_scaled(Channel::Fill)).or(fixed(&configured.fill_opacity));
        let opacity = number(Channel::Opacity).or(opacity).unwrap_or(1.0) as f32;
        let style =
            Style { fill, fill_opacity: fill_opacity.unwrap_or(1.0) as f32, stroke, opacity, ..Style::default() };
        let shape = self.visual(entry, Channel::Shape).and_then(Encodable::of).or(props.symbol_type.clone());
        Symbols {
            x: Vec::new(),
            y: Vec::new(),
            size: Attr::Uniform(self.symbol_size(entry) as f32),
            shape: Attr::Uniform(shape.unwrap_or_else(|| self.mark_shape())),
            angle: Attr::Uniform(0.0),
            styles: callout_scene::Styles { stroke_width: Attr::Uniform(width as f32), ..style.into() },
        }
    }

    fn symbol_size(&self, entry: usize) -> f64 {
        const LARGEST_CUSTOM: f64 = 400.0;
        let size = |entry| self.visual(entry, Channel::Size).map(|visual| visual.number().unwrap_or(0.0).max(0.0));
        let Some(own) = size(entry) else { return self.props.symbol_size.unwrap_or(super::usual::SYMBOL_SIZE) };
        // A custom channel's amounts have a unit of their own, so its symbols only keep their proportions.
        match self.members.iter().any(|member| member.def.channel == Channel::Size) {
            true => own,
            false => {
                own * LARGEST_CUSTOM / (0..self.guide.entries.len()).filter_map(size).fold(f64::MIN_POSITIVE, f64::max)
            }
        }
    }

    /// The first fixed value that `unit` has on `channel`.
    fn first_value<T: Read>(&self, unit: &Unit, channel: Channel) -> Option<T> {
        let (value, path) = unit.channel(channel)?.fixed_values().next()?;
        read_value(value, path, &self.env).ok()
    }

    /// A mark's fill or stroke if that is fixed, and whether a field drives it.
    fn mark_paint(&self, unit: &Unit, paint: Channel) -> (Option<Paint>, bool) {
        // A trail is filled, and its legend shows that color as a stroke.
        let paint = match (unit.kind, paint) {
            (MarkKind::Trail, Channel::Fill) => return (None, false),
            (MarkKind::Trail, _) => Channel::Fill,
            _ => paint,
        };
        let is_colored = unit.filled == (paint == Channel::Fill) && unit.channel(paint).is_none();
        let channel = if is_colored { Channel::Color } else { paint };
        let own = fixed(if paint == Channel::Fill { &unit.props.fill } else { &unit.props.stroke });
        match unit.channel(channel) {
            Some(encoding) if encoding.def.is_some() && encoding.cases.is_empty() => (None, true),
            _ => (self.first_value(unit, channel).or(own), false),
        }
    }

    pub fn mark_opacity(&self) -> Option<f64> {
        self.members.iter().find_map(|Member { data: UnitData { unit, .. }, .. }| {
            let values = unit.channel(Channel::Opacity).into_iter().flat_map(|encoding| encoding.fixed_values());
            values
                .filter_map(|(value, _)| value.as_number())
                .reduce(f64::max)
                .or(fixed(&unit.props.opacity))
                .filter(|opacity| *opacity > 0.0)
        })
    }

    fn mark_shape(&self) -> SymbolShape {
        let of_unit = |unit: &Unit| {
            self.first_value(unit, Channel::Shape).or(fixed(&unit.props.shape)).unwrap_or(match unit.kind {
                MarkKind::Bar | MarkKind::Rect | MarkKind::Image | MarkKind::Square => SymbolShape::Square,
                MarkKind::Line | MarkKind::Trail | MarkKind::Rule => SymbolShape::Stroke,
                _ => SymbolShape::Circle,
            })
        };
        let mut shapes = self.members.iter().map(|member| of_unit(member.data.unit));
        // A circle can stand for a point as well as for a line or a bar.
        shapes.clone().find(|shape| *shape == SymbolShape::Circle).or(shapes.next()).unwrap_or_default()
    }

    /// Entries fade when a selection that is bound to the legend starts without them.
    fn selection_opacity(&self, entry: usize) -> f64 {
        let member = self.members[0];
        let is_left_out = |selection: &&crate::spec::Selection| {
            let chosen = self
                .env
                .variable(&selection.name)
                .zip(member.def.field_name())
                .and_then(|(state, field)| state.member(field));
            selection.binds_legend
                && chosen.is_some_and(|values| {
                    values.as_list().is_some_and(|values| !values.contains(&self.guide.entries[entry].value))
                })
        };
        if member.data.selections.iter().any(is_left_out) { self.props.unselected_opacity.unwrap_or(0.35) } else { 1.0 }
    }
}
