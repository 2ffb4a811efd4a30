//! A column that is read or gathered only when somebody asks for it.

use std::sync::{Arc, OnceLock};

use callout_base::Budget;
use foldhash::HashMap;

use crate::{Column, Value, counted::Counted, read::FileColumn};

#[derive(Clone)]
enum Origin {
    Ready(Arc<Column>),
    File(Arc<FileColumn>),
}

/// Some rows of a column. A selection of a selection is one selection, so slots never form chains.
pub(crate) struct Slot {
    origin: Origin,
    rows: Option<Arc<Counted<u32>>>,
    gathered: OnceLock<Arc<Column>>,
}

impl Slot {
    fn new(origin: Origin, rows: Option<Arc<Counted<u32>>>) -> Arc<Self> {
        Arc::new(Self { origin, rows, gathered: OnceLock::new() })
    }

    pub fn ready(column: Arc<Column>) -> Arc<Self> {
        Self::new(Origin::Ready(column), None)
    }

    pub fn in_file(column: Arc<FileColumn>) -> Arc<Self> {
        Self::new(Origin::File(column), None)
    }

    /// The file's column, if this one is still as the file has it.
    pub fn file_column(&self) -> Option<&FileColumn> {
        match &self.origin {
            Origin::File(column) => Some(column),
            Origin::Ready(_) => None,
        }
    }

    /// The whole column from which this one's rows come, unless it lies in a file.
    pub fn ready_column(&self) -> Option<&Column> {
        match &self.origin {
            Origin::Ready(column) => Some(column),
            Origin::File(_) => None,
        }
    }

    /// Which rows of the whole column it has, unless that is all of them.
    pub fn rows(&self) -> Option<&[u32]> {
        self.rows.as_ref().map(|rows| &rows[..])
    }

    /// The same rows of another whole column.
    pub fn over(&self, whole: Arc<Column>) -> Arc<Self> {
        Self::new(Origin::Ready(whole), self.rows.clone())
    }

    /// The column, which is read and gathered at the cost of `budget` the first time.
    pub fn column(&self, budget: &Budget) -> &Arc<Column> {
        let whole = self.whole(budget);
        let Some(rows) = &self.rows else { return whole };
        self.gathered.get_or_init(|| {
            let column = whole.take(rows);
            column.charge(budget);
            budget.spend_anyway(rows.len() * 4);
            Arc::new(column)
        })
    }

    /// The value in one row. It gathers nothing.
    pub fn get(&self, row: usize, budget: &Budget) -> Value {
        let row = self.rows().map_or(row, |rows| rows.get(row).map_or(usize::MAX, |row| *row as usize));
        self.whole(budget).get(row)
    }

    fn whole(&self, budget: &Budget) -> &Arc<Column> {
        let whole = match &self.origin {
            Origin::Ready(column) => column,
            Origin::File(column) => column.unparsed(),
        };
        whole.charge(budget);
        whole
    }

    /// Counts what it holds so far, unless that is counted already.
    pub fn charge(&self, budget: &Budget) {
        self.ready_column().into_iter().for_each(|column| column.charge(budget));
        self.gathered.get().into_iter().for_each(|column| column.charge(budget));
        self.rows.iter().for_each(|rows| rows.charge.once(budget, || size_of_val(&rows[..])));
    }

    /// Whether [`Slot::column`] may have memory to take.
    pub fn is_pending(&self) -> bool {
        self.rows.is_some() && self.gathered.get().is_none()
    }
}

/// Takes the same rows from many slots, composing them once with each earlier selection.
pub(crate) struct Selection {
    rows: Arc<Counted<u32>>,
    composed: HashMap<*const Counted<u32>, Arc<Counted<u32>>>,
}

impl Selection {
    pub fn new(rows: Vec<u32>) -> Self {
        Self { rows: Arc::new(rows.into()), composed: HashMap::default() }
    }

    pub fn of(&mut self, slot: &Slot) -> Arc<Slot> {
        let rows = slot.rows.as_ref().map_or(&self.rows, |earlier| {
            self.composed.entry(Arc::as_ptr(earlier)).or_insert_with(|| {
                let compose = |row: &u32| earlier.get(*row as usize).copied().unwrap_or(u32::MAX);
                Arc::new(self.rows.iter().map(compose).collect::<Vec<_>>().into())
            })
        });
        Slot::new(slot.origin.clone(), Some(rows.clone()))
    }
}
