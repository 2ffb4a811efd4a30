//! Boxes, error bars and error bands: marks that show statistics of a group's rows.

use std::sync::{Mutex, PoisonError};

use callout_data::{Field, Op};
use rustc_hash::FxHashMap;

use super::{Chart, Mark};

/// A part of a composite mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkPart {
    /// The points or the line over a line or an area.
    Overlay,
    /// A box plot's points past its whiskers.
    Outliers,
    /// A box plot's box.
    Box,
    /// The line across the box.
    Median,
    /// A whisker, or the line of an error bar.
    Rule,
    /// The ends of a whisker or an error bar.
    Ticks,
    /// The area of an error band.
    Band,
    /// An edge of an error band.
    Borders,
}

impl MarkPart {
    /// Whether it draws statistics, and not rows.
    pub fn is_summary(self) -> bool {
        !matches!(self, Self::Overlay | Self::Outliers)
    }
}

/// A value of a box, an error bar or a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Statistic {
    /// The median of its rows.
    Median,
    /// Their mean.
    Mean,
    /// Their lower quartile.
    Q1,
    /// Their upper quartile.
    Q3,
    /// Its lower end: of a box, the tip of the whisker.
    Lower,
    /// Its upper end.
    Upper,
}

/// Where a composite mark has its statistics.
#[derive(Clone)]
pub(crate) struct Summarized {
    /// The source field.
    pub field: Field,
    /// The columns with the two ends: the whiskers' tips, or those of an error bar.
    pub ends: [Field; 2],
}

/// The statistics of a unit's rows that have been asked for. They hold in every layout.
#[derive(Default)]
pub(crate) struct KnownStatistics(Mutex<FxHashMap<(usize, Statistic), Option<f64>>>);

/// One row of one mark's `data`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkRow {
    /// The mark's index.
    pub mark: usize,
    /// The row's.
    pub row: usize,
}

impl Mark {
    /// Whether it is a part of a box plot, an error bar or an error band that draws statistics.
    pub fn is_summary(&self) -> bool {
        self.part.is_some_and(MarkPart::is_summary)
    }

    /// Whether its rows have a statistic.
    pub fn has_statistic(&self, statistic: Statistic) -> bool {
        let is_end = matches!(statistic, Statistic::Lower | Statistic::Upper);
        self.summarized.is_some() || (is_end && self.range().is_some())
    }

    /// A statistic of one row, if the mark has it. Any range has a lower and an upper end.
    pub fn statistic(&self, row: usize, statistic: Statistic) -> Option<f64> {
        let op = match statistic {
            Statistic::Lower => return self.ends(row).map(|[a, b]| a.min(b)),
            Statistic::Upper => return self.ends(row).map(|[a, b]| a.max(b)),
            Statistic::Median => Op::Median,
            Statistic::Mean => Op::Mean,
            Statistic::Q1 => Op::Q1,
            Statistic::Q3 => Op::Q3,
        };
        let work_out = || {
            let values = self.source.column(&self.summarized.as_ref()?.field)?;
            let numbers = values.take(&self.source_rows(row)).numbers().into_owned();
            op.of(&callout_data::Column::from_numbers(numbers)).as_number()
        };
        let mut known = self.statistics.0.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry((row, statistic)).or_insert_with(work_out)
    }

    fn ends(&self, row: usize) -> Option<[f64; 2]> {
        let [start, end] = match &self.summarized {
            Some(summarized) => summarized.ends.each_ref().map(|end| self.data.column(end)),
            None => [self.range()?.start, self.range()?.end].map(|end| Some(end.values.clone())),
        };
        Some([start?, end?].map(|values| values.get(row).number_or_nan()))
    }
}

impl Chart {
    /// The other parts of the composite that a mark belongs to.
    pub fn other_parts(&self, mark: usize) -> impl Iterator<Item = usize> {
        let own = &self.marks[mark];
        let is_part = move |other: &usize| {
            let other = &self.marks[*other];
            other.view == own.view && other.path == own.path && other.places == own.places
        };
        (0..mark).rev().take_while(is_part).chain((mark + 1..self.marks.len()).take_while(is_part))
    }

    /// The rows of the other parts that make up one box or error bar: its whiskers, its median, its outliers.
    pub fn rows_of_summary(&self, summary: MarkRow) -> Vec<MarkRow> {
        let sources = self.marks[summary.mark].source_rows(summary.row);
        let mut rows = Vec::new();
        for mark in self.other_parts(summary.mark) {
            let feeds = self.marks[mark].feeds();
            let fed = sources.iter().filter_map(|source| feeds[*source as usize]);
            rows.extend(fed.map(|row| MarkRow { mark, row: row as usize }));
            rows.dedup();
        }
        rows
    }
}
