//! `window`: ranks, neighbors and running aggregates within sorted groups.

use std::{ops::Range, sync::Arc};

use callout_base::{Cost, Limit, Node, Object, Read, Result};

use super::{
    Reader, Step,
    aggregate::{Summary, result_name},
};
use crate::{Column, Env, Field, Op, Table, column::ColumnBuilder, sort::order_by, stats::Measure};

/// How many rows a window reaches back and ahead; `None` is all the way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame(Option<usize>, Option<usize>);

impl Frame {
    pub const ALL: Self = Self(None, None);
}

impl Read for Frame {
    fn read(node: &Node) -> Result<Self> {
        let end = |node: &Node| if node.is_null() { Ok(None) } else { node.number().map(Some) };
        let [start, stop] = node.list(end)?[..] else { return Err(node.error("a frame has two ends")) };
        if start.is_some_and(|start| start > 0.0) || stop.is_some_and(|stop| stop < 0.0) {
            let warning = node.error("as in Vega, a frame reaches back and then ahead, whatever the signs of its ends");
            node.job.warn(warning.with_help("to leave out the current row, use the window of a lag or a lead"));
        }
        Ok(Self(start.map(|rows| rows.abs() as usize), stop.map(|rows| rows.abs() as usize)))
    }
}

/// A number from a row's place in its group.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Ranking {
    RowNumber,
    Rank,
    DenseRank,
    PercentRank,
    CumulativeShare,
    Tile,
}

/// Another row, whose value is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Neighbor {
    Lag,
    Lead,
    First,
    Last,
    Nth,
}

const RANKINGS: [(&str, Ranking); 6] = [
    ("row_number", Ranking::RowNumber),
    ("rank", Ranking::Rank),
    ("dense_rank", Ranking::DenseRank),
    ("percent_rank", Ranking::PercentRank),
    ("cume_dist", Ranking::CumulativeShare),
    ("ntile", Ranking::Tile),
];
const NEIGHBORS: [(&str, Neighbor); 5] = [
    ("lag", Neighbor::Lag),
    ("lead", Neighbor::Lead),
    ("first_value", Neighbor::First),
    ("last_value", Neighbor::Last),
    ("nth_value", Neighbor::Nth),
];

#[derive(Debug)]
enum Work {
    Ranking(Ranking, usize),
    Neighbor(Neighbor, Field, usize),
    Aggregate(Summary),
}

#[derive(Debug)]
pub(super) struct Window {
    works: Vec<(Work, String)>,
    frame: Frame,
    ignore_peers: bool,
    groupby: Vec<Field>,
    sort: Vec<(Field, bool)>,
}

/// One group's rows in order.
struct Partition {
    rows: Vec<u32>,
    /// Where each run of rows that the sort does not tell apart starts, and then the end of the last.
    runs: Vec<usize>,
    run_of: Vec<u32>,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Window {
        works: reader.required("window", |node| node.list(|entry| entry.object(|entry| read_work(entry, reader))))?,
        frame: reader.optional("frame", Frame::read)?.unwrap_or(Frame(None, Some(0))),
        ignore_peers: reader.flag("ignorePeers")?,
        groupby: reader.fields("groupby")?,
        sort: reader.sort()?,
    }))
}

fn read_work(entry: &Object, reader: &Reader) -> Result<(Work, String)> {
    entry.accept(&["param"]);
    let node = entry.required("op", |node| Ok(node.clone()))?;
    if node.value.is_object() || node.value.as_str().and_then(Op::named).is_some() {
        let summary = Summary::read(entry, reader)?;
        let name = summary.name.clone();
        return Ok((Work::Aggregate(summary), name));
    }
    let op = node.str()?;
    let positive =
        |node: &Node| Some(node.count()?).filter(|count| *count > 0).ok_or_else(|| node.expected("1 or more"));
    let work = if let Some((_, ranking)) = RANKINGS.iter().find(|(name, _)| *name == op) {
        let param = if *ranking == Ranking::Tile { entry.required("param", positive)? } else { 1 };
        Work::Ranking(*ranking, param)
    } else if let Some((_, neighbor)) = NEIGHBORS.iter().find(|(name, _)| *name == op) {
        let field = entry.required("field", |node| reader.input(node))?;
        let param = match neighbor {
            Neighbor::Nth => entry.required("param", positive)?,
            _ => entry.optional("param", Node::count)?.unwrap_or(1).max(1),
        };
        Work::Neighbor(*neighbor, field, param)
    } else {
        let known =
            RANKINGS.iter().map(|known| known.0).chain(NEIGHBORS.iter().map(|known| known.0)).chain(Op::names());
        return Err(node.error(format!("unknown window operation \"{op}\"")).suggest(op, known));
    };
    Ok((work, result_name(entry, op)?))
}

impl Partition {
    fn new(rows: Vec<u32>, keys: &[(Vec<u64>, bool)]) -> Self {
        let peers =
            |a: &u32, b: &u32| !keys.is_empty() && keys.iter().all(|(keys, _)| keys[*a as usize] == keys[*b as usize]);
        let (mut runs, mut run_of) = (vec![0], Vec::with_capacity(rows.len()));
        for (index, run) in (0..).zip(rows.chunk_by(peers)) {
            run_of.resize(run_of.len() + run.len(), index);
            runs.push(run_of.len());
        }
        Self { rows, runs, run_of }
    }

    fn len(&self) -> usize {
        self.rows.len()
    }

    fn peers(&self, place: usize) -> Range<usize> {
        let run = self.run_of[place] as usize;
        self.runs[run]..self.runs[run + 1]
    }

