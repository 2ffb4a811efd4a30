//! Gives each unit its rows, once for each facet cell that it is drawn in.

mod chain;
mod derive;
mod facet;
mod hints;
mod lacking;
mod lineage;
mod order;
mod rows;
mod selection;
mod shapes;
mod summary;
mod unit;

use std::{ops::Range, sync::Arc};

use callout_base::{Limit, Result};
use callout_data::{Env, Field, Parse, Table, Transform, Value};

pub use chain::{Aggregation, Chain, Cut};
pub use derive::column;
pub use facet::{Facet, Split};
pub use lineage::Lineage;
pub use order::{Ordering, Sample, sort_column};
pub use selection::{Chosen, Part};
pub use shapes::SHAPE_COLUMN;
pub use unit::UnitData;

use crate::{
    LayerPlace,
    map::Hindsight,
    normalize::Unit,
    spec::{Backdrop, Body, Channel, Columns, Common, Config, GridProps, Selection, Size, TitleProps, ViewSpec},
};

/// The views of a spec with their data.
pub struct Model<'s> {
    pub tree: Tree<'s>,
    pub units: Vec<UnitData<'s>>,
    pub plots: Vec<Plot<'s>>,
    pub selections: Vec<Chosen>,
}

pub struct Tree<'s> {
    /// Unique within the model.
    pub id: usize,
    pub common: &'s Common,
    /// Set on a unit or a layer that is in no other layer.
    pub plot: Option<usize>,
    pub branch: Branch<'s>,
}

pub enum Branch<'s> {
    Unit(usize),
    Layer(Vec<Tree<'s>>),
    Facet(Facet<'s>),
    Concat { grid: &'s GridProps, columns: Columns, children: Vec<Tree<'s>> },
}

impl<'s> Tree<'s> {
    pub fn children(&self) -> &[Tree<'s>] {
        match &self.branch {
            Branch::Unit(_) => &[],
            Branch::Layer(children) | Branch::Concat { children, .. } => children,
            Branch::Facet(facet) => &facet.cells,
        }
    }

    /// What this layer says, or else the first layer within it that says anything.
    fn first<T>(&self, get: &impl Fn(&'s Common) -> Option<T>) -> Option<T> {
        get(self.common).or_else(|| self.children().iter().find_map(|child| child.first(get)))
    }
}

/// The layers that share one plot area.
pub struct Plot<'s> {
    pub units: Range<usize>,
    pub width: Option<Size>,
    pub height: Option<Size>,
    pub backdrop: Option<&'s Backdrop>,
    pub title: Option<&'s TitleProps>,
    /// A cell for a row and a column that no data has together. It gets no axes.
    pub is_vacant: bool,
    pub facet: Vec<(String, Value)>,
}

impl Plot<'_> {
    /// The width or the height that the spec gives it.
    pub fn size_along(&self, channel: Channel) -> Option<Size> {
        if channel == Channel::X { self.width } else { self.height }
    }
}

/// The rows that reach a view.
#[derive(Clone)]
pub struct Feed<'s> {
    pub table: Table,
    /// The table that `table` is a facet's part of, with the indices of its rows there.
    pub whole: Option<(Table, Arc<[u32]>)>,
    /// The last view that loaded or transformed the rows. Units with the same one see the same data.
    pub origin: Option<&'s Common>,
    pub env: Env,
    pub facet: Vec<(String, Value)>,
    /// The selections that this view and those around it declare.
    pub selections: Vec<&'s Selection>,
    names: Vec<&'s str>,
    places: Vec<LayerPlace>,
    /// Changes with each view that loads rows, or that adds, drops or merges any.
    source_id: usize,
    is_vacant: bool,
    lacks: Vec<lacking::Lack>,
    /// The fields that became dates as they were loaded, only because some view uses them as such.
    implied_dates: Vec<Field>,
    /// In a layer, the rows before the unit's own transforms. Bins span these, so that layers have the same ones.
    pub unfiltered: Option<Table>,
}

impl<'s> Model<'s> {
    pub fn new(spec: &'s ViewSpec<Unit>, config: &Config, env: &mut Env, hindsight: &Hindsight) -> Result<Self> {
        let selections = selection::declare(spec, env)?;
        hindsight.declare_brushes(env)?;
        let feed = Feed {
            table: Table::with_len(1),
            whole: None,
            origin: None,
            env: env.clone(),
            facet: Vec::new(),
            selections: Vec::new(),
            names: Vec::new(),
            places: Vec::new(),
            source_id: 0,
            is_vacant: false,
            lacks: Vec::new(),
            implied_dates: Vec::new(),
            unfiltered: None,
        };
        let mut builder = Builder {
            config,
            hindsight,
            feeds: Vec::new(),
            plots: Vec::new(),
            trees: 0,
            cells: 0,
            views: 0,
            rows: 0,
            sources: 0,
        };
        let tree = builder.tree(spec, feed, false)?;
        let units = unit::prepare_all(builder.feeds, &selections, config)?;
        lacking::judge(&units)?;
        let mut shapes = 0;
        for data in &units {
            shapes += data.shape_count()?;
            env.job().limit(Limit::Shapes, shapes).map_err(|error| error.at(&data.unit.path))?;
        }
        Ok(Self { tree, units, plots: builder.plots, selections })
    }
}

