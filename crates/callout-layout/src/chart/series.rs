//! Series: the rows of one line, one area or one color.

use callout_data::Groups;

use super::Mark;

/// The rows that agree in all of a mark's series keys.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// Its rows that have a value, in reading order.
    pub rows: Vec<u32>,
    /// The sum of their measures.
    pub total: f64,
}

#[derive(Clone)]
pub(super) struct AllSeries {
    of_row: Vec<u32>,
    all: Vec<Series>,
}

impl AllSeries {
    fn of(mark: &Mark) -> Self {
        let groups = Groups::by(mark.data.len(), mark.series_keys().map(|key| &*key.values));
        let ranks: Vec<Vec<f64>> = mark.series_keys().map(|key| key.reading_ranks()).collect();
        let mut by_group = groups.rows();
        by_group.sort_by(|a, b| {
            let mut orderings = ranks.iter().map(|ranks| ranks[a[0] as usize].total_cmp(&ranks[b[0] as usize]));
            orderings.find(|ordering| ordering.is_ne()).unwrap_or(a[0].cmp(&b[0]))
        });

        let mut of_row = groups.of_row;
        let mut all = Vec::new();
        for mut rows in by_group {
            rows.iter().for_each(|row| of_row[*row as usize] = all.len() as u32);
            let has_value = |row: usize| mark.measure.is_none() || mark.value(row).is_finite();
            rows.retain(|row| has_value(*row as usize) && !mark.is_filler(*row as usize));
            rows.sort_by(|a, b| mark.reading_order().compare(*a as usize, *b as usize));
            let total = rows.iter().map(|row| mark.value(*row as usize)).sum();
            all.push(Series { rows, total });
        }
        Self { of_row, all }
    }
}

impl Mark {
    fn all_series(&self) -> &AllSeries {
        self.derived.series.get_or_init(|| AllSeries::of(self))
    }

    /// Its series, in the order of their domains. A mark with no series keys is one series.
    pub fn series(&self) -> &[Series] {
        &self.all_series().all
    }

    /// The index of a row's series.
    pub fn series_of(&self, row: usize) -> usize {
        self.all_series().of_row[row] as usize
    }

    /// The name of a row's series, as a legend would write it.
    pub fn series_name(&self, row: usize) -> Option<String> {
        let names: Vec<String> = self.series_keys().map(|key| key.words(row)).collect();
        if names.is_empty() { self.own_series_name.clone() } else { Some(names.join(", ")) }
    }
}
