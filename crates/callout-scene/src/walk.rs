//! Visiting every node of a scene.

use kurbo::{Affine, Rect, Shape as _};

use crate::{Group, Node};

/// A node, and what the groups around it do to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Visit<'scene, 'walk> {
    pub node: &'scene Node,
    /// Maps the node's coordinates to those outside the group where the walk began.
    pub transform: Affine,
    /// The box of all clips around the node, already transformed.
    pub clip: Option<Rect>,
    /// The groups around the node, outermost first.
    pub ancestors: &'walk [&'scene Group],
}

impl Group {
    /// Visits every node within this group in drawing order, each group before its children.
    pub fn walk<'scene>(&'scene self, mut visitor: impl FnMut(Visit<'scene, '_>)) {
        self.walk_within(Affine::IDENTITY, None, &mut Vec::new(), &mut visitor);
    }

    fn walk_within<'scene>(
        &'scene self,
        outer: Affine,
        outer_clip: Option<Rect>,
        ancestors: &mut Vec<&'scene Group>,
        visitor: &mut dyn FnMut(Visit<'scene, '_>),
    ) {
        let transform = outer * self.transform();
        let own_clip = self.clip.as_ref().map(|clip| transform.transform_rect_bbox(clip.bounding_box()));
        let clip = own_clip.into_iter().chain(outer_clip).reduce(|own, outer| own.intersect(outer));
        ancestors.push(self);
        for node in &self.children {
            visitor(Visit { node, transform, clip, ancestors });
            if let Node::Group(group) = node {
                group.walk_within(transform, clip, ancestors, visitor);
            }
        }
        ancestors.pop();
    }
}
