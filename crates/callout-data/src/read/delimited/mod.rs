//! CSV, TSV and their kin. The text is cut into blocks of whole records, which are read side by side.

mod cursor;
mod grid;
mod header;
mod sink;
mod word;

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use callout_base::{Diagnostic, Job, Limit, Result};
use rayon::prelude::*;

use self::{
    cursor::{Cursor, Dialect, Padding, any_pair},
    grid::{Grid, Stretch},
    sink::{Outcome, Sink, Target},
    word::ShortCell,
};
use super::{File, FileColumn, FileKind, Parsed, Request, Text};
use crate::{
    Column, Env, Parse, Table, Value,
    headers::Headers,
    padding::PaddedTexts,
    parse::{
        Reading, missing,
        number::{DecimalMark, lenient},
    },
};

const BLOCK_BYTES: usize = 256 << 10;
/// A file of fewer blocks is read before threads would have started.
const BLOCKS_FOR_THREADS: usize = 4;
const BLOCKS_FOR_PROGRESS: usize = 64;

struct Block {
    range: Range<usize>,
    rows: usize,
    /// Whether it is sure that each line is a record, and no cell is quoted.
    is_plain: bool,
}

struct DelimitedFile {
    text: Text,
    dialect: Dialect,
    decimal_mark: Option<DecimalMark>,
    /// How many columns the header has.
    width: usize,
    /// How many of them lie up to the last one with a name.
    named_width: usize,
    blocks: Vec<Block>,
    rows: usize,
    stage: String,
    padded: Arc<PaddedTexts>,
}

/// A column to read, and what to parse it as, if anything.
type Wanted<'a> = (usize, Option<(&'a Parse, &'a Env)>);

/// The records with more or fewer cells than the header.
#[derive(Clone, Copy, Default)]
struct Ragged {
    count: usize,
    first: Option<RaggedRecord>,
}

#[derive(Clone, Copy)]
struct RaggedRecord {
    start: usize,
    width: usize,
}

impl Ragged {
    fn and(self, later: Self) -> Self {
        Self { count: self.count + later.count, first: self.first.or(later.first) }
    }
}

/// Whether the inside of a JSON string can be read as it stands.
pub(super) fn escapes_only_newlines(inner: &str) -> bool {
    let faulty = |byte: u8, next: u8| (byte == b'\\') & (next != b'n') | (byte < b' ');
    !any_pair(inner.as_bytes(), 1, faulty) && !inner.ends_with(['\\', '\n', '\r'])
}

pub(super) fn read(text: Text, escaped: bool, kind: FileKind, request: &Request) -> Result<Table> {
    let (job, label) = (request.env.job(), request.label);
    let header = header::find(text.as_str(), escaped, kind);
    let mut cursor = Cursor::new(text.as_str(), header.start, header.dialect);
    let mut written: Vec<Arc<str>> = Vec::new();
    if cursor.find_record() {
        let most = job.limits().get(Limit::Columns) as usize;
        cursor.padding = Padding::All;
        let width = cursor
            .record(|index, name| written.extend((index < most).then(|| name.trim_start_matches('\u{feff}').into())));
        job.limit(Limit::Columns, width)?;
    }
    let mut names: Vec<Arc<str>> = written.iter().map(|name| name.trim().into()).collect();
    let blocks = find_blocks(text.as_str(), cursor, header.dialect, request)?;
    let rows = blocks.iter().map(|block| block.rows).sum();
    job.limit(Limit::Rows, rows)?;
    let file = Arc::new(DelimitedFile {
        dialect: header.dialect,
        decimal_mark: header.decimal_mark,
        width: names.len(),
        named_width: names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1),
        stage: format!("reading {label}"),
        padded: request.env.padded_texts.clone(),
        text,
        blocks,
        rows,
    });
    let columns: Vec<_> = (0..names.len()).map(|index| FileColumn::new(file.clone(), index)).collect();
    file.read_hinted(&names, &columns, request)?;
    let mut seen = foldhash::HashSet::default();
    if let Some(name) = names.iter().find(|name| !name.is_empty() && !seen.insert(&***name)) {
        job.warn(Diagnostic::data(format!("{label} has two columns named \"{name}\", and only the last is used")));
    }
    names.truncate(file.named_width);
    let mut table = Table::from_slots(rows, names.into_iter().zip(columns.into_iter().map(FileColumn::into_slot)));
    table.headers = Some(Arc::new(Headers { written, file: label.into(), path: request.path.clone() }));
    Ok(table)
}

