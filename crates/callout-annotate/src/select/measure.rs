//! How much a mark, a stack or a series amounts to, and where that ranks.

use std::{collections::HashSet, rc::Rc};

use callout_layout::{Mark, MarkRow, Statistic};

use super::Stage;
use crate::{grammar::Whole, statistics::tidy};

/// Which number stands for a row of a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// Its own measure.
    Own,
    /// The total of its stack or its series.
    Total(Whole),
    Statistic(Statistic),
}

impl Quantity {
    pub fn new(whole: Option<Whole>, statistic: Option<Statistic>) -> Self {
        statistic.map(Self::Statistic).or(whole.map(Self::Total)).unwrap_or(Self::Own)
    }

    /// NaN where there is none. Sums are tidied, so that the order of their terms decides no tie.
    pub fn of(self, mark: &Mark, row: usize) -> f64 {
        match self {
            Self::Own if mark.grain.is_none() => mark.value(row),
            Self::Own => tidy(mark.value(row)),
            Self::Total(Whole::Stack) => tidy(mark.stack_of(row).total),
            Self::Total(Whole::Series) => tidy(mark.series()[mark.series_of(row)].total),
            Self::Statistic(statistic) => mark.statistic(row, statistic).map_or(f64::NAN, tidy),
        }
    }

    /// `rows` without fillers, and with one row for each stack or series if it is their total that counts.
    pub fn distinct_rows(self, mark: &Mark, rows: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut seen = HashSet::new();
        let is_new = |row: &usize| match self {
            Self::Total(Whole::Stack) => seen.insert(mark.stack_of(*row).id),
            Self::Total(Whole::Series) => seen.insert(mark.series_of(*row)),
            Self::Own | Self::Statistic(_) => true,
        };
        rows.filter(|row| !mark.is_filler(*row)).filter(is_new).collect()
    }
}

impl Stage<'_> {
    /// A row's place among those of its mark, 1 for the greatest. Equals share a place.
    pub fn rank(&self, of: MarkRow, quantity: Quantity) -> Option<usize> {
        let mark = &self.chart.marks[of.mark];
        let own = Some(quantity.of(mark, of.row)).filter(|value| value.is_finite())?;
        let mut rankings = self.rankings.borrow_mut();
        let falling = rankings.entry((of.mark, quantity)).or_insert_with(|| {
            let rows = quantity.distinct_rows(mark, 0..mark.data.len());
            let mut values: Vec<f64> = rows.into_iter().map(|row| quantity.of(mark, row)).collect();
            values.retain(|value| value.is_finite());
            values.sort_by(|a, b| b.total_cmp(a));
            Rc::from(values)
        });
        Some(1 + falling.partition_point(|value| *value > own))
    }
}

/// A row's fraction of its stack. It is not finite if the stack adds up to nothing.
pub fn share_of(mark: &Mark, row: usize) -> f64 {
    mark.part_of_whole(row) / mark.stack_of(row).whole()
}
