//! How a view of views arranges its cells, and what they share.

use callout_base::{Node, Object, Read, Result, keywords};

use super::{Channel, properties};

properties! {
    /// How a facet or a concat arranges its cells.
    pub struct GridProps {
        "align" => align: PerAxis<GridAlign>,
        "bounds" => bounds: GridBounds,
        "center" => center: PerAxis<bool>,
        "columns" => columns: usize,
        "spacing" => spacing: PerAxis<f64>,
    }
}

/// A setting for both rows and columns, or one for each.
#[derive(Clone, Copy, Debug)]
pub struct PerAxis<T> {
    pub row: Option<T>,
    pub column: Option<T>,
}

impl<T: Copy> From<T> for PerAxis<T> {
    fn from(both: T) -> Self {
        Self { row: Some(both), column: Some(both) }
    }
}

impl<T: Read + Copy> Read for PerAxis<T> {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return T::read(node).map(Self::from);
        }
        node.object(|object| {
            Ok(Self { row: object.optional("row", T::read)?, column: object.optional("column", T::read)? })
        })
    }
}

keywords!(GridAlign, "alignment" { All = "all", Each = "each", None = "none" });

keywords!(GridBounds, "bounds" { Full = "full", Flush = "flush" });

/// For the channels that the spec names, whether the children share a scale, an axis or a legend.
#[derive(Clone, Debug, Default)]
pub struct Resolve {
    pub scale: Sharing,
    pub axis: Sharing,
    pub legend: Sharing,
}

#[derive(Clone, Debug, Default)]
pub struct Sharing(Vec<(Channel, bool)>);

impl Sharing {
    pub fn is_shared(&self, channel: Channel) -> Option<bool> {
        self.0.iter().find(|(known, _)| *known == channel).map(|(_, shared)| *shared)
    }
}

impl Resolve {
    /// `custom` are the channels that only custom marks have.
    pub fn read(node: &Node, custom: &[Channel]) -> Result<Self> {
        let is_shared = |mode: &Node| mode.choice("resolution", &[("shared", true), ("independent", false)]);
        let sharing = |channels: &Object| {
            let mut modes = Vec::new();
            for channel in Channel::BUILT_IN.iter().chain(custom) {
                modes.extend(channels.optional(channel.name(), is_shared)?.map(|shared| (*channel, shared)));
            }
            Ok(Sharing(modes))
        };
        node.object(|object| {
            let part = |key| object.optional(key, |node| node.object(sharing)).map(Option::unwrap_or_default);
            Ok(Self { scale: part("scale")?, axis: part("axis")?, legend: part("legend")? })
        })
    }
}