fn map_blocks<T: Send, U: Send>(blocks: Vec<T>, f: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    match blocks.len() < BLOCKS_FOR_THREADS {
        true => blocks.into_iter().map(f).collect(),
        false => {
            callout_threads::prepare();
            blocks.into_par_iter().map(f).collect()
        }
    }
}

/// Cuts the text after `cursor` into blocks, and counts their records.
fn find_blocks(text: &str, mut cursor: Cursor, dialect: Dialect, request: &Request) -> Result<Vec<Block>> {
    // A quoted cell may hold line breaks, and then only a walk from the start can tell where records end.
    let quoted = !dialect.escaped && memchr::memchr(b'"', &text.as_bytes()[cursor.at..]).is_some();
    let mut blocks = Vec::new();
    while cursor.find_record() {
        request.env.job().checkpoint()?;
        let (start, mut rows) = (cursor.at, 0);
        if quoted {
            while cursor.at < start + BLOCK_BYTES && cursor.find_record() {
                cursor.record(|_, _| {});
                rows += 1;
            }
        } else {
            cursor.at = text.len().min(start + BLOCK_BYTES);
            cursor.skip_line();
        }
        blocks.push(Block { range: start..cursor.at, rows, is_plain: false });
    }
    if let Some(offset) = cursor.unclosed_quote {
        let message = format!("a quote on line {} of {} is never closed", dialect.line_at(text, offset), request.label);
        return Err(Diagnostic::data(message).with_help("inside a quoted cell, write a quote twice"));
    }
    let count_lines = |Block { range, .. }| {
        if let Some(rows) = dialect.count_full_lines(&text.as_bytes()[range.clone()]) {
            return Block { range, rows, is_plain: true };
        }
        let (mut cursor, mut rows) = (Cursor::new(&text[..range.end], range.start, dialect), 0);
        while cursor.find_record() {
            cursor.skip_line();
            rows += 1;
        }
        Block { range, rows, is_plain: false }
    };
    Ok(if quoted { blocks } else { map_blocks(blocks, count_lines) })
}

