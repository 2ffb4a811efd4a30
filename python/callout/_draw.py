"""The package's front door."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from . import _fonts, _json, _native, _spec
from ._drawing import Drawing
from ._faults import bad_option
from ._spec import Annotations, Chart
from ._tables import Data, Tables

Folder: TypeAlias = str | os.PathLike[str]
#: A JSON object, or the path of a file that holds one.
Document: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]


def draw(
    chart: Chart,
    *annotations: Annotations,
    data: Data | None = None,
    width: float | None = None,
    height: float | None = None,
    scale: float | None = None,
    ppi: float | None = None,
    quality: int | None = None,
    outline_text: bool = False,
    background: str | None = None,
    theme: str | None = None,
    config: Document | None = None,
    params: Mapping[str, Any] | None = None,
    rules: Document | None = None,
    adapt: bool = False,
    paper: bool = False,
    suggest: int = 0,
    timezone: str | None = None,
    now: str | datetime.date | None = None,
    format_locale: Document | None = None,
    time_format_locale: Document | None = None,
    strict: bool = False,
    warn: bool = True,
    base: Folder | None = None,
    read_files: bool = True,
    allowed_base_urls: Iterable[str] | None = None,
    fetch_timeout: float = 30,
    font_dirs: Iterable[Folder] | Folder = (),
    system_fonts: bool = True,
    limits: Mapping[str, int] | None = None,
    keep_places: Drawing | Document | None = None,
) -> Drawing:
    """Lays a chart out and places its annotations.

    Args:
        chart: An Altair chart, a Vega-Lite spec as a dict or as JSON text, or the `Path` of one.
        *annotations: Dicts in the spec's syntax, such as the helpers give, or lists of them. They go on the top level.
        data: Replaces the chart's data: a table that speaks Arrow, a list of dicts, a path or a URL.
        width: The width of the whole image at scale 1. It also picks among the spec's responsive rules.
        height: The height of the whole image at scale 1.
        scale: Image pixels for each of the chart's pixels; 1 by default.
        ppi: Pixels per inch, which a PNG or JPEG records. The image grows by ppi / 72.
        quality: JPEG quality, up to 100; 90 by default.
        outline_text: In SVG, draws text as outlines, for viewers that lack the font.
        background: A CSS color, or "transparent", in place of the spec's.
        theme: The name of a built-in config, over which `config` and then the spec's own win.
        config: A Vega-Lite config, or its file.
        params: Values for the variables in the spec's `params`.
        rules: Responsive rules to apply first, or their file.
        adapt: Rearranges the chart to suit `width`.
        paper: Picks the spec's responsive rules for paper, as the command does for a PDF.
        suggest: How many suggested annotations to add.
        timezone: The IANA zone that stands for local time; UTC by default, whatever the machine's.
        now: What `now()` gives in expressions.
        format_locale: How numbers are written: a name such as "de-DE", a d3-format locale, or its .json file.
        time_format_locale: How dates are written, in the same ways.
        strict: Raises the first warning as an `Error`.
        warn: False keeps warnings from the `warnings` module. `Drawing.warnings` still has them.
        base: Where relative data URLs lead: by default the spec's folder, or else the working folder.
        read_files: False lets the spec read no file.
        allowed_base_urls: Fetches only what lies under these. By default any http or https URL is fetched.
        fetch_timeout: Seconds for one URL with its redirects.
        font_dirs: Folders to search for fonts before the system's.
        system_fonts: False makes the picture the same on every machine.
        limits: Changes limits by name, such as `{"rows": 50_000_000}`.
        keep_places: An earlier drawing, its report or that file. Labels stay as they were, unless they must move.

    Raises:
        Error: The spec, the data or an option is at fault.
    """
    options = {
        "width": width,
        "height": height,
        "scale": scale,
        "ppi": ppi,
        "quality": quality,
        "outline_text": outline_text,
        "background": background,
        "theme": theme,
        "config": _document(config),
        "params": params,
        "rules": _document(rules),
        "adapt": adapt,
        "paper": paper,
        "suggest": suggest,
        "keep_places": keep_places.report if isinstance(keep_places, Drawing) else _document(keep_places),
        "timezone": timezone,
        "now": now,
        "format_locale": _locale(format_locale),
        "time_format_locale": _locale(time_format_locale),
    }
    tables = Tables()
    spec = _spec.read(chart, tables)
    replacement = None if data is None else tables.source(data)
    world = _native.World(
        _fonts.find(_several(font_dirs), system_fonts),
        base=os.path.abspath(spec.folder if base is None else base) if read_files else None,
        allowed_base_urls=None if allowed_base_urls is None else _several(allowed_base_urls),
        fetch_timeout=fetch_timeout,
        limits=_limits(limits or {}),
    )
    request = _native.Request(
        world,
        spec.text,
        annotations=_json.dumps_finite(_spec.listed(annotations), "an annotation"),
        options=_json.dumps_finite({name: value for name, value in options.items() if value is not None}, "an option"),
        frames=tables.read(world),
        data=replacement,
    )
    return Drawing(request, has_lines=spec.has_lines, on_warning="raise" if strict else "warn" if warn else "keep")


def _several(given: Iterable[Folder] | Folder) -> list[str]:
    """One string is one item, and not a list of its letters."""
    items = [given] if isinstance(given, str | os.PathLike) else given
    return [os.fspath(item) for item in items]


def _document(given: Document | None) -> object:
    if not isinstance(given, str | os.PathLike):
        return given
    return json.loads(_native.plain_json(str(given).encode() if _is_json(given) else _spec.read_file(given)))


def _is_json(given: object) -> bool:
    return isinstance(given, str) and given.lstrip().startswith("{")


def _locale(given: Document | None) -> object:
    is_name = isinstance(given, str) and not given.endswith(".json") and not _is_json(given)
    return given if is_name else _document(given)


def _limits(limits: Mapping[str, int]) -> dict[str, int]:
    for name, most in limits.items():
        if not 0 <= most < 2**64:
            raise bad_option("limits", f'the limit "{name}" must be a whole number, 0 or more')
    return {name: int(most) for name, most in limits.items()}
