"""Annotations in a view's `description`, the one place where Altair's validator lets them stand.

They are its last line: the marker, and then a JSON list. The `callout` crate reads them from there.
"""

from __future__ import annotations

import json
from typing import Any, NamedTuple

import altair as alt

MARKER = "callout-annotations: "


class Description(NamedTuple):
    """A view's description, taken apart."""

    words: str
    notes: list[Any]

    @classmethod
    def parse(cls, text: object) -> Description:
        """Reads what a chart has as its `description`, which may be undefined."""
        if not isinstance(text, str):
            return cls("", [])
        words, _, last_line = text.rpartition("\n")
        if not last_line.startswith(MARKER + "["):
            return cls(text, [])
        try:
            return cls(words, json.loads(last_line.removeprefix(MARKER)))
        except json.JSONDecodeError:
            # A damaged list stays as it is, for the renderer to warn of.
            return cls(text, [])

    def stored(self) -> Any:
        """What to give a chart as its `description`."""
        lines = [self.words] if self.words else []
        if self.notes:
            lines.append(MARKER + json.dumps(self.notes, ensure_ascii=False))
        return "\n".join(lines) or alt.Undefined


def has_notes(view: Any) -> bool:
    """Whether an Altair chart, or any view in it, has stored annotations."""
    if isinstance(view, list | tuple):
        return any(has_notes(child) for child in view)
    if not isinstance(view, alt.SchemaBase):
        return False
    children = [getattr(view, key, None) for key in ("layer", "concat", "hconcat", "vconcat", "spec")]
    return bool(Description.parse(getattr(view, "description", None)).notes) or has_notes(children)
