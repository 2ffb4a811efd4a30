//! The scene as a flat list of what is painted, each with what it belongs to.

use std::collections::HashMap;

use callout_base::Color;
use callout_scene::{Group, GuidePart, Node, Paint, Role, Scene};
use kurbo::{Affine, Rect};

use crate::{
    report::Report,
    shapes::look::{DARK_PAGE, contrast, over},
};

/// A node that is no group, as a reader sees it: with its opacity, and with what it belongs to.
pub struct SeenLeaf<'a> {
    pub node: &'a Node,
    /// To pixels of the image.
    pub transform: Affine,
    /// The box of the clips around it.
    pub clip: Option<Rect>,
    pub opacity: f32,
    pub owner: Owner,
    /// The plot that it is in.
    pub view: Option<usize>,
}

impl SeenLeaf<'_> {
    /// How much its groups magnify it.
    pub fn scale(&self) -> f64 {
        self.transform.determinant().abs().sqrt()
    }

    /// Whether its clips leave any of a box in the image's pixels.
    pub fn shows(&self, rect: Rect) -> bool {
        self.clip.is_none_or(|clip| clip.overlaps(rect))
    }
}

/// The part of the chart that a leaf belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// Grid lines, and the fill and frame of a plot.
    Grid,
    /// An axis's line, ticks and labels.
    Axis(usize),
    AxisTitle,
    Legend,
    Header,
    Title,
    Subtitle,
    Caption,
    Mark(usize),
    /// An annotation, with its index if the report has it.
    Annotation(Option<usize>),
    Other,
}

impl Owner {
    pub fn annotation(self) -> Option<usize> {
        if let Self::Annotation(index) = self { index } else { None }
    }

    pub fn is_mark(self) -> bool {
        matches!(self, Self::Mark(_))
    }
}

/// Every leaf, in drawing order.
pub fn leaves<'a>(scene: &'a Scene, report: &Report) -> Vec<SeenLeaf<'a>> {
    let named = report.annotations.iter().filter_map(|entry| Some((entry.id.as_deref()?, entry.annotation)));
    let indices: HashMap<&str, usize> = named.collect();
    let mut leaves = Vec::new();
    scene.root.walk(|visit| {
        if matches!(visit.node, Node::Group(_)) {
            return;
        }
        let view = |group: &&Group| if let Role::View(view) = group.role { Some(view) } else { None };
        leaves.push(SeenLeaf {
            node: visit.node,
            transform: visit.transform,
            clip: visit.clip,
            opacity: visit.ancestors.iter().map(|group| group.opacity).product(),
            owner: visit.ancestors.iter().fold(Owner::Other, |outer, group| owner(group, outer, &indices)),
            view: visit.ancestors.iter().find_map(view),
        });
    });
    leaves
}

/// The owner of what is in `group`, where `outer` owns what is around it.
fn owner(group: &Group, outer: Owner, indices: &HashMap<&str, usize>) -> Owner {
    match group.role {
        Role::Backdrop | Role::Part(GuidePart::Grid) => Owner::Grid,
        Role::Axis(axis) => Owner::Axis(axis),
        Role::Part(GuidePart::Title) if matches!(outer, Owner::Axis(_)) => Owner::AxisTitle,
        Role::Legend(_) => Owner::Legend,
        Role::Header => Owner::Header,
        Role::Title => Owner::Title,
        Role::Subtitle => Owner::Subtitle,
        Role::Caption => Owner::Caption,
        Role::Mark(mark) => Owner::Mark(mark),
        Role::Annotation => Owner::Annotation(group.meta.id.as_deref().and_then(|id| annotation_index(id, indices))),
        _ => outer,
    }
}

/// An annotation's group has the author's id, or else one that starts with `annotation-INDEX`.
fn annotation_index(id: &str, indices: &HashMap<&str, usize>) -> Option<usize> {
    indices.get(id).copied().or_else(|| id.strip_prefix("annotation-")?.split('-').next()?.parse().ok())
}

/// The opaque color under everything. A transparent chart is taken to lie on whatever most of its text suits.
pub fn paper(scene: &Scene, leaves: &[SeenLeaf]) -> Color {
    let mut votes_for_dark = 0_i64;
    // The labels of marks may lie on the marks, and so say nothing of the page.
    for leaf in leaves.iter().filter(|leaf| !leaf.owner.is_mark() && leaf.owner.annotation().is_none()) {
        if let Node::Text(text) = leaf.node
            && let Some(Paint::Color(color)) = text.style.fill
        {
            votes_for_dark += if contrast(color, DARK_PAGE) > contrast(color, Color::WHITE) { 1 } else { -1 };
        }
    }
    over(scene.background, if votes_for_dark > 0 { DARK_PAGE } else { Color::WHITE })
}

/// A paint's color at an opacity. A gradient has no one color.
pub fn flat_color(paint: &Paint, opacity: f32) -> Option<Color> {
    match paint {
        Paint::Color(color) => Some(color.faded(opacity.into())),
        Paint::Gradient(_) => None,
    }
}
