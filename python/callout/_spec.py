"""Turns each form of a chart into a spec's text, with its frames set aside."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias, TypeGuard

from . import _json
from ._faults import Error
from ._tables import Tables, is_table

if TYPE_CHECKING:
    import altair


class AltairChart(Protocol):
    """Any of Altair's charts, named without importing Altair."""

    def to_dict(self) -> dict[str, Any]:
        """The chart's spec."""


Chart: TypeAlias = AltairChart | Mapping[str, Any] | str | bytes | os.PathLike[str]
Annotations: TypeAlias = Mapping[str, Any] | Sequence[Mapping[str, Any]]


class Source(NamedTuple):
    """A spec as the native half reads it."""

    text: bytes
    #: Whether the user wrote this text, so that its lines mean something.
    has_lines: bool
    #: Where its relative URLs lead.
    folder: str = ""


def read(chart: Chart, tables: Tables) -> Source:
    """The chart's text. Its frames go to `tables`."""
    if isinstance(chart, str):
        if chart.endswith(".json"):
            raise Error("a str is read as a spec's text", "syntax", help="for a file, pass a pathlib.Path")
        return Source(chart.encode(), has_lines=True)
    if isinstance(chart, bytes):
        return Source(chart, has_lines=True)
    if isinstance(chart, os.PathLike):
        return Source(read_file(chart), has_lines=True, folder=os.path.dirname(chart))
    if is_altair(chart):
        from ._altair.frames import spec_of

        return Source(_json.dumps(spec_of(chart, tables)).encode(), has_lines=False)
    if isinstance(chart, Mapping):
        return Source(_json.dumps(_without_frames(chart, tables)).encode(), has_lines=False)
    raise TypeError(f"a chart is an Altair chart, a dict, JSON text or a Path, not a {type(chart).__name__}")


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a spec, a config, rules or a locale."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as cause:
        raise Error(f"cannot read {os.fspath(path)}: {cause.strerror}", "data") from cause


def is_altair(chart: object) -> TypeGuard[altair.TopLevelMixin]:
    """Whether this is an Altair chart. If Altair has not been imported, it cannot be."""
    module = sys.modules.get("altair")
    return module is not None and isinstance(chart, module.TopLevelMixin)


def listed(annotations: Iterable[Annotations]) -> list[Mapping[str, Any]]:
    """The annotations of a call, each of which may be a list of them."""
    found: list[Mapping[str, Any]] = []
    for given in annotations:
        for annotation in given if isinstance(given, list | tuple) else [given]:
            if not isinstance(annotation, Mapping):
                hint = "; pass a table as data=" if is_table(annotation) else ""
                raise TypeError(f"an annotation is a dict, not a {type(annotation).__name__}{hint}")
            found.append(annotation)
    return found


def _without_frames(node: Any, tables: Tables) -> Any:
    """A copy in which names stand for frames. Inline rows are not walked."""
    if isinstance(node, list | tuple):
        return [_without_frames(item, tables) for item in node]
    if not isinstance(node, Mapping):
        return node
    copy = {}
    for key, value in node.items():
        if key == "data":
            copy[key] = _named_source(value, tables)
        elif key == "datasets" and isinstance(value, Mapping):
            copy[key] = _inline_datasets(value, tables)
        else:
            copy[key] = _without_frames(value, tables)
    return copy


def _named_source(data: Any, tables: Tables) -> Any:
    if is_table(data):
        return {"name": tables.add(data)}
    if _json.is_geo(data):
        return {"values": _json.features(data)}
    if isinstance(data, Mapping) and is_table(data.get("values")):
        rest = {key: value for key, value in data.items() if key != "values"}
        return rest | {"name": tables.add(data["values"], data.get("name"))}
    return data


def _inline_datasets(datasets: Mapping[str, Any], tables: Tables) -> dict[str, Any]:
    inline = {}
    for name, rows in datasets.items():
        if is_table(rows):
            tables.add(rows, name)
        else:
            inline[name] = rows
    return inline
