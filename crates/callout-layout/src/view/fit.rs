//! Chooses the plots' sizes, so that the image has the size that `autosize` or the caller asks for.

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::Value;
use callout_scene::{Rect, Size};

use super::{Stage, attempt::Attempt};
use crate::{
    Options,
    scale::{Sizing, uses_step},
    spec::{self, Channel, Fit, Page},
};

/// Labels and legends change as plots are resized, so the size is approached in steps.
const MOST_FITTING_STEPS: usize = 8;

/// No plot is squeezed below this many pixels.
const SMALLEST_PLOT: f64 = 12.0;

fn sides(size: Size) -> [f64; 2] {
    [size.width, size.height]
}

/// A width and a height for the image without its padding, where they are fixed.
type Room = [Option<f64>; 2];

/// The views at their final size.
pub struct Fitted {
    pub attempt: Attempt,
    /// What the image must hold, relative to the first plot's top left.
    pub extent: Rect,
    pub room: Room,
}

impl Fitted {
    pub fn new(stage: &Stage, page: &Page, options: &Options) -> Result<Self> {
        let autosize = page.autosize.unwrap_or_default();
        let image = [options.width.or(autosize.image_width), options.height.or(autosize.image_height)];
        if let Some(size) = image.into_iter().flatten().find(|size| !(1.0..=1e6).contains(size)) {
            return Err(Diagnostic::spec(format!("an image cannot be {} pixels wide or high", Value::Number(size))));
        }
        let given = [0, 1].map(|way| image[way].map(|size| size - sides(page.padding.size())[way]));
        let natural = Attempt::new(stage, page, Sizing::default(), given[0])?;
        let room = match stage.model.tree.plot {
            _ if given != [None; 2] => given,
            Some(plot) => return Self::lone_plot(natural, plot, stage, page),
            None => shared_room(&natural, page),
        };
        if room == [None; 2] && autosize.fit != Fit::Pad {
            let warning = Diagnostic::spec("only a single or layered view can be fitted, so this one is padded");
            let help = "give autosize a \"width\" or a \"height\"";
            stage.env.job().warn(warning.at(&JsonPath::root().key("autosize")).with_help(help));
        }
        let attempt = if room == [None; 2] { natural } else { fit_image(natural, room, stage, page)? };
        Ok(Self { extent: attempt.extent(), attempt, room })
    }

    /// As Vega does, takes the guides' room from the plot once, and keeps the margins that were measured.
    fn lone_plot(natural: Attempt, plot: usize, stage: &Stage, page: &Page) -> Result<Self> {
        let (fits, contains_padding) = fitted_sides(plot, stage, page);
        let inset = sides(if contains_padding { page.padding.size() } else { Size::ZERO });
        let given = sides(natural.frame.size);
        let room = [0, 1].map(|way| fits[way].then(|| (given[way] - inset[way]).max(0.0)));
        let (extent, guides) = match page.autosize.unwrap_or_default().fit {
            Fit::None => (Rect::ZERO, [0.0; 2]),
            _ => (natural.extent(), sides(natural.extent().size() - natural.frame.size)),
        };
        let stretch =
            [0, 1].map(|way| room[way].map(|room| (room - guides[way]).max(0.0) / given[way].max(f64::EPSILON)));
        let is_resized = stretch.iter().flatten().any(|stretch| *stretch != 1.0);
        let attempt = if is_resized { Attempt::new(stage, page, Sizing(stretch), None)? } else { natural };
        Ok(Self { attempt, extent, room })
    }
}

/// Views in one column share a width, and views in one row a height, which can be fitted like a lone plot's.
fn shared_room(natural: &Attempt, page: &Page) -> Room {
    let autosize = page.autosize.unwrap_or_default();
    let (shared, covered) = (sides(natural.sizes.first().copied().unwrap_or_default()), plot_lengths(natural));
    let fits = [Fit::Width, Fit::Height].map(|fit| autosize.fit == fit);
    let inset = sides(if autosize.contains_padding { page.padding.size() } else { Size::ZERO });
    [0, 1].map(|way| (fits[way] && covered[way] < 2.0 * shared[way]).then(|| shared[way] - inset[way]))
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
fn fit_image(natural: Attempt, room: Room, stage: &Stage, page: &Page) -> Result<Attempt> {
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
    // Maps keep their shape, so a side that is free shrinks with the one that is fixed.
    let are_maps = natural.projections.iter().all(Option::is_some);
    let sizing = |stretch: [f64; 2]| {
        let free = |way: usize| are_maps.then(|| stretch[1 - way].min(1.0));
        Sizing([0, 1].map(|way| room[way].map(|_| stretch[way]).or_else(|| free(way))))
    };
    let mut best = natural;
    for _ in 0..MOST_FITTING_STEPS {
        let next = [0, 1].map(|way| (stretch[way] + left[way] / slopes[way]).max(least[way]));
        if misfit(&best) < 1.0 || next == stretch {
            break;
        }
        let attempt = Attempt::new(stage, page, sizing(next), room[0])?;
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
        let excess = Value::Number(-spare.round_ties_even());
        let warning =
            Diagnostic::spec(format!("the chart is {excess} pixels too {side} for the image, and is cut off"));
        stage.env.job().warn(warning.with_help("move the legend, shorten the labels, or use a larger image"));
    }
    Ok(best)
}

/// How many pixels of the picture's width and height are covered by plots: how fast it grows as they stretch.
fn plot_lengths(attempt: &Attempt) -> [f64; 2] {
    let plots = attempt.locate().0;
    [|plot: &Rect| (plot.x0, plot.x1), |plot: &Rect| (plot.y0, plot.y1)].map(|span| {
        let mut spans: Vec<_> = plots.iter().map(span).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let add = |(sum, reached): (f64, f64), (from, to): (f64, f64)| {
            (sum + (to - from.max(reached)).max(0.0), reached.max(to))
        };
        spans.into_iter().fold((0.0, f64::NEG_INFINITY), add).0.max(1.0)
    })
}
