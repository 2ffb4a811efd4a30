"""Helpers that single something out."""

from __future__ import annotations

from typing import Any

from .parts import Annotation, Names, Text, Whole, annotation, extreme, formatted, marks


def peak(
    text: Text = "{measure}",
    *,
    count: int | None = None,
    by: Names | None = None,
    where: object = None,
    whole: Whole | None = None,
    format: str | None = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Labels the mark with the greatest value.

    Args:
        text: A template, in which a field, a channel or a slot stands in braces. "" gives no text.
        count: How many marks to label; 1 by default.
        by: Fields or channels. Each of their groups has its own peak.
        where: Which marks count: a Vega expression, Altair's `datum.x > 1`, or `{field: value or list of values}`.
        whole: "stack" compares the totals of stacks, and not their pieces.
        format: A d3 format for the helper's own number, here `{measure}`.
        color: A CSS color, or "mark" for the mark's own.
        **keys: Any other keys of an annotation, such as `enclosure={"shape": "circle"}`.
    """
    target = extreme("max", by, where, whole, count)
    return annotation(target, formatted(text, "measure", format), color, keys)


def low(
    text: Text = "{measure}",
    *,
    count: int | None = None,
    by: Names | None = None,
    where: object = None,
    whole: Whole | None = None,
    format: str | None = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Labels the mark with the least value. The arguments are those of `peak`."""
    target = extreme("min", by, where, whole, count)
    return annotation(target, formatted(text, "measure", format), color, keys)


def highlight(text: Text = "", *, where: object = None, color: str | None = None, **keys: Any) -> Annotation:
    """Mutes all marks but those that pass `where`, or else all but the greatest. They share one text.

    With a `color`, those marks take it, and the others stay as they are. The rest is as for `peak`.
    """
    target = extreme("max") if where is None else marks(where)
    effect = True if color is None else {"color": color}
    return annotation(target, text, color, keys, highlight=effect, each=False)


def note(
    text: Text,
    *,
    x: object = None,
    y: object = None,
    where: object = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Writes a remark: in the largest empty space, or with an arrow to a place.

    The place is the point at the data values `x` and `y`, or the marks that pass `where`. The rest is as for `peak`.
    """
    if (x is None) != (y is None) or (x is not None and where is not None):
        raise TypeError("note() takes both x and y, or where, or neither")
    if where is not None:
        return annotation(marks(where), text, color, keys, connector={}, each=False)
    if x is not None:
        return annotation({"type": "data-space", "x": x, "y": y}, text, color, keys, connector={})
    return annotation(None, text, color, keys)
