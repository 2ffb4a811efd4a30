"""Errors and warnings."""

from __future__ import annotations

import json
import sys
import warnings
from types import FrameType


class _Fault(Exception):
    """What is wrong, where it is, and what to do about it."""

    def __init__(
        self,
        message: str,
        kind: str = "spec",
        *,
        origin: str | None = None,
        path: str | None = None,
        line: int | None = None,
        column: int | None = None,
        help: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.kind = kind
        self.origin = origin
        self.path = path
        self.line = line
        self.column = column
        self.help = help

    def __str__(self) -> str:
        text = self.message
        if self.path:
            text += f", at {self.path}"
        if self.line is not None:
            text += f", line {self.line}, column {self.column}"
        return f"{text} ({self.help})" if self.help else text


class Error(_Fault, ValueError):
    """A chart could not be drawn or written.

    Attributes:
        message: What is wrong, without the place or the help.
        kind: "syntax", "spec", "unsupported", "data", "limit", "cancelled", "output", or "internal" for a bug.
        origin: The input that `path` leads into: "spec", "rules" or "options".
        path: The faulty value's place as a JSON Pointer, such as "/encoding/x/field".
        line: Its line, if the spec was given as text or as a file.
        column: Its place in that line.
        help: What may put it right.

    All but the first two may be None.
    """

    __module__ = "callout"


class Warning(_Fault, UserWarning):
    """A fault that did not stop the chart from being drawn. It has the attributes of an `Error`."""

    __module__ = "callout"


def error(fields: str) -> Error:
    """The error that the native half describes in JSON."""
    return Error(**json.loads(fields))


def bad_option(name: str, message: str, help: str | None = None) -> Error:
    """The error for a wrong value of one of `draw`'s keywords."""
    return Error(message, origin="options", path=f"/{name}", help=help)


def forget_line(fault: _Fault) -> None:
    """Drops the place in a text that the user never saw, such as the JSON of a dict."""
    fault.line = fault.column = None


def warn(warning: Warning) -> None:
    """Issues a warning at the user's own line, however deep in callout or Altair it arose."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("callout", "altair"):
        level += 1
        frame = frame.f_back
    warnings.warn(warning, stacklevel=level)
