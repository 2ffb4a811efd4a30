"""Altair's charts with annotations. Each class is Altair's own, but for the few methods that would lose the notes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import altair as alt

from .._faults import warn
from . import hooks
from .stored import Description

_Base: Any = alt.TopLevelMixin if TYPE_CHECKING else object

#: What a compound chart says about its own children, and so must go with them into an inner view.
_ARRANGEMENT = ("resolve", "spacing", "align", "bounds", "center", "columns")


class _Noted(_Base):  # type: ignore[misc]
    def __setattr__(self, name: str, value: Any) -> None:
        if name == "description" and not Description.parse(value).notes:
            # New words take the place of the old, and the notes stay.
            value = Description(Description.parse(value).words, Description.parse(self.description).notes).stored()
        super().__setattr__(name, value)

    def _repr_mimebundle_(self, *args: Any, **kwargs: Any) -> Any:
        if alt.renderers.active != hooks.RENDERER:
            warn(hooks.notes_left_out("call callout.enable() first"))
        return super()._repr_mimebundle_(*args, **kwargs)

    def save(self, fp: Any, format: Any = None, *args: Any, **kwargs: Any) -> None:
        if not hooks.is_installed() and hooks.format_of(fp, format) != "json":
            warn(hooks.notes_left_out("call callout.enable() first, and save a picture"))
        super().save(fp, format, *args, **kwargs)

    def _opened(self, kind: Any, key: str) -> Any:
        """The same chart with its children and notes one view down, so that a child added next is not under them.

        Altair adds to a compound chart of the same kind in place, and would let the notes see the newcomer's marks.
        """
        description = Description.parse(self.description)
        arrangement = {name: self[name] for name in _ARRANGEMENT if name in self._kwds}
        inner = with_notes(kind(**{key: self[key]}, **arrangement), description.notes)
        outer = _recast(self, kind)
        outer.description = Description(description.words, []).stored()
        outer[key] = [inner]
        return outer


class Chart(_Noted, alt.Chart):
    """A single view with annotations."""


class FacetChart(_Noted, alt.FacetChart):
    """A facet with annotations."""


class RepeatChart(_Noted, alt.RepeatChart):
    """A repeat with annotations."""


class LayerChart(_Noted, alt.LayerChart):
    """Layers with annotations."""

    def __add__(self, other: Any) -> Any:
        return self._opened(alt.LayerChart, "layer") + other

    __iadd__ = __add__


class HConcatChart(_Noted, alt.HConcatChart):
    """A row of views with annotations."""

    def __or__(self, other: Any) -> Any:
        return self._opened(alt.HConcatChart, "hconcat") | other

    __ior__ = __or__


class VConcatChart(_Noted, alt.VConcatChart):
    """A column of views with annotations."""

    def __and__(self, other: Any) -> Any:
        return self._opened(alt.VConcatChart, "vconcat") & other

    __iand__ = __and__


class ConcatChart(_Noted, alt.ConcatChart):
    """A grid of views with annotations."""

    def __or__(self, other: Any) -> Any:
        return self._opened(alt.ConcatChart, "concat") | other

    __ior__ = __or__


_NOTED_KINDS = {kind.__bases__[-1]: kind for kind in _Noted.__subclasses__()}


def with_notes(chart: Any, notes: list[Any]) -> Any:
    """A copy of the chart with `notes` after its own. A user's subclass keeps its class."""
    noted = _recast(chart, _NOTED_KINDS.get(type(chart), type(chart)))
    own = Description.parse(chart.description)
    noted.description = Description(own.words, own.notes + notes).stored()
    return noted


def _recast(chart: Any, kind: type) -> Any:
    copy = chart.copy(deep=False)
    # Altair's own `__setattr__` would make a property of it.
    object.__setattr__(copy, "__class__", kind)
    return copy
