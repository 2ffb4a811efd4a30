//! What screen readers say of an axis or a legend.

use callout_data::Env;
use callout_encode::{GuideKind, Scale, ScaleKind};

use crate::{
    format::{Formatter, Given},
    normalize::Def,
    spec::{Channel, Config, Lines},
};

/// A longer domain is cut to this many values and its last.
const MOST_LISTED: usize = 6;

pub fn axis(channel: Channel, title: &Lines, kind: ScaleKind, values: &str) -> String {
    let scale = if kind.is_discrete() { "discrete" } else { kind.name() };
    format!("{}-axis{} for a {scale} scale with {values}", channel.name().to_uppercase(), titled(title))
}

/// `properties` are those of the symbols that the legend explains.
pub fn legend(kind: GuideKind, title: &Lines, properties: impl Iterator<Item = Channel>, values: &str) -> String {
    let kind = match kind {
        GuideKind::Symbols => "Symbol",
        GuideKind::Gradient => "Gradient",
        _ => "Discrete",
    };
    let name = |property: Channel| format!("{}{}", property.name(), if property.is_color() { " color" } else { "" });
    let properties: Vec<String> = properties.map(name).collect();
    format!("{kind} legend{} for {} with {values}", titled(title), properties.join(" and "))
}

/// The domain of `scale` in words.
pub fn values(scale: &Scale, def: &Def, given: Given, config: &Config, env: &Env) -> String {
    let formatter = Formatter::new(def, given, config, env).ok().filter(|_| !def.has_bin_labels());
    let words = |value| formatter.as_ref().map_or_else(|| format!("{value}"), |format| format.format_alone(value));
    let domain = scale.domain();
    let (Some(first), Some(last)) = (domain.first(), domain.last()) else { return "no values".into() };
    if !scale.kind().is_discrete() {
        return format!("values from {} to {}", words(first), words(last));
    }
    let listed = |count| domain.iter().take(count).map(words).collect::<Vec<_>>().join(", ");
    match domain.len() {
        1 => format!("1 value: {}", words(first)),
        count if count <= MOST_LISTED + 1 => format!("{count} values: {}", listed(count)),
        count => format!("{count} values: {}, ending with {}", listed(MOST_LISTED), words(last)),
    }
}

fn titled(title: &Lines) -> String {
    if title.is_blank() { String::new() } else { format!(" titled '{}'", title.0.join(" ")) }
}
