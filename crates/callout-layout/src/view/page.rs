//! The whole image: its size, title, caption and padding.

use callout_base::{Color, Diagnostic, JsonPath, Result};
use callout_scene::{Font, Group, Node, Paint, Rect, Role, Scene, Size, Vec2};

use super::{Frame, Painter, Stage};
use crate::{
    Axis, Chart, Legend, Mark, Options, Side, View,
    guide::{TextStyle, Title},
    scale::{Scales, Sizing, uses_step},
    spec::{self, Anchor, Channel, Fit, Page, Switch, TextProps, TitleProps, fixed},
};

/// Labels and legends change as plots are resized, so the size is approached in steps.
const MOST_FITTING_STEPS: usize = 8;
/// No plot is squeezed below this many pixels.
const SMALLEST_PLOT: f64 = 12.0;

/// The views, drawn at one size.
struct Attempt {
    frame: Frame,
    sizes: Vec<Size>,
    marks: Vec<Mark>,
    axes: Vec<Axis>,
    legends: Vec<Legend>,
}

impl Attempt {
    /// `room` is the width that titles must keep to.
    fn new(stage: &Stage, page: &Page, sizing: Sizing, room: Option<f64>) -> Result<Self> {
        let scales = Scales::new(stage.model, stage.plan, sizing, stage.config)?;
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
        if room.is_some()
            && stage.model.tree.common.title.as_ref().is_none_or(|title| title.orient.is_none_or(Side::is_horizontal))
        {
            // Titles wrap to the image, so only the views decide how much must give way.
            (frame.bounds.x0, frame.bounds.x1) = (untitled.x0, untitled.x1);
        }
        let Painter { marks, axes, legends, .. } = painter;
        Ok(Self { frame, sizes: scales.sizes, marks, axes, legends })
    }

