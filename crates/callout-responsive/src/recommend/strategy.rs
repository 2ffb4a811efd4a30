//! The ways in which the recommender may change a chart.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! strategies {
    ($($(#[$doc:meta])* $variant:ident, $name:literal, $departure:literal;)*) => {
        /// One way of making a chart fit another size. It serializes as its [name](Self::name).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Strategy {
            $($(#[$doc])* #[serde(rename = $name)] $variant,)*
        }

        impl Strategy {
            /// Every strategy.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name by which the command line and the JSON call it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// How far it departs from the author's design.
            pub(super) fn departure(self) -> f64 {
                match self { $(Self::$variant => $departure,)* }
            }
        }
    };
}

strategies! {
    /// Fits the plot to the image. Every recommendation does this.
    Resize, "resize", 0.0;
    /// Exchanges x and y.
    Transpose, "transpose", 0.3;
    /// Puts a legend above or below the plot.
    MoveLegend, "move-legend", 0.05;
    /// Thins a crowded axis.
    FewerTicks, "fewer-ticks", 0.0;
    /// Wraps notes more narrowly.
    WrapNotes, "wrap-notes", 0.02;
    /// Lets notes and labels that the author placed find their own places.
    MoveNotes, "move-notes", 0.1;
    /// Replaces notes with numbered markers, and sets their words under the chart.
    ExternalizeNotes, "externalize-notes", 0.15;
    /// Changes the number of columns of a facet, repeat or concat.
    RewrapFacets, "rewrap-facets", 0.05;
    /// Leaves out the data that the caller allows.
    OmitData, "omit-data", 0.05;
    /// Sets the labels of bars above them.
    SerializeLabels, "serialize-labels", 0.15;
    /// Breaks long axis labels and titles into lines.
    WrapLabels, "wrap-labels", 0.02;
    /// Turns axis labels, or sets turned ones upright.
    RotateLabels, "rotate-labels", 0.0;
    /// Enlarges text that is too small to read, and shrinks text that is too large for the image.
    ResizeText, "resize-text", 0.0;
    /// Scales symbols, bars and radii with the plot.
    ResizeMarks, "resize-marks", 0.0;
    /// Narrows wide margins and the gaps between views.
    TrimMargins, "trim-margins", 0.0;
    /// Removes the subtitle, the caption and the axis titles, where the image's height leaves no room for them.
    DropTitles, "drop-titles", 0.4;
    /// Removes the words of notes, where the image's height leaves no room for them. This always counts as a fault.
    DropNotes, "drop-notes", 1.0;
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
