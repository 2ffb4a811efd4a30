//! The text of a scene, as it lies in the image.

use callout_scene::{Fonts, GuidePart, Node, Point, Rect, Role, Scene, Vec2};

/// One run of lines.
pub(crate) struct Words {
    pub text: String,
    pub corners: [Point; 4],
    pub bounds: Rect,
    pub size: f64,
    pub is_turned: bool,
    /// The innermost group around it that is more than a part.
    pub role: Role,
    pub part: Option<GuidePart>,
}

impl Words {
    pub fn is_note(&self) -> bool {
        self.role == Role::Annotation
    }

    /// Whether the two overlap by more than the slack that lies around glyphs in their box.
    fn overlaps(&self, other: &Self) -> bool {
        const SLACK: f64 = 1.0;
        let separates = |edge: Vec2| {
            let span = |corners: &[Point; 4]| {
                let along = corners.map(|corner| corner.to_vec2().dot(edge.normalize()));
                (along.into_iter().fold(f64::INFINITY, f64::min), along.into_iter().fold(f64::NEG_INFINITY, f64::max))
            };
            let (own, others) = (span(&self.corners), span(&other.corners));
            own.1.min(others.1) - own.0.max(others.0) <= SLACK
        };
        ![self, other].iter().flat_map(|words| [1, 3].map(|next| words.corners[next] - words.corners[0])).any(separates)
    }
}

/// All the text that can be seen in a scene.
pub(crate) fn texts(scene: &Scene, fonts: &Fonts) -> Vec<Words> {
    let mut found = Vec::new();
    scene.root.walk(|visit| {
        let Node::Text(text) = visit.node else { return };
        let corners = text.corners(fonts).map(|corner| visit.transform * corner);
        let bounds =
            corners.iter().fold(Rect::from_points(corners[0], corners[0]), |bounds, corner| bounds.union_pt(*corner));
        let unseen = text.style.opacity == 0.0 || visit.ancestors.iter().any(|group| group.opacity == 0.0);
        let words = text.lines.join(" ");
        if unseen
            || words.trim().is_empty()
            || !bounds.is_finite()
            || visit.clip.is_some_and(|clip| !clip.overlaps(bounds))
        {
            return;
        }
        let roles = || visit.ancestors.iter().rev().map(|group| group.role);
        found.push(Words {
            text: words,
            corners,
            bounds,
            size: text.font.size * visit.transform.determinant().abs().sqrt(),
            is_turned: text.angle % 360.0 != 0.0,
            role: roles().find(|role| !matches!(role, Role::None | Role::Part(_))).unwrap_or_default(),
            part: roles().find_map(|role| if let Role::Part(part) = role { Some(part) } else { None }),
        });
    });
    found
}

/// Pairs of texts that overlap, at most one for each text. A text that is printed twice in one place reads as one.
pub(crate) fn collisions(texts: &[Words]) -> Vec<(&Words, &Words)> {
    let mut sorted: Vec<_> = texts.iter().collect();
    sorted.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    let first_hit = |(place, words): (usize, &&'_ Words)| {
        let mut near = sorted[place + 1..].iter().take_while(|other| other.bounds.x0 < words.bounds.x1);
        let is_copy = |other: &Words| other.corners == words.corners && other.text == words.text;
        near.position(|other| other.bounds.overlaps(words.bounds) && words.overlaps(other) && !is_copy(other))
            .map(|hit| (place, place + 1 + hit))
    };
    sorted.iter().enumerate().filter_map(first_hit).map(|(a, b)| (sorted[a], sorted[b])).collect()
}
