"""What the helpers build their dicts from."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from .. import _json

Annotation: TypeAlias = dict[str, Any]
#: A template such as "High of {measure}", a `text` object of the spec's syntax, or "" for no text.
Text: TypeAlias = str | Mapping[str, Any]
#: One field or channel, or several.
Names: TypeAlias = str | Sequence[str]
Whole: TypeAlias = Literal["stack", "series"]

#: The channels that tell one series from another. A chart need not have any of them.
SERIES = ("color", "detail", "strokeDash", "shape")


def annotation(
    target: object, text: Text | None, color: str | None, keys: Mapping[str, Any], **effects: object
) -> Annotation:
    """The finished dict, with nothing in it but JSON's types. The user's `keys` win over the helper's own."""
    if not isinstance(text, str | Mapping | None):
        raise TypeError(f"a helper takes its text first, and not a {type(text).__name__}")
    words = {"template": text} if isinstance(text, str) else text
    built = given(target=target, text=words if text else None, **effects) | dict(keys)
    if color is not None:
        built["style"] = {"color": color, **built.get("style", {})}
    return dict(json.loads(_json.dumps_finite(built, "an annotation")))


def given(**members: object) -> dict[str, Any]:
    """The members that are not None."""
    return {key: value for key, value in members.items() if value is not None}


def formatted(text: Text, slot: str, format: str | None) -> Text:
    """The text with a d3 format in each bare `{slot}`."""
    if format is None:
        return text
    if not isinstance(text, str):
        return {"format": format, **text}
    if f"{{{slot}}}" not in text:
        raise ValueError(f"format applies to {{{slot}}}, which the text lacks; write {{NAME:{format}}} in the text")
    return text.replace(f"{{{slot}}}", f"{{{slot}:{format}}}")


def names(by: Names | None) -> list[str] | None:
    """A `groupby`, or None if there is nothing to group by."""
    return ([by] if isinstance(by, str) else list(by or ())) or None


def marks(where: object, whole: Whole | None = None) -> dict[str, Any]:
    """The target for the marks that pass `where`."""
    return given(type="marks", filter=condition(where), whole=whole)


def extreme(
    op: str, by: Names | None = None, where: object = None, whole: Whole | None = None, count: int | None = None
) -> dict[str, Any]:
    """The target for the greatest, least, first or last marks."""
    return given(type="data-extreme", op=op, count=count, groupby=names(by), filter=condition(where), whole=whole)


def condition(where: object) -> str | None:
    """A Vega expression, from one, from Altair's `datum.x > 1`, or from `{field: value or list of values}`."""
    if where is None or isinstance(where, str):
        return where
    if isinstance(where, Mapping):
        return " && ".join(_is_any_of(field, wanted) for field, wanted in where.items()) or None
    expression = _json.plain(where) if type(where).__module__.startswith("altair.") else None
    if not isinstance(expression, str):
        raise TypeError(f"where is an expression or a dict of fields' values, not a {type(where).__name__}")
    return expression


def _is_any_of(field: str, wanted: Any) -> str:
    if isinstance(wanted, set | frozenset):
        wanted = sorted(wanted, key=repr)
    is_list = hasattr(wanted, "__len__") and not isinstance(wanted, str)
    tests = [_equals(f"datum[{json.dumps(field)}]", value) for value in (wanted if is_list else [wanted])]
    return tests[0] if len(tests) == 1 else f"({' || '.join(tests) or 'false'})"


def _equals(operand: str, value: Any) -> str:
    literal = _json.dumps(value)
    if literal in ("null", "NaN"):
        return f"!isValid({operand})"
    # A date is not equal to its text.
    is_date = hasattr(value, "toordinal") or type(value).__name__ == "datetime64"
    return f"time({operand}) == time({literal})" if is_date else f"{operand} == {literal}"
