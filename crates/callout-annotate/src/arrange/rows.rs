//! The labels of upright rules, such as those of dated events: beside their tops, or in a few rows over the plot, or
//! turned along their rules. All of a chart's are set alike.

use std::f64::consts::FRAC_PI_2;

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Insets, Point, Rect};

use super::{
    Arranger, Body, Label, Placement, grouped,
    measures::AMPLE_TEXT_AIR,
    room::NOTE_REACH,
    rules::{keep_one, lines_through_cells},
    split,
};
use crate::shapes::{Board, Kind};

/// The space between a rule and its label.
const GAP: f64 = 4.0;
/// The least space between two labels, and that between a label and a rule that is not its own.
const AIR: f64 = 7.0;
const RULE_AIR: f64 = 11.0;
const ROWS: usize = 3;
/// How many choices the search for one view's rows may try.
const BUDGET: usize = 20_000;
/// More rules than this in one plot are left to the free search.
const MOST_RULES: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Inside,
    Above,
    /// Over the plot, with long labels broken into lines.
    AboveWrapped,
    Turned,
    /// Turned, at the foot of the rules.
    TurnedLow,
}

/// One place for one label.
#[derive(Clone, Copy)]
struct Choice {
    /// The upright box around it.
    rect: Rect,
    align: Align,
    /// The rule as far as it is then drawn.
    rule: Rect,
    cost: usize,
}

/// Arranges the labels of upright rules, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let (rules, mut rest) = split(labels, |label| {
        label.subject.kind == Kind::Rule && label.subject.figure.bounds().width() == 0.0 && label.body.angle() == 0.0
    });
    let lines = grouped(rules, |label| label.set).into_iter().flat_map(|set| lines_through_cells(set, |rule| rule.x0));
    let kept: Vec<Label> = lines.map(|line| keep_one(arranger, board, line, Side::Top)).collect();
    let mut views = grouped(kept, |label| label.view);
    for labels in &mut views {
        labels.sort_by(|a, b| a.subject.figure.center().x.total_cmp(&b.subject.figure.center().x));
    }

    let ways = [Way::Inside, Way::Above, Way::AboveWrapped, Way::Turned, Way::TurnedLow];
    let in_all_views = |way: Way| views.iter().map(|labels| choose(board, labels, way)).collect::<Option<Vec<_>>>();
    let Some((way, choices)) = ways.into_iter().find_map(|way| Some((way, in_all_views(way)?))) else {
        rest.extend(views.into_iter().flatten());
        return rest;
    };
    for (mut label, (body, choice)) in views.into_iter().flatten().zip(choices.into_iter().flatten()) {
        label.body = body;
        let angle = if matches!(way, Way::Turned | Way::TurnedLow) { -FRAC_PI_2 } else { 0.0 };
        let mut placement = Placement::arranged(board, &label, choice.rect.center(), angle);
        placement.align = Some(choice.align);
        let top = label.subject.figure.bounds().origin();
        if choice.rule.y0 < top.y && !label.is_moved() {
            placement.leader = vec![top, choice.rule.origin()];
            placement.is_stem = true;
        }
        arranger.settle_in_set(board, label, placement);
    }
    rest
}

/// The cheapest choices for one view's labels that agree with each other, each with its label's shape.
fn choose(board: &Board, labels: &[Label], way: Way) -> Option<Vec<(Body, Choice)>> {
    if labels.len() > MOST_RULES {
        return None;
    }
    let bodies: Vec<Body> = labels.iter().map(|label| body(board, label, way)).collect();
    let pitch = bodies.iter().map(|body| body.size().height).fold(0.0, f64::max) + GAP;
    let options = labels.iter().zip(&bodies).map(|(label, body)| choices(board, label, body, way, pitch));
    let options: Vec<_> = options.collect();
    let ahead = least_costs_ahead(&options);
    let mut search = Search { options: &options, ahead: &ahead, chosen: Vec::new(), best: None, budget: BUDGET };
    search.go_on(0);
    Some(bodies.into_iter().zip(search.best?.chosen.into_iter().copied()).collect())
}

/// For each choice of each label, the least that the labels to its right will cost if only neighbors must agree; none
/// if even those cannot.
fn least_costs_ahead(options: &[Vec<Choice>]) -> Vec<Vec<Option<usize>>> {
    let mut ahead: Vec<Vec<_>> = options.iter().map(|choices| vec![Some(0); choices.len()]).collect();
    for next in (1..options.len()).rev() {
        let least_after = |choice: &Choice| {
            let agreeing = options[next].iter().zip(&ahead[next]).filter(|(other, _)| choice.agrees_with(other));
            agreeing.filter_map(|(other, further)| Some(other.cost + (*further)?)).min()
        };
        ahead[next - 1] = options[next - 1].iter().map(least_after).collect();
    }
    ahead
}

fn body(board: &Board, label: &Label, way: Way) -> Body {
    if way == Way::AboveWrapped { label.narrowed(board, 70.0) } else { label.body.clone() }
}

