//! Tables from files. A reader finds the rows and the names at once, and a column's cells when they are needed.

mod delimited;
mod json;
pub mod supplied;
mod topojson;

use std::{
    cell::Cell,
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
};

use callout_base::{Cost, Diagnostic, JsonPath, RawJson, Result, Scalar, Scanner, decode};

pub(crate) use self::topojson::{Borders, Extract, Topology};
use crate::{
    Column, Env, Field, Parse, Table,
    parse::{Reading, Subject, number::DecimalMark},
    slot::Slot,
};

/// How a file is laid out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    /// `None` leaves it to the text.
    pub kind: Option<FileKind>,
    /// Where in a JSON value the rows are.
    pub property: Option<Field>,
    /// Set if the JSON is a topology.
    pub extract: Option<Extract>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FileKind {
    Json,
    /// Most likely with this delimiter.
    Delimited(u8),
    /// With exactly this one.
    DelimitedBy(u8),
}

/// What to read, and what the errors call it.
pub(crate) struct Request<'a> {
    pub layout: &'a Layout,
    pub label: &'a str,
    pub path: &'a JsonPath,
    pub hints: &'a [(Field, Parse)],
    pub env: &'a Env,
}

/// A stretch of text that other tables, or the spec, may share.
#[derive(Clone)]
struct Text(Arc<String>, Range<usize>);

impl Text {
    fn new(text: String) -> Self {
        let range = 0..text.len();
        Self(Arc::new(text), range)
    }

    fn as_str(&self) -> &str {
        &self.0[self.1.clone()]
    }
}

impl Request<'_> {
    pub fn read_file(&self, bytes: Vec<u8>) -> Result<Table> {
        const BINARY: [(&[u8], &str); 8] = [
            (b"PK\x03\x04", "a spreadsheet or a zip archive"),
            (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
            (b"\x1f\x8b", "compressed with gzip"),
            (b"PAR1\x15", "a Parquet file"),
            (b"ARROW1\0", "an Arrow file"),
            (b"%PDF-", "a PDF"),
            (b"\x89PNG", "a PNG picture"),
            (b"\xff\xd8\xff", "a JPEG picture"),
        ];
        let not_a_table = |what: &str| {
            Diagnostic::data(format!("{} is {what}", self.label)).with_help("save the table as CSV, TSV or JSON")
        };
        if let Some((_, what)) = BINARY.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Err(not_a_table(what));
        }
        let (text, guess) = decode(bytes, self.label);
        let start = text.trim_start().chars().take(1000).collect::<String>().to_lowercase();
        if start.is_empty() {
            return Err(Diagnostic::data(format!("{} is empty", self.label)));
        } else if start.matches(['\0', char::REPLACEMENT_CHARACTER]).count() * 10 > start.len() {
            return Err(not_a_table("not text"));
        } else if ["<!doctype html", "<html", "<?xml"].iter().any(|tag| start.starts_with(tag)) {
            return Err(not_a_table("a web page or XML"));
        }
        guess.into_iter().for_each(|warning| self.env.job().warn(warning));
        self.read_text(Text::new(text))
    }

    /// Reads a `values`: rows, or a string that holds a whole file.
    pub fn read_inline(&self, raw: &RawJson) -> Result<Table> {
        let (whole, range) = raw.in_context();
        let Some(inner) = raw.as_str().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
            return json::read(Text(whole.clone(), range), self);
        };
        if self.kind(inner) != FileKind::Json && delimited::escapes_only_newlines(inner) {
            return delimited::read(Text(whole.clone(), range.start + 1..range.end - 1), true, self.kind(inner), self);
        }
        match Scanner::new(whole, range.start, self.env.job().limits()).scalar()? {
            Scalar::Text(text) => self.read_text(Text::new(text.into_owned())),
            _ => Ok(Table::default()),
        }
    }

    fn read_text(&self, text: Text) -> Result<Table> {
        self.env.job().keep(text.as_str().len(), Cost { bytes: 1, steps: 0 })?;
        match self.kind(text.as_str()) {
            FileKind::Json => json::read(text, self),
            kind => delimited::read(text, false, kind, self),
        }
    }

    fn kind(&self, text: &str) -> FileKind {
        let looks_like_json =
            || text.trim_start_matches(|char: char| char.is_whitespace()).starts_with(['[', '{', '/', '\\']);
        self.layout.kind.unwrap_or_else(|| if looks_like_json() { FileKind::Json } else { FileKind::Delimited(b',') })
    }
}

