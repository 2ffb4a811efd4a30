//! Applies rules to a spec and draws the result.

use callout_annotate::{Annotations, Entry, Report};
use callout_base::{Color, Diagnostic, Document, Job, Node, Result};
use callout_data::Env;
use callout_layout::{Axis, Chart, Item, Outline};
use callout_responsive::{Drafter, Rules, Target, transform};
use callout_scene::{Fonts, Node as SceneNode, Paint, Rect, Role, Scene};
use serde_json::{Value, json};

pub const RED: Color = Color::hex(0xff0000);
pub const BLUE: Color = Color::hex(0x0000ff);

#[derive(Default)]
pub struct Pipeline(Fonts);

impl Drafter for Pipeline {
    fn fonts(&self) -> &Fonts {
        &self.0
    }

    fn outline(&self, document: &Document, job: &Job) -> Result<Outline> {
        Outline::read(document, &Env::new(job.clone()), &Default::default())
    }

    fn lay_out(&self, document: &Document, job: &Job) -> Result<Chart> {
        callout_annotate::lay_out(document, &Env::new(job.clone()), &self.0, &Default::default())
    }

    fn annotate(&self, document: &Document, chart: Chart, job: &Job) -> Result<(Scene, Report)> {
        callout_annotate::apply(chart, &Annotations::parse(document, job)?, &self.0, job)
    }
}

pub struct Drawn {
    pub spec: Value,
    pub chart: Chart,
    pub scene: Scene,
    pub report: Report,
    pub warnings: Vec<Diagnostic>,
}

pub struct Text {
    pub lines: Vec<String>,
    pub bounds: Rect,
    pub size: f64,
    pub weight: u16,
    pub slanted: bool,
    pub color: Option<Color>,
    pub roles: Vec<Role>,
}

pub fn rule(specifier: Value, action: &str, option: Value) -> Value {
    json!({"specifier": specifier, "action": action, "option": option})
}

pub fn remove(specifier: Value) -> Value {
    json!({"specifier": specifier, "action": "remove"})
}

pub fn transpose() -> Value {
    json!({"specifier": {"role": "view"}, "action": "transpose"})
}

pub fn document(spec: &Value, job: &Job) -> Document {
    Document::parse(spec.to_string().into_bytes(), job).unwrap()
}

/// Draws the transformed spec from its printed text, as a user of `callout transform` would.
pub fn attempt(spec: &Value, rules: &[Value], target: Target) -> Result<Drawn> {
    let job = Job::default();
    let rules = Rules::parse(&Node::root(&json!({"transformations": rules}), &job))?;
    let spec = transform(&document(spec, &job), Some(&rules), &target, &Pipeline::default(), &job)?.document.to_value();
    assert!(!spec.to_string().contains("$cicero"), "the engine's records are left in {spec}");
    draw(spec, &job)
}

pub fn draw(spec: Value, job: &Job) -> Result<Drawn> {
    let (pipeline, document) = (Pipeline::default(), document(&spec, job));
    let chart = pipeline.lay_out(&document, job)?;
    let (scene, report) = pipeline.annotate(&document, chart.clone(), job)?;
    Ok(Drawn { spec, chart, scene, report, warnings: job.warnings() })
}

/// Applies rules that must give no error and no warning.
#[track_caller]
pub fn apply(spec: &Value, rules: &[Value]) -> Drawn {
    let drawn = attempt(spec, rules, Target::default()).unwrap();
    assert_eq!(drawn.warnings, [], "in {}", drawn.spec);
    drawn
}

/// Applies rules that must say of one note or more that they drop it, and nothing else.
#[track_caller]
pub fn dropping(spec: &Value, rules: &[Value]) -> Drawn {
    let drawn = attempt(spec, rules, Target::default()).unwrap();
    let drops = |warning: &Diagnostic| warning.message().contains(" drops the ");
    assert!(!drawn.warnings.is_empty() && drawn.warnings.iter().all(drops), "{:?}", drawn.warnings);
    drawn
}

#[track_caller]
pub fn error(spec: &Value, rule: Value) -> Diagnostic {
    attempt(spec, &[rule], Target::default()).err().expect("the rule is refused")
}

impl Drawn {
    pub fn texts(&self) -> Vec<Text> {
        let (fonts, mut texts) = (Fonts::default(), Vec::new());
        self.scene.root.walk(|visit| match visit.node {
            SceneNode::Text(text) if text.style.opacity > 0.0 && !text.lines.concat().is_empty() => texts.push(Text {
                lines: text.lines.clone(),
                bounds: visit.transform.transform_rect_bbox(text.bounds(&fonts)),
                size: text.font.size,
                weight: text.font.weight,
                slanted: text.angle % 90.0 != 0.0,
                color: if let Some(Paint::Color(color)) = text.style.fill { Some(color) } else { None },
                roles: visit.ancestors.iter().map(|group| group.role).collect(),
            }),
            _ => {}
        });
        texts
    }

    pub fn find(&self, words: &str) -> Option<Text> {
        self.texts().into_iter().find(|text| text.lines.join(" ") == words)
    }

    #[track_caller]
    pub fn text(&self, words: &str) -> Text {
        let all = || self.texts().into_iter().map(|text| text.lines).collect::<Vec<_>>();
        self.find(words).unwrap_or_else(|| panic!("no text {words:?} among {:?}", all()))
    }

    pub fn caption(&self) -> String {
        let parts = self.texts().into_iter().filter(|text| text.roles.contains(&Role::Caption));
        parts.flat_map(|text| text.lines).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn axis(&self, channel: &str) -> &Axis {
        self.chart.axes.iter().find(|axis| axis.channel.name() == channel).expect("the axis is drawn")
    }

    #[track_caller]
    pub fn labels(&self, channel: &str) -> Vec<&str> {
        self.axis(channel).ticks.iter().map(|tick| tick.label.as_str()).filter(|label| !label.is_empty()).collect()
    }

    pub fn items(&self, mark: usize) -> Vec<Item> {
        self.chart.items(mark).iter().collect()
    }

    pub fn colors(&self, mark: usize) -> Vec<Color> {
        self.items(mark).iter().map(|item| item.color).collect()
    }

    pub fn kinds(&self) -> Vec<&str> {
        self.chart.marks.iter().map(|mark| mark.kind.name()).collect()
    }

    pub fn field(&self, channel: &str) -> Option<&str> {
        Some(self.chart.marks[0].channel(callout_layout::Channel::named(channel)?)?.field.as_ref()?.name())
    }

    pub fn plot(&self) -> Rect {
        self.chart.views[0].plot
    }

    pub fn notes(&self) -> Vec<&str> {
        self.report.annotations.iter().filter_map(|entry| entry.text.as_deref()).collect()
    }

    #[track_caller]
    pub fn note(&self, words: &str) -> &Entry {
        let found =
            self.report.annotations.iter().find(|entry| entry.text.as_deref().is_some_and(|text| text.contains(words)));
        found.unwrap_or_else(|| panic!("no note {words:?} among {:?}", self.notes()))
    }
}

pub fn rect(sides: Option<[f64; 4]>) -> Rect {
    let [x, y, width, height] = sides.expect("the report has this box");
    Rect::new(x, y, x + width, y + height)
}
