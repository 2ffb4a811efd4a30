//! What can be said of a brushed stretch of an axis, and of a brushed region of a scatterplot.

use callout_data::Value;
use kurbo::Point;
use serde_json::json;

use super::{Menu, Names, OWN_WORDS, Topic, template};
use crate::{
    conditions::{all_of, datum},
    pointing::{axis::PointedAxis, identity::Search, keys, trial::Trial},
    select::{MarkItem, Stage, marks_within},
};

/// A brush that is thinner than this was meant to run along one axis only.
const LEAST_EXTENT: f64 = 12.0;

/// The values at the two ends of a brush, on one axis.
struct Stretch<'a> {
    axis: PointedAxis<'a>,
    ends: [Value; 2],
}

impl Stretch<'_> {
    fn words(&self) -> String {
        format!("{} to {}", self.axis.words(&self.ends[0]), self.axis.words(&self.ends[1]))
    }

    fn coordinates(&self) -> [serde_json::Value; 2] {
        self.ends.each_ref().map(|end| self.axis.coordinate(end))
    }
}

pub fn range(stage: &Stage, of: MarkItem, from: Point, to: Point) -> Vec<Option<Topic>> {
    let trial = &Trial::beside(stage, of.mark);
    let is_long = |axis: &PointedAxis| axis.is_dimension || (axis.along(to) - axis.along(from)).abs() >= LEAST_EXTENT;
    let axes = PointedAxis::both(stage, of).into_iter().filter(is_long);
    let stretches: Vec<Stretch> =
        axes.filter_map(|axis| Some(Stretch { ends: axis.values_between(from, to)?, axis })).collect();
    let region = match &stretches[..] {
        [x, y] if keys::is_cloud(stage, of) => region(trial, x, y),
        _ => None,
    };
    [region].into_iter().chain(stretches.iter().map(|stretch| Some(along_axis(trial, of, stretch)))).collect()
}

fn along_axis(trial: &Trial, of: MarkItem, stretch: &Stretch) -> Topic {
    let mark = trial.stage.mark(of);
    let target = &json!({"type": "axis", "axis": stretch.axis.name, "range": stretch.coordinates()});
    let detail = format!("On the {} axis", stretch.axis.encoded.channel.name());
    let mut menu = Menu::new(trial, stretch.words(), detail);
    menu.show_target(target);
    menu.offer("Shade and name it", target, json!({"indicator": {}, "text": OWN_WORDS}));
    menu.offer("Shade it, with its ends", target, json!({"indicator": {}, "text": template("{min} to {max}")}));
    if stretch.axis.is_dimension && !mark.is_summary() {
        let measure = Names::of(mark).measure;
        let is_one_quantity = mark.series().len() == 1 || mark.has_stacks();
        let is_sequence = (Search { trial, item: of, whole: None }).is_sequence();
        if is_one_quantity && mark.measure().is_some_and(|it| it.is_on_axis() && !it.chain.is_normalized()) {
            let difference = json!({"indicatorType": "difference"});
            menu.offer(
                "Show the change",
                target,
                json!({"indicator": difference, "text": template("{percentChange}")}),
            );
        }
        if let Some(key) = mark.series_keys().next().filter(|_| !is_one_quantity && is_sequence) {
            let arrow = json!({"indicatorType": "arrow", "style": {"color": "mark"}});
            let effects =
                json!({"groupby": key.channel.name(), "indicator": arrow, "text": template("{percentChange}")});
            menu.offer("Show the change of each", target, effects);
        }
        if mark.series().len() == 1 {
            let average = template(&format!("Average: {{mean.{measure}}}"));
            menu.offer("Shade it, with its average", target, json!({"indicator": {}, "text": average}));
        }
        if mark.grows && !mark.kind.is_path() {
            let total = template(&format!("{{sum.{measure}}} in all"));
            menu.offer("Shade it, with its total", target, json!({"indicator": {}, "text": total}));
        }
        if is_sequence && mark.series().len() == 1 {
            menu.offer("Draw its trend", target, json!({"indicator": {"indicatorType": "trend"}}));
        }
    }
    if !marks_within(trial.stage, &trial.stage.scope(&trial.view), &trial.find(target)).is_empty() {
        menu.offer("Highlight its marks", target, json!({"highlight": true}));
    }
    menu.topic
}

fn region(trial: &Trial, x: &Stretch, y: &Stretch) -> Option<Topic> {
    let ([x1, x2], [y1, y2]) = (x.coordinates(), y.coordinates());
    let space = &json!({"type": "data-space", "x": x1, "y": y1, "x2": x2, "y2": y2});
    let test = |stretch: &Stretch| {
        let [min, max] = stretch.coordinates();
        Some(format!("inrange({}, [{min}, {max}])", datum(stretch.axis.encoded.field.as_ref()?)))
    };
    let points = &json!({"type": "data-expr", "expr": all_of([test(x)?, test(y)?])});

    let mut menu = Menu::new(trial, "This region", format!("{}, and {}", x.words(), y.words()));
    menu.show_target(space);
    let hull = json!({"shape": "hull"});
    menu.offer("Ring its points, and name them", points, json!({"enclosure": hull, "text": OWN_WORDS}));
    menu.offer(
        "Ring its points, and count them",
        points,
        json!({"enclosure": hull, "text": template("{count} points")}),
    );
    menu.offer("Box and name it", space, json!({"enclosure": {}, "text": OWN_WORDS}));
    if !trial.find(points).is_empty() {
        menu.offer("Highlight its points", space, json!({"highlight": true}));
        menu.offer("Magnify it", space, json!({"inset": {}}));
    }
    Some(menu.topic)
}
