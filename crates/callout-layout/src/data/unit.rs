//! Each unit's rows, from those that reach it to those that are drawn.

use std::sync::Arc;

use callout_base::{Cost, Limit, Result};
use callout_data::{Bins, Column, ColumnKind, Env, Field, Groups, Shape, StackOffset, Table};
use rustc_hash::FxHashMap;

use super::{Aggregation, Chain, Chosen, Cut, Feed, Lineage, derive, lacking::Lack, rows::Rows, shapes};
use crate::{
    LayerPlace, MarkKind,
    normalize::{Def, Unit},
    spec::{Channel, Common, Config, Invalid, Selection},
};

pub struct UnitData<'s> {
    pub unit: &'s Unit,
    pub plot: usize,
    pub origin: Option<&'s Common>,
    pub env: Env,
    /// The selections that act on this unit.
    pub selections: Vec<&'s Selection>,
    /// The rows after the spec's transforms, of all facet cells.
    pub source: Table,
    /// This cell's rows with their bins and time units, before aggregation.
    pub raw: Table,
    /// The rows that scales take their domains from.
    pub domain: Table,
    /// The rows that are drawn.
    pub marks: Table,
    /// A geoshape's shapes, which its rows name by index.
    pub shapes: Vec<Shape>,
    pub lineage: Arc<Lineage>,
    pub statistics: Arc<crate::chart::KnownStatistics>,
    pub source_id: usize,
    /// The columns that the rows are grouped by, if they are aggregated.
    pub grain: Option<Vec<Field>>,
    pub places: Vec<LayerPlace>,
    pub names: Vec<&'s str>,
    bins: Vec<(Channel, Bins)>,
    pub(super) lacks: Vec<Lack>,
    pub(super) has_valid_rows: bool,
}

impl UnitData<'_> {
    /// The rows of each line or area.
    pub fn series(&self) -> Result<Groups> {
        self.series_in(&self.marks)
    }

    fn series_in(&self, table: &Table) -> Result<Groups> {
        let keys = self.unit.series_fields().map(|def| Field::literal(&def.column)).filter(|key| table.has(key));
        table.group_by(&keys.collect::<Vec<_>>())
    }

    /// How many scene nodes the mark takes. Symbols and rects are one node, however many there are.
    pub fn shape_count(&self) -> Result<usize> {
        Ok(match self.unit.kind {
            kind if kind.is_path() && self.unit.series_fields().next().is_some() => {
                // Grouping millions of series takes seconds, and the first rows may already show too many.
                let most = self.env.job().limits().get(Limit::Shapes) as usize;
                let first: Vec<u32> = (0..self.marks.len().min(most.saturating_mul(2)) as u32).collect();
                let found = self.series_in(&self.marks.take(&first))?.len();
                if found > most || first.len() == self.marks.len() { found } else { self.series()?.len() }
            }
            MarkKind::Arc
            | MarkKind::Custom
            | MarkKind::Geoshape
            | MarkKind::Image
            | MarkKind::Rule
            | MarkKind::Text => self.marks.len(),
            _ => 1,
        })
    }

    /// The columns in which stacked pieces start and end.
    fn stack_columns(&self) -> Option<[String; 2]> {
        let def = self.unit.field(self.unit.stack.as_ref()?.channel)?;
        Some(["start", "end"].map(|end| def.beside(end)))
    }

    /// The height of the tallest stack, if stacks are centered.
    fn centered_height(&self) -> Option<f64> {
        self.unit.stack.as_ref().filter(|stack| stack.offset == StackOffset::Center)?;
        let [_, ends] = self.stack_columns()?;
        Some(self.marks.named(&ends)?.extent()?.1)
    }

    /// The steps that `def`'s values went through. The scale is added once the plot has a size.
    pub fn chain(&self, def: &Def) -> Chain {
        Chain {
            cut: Cut::of(def, self.bins(def.channel)),
            aggregation: Aggregation::of(def),
            stack: self.unit.stack_on(def.channel).map(|stack| stack.offset),
            scale: None,
        }
    }

    pub fn bins(&self, channel: Channel) -> Option<&Bins> {
        self.bins.iter().find(|(binned, _)| *binned == channel).map(|(_, bins)| bins)
    }
}

