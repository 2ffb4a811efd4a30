//! The directions in which a label may leave its target, and the ways that its leader may join it.

use std::sync::LazyLock;

use kurbo::Vec2;

use super::{Label, cost};
use crate::geometry::direction;

pub const HEADINGS: usize = 128;
pub const MAX_JOINTS: usize = 5;

/// Where the leader meets the label.
#[derive(Clone, Copy, Debug)]
pub enum Joint {
    /// The middle of its near end.
    End,
    /// The same, after a bend and a level run of this length.
    Elbow(f64),
    /// Its top or bottom edge, from -1 at the left to 1 at the right.
    Edge(f64),
}

/// Which joints to try.
#[derive(Clone, Copy, Debug)]
pub enum Joints {
    /// Those that hang the label to one side of its leader. They find nearly all of the room that there is.
    Few,
    All,
}

/// A direction in the label's own frame, and the joints that look right with it, each with its cost.
pub struct Heading {
    pub direction: Vec2,
    pub joints: Vec<(Joint, f64)>,
    /// How many of the first joints are [`Joints::Few`].
    pub few: usize,
}

pub static COMPASS: LazyLock<Vec<Heading>> = LazyLock::new(|| (0..HEADINGS).map(Heading::new).collect());

impl Heading {
    fn new(index: usize) -> Self {
        let Vec2 { x, y } = direction(index as f64 * std::f64::consts::TAU / HEADINGS as f64);
        let [x, y] = [x, y].map(|part| if part.abs() < 1e-9 { 0.0 } else { part });
        let (away, run) = (if x < 0.0 { -1.0 } else { 1.0 }, [7.0, 35.0, 12.0][index % 3]);
        // A leader that meets an edge at a shallow angle runs close beside the words.
        let glancing = |is_so: bool| if is_so { cost::GLANCING } else { 0.0 };
        let few = [
            (x.abs() > 0.15, Joint::End, glancing(x.abs() < 0.3)),
            (y.abs() > 0.4, Joint::Edge(away), 2.5 + glancing(y.abs() < 0.85)),
            (y.abs() > 0.25, Joint::Elbow(run), cost::BEND),
        ];
        let rest = [(y.abs() > 0.75, Joint::Edge(0.0), 0.5), (y.abs() > 0.55, Joint::Edge(-away), 1.5)];
        let joints = few.into_iter().chain(rest).filter(|joint| joint.0).map(|(_, joint, cost)| (joint, cost));
        Self { direction: Vec2::new(x, y), joints: joints.collect(), few: few.iter().filter(|joint| joint.0).count() }
    }
}

/// The heading that points most nearly along `vector`.
pub fn heading_of(label: &Label<'_>, vector: Vec2) -> usize {
    let local = label.shape.local(vector.to_point());
    let turns = libm::atan2(local.y, local.x) / std::f64::consts::TAU + 1.0;
    (turns * HEADINGS as f64 + 0.5) as usize % HEADINGS
}
