//! Lays out callout's subset of Vega-Lite: JSON in, a [`Chart`] out.
//!
//! The stages run one way, and each has a module:
//!
//! | Module | Job |
//! | --- | --- |
//! | `spec` | reads JSON into types, and unrolls repeats |
//! | `normalize` | rewrites shorthand and composite marks to plain units, and fills in Vega-Lite's defaults |
//! | `data` | runs transforms, splits facets, and bins, aggregates and stacks each unit's rows |
//! | `map` | decides which units share a projection, reads their shapes, and fits it to them |
//! | `scale` | decides which units share a scale, and gives each its domain and range |
//! | `mark`, `guide` | turn rows and scales into scene nodes |
//! | `view` | arranges plots, headers, legends and titles into one picture |
//! | `chart` | says what the picture shows: channels, layers, items, stacks, series and boxes |
//! | `outline` | says what the spec holds and where, for those who rewrite it |
//!
//! This crate is a part of `callout`. Depend on that: nothing here is stable.

#![warn(missing_docs)]

mod chart;
mod custom;
mod data;
mod format;
mod guide;
mod map;
mod mark;
mod normalize;
mod outline;
mod room;
mod scale;
mod spec;
mod view;

use std::sync::Arc;

use callout_base::{Document, Result};
use callout_data::Env;
use callout_scene::Fonts;

pub use chart::{
    Axis, Chart, DateStyle, Encoded, Item, Items, LayerPlace, Legend, LegendEntry, Mark, MarkKind, MarkPart, MarkRow,
    OrderKey, Prominence, RangeEnds, ReadingOrder, Region, Series, Side, Stack, Statistic, Terrain, Tick, View, ranks,
};
pub use custom::{CustomItem, CustomMark, MarkContext};
pub use data::{Aggregation, Chain, Cut};
pub use outline::{Definition, HeadingKind, Outline, UnitOutline};
pub use room::{Reach, Room};
pub use spec::Channel;

/// What the caller, rather than the spec, decides about a layout.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The width of the whole image. Plots grow or shrink to fill it.
    pub width: Option<f64>,
    /// The height of the whole image.
    pub height: Option<f64>,
    /// Marks that a spec may name beside the built-in ones.
    pub marks: Vec<Arc<dyn CustomMark>>,
}

/// Lays out the spec in `document`. Variables that `env` has already win over the spec's `params`.
pub fn chart(document: &Document, env: &Env, fonts: &Fonts, options: &Options) -> Result<Chart> {
    with_layout(document, env, fonts, options, |layout| layout.chart(&Room::default()))
}

/// Reads a spec and prepares its data once, and lets `work` lay it out as often as it needs to.
pub fn with_layout<T>(
    document: &Document,
    env: &Env,
    fonts: &Fonts,
    options: &Options,
    work: impl FnOnce(&Layout) -> Result<T>,
) -> Result<T> {
    let mut env = env.clone().with_job(env.job().scoped());
    let spec::Spec { view, config, page } = spec::Spec::read(document, &mut env, &options.marks)?;
    let view = normalize::view(view, &config, env.job())?;
    let mut model = data::Model::new(&view, &config, &mut env, &map::Hindsight::default())?;
    let mut plan = scale::Plan::new(&model, &config, &env)?;
    if let Some(hindsight) = map::Hindsight::of(&model, &plan, &config, &env)? {
        model = data::Model::new(&view, &config, &mut env, &hindsight)?;
        plan = scale::Plan::new(&model, &config, &env)?;
    }
    let room = &Room::default();
    let kept = &view::Kept::default();
    let stage = view::Stage { model: &model, plan: &plan, config: &config, env: &env, fonts, room, kept };
    work(&Layout { stage, page: &page, options })
}

/// A spec with its rows and domains, before anything has a size.
pub struct Layout<'a> {
    stage: view::Stage<'a>,
    page: &'a spec::Page,
    options: &'a Options,
}

impl Layout<'_> {
    /// Says that there may be several layouts, so that each keeps its axes and legends for the next.
    pub fn expect_several(&self) {
        self.stage.kept.is_wanted.set(true);
    }

    /// The chart, with `room` left for what will be drawn on it.
    pub fn chart(&self, room: &Room) -> Result<Chart> {
        let mut page = self.page.clone();
        page.padding.x0 += room.padding.x0;
        page.padding.y0 += room.padding.y0;
        page.padding.x1 += room.padding.x1;
        page.padding.y1 += room.padding.y1;
        let mut options = self.options.clone();
        options.width = room.width.or(options.width);
        options.height = room.height.or(options.height);
        view::draw(&view::Stage { room, ..self.stage }, &page, &options)
    }
}
