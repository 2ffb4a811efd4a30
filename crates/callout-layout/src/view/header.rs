//! The labels and the title that name a facet's cells.

use callout_base::Result;
use callout_data::{Table, Value};
use callout_scene::Role;

use super::Stage;
use crate::{
    Side,
    data::{Branch, Facet, Split, Tree},
    format::{Formatter, Given},
    guide::{TextStyle, Title, label_alignment, usual},
    spec::{Anchor, Channel, HeaderProps, Lines, TextProps, TitleFrame, TitleOrient, TitleProps, fixed},
};

pub struct Header {
    /// One for each of the split's values, or none if labels are off.
    pub labels: Vec<Title>,
    pub label_side: Side,
    pub title: Option<Title>,
    pub title_side: Side,
    pub title_anchor: Anchor,
}

impl Header {
    pub fn of(split: &Split, stage: &Stage) -> Result<Option<Self>> {
        let (def, config) = (&split.def, stage.config);
        let own = match &def.spec.header {
            Some(None) => return Ok(None),
            own => own.as_ref().and_then(Option::as_deref).cloned().unwrap_or_default(),
        };
        let configured = config.header(def.channel);
        let text = own.title_text.clone().or(def.spec.title.clone()).or(configured.title_text.clone());
        let text = text.unwrap_or_else(|| def.default_title(config).into());
        let props = own.or(&configured);
        let usual = if def.channel == Channel::Row { Side::Left } else { Side::Top };
        let (label_side, title_side) = (
            props.label_orient.or(props.orient).unwrap_or(usual),
            props.title_orient.or(props.orient).unwrap_or(usual),
        );
        let title = |text, look: &TextProps, side, anchor: Option<Anchor>, offset: Option<f64>, style| {
            let look = turned(look, side, anchor);
            let frame = Some(TitleFrame::Group);
            let props = TitleProps {
                text: Some(text),
                title: look,
                orient: Some(TitleOrient(Some(side))),
                anchor: anchor.map(Some),
                frame,
                offset: offset.or(Some(usual::HEADER_PADDING)),
                ..TitleProps::default()
            };
            Title { props, style, role: Role::Header, room: None }
        };
        // Only a title's angle is brought within one turn before its baseline is chosen.
        let angle = fixed(&props.title.angle).map(|angle| angle.rem_euclid(360.0).into());
        let title_look = TextProps { angle: angle.or(props.title.angle.clone()), ..props.title.clone() };
        let label = |text| {
            title(text, &props.label, label_side, props.label_anchor, props.label_padding, TextStyle::GuideLabel)
        };
        let labels = if props.has_labels == Some(false) { Vec::new() } else { labels(split, &props, stage)? };
        Ok(Some(Self {
            labels: labels.into_iter().map(label).collect(),
            label_side,
            title: (!text.is_blank()).then(|| {
                title(text, &title_look, title_side, props.title_anchor, props.title_padding, TextStyle::GuideTitle)
            }),
            title_side,
            title_anchor: props.title_anchor.unwrap_or(Anchor::Middle),
        }))
    }

    /// Facets within facets on the same channel have one title, such as "Origin / Cylinders".
    pub fn join_inner_titles(&mut self, channel: Channel, facet: &Facet, stage: &Stage) -> Result<()> {
        let Some(Tree { branch: Branch::Facet(inner), .. }) = facet.cells.first() else { return Ok(()) };
        let Some(mut header) = inner.split(channel).map(|split| Self::of(split, stage)).transpose()?.flatten() else {
            return Ok(());
        };
        header.join_inner_titles(channel, inner, stage)?;
        let own = self.title.as_mut().and_then(|title| title.props.text.as_mut());
        if let Some((own, inner)) = own.zip(header.title.and_then(|title| title.props.text)) {
            *own = format!("{} / {}", own.0.join(", "), inner.0.join(", ")).into();
        }
        Ok(())
    }
}

/// `look`, aligned to suit its angle.
fn turned(look: &TextProps, side: Side, anchor: Option<Anchor>) -> TextProps {
    let mut look = look.clone();
    if let Some(angle) = fixed(&look.angle) {
        let side = if side.is_horizontal() { Side::Top } else { Side::Left };
        let (align, _) = label_alignment(angle, side);
        // Vega-Lite gives every negative angle the baseline of upright text.
        let (_, baseline) = label_alignment(angle.max(0.0), side);
        let align = align.filter(|_| anchor.is_none_or(|anchor| anchor == Anchor::Middle));
        look.align = look.align.or(align.map(Into::into));
        look.baseline = look.baseline.or(Some(baseline.unwrap_or(callout_scene::Baseline::Middle).into()));
    }
    look
}

fn labels(split: &Split, props: &HeaderProps, stage: &Stage) -> Result<Vec<Lines>> {
    let formatter = Formatter::new(
        &split.def,
        Given { format: props.format.as_ref(), kind: props.format_type },
        stage.config,
        stage.env,
    )?;
    let label = |(index, value): (usize, &Value)| formatter.label(value, split.ends.as_ref().map(|ends| &ends[index]));
    let mut labels: callout_data::Column = split.values.iter().enumerate().map(label).collect();
    if let Some(expr) = &props.label_expr {
        let table = Table::from_columns([("value", split.values.iter().cloned().collect()), ("label", labels)]);
        labels = expr.evaluate(&table, stage.env)?;
    }
    Ok(labels.iter().map(|label| Lines::of(&label)).collect())
}