/// A file whose rows have been found.
trait File: Send + Sync {
    /// A column as the file has it.
    fn read(&self, index: usize) -> Column;

    /// A column straight from the text, if every cell has a [`Parse::read_quickly`].
    fn read_quickly(&self, _index: usize, _parse: &Parse, _env: &Env) -> Result<Option<Column>> {
        Ok(None)
    }

    fn line_of(&self, index: usize, row: usize) -> Option<usize>;

    /// Whether it has nothing but text.
    fn is_text(&self) -> bool {
        false
    }

    /// The topology whose shapes a column has, if it is that column.
    fn topology(self: Arc<Self>, _index: usize) -> Option<Arc<Topology>> {
        None
    }

    /// The decimal mark that the file shows, and the one that is likely if it shows none.
    fn decimal_marks(&self) -> (Option<DecimalMark>, DecimalMark) {
        (None, DecimalMark::Point)
    }
}

/// A parsed column, with the warnings that go to every job that uses it.
#[derive(Clone)]
struct Parsed {
    column: Arc<Column>,
    doubts: Vec<Diagnostic>,
    fault: Option<Diagnostic>,
}

impl Parsed {
    fn cleanly(column: Column) -> Self {
        Self { column: Arc::new(column), doubts: Vec::new(), fault: None }
    }
}

/// One column of a file, which keeps each reading of it that was asked for.
pub(crate) struct FileColumn {
    file: Arc<dyn File>,
    index: usize,
    unparsed: OnceLock<Arc<Column>>,
    parsed: Mutex<Vec<(Reading, Parsed)>>,
}

impl FileColumn {
    fn new(file: Arc<dyn File>, index: usize) -> Self {
        Self { file, index, unparsed: OnceLock::new(), parsed: Mutex::default() }
    }

    fn into_slot(self) -> Arc<Slot> {
        Slot::in_file(Arc::new(self))
    }

    /// Whether it is known to be text, without reading it.
    pub fn is_text(&self) -> bool {
        self.file.is_text()
    }

    pub fn topology(&self) -> Option<Arc<Topology>> {
        self.file.clone().topology(self.index)
    }

    pub fn unparsed(&self) -> &Arc<Column> {
        // No lock is held while the file is read, since a thread that waits for its helpers may take up other work.
        self.unparsed.get().unwrap_or_else(|| {
            let column = Arc::new(self.file.read(self.index));
            self.unparsed.get_or_init(|| column)
        })
    }

    fn readings(&self) -> MutexGuard<'_, Vec<(Reading, Parsed)>> {
        self.parsed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The whole column parsed, and the warning about the values that could not be.
    pub fn parsed(
        &self,
        field: &str,
        table: &str,
        parse: &Parse,
        env: &Env,
    ) -> Result<(Arc<Column>, Option<Diagnostic>)> {
        let reading = Reading::new(parse, env);
        let known = self.readings().iter().find(|known| known.0 == reading).map(|known| known.1.clone());
        let parsed = match known {
            Some(parsed) => parsed,
            None => {
                let quick = self.file.read_quickly(self.index, parse, env)?;
                let parsed = quick.map_or_else(|| self.parse_with_care(field, table, parse, env), Parsed::cleanly);
                self.readings().push((reading, parsed.clone()));
                parsed
            }
        };
        parsed.doubts.into_iter().for_each(|warning| env.job().warn(warning));
        Ok((parsed.column, parsed.fault))
    }

    fn parse_with_care(&self, field: &str, table: &str, parse: &Parse, env: &Env) -> Parsed {
        let env = &env.scratch();
        let (decimal_mark, likely_mark) = self.file.decimal_marks();
        let line_of = &|row| self.file.line_of(self.index, row);
        let subject = Subject { field, table, decimal_mark, likely_mark, line_of, env, fault: Cell::default() };
        let column = subject.convert(self.unparsed(), parse);
        Parsed { column, doubts: env.job().warnings(), fault: subject.fault.take() }
    }
}
