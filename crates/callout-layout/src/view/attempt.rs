//! The views, drawn at one size with their title and caption.

use std::sync::Arc;

use callout_base::Result;
use callout_geo::Projection;
use callout_scene::{Node, Rect, Role, Size, Vec2};

use super::{Frame, Painter, Stage};
use crate::{
    Axis, Legend, Mark, Side,
    guide::{TextStyle, Title, usual},
    scale::{Scales, Sizing},
    spec::{self, Anchor, Page, Switch, TextProps, TitleOrient, TitleProps},
};

/// The views, drawn at one size.
pub struct Attempt {
    pub frame: Frame,
    pub sizes: Vec<Size>,
    /// That of each plot.
    pub projections: Vec<Option<Arc<Projection>>>,
    pub marks: Vec<Mark>,
    pub axes: Vec<Axis>,
    pub legends: Vec<Legend>,
}

impl Attempt {
    /// `room` is the width that titles must keep to.
    pub fn new(stage: &Stage, page: &Page, sizing: Sizing, room: Option<f64>) -> Result<Self> {
        let _pass = stage.env.job().budget().pass();
        let scales = Scales::new(stage.model, stage.plan, sizing, stage.room, stage.config)?;
        let mut painter = Painter {
            stage,
            scales: &scales,
            marks: Vec::new(),
            axes: Vec::new(),
            legends: Vec::new(),
            titled: Vec::new(),
        };
        let mut frame = painter.untitled(&stage.model.tree, &[])?;
        let untitled = frame.bounds;
        frame.add_title(painter.title(&stage.model.tree, room).as_ref(), stage)?;
        frame.add_title(caption(page, stage.config, room).as_ref(), stage)?;
        if room.is_some() && stage.model.tree.common.title.as_ref().is_none_or(|title| title.side().is_horizontal()) {
            // Titles wrap to the image, so only the views decide how much must give way.
            (frame.bounds.x0, frame.bounds.x1) = (untitled.x0, untitled.x1);
        }
        let Painter { marks, axes, legends, .. } = painter;
        let projections = stage.model.plots.iter().map(|plot| scales.projection_of_plot(plot).cloned()).collect();
        Ok(Self { frame, sizes: scales.sizes, projections, marks, axes, legends })
    }

    /// The plot area with the whole pixels that the rest takes around it.
    pub fn extent(&self) -> Rect {
        let (bounds, size) = (self.frame.bounds, self.frame.size);
        // Rounding errors must not cost a pixel.
        let whole = |overhang: f64| (overhang - 1e-4).max(0.0).ceil();
        Rect::new(
            -whole(-bounds.x0),
            -whole(-bounds.y0),
            size.width + whole(bounds.x1 - size.width),
            size.height + whole(bounds.y1 - size.height),
        )
    }

    /// Each plot's area, and the origin of each axis by its index.
    pub fn locate(&self) -> (Vec<Rect>, Vec<(usize, Vec2)>) {
        fn visit(nodes: &[Node], role: Role, origin: Vec2, plots: &mut [Rect], axes: &mut Vec<(usize, Vec2)>) {
            match role {
                Role::View(index) => plots[index] = plots[index] + origin,
                Role::Axis(index) => return axes.push((index, origin)),
                Role::None => {}
                _ => return,
            }
            for node in nodes {
                if let Node::Group(group) = node {
                    visit(&group.children, group.role, origin + group.offset, plots, axes);
                }
            }
        }
        let (mut plots, mut axes) = (self.sizes.iter().map(|size| size.to_rect()).collect::<Vec<_>>(), Vec::new());
        visit(&self.frame.nodes, self.frame.role, self.frame.offset, &mut plots, &mut axes);
        // An axis and its grid are two groups at one origin.
        axes.sort_by_key(|(index, _)| *index);
        axes.dedup_by_key(|(index, _)| *index);
        (plots, axes)
    }
}

fn caption(page: &Page, config: &spec::Config, room: Option<f64>) -> Option<Title> {
    // A caption is as quiet as the axis labels, or a little quieter if those are in full black.
    let color = config.axis("axis").and_then(|axis| axis.label.color.clone());
    let opacity = color.is_none().then(|| 0.65.into());
    let quiet = TextProps { color, font_size: Some(usual::CAPTION_SIZE.into()), opacity, ..TextProps::default() };
    let defaults = TitleProps {
        orient: Some(TitleOrient(Some(Side::Bottom))),
        anchor: Some(Some(Anchor::Start)),
        offset: Some(10.0),
        wrap: Some(Switch::On(None)),
        title: quiet,
        ..TitleProps::default()
    };
    let props = page.caption.clone()?.or(&config.caption).or(&defaults);
    Some(Title { props, style: TextStyle::GuideLabel, role: Role::Caption, room })
}
