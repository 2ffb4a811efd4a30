"""Helpers that draw a line, a band or an arrow."""

from __future__ import annotations

from typing import Any, Literal

from .parts import (
    SERIES,
    Annotation,
    Names,
    Text,
    Whole,
    annotation,
    condition,
    extreme,
    formatted,
    given,
    marks,
    names,
)


def average(
    text: Text | None = None,
    *,
    by: Names | None = None,
    where: object = None,
    whole: Whole | None = None,
    format: str | None = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Draws a rule at the mean of the marks' values, which the text has as `{value}`.

    With `by`, each group has a rule in its own color. The arguments are as for `peak`.
    """
    groups = names(by)
    mean = given(aggregate="mean", groupby=groups, filter=condition(where), whole=whole)
    if text is None:
        text = "{series} average {value}" if groups else "Average {value}"
    if color is None and groups:
        color = "mark"
    target = {"type": "axis", "axis": "measure", "value": mean}
    return annotation(target, formatted(text, "value", format), color, keys, indicator={})


def rule(
    text: Text = "{value}",
    *,
    x: object = None,
    y: object = None,
    format: str | None = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Draws a rule at a number, a date or a category on the `x` axis or on the `y` axis. The rest is as for `peak`."""
    if (x is None) == (y is None):
        raise TypeError("rule() takes either x or y, as in rule('Target', y=100)")
    target = {"type": "axis", "axis": "y" if x is None else "x", "value": y if x is None else x}
    return annotation(target, formatted(text, "value", format), color, keys, indicator={})


def period(
    text: Text = "",
    start: object = None,
    end: object = None,
    *,
    axis: Literal["x", "y", "dimension", "measure"] = "dimension",
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Shades the stretch from `start` to `end`. A missing one is the axis's own. The rest is as for `peak`."""
    if start is None and end is None:
        raise TypeError("period() takes a start, an end or both, after its text")
    target = {"type": "axis", "axis": axis, "range": given(min=start, max=end)}
    return annotation(target, text, color, keys, indicator={"indicatorType": "area"})


def change(
    text: Text = "{percentChange}",
    *,
    by: Names | None = None,
    where: object = None,
    whole: Whole | None = None,
    format: str | None = None,
    color: str | None = None,
    **keys: Any,
) -> Annotation:
    """Draws an arrow from the first mark of each series to its last, with the change in percent.

    `where={"year": [2010, 2020]}` picks the two ends, `whole="stack"` compares totals, and `by=[]` goes across the
    series, as for bars that each have a color. The text can also have `{change}` and `{growthRate}`. The arguments are
    as for `peak`.
    """
    groups = SERIES if by is None and whole is None else by
    words = formatted(text, "percentChange", format)
    arrow = {"indicatorType": "arrow"}
    both_ends = [extreme(op, groups, where, whole) for op in ("first", "last")]
    return annotation(both_ends, words, color, keys, indicator=arrow, groupby=names(groups))


def trend(
    text: Text = "", *, by: Names | None = None, where: object = None, color: str | None = None, **keys: Any
) -> Annotation:
    """Draws the marks' least-squares line. The text can have `{slope}`, `{intercept}` and `{r2}`.

    With `by`, each group has a line in its own color. The arguments are as for `peak`.
    """
    groups = names(by)
    if color is None and groups:
        color = "mark"
    return annotation(marks(where), text, color, keys, indicator={"indicatorType": "trend"}, groupby=groups)
