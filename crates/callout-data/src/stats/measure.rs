//! An aggregate over a window of rows, kept up to date as rows enter and leave.

use std::{borrow::Cow, collections::VecDeque};

use foldhash::HashMap;

use super::{Random, quantile};
use crate::{
    Column, Groups, Op, Value,
    column::{Cells, ColumnBuilder, is_null},
};

const RESAMPLES: usize = 1000;
/// With more values than this, the bootstrap would only repeat what the normal distribution says.
const MOST_RESAMPLED: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Validity {
    Valid,
    Missing,
    NotANumber,
}

/// Rows must leave in the order in which they entered.
pub(crate) struct Measure<'a> {
    op: Op,
    column: &'a Column,
    validity: Vec<Validity>,
    numbers: Cow<'a, [f64]>,
    /// Sort keys for the extremes, and codes for `distinct`.
    keys: Vec<u64>,
    /// The share of its weight that a value keeps as the next one enters, for the exponential means.
    rate: f64,
    state: State,
}

#[derive(Default)]
struct State {
    count: usize,
    valid: usize,
    missing: usize,
    sum: f64,
    mean: f64,
    squared_deviations: f64,
    /// For an extreme, the rows that may yet be it, best first. For `product` and `values`, all rows.
    rows: VecDeque<u32>,
    /// Of `rows`, once it has been asked for, until one leaves.
    product: Option<f64>,
    ordered: Vec<f64>,
    /// Whether `ordered` is in order. It is sorted when first needed, and kept so from then on.
    sorted: bool,
    occurrences: HashMap<u64, usize>,
}

impl<'a> Measure<'a> {
    pub fn new(op: Op, column: &'a Column) -> Self {
        let numbers = if op.needs_numbers() { column.numbers() } else { Cow::default() };
        let of_number = |number: &f64| match number.is_nan() {
            false => Validity::Valid,
            true if is_null(*number) => Validity::Missing,
            true => Validity::NotANumber,
        };
        let is_extreme = matches!(op, Op::Min | Op::Max | Op::ArgMin | Op::ArgMax);
        let compared = if is_extreme { column.natural() } else { Cow::Borrowed(column) };
        let validity = match &compared.0 {
            Cells::Numbers(numbers) | Cells::Dates(numbers) => numbers.iter().map(of_number).collect(),
            Cells::Coded { .. } if op.needs_numbers() => numbers.iter().map(of_number).collect(),
            Cells::Coded { .. } => column.map_to_vec(|value| match value {
                _ if value.is_null() || value.as_str() == Some("") => Validity::Missing,
                _ if value.is_valid() => Validity::Valid,
                _ => Validity::NotANumber,
            }),
        };
        let keys = match op {
            Op::Min | Op::ArgMin => compared.sort_keys(),
            Op::Max | Op::ArgMax => compared.sort_keys().into_iter().map(|key| !key).collect(),
            Op::Distinct => column.distinct().codes.into_iter().map(u64::from).collect(),
            _ => Vec::new(),
        };
        Self { op, column, validity, numbers, keys, rate: f64::NAN, state: State::default() }
    }

    pub fn with_rate(self, rate: Option<f64>) -> Self {
        Self { rate: rate.unwrap_or(f64::NAN), ..self }
    }

    /// The result for each group.
    pub fn by_group(mut self, groups: &Groups) -> Column {
        let mut results = ColumnBuilder::default();
        groups.rows().into_iter().for_each(|rows| results.push_defined(self.over(rows)));
        results.finish()
    }

    pub fn clear(&mut self) {
        self.state = State::default();
    }

    /// The result over just `rows`.
    pub fn over(&mut self, rows: impl IntoIterator<Item = u32>) -> Option<Value> {
        self.clear();
        rows.into_iter().for_each(|row| self.enter(row));
        self.result()
    }

    /// About how many steps a result takes in a window of this size, beyond a constant.
    pub fn cost(op: Op, rows: usize) -> usize {
        match op {
            Op::Ci0 | Op::Ci1 if rows <= MOST_RESAMPLED => rows * RESAMPLES,
            Op::Product | Op::Values => rows,
            Op::Median | Op::Q1 | Op::Q3 | Op::Ci0 | Op::Ci1 => rows / 16,
            _ => 0,
        }
    }

    pub fn enter(&mut self, row: u32) {
        let (state, index) = (&mut self.state, row as usize);
        let validity = self.validity[index];
        state.count += 1;
        state.missing += usize::from(validity == Validity::Missing);
        state.valid += usize::from(validity == Validity::Valid);
        match self.op {
            Op::Count | Op::Valid | Op::Missing => {}
            Op::Distinct => *state.occurrences.entry(self.keys[index]).or_default() += 1,
            Op::Values => state.rows.push_back(row),
            _ if validity != Validity::Valid => {}
            Op::Min | Op::Max | Op::ArgMin | Op::ArgMax => {
                while state.rows.pop_back_if(|other| self.keys[*other as usize] > self.keys[index]).is_some() {}
                state.rows.push_back(row);
            }
            Op::Sum => state.sum += self.numbers[index],
            Op::Exponential | Op::ExponentialB => state.sum = state.sum * self.rate + self.numbers[index],
            Op::Product => {
                state.rows.push_back(row);
                state.product = state.product.map(|product| product * self.numbers[index]);
            }
            op => {
                let number = self.numbers[index];
                state.shift_moments(number, 1.0);
                if keeps_order(op) {
                    let place = if state.sorted { state.place_of(number) } else { state.ordered.len() };
                    state.ordered.insert(place, number);
                }
            }
        }
    }

