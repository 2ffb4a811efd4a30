//! What screen readers say of a mark's items.

use std::sync::Arc;

use callout_base::Result;
use callout_scene::{Attr, Group, ItemLabels};

use super::{Canvas, rect};
use crate::{Encoded, Mark, MarkKind, spec::Channel};

/// Has each item say its description, or else its fields, as in `shop: North; sold: 12`.
pub fn label(canvas: &Canvas, mark: &Mark, group: &mut Group) -> Result<()> {
    let props = &canvas.unit.props;
    if props.aria.or(canvas.config.general.aria) == Some(false) {
        group.meta.is_hidden_from_readers = true;
        return Ok(());
    }
    let mut shown: Vec<Encoded> = Vec::new();
    for encoded in mark.channels.iter().filter(|encoded| is_spoken(encoded.channel)) {
        if shown.iter().all(|known| known.title != encoded.title) {
            shown.push(encoded.clone());
        }
    }
    let described = canvas.choose(
        canvas.unit.channel(Channel::Description),
        || canvas.property(&props.description),
        |def| {
            // A description's field may be missing, since nothing is drawn from it.
            Ok(if canvas.table.named(&def.column).is_some() { canvas.raw_strings(def)? } else { Attr::Uniform(None) })
        },
    )?;
    let speaker = Arc::new(Speaker { shown, described });
    let kind: Arc<str> = canvas.unit.name().into();
    let of_rows = |rows: Vec<usize>| {
        let speaker = speaker.clone();
        let count = rows.len();
        ItemLabels {
            kind: kind.clone(),
            count,
            write: Arc::new(move || rows.iter().map(|row| speaker.say(*row)).collect()),
        }
    };
    group.meta.items = Some(match mark.geometry.rows_of_nodes() {
        // There may be millions, so their rows are not listed.
        None => {
            let count = canvas.table.len();
            ItemLabels { kind, count, write: Arc::new(move || (0..count).map(|row| speaker.say(row)).collect()) }
        }
        // The pieces of rounded stacks lie one level down, in a group for each stack.
        Some(rows) if mark.kind == MarkKind::Bar => {
            rect::each_stack(group, rows, |stack, rows| stack.meta.items = Some(of_rows(rows)));
            of_rows(Vec::new())
        }
        Some(rows) => of_rows(rows),
    });
    Ok(())
}

fn is_spoken(channel: Channel) -> bool {
    !matches!(channel, Channel::Description | Channel::Href | Channel::Url | Channel::Order | Channel::Key)
}

struct Speaker {
    shown: Vec<Encoded>,
    described: Attr<Option<String>>,
}

impl Speaker {
    fn say(&self, row: usize) -> String {
        let field = |encoded: &Encoded| format!("{}: {}", encoded.title, encoded.words(row));
        let fields = || self.shown.iter().map(field).collect::<Vec<_>>().join("; ");
        self.described.get(row).clone().unwrap_or_else(fields)
    }
}
