//! Named columns of one length.

use std::{fmt, sync::Arc};

use callout_base::{Budget, Cost, Diagnostic, Limit, Result};
use foldhash::{HashMap, HashSet};

use crate::{
    Column, Env, Field, Value,
    column::ColumnBuilder,
    counted::Counted,
    field::descend,
    headers::Headers,
    slot::{Selection, Slot},
    transform::Tally,
};

/// A column's place in one table.
const SLOT: Cost = Cost { bytes: 100, steps: 60 };

/// A table, stored by column. Clones share the columns, and a column is read or gathered when it is first used.
#[derive(Clone, Default)]
pub struct Table {
    len: usize,
    label: Option<Arc<str>>,
    pub(crate) headers: Option<Arc<Headers>>,
    pub(crate) tally: Tally,
    slots: Arc<Counted<(Arc<str>, Arc<Slot>)>>,
    /// It pays for the columns, and for those of the tables that are made from this one.
    pub(crate) budget: Budget,
}

impl Table {
    /// A table as long as its longest column; shorter ones end in nulls. Of two with one name, the later stays.
    pub fn from_columns<N: Into<Arc<str>>, C: Into<Arc<Column>>>(columns: impl IntoIterator<Item = (N, C)>) -> Self {
        let columns: Vec<(Arc<str>, Arc<Column>)> =
            columns.into_iter().map(|(name, column)| (name.into(), column.into())).collect();
        let len = columns.iter().map(|(_, column)| column.len()).max().unwrap_or(0);
        Self::from_slots(len, columns.into_iter().map(|(name, column)| (name, Slot::ready(fit(column, len)))))
    }

    pub(crate) fn from_slots(len: usize, named: impl IntoIterator<Item = (Arc<str>, Arc<Slot>)>) -> Self {
        let mut places = HashMap::default();
        let mut slots: Vec<(Arc<str>, Arc<Slot>)> = Vec::new();
        for (name, slot) in named {
            let place = *places.entry(name.clone()).or_insert(slots.len());
            match slots.get_mut(place) {
                Some(earlier) => earlier.1 = slot,
                None => slots.push((name, slot)),
            }
        }
        Self { len, slots: Arc::new(slots.into()), ..Self::default() }
    }

    /// A table of objects. As in Vega, a row that is no object becomes the field `data`.
    pub fn from_rows(rows: impl IntoIterator<Item = Value>) -> Self {
        let mut places: HashMap<Arc<str>, usize> = HashMap::default();
        let mut columns: Vec<(Arc<str>, ColumnBuilder)> = Vec::new();
        let mut len = 0;
        for row in rows {
            let members = match row {
                Value::Object(members) => members,
                other => [("data".into(), other)].into(),
            };
            for (name, value) in members.iter() {
                let place = *places.entry(name.clone()).or_insert(columns.len());
                if place == columns.len() {
                    columns.push((name.clone(), ColumnBuilder::default()));
                }
                let builder = &mut columns[place].1;
                if builder.len() <= len {
                    builder.skip_to(len);
                    builder.push(value.clone());
                }
            }
            len += 1;
        }
        let finish = |(name, mut builder): (Arc<str>, ColumnBuilder)| {
            builder.skip_to(len);
            (name, Slot::ready(Arc::new(builder.finish())))
        };
        Self::from_slots(len, columns.into_iter().map(finish))
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn has_label(&self) -> bool {
        self.label.is_some()
    }

    /// The columns' names, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.slots.iter().map(|(name, _)| &**name)
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = (&str, &Slot)> {
        self.slots.iter().map(|(name, slot)| (&**name, &**slot))
    }

    pub(crate) fn slot(&self, name: &str) -> Option<&Arc<Slot>> {
        // Headers lose their padding when they are read, but a spec that was written for Vega names them with it.
        let find = |name: &str| self.slots.iter().find(|(known, _)| **known == *name).map(|(_, slot)| slot);
        find(name).or_else(|| find(name.trim()))
    }

    /// The column of a field such as `"price"`. For `"a.b"`, that is the column of that name, or else the values
    /// nested in `a`.
    pub fn column(&self, field: impl Into<Field>) -> Option<Arc<Column>> {
        let field = field.into();
        self.named(field.name()).or_else(|| {
            let (first, rest) = field.steps().split_first()?;
            let nested = self.named(first)?.map(|value| descend(value, rest));
            nested.charge(&self.budget);
            self.budget.spend_anyway(self.len * 10);
            Some(Arc::new(nested))
        })
    }

    /// The slot of `field`, which stays unread if the field is a column of its own.
    pub(crate) fn flat_slot(&self, field: &Field) -> Result<Arc<Slot>> {
        self.slot(field.name()).map_or_else(|| self.require(field).map(Slot::ready), |slot| Ok(slot.clone()))
    }

    /// This table with `column` added, or in place of the one with that name. It is cut or padded to fit.
    #[must_use]
    pub fn with_column(&self, name: &str, column: impl Into<Arc<Column>>) -> Self {
        self.with_slot(name, Slot::ready(fit(column.into(), self.len)))
    }

    pub(crate) fn with_slot(&self, name: &str, slot: Arc<Slot>) -> Self {
        let mut table = self.clone();
        slot.charge(&self.budget);
        self.budget.spend_anyway(self.slots.len() * 20);
        let slots = Arc::make_mut(&mut table.slots).edit();
        match slots.iter_mut().find(|(known, _)| **known == *name) {
            Some(earlier) => earlier.1 = slot,
            None => slots.push((name.into(), slot)),
        }
        table
    }

    /// This table with the columns of `other`, which is as long.
    pub(crate) fn with_columns_of(&self, other: &Self) -> Self {
        let slots = self.slots.iter().chain(other.slots.iter()).cloned();
        let joined =
            Self { label: self.label.clone(), headers: self.headers.clone(), ..Self::from_slots(self.len, slots) };
        joined.charged(&self.budget)
    }

    /// Refuses to make this many objects with [`Table::row`].
    pub(crate) fn admit_objects(&self, rows: usize, env: &Env) -> Result<()> {
        let members = rows.saturating_mul(self.slots.len());
        env.job().limit(Limit::NestedValues, members)?;
        env.job().budget().afford(members + rows, Cost { bytes: 56, steps: 40 })
    }

    /// One row as an object. This reads every column.
    pub fn row(&self, row: usize) -> Value {
        Value::Object(self.slots.iter().map(|(name, slot)| (name.clone(), slot.get(row, &self.budget))).collect())
    }
}

#[doc(hidden)]
impl Table {
    /// A table of `len` rows with no columns.
    pub fn with_len(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    /// What errors call this table, such as its file's name.
    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or("the data")
    }

