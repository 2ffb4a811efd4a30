"""Puts annotations on a chart, to be drawn later."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, TypeVar, overload

from . import _json, _native, _spec
from ._spec import AltairChart, Annotations

ChartT = TypeVar("ChartT", bound=AltairChart)


@overload
def annotate(chart: ChartT, *annotations: Annotations) -> ChartT: ...
@overload
def annotate(chart: Mapping[str, Any], *annotations: Annotations) -> dict[str, Any]: ...
@overload
def annotate(chart: str, *annotations: Annotations) -> str: ...
def annotate(chart: object, *annotations: Annotations) -> object:
    """A copy of the chart with these annotations, after any that it has.

    On an Altair chart they stay with their view through `+`, `|`, `&`, `facet`, `repeat` and `properties`, and are
    saved in its JSON. They show wherever callout draws: in `draw`, after `enable`, and with the command and the server.

    Args:
        chart: An Altair chart, a dict or JSON text. The result is of the same kind.
        *annotations: Dicts in the spec's syntax, such as the helpers give, or lists of them.
    """
    notes: list[Any] = json.loads(_json.dumps_finite(_spec.listed(annotations), "an annotation"))
    if _spec.is_altair(chart):
        from ._altair.noted import with_notes

        return with_notes(chart, notes)
    if isinstance(chart, Mapping):
        return {**chart, "annotations": [*(chart.get("annotations") or []), *notes]}
    if isinstance(chart, str):
        return json.dumps(annotate(json.loads(_native.plain_json(chart.encode())), notes))
    raise TypeError(f"a chart is an Altair chart, a dict or JSON text, not a {type(chart).__name__}")