pub fn prepare_all<'s>(
    feeds: Vec<(&'s Unit, usize, Feed<'s>)>,
    selections: &[Chosen],
    config: &Config,
) -> Result<Vec<UnitData<'s>>> {
    // All cells of a facet get the same bins.
    let mut extents: FxHashMap<(*const Unit, Channel), (f64, f64)> = FxHashMap::default();
    for (unit, _, feed) in &feeds {
        for def in unit.fields().filter(|def| def.binning().is_some()) {
            let has_field = |table: &&Table| def.spec.field.as_ref().is_some_and(|name| table.has(&name.field));
            let table = feed.unfiltered.as_ref().filter(has_field).unwrap_or(&feed.table);
            if let Some((low, high)) = values(def, table, &feed.env)?.and_then(|values| values.extent()) {
                let extent = extents.entry((*unit, def.channel)).or_insert((low, high));
                *extent = (extent.0.min(low), extent.1.max(high));
            }
        }
    }
    let prepare = |(unit, plot, feed): (&'s Unit, usize, Feed<'s>)| {
        feed.env.job().checkpoint()?;
        let mut bins = Vec::new();
        for def in unit.fields() {
            let Some(mut params) = def.binning().cloned() else { continue };
            let chosen = selections.iter().find(|chosen| params.extent_param.as_ref() == Some(&chosen.name));
            params.span = chosen
                .and_then(|chosen| chosen.interval(def.field_name()))
                .map(|[low, high]| high - low)
                .or(params.span);
            let extent = extents.get(&(unit as *const Unit, def.channel)).copied();
            bins.push((def.channel, params.bins(extent, feed.env.job()).map_err(|error| error.at(&def.spec.path))?));
        }
        prepare(unit, plot, feed, bins, config).map_err(|error| error.at(&unit.path))
    };
    let mut units = feeds.into_iter().map(prepare).collect::<Result<Vec<_>>>()?;
    center_across_cells(&mut units);
    Ok(units)
}

/// Puts the centered stacks of all cells of a facet on one middle line. As in Vega-Lite, layers keep their own.
fn center_across_cells(units: &mut [UnitData]) {
    let mut alone: Vec<_> = (units.chunk_by_mut(|a, b| a.plot == b.plot))
        .filter_map(|layers| if let [data] = layers { Some((data.centered_height()?, data)) } else { None })
        .collect();
    let mut tallest: FxHashMap<*const Unit, f64> = FxHashMap::default();
    for (height, data) in &alone {
        tallest.entry(data.unit).and_modify(|most| *most = most.max(*height)).or_insert(*height);
    }
    for (height, data) in &mut alone {
        let shift = (tallest[&std::ptr::from_ref(data.unit)] - *height) / 2.0;
        for name in data.stack_columns().into_iter().flatten().filter(|_| shift > 0.0) {
            for table in [&mut data.domain, &mut data.marks] {
                if let Some(ends) = table.named(&name) {
                    *table = table.with_column(&name, ends.map(|end| (end.number_or_nan() + shift).into()));
                }
            }
        }
    }
}

/// The values of `def`'s field; none for a count, a statistic, or a missing field that nothing shows.
fn values(def: &Def, table: &Table, env: &Env) -> Result<Option<Arc<Column>>> {
    let is_needed = |name: &&crate::spec::FieldName| {
        let is_read = def.spec.statistic_of.is_none() && !def.spec.is_count();
        is_read && (!def.channel.is_invisible() || table.has(&name.field))
    };
    def.spec.field.as_ref().filter(is_needed).map(|name| derive::read(table, name, def.parse(), env)).transpose()
}

