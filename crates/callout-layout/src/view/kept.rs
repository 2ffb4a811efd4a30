//! Axes and legends that are kept from one layout to the next, which mostly leaves them as they were.

use std::{
    cell::{Cell, RefCell},
    hash::Hash,
};

use callout_base::Result;
use rustc_hash::FxHashMap;

use super::{axes, legends};

/// Nothing is kept until somebody says that there may be another layout.
#[derive(Default)]
pub struct Kept {
    pub is_wanted: Cell<bool>,
    pub(super) axes: Shelf<axes::Site, axes::Inputs, Vec<axes::SetAxis>>,
    pub(super) legends: Shelf<usize, legends::Inputs, Vec<legends::SetLegend>>,
}

/// What was last made for each site, with all that it was made from.
pub(super) struct Shelf<Site, Inputs, Made>(RefCell<FxHashMap<Site, (Inputs, Made)>>);

impl<Site, Inputs, Made> Default for Shelf<Site, Inputs, Made> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<Site: Eq + Hash, Inputs: PartialEq, Made: Clone> Shelf<Site, Inputs, Made> {
    /// What is there if it was made from the same inputs, and else what `make` gives. That is kept if `may_keep`
    /// then says so.
    pub fn get(
        &self,
        site: Site,
        inputs: Inputs,
        make: impl FnOnce() -> Result<Made>,
        may_keep: impl FnOnce() -> bool,
    ) -> Result<Made> {
        if let Some((_, made)) = self.0.borrow().get(&site).filter(|(earlier, _)| *earlier == inputs) {
            return Ok(made.clone());
        }
        let made = make()?;
        if may_keep() {
            self.0.borrow_mut().insert(site, (inputs, made.clone()));
        }
        Ok(made)
    }
}
