//! What a label asks of the free search, by what it stands next to.

use callout_place::{Earlier, Inside, Leader, ObstacleId, Request, Side, Target, Track};
use kurbo::{Circle, Insets, Point, Rect, Size, Vec2};

use super::{Body, Label, crests, measures::CONNECTOR_ROOM, notes::DOT_RADIUS};
use crate::{
    figure::{self, Figure},
    grammar::{AggregateOp, Anchor},
    select::{MarkItem, Spot, Stage},
    shapes::{Board, Kind, Subject},
    statistics::summarize,
};

/// The space that a note would like between itself and its plot's frame.
const FRAME_AIR: f64 = 4.0;
/// The steepest slope that a text runs along by default: some 55 degrees.
const STEEPEST_TEXT: f64 = 1.4;

/// A request without its size, which may still change.
#[derive(Clone)]
pub struct Constraints {
    pub target: Target,
    pub sides: Vec<Side>,
    pub only_sides: bool,
    pub gap: f64,
    pub max_gap: Option<f64>,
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
    pub earlier: Option<Earlier>,
}

/// The placer's name for one of the four straight sides.
pub fn compass(side: callout_layout::Side) -> Side {
    match side {
        callout_layout::Side::Top => Side::Top,
        callout_layout::Side::Bottom => Side::Bottom,
        callout_layout::Side::Left => Side::Left,
        callout_layout::Side::Right => Side::Right,
    }
}