impl DelimitedFile {
    fn cursor(&self, block: &Block) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.text.as_str()[..block.range.end], block.range.start, self.dialect);
        cursor.padding = Padding::Of(&self.padded);
        cursor
    }

    /// Where the decimal mark is in doubt, `1.234` depends on the rest of its column.
    fn reads_quickly(&self, parse: &Parse) -> bool {
        let (shown, likely) = self.decimal_marks();
        parse.has_quick_reading() && (*parse != Parse::Number || shown.is_some() || likely == DecimalMark::Point)
    }

    /// Reads the hinted columns in one pass, which also checks each record's width.
    fn read_hinted(&self, names: &[Arc<str>], columns: &[FileColumn], request: &Request) -> Result<()> {
        let (env, label) = (request.env, request.label);
        let hint = |(index, name): (usize, &Arc<str>)| {
            let hints = request.hints.iter().filter(|(field, _)| field.name() == &**name);
            let (_, parse) = hints.min_by_key(|(_, parse)| *parse == Parse::AsIs)?;
            Some((index, self.reads_quickly(parse).then_some((parse, env))))
        };
        let wanted: Vec<Wanted> = names.iter().enumerate().filter_map(hint).collect();
        env.job().budget().admit(self.rows * wanted.len() * size_of::<f64>())?;
        let (read, ragged) = self.scan(&wanted, Some(env.job()));
        env.job().checkpoint()?;
        for ((index, parse), column) in wanted.into_iter().zip(read) {
            match (column, parse) {
                (Some(column), Some((parse, _))) => {
                    columns[index].readings().push((Reading::new(parse, env), Parsed::cleanly(column)))
                }
                (Some(column), None) => drop(columns[index].unparsed.set(self.with_decimal_points(column).into())),
                (None, _) => {}
            }
        }
        if let Ragged { count, first: Some(RaggedRecord { start, width }) } = ragged {
            let (line, expected) = (self.dialect.line_at(self.text.as_str(), start), self.width);
            let cells = if width == 1 { "cell" } else { "cells" };
            let others = if count > 1 { format!(", the first of {count} such rows") } else { String::new() };
            let message = format!("line {line} of {label} has {width} {cells} where the header has {expected}{others}");
            let help = match width > expected {
                true => "the extra cells are ignored; put quotes around a cell that holds the delimiter",
                false => "the missing cells are taken as empty",
            };
            env.job().warn(Diagnostic::data(message).with_help(help));
        }
        Ok(())
    }

    /// A column is `None` if one of its cells has no quick reading, or if the job was cancelled.
    fn scan(&self, wanted: &[Wanted], job: Option<&Job>) -> (Vec<Option<Column>>, Ragged) {
        let mut places = vec![usize::MAX; self.width];
        wanted.iter().enumerate().for_each(|(place, (index, _))| places[*index] = place);
        let mut targets: Vec<_> = wanted.iter().map(|(_, parse)| Target::new(self.rows, *parse)).collect();
        let mut work: Vec<(&Block, Vec<Sink>)> = self.blocks.iter().map(|block| (block, Vec::new())).collect();
        for target in &mut targets {
            let sinks = target
                .split(self.blocks.iter().map(|block| block.rows), self.decimal_mark.unwrap_or(DecimalMark::Point));
            work.iter_mut().zip(sinks).for_each(|((_, all), sink)| all.push(sink));
        }
        let done = AtomicUsize::new(0);
        let results = map_blocks(work, |(block, sinks)| {
            job.map_or(Ok(()), Job::checkpoint).ok()?;
            let result = self.scan_block(block, wanted, &places, sinks);
            if let Some(job) = job.filter(|_| self.blocks.len() >= BLOCKS_FOR_PROGRESS) {
                job.progress(&self.stage, done.fetch_add(1, Ordering::Relaxed) + 1, self.blocks.len());
            }
            Some(result)
        });
        let Some(results) = results.into_iter().collect::<Option<Vec<_>>>() else { return Default::default() };
        let ragged = results.iter().fold(Ragged::default(), |all, (_, one)| all.and(*one));
        let finish =
            |(place, target): (usize, Target)| target.finish(results.iter().map(|(outcomes, _)| &outcomes[place]));
        (targets.into_iter().enumerate().map(finish).collect(), ragged)
    }

    fn scan_block<'a>(
        &'a self,
        block: &Block,
        wanted: &[Wanted],
        places: &[usize],
        mut sinks: Vec<Sink<'_, 'a>>,
    ) -> (Vec<Outcome<'a>>, Ragged) {
        let mut cursor = self.cursor(block);
        let mut ragged = Ragged::default();
        let text = &self.text.as_str()[..block.range.end];
        let mut grid = block.is_plain.then(|| Grid::new(text, self.dialect, self.width)).flatten();
        let mut row = 0;
        while row < block.rows {
            let stretch = grid.as_mut().map_or(Stretch::Irregular(block.rows), |grid| grid.survey(cursor.at));
            let (Stretch::Regular(lines) | Stretch::Irregular(lines)) = stretch;
            if let (Stretch::Regular(_), Some(grid)) = (stretch, &mut grid) {
                for (sink, (column, _)) in sinks.iter_mut().zip(wanted) {
                    grid.read(*column, sink, row, &mut cursor);
                }
                cursor.at = grid.end();
            } else {
                self.walk(&mut cursor, row..row + lines, wanted, places, &mut sinks, &mut ragged);
            }
            row += lines;
        }
        (sinks.into_iter().map(Sink::finish).collect(), ragged)
    }

    /// Reads records of any form, cell by cell.
    fn walk<'a>(
        &self,
        cursor: &mut Cursor<'a>,
        rows: Range<usize>,
        wanted: &[Wanted],
        places: &[usize],
        sinks: &mut [Sink<'_, 'a>],
        ragged: &mut Ragged,
    ) {
        for row in rows {
            cursor.find_record();
            let (start, mut width, mut goes_on, mut spills) = (cursor.at, 0, true, false);
            while goes_on && let Some(place) = places.get(width) {
                let end = read_cell(cursor, sinks.get_mut(*place), row);
                (goes_on, width) = (cursor.pass_cell(end), width + 1);
            }
            if goes_on {
                width += cursor.record(|_, cell| spills |= !cell.is_empty());
            }
            if width < places.len() {
                let missing = sinks.iter_mut().zip(wanted).filter(|(_, (index, _))| *index >= width);
                missing.for_each(|(sink, _)| sink.put(row, "".into()));
            }
            if spills || width < self.named_width {
                *ragged = ragged.and(Ragged { count: 1, first: Some(RaggedRecord { start, width }) });
            }
        }
    }

    /// Expressions take text for a number only if it has a decimal point, so a column of decimal commas gets them.
    fn with_decimal_points(&self, column: Column) -> Column {
        let number = |value: &Value| lenient(value.as_str()?, DecimalMark::Comma);
        let fits = |value: &Value| number(value).or_else(|| missing(value.as_str()?)).is_some();
        let has_comma = |value: &Value| value.as_str().is_some_and(|text| text.contains(','));
        if self.decimal_mark != Some(DecimalMark::Comma)
            || column.map_to_vec(fits).contains(&false)
            || !column.map_to_vec(has_comma).contains(&true)
        {
            return column;
        }
        let respell = |text: &str| text.replace('.', "").replace(',', ".");
        column.map(|value| match (number(value), value.as_str().map(respell)) {
            (Some(number), Some(text)) if text.parse() == Ok(number) => text.into(),
            (Some(number), _) => Value::from(number).to_text().into(),
            (None, _) => value.clone(),
        })
    }
}

