//! What the recommender takes and gives.

use std::fmt;

use callout_responsive::Recommendation;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::{Costs, Drawing, Options, Result, Rules, Strategy, Warning, pipeline::Run};

/// What [`Renderer::adapt`](crate::Renderer::adapt) may do, and how many results it gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preferences {
    /// The most results to give. The default is 3, and there is always one.
    pub count: usize,
    /// The strategies to do without.
    pub avoid: Vec<Strategy>,
    /// A Cicero `data` query for the rows that may be left out. Without it, none is.
    pub omit: Option<Value>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { count: 3, avoid: Vec::new(), omit: None }
    }
}

impl Preferences {
    pub(crate) fn sized(&self, options: &Options) -> callout_responsive::Preferences {
        let mut sized = callout_responsive::Preferences::new(options.width.unwrap_or_default());
        sized.height = options.height;
        sized.count = self.count;
        sized.avoid = self.avoid.clone();
        sized.omit = self.omit.clone();
        sized
    }
}

/// One way to fit a chart to a size.
///
/// It serializes as an object with `rules`, `strategies`, `costs`, `width`, `height` and `faults`.
pub struct Adaptation {
    recommendation: Recommendation,
    run: Run,
}

impl Adaptation {
    pub(crate) fn new(recommendation: Recommendation, run: Run) -> Self {
        Self { recommendation, run }
    }

    /// The rules that turn the chart into this one.
    pub fn rules(&self) -> Rules {
        Rules::of(&self.recommendation.rules)
    }

    /// The strategies that those rules carry out.
    pub fn strategies(&self) -> &[Strategy] {
        &self.recommendation.strategies
    }

    /// What the result gives up. Lower is better.
    pub fn costs(&self) -> &Costs {
        &self.recommendation.costs
    }

    /// The image's width and height.
    pub fn size(&self) -> (f64, f64) {
        (self.recommendation.width, self.recommendation.height)
    }

    /// What is still wrong with the result, such as text that is cut off. Results with no fault come first.
    pub fn faults(&self) -> &[String] {
        &self.recommendation.faults
    }

    /// What was wrong in the inputs of the search, such as an `omit` that matches no row. All its results share these.
    pub fn warnings(&self) -> Vec<Warning> {
        self.run.warnings()
    }

    /// Draws the result, with the options of the search.
    pub fn draw(&self) -> Result<Drawing> {
        self.run.fork().attempt(|run| run.draw(&run.adopt(&self.recommendation)))
    }
}

impl Serialize for Adaptation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.recommendation.serialize(serializer)
    }
}

impl fmt::Debug for Adaptation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Adaptation").field("strategies", &self.strategies()).finish_non_exhaustive()
    }
}
