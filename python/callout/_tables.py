"""Hands data frames to the native half through the Arrow PyCapsule interface."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from . import _json, _native


class ArrowStream(Protocol):
    """A table that gives its rows in batches: pandas', Polars', PyArrow's, DuckDB's and many more."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class ArrowArray(Protocol):
    """A table that gives its rows in one batch."""

    def __arrow_c_array__(self, requested_schema: Any = None) -> tuple[object, object]: ...


Data: TypeAlias = ArrowStream | ArrowArray | Iterable[Mapping[str, Any]] | str | os.PathLike[str]


def is_table(value: object) -> bool:
    """Whether `value` is a frame, rather than rows or a file's name."""
    # Ask the type, since some objects make up any attribute that they are asked for.
    kind = type(value)
    return hasattr(kind, "__arrow_c_stream__") or hasattr(kind, "__arrow_c_array__") or _is_frame_of("pandas", value)


class Tables:
    """The frames of one chart, by the names that stand for them in its spec."""

    def __init__(self) -> None:
        self._by_name: dict[str, object] = {}

    def add(self, table: object, name: str | None = None) -> str:
        """Gives the table's name. A frame that several views use has one name, and is read once."""
        if name is None:
            known = (name for name, other in self._by_name.items() if other is table)
            name = next(known, f"callout-frame-{len(self._by_name)}")
        self._by_name[name] = table
        return name

    def source(self, data: Data) -> dict[str, str]:
        """What the native half needs to put `data` in place of the chart's own."""
        if is_table(data):
            return {"name": self.add(data)}
        if _json.is_geo(data):
            return {"rows": _json.dumps(_json.features(data))}
        if isinstance(data, str | os.PathLike):
            place = os.fspath(data)
            return {"url": place if "://" in place else os.path.abspath(place)}
        if isinstance(data, Iterable) and not isinstance(data, Mapping | bytes):
            return {"rows": _json.dumps(list(data))}
        hint = "; call its collect() first" if hasattr(data, "collect") else ""
        raise TypeError(f"data must be a table, a list of dicts, a path or a URL, not a {type(data).__name__}{hint}")

    def read(self, world: _native.World) -> list[tuple[str, _native.Frame]]:
        """Each name with its columns."""
        return [(name, _read(table, world)) for name, table in self._by_name.items()]


def _is_frame_of(library: str, value: object) -> bool:
    """If the library has not been imported, `value` cannot be its frame."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, module.DataFrame)


def _read(table: Any, world: _native.World) -> _native.Frame:
    if hasattr(type(table), "to_frame"):
        raise TypeError(f"a {type(table).__name__} is one column and not a table; call its to_frame() first")
    frame = _native.Frame()
    if _is_frame_of("polars", table):
        from . import _polars

        table = _polars.in_standard_types(table)
    if _is_frame_of("pandas", table):
        from . import _pandas

        _pandas.add_columns(frame, table, world)
    elif hasattr(type(table), "__arrow_c_stream__"):
        frame.add_stream(table.__arrow_c_stream__(), world)
    else:
        frame.add_struct(*table.__arrow_c_array__())
    return frame