    fn rank(&self, ranking: Ranking, tiles: usize, place: usize) -> f64 {
        let (peers, count) = (self.peers(place), self.rows.len() as f64);
        match ranking {
            Ranking::RowNumber => place as f64 + 1.0,
            Ranking::Rank => peers.start as f64 + 1.0,
            Ranking::DenseRank => f64::from(self.run_of[place]) + 1.0,
            Ranking::PercentRank => peers.start as f64 / (count - 1.0),
            Ranking::CumulativeShare => peers.end as f64 / count,
            Ranking::Tile => (tiles as f64 * (peers.end as f64 / count)).ceil(),
        }
    }
}

impl Window {
    /// One aggregate over rows in their own order.
    pub fn of(summary: Summary, frame: Frame, groupby: Vec<Field>) -> Self {
        let name = summary.name.clone();
        Self { works: vec![(Work::Aggregate(summary), name)], frame, ignore_peers: false, groupby, sort: Vec::new() }
    }

    /// The places in the window of the row at `place`. Neither end ever moves back.
    fn span(&self, partition: &Partition, place: usize) -> Range<usize> {
        let first = self.frame.0.map_or(0, |back| place.saturating_sub(back));
        let last = self.frame.1.map_or(usize::MAX, |ahead| place.saturating_add(ahead)).min(partition.len() - 1);
        if self.ignore_peers { first..last + 1 } else { partition.peers(first).start..partition.peers(last).end }
    }

    fn neighbor(&self, neighbor: Neighbor, count: usize, partition: &Partition, place: usize) -> Option<u32> {
        let mut span = self.span(partition, place);
        let other = match neighbor {
            Neighbor::Lag => place.checked_sub(count),
            Neighbor::Lead => place.checked_add(count),
            Neighbor::First => span.next(),
            Neighbor::Last => span.next_back(),
            Neighbor::Nth => span.nth(count - 1),
        };
        partition.rows.get(other?).copied()
    }

    fn aggregate(&self, summary: &Summary, table: &Table, partitions: &[Partition], env: &Env) -> Result<Column> {
        let spans = |partition| (0..Partition::len(partition)).map(move |place| self.span(partition, place));
        let cost = |partition| {
            let mut last = 0..0;
            let changed = spans(partition).filter(move |span| std::mem::replace(&mut last, span.clone()) != *span);
            changed.map(|span| Measure::cost(summary.op, span.len())).fold(0, usize::saturating_add)
        };
        let steps = partitions.iter().map(cost).fold(0, usize::saturating_add);
        super::admit_steps(steps, env)?;
        table.admit_objects(if summary.op == Op::Values { steps } else { 0 }, env)?;
        let input = summary.input(table, env)?;
        let mut measure = Measure::new(summary.op, &input).with_rate(summary.rate);
        let (mut results, mut result_of_row) = (ColumnBuilder::default(), vec![0; table.len()]);
        for partition in partitions {
            let mut held = None;
            for (span, row) in spans(partition).zip(&partition.rows) {
                env.job().checkpoint()?;
                if held.as_ref() != Some(&span) {
                    slide(&mut measure, &partition.rows, held.replace(span.clone()), span);
                    results.push_defined(measure.result());
                }
                result_of_row[*row as usize] = results.len() as u32 - 1;
            }
        }
        Ok(summary.finish(results.finish(), table, env)?.take(&result_of_row))
    }
}

/// Changes the rows in `measure` from those in `old` to those in `new`.
fn slide(measure: &mut Measure, rows: &[u32], old: Option<Range<usize>>, new: Range<usize>) {
    let overlapping = old.filter(|old| new.start < old.end);
    let old = overlapping.unwrap_or_else(|| {
        measure.clear();
        new.start..new.start
    });
    rows[old.start..new.start].iter().for_each(|row| measure.leave(*row));
    rows[old.end..new.end].iter().for_each(|row| measure.enter(*row));
}

/// `f` of each row's partition and its place there, in the table's order.
fn for_each_row<T: Clone>(partitions: &[Partition], filler: T, f: impl Fn(&Partition, usize) -> T) -> Vec<T> {
    let mut results = vec![filler; partitions.iter().map(Partition::len).sum()];
    for partition in partitions {
        partition.rows.iter().enumerate().for_each(|(place, row)| results[*row as usize] = f(partition, place));
    }
    results
}

impl Step for Window {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        env.job().limit(Limit::GeneratedCells, table.len().saturating_mul(self.works.len()))?;
        table.afford_sorting(&self.sort)?;
        let keys = |(field, descending): &(Field, bool)| Ok((table.require(field)?.natural().sort_keys(), *descending));
        let keys = self.sort.iter().map(keys).collect::<Result<Vec<_>>>()?;
        let groups = table.group_by(&self.groupby)?.rows_in_order(order_by(table.len(), &keys));
        let partitions: Vec<_> = groups.into_iter().map(|rows| Partition::new(rows, &keys)).collect();
        self.works.iter().try_fold(table.clone(), |result, (work, name)| {
            env.job().budget().afford(table.len(), Cost { bytes: 20, steps: 15 })?;
            let column = match work {
                Work::Ranking(ranking, tiles) => {
                    Column::from_numbers(for_each_row(&partitions, 0.0, |partition, place| {
                        partition.rank(*ranking, *tiles, place)
                    }))
                }
                Work::Neighbor(neighbor, field, count) => {
                    let row = |partition: &Partition, place| {
                        self.neighbor(*neighbor, *count, partition, place).unwrap_or(u32::MAX)
                    };
                    table.require(field)?.take(&for_each_row(&partitions, 0, row))
                }
                Work::Aggregate(summary) => self.aggregate(summary, table, &partitions, env)?,
            };
            Ok(result.with_column(name, column))
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.works.iter().map(|(_, name)| name.clone()).collect()
    }
}
