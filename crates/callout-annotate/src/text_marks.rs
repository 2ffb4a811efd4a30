//! Text marks with `"placement": "auto"`.

use std::collections::{BTreeMap, HashMap};

use callout_base::{Diagnostic, Limit, Result};
use callout_scene::{Group, Halo, Node, Role, Stroke};
use kurbo::{Rect, Vec2};

use crate::{
    LabelKind,
    board::Board,
    effect::{
        block::Ground,
        leader,
        subject::{Kind, Subject},
    },
    entries::Landed,
    figure::Figure,
    grammar::Anchor,
    instance::Instance,
    label::{Content, Label, Landing},
    look::{ink_on_mark, over},
    stage::MarkItem,
    target::{Spot, pixel_of},
};

/// The labels of all such marks. Each belongs to the item of another layer that stands at its position.
pub fn labels(board: &Board) -> Result<Vec<Label>> {
    let (stage, mut labels) = (board.stage, Vec::new());
    for (index, mark) in stage.chart.marks.iter().enumerate().filter(|(_, mark)| mark.auto_placement) {
        stage
            .job
            .limit(Limit::AnnotationInstances, labels.len() + stage.all_items(index).len())
            .map_err(|e| e.at(&mark.path))?;
        let mut owners: HashMap<_, Option<MarkItem>> =
            stage.items(index).map(|(_, item)| (pixel_of(item.anchor), None)).collect();
        let mut others: Vec<_> = (0..stage.chart.marks.len())
            .filter(|other| stage.chart.marks[*other].view == mark.view && !stage.is_accessory(*other))
            .collect();
        others.sort_by_key(|other| stage.is_path(*other));
        for (of, item) in others.into_iter().flat_map(|other| stage.items(other)) {
            if let Some(owner) = owners.get_mut(&pixel_of(item.anchor)) {
                owner.get_or_insert(of);
            }
        }
        for (of, item) in stage.items(index) {
            let Some(Node::Text(text)) = stage.leaf(index, &item).map(|leaf| leaf.node) else { continue };
            let size = text.local_box(stage.fonts).size();
            if size.width == 0.0 || text.style.opacity <= 0.0 {
                continue;
            }
            let subject = match owners[&pixel_of(item.anchor)] {
                Some(owner) => Subject::of_spot(stage, &Spot::of_item(stage, owner)),
                None => Subject { figure: Figure::Point(item.anchor), kind: Kind::Plain },
            };
            let instance = Instance { view: mark.view, is_label: true, ..Instance::default() };
            let mut wish = subject.wish(board, &instance, Anchor::Auto, None);
            wish.angle = text.angle.to_radians();
            subject.settle(board, &mut wish, size);
            labels.push(Label { wish, shift: Vec2::ZERO, content: Content::Mark { of, size, subject } });
        }
    }
    Ok(labels)
}

/// The new nodes of the text marks' leaves.
#[derive(Default)]
pub struct Moves {
    nodes: BTreeMap<(usize, usize), Vec<Node>>,
    /// For each mark, how many of its labels found no room.
    hidden: BTreeMap<usize, usize>,
    /// The box around the moved labels.
    pub bounds: Option<Rect>,
}

impl Moves {
    /// Moves an item to where it landed, and gives its entry in the report.
    pub fn set(&mut self, board: &mut Board, of: MarkItem, subject: &Subject, landing: Landing) -> Option<Landed> {
        let (stage, item) = (board.stage, board.stage.item(of));
        let Some((Node::Text(text), transform)) = stage.leaf(of.mark, &item).map(|leaf| (leaf.node, leaf.transform))
        else {
            return None;
        };
        let landed =
            Landed::new(LabelKind::Mark, of.mark, &text.lines.join("\n"), &landing).with_rows(stage.source_rows(of));
        let nodes = self.nodes.entry((of.mark, item.leaf)).or_default();
        let Some(rect) = landing.rect else {
            *self.hidden.entry(of.mark).or_default() += 1;
            return Some(landed);
        };
        let (mut text, to_local, paper) = (text.clone(), transform.inverse(), board.paper_at(rect.center()));
        text.position += to_local * rect.center() - text.transform() * text.local_box(stage.fonts).center();
        match subject.holder_color(board).filter(|_| landing.inside) {
            Some(mark) => text.style.fill = Some(ink_on_mark(over(mark, paper)).into()),
            None if landing.ground != Ground::Clear => text.halo = Some(Halo { color: paper, radius: 1.5 }),
            None => {}
        }
        let stroke = Stroke::new(board.theme.tone(leader::FINE.0), leader::FINE.1);
        let line = leader::draw(board, &landing.leader, &subject.figure, stroke, 1.0);
        if !line.is_empty() {
            nodes.push(Group::new(Role::None, line).at(to_local.translation()).into());
        }
        nodes.push(Node::Text(text));
        board.occupy_box(rect, landing.angle);
        let bounds = Figure::turned(rect, landing.angle).bounds();
        self.bounds = Some(self.bounds.map_or(bounds, |all| all.union(bounds)));
        Some(landed)
    }

    pub fn warn(&self, board: &Board) {
        for (mark, hidden) in &self.hidden {
            let message = format!(
                "{hidden} of {} labels of a text mark are hidden: there is no free room",
                board.stage.all_items(*mark).len()
            );
            board.stage.job.warn(Diagnostic::spec(message).at(&board.stage.chart.marks[*mark].path));
        }
    }

    /// Puts a moved label in the place of its leaf.
    pub fn apply(&mut self, mark: usize, leaf: usize, node: &mut Node, mut change: impl FnMut(&mut Node)) {
        let Some(mut nodes) = self.nodes.remove(&(mark, leaf)) else { return change(node) };
        nodes.iter_mut().for_each(change);
        *node = Group::new(Role::None, nodes).into();
    }
}
