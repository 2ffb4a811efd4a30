//! Everything that has been drawn, by what it belongs to.

use std::collections::BTreeMap;

use callout_base::Diagnostic;
use callout_scene::{Group, Node, Role};
use kurbo::Rect;

use super::entries::LooseLabel;
use crate::{
    arrange::{self, Body, Inked, Owner, Settled},
    figure::Figure,
    report::{EffectKind, LabelKind},
    select::{MarkItem, Stage},
    shapes::{Board, Drawn, Instance},
};

#[derive(Default)]
pub struct Outcome {
    /// The instances of each annotation.
    pub instances: Vec<Vec<Instance>>,
    pub moved_text: MovedText,
    /// The nodes of direct legends, by their legend's index.
    pub legends: BTreeMap<usize, Vec<Node>>,
    /// Where the labels went that belong to no annotation.
    pub labels: BTreeMap<Owner, LooseLabel>,
}

impl Outcome {
    /// Draws a label that has its place, and hands it to its owner.
    pub fn add(&mut self, board: &Board, settled: Settled) {
        let stage = board.stage;
        let inked = arrange::ink(board, &settled.label, &settled.placement);
        let Settled { label, placement } = settled;
        match (label.owner, &label.body) {
            (Owner::Note { note, instance, slot }, body) => {
                let instance = &mut self.instances[note][instance];
                if let Some(trouble) = placement.trouble {
                    instance.flag(placement.status(), trouble.reason());
                }
                let Some(figure) = placement.figure() else { return };
                instance.text_is_key |= placement.is_key && slot == 0;
                let is_on_own_rule =
                    placement.is_stem && instance.extend_rule(placement.leader[0], placement.leader[1]);
                if label.preferences.is_connected {
                    instance.way = placement.leader.try_into().ok();
                } else if placement.leader.len() > 1 && !is_on_own_rule {
                    let line = Figure::Line(placement.leader);
                    instance.drawn.push(Drawn::new(EffectKind::Connector, None, line, inked.leader));
                }
                let is_badge = matches!(body, Body::Badge(_));
                let kind = if is_badge { EffectKind::Glyph } else { EffectKind::Text };
                let words = (!is_badge).then(|| instance.texts[slot].whole.clone());
                instance.drawn.push(Drawn { words, ..Drawn::new(kind, Some(slot), figure, inked.body) });
            }
            (Owner::Legend { legend, entry, .. }, _) => {
                self.legends.entry(legend).or_default().extend(inked.body.into_iter().chain(inked.leader));
                let loose = LooseLabel::of_legend(stage, &label, legend, entry);
                self.labels.insert(label.owner, LooseLabel { placement, ..loose });
            }
            (Owner::Mark(of), _) => {
                self.moved_text.set(stage, of, inked, placement.figure());
                self.labels.insert(label.owner, LooseLabel { placement, ..LooseLabel::of_mark(stage, &label, of) });
            }
        }
    }

    /// Takes an item of a text mark out of the picture.
    pub fn leave_out(&mut self, stage: &Stage, of: MarkItem) {
        self.moved_text.set(stage, of, Inked::default(), None);
    }

    /// Warns of the names of direct legends, and the items of text marks, that found no room.
    pub fn warn_of_labels(&self, stage: &Stage) {
        let mut hidden: BTreeMap<usize, usize> = BTreeMap::new();
        for label in self.labels.values().filter(|label| label.placement.trouble.is_some()) {
            match label.kind {
                LabelKind::Legend => {
                    stage
                        .job
                        .warn(Diagnostic::spec(format!("the direct legend has no free room for \"{}\"", label.words)));
                }
                LabelKind::Mark => *hidden.entry(label.mark).or_default() += 1,
            }
        }
        for (mark, hidden) in hidden {
            let all = stage.all_items(mark).len();
            let message = format!("{hidden} of {all} labels of a text mark are hidden: there is no free room");
            stage.job.warn(Diagnostic::spec(message).at(&stage.chart.marks[mark].path));
        }
    }
}

/// The new nodes of the text marks' leaves.
#[derive(Default)]
pub struct MovedText {
    /// By their mark and leaf.
    nodes: BTreeMap<(usize, usize), Group>,
    /// The box around the moved labels.
    pub bounds: Option<Rect>,
}

impl MovedText {
    fn set(&mut self, stage: &Stage, of: MarkItem, inked: Inked, figure: Option<Figure>) {
        let item = stage.item(of);
        let Some(leaf) = stage.leaf(of.mark, &item) else { return };
        let nodes = inked.leader.into_iter().chain(inked.body).collect();
        self.nodes.insert((of.mark, item.leaf), Group::new(Role::None, nodes).at(-leaf.transform.translation()));
        self.bounds = callout_scene::union(self.bounds.into_iter().chain(figure.map(|figure| figure.bounds())));
    }

    /// Puts a moved label in the place of its leaf.
    pub fn apply(&mut self, mark: usize, leaf: usize, node: &mut Node, mut change: impl FnMut(&mut Node)) {
        let Some(mut group) = self.nodes.remove(&(mark, leaf)) else { return change(node) };
        group.children.iter_mut().for_each(change);
        *node = group.into();
    }
}
