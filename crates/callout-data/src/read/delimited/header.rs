//! Finds the delimiter and the header from the first lines of a file.

use std::borrow::Cow;

use super::cursor::{Cursor, Dialect};
use crate::{
    parse::number::{DecimalMark, lenient},
    read::FileKind,
};

const SAMPLE_RECORDS: usize = 60;
/// Only this many cells of a sampled record are kept.
const SAMPLE_CELLS: usize = 200;

pub(super) struct Header {
    pub dialect: Dialect,
    /// Where the record with the columns' names starts.
    pub start: usize,
    /// The decimal mark that the first rows show.
    pub decimal_mark: Option<DecimalMark>,
}

struct Record<'a> {
    start: usize,
    cells: Vec<Cow<'a, str>>,
    width: usize,
    /// The width up to the last cell that is not empty.
    filled: usize,
    before_blank_line: bool,
}

struct Sample<'a> {
    dialect: Dialect,
    records: Vec<Record<'a>>,
}

pub(super) fn find(text: &str, escaped: bool, kind: FileKind) -> Header {
    let sample = |delimiter, start| Sample::take(text, start, Dialect { delimiter, escaped });
    let sample = match (declared_delimiter(text, escaped), kind) {
        (Some((delimiter, start)), _) => sample(delimiter, start),
        (None, FileKind::DelimitedBy(delimiter)) => sample(delimiter, 0),
        (None, FileKind::Delimited(_) | FileKind::Json) => {
            let likely = sample(if let FileKind::Delimited(delimiter) = kind { delimiter } else { b',' }, 0);
            let others = b",;\t|".iter().take(if likely.fit() == likely.records.len() { 0 } else { 4 });
            let best = others
                .map(|delimiter| sample(*delimiter, 0))
                .fold(likely, |best, other| if other.fit() > best.fit() { other } else { best });
            if best.is_one_column_of_decimal_commas() { sample(b';', 0) } else { best }
        }
    };
    let records = &sample.records[sample.title_records()..];
    let cells = records.iter().skip(1).flat_map(|record| &record.cells).map(|cell| &**cell);
    // Only a file with another delimiter is likely to have decimal commas, so the others are spared the search.
    let decimal_mark =
        DecimalMark::most_shown(cells.take(if sample.dialect.delimiter == b',' { 0 } else { usize::MAX }));
    Header { dialect: sample.dialect, start: records.first().map_or(text.len(), |record| record.start), decimal_mark }
}

/// Excel's first line, `sep=;`, and where the text after it starts.
fn declared_delimiter(text: &str, escaped: bool) -> Option<(u8, usize)> {
    let [b's', b'e', b'p', b'=', delimiter @ (b',' | b';' | b'\t' | b'|'), next, ..] = *text.as_bytes() else {
        return None;
    };
    Dialect { delimiter, escaped }.line_ends().contains(&next).then_some((delimiter, 5))
}

impl<'a> Sample<'a> {
    fn take(text: &'a str, start: usize, dialect: Dialect) -> Self {
        let mut cursor = Cursor::new(text, start, dialect);
        let mut records = Vec::new();
        while records.len() < SAMPLE_RECORDS && cursor.find_record() {
            let (start, mut cells, mut filled) = (cursor.at, Vec::new(), 0);
            let width = cursor.record(|index, cell| {
                filled = if cell.is_empty() { filled } else { index + 1 };
                cells.extend((index < SAMPLE_CELLS).then_some(cell));
            });
            let end = cursor.at;
            let before_blank_line = cursor.find_record() && cursor.at > end;
            records.push(Record { start, cells, width, filled, before_blank_line });
        }
        Self { dialect, records }
    }

    /// The commonest value of `measure`, and how many records have it.
    fn usual(&self, measure: fn(&Record) -> usize) -> (usize, usize) {
        let count = |value| self.records.iter().filter(|record| measure(record) == value).count();
        let counted = self.records.iter().map(|record| (count(measure(record)), measure(record)));
        counted.max().map_or((0, 0), |(count, value)| (value, count))
    }

    /// How many records this delimiter cuts into the same number of cells, two or more.
    fn fit(&self) -> usize {
        let (width, count) = self.usual(|record| record.width);
        if width > 1 { count } else { 0 }
    }

    fn is_one_column_of_decimal_commas(&self) -> bool {
        let is_number = |record: &Record| lenient(&record.cells.join(","), DecimalMark::Comma).is_some();
        let [first, rest @ ..] = &self.records[..] else { return false };
        first.width == 1 && rest.iter().any(|record| record.width == 2) && rest.iter().all(is_number)
    }

    /// How many records above the header are a title or notes: they are much narrower than the table, or stand apart.
    fn title_records(&self) -> usize {
        let ((width, _), (filled, _)) = (self.usual(|record| record.width), self.usual(|record| record.filled));
        let is_note = |record: &Record| {
            let stands_apart = record.before_blank_line || record.cells[0].starts_with('#');
            2 * record.filled <= filled || record.width != width && record.filled != filled && stands_apart
        };
        let notes = self.records.iter().take_while(|record| is_note(record)).count();
        if notes + 1 < self.records.len() { notes } else { 0 }
    }
}
