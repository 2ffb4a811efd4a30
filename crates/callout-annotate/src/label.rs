//! Labels that ask the placer for a place, and where they land.

use callout_base::Result;
use callout_place::{
    Inside, Leader, ObstacleId, Obstacles, Placement, Placer, Request, Side, Status as Outcome, Target,
};
use callout_scene::Align;
use kurbo::{Point, Rect, Size, Vec2};

use crate::{
    Status,
    board::Board,
    effect::{
        block::{Block, Ground},
        glyph::Badge,
        subject::Subject,
    },
    figure::{self, Figure},
    instance::Instance,
    stage::MarkItem,
};

/// A request without its size, which may still change.
#[derive(Clone)]
pub struct Wish {
    pub target: Target,
    pub sides: Vec<Side>,
    pub only_sides: bool,
    pub gap: f64,
    pub margin: f64,
    pub leader: Leader,
    pub bend: bool,
    pub inside: Option<(ObstacleId, Inside)>,
    pub angle: f64,
    pub priority: f64,
    pub required: bool,
    pub room: Rect,
    /// Where it would rather stay.
    pub home: Option<Rect>,
    /// A larger room, for a required label that finds no place.
    pub last_resort: Option<Rect>,
}

impl Wish {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            sides: Vec::new(),
            only_sides: false,
            gap: 1.0,
            margin: 0.5,
            leader: Leader::Auto,
            bend: true,
            inside: None,
            angle: 0.0,
            priority: 0.0,
            required: false,
            room: Rect::ZERO,
            home: None,
            last_resort: None,
        }
    }

    fn request(&self, size: Size) -> Request {
        let mut request = Request::new(size, self.target.clone())
            .angle(self.angle)
            .priority(self.priority)
            .required(self.required)
            .min_gap(self.gap)
            .margin(self.margin)
            .leader(self.leader)
            .bend(self.bend)
            .within(self.room);
        request = if self.only_sides { request.only(&self.sides) } else { request.prefer(&self.sides) };
        if let Some((own, wanted)) = self.inside {
            request = request.inside(own, wanted);
        }
        self.home.into_iter().fold(request, Request::prefer_within)
    }
}

pub struct Label {
    pub wish: Wish,
    /// The author's `dx` and `dy`, applied once it has a place.
    pub shift: Vec2,
    pub content: Content,
}

pub enum Content {
    /// An annotation's text.
    Text {
        block: Block,
        slot: usize,
        words: String,
        subject: Subject,
        connected: bool,
        rewrap: bool,
    },
    Badge {
        badge: Badge,
        subject: Subject,
    },
    /// A series' name, in a direct legend.
    Series {
        block: Block,
        name: String,
        legend: usize,
        subject: Subject,
    },
    /// An item of a text mark.
    Mark {
        of: MarkItem,
        size: Size,
        subject: Subject,
    },
}

impl Label {
    fn size(&self) -> Size {
        match &self.content {
            Content::Text { block, .. } | Content::Series { block, .. } => block.size,
            Content::Badge { badge, .. } => badge.size,
            Content::Mark { size, .. } => *size,
        }
    }

    fn subject(&self) -> &Subject {
        let (Content::Text { subject, .. }
        | Content::Badge { subject, .. }
        | Content::Series { subject, .. }
        | Content::Mark { subject, .. }) = &self.content;
        subject
    }

    fn request(&self) -> Request {
        self.wish.request(self.size())
    }
}

/// Where a label ended up.
pub struct Landing {
    /// Before it is turned; none if it is hidden.
    pub rect: Option<Rect>,
    pub angle: f64,
    pub leader: Vec<Point>,
    pub inside: bool,
    pub ground: Ground,
    pub align: Option<Align>,
    /// Whether the author's position puts it on something.
    covers: bool,
}

impl Landing {
    /// A place that the author chose.
    pub fn at(board: &Board, rect: Rect, angle: f64, subject: &Subject) -> Self {
        let corners = Figure::turned(rect.inflate(-0.5, -0.5), angle).points();
        let inside = subject.holder().is_some() && corners.iter().all(|corner| subject.figure.contains(*corner));
        let covers = !if inside { board.is_clear_of_text(rect, angle) } else { board.is_clear(rect, angle) };
        let busy = covers || board.obstacles().is_on_soft(figure::bounds(&corners));
        let ground = match busy {
            // A halo cannot part words from other words.
            true if covers && !board.is_clear_of_text(rect.inflate(-1.5, -1.5), angle) => Ground::Crowded,
            true => Ground::Busy,
            false => Ground::Clear,
        };
        Self { rect: Some(rect), angle, leader: Vec::new(), inside, ground, align: None, covers }
    }

    fn of(board: &Board, label: &Label, placement: Placement) -> Self {
        if let Some(rect) = placement.rect.filter(|_| label.shift != Vec2::ZERO) {
            let moved = rect + label.shift;
            let moved = moved + figure::shift_into(moved, board.limits);
            let (subject, own) = (&label.subject().figure, Figure::turned(moved, placement.angle));
            let start = subject.nearest_edge(own.nearest_edge(subject.center()));
            let led =
                label.wish.leader != Leader::Never && label.wish.target != Target::Free && own.distance(start) > 10.0;
            let leader = if led { vec![start, own.nearest_edge(start)] } else { Vec::new() };
            return Self { leader, ..Self::at(board, moved, placement.angle, label.subject()) };
        }
        let ground = match placement.status {
            Outcome::Overlapping => Ground::Crowded,
            _ if placement.on_soft => Ground::Busy,
            _ => Ground::Clear,
        };
        let Placement { rect, angle, leader, inside, .. } = placement;
        Self { rect, angle, leader, inside, ground, align: None, covers: false }
    }

