"""Routes Altair's display and `save` through callout.

Altair has a registry for renderers, but it hands them a spec whose frames are already JSON, and only up to 5,000 rows.
For `save` it has none. So `enable` also wraps the two methods.
"""

from __future__ import annotations

import functools
import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple

import altair as alt

from .._draw import draw
from .._drawing import MimeBundle, extension
from .._faults import Warning, bad_option, warn
from .stored import has_notes

RENDERER = "callout"
PICTURE_FORMATS = ("png", "svg", "pdf", "jpeg", "jpg")
#: Sharp on a dense screen. A notebook shows the picture at the chart's own size.
DISPLAY_SCALE = 2
#: vega-embed's options that change the picture, with `draw`'s names for them.
EMBED_OPTIONS = {"formatLocale": "format_locale", "timeFormatLocale": "time_format_locale"}
#: What `save` passes on to its other engines.
OTHER_ENGINES_KEYWORDS = ("encoding", "webdriver")


class _Installed(NamedTuple):
    format: str
    options: dict[str, Any]
    #: What to go back to.
    renderer: str
    renderer_options: dict[str, Any]
    methods: dict[str, Any]


_installed: _Installed | None = None


def install(format: str, options: dict[str, Any]) -> None:
    """Carries out `enable`."""
    global _installed
    _check_display_format(format)
    # A misspelt keyword is refused now, and not at some later chart.
    inspect.signature(draw).bind(None, **options)
    remove()
    wrappers = {"save": _wrap_save, "_repr_mimebundle_": _wrap_display}
    methods = {name: getattr(alt.TopLevelMixin, name) for name in wrappers}
    _installed = _Installed(format, options, alt.renderers.active, alt.renderers.options, methods)
    for name, wrap in wrappers.items():
        setattr(alt.TopLevelMixin, name, wrap(methods[name]))
    alt.renderers.register(RENDERER, render)
    alt.renderers.enable(RENDERER, embed_options=alt.renderers.options.get("embed_options"))


def remove() -> None:
    """Carries out `disable`."""
    global _installed
    if _installed is None:
        return
    for name, method in _installed.methods.items():
        setattr(alt.TopLevelMixin, name, method)
    if alt.renderers.active == RENDERER:
        alt.renderers.enable(_installed.renderer, **_installed.renderer_options)
    _installed = None


def is_installed() -> bool:
    """Whether `enable` is in force."""
    return _installed is not None


def render(spec: Any, format: str | None = None, **keywords: Any) -> MimeBundle:
    """Altair's renderer "callout". It takes `format`, Altair's `scale_factor`, and the keywords of `draw`."""
    format = format or (_installed.format if _installed else "png")
    _check_display_format(format)
    options = _draw_options(**keywords)
    if format == "svg":
        return {"image/svg+xml": draw(spec, **options).svg()}, {}
    options.setdefault("scale", DISPLAY_SCALE)
    return draw(spec, **options)._repr_mimebundle_()


def format_of(file: object, format: str | None) -> str:
    """The format that `save` was asked for."""
    return format or extension(file)


def notes_left_out(help: str) -> Warning:
    """The warning for a chart with annotations that Vega is about to draw."""
    return Warning("this chart's annotations are left out, since callout is not drawing it", help=help)


def _check_display_format(format: str) -> None:
    if format not in ("png", "svg"):
        raise bad_option("format", f'a notebook cannot show "{format}"', "use png or svg")


def _draw_options(
    scale_factor: float | None = None, embed_options: Mapping[str, Any] | None = None, **own: Any
) -> dict[str, Any]:
    """The keywords for `draw`: those of `enable`, under those of this call."""
    options = dict(_installed.options) if _installed else {}
    if embed_options is None:
        embed_options = alt.renderers.options.get("embed_options") or {}
    options.update({name: embed_options[key] for key, name in EMBED_OPTIONS.items() if key in embed_options})
    if scale_factor is not None:
        options["scale"] = scale_factor
    return options | own


def _wrap_display(usual: Any) -> Any:
    @functools.wraps(usual)
    def display(chart: Any, *args: Any, **kwargs: Any) -> Any:
        if alt.renderers.active != RENDERER:
            return usual(chart, *args, **kwargs)
        return render(chart, **alt.renderers.options)

    return display


def _wrap_save(usual: Any) -> Any:
    @functools.wraps(usual)
    def save(chart: Any, *args: Any, **kwargs: Any) -> None:
        given = inspect.signature(usual).bind(chart, *args, **kwargs).arguments
        format: Any = format_of(given["fp"], given.get("format"))
        if format not in PICTURE_FORMATS:
            if format != "json" and has_notes(chart):
                warn(notes_left_out("save it as PNG, SVG, PDF or JPEG"))
            usual(chart, *args, **kwargs)
            return
        own = {name: value for name, value in given.get("kwargs", {}).items() if name not in OTHER_ENGINES_KEYWORDS}
        options = _draw_options(given.get("scale_factor"), given.get("embed_options"), **own)
        options.setdefault("paper", format == "pdf")
        draw(chart, **options).save(given["fp"], format)

    return save
