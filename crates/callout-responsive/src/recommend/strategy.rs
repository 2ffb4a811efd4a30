//! The ways in which the recommender may change a chart.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How often designers of responsive charts use a strategy.
#[derive(Clone, Copy)]
enum Popularity {
    Common,
    Occasional,
    Rare,
}

impl Popularity {
    fn cost(self) -> f64 {
        match self {
            Self::Common => 0.0,
            Self::Occasional => 0.05,
            Self::Rare => 0.15,
        }
    }
}

macro_rules! strategies {
    ($($(#[$doc:meta])* $variant:ident, $name:literal, $departure:literal, $popularity:ident;)*) => {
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

            /// What it costs that readers seldom meet it.
            pub(super) fn unpopularity(self) -> f64 {
                match self { $(Self::$variant => Popularity::$popularity.cost(),)* }
            }
        }
    };
}

strategies! {
    /// Fits the plot to the image. Every recommendation does this.
    Resize, "resize", 0.0, Common;
    /// Exchanges x and y.
    Transpose, "transpose", 0.2, Occasional;
    /// Puts a legend above or below the plot.
    MoveLegend, "move-legend", 0.05, Common;
    /// Thins a crowded axis.
    FewerTicks, "fewer-ticks", 0.0, Common;
    /// Wraps notes more narrowly.
    WrapNotes, "wrap-notes", 0.02, Common;
    /// Lets notes and labels that the author placed find their own places.
    MoveNotes, "move-notes", 0.1, Common;
    /// Replaces notes with numbered markers, and sets their words under the chart.
    ExternalizeNotes, "externalize-notes", 0.15, Occasional;
    /// Changes the number of columns of a facet, repeat or concat.
    RewrapFacets, "rewrap-facets", 0.05, Common;
    /// Leaves out the data that the caller allows.
    OmitData, "omit-data", 0.05, Occasional;
    /// Sets the labels of bars above them.
    SerializeLabels, "serialize-labels", 0.15, Occasional;
    /// Breaks long axis labels and titles into lines.
    WrapLabels, "wrap-labels", 0.02, Common;
    /// Turns axis labels, or sets turned ones upright.
    RotateLabels, "rotate-labels", 0.0, Common;
    /// Enlarges text that is too small to read, and shrinks text that is too large for the image.
    ResizeText, "resize-text", 0.0, Common;
    /// Scales symbols, bars and radii with the plot.
    ResizeMarks, "resize-marks", 0.0, Common;
    /// Narrows wide margins and the gaps between views.
    TrimMargins, "trim-margins", 0.0, Common;
    /// Removes the subtitle, the caption and the axis titles, where the image's height leaves no room for them.
    DropTitles, "drop-titles", 0.4, Occasional;
    /// Removes the words of notes, where the image's height leaves no room for them. This always counts as a fault.
    DropNotes, "drop-notes", 1.0, Common;
    /// Turns a facet's or a repeat's columns into rows, and leaves each plot as it is.
    TransposeFacets, "transpose-facets", 0.1, Occasional;
    /// Writes large numbers on axes and legends with a letter, as in 2.5M.
    ShortenNumbers, "shorten-numbers", 0.0, Common;
    /// Removes the first line of notes that have several. This always counts as a fault.
    ShortenNotes, "shorten-notes", 0.5, Occasional;
    /// Sets the labels of a value axis inside the plot.
    InternalizeLabels, "internalize-labels", 0.15, Rare;
    /// Names lines at their ends, in place of a legend that has no title.
    LabelSeries, "label-series", 0.1, Rare;
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
