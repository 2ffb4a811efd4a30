//! Tables in JSON: an array of rows, JSON Lines, or either under a property.

use std::sync::Arc;

use callout_base::{Cost, Diagnostic, ErrorKind, Job, Limit, Limits, Location, Result, Scalar, Scanner};
use foldhash::HashMap;

use super::{File, FileColumn, Request, Text, topojson};
use crate::{Column, Table, Value, column::ColumnBuilder, parse::number};

/// Where one member's value starts in each row that has it.
#[derive(Default)]
struct Places {
    offsets: Vec<u32>,
    /// After each run of rows without the member: an index in `offsets`, and its row.
    resumes: Vec<(u32, u32)>,
    next_row: u32,
}

impl Places {
    #[inline]
    fn add(&mut self, row: u32, offset: u32) {
        if row < self.next_row {
            self.offsets.pop();
        } else if row > self.next_row {
            self.resumes.push((self.offsets.len() as u32, row));
        }
        self.offsets.push(offset);
        self.next_row = row + 1;
    }

    /// Each row that has the member, with the value's offset.
    fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        let (mut resumes, mut next_row) = (self.resumes.iter().peekable(), 0);
        (0..).zip(&self.offsets).map(move |(index, offset)| {
            let row = resumes.next_if(|resume| resume.0 == index).map_or(next_row, |resume| resume.1);
            next_row = row + 1;
            (row as usize, *offset as usize)
        })
    }
}

#[derive(Default)]
struct Index {
    columns: Vec<(Arc<str>, Places)>,
    by_name: HashMap<Arc<str>, usize>,
    rows: usize,
    nested_values: NestedValues,
}

impl Index {
    fn add_row(&mut self, scanner: &mut Scanner, job: &Job) -> Result<()> {
        job.checkpoint()?;
        job.limit(Limit::Rows, self.rows + 1)?;
        let mut likely = 0;
        match scanner.peek() {
            Some(b'{') => scanner.members(|scanner, key| self.add_cell(&key, &mut likely, scanner, job))?,
            _ => self.add_cell("data", &mut likely, scanner, job)?,
        }
        self.rows += 1;
        Ok(())
    }

    /// Rows mostly list their members in one order, so the column after the last one is `likely`.
    #[inline(always)]
    fn add_cell(&mut self, name: &str, likely: &mut usize, scanner: &mut Scanner, job: &Job) -> Result<()> {
        let index = match self.columns.get(*likely) {
            Some((known, _)) if **known == *name => *likely,
            _ => self.column_named(name, job)?,
        };
        *likely = index + 1;
        let (first, start) = (scanner.peek(), scanner.offset());
        self.columns[index].1.add(self.rows as u32, start as u32);
        match first {
            Some(b'{' | b'[') => self.nested_values.check(scanner, job),
            _ => scanner.check_scalar(),
        }
    }

    fn column_named(&mut self, name: &str, job: &Job) -> Result<usize> {
        if let Some(index) = self.by_name.get(name) {
            return Ok(*index);
        }
        job.limit(Limit::Columns, self.columns.len() + 1)?;
        self.by_name.insert(name.into(), self.columns.len());
        self.columns.push((name.into(), Places::default()));
        Ok(self.columns.len() - 1)
    }
}

/// How many nested values a file has shown. Unlike a plain cell, each takes many times its text in memory.
#[derive(Default)]
pub(super) struct NestedValues(usize);

impl NestedValues {
    pub fn count(&mut self, job: &Job) -> Result<()> {
        self.0 += 1;
        job.limit(Limit::NestedValues, self.0)
    }

    /// Moves past a value, and counts all that is in it.
    fn check(&mut self, scanner: &mut Scanner, job: &Job) -> Result<()> {
        self.count(job)?;
        match scanner.peek() {
            Some(b'{') => scanner.members(|scanner, _| self.check(scanner, job)),
            Some(b'[') => scanner.items(|scanner| self.check(scanner, job)),
            _ => scanner.check_scalar(),
        }
    }

    /// The value at the cursor, if it is within the limit.
    pub fn read(&mut self, scanner: &mut Scanner, job: &Job) -> Result<Value> {
        self.check(&mut scanner.clone(), job)?;
        value(scanner)
    }
}

struct JsonFile {
    text: Text,
    index: Index,
    limits: Limits,
}