/// Whether `def` takes as categories what only another view takes as dates. Vega holds such dates as numbers, so a
/// column of years stays as it was.
fn sees_numbers(unit: &Unit, def: &Def, implied_dates: &[Field]) -> bool {
    let is_implied = def.spec.field.as_ref().is_some_and(|name| implied_dates.contains(&name.field));
    is_implied && !unit.fields().any(|other| other.is_time() && other.field_name() == def.field_name())
}

fn undated(values: Arc<Column>) -> Arc<Column> {
    match values.kind() {
        ColumnKind::Date => Column::from_numbers(values.numbers().into_owned()).into(),
        _ => values,
    }
}

fn prepare<'s>(
    unit: &'s Unit,
    plot: usize,
    feed: Feed<'s>,
    bins: Vec<(Channel, Bins)>,
    config: &Config,
) -> Result<UnitData<'s>> {
    let Feed {
        table: input,
        whole,
        origin,
        env,
        facet,
        mut selections,
        names,
        places,
        source_id,
        lacks,
        implied_dates,
        ..
    } = feed;
    let (source, indices) = whole.map_or((input.clone(), None), |(whole, indices)| (whole, Some(indices)));
    // Each field is searched for invalid values and for its extent.
    env.job().budget().spend(input.len() * (1 + 3 * unit.fields().count()))?;
    let (table, shapes) = shapes::find(unit, &input, env.job())?;
    let mut rows = Rows { unit, env: &env, table, lineage: Lineage::new(input.len(), indices) };

    let (mut keys, mut measures) = (Vec::new(), Vec::new());
    for def in unit.fields().filter(|def| def.spec.statistic_of.is_none()) {
        // A tooltip matters only where it splits the groups of an aggregate.
        if def.channel.is_invisible() && (def.is_aggregated() || !unit.is_aggregated()) && !unit.kind.is_path() {
            continue;
        }
        match (values(def, &input, &env)?, def.is_aggregated()) {
            (Some(values), false) => {
                let bins = bins.iter().find(|(channel, _)| *channel == def.channel).map(|(_, bins)| bins);
                let values = if sees_numbers(unit, def, &implied_dates) { undated(values) } else { values };
                rows.table = derive::add(&rows.table, def, values, Cut::of(def, bins), config, &env)?;
                keys.push(def);
            }
            (values, true) if values.is_some() || !def.channel.is_invisible() => measures.push((def, values)),
            _ => {}
        }
    }
    let raw = rows.table.clone().charged(env.job().budget());
    let grain = rows.aggregate(&keys, &measures, &facet)?;
    rows.add_spans()?;
    rows.impute()?;
    if let Some(stack) = &unit.stack {
        rows.stack(stack)?;
    }
    rows.add_constants()?;
    rows.sort()?;

    rows.table = rows.table.charged(env.job().budget());
    let all = rows.table.clone();
    let valid = rows.validity(config)?;
    let mode = unit.invalid();
    let has_valid_rows = !all.is_empty() && valid.as_ref().is_none_or(|valid| !valid.is_empty());
    let domain = match valid.filter(|_| mode != Invalid::Show) {
        None => all,
        Some(valid) => {
            all.afford_taking(valid.len(), 1)?;
            let filtered = all.take(&valid);
            if mode == Invalid::Filter || !unit.kind.is_path() {
                rows.lineage.take(&valid, all.len());
                rows.table = filtered.clone();
            }
            if mode == Invalid::BreakPathsShowDomains { all } else { filtered }
        }
    };
    selections.retain(|selection| {
        selection.views.is_empty() || selection.views.iter().any(|name| names.contains(&name.as_str()))
    });
    env.job().keep(rows.lineage.memory(), Cost { bytes: 1, steps: 1 })?;
    let (marks, lineage) = (rows.table, Arc::new(rows.lineage));
    Ok(UnitData {
        unit,
        plot,
        origin,
        env,
        selections,
        source,
        raw,
        domain,
        marks,
        shapes,
        lineage,
        statistics: Arc::default(),
        source_id,
        grain,
        places,
        names,
        bins,
        lacks,
        has_valid_rows,
    })
}