impl Constraints {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            sides: Vec::new(),
            only_sides: false,
            gap: 1.0,
            max_gap: None,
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
            earlier: None,
        }
    }

    pub fn request(&self, size: Size) -> Request {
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
        let request = self.max_gap.into_iter().fold(request, Request::max_gap);
        let request = self.earlier.into_iter().fold(request, Request::earlier);
        self.home.into_iter().fold(request, Request::prefer_within)
    }

    pub fn of(board: &Board, label: &Label) -> Self {
        let preferences = &label.preferences;
        let mut own = Self::new(target(&label.subject, preferences.anchor));
        own.priority = preferences.priority;
        own.required = preferences.required;
        own.earlier = preferences.earlier;
        own.angle = label.body.angle();
        own.set_room(board, label);
        own.suit_subject(board, label);
        if label.subject.is_series && !preferences.is_connected {
            own.suit_series(board, label);
        }
        if let Body::Badge(badge) = &label.body {
            own.suit_badge(&label.subject, badge.size);
        }
        own.follow_author(board, label);
        preferences.steering.constrain(board, label, &mut own);
        own
    }

    /// A label stays close and within its plot, and a note may go further.
    fn set_room(&mut self, board: &Board, label: &Label) {
        let Label { view, subject, .. } = label;
        let plot = board.stage.plot(*view);
        let bounds = subject.figure.bounds();
        let around = |reach: Insets| board.room(*view, reach);
        let is_small = label.preferences.is_one_of_many && !label.preferences.is_one_of_few && !subject.is_series;
        (self.gap, self.margin, self.room) = match subject.kind {
            _ if !is_small => (4.0, 2.5, board.wide_room(*view)),
            Kind::Plain | Kind::Bubble => (1.0, 0.0, around(Insets::new(0.0, 12.0, 12.0, 0.0))),
            Kind::Slice | Kind::Cell | Kind::Area => (4.0, 1.5, around(Insets::uniform(70.0))),
            _ => (3.0, 1.0, around(Insets::new(0.0, 30.0, 90.0, 0.0))),
        };
        // A note that touches the frame looks jammed against it.
        self.home = Some(if label.preferences.is_one_of_many { plot } else { plot.inset(-FRAME_AIR) });
        if !plot.inflate(8.0, 8.0).contains(bounds.center()) || matches!(subject.kind, Kind::Tip(_) | Kind::Guide) {
            self.room = board.widest_room(*view).union(bounds.inflate(150.0, 60.0)).intersect(board.limits);
            self.home = Some(board.stage.image());
        } else if subject.kind != Kind::Free {
            self.last_resort = Some(board.widest_room(*view));
        }
    }

    fn suit_subject(&mut self, board: &Board, label: &Label) {
        use Side::{Bottom, Left, Right, Top, TopLeft, TopRight};
        let subject = &label.subject;
        let plot = board.stage.plot(label.view);
        let bounds = subject.figure.bounds();
        let inside = |wanted| subject.holder().and_then(|of| board.obstacle_of(of)).map(|id| (id, wanted));
        match subject.kind {
            Kind::Free => (self.room, self.margin) = (plot, 6.0),
            Kind::Bar(side) => {
                let is_stack = subject.item.is_some_and(|of| board.stage.mark(of).has_piles());
                self.inside = inside(Inside::Allow).filter(|_| !is_stack);
                self.sides = vec![compass(side)];
                // Just past the plot's edge is the natural place for the longest bar's label.
                self.home = Some(if side.is_horizontal() { plot.inflate(0.0, 20.0) } else { plot.inflate(50.0, 0.0) });
            }
            Kind::Piece(_) | Kind::Slice | Kind::Cell | Kind::Area => self.inside = inside(Inside::Prefer),
            Kind::Bubble if label.preferences.inside == Some(true) => self.inside = inside(Inside::Prefer),
            Kind::Rule if label.preferences.needs_leader => (self.gap, self.leader) = (18.0, Leader::Always),
            Kind::Rule if bounds.width() > 0.0 => self.sides = vec![Top, Bottom],
            Kind::Rule => self.sides = vec![Right, Left],
            Kind::Slope | Kind::Frame | Kind::Band(_) => self.sides = vec![Top, TopLeft, TopRight],
            Kind::Tip(side) => (self.sides, self.home, self.margin) = (vec![compass(side)], None, 1.0),
            Kind::Guide => (self.gap, self.leader) = (18.0, Leader::Always),
            Kind::Vertex if bounds.x1 > plot.x1 - 8.0 => {
                self.sides = vec![Right, Top];
                self.home = Some(plot + Insets::new(0.0, 20.0, 70.0, 0.0));
            }
            Kind::Vertex | Kind::Plain => match crests::outer_side(board.stage, subject).map(compass) {
                Some(Bottom) => self.sides = vec![Bottom, Right, Left, Top],
                Some(_) => self.sides = vec![Top, TopLeft, TopRight, Right, Left, Bottom],
                None => {}
            },
            Kind::Gap | Kind::Bubble | Kind::Region | Kind::Pie | Kind::Series | Kind::Cluster => {}
        }
    }

    /// A series is named at its line's end, at its last bar, or by the core of its cloud.
    fn suit_series(&mut self, board: &Board, label: &Label) {
        let stage = board.stage;
        let Some(last) = label.subject.item else { return };
        let mark = stage.mark(last);
        let end = stage.item(last).anchor;
        let has_room_at_end = end.x + label.body.size().width + 8.0 <= self.room.x1 && !mark.runs_along_x();
        self.gap = 3.0;
        self.margin = 1.0;
        match label.subject.kind {
            Kind::Series if has_room_at_end => {
                self.target = Target::Disc(Circle::new(end, 2.0));
                self.sides = vec![Side::Right, Side::TopRight, Side::BottomRight];
                self.only_sides = true;
                self.home = None;
            }
            Kind::Series => self.target = target(&label.subject, Anchor::End),
            Kind::Area if has_room_at_end => (self.sides, self.home) = (vec![Side::Right], None),
            Kind::Cluster if mark.grows => {
                let bar = Subject::of_spot(stage, &Spot::of_item(stage, last));
                self.target = target(&bar, Anchor::Auto);
                self.sides = mark.growth(stage.row(last)).map(compass).into_iter().collect();
            }
            Kind::Cluster => {
                self.target = Target::Polygon(core(stage, last));
                self.margin = 3.0;
            }
            _ => {}
        }
    }

    fn suit_badge(&mut self, subject: &Subject, size: Size) {
        self.gap = 2.0;
        self.margin = 1.0;
        match (subject.kind, &subject.figure) {
            (Kind::Slope, Figure::Line(points)) => {
                self.target = Target::Beside(Track::new(points.clone(), 1.5).at(0.5))
            }
            (Kind::Band(_), _) => {
                let start = subject.anchored(Anchor::Start, size, 0.0);
                self.target = Target::Point(start - Vec2::new(0.0, size.height / 2.0 + 2.0));
                self.sides = vec![Side::Bottom];
            }
            _ => {}
        }
    }

    fn follow_author(&mut self, board: &Board, label: &Label) {
        use Side::{Bottom, BottomLeft, BottomRight, Top, TopLeft, TopRight};
        let Label { subject, preferences, .. } = label;
        match preferences.anchor.direction().y {
            _ if !matches!(subject.kind, Kind::Rule | Kind::Slope | Kind::Series) => {}
            ..0.0 => self.sides = vec![Top, TopLeft, TopRight],
            0.5.. => self.sides = vec![Bottom, BottomLeft, BottomRight],
            _ => {}
        }
        match preferences.inside {
            Some(true) => self.inside = self.inside.map(|(id, _)| (id, Inside::Prefer)),
            Some(false) => self.inside = None,
            None => {}
        }
        self.target = match (self.target.clone(), preferences.along) {
            (Target::Along(track), Some(false)) => Target::Beside(track),
            (Target::Along(track), None) if is_steep(&subject.figure) => Target::Beside(track),
            (_, Some(true)) if matches!(subject.kind, Kind::Series | Kind::Rule) => match &subject.figure {
                Figure::Line(points) => Target::Along(track(points, 2.0, preferences.anchor, 0.5)),
                _ => self.target.clone(),
            },
            (target, _) => target,
        };
        if let (Target::Along(_), Kind::Series) = (&self.target, subject.kind) {
            self.sides = vec![Top, Bottom];
            self.only_sides = false;
        }
        if !preferences.may_have_leader {
            self.leader = Leader::Never;
        }
        if preferences.is_connected && subject.kind != Kind::Free {
            self.gap = CONNECTOR_ROOM;
            self.leader = Leader::Always;
            self.inside = None;
            self.bend = false;
            self.margin = self.margin.max(if preferences.is_one_of_many { 2.0 } else { 6.0 });
        }
        if let (true, Kind::Bar(side)) = (preferences.is_connected, subject.kind) {
            // From across the zero line, an arrow would seem to mean the bar on that side.
            self.sides = sides_past(side).to_vec();
            self.only_sides = true;
        }
        if preferences.is_connected && subject.kind == Kind::Vertex {
            self.home = Some(board.stage.plot(label.view));
        }
        self.margin = preferences.margin.unwrap_or(self.margin);
    }
}

