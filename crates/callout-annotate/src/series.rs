//! Direct legends: each series is named at its line's end, inside its area, or beside its cluster.

use std::collections::{HashMap, HashSet};

use callout_base::Diagnostic;
use callout_data::Value;
use callout_layout::{Encoded, Legend, Mark, MarkKind};
use callout_place::{Side, Target};
use callout_scene::{Align, Stroke};
use kurbo::{Circle, Point, Rect, Size, Vec2};

use crate::{
    EffectKind, LabelKind,
    board::Board,
    effect::{
        block::{Block, Ground, Setting},
        leader,
        subject::{Kind, Subject},
        text::LABEL_FONT_SIZE,
    },
    entries::Landed,
    figure::{self, Figure},
    grammar::{AggregateOp, Anchor, Ink, Style},
    instance::Instance,
    label::{Content, Label, Landing},
    schedule::Outcome,
    stage::{MarkItem, Stage},
    statistics::summarize,
    target::Spot,
};

/// With more areas than this, most are too thin for their names, and one column of names reads better.
const MOST_NAMED_INSIDE: usize = 6;
/// The space between a name and its mark.
const GAP: f64 = 3.0;

/// One entry of a direct legend, in one view.
struct Series<'a> {
    name: &'a str,
    items: Vec<MarkItem>,
    block: Block,
    /// The middle of its last item.
    end: Point,
}

/// The labels of all direct legends. Names that line up at the ends of their lines are drawn at once, into `outcome`.
pub fn labels(board: &mut Board, outcome: &mut Outcome) -> Vec<Label> {
    let (stage, mut labels) = (board.stage, Vec::new());
    for (index, legend) in stage.chart.legends.iter().enumerate().filter(|(_, legend)| legend.direct) {
        let by_mark = series_by_mark(board, legend);
        if by_mark.is_empty() && !legend.entries.is_empty() {
            let warning = Diagnostic::spec("a direct legend is not drawn: no series has one of its values");
            stage.job.warn(warning.with_help("it needs a nominal or ordinal field"));
        }
        for (mark, all) in by_mark {
            let (room, mut places) = (board.wide_room(stage.chart.marks[mark].view), column(stage, mark, &all));
            if !places.values().all(|(rect, _)| room.contains_rect(*rect) && board.is_clear(*rect, 0.0)) {
                places.clear();
            }
            for (number, Series { name, items, block, end }) in all.into_iter().enumerate() {
                let Some((rect, leader)) = places.remove(&number) else {
                    labels.push(label(board, &items, block, name.into(), index));
                    continue;
                };
                let subject = Subject { figure: Figure::Point(end), kind: Kind::Plain };
                let mut landing = Landing::at(board, rect, 0.0, &subject);
                landing.leader = leader;
                set(board, outcome, index, &block, name, &subject, landing);
            }
        }
    }
    labels
}

/// For each mark whose series are best named at its right, the box that their names would take there.
pub fn room_wanted(board: &Board) -> Vec<Rect> {
    let stage = board.stage;
    let legends = stage.chart.legends.iter().filter(|legend| legend.direct);
    let room = |(mark, all): (usize, Vec<Series>)| {
        let beside_stack = |series: &Series| {
            let right = series.items.iter().map(|of| stage.item(*of).bounds.x1).fold(f64::MIN, f64::max);
            Rect::from_origin_size((right, series.end.y), (series.block.size.width + 2.0 * GAP, 0.0))
        };
        let stacked = all.iter().filter(|_| is_stack(&stage.chart.marks[mark])).map(beside_stack);
        callout_scene::union(column(stage, mark, &all).into_values().map(|(rect, _)| rect).chain(stacked))
    };
    legends.flat_map(|legend| series_by_mark(board, legend)).filter_map(room).collect()
}

