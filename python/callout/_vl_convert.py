"""vl-convert 1.9's functions for Vega-Lite images, so that a script need change only its import."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._draw import Document, draw
from ._drawing import Drawing
from ._faults import Warning, warn
from ._spec import Chart


def vegalite_to_png(
    vl_spec: Chart,
    vl_version: str | None = None,
    scale: float | None = None,
    ppi: float | None = None,
    config: Mapping[str, Any] | None = None,
    theme: str | None = None,
    show_warnings: bool | None = None,
    allowed_base_urls: Iterable[str] | None = None,
    format_locale: Document | None = None,
    time_format_locale: Document | None = None,
) -> bytes:
    """A spec as a PNG file, in the machine's time zone.

    Args:
        vl_spec: A dict or JSON text, which may have `annotations`, or an Altair chart.
        vl_version: Has no effect: one reader takes Vega-Lite 4, 5 and 6.
        scale: Image pixels for each of the chart's pixels; 1 by default.
        ppi: Pixels per inch; 72 by default.
        config: A Vega-Lite config, over which the spec's own wins.
        theme: A name in `get_themes`, or one of callout's other themes.
        show_warnings: False keeps warnings from the `warnings` module.
        allowed_base_urls: Fetches only what lies under these, and reads no file.
        format_locale: How numbers are written: a name such as "de-DE", or a d3-format locale.
        time_format_locale: How dates are written: a name, or a d3-time-format locale.
    """
    style = {"config": config, "format_locale": format_locale, "time_format_locale": time_format_locale}
    return _draw(vl_spec, theme, show_warnings, allowed_base_urls, scale=scale, ppi=ppi, **style).png()


def vegalite_to_svg(
    vl_spec: Chart,
    vl_version: str | None = None,
    config: Mapping[str, Any] | None = None,
    theme: str | None = None,
    show_warnings: bool | None = None,
    allowed_base_urls: Iterable[str] | None = None,
    format_locale: Document | None = None,
    time_format_locale: Document | None = None,
) -> str:
    """A spec as an SVG document. The arguments are those of `vegalite_to_png`."""
    style = {"config": config, "format_locale": format_locale, "time_format_locale": time_format_locale}
    return _draw(vl_spec, theme, show_warnings, allowed_base_urls, **style).svg()


def vegalite_to_pdf(
    vl_spec: Chart,
    vl_version: str | None = None,
    scale: float | None = None,
    config: Mapping[str, Any] | None = None,
    theme: str | None = None,
    allowed_base_urls: Iterable[str] | None = None,
    format_locale: Document | None = None,
    time_format_locale: Document | None = None,
) -> bytes:
    """A spec as a PDF file. The arguments are those of `vegalite_to_png`, but `scale` has no effect."""
    if scale not in (None, 1):
        warn(Warning("scale has no effect here, as in vl-convert", help="use draw(spec, scale=...).pdf()"))
    style = {"config": config, "format_locale": format_locale, "time_format_locale": time_format_locale}
    return _draw(vl_spec, theme, None, allowed_base_urls, paper=True, **style).pdf()


def vegalite_to_jpeg(
    vl_spec: Chart,
    vl_version: str | None = None,
    scale: float | None = None,
    quality: int | None = None,
    config: Mapping[str, Any] | None = None,
    theme: str | None = None,
    show_warnings: bool | None = None,
    allowed_base_urls: Iterable[str] | None = None,
    format_locale: Document | None = None,
    time_format_locale: Document | None = None,
) -> bytes:
    """A spec as a JPEG file, of a `quality` up to 100. The other arguments are those of `vegalite_to_png`."""
    style = {"config": config, "format_locale": format_locale, "time_format_locale": time_format_locale}
    return _draw(vl_spec, theme, show_warnings, allowed_base_urls, scale=scale, quality=quality, **style).jpeg()


def get_themes() -> dict[str, dict[str, Any]]:
    """The config of each of vega-themes' themes, by its name there."""
    return {name: json.loads(_native.theme_config(own_name)) for name, own_name in _native.vega_themes().items()}


def get_format_locale(name: str) -> dict[str, Any]:
    """The d3-format locale with a name such as "de-DE"."""
    return dict(json.loads(_native.format_locale(name)))


def get_time_format_locale(name: str) -> dict[str, Any]:
    """The d3-time-format locale with a name such as "de-DE"."""
    return dict(json.loads(_native.time_format_locale(name)))


def get_local_tz() -> str | None:
    """The zone in which the `vegalite_to_` functions draw: `TZ`, or else the system's. None stands for UTC."""
    return _native.local_zone()


def _draw(
    spec: Chart, theme: str | None, show_warnings: bool | None, allowed_base_urls: Iterable[str] | None, **options: Any
) -> Drawing:
    return draw(
        spec,
        # Here "dark" is vega-themes' and not callout's.
        theme=None if theme is None else _native.vega_themes().get(theme, theme),
        timezone=get_local_tz(),
        warn=show_warnings is not False,
        allowed_base_urls=allowed_base_urls,
        # Scripts rely on the list of URLs as a sandbox.
        read_files=allowed_base_urls is None,
        **options,
    )
