"""Helpers that label many marks alike."""

from __future__ import annotations

from typing import Any

from .parts import SERIES, Annotation, Names, Text, annotation, extreme, formatted, marks


def values(
    text: Text = "{measure}", *, where: object = None, format: str | None = None, color: str | None = None, **keys: Any
) -> Annotation:
    """Writes each mark's value. The arguments are as for `peak`."""
    return annotation(marks(where), formatted(text, "measure", format), color, keys)


def totals(
    text: Text = "{total}", *, where: object = None, format: str | None = None, color: str | None = None, **keys: Any
) -> Annotation:
    """Writes each stack's total at its outer end. The arguments are as for `peak`."""
    return annotation(marks(where, "stack"), formatted(text, "total", format), color, keys)


def shares(
    text: Text = "{share}", *, where: object = None, format: str | None = None, color: str | None = None, **keys: Any
) -> Annotation:
    """Writes each piece's percentage of its stack or pie. The arguments are as for `peak`."""
    return annotation(marks(where), formatted(text, "share", format), color, keys)


def labels(
    text: Text | None = None, *, field: str | None = None, where: object = None, color: str | None = None, **keys: Any
) -> Annotation:
    """Names each mark where there is room, by a template such as "{country}" or by a `field`.

    With neither, it names each line, cluster or slice once. The other arguments are as for `peak`.
    """
    if field is not None and text is not None:
        raise TypeError("labels() takes a text or a field, and not both")
    if field is None and text is None:
        return annotation(marks(where, "series"), "{series}", color, keys)
    return annotation(marks(where), text if field is None else {"field": field}, color, keys)


def ends(
    text: Text = "{measure}",
    *,
    first: bool = False,
    by: Names = SERIES,
    where: object = None,
    format: str | None = None,
    color: str | None = "mark",
    **keys: Any,
) -> Annotation:
    """Labels the last point of each line in its own color, or with `first` its first.

    The text "{series} {measure}" names the lines too. The other arguments are as for `peak`.
    """
    target = extreme("first" if first else "last", by, where)
    return annotation(target, formatted(text, "measure", format), color, keys)