/// The places that one label could take on its own, the cheapest first.
fn choices(board: &Board, label: &Label, body: &Body, way: Way, pitch: f64) -> Vec<Choice> {
    let rule = label.subject.figure.bounds();
    let plot = board.stage.plot(label.view);
    let is_turned = matches!(way, Way::Turned | Way::TurnedLow);
    let size = body.turned_size(if is_turned { FRAC_PI_2 } else { 0.0 });
    let mut choices = Vec::new();
    let mut offer = |align: Align, top: f64, rule: Rect, cost: usize| {
        let x = match align {
            Align::Left => rule.x0 + GAP,
            Align::Center => rule.x0 - size.width / 2.0,
            Align::Right => rule.x0 - GAP - size.width,
        };
        let rect = Rect::from_origin_size(Point::new(x, top), size);
        choices.push(Choice { rect, align, rule, cost });
    };
    match way {
        Way::Inside | Way::Turned | Way::TurnedLow => {
            let top = if way == Way::TurnedLow { rule.y1 - GAP - size.height } else { rule.y0 + GAP };
            offer(Align::Left, top, rule, usize::from(is_turned));
            offer(Align::Right, top, rule, usize::from(!is_turned));
        }
        Way::Above | Way::AboveWrapped => {
            for row in 0..ROWS {
                let top = rule.y0 - GAP - size.height - row as f64 * pitch;
                let under_label = if row == 0 { rule.y0 } else { top + size.height + 2.0 };
                offer(Align::Center, top, Rect { y0: under_label, ..rule }, 3 * row);
                offer(Align::Left, top, Rect { y0: top, ..rule }, 3 * row + 1);
                offer(Align::Right, top, Rect { y0: top, ..rule }, 3 * row + 2);
            }
        }
    }

    // Past the end of a level bar, any text reads as the bar's.
    let marks = || board.stage.chart.marks.iter().filter(|mark| mark.view == label.view);
    let has_level_bars = marks().any(|mark| mark.grows && mark.runs_along_x());
    let room = board.wide_room(label.view);
    choices.retain(|Choice { rect, align, .. }| match way {
        Way::Above | Way::AboveWrapped => {
            let is_over_plot = rect.x0 >= plot.x0 - 12.0 && rect.x1 <= room.x1.max(plot.x1 + 8.0);
            is_over_plot && !board.has_axis(label.view, Side::Top) && label.may_take(board, *rect)
        }
        _ => {
            let far_side = if *align == Align::Left {
                Rect { x1: rect.x1 + AIR, ..*rect }
            } else {
                Rect { x0: rect.x0 - AIR, ..*rect }
            };
            let is_clear = board.is_clear_of_ink(rect.inflate(RULE_AIR, 2.0), 0.0) && !board.is_on_line(far_side, 0.0);
            let is_clear = is_clear && !label.is_in_way_of_note(board, rect.inflate(NOTE_REACH, 0.0));
            let is_clear = is_clear && !board.has_label_near(*rect, AMPLE_TEXT_AIR);
            (is_turned || !has_level_bars) && plot.contains_rect(*rect) && is_clear && label.may_take(board, *rect)
        }
    });
    choices.sort_by_key(|choice| choice.cost);
    choices
}

impl Choice {
    /// Whether two labels keep apart, and each from the other's rule.
    fn agrees_with(&self, other: &Self) -> bool {
        let is_by = |label: Rect, rule: Rect| (label + Insets::new(RULE_AIR, 0.0, RULE_AIR, AIR)).overlaps(rule);
        !self.rect.inflate(AIR, 0.0).overlaps(other.rect)
            && !is_by(self.rect, other.rule)
            && !is_by(other.rect, self.rule)
    }
}

/// A search through all choices from left to right, which skips those that cannot beat the best so far.
struct Search<'a> {
    options: &'a [Vec<Choice>],
    /// What [`least_costs_ahead`] gives for them.
    ahead: &'a [Vec<Option<usize>>],
    chosen: Vec<&'a Choice>,
    best: Option<Solution<'a>>,
    budget: usize,
}

struct Solution<'a> {
    chosen: Vec<&'a Choice>,
    cost: usize,
}

impl Search<'_> {
    fn go_on(&mut self, cost: usize) {
        let Some(options) = self.options.get(self.chosen.len()) else {
            self.best = Some(Solution { chosen: self.chosen.clone(), cost });
            return;
        };
        for (choice, ahead) in options.iter().zip(&self.ahead[self.chosen.len()]) {
            let cost = cost + choice.cost;
            let may_win = |ahead: usize| self.best.as_ref().is_none_or(|best| cost + ahead < best.cost);
            if self.budget == 0 || !ahead.is_some_and(may_win) {
                continue;
            }
            self.budget -= 1;
            if self.chosen.iter().rev().all(|earlier| earlier.agrees_with(choice)) {
                self.chosen.push(choice);
                self.go_on(cost);
                self.chosen.pop();
            }
        }
    }
}
