//! Aggregate operations: one value from many rows.

use callout_base::{Cost, Node, Read, Result};

use crate::{Column, Groups, Value, stats::Measure};

macro_rules! ops {
    ($($variant:ident, $name:literal, $doc:literal;)*) => {
        /// An aggregate operation. Those that compute with numbers pass over invalid values, and give null
        /// where too few are left.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = $doc] $variant,)*
        }

        const NAMED: &[(&str, Op)] = &[$(($name, Op::$variant),)*];
    };
}

ops! {
    Count, "count", "The number of rows.";
    Valid, "valid", "The number of values that are not null, empty or NaN.";
    Missing, "missing", "The number of values that are null or empty.";
    Distinct, "distinct", "The number of different values.";
    Sum, "sum", "The sum.";
    Product, "product", "The product.";
    Mean, "mean", "The mean.";
    Average, "average", "The mean, by another name.";
    Variance, "variance", "The sample variance.";
    VarianceP, "variancep", "The population variance.";
    Stdev, "stdev", "The sample standard deviation.";
    StdevP, "stdevp", "The population standard deviation.";
    Stderr, "stderr", "The standard error of the mean.";
    Median, "median", "The median.";
    Q1, "q1", "The lower quartile.";
    Q3, "q3", "The upper quartile.";
    Exponential, "exponential", "The mean in which each value weighs a fixed share of the next one's weight.";
    ExponentialB, "exponentialb", "The same with weights that would add up to 1 over endless rows.";
    Ci0, "ci0", "The lower end of the mean's 95% confidence interval, by a seeded bootstrap.";
    Ci1, "ci1", "The upper end of that interval.";
    Min, "min", "The least value.";
    Max, "max", "The greatest value.";
    ArgMin, "argmin", "The first row with the least value.";
    ArgMax, "argmax", "The first row with the greatest value.";
    Values, "values", "The list of the rows.";
}

impl Op {
    /// The operation with this name in a spec.
    pub fn named(name: &str) -> Option<Self> {
        NAMED.iter().find(|(known, _)| *known == name).map(|(_, op)| *op)
    }

    /// The name in a spec.
    pub fn name(self) -> &'static str {
        NAMED[self as usize].0
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|(name, _)| *name)
    }

    /// Whether the values must be numbers.
    pub(crate) fn needs_numbers(self) -> bool {
        (Self::Sum as usize..=Self::Ci1 as usize).contains(&(self as usize))
    }

    /// Whether it needs to be told how fast its weights decay.
    pub(crate) fn needs_rate(self) -> bool {
        matches!(self, Self::Exponential | Self::ExponentialB)
    }

    /// The result over all of `column`. Rows, as `argmin` and `values` give them, are row numbers.
    pub fn of(self, column: &Column) -> Value {
        Measure::new(self, column).over(0..column.len() as u32).unwrap_or_default()
    }

    /// The result for each group.
    pub fn by_group(self, column: &Column, groups: &Groups) -> Column {
        Measure::new(self, column).by_group(groups)
    }

    /// The row that `argmin` or `argmax` picks in each group; one past any end where a group has no valid value.
    pub fn rows_by_group(self, column: &Column, groups: &Groups) -> Vec<u32> {
        self.by_group(column, groups).map_to_vec(|row| row.as_number().map_or(u32::MAX, |row| row as u32))
    }
}

impl Read for Op {
    /// Reads an operation's name.
    fn read(node: &Node) -> Result<Self> {
        let op = node.choice("aggregate operation", NAMED)?;
        if op.needs_rate() {
            let warning = node.error(format!("\"{}\" has no rate here, so as in Vega it gives no number", op.name()));
            let help = format!("give it one in a transform, as in {{\"op\": {{\"{}\": 0.5}}}}", op.name());
            node.job.warn(warning.with_help(help));
        }
        Ok(op)
    }
}

impl Op {
    /// What it takes of a render's budget for each row.
    #[doc(hidden)]
    pub fn cost_of_row(self) -> Cost {
        match self {
            Self::Distinct | Self::Values => Cost { bytes: 64, steps: 80 },
            Self::Median | Self::Q1 | Self::Q3 | Self::Ci0 | Self::Ci1 => Cost { bytes: 24, steps: 80 },
            Self::Min | Self::Max | Self::ArgMin | Self::ArgMax => Cost { bytes: 20, steps: 20 },
            _ => Cost { bytes: 12, steps: 15 },
        }
    }
}
