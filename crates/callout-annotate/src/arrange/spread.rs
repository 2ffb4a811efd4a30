//! Moves boxes apart along one line, in their order, as little as it takes.

/// One box along the line.
#[derive(Clone, Copy)]
pub struct Slot {
    /// Where its middle would like to be.
    pub wanted: f64,
    pub length: f64,
}

/// Boxes that touch, and move as one.
#[derive(Clone, Copy)]
struct Run {
    count: usize,
    /// The sum of the starts that its boxes would each like for the run.
    wanted_starts: f64,
    length: f64,
}

impl Run {
    /// It is centered on what its boxes want, as far as `low` and `high` allow.
    fn start(self, low: f64, high: f64) -> f64 {
        (self.wanted_starts / self.count as f64).min(high - self.length).max(low)
    }

    fn followed_by(self, next: Self) -> Self {
        Self {
            count: self.count + next.count,
            wanted_starts: self.wanted_starts + next.wanted_starts - next.count as f64 * self.length,
            length: self.length + next.length,
        }
    }
}

/// The middles of `slots`, which must be sorted. They stay between `low` and `high` if they fit there.
pub fn spread(slots: &[Slot], low: f64, high: f64) -> Vec<f64> {
    let mut runs: Vec<Run> = Vec::new();
    for slot in slots {
        let mut run = Run { count: 1, wanted_starts: slot.wanted - slot.length / 2.0, length: slot.length };
        while let Some(before) = runs.pop_if(|before| before.start(low, high) + before.length > run.start(low, high)) {
            run = before.followed_by(run);
        }
        runs.push(run);
    }
    let mut middles = Vec::with_capacity(slots.len());
    for run in runs {
        let mut start = run.start(low, high);
        for slot in &slots[middles.len()..middles.len() + run.count] {
            middles.push(start + slot.length / 2.0);
            start += slot.length;
        }
    }
    middles
}