/// A legend's series, under the marks that stand for them. Each is named once in a view.
fn series_by_mark<'a>(board: &Board, legend: &'a Legend) -> Vec<(usize, Vec<Series<'a>>)> {
    let (stage, mut named, mut marks) = (board.stage, HashSet::new(), legend.marks.clone());
    // A line stands for its series better than the points or labels on it.
    marks.sort_by_key(|mark| (!stage.is_path(*mark), stage.is_accessory(*mark)));
    let of_mark = |mark: usize| {
        let (view, mut by_value) = (stage.chart.marks[mark].view, items_by_value(stage, legend, mark));
        let all = legend.entries.iter().filter_map(|entry| {
            let items = by_value.remove(&entry.value).filter(|_| named.insert((view, entry.value.clone())))?;
            let color = entry.color.or(Some(stage.item(items[0]).color));
            let style = Style { color: Some(Ink::Mark), ..Style::default() };
            let look = board.theme.look(EffectKind::Text, Some(&style), &Style::default(), color);
            let font = look.font(LABEL_FONT_SIZE, 700);
            let wrap = 15.0 * font.size;
            let (block, end) =
                (Block::new(board, look, font, "", &entry.label, wrap), stage.item(*items.last()?).bounds.center());
            Some(Series { name: &entry.label, items, block, end })
        });
        (mark, all.collect::<Vec<_>>())
    };
    marks.into_iter().map(of_mark).filter(|(_, all)| !all.is_empty()).collect()
}

/// Whether a mark is upright bars whose series lie on one another.
fn is_stack(mark: &Mark) -> bool {
    let shows_dimension = |encoded: &Encoded| mark.channel("x").is_some_and(|x| x.column == encoded.column);
    mark.kind == MarkKind::Bar
        && !mark.horizontal
        && mark.channel("xOffset").is_none()
        && !mark.channel("color").is_some_and(shows_dimension)
}

/// Boxes and leaders for the names of the series that run to the right end, in one column and in their lines' order.
fn column(stage: &Stage, mark: usize, all: &[Series]) -> HashMap<usize, (Rect, Vec<Point>)> {
    const LEADING: f64 = 2.0;
    let mark = &stage.chart.marks[mark];
    if mark.horizontal || !mark.kind.is_path() || (mark.kind == MarkKind::Area && all.len() <= MOST_NAMED_INSIDE) {
        return HashMap::new();
    }
    let ends: Vec<(Point, Size)> = all.iter().map(|series| (series.end, series.block.size)).collect();
    let (right, plot) = (ends.iter().map(|(end, _)| end.x).fold(f64::MIN, f64::max), stage.plot(mark.view));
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
        let (end, size) = ends[name];
        let rect = Rect::from_origin_size((left, y - size.height / 2.0), size);
        let leader = if is_led {
            vec![Point::new(end.x + 2.0, end.y), Point::new(left - 6.0, y), Point::new(left - 1.0, y)]
        } else {
            Vec::new()
        };
        (name, (rect, leader))
    };
    middles.into_iter().map(place).collect()
}

/// A mark's visible items, by their value in the legend.
fn items_by_value(stage: &Stage, legend: &Legend, mark: usize) -> HashMap<Value, Vec<MarkItem>> {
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
    (wish.gap, wish.margin) = (GAP, 1.0);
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
pub fn set(
    board: &mut Board,
    outcome: &mut Outcome,
    legend: usize,
    block: &Block,
    name: &str,
    subject: &Subject,
    mut landing: Landing,
) {
    // Beside a cluster, the color alone says whose name it is.
    if subject.kind == Kind::Cluster {
        landing.leader.clear();
    }
    outcome.labels.push(Landed::new(LabelKind::Legend, board.stage.chart.legends[legend].marks[0], name, &landing));
    if landing.rect.is_none() || landing.ground == Ground::Crowded {
        board.stage.job.warn(Diagnostic::spec(format!("the direct legend has no free room for \"{name}\"")));
    }
    let Some(rect) = landing.rect else { return };
    let ground = subject.holder_color(board).filter(|_| landing.inside).map_or(landing.ground, Ground::Mark);
    let mut nodes = block.nodes(
        board,
        Setting { rect, angle: 0.0, align: if landing.inside { Align::Center } else { Align::Left }, ground },
    );
    board.occupy_box(rect, 0.0);
    if landing.leader.len() > 1 {
        let stroke = Stroke::new(block.look.color().unwrap_or(board.theme.ink), leader::FINE.1);
        nodes.extend(leader::draw(board, &landing.leader, &Figure::Point(landing.leader[0]), stroke, 1.0));
    }
    outcome.series.push((legend, nodes));
}
