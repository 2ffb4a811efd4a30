//! Splits rows into a facet's cells.

use std::sync::Arc;

use callout_base::{Cost, Limit, Result};
use callout_data::{ColumnKind, Table, Value};
use callout_encode::FieldType;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cut, Feed, Ordering, Sample, Tree, derive};
use crate::{
    normalize::{Def, Unit},
    scale,
    spec::{Body, Channel, ChannelDef, Config, GridProps, Invalid, ViewSpec},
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
    child: &ViewSpec<Unit>,
    feed: &Feed<'s>,
    config: &Config,
) -> Result<(Vec<Split>, Vec<Feed<'s>>)> {
    let env = &feed.env;
    let mut table = feed.table.clone();
    let (mut splits, mut count) = (Vec::new(), 1usize);
    env.job().budget().afford(table.len(), Cost { bytes: 32, steps: 20 })?;
    let mut cell_of_row = vec![Some(0); table.len()];
    let drawn = drawn_rows(child, &table, config);
    for (channel, spec) in facets {
        let Some(name) = &spec.field else { continue };
        let def = Def::new(*channel, spec.clone(), None);
        table = table.adopting(&name.field, env);
        let values = derive::read(&table, name, def.parse(), env)?;
        let bins = def.binning().map(|bin| bin.bins(values.extent(), env.job())).transpose();
        let bins = bins.map_err(|error| error.at(&spec.path))?;
        table = derive::add(&table, &def, values, Cut::of(&def, bins.as_ref()), config, env)?;

        let keys = derive::column(&table, &def.column)?;
        keys.afford_distinct(env.job().budget())?;
        let distinct = keys.distinct();
        env.job().limit(Limit::FacetCells, distinct.values.len()).map_err(|error| error.at(&spec.path))?;

        let ordering = Ordering::of(&def, None, env)?;
        let by = ordering.field().and_then(|name| super::order::sort_column(name, &table, env));
        let mut values = ordering.apply(&[Sample { keys, by }], Limit::FacetCells, env.job())?;
        if let Some(drawn) = &drawn {
            let codes: FxHashSet<_> =
                distinct.codes.iter().zip(drawn).filter(|(_, drawn)| **drawn).map(|(code, _)| *code).collect();
            let kept: FxHashSet<_> = codes.into_iter().map(|code| &distinct.values[code as usize]).collect();
            values.retain(|value| kept.contains(value));
        }
        count = count.saturating_mul(values.len());
        env.job().limit(Limit::FacetCells, count).map_err(|error| error.at(&spec.path))?;
        let ranks: FxHashMap<_, _> = values.iter().zip(0..).collect();
        let ranks: Vec<Option<usize>> = distinct.values.iter().map(|value| ranks.get(value).copied()).collect();
        for (cell, code) in cell_of_row.iter_mut().zip(distinct.codes) {
            *cell = cell.zip(ranks[code as usize]).map(|(cell, rank)| cell * values.len() + rank);
        }
        let ends = bins.map(|bins| values.iter().map(|start| bins.end(start.number_or_nan()).into()).collect());
        splits.push(Split { def, values, ends });
    }

    table.afford_taking(table.len(), count)?;
    env.job().keep(table.len(), Cost { bytes: size_of::<u32>(), steps: 0 })?;
    let mut cells = vec![Vec::new(); count];
    for (row, cell) in cell_of_row.into_iter().enumerate() {
        if let Some(cell) = cell {
            cells[cell].push(row as u32);
        }
    }
    let cell_feed = |(index, rows): (usize, Vec<u32>)| {
        let mut cell = Feed { table: table.take(&rows), is_vacant: rows.is_empty(), ..feed.clone() };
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

/// Which rows a lone mark would draw. A value that has only invalid rows gets no cell.
fn drawn_rows(child: &ViewSpec<Unit>, table: &Table, config: &Config) -> Option<Vec<bool>> {
    let Body::Unit(unit) = &child.body else { return None };
    if child.common.data.is_some() || !child.common.transforms.is_empty() || unit.invalid() != Invalid::Filter {
        return None;
    }
    let mut drawn = vec![true; table.len()];
    for def in unit.fields().filter(|def| def.field_type == FieldType::Quantitative && !def.is_aggregated()) {
        let values = def.spec.field.as_ref().and_then(|name| table.column(&name.field));
        for values in
            values.iter().filter(|values| values.kind() == ColumnKind::Number && scale::needs_number(unit, def, config))
        {
            drawn.iter_mut().zip(values.numbers().iter()).for_each(|(drawn, number)| *drawn &= number.is_finite());
        }
    }
    Some(drawn)
}
