//! `lookup`: fields from the row of another table that has the same key.

use std::sync::Arc;

use callout_base::{JsonPath, Node, Object, Read, Result};
use foldhash::HashMap;

use super::{Reader, Step};
use crate::{
    Column, ColumnKind, Env, Field, Parse, Predicate, Source, Table, Value,
    column::{DISTINCT_VALUE, steps_to_find},
    read::FileColumn,
};

#[derive(Debug)]
enum Other {
    Data(Source),
    /// The rows that a selection holds.
    Selection(String, Predicate),
}

#[derive(Debug)]
struct Lookup {
    field: Field,
    other: Other,
    key: (Field, JsonPath),
    /// What is taken, and its new name. No field means the whole row, as an object.
    taken: Vec<(Option<(Field, JsonPath)>, String)>,
    default: Value,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    reader.required("from", |node| node.object(|from| Ok(Arc::new(read_from(from, reader)?) as Arc<dyn Step>)))
}

fn read_from(from: &Object, reader: &Reader) -> Result<Lookup> {
    let placed = |node: &Node| Ok((Field::read(node)?, node.path.clone()));
    let other = match from.get("param").or_else(|| from.get("selection")) {
        Some(node) => {
            Other::Selection(node.string()?, Predicate::Param { name: node.string()?, empty: true, path: node.path })
        }
        None => Other::Data(from.required("data", |node| Source::parse(node, reader.document))?),
    };
    let mut names = reader.given_names()?.into_iter();
    let taken = match (from.optional("fields", |node| node.list(placed))?, &other) {
        (Some(fields), _) => {
            let named = |field: (Field, _)| (Some(field.clone()), names.next().unwrap_or_else(|| field.0.to_string()));
            fields.into_iter().map(named).collect()
        }
        (None, Other::Selection(name, _)) => vec![(None, names.next().unwrap_or_else(|| name.clone()))],
        (None, Other::Data(_)) => {
            let missing = || reader.node.error("a lookup needs \"fields\" in its \"from\", or a name in \"as\"");
            vec![(None, names.next().ok_or_else(missing)?)]
        }
    };
    let default = reader.get("default").map_or(Value::Null, |node| node.value.into());
    Ok(Lookup { field: reader.field("lookup")?, other, key: from.required("key", placed)?, taken, default })
}

impl Lookup {
    /// The keys of both tables. Those that were parsed on one side only would no longer read the same.
    fn keys(&self, table: &Table, other: &Table, env: &Env) -> Result<[Arc<Column>; 2]> {
        let (key, path) = &self.key;
        let parsed_as = |parse: Parse| {
            let quiet = &env.scratch();
            let parsed = |table: &Table, field| table.parse(field, &parse, quiet)?.require(field);
            Ok([parsed(table, &self.field)?, parsed(other, key)?])
        };
        let own = table.require(&self.field)?;
        // Text would be parsed below in any case, so it need not be read as text first.
        let is_text = other.slot(key.name()).and_then(|slot| slot.file_column()).is_some_and(FileColumn::is_text);
        if own.kind() == ColumnKind::Number && is_text {
            return parsed_as(Parse::Number);
        }
        let sides = [own, other.require(key).map_err(|error| error.at(path))?];
        let has = |kind| sides.iter().any(|side| side.kind() == kind);
        if has(ColumnKind::Date) {
            parsed_as(Parse::Date)
        } else if has(ColumnKind::Number) || differ_in_padding(&sides) {
            parsed_as(Parse::Number)
        } else {
            Ok(sides)
        }
    }

    /// For each row of `table`, the last row of `other` whose key reads the same; `u32::MAX` if there is none.
    fn matches(&self, table: &Table, other: &Table, env: &Env) -> Result<Vec<u32>> {
        let sides = self.keys(table, other, env)?;
        env.job().budget().afford(other.len(), DISTINCT_VALUE)?;
        env.job().budget().spend((table.len() + other.len()) * steps_to_find(other.len()))?;
        let mixed = sides.iter().any(|side| side.kind() == ColumnKind::Mixed);
        let plain = |value: &Value| if mixed { value.to_text().into() } else { value.clone() };
        let is_key = |(value, _): &(Value, u32)| value.is_valid() || value.is_null();
        let rows: HashMap<Value, u32> = sides[1].map_to_vec(plain).into_iter().zip(0..).filter(is_key).collect();
        Ok(sides[0].map_to_vec(|value| rows.get(&plain(value)).copied().unwrap_or(u32::MAX)))
    }
}

/// Whether both sides are whole numbers in text, and only one pads them with zeros. Codes for regions often come so.
fn differ_in_padding(sides: &[Arc<Column>; 2]) -> bool {
    /// Longer numbers lose digits as they are parsed.
    const MOST_DIGITS: usize = 15;
    let is_padded = |side: &Column| {
        let mut is_padded = false;
        for value in side.iter().filter(|value| !value.is_null()) {
            let digits = value.as_str().filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()))?;
            is_padded |= digits.len() > 1 && digits.starts_with('0');
            (digits.len() <= MOST_DIGITS).then_some(())?;
        }
        Some(is_padded)
    };
    is_padded(&sides[0]).is_some_and(|first| is_padded(&sides[1]) == Some(!first))
}

impl Step for Lookup {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let other = match &self.other {
            Other::Data(source) => source.load(env, &[])?,
            Other::Selection(name, _) if let Some(rows) = env.selected_rows(name) => rows.clone(),
            Other::Selection(_, selection) => table.filter(&selection.test(table, env)?),
        };
        let rows = self.matches(table, &other, env)?;
        self.taken.iter().try_fold(table.clone(), |result, (field, name)| {
            let slot = match field {
                Some((field, path)) => other.flat_slot(field).map_err(|error| error.at(path))?,
                None => {
                    other.admit_objects(other.len(), env)?;
                    crate::slot::Slot::ready(Arc::new((0..other.len()).map(|row| other.row(row)).collect()))
                }
            };
            let found = Table::from_slots(other.len(), [(name.as_str().into(), slot)]).charged(&table.budget);
            found.afford_taking(rows.len(), 1)?;
            let found = found.take(&rows);
            let Some(column) = found.named(name).filter(|_| !self.default.is_null()) else {
                return Ok(result.with_columns_of(&found));
            };
            let or_default = |(value, row): (Value, &u32)| if *row == u32::MAX { self.default.clone() } else { value };
            Ok(result.with_column(name, column.iter().zip(&rows).map(or_default).collect::<Column>()))
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.taken.iter().map(|(_, name)| name.clone()).collect()
    }
}