pub(super) fn read(text: Text, request: &Request) -> Result<Table> {
    let job = request.env.job();
    if u32::try_from(text.1.end).is_err() {
        return Err(Diagnostic::data(format!("{} is too large for JSON; save it as CSV", request.label)));
    }
    if let Some(extract) = &request.layout.extract {
        job.keep(text.1.len(), Cost { bytes: 2, steps: 10 })?;
        let scanner = Scanner::new(&text.0[..text.1.end], text.1.start, job.limits());
        return topojson::read(scanner, extract, request).map_err(|error| in_file(error, request.label));
    }
    let index = find_rows(&text, request).map_err(|error| in_file(error, request.label))?;
    job.keep(index.columns.iter().map(|(_, places)| places.offsets.len()).sum(), Cost { bytes: 6, steps: 10 })?;
    job.budget().afford(index.nested_values.0, Cost { bytes: 56, steps: 40 })?;
    let file = Arc::new(JsonFile { text, index, limits: job.limits().clone() });
    let slot =
        |(index, (name, _)): (usize, &(Arc<str>, _))| (name.clone(), FileColumn::new(file.clone(), index).into_slot());
    Ok(Table::from_slots(file.index.rows, file.index.columns.iter().enumerate().map(slot)))
}

/// Moves an error's place in the file into its message, since its own place will be in the spec.
fn in_file(error: Diagnostic, label: &str) -> Diagnostic {
    let Some(Location { line, column }) = error.location() else { return error };
    let message = format!("{} in {label}, at line {line}, column {column}", error.message());
    let kind = if error.kind() == ErrorKind::Syntax { ErrorKind::Data } else { error.kind() };
    error.help().into_iter().fold(Diagnostic::new(kind, message), Diagnostic::with_help)
}

fn find_rows(text: &Text, request: &Request) -> Result<Index> {
    let job = request.env.job();
    let mut scanner = Scanner::new(&text.0[..text.1.end], text.1.start, job.limits());
    let mut index = Index::default();
    while scanner.peek().is_some() {
        let mut rows = scanner.clone();
        if let Some(property) = &request.layout.property {
            scanner.skip()?;
            rows = property.steps().iter().try_fold(rows, |parent, key| child(parent, key, request.label))?;
        }
        match rows.peek() {
            Some(b'[') => rows.items(|scanner| index.add_row(scanner, job))?,
            Some(b'{') => index.add_row(&mut rows, job)?,
            _ => return Err(rows.expected("a list of rows")),
        }
        if request.layout.property.is_none() {
            scanner = rows;
        }
    }
    Ok(index)
}

fn child<'a>(mut parent: Scanner<'a>, wanted: &str, label: &str) -> Result<Scanner<'a>> {
    const MOST_SUGGESTED: usize = 1000;
    let (mut keys, mut found) = (Vec::new(), None);
    let mut visit = |scanner: &mut Scanner<'a>, key: &str| {
        if key == wanted {
            found = Some(scanner.clone());
        }
        keys.extend((keys.len() < MOST_SUGGESTED).then(|| key.to_owned()));
        scanner.skip()
    };
    let mut indices = 0_usize..;
    match parent.peek() {
        Some(b'[') => parent.items(|scanner| visit(scanner, &indices.next().unwrap_or(0).to_string()))?,
        Some(b'{') => parent.members(|scanner, key| visit(scanner, &key))?,
        _ => {}
    }
    let missing = || Diagnostic::data(format!("no property \"{wanted}\" in {label}"));
    found.ok_or_else(|| missing().suggest(wanted, keys.iter().map(String::as_str)))
}

impl File for JsonFile {
    fn read(&self, index: usize) -> Column {
        let mut builder = ColumnBuilder::default();
        for (row, offset) in self.index.columns[index].1.iter() {
            builder.skip_to(row);
            let mut scanner = Scanner::new(&self.text.0, offset, &self.limits);
            // The text was checked when the rows were found.
            match scanner.peek() {
                Some(b'"') if let Ok(Scalar::Text(text)) = scanner.scalar() => builder.push_text(&text),
                Some(b'-' | b'0'..=b'9') if let Some(number) = scanner.number().and_then(number::plain) => {
                    builder.push_number(number);
                }
                _ => builder.push(value(&mut scanner).unwrap_or_default()),
            }
        }
        builder.skip_to(self.index.rows);
        builder.finish()
    }

    fn line_of(&self, index: usize, row: usize) -> Option<usize> {
        let (_, offset) = self.index.columns[index].1.iter().find(|(known, _)| *known == row)?;
        let line = Location::of(&self.text.0, offset).line;
        self.text.as_str().trim().contains('\n').then_some(line)
    }
}

fn value(scanner: &mut Scanner) -> Result<Value> {
    Ok(match scanner.peek() {
        Some(b'{') => {
            let mut members = Vec::new();
            scanner.members(|scanner, key| value(scanner).map(|member| members.push((key, member))))?;
            Value::object(members)
        }
        Some(b'[') => {
            let mut items = Vec::new();
            scanner.items(|scanner| value(scanner).map(|item| items.push(item)))?;
            items.into()
        }
        _ => match scanner.scalar()? {
            Scalar::Null => Value::Null,
            Scalar::Bool(truth) => truth.into(),
            Scalar::Number(text) => number::plain(text).unwrap_or(f64::NAN).into(),
            Scalar::Text(text) => Value::Text(text.into()),
        },
    })
}
