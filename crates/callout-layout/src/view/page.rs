//! The whole image, as a [`Chart`].

use callout_base::{Color, Diagnostic, Result};
use callout_scene::{Font, Group, Paint, Rect, Role, Scene, Size, Vec2, kurbo::Insets};

use super::{Stage, attempt::Attempt, fit::Fitted};
use crate::{
    Chart, Options, View,
    data::Plot,
    guide::TextStyle,
    scale,
    spec::{Channel, Fit, Page, fixed},
};

pub fn draw(stage: &Stage, page: &Page, options: &Options) -> Result<Chart> {
    let Fitted { mut attempt, extent, room } = Fitted::new(stage, page, options)?;
    let size = Size::new(room[0].unwrap_or(extent.width()), room[1].unwrap_or(extent.height())) + page.padding.size();
    let [fixed_width, fixed_height] = room.map(|room| room.is_some());
    attempt.frame.offset = Vec2::new(page.padding.x0 - extent.x0, page.padding.y0 - extent.y0);
    let (plots, axis_origins) = attempt.locate();
    if plots.iter().any(|plot| is_cut_by_padding(*plot, size, page.padding)) {
        let warning = Diagnostic::spec("the padding is so far below 0 that a plot is cut off");
        stage.env.job().warn(warning.with_help("use a larger \"padding\""));
    }
    let Attempt { frame, marks, mut axes, legends, projections, .. } = attempt;
    for (index, origin) in axis_origins {
        axes[index].ticks.iter_mut().for_each(|tick| tick.label_box = tick.label_box.map(|label| label + origin));
    }
    let view = |((plot, of), projection): ((Rect, &Plot), _)| {
        let is_unsized = [Channel::X, Channel::Y].map(|channel| scale::is_unsized(of, channel, stage.plan));
        View { plot, facet: of.facet.clone(), is_unsized, projection }
    };
    let views = plots.into_iter().zip(&stage.model.plots).zip(projections).map(view).collect();
    let root = Group::new(Role::None, vec![frame.into_group().into()]);
    let scene = Scene {
        width: size.width,
        height: size.height,
        background: page.background,
        description: page.description.clone(),
        root,
    };
    let titles = stage.config.title.title.clone().or(&TextStyle::GroupTitle.props(stage.config));
    let text_color = match fixed(&titles.color) {
        Some(Paint::Color(color)) => color,
        _ => Color::BLACK,
    };
    let font_family = stage.config.general.font.clone().unwrap_or(Font::sans(0.0).family);
    Ok(Chart {
        scene,
        views,
        marks,
        axes,
        legends,
        env: stage.env.clone(),
        font_family,
        text_color,
        padding: page.padding,
        fixed_width,
        fixed_height,
        room: stage.room.clone(),
        takes_room: page.autosize.is_none_or(|autosize| autosize.fit != Fit::None),
    })
}

/// Whether more than a pixel of `plot` is outside the image, on a side whose padding is negative.
fn is_cut_by_padding(plot: Rect, image: Size, padding: Insets) -> bool {
    let outside = [-plot.x0, -plot.y0, plot.x1 - image.width, plot.y1 - image.height];
    let paddings = [padding.x0, padding.y0, padding.x1, padding.y1];
    outside.into_iter().zip(paddings).any(|(outside, padding)| outside > 1.0 && padding < 0.0)
}
