//! Direct legends: each series is named at its line's end, inside its area, or beside its cluster.

use std::collections::HashMap;

use callout_base::Diagnostic;
use callout_data::Value;
use callout_layout::{Legend, MarkKind};
use callout_place::{Side, Target};
use callout_scene::{Align, Node, Stroke};
use kurbo::{Circle, Point, Rect, Size, Vec2};

use crate::{
    EffectKind,
    board::Board,
    effect::{
        block::{Block, Ground, Setting},
        leader,
        subject::{Kind, Subject},
        text::LABEL_FONT_SIZE,
    },
    figure::{self, Figure},
    grammar::{AggregateOp, Anchor, Ink, Style},
    instance::Instance,
    label::{Content, Label, Landing},
    stage::{MarkItem, Stage},
    target::{Spot, axis::summarize},
};

/// With more areas than this, most are too thin for their names, and one column of names reads better.
const MOST_NAMED_INSIDE: usize = 6;

/// The labels of all direct legends. Names that line up at the ends of their lines are drawn at once, into `drawn`.
pub fn labels(board: &mut Board, drawn: &mut Vec<(usize, Vec<Node>)>) -> Vec<Label> {
    let stage = board.stage;
    let mut labels = Vec::new();
    for (index, legend) in stage.chart.legends.iter().enumerate().filter(|(_, legend)| legend.direct) {
        let mut named = std::collections::HashSet::new();
        let mut marks = legend.marks.clone();
        // A line stands for its series better than the points or labels on it.
        marks.sort_by_key(|mark| (!stage.is_path(*mark), stage.is_accessory(*mark)));
        for mark in marks {
            let (view, mut series) = (stage.chart.marks[mark].view, series_of(stage, legend, mark));
            let mut own = Vec::new();
            for entry in &legend.entries {
                let Some(items) = series.remove(&entry.value).filter(|_| named.insert((view, entry.value.clone())))
                else {
                    continue;
                };
                let color = entry.color.or(Some(stage.item(items[0]).color));
                let style = Style { color: Some(Ink::Mark), ..Style::default() };
                let look = board.theme.look(EffectKind::Text, Some(&style), &Style::default(), color);
                let font = look.font(LABEL_FONT_SIZE, 700);
                let wrap = 15.0 * font.size;
                let block = Block::new(board, look, font, "", &entry.label, wrap);
                own.push((items, block, &entry.label));
            }
            let ends: Vec<_> = own
                .iter()
                .map(|(items, block, _)| (stage.item(items[items.len() - 1]).bounds.center(), block.size))
                .collect();
            let lines_up = match stage.chart.marks[mark].kind {
                _ if stage.chart.marks[mark].horizontal => false,
                MarkKind::Area => own.len() > MOST_NAMED_INSIDE,
                kind => kind.is_path(),
            };
            let mut places = if lines_up { column(board, view, &ends) } else { HashMap::new() };
            for (number, (items, block, name)) in own.into_iter().enumerate() {
                match places.remove(&number) {
                    Some((rect, leader)) => {
                        let subject = Subject { figure: Figure::Point(ends[number].0), kind: Kind::Plain };
                        let mut landing = Landing::at(board, rect, 0.0, &subject);
                        landing.leader = leader;
                        drawn.push((index, set(board, &block, name, &subject, landing)));
                    }
                    None => labels.push(label(board, &items, block, name.clone(), index)),
                }
            }
        }
        if named.is_empty() && !legend.entries.is_empty() {
            stage.job.warn(
                Diagnostic::spec("a direct legend is not drawn: no series has one of its values")
                    .with_help("it needs a nominal or ordinal field"),
            );
        }
    }
    labels
}

/// Boxes and leaders for the names of the series that run to the right end, in one column and in their lines' order.
/// There are none unless the whole column is free.
fn column(board: &Board, view: usize, ends: &[(Point, Size)]) -> HashMap<usize, (Rect, Vec<Point>)> {
    const LEADING: f64 = 2.0;
    let (right, plot) = (ends.iter().map(|(end, _)| end.x).fold(f64::MIN, f64::max), board.stage.plot(view));
    let mut order: Vec<usize> = (0..ends.len()).filter(|i| ends[*i].0.x > right - 10.0).collect();
    order.sort_by(|a, b| ends[*a].0.y.total_cmp(&ends[*b].0.y));

    // Names that collide pool into a run, which is centered on their lines: (names, sum of wanted tops, height).
    let mut runs: Vec<(usize, f64, f64)> = Vec::new();
    let top = |(count, tops, height): (usize, f64, f64)| (tops / count as f64).min(plot.y1 - height).max(plot.y0 - 8.0);
    for (end, size) in order.iter().map(|i| ends[*i]) {
        let mut run = (1, end.y - (size.height + LEADING) / 2.0, size.height + LEADING);
        while let Some(above) = runs.pop_if(|above| top(*above) + above.2 > top(run)) {
            run = (above.0 + run.0, above.1 + run.1 - run.0 as f64 * above.2, above.2 + run.2);
        }
        runs.push(run);
    }
    let (mut names, mut middles) = (order.iter(), Vec::new());
    for run in runs {
        names.by_ref().take(run.0).fold(top(run), |y, name| {
            let height = ends[*name].1.height + LEADING;
            middles.push((*name, y + height / 2.0));
            y + height
        });
    }

    let is_led = middles.iter().any(|(name, y)| (ends[*name].0.y - y).abs() > 7.0);
    let left = right + if is_led { 20.0 } else { 6.0 };
    let place = |(name, y): (usize, f64)| {
        let ((end, size), room) = (ends[name], board.wide_room(view));
        let rect = Rect::from_origin_size((left, y - size.height / 2.0), size);
        let leader = if is_led {
            vec![Point::new(end.x + 2.0, end.y), Point::new(left - 6.0, y), Point::new(left - 1.0, y)]
        } else {
            Vec::new()
        };
        (room.contains_rect(rect) && board.is_clear(rect, 0.0)).then_some((name, (rect, leader)))
    };
    middles.into_iter().map(place).collect::<Option<_>>().unwrap_or_default()
}