    /// The plot area with the whole pixels that the rest takes around it.
    fn extent(&self) -> Rect {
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
}

fn sides(size: Size) -> [f64; 2] {
    [size.width, size.height]
}

pub fn draw(stage: &Stage, page: &Page, options: &Options) -> Result<Chart> {
    let autosize = page.autosize.unwrap_or_default();
    let padding = sides(page.padding.size());
    let image = [options.width.or(autosize.image_width), options.height.or(autosize.image_height)];
    if let Some(size) = image.into_iter().flatten().find(|size| !(1.0..=1e6).contains(size)) {
        return Err(Diagnostic::spec(format!("an image cannot be {size} pixels wide or high")));
    }
    let mut room = [0, 1].map(|way| image[way].map(|size| size - padding[way]));
    let mut attempt = Attempt::new(stage, page, Sizing::default(), room[0])?;
    let mut extent = attempt.extent();
    if stage.model.tree.plot.is_none() && room == [None; 2] {
        // Views in one column share a width, and views in one row a height, which can be fitted like a lone plot's.
        let (shared, covered) = (sides(attempt.sizes.first().copied().unwrap_or_default()), plot_lengths(&attempt));
        let fits = [Fit::Width, Fit::Height].map(|fit| autosize.fit == fit);
        let inset = if autosize.contains_padding { padding } else { [0.0; 2] };
        room = [0, 1].map(|way| (fits[way] && covered[way] < 2.0 * shared[way]).then(|| shared[way] - inset[way]));
    }
    if room != [None; 2] {
        attempt = fit_image(attempt, room, stage, page)?;
        extent = attempt.extent();
    } else if let Some(plot) = stage.model.tree.plot {
        let (fits, contains_padding) = fitted_sides(plot, stage, page);
        let given = sides(attempt.frame.size);
        room = [0, 1]
            .map(|way| fits[way].then(|| (given[way] - if contains_padding { padding[way] } else { 0.0 }).max(0.0)));
        if autosize.fit == Fit::None {
            extent = Rect::ZERO;
        }
        if fits.contains(&true) {
            // As Vega does, take the guides' room from the plot once, and keep the margins that were measured.
            let guides = sides(extent.size() - if autosize.fit == Fit::None { Size::ZERO } else { attempt.frame.size });
            let sizing = Sizing(
                [0, 1].map(|way| room[way].map(|room| (room - guides[way]).max(0.0) / given[way].max(f64::EPSILON))),
            );
            if sizing.0.iter().flatten().any(|stretch| *stretch != 1.0) {
                attempt = Attempt::new(stage, page, sizing, None)?;
            }
        }
    } else if !matches!(autosize.fit, Fit::Pad) {
        let warning = Diagnostic::spec("only a single or layered view can be fitted, so this one is padded");
        stage
            .env
            .job()
            .warn(warning.at(&JsonPath::root().key("autosize")).with_help("give autosize a \"width\" or a \"height\""));
    }
    let natural = sides(extent.size());
    let [width, height] = [0, 1].map(|way| room[way].unwrap_or(natural[way]) + padding[way]);
    attempt.frame.offset = Vec2::new(page.padding.x0 - extent.x0, page.padding.y0 - extent.y0);
    Ok(chart(attempt, Size::new(width, height), room.map(|room| room.is_some()), stage, page))
}

/// Which of a plot's width and height `autosize` takes for the image's, and whether they include the padding.
fn fitted_sides(plot: usize, stage: &Stage, page: &Page) -> ([bool; 2], bool) {
    let plot = &stage.model.plots[plot];
    let is_container = [plot.width, plot.height].map(|size| size == Some(spec::Size::Container));
    let (fits, contains_padding) = match page.autosize {
        None => (is_container, true),
        Some(autosize) => match autosize.fit {
            Fit::None => return ([true; 2], autosize.contains_padding),
            fit => (
                [matches!(fit, Fit::Both | Fit::Width), matches!(fit, Fit::Both | Fit::Height)],
                autosize.contains_padding,
            ),
        },
    };
    let is_stepped =
        [Channel::X, Channel::Y].map(|channel| uses_step(plot, channel, stage.model, stage.plan, stage.config));
    ([fits[0] && !is_stepped[0], fits[1] && !is_stepped[1]], contains_padding)
}

/// Stretches all plots alike until the picture fills `room`, and no more.
fn fit_image(natural: Attempt, room: [Option<f64>; 2], stage: &Stage, page: &Page) -> Result<Attempt> {
    let least = [0, 1].map(|way| {
        let longest = natural.sizes.iter().map(|size| sides(*size)[way]).fold(1.0, f64::max);
        (SMALLEST_PLOT / longest).min(1.0)
    });
    let mut slopes = plot_lengths(&natural);
    let spare =
        |attempt: &Attempt| [0, 1].map(|way| room[way].map_or(0.0, |room| room - sides(attempt.extent().size())[way]));
    // Less is better: first what sticks out, then what is left over.
    let misfit = |attempt: &Attempt| {
        spare(attempt).iter().map(|spare| if *spare < 0.0 { -1e4 * spare } else { *spare }).sum::<f64>()
    };
    let (mut stretch, mut left) = ([1.0; 2], spare(&natural));
    let mut best = natural;
    for _ in 0..MOST_FITTING_STEPS {
        let next = [0, 1].map(|way| (stretch[way] + left[way] / slopes[way]).max(least[way]));
        if misfit(&best) < 1.0 || next == stretch {
            break;
        }
        let attempt = Attempt::new(stage, page, Sizing([0, 1].map(|way| room[way].map(|_| next[way]))), room[0])?;
        let now_left = spare(&attempt);
        for way in 0..2 {
            // Plots round down to whole pixels, so a small step may change nothing.
            slopes[way] /= if now_left[way] == left[way] && left[way] < 0.0 { 2.0 } else { 1.0 };
        }
        (stretch, left) = (next, now_left);
        if misfit(&attempt) < misfit(&best) {
            best = attempt;
        }
    }
    for (spare, side) in
        spare(&best).into_iter().zip(["wide", "high"]).filter(|(spare, _)| *spare < -page.padding.x1.max(1.0))
    {
        let warning =
            Diagnostic::spec(format!("the chart is {:.0} pixels too {side} for the image, and is cut off", -spare));
        stage.env.job().warn(warning.with_help("move the legend, shorten the labels, or use a larger image"));
    }
    Ok(best)
}

/// How many pixels of the picture's width and height are covered by plots: how fast it grows as they stretch.
fn plot_lengths(attempt: &Attempt) -> [f64; 2] {
    let plots = locate(&attempt.frame.nodes, attempt.frame.role, Vec2::ZERO, &attempt.sizes).0;
    [|plot: &Rect| (plot.x0, plot.x1), |plot: &Rect| (plot.y0, plot.y1)].map(|span| {
        let mut spans: Vec<_> = plots.iter().map(span).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let add = |(sum, reached): (f64, f64), (from, to): (f64, f64)| {
            (sum + (to - from.max(reached)).max(0.0), reached.max(to))
        };
        spans.into_iter().fold((0.0, f64::NEG_INFINITY), add).0.max(1.0)
    })
}

/// Each plot's area, and the origin of each axis, for `nodes` in a group of `role` at `origin`.
fn locate(nodes: &[Node], role: Role, origin: Vec2, sizes: &[Size]) -> (Vec<Rect>, Vec<(usize, Vec2)>) {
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
    let (mut plots, mut axes) = (sizes.iter().map(|size| size.to_rect()).collect::<Vec<_>>(), Vec::new());
    visit(nodes, role, origin, &mut plots, &mut axes);
    // An axis and its grid are two groups at one origin.
    axes.sort_by_key(|(index, _)| *index);
    axes.dedup_by_key(|(index, _)| *index);
    (plots, axes)
}

fn caption(page: &Page, config: &spec::Config, room: Option<f64>) -> Option<Title> {
    // A caption is as quiet as the axis labels, or a little quieter if those are in full black.
    let color = config.axis("axis").and_then(|axis| axis.label.color.clone());
    let opacity = color.is_none().then(|| 0.65.into());
    let quiet = TextProps { color, font_size: Some(10.0.into()), opacity, ..TextProps::default() };
    let defaults = TitleProps {
        orient: Some(Side::Bottom),
        anchor: Some(Anchor::Start),
        offset: Some(10.0),
        wrap: Some(Switch::On(None)),
        title: quiet,
        ..TitleProps::default()
    };
    let props = page.caption.clone()?.or(&config.caption).or(&defaults);
    Some(Title { props, style: TextStyle::GuideLabel, role: Role::Caption, room })
}

fn chart(attempt: Attempt, size: Size, [fixed_width, fixed_height]: [bool; 2], stage: &Stage, page: &Page) -> Chart {
    let Attempt { frame, sizes, marks, mut axes, legends, .. } = attempt;
    let (plots, axis_origins) = locate(&frame.nodes, frame.role, frame.offset, &sizes);
    for (index, origin) in axis_origins {
        axes[index].ticks.iter_mut().for_each(|tick| tick.label_box = tick.label_box.map(|label| label + origin));
    }
    let views =
        plots.into_iter().zip(&stage.model.plots).map(|(plot, of)| View { plot, facet: of.facet.clone() }).collect();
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
    let (env, padding) = (stage.env.clone(), page.padding);
    Chart { scene, views, marks, axes, legends, env, font_family, text_color, padding, fixed_width, fixed_height }
}
