//! A column that is read or gathered only when somebody asks for it.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::{Column, read::FileColumn};

#[derive(Clone)]
enum Origin {
    Ready(Arc<Column>),
    File(Arc<FileColumn>),
}

/// Some rows of a column. A selection of a selection is one selection, so slots never form chains.
pub(crate) struct Slot {
    origin: Origin,
    rows: Option<Arc<Vec<u32>>>,
    gathered: OnceLock<Arc<Column>>,
}

impl Slot {
    fn new(origin: Origin, rows: Option<Arc<Vec<u32>>>) -> Arc<Self> {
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
        self.rows.as_deref().map(Vec::as_slice)
    }

    /// The same rows of another whole column.
    pub fn over(&self, whole: Arc<Column>) -> Arc<Self> {
        Self::new(Origin::Ready(whole), self.rows.clone())
    }

    pub fn column(&self) -> &Arc<Column> {
        let whole = match &self.origin {
            Origin::Ready(column) => column,
            Origin::File(column) => column.unparsed(),
        };
        match &self.rows {
            Some(rows) => self.gathered.get_or_init(|| Arc::new(whole.take(rows))),
            None => whole,
        }
    }
}

/// Takes the same rows from many slots, composing them once with each earlier selection.
pub(crate) struct Selection {
    rows: Arc<Vec<u32>>,
    composed: HashMap<*const Vec<u32>, Arc<Vec<u32>>>,
}

impl Selection {
    pub fn new(rows: Vec<u32>) -> Self {
        Self { rows: Arc::new(rows), composed: HashMap::default() }
    }

    pub fn of(&mut self, slot: &Slot) -> Arc<Slot> {
        let rows = slot.rows.as_ref().map_or(&self.rows, |earlier| {
            self.composed.entry(Arc::as_ptr(earlier)).or_insert_with(|| {
                Arc::new(self.rows.iter().map(|row| earlier.get(*row as usize).copied().unwrap_or(u32::MAX)).collect())
            })
        });
        Slot::new(slot.origin.clone(), Some(rows.clone()))
    }
}
