//! The statistics behind boxplots, error bars and error bands.

use callout_base::Result;
use callout_data::{Column, Env, Groups, Op, Parse, Table};

use super::derive;
use crate::{
    normalize::{Statistic, Summary},
    spec::{Center, Extent, FieldName},
};

/// The statistics by name, with a value for each group, or for each row if the summary does not group rows.
pub fn columns(
    summary: &Summary,
    values: &Column,
    groups: &Groups,
    table: &Table,
    env: &Env,
) -> Result<Vec<(String, Column)>> {
    let of = |op: Op| op.by_group(values, groups).numbers().into_owned();
    let shifted = |from: &[f64], by: &[f64], sign: f64| {
        from.iter().zip(by).map(|(from, by)| from + sign * by).collect::<Vec<_>>()
    };
    let statistics = match &summary.statistic {
        Statistic::Outliers { .. } => Vec::new(),
        Statistic::Quartiles { reach } => {
            let within = match reach {
                Some(reach) => {
                    let outside = outliers(values, groups, *reach);
                    Column::from_numbers(
                        values.numbers().iter().zip(outside).map(|(x, out)| if out { f64::NAN } else { *x }).collect(),
                    )
                }
                None => values.clone(),
            };
            let whisker = |op: Op| op.by_group(&within, groups).numbers().into_owned();
            vec![
                ("lower_whisker", whisker(Op::Min)),
                ("lower_box", of(Op::Q1)),
                ("mid_box", of(Op::Median)),
                ("upper_box", of(Op::Q3)),
                ("upper_whisker", whisker(Op::Max)),
            ]
        }
        Statistic::Spread { center, extent } => {
            let center = of(if *center == Center::Mean { Op::Mean } else { Op::Median });
            let around = |spread: Vec<f64>| (shifted(&center, &spread, -1.0), shifted(&center, &spread, 1.0));
            let (lower, upper) = match extent {
                Extent::Ci => (of(Op::Ci0), of(Op::Ci1)),
                Extent::Stderr => around(of(Op::Stderr)),
                Extent::Stdev => around(of(Op::Stdev)),
                _ => (of(Op::Q1), of(Op::Q3)),
            };
            vec![("lower", lower), ("upper", upper), ("center", center)]
        }
        Statistic::Errors { above, below } => {
            let plus = |error: &FieldName, sign| -> Result<_> {
                Ok(shifted(&values.numbers(), &derive::read(table, error, Some(Parse::Number), env)?.numbers(), sign))
            };
            let lower = below.as_ref().map_or_else(|| plus(above, -1.0), |below| plus(below, 1.0))?;
            vec![("lower", lower), ("upper", plus(above, 1.0)?)]
        }
    };
    Ok(statistics.into_iter().map(|(name, numbers)| (summary.column(name), Column::from_numbers(numbers))).collect())
}

/// Whether each row lies more than `reach` interquartile ranges outside its group's box.
pub fn outliers(values: &Column, groups: &Groups, reach: f64) -> Vec<bool> {
    let [low, high] = [Op::Q1, Op::Q3].map(|op| op.by_group(values, groups).numbers().into_owned());
    let is_outside = |(x, group): (&f64, &u32)| {
        let (low, high) = (low[*group as usize], high[*group as usize]);
        *x < low - reach * (high - low) || *x > high + reach * (high - low)
    };
    values.numbers().iter().zip(&groups.of_row).map(is_outside).collect()
}
