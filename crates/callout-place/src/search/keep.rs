//! Giving labels the places that they had in an earlier picture.

use super::Cancelled;
use super::solver::Solver;
use crate::Earlier;
use crate::candidates::{Spot, earlier};

impl Solver<'_> {
    /// Puts back each label of `group` that can stay, and marks it as kept.
    pub fn keep(&mut self, group: &[usize]) -> Result<(), Cancelled> {
        // Those that need not shift at all go first, so that none that does can take their room.
        self.each(group, |solver, label| solver.put_back(label, 1))?;
        self.each(group, |solver, label| solver.put_back(label, usize::MAX))
    }

    /// Takes the first free one of the `tries` places that are nearest to its earlier one.
    fn put_back(&mut self, index: usize, tries: usize) {
        let label = self.labels[index];
        let (Some(Earlier::At(center)), None) = (label.request.earlier, self.states[index].spot) else { return };
        let near = earlier::spots_near(label, &self.options[index].listed, center);
        let fitting = near.into_iter().take(tries).filter(|spot| label.fits(&spot.frame));
        let allowed = fitting.filter_map(|spot| label.finish(spot).map(|_| spot));
        let mut free = allowed.filter(|spot| self.has_room(index, spot));
        let Some(nearest) = free.next() else { return };

        // A label that a new point has made mistakable takes a leader, if it can without going far.
        let spot = match nearest.is_mistakable {
            true if tries == 1 => return,
            true => free.find(|spot| !spot.is_mistakable).unwrap_or(nearest),
            false => nearest,
        };
        self.put(index, Some(spot));
        self.states[index].kept = true;
        self.states[index].ideal = spot.cost;
    }

    /// Two labels that just clear each other may do so only as one of them measures it, so either one's word is taken.
    fn has_room(&mut self, label: usize, spot: &Spot) -> bool {
        let mut others = self.in_the_way(label, spot).peekable();
        if others.peek().is_none() {
            return true;
        }
        self.put(label, Some(*spot));
        let is_clear = |other: usize| {
            self.states[other].spot.is_some_and(|own| self.in_the_way(other, &own).all(|near| near != label))
        };
        let has_room = others.all(is_clear);
        self.put(label, None);
        has_room
    }
}
