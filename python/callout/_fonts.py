"""Keeps the fonts that have been found, since a search of the system's takes longer than many charts."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable

from . import _native
from ._faults import bad_option

_registered: list[str] = []


def register_font_directory(font_dir: str | os.PathLike[str]) -> None:
    """Has every later chart search this folder for fonts, before the system's."""
    folder = os.path.abspath(font_dir)
    if folder not in _registered:
        _registered.append(folder)
    _fonts.cache_clear()


def find(folders: Iterable[str | os.PathLike[str]], system: bool) -> _native.Fonts:
    """The search through `folders`, then the registered ones, then the system's fonts."""
    own = [os.path.abspath(folder) for folder in folders]
    for folder in own:
        if not os.path.isdir(folder):
            raise bad_option("font_dirs", f"{folder} is not a folder")
    searched = tuple(folder for folder in own + _registered if os.path.isdir(folder))
    return _fonts(searched, system, changed=tuple(os.path.getmtime(folder) for folder in searched))


@functools.lru_cache(maxsize=8)
def _fonts(folders: tuple[str, ...], system: bool, changed: tuple[float, ...]) -> _native.Fonts:
    """`changed` is only part of the key, so that a folder is searched anew once a font is added to it."""
    return _native.Fonts(folders, system)


if hasattr(os, "register_at_fork"):
    # Another thread may be in the middle of a search, which would never end in the child.
    os.register_at_fork(after_in_child=_fonts.cache_clear)