    /// Sets what errors call this table.
    #[must_use]
    pub fn with_label(self, label: &str) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Whether [`Table::column`] would find `field`. This reads nothing.
    pub fn has(&self, field: &Field) -> bool {
        self.slot(field.name()).or_else(|| self.slot(&field.steps()[0])).is_some()
    }

    /// The column with exactly this name.
    pub fn named(&self, name: &str) -> Option<Arc<Column>> {
        self.slot(name).map(|slot| slot.column(&self.budget).clone())
    }

    /// As [`Table::column`], with an error that names the nearest field. A table with no rows has every field.
    pub fn require(&self, field: &Field) -> Result<Arc<Column>> {
        self.admit_column(field.name())?;
        match self.column(field) {
            Some(column) => self.budget.admit(0).map(|()| column),
            None if self.is_empty() => Ok(Arc::new(Column::from_numbers(Vec::new()))),
            None => Err(self.no_field(field.name())),
        }
    }

    /// Refuses the memory of a column that has yet to be gathered.
    pub(crate) fn admit_column(&self, name: &str) -> Result<()> {
        let is_pending = self.slot(name).is_some_and(|slot| slot.is_pending());
        self.budget.admit(if is_pending { self.len * size_of::<f64>() } else { 0 })
    }

    /// This table, with its memory counted in `budget` from now on.
    #[must_use]
    pub fn charged(mut self, budget: &Budget) -> Self {
        self.budget = budget.clone();
        self.slots.charge.once(budget, || self.slots.len() * SLOT.bytes);
        self.slots.iter().for_each(|(_, slot)| slot.charge(budget));
        budget.spend_anyway(self.slots.len() * SLOT.steps);
        self
    }

    /// Refuses to [take](Table::take) so many rows in all, for so many tables.
    pub fn afford_taking(&self, rows: usize, tables: usize) -> Result<()> {
        // Columns that have had different rows taken each get a list of their own.
        let lists: HashSet<_> = self.slots.iter().filter_map(|(_, slot)| slot.rows().map(<[u32]>::as_ptr)).collect();
        self.budget.afford(rows.saturating_mul(lists.len() + 1), Cost { bytes: size_of::<u32>(), steps: 2 })?;
        self.budget.afford(tables.saturating_mul(self.slots.len()), SLOT)
    }

    /// The error for a field that is not here.
    pub fn no_field(&self, name: &str) -> Diagnostic {
        const MOST_LISTED: usize = 12;
        let mut listed: Vec<_> = self.names().take(MOST_LISTED).map(|name| format!("{name:.60}")).collect();
        listed.extend((self.slots.len() > MOST_LISTED).then(|| "...".to_owned()));
        let help = match listed.is_empty() {
            true => "it has no fields".to_owned(),
            false => format!("its fields are {}", listed.join(", ")),
        };
        Diagnostic::spec(format!("no field \"{name}\" in {}", self.label())).with_help(help).suggest(name, self.names())
    }

    /// The given rows, in that order; repeats are allowed, and a row past the end is all null.
    #[must_use]
    pub fn take(&self, rows: &[u32]) -> Self {
        let mut selection = Selection::new(rows.to_vec());
        let slots = self.slots.iter().map(|(name, slot)| (name.clone(), selection.of(slot)));
        let slots = Arc::new(slots.collect::<Vec<_>>().into());
        Self { len: rows.len(), slots, ..self.clone() }.charged(&self.budget)
    }

    /// The rows for which `keep` is true.
    #[must_use]
    pub fn filter(&self, keep: &[bool]) -> Self {
        if keep.len() == self.len && keep.iter().all(|keep| *keep) {
            return self.clone();
        }
        self.take(&(0..).zip(keep).filter_map(|(row, keep)| keep.then_some(row)).collect::<Vec<u32>>())
    }
}

fn fit(column: Arc<Column>, len: usize) -> Arc<Column> {
    if column.len() == len { column } else { Arc::new(column.take(&(0..len as u32).collect::<Vec<_>>())) }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("len", &self.len).field("names", &self.names().collect::<Vec<_>>()).finish()
    }
}
