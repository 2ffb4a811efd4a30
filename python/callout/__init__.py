"""Draws Vega-Lite and Altair charts with annotations, as PNG, SVG, PDF or JPEG, with no browser and no JavaScript.

    drawing = callout.draw(chart, callout.peak("All-time high"), callout.average(), scale=2)
    drawing.save("chart.png")

`annotate` keeps annotations on an Altair chart, and after `enable` Altair itself shows and saves through callout.
The `vegalite_to_` functions take vl-convert's arguments.
"""

from ._annotate import annotate
from ._draw import draw
from ._drawing import Drawing
from ._enable import disable, enable
from ._faults import Error, Warning
from ._fonts import register_font_directory
from ._helpers.guides import average, change, period, rule, trend
from ._helpers.label_sets import ends, labels, shares, totals, values
from ._helpers.points import highlight, low, note, peak
from ._native import VERSION as __version__
from ._vl_convert import (
    get_format_locale,
    get_local_tz,
    get_themes,
    get_time_format_locale,
    vegalite_to_jpeg,
    vegalite_to_pdf,
    vegalite_to_png,
    vegalite_to_svg,
)

__all__ = [
    "Drawing",
    "Error",
    "Warning",
    "__version__",
    "annotate",
    "average",
    "change",
    "disable",
    "draw",
    "enable",
    "ends",
    "get_format_locale",
    "get_local_tz",
    "get_themes",
    "get_time_format_locale",
    "highlight",
    "labels",
    "low",
    "note",
    "peak",
    "period",
    "register_font_directory",
    "rule",
    "shares",
    "totals",
    "trend",
    "values",
    "vegalite_to_jpeg",
    "vegalite_to_pdf",
    "vegalite_to_png",
    "vegalite_to_svg",
]