/// Whether words along a line would be too far turned to read at a glance.
fn is_steep(line: &Figure) -> bool {
    let bounds = line.bounds();
    bounds.height() > STEEPEST_TEXT * bounds.width()
}

/// The sides of a bar from which its tip can be seen, the best first.
fn sides_past(tip: callout_layout::Side) -> [Side; 5] {
    use Side::{Bottom, BottomLeft, BottomRight, Left, Right, Top, TopLeft, TopRight};
    match tip {
        callout_layout::Side::Top => [Top, TopRight, TopLeft, Right, Left],
        callout_layout::Side::Bottom => [Bottom, BottomRight, BottomLeft, Right, Left],
        callout_layout::Side::Right => [Right, TopRight, BottomRight, Top, Bottom],
        callout_layout::Side::Left => [Left, TopLeft, BottomLeft, Top, Bottom],
    }
}

/// A line with the share of its length at which a label would rather stand.
fn track(points: &[Point], width: f64, anchor: Anchor, default: f64) -> Track {
    let share = if anchor == Anchor::Auto { default } else { (anchor.direction().x + 1.0) / 2.0 };
    Track::new(points.to_vec(), width).at(share)
}

/// `along` is the label's anchor on a line.
fn target(subject: &Subject, along: Anchor) -> Target {
    let bounds = subject.figure.bounds();
    let track = |points: &[Point], width, default| track(points, width, along, default);
    match (&subject.figure, subject.kind) {
        (_, Kind::Free) => Target::Free,
        (Figure::Line(points), Kind::Slope) => Target::Along(track(points, 1.5, 0.5)),
        (Figure::Line(points), Kind::Rule) => {
            Target::Beside(track(points, 1.0, if bounds.width() > 0.0 { 1.0 } else { 0.0 }))
        }
        (Figure::Line(points), Kind::Series) => Target::Beside(track(points, 2.0, 0.85)),
        (Figure::Line(_), _) => Target::Rect(bounds),
        (Figure::Point(point), Kind::Vertex) => Target::Disc(Circle::new(*point, DOT_RADIUS)),
        (Figure::Point(point), _) => Target::Point(*point),
        (Figure::Disc(disc), _) => Target::Disc(*disc),
        (Figure::Rect(rect), _) => Target::Rect(*rect),
        (Figure::Outline(points), _) if points.len() < 3 => Target::Rect(bounds),
        (Figure::Outline(points), _) => Target::Polygon(points.clone()),
    }
}

/// The outline of the three quarters of a series that are nearest to its middle, which strays do not stretch.
fn core(stage: &Stage, member: MarkItem) -> Vec<Point> {
    let color = stage.item(member).color;
    let plot = stage.plot(stage.mark(member).view).inflate(1.0, 1.0);
    let mark = stage.mark(member);
    let series = mark.series_of(stage.row(member));
    // A legend of colors names all the series of one color together.
    let has_colors = mark.series_keys().any(|key| key.channel.is_color());
    let is_member =
        |item: &callout_layout::Item| if has_colors { item.color == color } else { mark.series_of(item.row) == series };
    let members = stage.items(member.mark).map(|(_, item)| item).filter(is_member);
    let points: Vec<Point> = members.map(|item| item.anchor).filter(|point| plot.contains(*point)).collect();

    let summary =
        |op, of: &dyn Fn(&Point) -> f64| summarize(op, &mut points.iter().map(of).collect::<Vec<_>>()).unwrap_or(0.0);
    let middle = Point::new(summary(AggregateOp::Median, &|p| p.x), summary(AggregateOp::Median, &|p| p.y));
    let reach = summary(AggregateOp::Q3, &|point| point.distance_squared(middle));
    let near = points.iter().copied().filter(|point| point.distance_squared(middle) <= reach);
    let hull = figure::convex_hull(near.collect());
    figure::convex_hull(hull.iter().flat_map(|corner| figure::ring(*corner, 4.0, 8)).collect())
}
