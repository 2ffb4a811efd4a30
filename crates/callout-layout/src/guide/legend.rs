//! Puts a legend's title and entries together.

use callout_base::Result;
use callout_encode::GuideKind;
use callout_scene::{
    Align, Baseline, Fonts, Group, GuidePart, Node, Rect, Role, Shape, Size, Stroke, Style, Text, Vec2, rounded_rect,
    union,
};

use super::{
    LegendSpec, entries,
    text::{self, Pose},
};
use crate::{
    Legend, LegendEntry, Side,
    spec::{Anchor, Channel, LegendOrient},
};

#[derive(Clone)]
pub struct DrawnLegend {
    /// At the origin.
    pub group: Group,
    pub size: Size,
    pub orient: LegendOrient,
    /// Where it stands if it has no side.
    pub position: Vec2,
    /// Its distance from the plot, if the spec says.
    pub gap: Option<f64>,
    /// The width of its frame.
    pub outline: f64,
}

impl LegendSpec<'_> {
    pub fn record(&self) -> Result<Legend> {
        let (_, labels) = entries::labelled(&self.guide.entries, self.props.label_expr.as_ref(), &self.env)?;
        let entry = |(index, (entry, label)): (usize, (&callout_encode::GuideEntry, crate::spec::Lines))| LegendEntry {
            value: entry.value.clone(),
            label: label.0.join(" "),
            color: [Channel::Fill, Channel::Stroke].into_iter().find_map(|paint| self.visual(index, paint)?.color()),
        };
        let mut channels: Vec<Channel> = self.members.iter().map(|member| member.def.channel).collect();
        channels.dedup();
        let mut marks = self.units.clone();
        marks.sort_unstable();
        marks.dedup();
        Ok(Legend {
            channels,
            sites: self.members.iter().map(|member| member.def.guide_site()).collect(),
            title: self.title.0.join(" "),
            is_ramp: self.guide.kind != GuideKind::Symbols,
            entries: self.guide.entries.iter().zip(labels).enumerate().map(entry).collect(),
            marks,
            direct: self.is_direct(),
        })
    }

    pub fn draw(&self, index: usize, fonts: &Fonts) -> Result<DrawnLegend> {
        let props = &self.props;
        let is_symbols = self.guide.kind == GuideKind::Symbols;
        let (nodes, body) = if is_symbols { self.swatches(fonts)? } else { self.ramp(fonts)? };
        let mut entries = Group::new(Role::None, nodes);
        let mut title = self.title_text(fonts)?;
        if let Some(title) = &mut title {
            let bar = self.ramp_size().to_rect();
            let side = props.title_orient.unwrap_or(Side::Top);
            let aligned_with = if is_symbols || (side.is_horizontal() && self.is_vertical) { body } else { bar };
            entries.offset = self.place_title(title, body, aligned_with, fonts);
        }
        let title_box = title.as_ref().map(|title| title.bounds(fonts));
        let overhang = title_box.map_or(0.0, |title| title.x0.round().min(0.0));
        let all = union(title_box.into_iter().chain([body + entries.offset])).unwrap_or_default();
        let padding = props.padding.unwrap_or(0.0);
        let size = Size::new(all.x1 - overhang + 2.0 * padding, all.y1 + 2.0 * padding).ceil();

        let title = title.map(|title| Group::new(Role::Part(GuidePart::Title), vec![title.into()]).into());
        let content = Group::new(Role::None, [entries.into()].into_iter().chain(title).collect());
        let content = content.at(Vec2::new(padding - overhang, padding));
        let mut group = Group::new(Role::Legend(index), self.frame(size).into_iter().chain([content.into()]).collect());
        group.meta.label = self.description.clone();
        group.meta.is_hidden_from_readers = self.description.is_none();
        Ok(DrawnLegend {
            group,
            size,
            orient: self.orient(),
            position: Vec2::new(props.x.unwrap_or(0.0), props.y.unwrap_or(0.0)),
            gap: props.offset,
            outline: props.stroke_color.map_or(0.0, |_| props.stroke_width.unwrap_or(1.0)),
        })
    }

    fn has_turned_title(&self) -> bool {
        self.guide.kind != GuideKind::Symbols
            && self.is_vertical
            && self.props.title_orient.is_some_and(|side| !side.is_horizontal())
    }

    fn title_anchor(&self) -> Anchor {
        let is_beside = self.props.title_orient.is_some_and(|side| !side.is_horizontal());
        self.props.title_anchor.unwrap_or(if is_beside { Anchor::Middle } else { Anchor::Start })
    }

    fn title_text(&self, fonts: &Fonts) -> Result<Option<Text>> {
        const LIMIT: f64 = 180.0;
        let anchor = self.title_anchor();
        let pose = match self.props.title_orient.unwrap_or(Side::Top) {
            Side::Top | Side::Bottom => Pose::new(anchor.align(), Baseline::Top, LIMIT),
            Side::Left if self.has_turned_title() => {
                Pose { angle: -90.0, ..Pose::new(anchor.align(), Baseline::Top, LIMIT) }
            }
            Side::Right if self.has_turned_title() => {
                Pose { angle: 90.0, ..Pose::new(anchor.align(), Baseline::Bottom, LIMIT) }
            }
            _ => Pose::new(Align::Left, [Baseline::Top, Baseline::Middle, Baseline::Bottom][anchor as usize], LIMIT),
        };
        (!self.title.is_blank())
            .then(|| text::set_one(&self.props.title, self.title.clone(), pose, &self.env, fonts))
            .transpose()
    }

    /// Moves the title to its side of the entries' `body`, and returns where the entries must go.
    fn place_title(&self, title: &mut Text, body: Rect, aligned_with: Rect, fonts: &Fonts) -> Vec2 {
        let (side, gap) = (
            self.props.title_orient.unwrap_or(Side::Top),
            self.props.title_padding.unwrap_or(super::usual::LEGEND_TITLE_PADDING),
        );
        let (own, share) = (title.bounds(fonts), self.title_anchor().share());
        let along = match side {
            Side::Top | Side::Bottom => aligned_with.x1 * share,
            Side::Left if self.has_turned_title() => aligned_with.y1 * (1.0 - share),
            _ => (aligned_with.y1 - text::extra_height(title)) * share,
        };
        let (position, entries) = match side {
            Side::Top => ((along.round(), 0.0), (0.0, own.height() + gap)),
            Side::Bottom => ((along.round(), body.y1.round() + gap), (0.0, 0.0)),
            Side::Left => ((0.0, along.round()), (own.width().ceil() + gap, 0.0)),
            Side::Right => ((body.x1.round() + gap, along.round()), (0.0, 0.0)),
        };
        title.position = position.into();
        entries.into()
    }

    fn frame(&self, size: Size) -> Option<Node> {
        let props = &self.props;
        let stroke = props.stroke_color.map(|color| Stroke {
            dash: props.stroke_dash.clone().unwrap_or_default(),
            ..Stroke::new(color, props.stroke_width.unwrap_or(1.0))
        });
        let rect = size.to_rect() + crate::view::crisp_offset(stroke.as_ref());
        let style = Style { fill: props.fill_color.map(Into::into), stroke, ..Style::default() };
        (style != Style::default())
            .then(|| Shape { path: rounded_rect(rect, [props.corner_radius.unwrap_or(0.0); 4]), style }.into())
    }
}
