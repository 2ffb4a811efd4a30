//! Which of a label's places one scan looks at.

use crate::candidates::compass::{HEADINGS, Joints};

/// The headings within `spread` of the label's last one, and then every `stride`th of those within `arc` of it.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub spread: usize,
    pub stride: usize,
    /// Which of each `stride` headings.
    pub phase: usize,
    /// As a share of the whole turn.
    pub arc: f64,
    pub joints: Joints,
    /// Places nearer than this to the target are passed over, where there are others.
    pub standoff: f64,
    /// So are places that run on from another label.
    pub apart: bool,
    /// It takes in the places where a label that may be hidden could be taken for another mark's.
    pub is_last: bool,
}

impl Sample {
    pub const ALL: Self = Self::new(0, 1, Joints::All);

    pub const fn new(spread: usize, stride: usize, joints: Joints) -> Self {
        Self { spread, stride, phase: 0, arc: 1.0, joints, standoff: 0.0, apart: false, is_last: false }
    }

    /// From `focus` outward, so that a good place is found early and cuts the rest short.
    pub fn headings(self, focus: usize) -> impl Iterator<Item = usize> {
        // The sparse headings do not depend on the focus, so that a slight turn of it changes little.
        let (count, phase) = (HEADINGS.div_ceil(self.stride), self.phase % self.stride);
        let nearest = (focus + HEADINGS + self.stride / 2 - phase) % HEADINGS / self.stride;
        let outward =
            |step: usize, count: usize| if step.is_multiple_of(2) { step / 2 } else { count - step.div_ceil(2) };
        let close =
            (0..if self.spread > 0 { 2 * self.spread + 1 } else { 0 }).map(move |step| focus + outward(step, HEADINGS));
        let sparse = (0..(count as f64 * self.arc + 0.5) as usize)
            .map(move |step| (nearest + outward(step, count)) % count * self.stride + phase);
        close.chain(sparse).map(|heading| heading % HEADINGS)
    }
}