/// A mark's visible items, by their value in the legend.
fn series_of(stage: &Stage, legend: &Legend, mark: usize) -> HashMap<Value, Vec<MarkItem>> {
    let own = &stage.chart.marks[mark];
    let column = legend.channels.iter().find_map(|channel| own.data.column(&own.channel(channel)?.column));
    let Some(distinct) = column.map(|column| column.distinct()) else { return HashMap::new() };
    let (plot, mut series) = (stage.plot(own.view).inflate(1.0, 1.0), vec![Vec::new(); distinct.values.len()]);
    for (of, item) in stage.items(mark).filter(|(_, item)| plot.contains(item.anchor)) {
        series[distinct.codes[item.row] as usize].push(of);
    }
    distinct.values.into_iter().zip(series).filter(|(_, items)| !items.is_empty()).collect()
}

fn label(board: &Board, items: &[MarkItem], block: Block, name: String, legend: usize) -> Label {
    let stage = board.stage;
    let (mark, last) = (&stage.chart.marks[items[0].mark], items[items.len() - 1]);
    let spots = || items.iter().map(|of| Spot::of_item(stage, *of)).collect::<Vec<_>>();
    let end = stage.item(last).anchor;
    let room_at_end = end.x + block.size.width + 8.0 <= board.wide_room(mark.view).x1 && !mark.horizontal;
    let subject = match mark.kind {
        MarkKind::Line | MarkKind::Trail if room_at_end => {
            Subject { figure: Figure::Disc(Circle::new(end, 2.0)), kind: Kind::Plain }
        }
        kind if kind.is_path() => Subject::of_spots(stage, &spots()),
        MarkKind::Bar | MarkKind::Arc | MarkKind::Rect => {
            let along = |of: &&MarkItem| if mark.horizontal { -stage.item(**of).anchor.y } else { stage.item(**of).anchor.x } as i64;
            Subject::of_spot(stage, &Spot::of_item(stage, *items.iter().max_by_key(along).unwrap_or(&last)))
        }
        _ => Subject { figure: Figure::Outline(core(stage, items)), kind: Kind::Cluster },
    };
    let instance = Instance { view: mark.view, required: true, ..Instance::default() };
    let mut wish = subject.wish(board, &instance, Anchor::End, None);
    (wish.gap, wish.margin) = (3.0, 1.0);
    match subject.kind {
        Kind::Plain => {
            (wish.sides, wish.only_sides, wish.home) =
                (vec![Side::Right, Side::TopRight, Side::BottomRight], true, None)
        }
        Kind::Patch(_) if mark.kind == MarkKind::Area && room_at_end => {
            (wish.sides, wish.home) = (vec![Side::Right], None)
        }
        Kind::Bar(..) if !mark.horizontal && wish.inside.is_some() && mark.channel("xOffset").is_none() => {
            (wish.sides, wish.home, wish.inside) = (vec![Side::Right], None, None);
            wish.target = Target::Rect(subject.figure.bounds());
        }
        Kind::Cluster => wish.margin = 3.0,
        _ => {}
    }
    Label { wish, shift: Vec2::ZERO, content: Content::Series { block, name, legend, subject } }
}

/// The outline of the three quarters of a cluster that are nearest to its middle, which strays do not stretch.
fn core(stage: &Stage, items: &[MarkItem]) -> Vec<Point> {
    let points: Vec<Point> = items.iter().map(|of| stage.item(*of).anchor).collect();
    let summary =
        |op, of: &dyn Fn(&Point) -> f64| summarize(op, &mut points.iter().map(of).collect::<Vec<_>>()).unwrap_or(0.0);
    let middle = Point::new(summary(AggregateOp::Median, &|p| p.x), summary(AggregateOp::Median, &|p| p.y));
    let reach = summary(AggregateOp::Q3, &|point| point.distance_squared(middle));
    let hull =
        figure::convex_hull(points.iter().copied().filter(|point| point.distance_squared(middle) <= reach).collect());
    figure::convex_hull(hull.iter().flat_map(|corner| figure::ring(*corner, 4.0, 8)).collect())
}

/// Draws a series' name where it landed.
pub fn set(board: &mut Board, block: &Block, name: &str, subject: &Subject, landing: Landing) -> Vec<Node> {
    if landing.rect.is_none() || landing.ground == Ground::Crowded {
        board.stage.job.warn(Diagnostic::spec(format!("the direct legend has no free room for \"{name}\"")));
    }
    let Some(rect) = landing.rect else { return Vec::new() };
    let ground = subject.holder_color(board).filter(|_| landing.inside).map_or(landing.ground, Ground::Mark);
    let mut nodes = block.nodes(
        board,
        Setting { rect, angle: 0.0, align: if landing.inside { Align::Center } else { Align::Left }, ground },
    );
    board.occupy_box(rect, 0.0);
    // Beside a cluster, the color alone says whose name it is.
    if landing.leader.len() > 1 && subject.kind != Kind::Cluster {
        let stroke = Stroke::new(block.look.color().unwrap_or(board.theme.ink), leader::FINE.1);
        nodes.extend(leader::draw(board, &landing.leader, &Figure::Point(landing.leader[0]), stroke, 1.0));
    }
    nodes
}