/// Gives the cell at the cursor to `sink`, and tells where it ends.
#[inline(always)]
fn read_cell<'a>(cursor: &mut Cursor<'a>, sink: Option<&mut Sink<'_, 'a>>, row: usize) -> usize {
    let (stop, short) = cursor.glance();
    let Some(sink) = sink else { return if cursor.at_bare_cell() { stop } else { cursor.cell().1 } };
    let is_short = short != ShortCell::NONE;
    let mut is_read = is_short;
    if is_short {
        sink.put_short(row, &[short], |_| is_read = false);
    }
    if is_read {
        return stop;
    }
    let (cell, end) = cursor.cell();
    sink.put(row, cell);
    if is_short && end == stop {
        sink.note_short(row, short);
    }
    end
}

impl File for DelimitedFile {
    fn read(&self, index: usize) -> Column {
        let column = self.scan(&[(index, None)], None).0.pop().flatten();
        self.with_decimal_points(column.unwrap_or_else(|| Column::constant(Value::Null, self.rows)))
    }

    fn read_quickly(&self, index: usize, parse: &Parse, env: &Env) -> Result<Option<Column>> {
        let wanted = [(index, Some((parse, env)))];
        let column = self.reads_quickly(parse).then(|| self.scan(&wanted, Some(env.job())).0.pop()?).flatten();
        env.job().checkpoint().map(|()| column)
    }

    fn line_of(&self, _index: usize, mut row: usize) -> Option<usize> {
        let block = self.blocks.iter().find(|block| row.checked_sub(block.rows).map(|later| row = later).is_none())?;
        let mut cursor = self.cursor(block);
        while cursor.find_record() && row > 0 {
            cursor.record(|_, _| {});
            row -= 1;
        }
        Some(self.dialect.line_at(self.text.as_str(), cursor.at))
    }

    fn is_text(&self) -> bool {
        true
    }

    fn decimal_marks(&self) -> (Option<DecimalMark>, DecimalMark) {
        (self.decimal_mark, if self.dialect.delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point })
    }
}
