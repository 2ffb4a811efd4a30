//! What a target matched, and why it did not.

use callout_base::Result;

use super::{Scope, Spot};

/// A result, or the reason that the chart has none. Unlike an error, it lets the render go on.
pub type Lookup<T> = std::result::Result<T, String>;

/// Unwraps a [`Lookup`] in a function that returns one inside a `Result`.
macro_rules! found {
    ($lookup:expr) => {
        match $lookup {
            Ok(value) => value,
            Err(reason) => return Ok(Err(reason)),
        }
    };
}
pub(crate) use found;

/// Something that a target asked for and the chart does not show.
#[derive(Clone, Debug)]
pub struct Miss {
    pub reason: String,
    pub rows: Vec<u32>,
}

/// What a target matched, and what it did not.
#[derive(Debug, Default)]
pub struct Found {
    pub spots: Vec<Spot>,
    pub misses: Vec<Miss>,
}

impl Found {
    pub fn miss(reason: impl Into<String>) -> Self {
        Self { spots: Vec::new(), misses: vec![Miss { reason: reason.into(), rows: Vec::new() }] }
    }

    pub fn of(spots: Vec<Spot>) -> Self {
        Self { spots, misses: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.spots.is_empty() && self.misses.is_empty()
    }

    pub fn append(&mut self, mut other: Self) {
        // A million spots are moved, not copied.
        match self.spots.is_empty() {
            true => self.spots = other.spots,
            false => self.spots.append(&mut other.spots),
        }
        self.misses.append(&mut other.misses);
    }

    /// Looks in each view. It is a miss only if no view has the target.
    pub(super) fn in_views(scope: &Scope, mut find: impl FnMut(usize) -> Result<Lookup<Vec<Spot>>>) -> Result<Self> {
        let mut spots = Vec::new();
        let mut reason = None;
        for cell in &scope.cells {
            match find(cell.view)? {
                Ok(found) => spots.extend(found),
                Err(why) => reason = reason.or(Some(why)),
            }
        }
        Ok(if spots.is_empty() { Self::nothing(reason) } else { Self::of(spots) })
    }

    pub(super) fn nothing(reason: Option<String>) -> Self {
        Self::miss(reason.unwrap_or("the chart has no marks".into()))
    }
}
