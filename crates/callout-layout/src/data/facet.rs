//! Splits rows into a facet's cells.

use std::sync::Arc;

use callout_base::{Limit, Result};
use callout_data::Value;
use rustc_hash::FxHashMap;

use super::{Feed, Ordering, Sample, Tree, derive};
use crate::{
    normalize::Def,
    spec::{Channel, ChannelDef, Config, GridProps},
};

pub struct Facet<'s> {
    pub grid: &'s GridProps,
    /// `row`, `column`, both in that order, or `facet`.
    pub splits: Vec<Split>,
    /// Row by row. A pair of values with no rows has a cell too.
    pub cells: Vec<Tree<'s>>,
}

impl Facet<'_> {
    pub fn split(&self, channel: Channel) -> Option<&Split> {
        self.splits.iter().find(|split| split.def.channel == channel)
    }
}

/// One field that a facet splits by, with its values in order.
pub struct Split {
    pub def: Def,
    pub values: Vec<Value>,
    /// The end of each value's bin, if the field is binned.
    pub ends: Option<Vec<Value>>,
}

pub fn split<'s>(
    facets: &[(Channel, ChannelDef)],
    feed: &Feed<'s>,
    config: &Config,
) -> Result<(Vec<Split>, Vec<Feed<'s>>)> {
    let env = &feed.env;
    let mut facets: Vec<_> = facets.iter().filter(|(channel, _)| channel.is_facet()).collect();
    facets.sort_by_key(|(channel, _)| *channel != Channel::Row);
    let mut table = feed.table.clone();
    let (mut splits, mut count) = (Vec::new(), 1usize);
    let mut cell_of_row = vec![0; table.len()];
    for (channel, spec) in facets {
        let Some(name) = &spec.field else { continue };
        let def = Def::new(*channel, spec.clone(), None);
        let values = derive::read(&table, name, def.parse(), env)?;
        let bins = def.binning().map(|bin| bin.bins(values.extent(), env.job())).transpose();
        let bins = bins.map_err(|error| error.at(&spec.path))?;
        table = derive::add(&table, &def, values, bins.as_ref(), config, env)?;

        let keys = derive::column(&table, &def.column)?;
        let distinct = keys.distinct();
        count = count.saturating_mul(distinct.values.len());
        env.job().limit(Limit::FacetCells, count).map_err(|error| error.at(&spec.path))?;
        let ordering = Ordering::of(&def, None, env)?;
        let by = ordering.field().and_then(|name| super::order::sort_column(name, &table, env));
        let values = ordering.apply(&[Sample { keys, by }]);
        let ranks: FxHashMap<_, _> = values.iter().zip(0..).collect();
        let ranks: Vec<usize> = distinct.values.iter().map(|value| ranks.get(value).copied().unwrap_or(0)).collect();
        for (cell, code) in cell_of_row.iter_mut().zip(distinct.codes) {
            *cell = *cell * values.len() + ranks[code as usize];
        }
        let ends = bins.map(|bins| values.iter().map(|start| bins.end(start.number_or_nan()).into()).collect());
        splits.push(Split { def, values, ends });
    }

    let mut cells = vec![Vec::new(); count];
    for (row, cell) in cell_of_row.into_iter().enumerate() {
        cells[cell].push(row as u32);
    }
    let cell_feed = |(index, rows): (usize, Vec<u32>)| {
        let mut cell = Feed { table: table.take(&rows), ..feed.clone() };
        cell.whole = Some(match &feed.whole {
            Some((whole, indices)) => (whole.clone(), rows.iter().map(|row| indices[*row as usize]).collect()),
            None => (feed.table.clone(), Arc::from(rows)),
        });
        let mut stride = count;
        for Split { def, values, .. } in &splits {
            stride /= values.len();
            cell.facet
                .push((def.field_name().unwrap_or_default().to_owned(), values[index / stride % values.len()].clone()));
        }
        cell
    };
    let feeds = cells.into_iter().enumerate().map(cell_feed).collect();
    Ok((splits, feeds))
}
