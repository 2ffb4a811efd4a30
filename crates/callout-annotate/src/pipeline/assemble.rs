//! Puts what was drawn into the scene.

use callout_base::{Budget, Result};
use callout_scene::{Group, Meta, Node, Role};
use kurbo::{Rect, Vec2};

use super::reading_order;
use crate::{
    grammar::Note,
    report::EffectKind,
    select::Stage,
    shapes::{Instance, Lens},
};

/// The annotations' groups, ready for the scene.
#[derive(Default)]
pub struct Layers {
    /// Groups to go behind the marks of a view.
    behind: Vec<(usize, Group)>,
    front: Vec<Group>,
    insets: Vec<InsetPlace>,
}

/// Where the contents of an inset go, once the marks have their final look.
struct InsetPlace {
    lens: Lens,
    /// The group in front.
    group: usize,
    /// The instance in it, if there are several.
    instance: Option<usize>,
    /// The node after which they go.
    after: usize,
}

impl Layers {
    /// Takes the nodes out of one annotation's instances.
    pub fn add(&mut self, stage: &Stage, note: &Note, number: usize, instances: &mut [Instance]) {
        let default_id = || {
            if note.parent.is_some() {
                format!("annotation-{}-member-{number}", note.index)
            } else {
                format!("annotation-{}", note.index)
            }
        };
        let id = note.spec.id.as_ref().map_or_else(default_id, |id| id.value.clone());
        let order = reading_order::of_instances(stage, instances);
        let single = order.len() == 1;
        let mut groups = Vec::new();
        for index in order {
            let instance = &mut instances[index];
            let hot = instance.group.spots.iter().filter(|_| note.hover).map(|spot| {
                let area = spot.region(stage).bounds();
                Rect::from_center_size(area.center(), (area.width().max(14.0), area.height().max(14.0)))
            });
            let meta = Meta { reveal_on: hot.collect(), ..Meta::default() };
            let behind: Vec<Node> =
                instance.drawn.iter_mut().flat_map(|drawn| std::mem::take(&mut drawn.behind)).collect();
            if !behind.is_empty() {
                self.behind.push((instance.group.view, Group { meta: meta.clone(), ..Group::new(Role::None, behind) }));
            }
            let mut nodes = Vec::new();
            let is_text = |kind| kind == EffectKind::Text;
            for on_top in [false, true] {
                for drawn in instance.drawn.iter_mut().filter(|drawn| is_text(drawn.kind) == on_top) {
                    let instance = (!single).then_some(groups.len());
                    let place = |lens| InsetPlace { lens, group: self.front.len(), instance, after: nodes.len() };
                    self.insets.extend(drawn.lens.map(place));
                    nodes.append(&mut drawn.nodes);
                }
            }
            let label = note.spec.description.clone().or(instance.words().map(|words| words.replace('\n', " ")));
            let meta = Meta { label, href: instance.href.clone(), tooltip: instance.tooltip.clone(), ..meta };
            groups.push(Group { meta, ..Group::new(Role::None, nodes) });
        }
        let kind = instances
            .iter()
            .flat_map(|instance| &instance.drawn)
            .next()
            .map(|drawn| format!("{:?}", drawn.kind).to_lowercase());
        let Some(kind) = kind else { return };
        let mut group = match single {
            true => groups.remove(0),
            false => {
                let label = Some(note.spec.description.clone().unwrap_or(format!("{} annotations", groups.len())));
                Group {
                    meta: Meta { label, ..Meta::default() },
                    ..Group::new(Role::None, groups.into_iter().map(Node::from).collect())
                }
            }
        };
        (group.role, group.meta.id) = (Role::Annotation, Some(id));
        group.meta.label.get_or_insert(format!("Annotation: {kind}"));
        self.front.push(group);
    }

    pub fn add_legend(&mut self, legend: usize, nodes: Vec<Node>) {
        match self.front.iter_mut().find(|group| group.role == Role::Legend(legend)) {
            Some(group) => group.children.extend(nodes),
            None => self.front.push(Group::new(Role::Legend(legend), nodes)),
        }
    }

    /// The box around all of it.
    pub fn bounds(&self, stage: &Stage) -> Option<Rect> {
        callout_scene::union(
            self.behind.iter().map(|(_, group)| group).chain(&self.front).filter_map(|group| group.bounds(stage.fonts)),
        )
    }

    /// Adds everything to the scene's root, whose marks already have their final look.
    pub fn install(mut self, root: &mut Group, budget: &Budget) -> Result<()> {
        for InsetPlace { lens, group, instance, after } in self.insets.into_iter().rev() {
            let mut group = &mut self.front[group];
            if let Some(index) = instance {
                let Node::Group(inner) = &mut group.children[index] else { continue };
                group = inner;
            }
            // A lens looks through all marks for those that it shows.
            budget.spend(8 * root.memory())?;
            let mut contents = lens.contents(root);
            contents.charge(0, budget)?;
            group.children.insert(after + 1, contents.into());
        }
        for (view, group) in self.behind {
            put_behind_marks(root, Vec2::ZERO, view, &mut Some(group));
        }
        let origin = -root.offset;
        root.children.extend(self.front.into_iter().map(|group| group.at(origin).into()));
        Ok(())
    }
}

fn holds_marks(node: &Node) -> bool {
    matches!(node, Node::Group(group) if matches!(group.role, Role::Mark(_)) || (group.role == Role::None && group.children.iter().any(holds_marks)))
}

fn put_behind_marks(group: &mut Group, outer: Vec2, view: usize, backdrop: &mut Option<Group>) {
    let origin = outer + group.offset;
    if let Some(marks) = group.children.iter().position(holds_marks).filter(|_| group.role == Role::View(view)) {
        group.children.splice(marks..marks, backdrop.take().map(|backdrop| backdrop.at(-origin).into()));
    } else if matches!(group.role, Role::None | Role::View(_)) {
        for child in &mut group.children {
            if let (Node::Group(inner), true) = (child, backdrop.is_some()) {
                put_behind_marks(inner, origin, view, backdrop);
            }
        }
    }
}

/// Calls `change` with each leaf of each mark, and the numbers of that mark and leaf.
pub fn change_marks(group: &mut Group, change: &mut dyn FnMut(usize, usize, &mut Node)) {
    fn leaves(group: &mut Group, mark: usize, count: &mut usize, change: &mut dyn FnMut(usize, usize, &mut Node)) {
        for child in &mut group.children {
            match child {
                Node::Group(inner) => leaves(inner, mark, count, change),
                leaf => {
                    change(mark, *count, leaf);
                    *count += 1;
                }
            }
        }
    }
    if let Role::Mark(mark) = group.role {
        return leaves(group, mark, &mut 0, change);
    }
    for child in &mut group.children {
        if let Node::Group(inner) = child {
            change_marks(inner, change);
        }
    }
}