    /// Records in an instance what went wrong, if anything did.
    pub fn flag(&self, instance: &mut Instance) {
        if self.rect.is_none() {
            instance.flag(Status::Hidden, "there is no free room for it");
        } else if self.covers {
            instance.flag(Status::Overlapping, "the position that it was given covers marks or text");
        } else if self.ground == Ground::Crowded {
            instance.flag(Status::Overlapping, "it is required, and there is no free room for it");
        }
    }
}

fn search(board: &Board, obstacles: &Obstacles, requests: &[Request]) -> Result<Vec<Placement>> {
    let placements = Placer::new(obstacles).cancel_when(&|| board.stage.checkpoint().is_err()).place(requests);
    board.stage.checkpoint()?;
    Ok(placements.unwrap_or_default())
}

/// Finds places for labels, which negotiate with each other.
pub fn place(board: &Board, labels: &mut [&mut Label]) -> Result<Vec<Landing>> {
    let requests: Vec<_> = labels.iter().map(|label| label.request()).collect();
    let mut placements = search(board, board.obstacles(), &requests)?;

    /// Bounds the cost of second attempts on a chart that is plainly full.
    const MOST_RETRIES: usize = 12;
    let unhappy =
        |i: &usize| placements[*i].status == Outcome::Overlapping && matches!(labels[*i].content, Content::Text { .. });
    for index in (0..labels.len()).filter(unhappy).take(MOST_RETRIES).collect::<Vec<_>>() {
        let mut obstacles = board.obstacles().clone();
        placements
            .iter()
            .enumerate()
            .filter(|(i, _)| *i != index)
            .for_each(|(_, other)| obstacles.add_placement(other));
        if let Some(placement) = retry(board, &obstacles, labels[index])? {
            placements[index] = placement;
        }
    }
    let mut landings: Vec<_> =
        labels.iter().zip(placements).map(|(label, placement)| Landing::of(board, label, placement)).collect();
    // An offset that pushes a label onto something was likely meant from the side towards which it points.
    for (label, landing) in labels.iter().zip(&mut landings).filter(|(_, landing)| landing.covers).take(MOST_RETRIES) {
        let wish = Wish { sides: vec![side_towards(label.shift)], only_sides: true, ..label.wish.clone() };
        let again = search(board, board.obstacles(), &[wish.request(label.size())])?.pop();
        if let Some(better) =
            again.map(|placement| Landing::of(board, label, placement)).filter(|it| it.rect.is_some() && !it.covers)
        {
            *landing = better;
        }
    }
    Ok(landings)
}

fn side_towards(shift: Vec2) -> Side {
    match shift.x.abs() > shift.y.abs() {
        true if shift.x < 0.0 => Side::Left,
        true => Side::Right,
        false if shift.y < 0.0 => Side::Top,
        false => Side::Bottom,
    }
}

/// Tries a note that found no room in other shapes and with less space around it.
fn retry(board: &Board, obstacles: &Obstacles, label: &mut Label) -> Result<Option<Placement>> {
    let Content::Text { block, rewrap, subject, .. } = &mut label.content else { return Ok(None) };
    let mut wishes = vec![Wish { margin: 1.0, gap: label.wish.gap.min(14.0), required: false, ..label.wish.clone() }];
    if let Some(room) = label.wish.last_resort {
        wishes.push(Wish { room, ..wishes[0].clone() });
    }
    if label.wish.target == Target::Free {
        let beside_plot = Wish::new(Target::Rect(subject.figure.bounds()));
        let sides = vec![Side::Right, Side::Top, Side::Bottom];
        wishes.push(Wish { sides, gap: 8.0, margin: 4.0, room: obstacles.bounds(), ..beside_plot });
    }
    let factors: &[f64] = if *rewrap && !block.is_broken_by_hand() { &[1.0, 0.7, 1.7, 0.5] } else { &[1.0] };
    for (wish, factor) in wishes.iter().flat_map(|wish| factors.iter().map(move |factor| (wish, *factor))) {
        let mut other = block.clone();
        if factor != 1.0 {
            other.wrap(board, (block.size.width * factor).max(6.0 * block.font.size));
        }
        let found = search(board, obstacles, &[wish.request(other.size)])?.pop();
        if let Some(mut placement) = found.filter(|placement| placement.status == Outcome::Placed) {
            placement.leader.retain(|_| label.wish.target != Target::Free);
            *block = other;
            return Ok(Some(placement));
        }
    }
    Ok(None)
}

/// Has the labels of a composite stand on one side of their targets, if some side has room for them all.
pub fn align_sides(board: &Board, labels: &mut [&mut Label]) -> Result<()> {
    for side in [Side::Top, Side::Right, Side::Left, Side::Bottom] {
        let on_side = |label: &&mut Label| {
            let leader = if label.wish.leader == Leader::Auto { Leader::Never } else { label.wish.leader };
            Wish { sides: vec![side], only_sides: true, required: false, leader, ..label.wish.clone() }
                .request(label.size())
        };
        let placements = search(board, board.obstacles(), &labels.iter().map(on_side).collect::<Vec<_>>())?;
        if placements.iter().all(|placement| placement.status == Outcome::Placed) {
            labels.iter_mut().for_each(|label| label.wish.sides = vec![side]);
            break;
        }
    }
    Ok(())
}
