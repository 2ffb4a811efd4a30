//! What one label has found out about its places. None of it depends on other labels, so it lasts the whole search.

use crate::candidates::Spot;
use crate::candidates::compass::HEADINGS;
use crate::candidates::survey::Survey;

/// Enough for a label that finds its place at once.
const FIRST_SURVEYS: usize = 24;

/// What is read of a heading before any work is spent on it. It is small, so that all of a label's stay in the cache.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The flow that each pixel of the ray cuts; NaN until it is known.
    pub cut: f32,
    /// For each choice of joints, no station before this one is open.
    pub first_hope: [u8; 2],
    /// One more than the index of its survey; zero when it has none yet.
    slot: u8,
}

pub struct Options {
    /// Cheapest first.
    pub listed: Vec<Spot>,
    /// One for each heading, or none while no ray has been tried.
    summaries: Vec<Summary>,
    surveys: Vec<Survey>,
}

impl Options {
    pub fn new(listed: Vec<Spot>) -> Self {
        Self { listed, summaries: Vec::new(), surveys: Vec::new() }
    }

    #[inline]
    pub fn summary(&mut self, heading: usize) -> &mut Summary {
        if self.summaries.is_empty() {
            self.summaries = vec![Summary { cut: f32::NAN, first_hope: [0; 2], slot: 0 }; HEADINGS];
        }
        &mut self.summaries[heading]
    }

    #[inline]
    pub fn survey(&mut self, heading: usize) -> &mut Survey {
        if self.summary(heading).slot == 0 {
            // Growing in small steps would copy them again and again.
            if self.surveys.len() == self.surveys.capacity() {
                let more = if self.surveys.is_empty() { FIRST_SURVEYS } else { HEADINGS - FIRST_SURVEYS };
                self.surveys.reserve_exact(more);
            }
            self.surveys.push(Survey::default());
            self.summaries[heading].slot = self.surveys.len() as u8;
        }
        &mut self.surveys[usize::from(self.summaries[heading].slot) - 1]
    }

    /// Reads what is known of `headings` all at once, so that the waits for memory overlap.
    #[inline]
    pub fn warm(&self, headings: impl Iterator<Item = usize>) {
        let slots = headings.filter_map(|heading| self.summaries.get(heading)).map(|summary| usize::from(summary.slot));
        let surveys = slots.filter_map(|slot| self.surveys.get(slot.saturating_sub(1)));
        std::hint::black_box(surveys.fold(0, |sum, survey| sum ^ survey.open[0]));
    }

    /// Frees the memory of what is known about rays.
    pub fn forget(&mut self) {
        (self.summaries, self.surveys) = (Vec::new(), Vec::new());
    }
}
