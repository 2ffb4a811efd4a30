//! The table that a statistic of each group makes: the group's fields, and a run of points.

use callout_base::Result;

use super::admit_rows;
use crate::{Column, Env, Field, Table};

/// One row for each point that `points_of` gives for a group's rows. `as_dates` keeps dates on the first axis.
pub(super) fn per_group(
    table: &Table,
    groupby: &[Field],
    (names, as_dates): (&[String; 2], bool),
    env: &Env,
    mut points_of: impl FnMut(&[u32]) -> Result<Vec<(f64, f64)>>,
) -> Result<Table> {
    let (mut sources, mut xs, mut ys) = (Vec::new(), Vec::new(), Vec::new());
    for rows in table.group_by(groupby)?.rows() {
        env.job().checkpoint()?;
        let points = points_of(&rows)?;
        admit_rows(sources.len() + points.len(), groupby.len() + 2, env)?;
        env.job().budget().spend(points.len() * 40)?;
        sources.resize(sources.len() + points.len(), rows[0]);
        xs.extend(points.iter().map(|point| point.0));
        ys.extend(points.iter().map(|point| point.1));
    }
    let xs = if as_dates { Column::from_dates(xs) } else { Column::from_numbers(xs) };
    Ok(table.select(groupby, &sources)?.with_column(&names[0], xs).with_column(&names[1], Column::from_numbers(ys)))
}
