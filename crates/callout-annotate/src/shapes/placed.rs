//! The labels that have their places, each with what it labels.

use std::cell::OnceCell;

use kurbo::Rect;
use rstar::RTree;

use crate::boxed::{Boxed, boxed, envelope};

/// So few labels are searched faster one by one than through a tree.
const FEW: usize = 64;

/// The box of a label, and that of what it labels.
#[derive(Clone, Copy)]
pub struct Labelled {
    pub label: Rect,
    pub target: Rect,
}

#[derive(Default)]
pub struct Placed {
    all: Vec<Labelled>,
    /// Built when many labels are first searched.
    tree: OnceCell<RTree<Boxed<Labelled>>>,
}

impl Placed {
    pub fn add(&mut self, labelled: Labelled) {
        if labelled.label.is_nan() {
            return;
        }
        if let Some(tree) = self.tree.get_mut() {
            tree.insert(boxed(labelled.label, labelled));
        }
        self.all.push(labelled);
    }

    /// Whether `test` holds for any label that touches `rect`.
    pub fn any_at(&self, rect: Rect, test: impl Fn(&Labelled) -> bool) -> bool {
        let is_wanted = |it: &Labelled| it.label.overlaps(rect) && test(it);
        if self.all.len() <= FEW {
            return self.all.iter().any(is_wanted);
        }
        let tree = self.tree.get_or_init(|| RTree::bulk_load(self.all.iter().map(|it| boxed(it.label, *it)).collect()));
        tree.locate_in_envelope_intersecting(envelope(rect)).any(|entry| is_wanted(&entry.data))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_found_among_few_and_among_many() {
        let at = |index: usize| Rect::from_origin_size((20.0 * index as f64, 0.0), (10.0, 10.0));
        let mut placed = Placed::default();
        for index in 0..3 * FEW {
            assert!(!placed.any_at(at(index), |_| true));
            placed.add(Labelled { label: at(index), target: at(index + 1) });
            assert!(placed.any_at(at(index), |it| it.target == at(index + 1)));
            assert!(placed.any_at(at(0), |_| true) && !placed.any_at(at(0), |_| false));
        }
    }
}
