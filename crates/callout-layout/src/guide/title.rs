//! A title, with its subtitle, set beside what a view has drawn.

use callout_base::Result;
use callout_data::Env;
use callout_scene::{Affine, Baseline, Fonts, Group, Node, Point, Rect, Role, Size, Text, Vec2};

use super::{
    TextStyle,
    text::{self, Pose},
};
use crate::{
    Side,
    spec::{Anchor, Config, Lines, TextProps, TitleFrame, TitleProps},
};

pub struct Title {
    pub props: TitleProps,
    pub style: TextStyle,
    pub role: Role,
    /// The width of an image that cannot grow. The title wraps to it without being asked.
    pub room: Option<f64>,
}

impl Title {
    /// The title beside `bounds`, which hold a plot of `size` with its guides.
    pub fn draw(&self, size: Size, bounds: Rect, config: &Config, env: &Env, fonts: &Fonts) -> Result<Option<Group>> {
        let props = &self.props;
        let Some(lines) = props.text.clone().filter(|lines| !lines.is_blank()) else { return Ok(None) };
        let side = props.side();
        let anchor = props.anchor.flatten().unwrap_or(Anchor::Middle);
        let frame = if props.frame == Some(TitleFrame::Group) { size.to_rect() } else { bounds };
        let length = if side.is_horizontal() { bounds.width() } else { bounds.height() };
        let room = self.room.filter(|_| side.is_horizontal());
        let measure = props.wrap.as_ref().map_or(room, |wrap| wrap.value(room.unwrap_or(length)));
        let angle = if side.is_horizontal() { 0.0 } else { 90.0 * side.outward() };
        let pose = Pose { angle, ..Pose::new(anchor.align(), Baseline::Top, 0.0) };
        // A heading looks best in lines of even length, and running text in full ones.
        let wrap = if self.role == Role::Caption { Fonts::fill } else { Fonts::wrap };
        let set = |look: TextProps, lines: Lines| -> Result<Text> {
            let mut text = text::set_one(&look, lines, pose, env, fonts)?;
            if let Some(measure) = measure {
                text.lines = text.lines.iter().flat_map(|line| wrap(fonts, line, &text.font, measure)).collect();
            }
            text.offset = Vec2::new(props.dx.unwrap_or(text.offset.x), props.dy.unwrap_or(text.offset.y));
            Ok(text)
        };
        // Styles of its own take the place of the usual one.
        let style = match &props.style {
            Some(names) => {
                names.iter().rev().fold(TextProps::default(), |look, name| look.or(&config.text_style(name)))
            }
            None => self.style.props(config),
        };
        let title = set(props.title.clone().over_style(&style), lines)?;
        let title_box = if self.role == Role::Header { inexact_bounds(&title, fonts) } else { title.bounds(fonts) };
        let (mut whole, mut nodes) = (title_box, vec![Group::new(self.role, vec![title.into()]).into()]);
        if let Some(lines) = props.subtitle_text.clone().filter(|lines| !lines.is_blank()) {
            let TextProps { align, angle, baseline, limit, .. } = props.title.clone();
            let shared = TextProps { align, angle, baseline, limit, ..TextProps::default() };
            let mut subtitle =
                set(props.subtitle.clone().or(&shared).over_style(&TextStyle::GroupSubtitle.props(config)), lines)?;
            let padding = props.subtitle_padding.unwrap_or(3.0);
            subtitle.position = match side.is_horizontal() {
                true => Point::new(0.0, title_box.height() + padding),
                false => Point::new(-side.outward() * (title_box.width() + padding), 0.0),
            };
            whole = whole.union(subtitle.bounds(fonts));
            nodes.push(Node::from(Group::new(Role::Subtitle, vec![subtitle.into()])));
        }
        let (offset, share) = (props.offset.unwrap_or(super::usual::TITLE_OFFSET), anchor.share());
        let mut x = frame.x0 + frame.width() * share;
        if let Some(room) = room {
            // The image cannot grow, so a title that is centered on the plot must not stick out.
            x = x.min(bounds.x0 + room - whole.x1).max(bounds.x0 - whole.x0);
        }
        let at = match side {
            _ if props.orient.is_some_and(|orient| orient.0.is_none()) => Vec2::ZERO,
            Side::Top => Vec2::new(x, bounds.y0 - whole.height() - offset),
            Side::Bottom => Vec2::new(x, bounds.y1 + offset),
            Side::Left => Vec2::new(bounds.x0 - whole.width() - offset, frame.y1 - frame.height() * share),
            Side::Right => Vec2::new(bounds.x1 + whole.width() + offset, frame.y0 + frame.height() * share),
        };
        let mut group = Group::new(Role::None, nodes).at(at);
        group.meta.is_hidden_from_readers = props.aria == Some(false);
        Ok(Some(group))
    }
}

/// The box of a text at the origin as Vega finds it, with a quarter turn that is not quite exact. Headers' room is
/// rounded up to whole pixels, so the last bit decides where all the cells stand.
fn inexact_bounds(text: &Text, fonts: &Fonts) -> Rect {
    let (sin, cos) = libm::sincos(text.angle.to_radians());
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0]).transform_rect_bbox(text.local_box(fonts))
}
