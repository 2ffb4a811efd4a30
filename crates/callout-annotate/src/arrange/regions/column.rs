//! A flush column at sea for the labels of small neighbors, with leaders that do not cross.

use callout_scene::Align;
use kurbo::{Line, Point, Rect};

use super::{
    box_at, middle, moor,
    offshore::{Berth, Coast, cross},
};
use crate::{
    arrange::{
        Arranger, Label,
        spread::{Slot, spread},
    },
    figure,
    shapes::Board,
};

const FEWEST: usize = 3;
/// More neighbors than this make a column that is longer than their coast.
const MOST: usize = 10;
/// With more labels than this outside their regions, nearly all are hidden, and none is looked at twice.
const MOST_CONSIDERED: usize = 200;
/// Regions are neighbors if their middles are at most this many lines of text apart.
const NEIGHBORHOOD: f64 = 4.0;
/// The space between two labels.
const LEADING: f64 = 3.0;
/// The distance between the places that are tried.
const STEP: f64 = 6.0;

struct Member {
    label: Label,
    middle: Point,
}

/// Sets the labels of one set that can stand in columns, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, coast: &mut Coast, set: Vec<Label>) -> Vec<Label> {
    if set.len() > MOST_CONSIDERED {
        return set;
    }
    let members = set.into_iter().map(|label| Member { middle: middle(board, &label), label }).collect();
    let mut rest = Vec::new();
    let mut groups = neighborhoods(members);
    while let Some(mut group) = groups.pop() {
        // Those that lie furthest out leave the group until the others have a column, and then try among themselves.
        let mut left = Vec::new();
        let berths = loop {
            let column = (FEWEST..=MOST).contains(&group.len()).then(|| best_column(board, coast, &group)).flatten();
            if column.is_some() || group.len() <= FEWEST || board.stage.checkpoint().is_err() {
                break column;
            }
            left.push(group.remove(outlier(&group)));
        };
        match berths {
            Some(berths) => group
                .into_iter()
                .zip(berths)
                .for_each(|(member, berth)| moor(arranger, board, coast, member.label, berth)),
            None => rest.extend(group.into_iter().map(|member| member.label)),
        }
        groups.extend(neighborhoods(left));
    }
    rest
}

/// The members in groups, each linked by neighbors and sorted from the top down.
fn neighborhoods(mut members: Vec<Member>) -> Vec<Vec<Member>> {
    let mut groups = Vec::new();
    while let Some(first) = members.pop() {
        let reach = NEIGHBORHOOD * first.label.body.size().height;
        let mut group = vec![first];
        let mut visited = 0;
        while let Some(from) = group.get(visited).map(|member| member.middle) {
            group.extend(members.extract_if(.., |other| figure::length(other.middle - from) <= reach));
            visited += 1;
        }
        group.sort_by(|a, b| a.middle.y.total_cmp(&b.middle.y));
        groups.push(group);
    }
    // The larger the group, the harder it is to find it room, and the last is taken first.
    groups.sort_by_key(Vec::len);
    groups
}

fn outlier(group: &[Member]) -> usize {
    let remoteness =
        |index: &usize| group.iter().map(|other| figure::length(other.middle - group[*index].middle)).sum::<f64>();
    (0..group.len()).max_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).unwrap_or(0)
}

/// The place of each member in the cheapest column, to the right of the group or to its left.
fn best_column(board: &Board, coast: &Coast, group: &[Member]) -> Option<Vec<Berth>> {
    let frame = figure::bounds(&group.iter().map(|member| member.middle).collect::<Vec<_>>());
    let steps = (coast.reach / STEP) as i32;
    let mut columns = Vec::new();
    for (align, edge, way) in [(Align::Left, frame.x1, 1.0), (Align::Right, frame.x0, -1.0)] {
        for lift in -steps / 2..=steps / 2 {
            let xs = (2..=steps).map(|step| edge + way * f64::from(step) * STEP);
            let at_sea = xs.filter_map(|x| column(board, coast, group, Point::new(x, f64::from(lift) * STEP), align));
            columns.extend(at_sea.take(4));
        }
    }
    columns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_clear = |berths: &Vec<Berth>| {
        let is_free = |(member, berth): (&Member, &Berth)| {
            let is_led = berth.leader.is_some_and(|leader| coast.cost_of_crossings(board, leader).is_some());
            is_led && Coast::is_free(board, &member.label, berth.rect)
        };
        group.iter().zip(berths).all(is_free)
    };
    columns.into_iter().map(|(_, berths)| berths).find(is_clear)
}

/// The column whose flush side is at `place.x`, moved down by `place.y`, with its cost. None if it is not all at sea.
fn column(board: &Board, coast: &Coast, group: &[Member], place: Point, align: Align) -> Option<(f64, Vec<Berth>)> {
    let height = |member: &Member| box_at(&member.label.body, Point::ZERO).height();
    // Slots of one height let labels change places.
    let length = group.iter().map(height).fold(0.0, f64::max) + LEADING;
    let slots: Vec<Slot> = group.iter().map(|member| Slot { wanted: member.middle.y + place.y, length }).collect();
    let mut ends: Vec<Point> =
        spread(&slots, board.limits.y0, board.limits.y1).into_iter().map(|y| Point::new(place.x, y)).collect();
    uncross(group, &mut ends);

    let mut total = 0.0;
    let mut berths = Vec::new();
    for (member, end) in group.iter().zip(ends) {
        let rect: Rect = box_at(&member.label.body, end);
        let way = if align == Align::Left { 1.0 } else { -1.0 };
        let rect = rect + kurbo::Vec2::new(way * (rect.width() / 2.0 + 1.5), 0.0);
        let leader = Line::new(member.middle, end);
        if figure::length(end - member.middle) > coast.reach {
            return None;
        }
        total += coast.cost_of_box(board, &member.label, rect)? + coast.cost_of_leader(&member.label, leader)?;
        // A steep leader runs along the ends of the other labels.
        total += ((end.y - member.middle.y).abs() - (end.x - member.middle.x).abs()).max(0.0);
        berths.push(Berth { rect, leader: Some(leader), align: Some(align) });
    }
    Some((total, berths))
}

/// Swaps the ends of leaders that cross. Each swap shortens their total length, so this comes to an end.
fn uncross(group: &[Member], ends: &mut [Point]) {
    let pairs = || (0..group.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    for _ in 0..group.len() * group.len() {
        let leader = |index: usize| Line::new(group[index].middle, ends[index]);
        // No swap parts two leaders from one point.
        let is_crossed = |&(a, b): &(usize, usize)| group[a].middle != group[b].middle && cross(leader(a), leader(b));
        let Some((a, b)) = pairs().find(is_crossed) else { break };
        ends.swap(a, b);
    }
}