    pub fn leave(&mut self, row: u32) {
        let (state, index) = (&mut self.state, row as usize);
        let validity = self.validity[index];
        state.count -= 1;
        state.missing -= usize::from(validity == Validity::Missing);
        state.valid -= usize::from(validity == Validity::Valid);
        state.rows.pop_front_if(|first| *first == row);
        match self.op {
            Op::Distinct => match state.occurrences.get_mut(&self.keys[index]) {
                Some(count @ 2..) => *count -= 1,
                _ => drop(state.occurrences.remove(&self.keys[index])),
            },
            op if validity != Validity::Valid || !op.needs_numbers() => {}
            Op::Sum => state.sum -= self.numbers[index],
            Op::Exponential | Op::ExponentialB => {
                state.sum -= self.numbers[index] * libm::pow(self.rate, state.valid as f64);
            }
            Op::Product => state.product = None,
            op => {
                state.shift_moments(self.numbers[index], -1.0);
                if keeps_order(op) {
                    state.sort();
                    state.ordered.remove(state.place_of(self.numbers[index]));
                }
            }
        }
    }

    /// `None` where Vega has `undefined`.
    pub fn result(&mut self) -> Option<Value> {
        let state = &mut self.state;
        let (valid, deviations) = (state.valid as f64, state.squared_deviations.max(0.0));
        let number = match self.op {
            Op::Count => state.count as f64,
            Op::Valid => valid,
            Op::Missing => state.missing as f64,
            Op::Distinct => state.occurrences.len() as f64,
            Op::Values => return Some(state.rows.iter().map(|row| Value::from(*row as usize)).collect()),
            Op::Min | Op::Max => return state.rows.front().map(|row| self.column.get(*row as usize)),
            Op::ArgMin | Op::ArgMax => f64::from(*state.rows.front()?),
            _ if state.valid == 0 => return None,
            Op::Sum => state.sum,
            Op::Exponential => state.sum * (1.0 - self.rate) / (1.0 - libm::pow(self.rate, valid)),
            Op::ExponentialB => state.sum * (1.0 - self.rate),
            Op::Product => {
                *state.product.get_or_insert_with(|| state.rows.iter().map(|row| self.numbers[*row as usize]).product())
            }
            Op::Mean | Op::Average => state.mean,
            Op::Median => quantile(state.sort(), 0.5),
            Op::Q1 => quantile(state.sort(), 0.25),
            Op::Q3 => quantile(state.sort(), 0.75),
            Op::Ci0 => state.confidence_bound(0.025),
            Op::Ci1 => state.confidence_bound(0.975),
            _ if state.valid == 1 => return None,
            Op::VarianceP => deviations / valid,
            Op::StdevP => (deviations / valid).sqrt(),
            Op::Variance => deviations / (valid - 1.0),
            Op::Stdev => (deviations / (valid - 1.0)).sqrt(),
            Op::Stderr => (deviations / (valid * (valid - 1.0))).sqrt(),
        };
        Some(number.into())
    }
}

fn keeps_order(op: Op) -> bool {
    matches!(op, Op::Median | Op::Q1 | Op::Q3 | Op::Ci0 | Op::Ci1)
}

impl State {
    /// Welford's update, after `valid` has changed; `sign` is -1 for a number that leaves.
    fn shift_moments(&mut self, number: f64, sign: f64) {
        if self.valid == 0 {
            (self.mean, self.squared_deviations) = (0.0, 0.0);
            return;
        }
        let from_old_mean = number - self.mean;
        self.mean += sign * from_old_mean / self.valid as f64;
        self.squared_deviations += sign * from_old_mean * (number - self.mean);
    }

    fn place_of(&self, number: f64) -> usize {
        self.ordered.partition_point(|other| *other < number)
    }

    fn sort(&mut self) -> &[f64] {
        if !std::mem::replace(&mut self.sorted, true) {
            self.ordered.sort_unstable_by(f64::total_cmp);
        }
        &self.ordered
    }

    fn confidence_bound(&mut self, share: f64) -> f64 {
        let count = self.valid as f64;
        if self.valid > MOST_RESAMPLED {
            return self.mean + super::normal::quantile(share) * self.squared_deviations.max(0.0).sqrt() / count;
        }
        let (numbers, mut random) = (self.sort(), Random::new(0, 0));
        let resampled_mean = |_| numbers.iter().map(|_| numbers[random.below(numbers.len())]).sum::<f64>() / count;
        let mut means: Vec<f64> = (0..RESAMPLES).map(resampled_mean).collect();
        means.sort_unstable_by(f64::total_cmp);
        quantile(&means, share)
    }
}