struct Builder<'s, 'c> {
    config: &'c Config,
    hindsight: &'c Hindsight,
    feeds: Vec<(&'s Unit, usize, Feed<'s>)>,
    plots: Vec<Plot<'s>>,
    trees: usize,
    cells: usize,
    views: usize,
    rows: usize,
    sources: usize,
}

impl<'s> Builder<'s, '_> {
    fn tree(&mut self, spec: &'s ViewSpec<Unit>, mut feed: Feed<'s>, in_layer: bool) -> Result<Tree<'s>> {
        feed.env.job().checkpoint()?;
        self.hindsight.declare_projection(self.feeds.len(), &mut feed.env);
        let mut feed = enter(spec, feed, in_layer)?;
        if spec.common.data.is_some() || !spec.common.transforms.iter().all(Transform::keeps_rows) {
            self.sources += 1;
            feed.source_id = self.sources;
        }
        let first_unit = self.feeds.len();
        if let Body::Layer(children) | Body::Concat { children, .. } = &spec.body {
            // A facet draws its views once in each cell. The parts of a composite mark are not views.
            self.views += children.iter().filter(|child| child.common.path != spec.common.path).count();
            feed.env.job().limit(Limit::Views, self.views).map_err(|error| error.at(&spec.common.path))?;
        }
        let mut all = |views: &'s [ViewSpec<Unit>], in_layer| -> Result<Vec<_>> {
            let child = |(index, view): (usize, &'s ViewSpec<Unit>)| {
                let mut feed = feed.clone();
                // The parts of a composite mark are one layer.
                if in_layer && view.common.path != spec.common.path {
                    feed.places.push(LayerPlace { parent: spec.common.path.clone(), index });
                }
                self.tree(view, feed, in_layer)
            };
            views.iter().enumerate().map(child).collect()
        };
        let branch = match &spec.body {
            Body::Layer(layers) => Branch::Layer(all(layers, true)?),
            Body::Concat { grid, columns, children } => {
                Branch::Concat { grid, columns: *columns, children: all(children, false)? }
            }
            Body::Unit(unit) => {
                self.rows += feed.table.len();
                feed.env.job().limit(Limit::MarkRows, self.rows).map_err(|error| error.at(&spec.common.path))?;
                feed.supply_all(unit);
                self.feeds.push((unit, self.plots.len(), feed.clone()));
                Branch::Unit(first_unit)
            }
            Body::Facet { facets, grid, child } => {
                let (splits, feeds) = facet::split(facets, child, &feed, self.config)?;
                self.cells += feeds.len();
                feed.env.job().limit(Limit::FacetCells, self.cells).map_err(|error| error.at(&spec.common.path))?;
                let cells = feeds.into_iter().map(|feed| self.tree(child, feed, false)).collect::<Result<_>>()?;
                Branch::Facet(Facet { grid, splits, cells })
            }
        };
        self.trees += 1;
        let mut tree = Tree { id: self.trees, common: &spec.common, plot: None, branch };
        if !in_layer && matches!(tree.branch, Branch::Unit(_) | Branch::Layer(_)) {
            tree.plot = Some(self.plots.len());
            self.plots.push(Plot {
                units: first_unit..self.feeds.len(),
                width: tree.first(&|common| common.width),
                height: tree.first(&|common| common.height),
                backdrop: tree.first(&|common| common.backdrop.as_deref()),
                title: tree.first(&|common| common.title.as_deref()),
                is_vacant: feed.is_vacant,
                facet: feed.facet,
            });
        }
        Ok(tree)
    }
}

/// The rows after a view's own `data` and `transform`.
fn enter<'s>(spec: &'s ViewSpec<Unit>, mut feed: Feed<'s>, in_layer: bool) -> Result<Feed<'s>> {
    let common = &spec.common;
    feed.selections.extend(&common.selections);
    feed.names.extend(common.name.as_deref());
    if let Some(source) = &common.data {
        let hints = hints::of(spec);
        feed.table = match source {
            Some(source) => source.load(&feed.env, &hints).map_err(|error| error.at(&common.path.key("data")))?,
            None => Table::with_len(1),
        };
        feed.lacks.clear();
        feed.implied_dates =
            hints.into_iter().filter(|(_, parse)| *parse == Parse::Date).map(|(field, _)| field).collect();
    }
    if in_layer && !common.transforms.is_empty() {
        feed.unfiltered = Some(feed.table.clone());
    } else if common.data.is_some() {
        feed.unfiltered = None;
    }
    for transform in common.transforms.iter() {
        transform.inputs().for_each(|(field, path)| feed.supply(field, path, None));
        feed.table = transform.apply(&feed.table, &mut feed.env)?;
    }
    if common.data.is_some() || !common.transforms.is_empty() {
        (feed.whole, feed.origin) = (None, Some(common));
    }
    Ok(feed)
}
